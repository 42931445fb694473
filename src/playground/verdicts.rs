//! The verdict of each assertion, and the problems of the text.

use serde::Serialize;

use super::refusal;
use super::request::Effort;
use super::subjects::{self, Subject};
use crate::check::{Grounds, Outcome, Shown, Status, Witness};
use crate::editor::types::{Range, TextEdit};
use crate::editor::{self, Analysis};
use crate::lower::Assertion;
use crate::source::{Code, Diagnostic};

#[derive(Serialize)]
pub struct Checked {
    problems: Vec<Finding>,
    verdicts: Vec<Verdict>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Verdict {
    range: Range,
    text: String,
    status: &'static str,
    /// The `up to` that a pass is limited by.
    bound: Option<usize>,
    needs_submission: bool,
    findings: Vec<Finding>,
    /// The word that settles it, and then others like it.
    words: Vec<ShownWord>,
    /// What those words are best run on.
    subject: Option<String>,
}

#[derive(Serialize)]
struct Finding {
    range: Range,
    severity: &'static str,
    code: &'static str,
    message: String,
    /// The file and line, if it is about an imported file.
    elsewhere: Option<String>,
    details: Vec<String>,
    fix: Option<Fix>,
}

#[derive(Serialize)]
struct Fix {
    title: String,
    edits: Vec<TextEdit>,
}

#[derive(Serialize, PartialEq)]
pub struct ShownWord {
    shown: String,
    symbols: Vec<String>,
}

impl ShownWord {
    pub fn of(witness: &Witness) -> Self {
        ShownWord { shown: witness.show(), symbols: witness.symbols() }
    }
}

pub fn check(mut analysis: Analysis, effort: Effort) -> Checked {
    let outcomes = analysis.check(Shown::Evidence, effort.patience());
    let subjects = subjects::all(&analysis.spec);

    let mut verdicts = Vec::new();
    for (index, assertion) in analysis.spec.assertions.iter().enumerate() {
        verdicts.push(verdict(&analysis, &subjects, assertion, outcomes.get(index)));
    }

    // The verdicts have these.
    let is_explanation = |found: &Diagnostic| {
        let is_on_assertion = |assertion: &Assertion| explains(&analysis, found, assertion);
        analysis.spec.assertions.iter().any(is_on_assertion)
    };
    let problems = analysis.findings.iter().filter(|found| !is_explanation(found));
    Checked { problems: problems.map(|found| finding(&analysis, found)).collect(), verdicts }
}

/// Whether a finding gives the grounds for an assertion's verdict.
fn explains(analysis: &Analysis, found: &Diagnostic, assertion: &Assertion) -> bool {
    let Some(place) = found.place() else { return false };
    matches!(found.code, Code::AssertionFailed | Code::AssertionHolds | Code::Undecided)
        && analysis.is_here(place)
        && assertion.place.span.range().contains(&(place.span.start as usize))
}

/// There is no outcome if time ran out before the assertion's turn.
fn verdict(analysis: &Analysis, subjects: &[Subject], assertion: &Assertion, outcome: Option<&Outcome>) -> Verdict {
    let explanations = analysis.findings.iter().filter(|found| explains(analysis, found, assertion));

    // Of several automata, the one to look at is the one that can be mended.
    let mended = outcome.and_then(|outcome| outcome.hints.repair.as_ref());
    let mended = mended.and_then(|repair| subjects.iter().find(|it| it.name == repair.name.trim_matches('`')));
    let subject = mended.or_else(|| subjects::chief(subjects, assertion));

    Verdict {
        range: analysis.range(assertion.place.span),
        text: assertion.text.clone(),
        status: outcome.map_or(Status::Undecided, |outcome| outcome.status).as_str(),
        bound: outcome.and_then(|outcome| outcome.bound),
        needs_submission: outcome.is_some_and(|outcome| matches!(outcome.grounds, Grounds::NoSubmission)),
        findings: explanations.map(|found| finding(analysis, found)).collect(),
        words: outcome.map(words).unwrap_or_default(),
        subject: subject.map(|subject| subject.name.clone()),
    }
}

fn words(outcome: &Outcome) -> Vec<ShownWord> {
    let mut words = Vec::new();
    for witness in outcome.witness.iter().chain(outcome.hints.only.iter().flat_map(|side| side.iter().take(3))) {
        let word = ShownWord::of(witness);
        if !words.contains(&word) {
            words.push(word);
        }
    }
    words
}

fn finding(analysis: &Analysis, found: &Diagnostic) -> Finding {
    let mut fix = None;
    if let Some(offered) = &found.fix
        && let Some(edits) = editor::edits_of(analysis, offered)
    {
        fix = Some(Fix { title: offered.title.clone(), edits });
    }

    let elsewhere = found.place().filter(|place| !analysis.is_here(place));
    Finding {
        range: analysis.range(editor::anchor(analysis, found)),
        severity: found.severity.as_str(),
        code: found.code.as_str(),
        message: found.message.clone(),
        elsewhere: elsewhere.map(|place| format!("{}, line {}", place.file.name, place.line())),
        details: refusal::details(found),
        fix,
    }
}
