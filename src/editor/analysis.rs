//! All that is known of one version of a document.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::occurrences::Occurrences;
use super::types::{Location, Position, Range};
use super::{position, repair, uri};
use crate::automata::Limits;
use crate::check::{Checker, Outcome, Run, Shown};
use crate::formats::{self, Format};
use crate::lower::{Context, Options, Spec};
use crate::model::Machine;
use crate::source::{Code, Diagnostic, Place, SourceFile, Span};

/// These never keep a typist waiting.
const LIMITS: Limits = Limits { max_states: 50_000, max_memory: 64 << 20, timeout: Duration::from_millis(250) };
/// For all the assertions of a document together.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Analysis {
    /// Every path that an import named, in this file or in one that it imports.
    pub imports: Vec<PathBuf>,
    pub(super) uri: String,
    pub options: Options,
    pub spec: Spec,
    /// Problems with the input, and the explanations of assertions.
    pub findings: Vec<Diagnostic>,
    pub(super) failing_runs: Vec<FailingRun>,
    pub occurrences: Occurrences,
}

/// The run of an automaton on the word that refutes an assertion.
pub(super) struct FailingRun {
    pub assertion: Span,
    pub message: String,
    pub run: Run,
}

impl Analysis {
    /// The limits in `options` are replaced by the editor's own.
    pub fn of(uri: &str, text: &str, options: &Options) -> Self {
        let mut analysis =
            Analysis::unchecked(uri, text, Options { limits: LIMITS, parallel: false, ..options.clone() });
        analysis.check(Shown::Verdict, PATIENCE);
        analysis
    }

    /// Reads the text, but judges none of its assertions.
    pub fn unchecked(uri: &str, text: &str, options: Options) -> Self {
        let mut file = SourceFile::new(uri::to_path(uri), text.into());
        if is_foreign(&file) {
            file = SourceFile::new(&file.path, String::new());
        }

        let mut context = Context::new(&options);
        let spec = context.spec(&file, None);
        Analysis {
            imports: context.imports,
            uri: uri.into(),
            findings: spec.diagnostics.clone(),
            failing_runs: Vec::new(),
            occurrences: Occurrences::of(&spec),
            spec,
            options,
        }
    }

    /// Adds the explanations of the assertions to the findings. Gives the outcomes of those that there was time for.
    pub fn check(&mut self, passes: Shown, patience: Duration) -> Vec<Outcome> {
        let checker = Checker { passes, ..Checker::new(&self.options) };
        let started = self.options.clock.now();

        let mut outcomes = Vec::new();
        for assertion in &self.spec.assertions {
            if let Some(started) = started
                && let Some(now) = self.options.clock.now()
                && now > started + patience
            {
                let message = "undecided: from here on, the assertions would take too long for the editor";
                self.findings.push(Diagnostic::warning(Code::Undecided, message).label(assertion.place.clone(), ""));
                break;
            }

            let outcome = checker.assertion(assertion, &mut self.findings);
            for mut explanation in outcome.explanations() {
                offer_repair(&self.spec, &outcome, &mut explanation);

                for run in outcome.runs() {
                    self.failing_runs.push(FailingRun {
                        assertion: assertion.place.span,
                        message: explanation.message.clone(),
                        run: run.clone(),
                    });
                }
                self.findings.push(explanation);
            }
            outcomes.push(outcome);
        }
        outcomes
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        position::offset(&self.spec.file, position)
    }

    pub fn range(&self, span: Span) -> Range {
        position::range(&self.spec.file, span)
    }

    /// Whether a place is in this document, and not in an imported file.
    pub fn is_here(&self, place: &Place) -> bool {
        Arc::ptr_eq(&place.file, &self.spec.file)
    }

    pub(super) fn location(&self, place: &Place) -> Location {
        let uri = if self.is_here(place) { self.uri.clone() } else { uri::of_path(&place.file.path) };
        Location { uri, range: position::range(&place.file, place.span) }
    }

    /// The automaton of this name, if it is written out and has no error.
    pub(super) fn machine(&self, name: &str) -> Option<&Machine> {
        let term = self.spec.scope.get(name)?.term.as_ref()?;
        term.written_machine()
    }
}

/// Whether it is no spec. An editor may open such a file so that specs import its unsaved text.
fn is_foreign(file: &SourceFile) -> bool {
    match formats::detect(file) {
        None | Some(Format::Aut) => false,
        // These share the ending of specs.
        Some(Format::Aldebaran) => true,
        // What is named as a spec is one, however it looks while it is being typed.
        Some(_) => Format::of_ending(&file.path).is_some_and(|named| named != Format::Aut),
    }
}

/// Makes the repair of a failed assertion, if it has one, the quick fix of its explanation.
fn offer_repair(spec: &Spec, outcome: &Outcome, explanation: &mut Diagnostic) {
    if let Some(repair) = &outcome.hints.repair
        && let Some(fix) = repair::as_fix(spec, repair)
    {
        explanation.fix = Some(fix);
    }
}
