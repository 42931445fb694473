//! An exercise as a student meets it. Nothing of its source leaves here but the task, and what the teacher chose to show.

use std::path::Path;

use serde::Serialize;

use super::placing::Placer;
use super::refusal::Refusal;
use super::request::{Document, Effort};
use super::scene::{self, Scene};
use super::transfer::alphabet_line;
use super::verdicts::ShownWord;
use crate::automata::{Clock, Limits};
use crate::editor::Analysis;
use crate::grade::intake::{Content, Entry};
use crate::grade::{Exercise, HintLevel, Item, rounded};
use crate::lower::{Options, Slot, SlotKind};

/// It keeps the last exercise, since loading one checks it.
#[derive(Default)]
pub struct Tutor {
    loaded: Option<(Document, Exercise)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Task {
    /// The comment at the top of the exercise.
    statement: String,
    /// What is to be handed in, and over which alphabet.
    wanted: String,
    is_drawn: bool,
    /// The text that an answer begins as.
    starter: String,
    max_score: f64,
    shown: Vec<(String, Scene)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Feedback {
    standing: &'static str,
    score: f64,
    max_score: f64,
    items: Vec<FeedbackItem>,
    /// Lines about the answer's text, each with its depth.
    problems: Vec<(usize, String)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FeedbackItem {
    title: String,
    status: &'static str,
    score: f64,
    max_score: f64,
    bound: Option<usize>,
    lines: Vec<String>,
    words: Vec<ShownWord>,
}

impl Tutor {
    fn exercise(&mut self, document: &Document, clock: Clock) -> Result<&Exercise, Refusal> {
        let loaded = match self.loaded.take() {
            Some(loaded) if loaded.0 == *document => loaded,
            _ => {
                // The report would quote the solution.
                let (exercise, _) =
                    Exercise::load(Path::new(&document.name), &document.options(Effort::Thorough, clock));
                let refusal = Refusal::new("this exercise has nothing to grade, or does not pass its own check")
                    .help("its author can see why by opening the exercise's file");
                (document.clone(), exercise.ok_or(refusal)?)
            }
        };
        Ok(&self.loaded.insert(loaded).1)
    }

    pub fn slot(&mut self, exercise: &Document, clock: Clock) -> Result<&Slot, Refusal> {
        Ok(&self.exercise(exercise, clock)?.slot)
    }

    pub fn pose(
        &mut self,
        document: &Document,
        shown: &[String],
        clock: Clock,
        placer: &mut Placer,
    ) -> Result<Task, Refusal> {
        let exercise = self.exercise(document, clock)?;
        let slot = &exercise.slot;

        let analysis = Analysis::unchecked(&document.name, &document.text, document.options(Effort::Drawing, clock));
        let mut scenes = Vec::new();
        for name in shown {
            scenes.push((name.clone(), scene::of_subject(&analysis, name, placer)?));
        }

        let kind = match slot.kind {
            SlotKind::Dfa => "a DFA",
            SlotKind::Nfa => "an NFA",
            SlotKind::Regex => "a regular expression",
            SlotKind::Set => "sets of words",
        };
        Ok(Task {
            statement: opening_comment(&document.text),
            wanted: format!("{kind} over {}", slot.alphabet.summary()),
            is_drawn: matches!(slot.kind, SlotKind::Dfa | SlotKind::Nfa),
            starter: starter(slot),
            max_score: exercise.max_score(),
            shown: scenes,
        })
    }

    pub fn grade(
        &mut self,
        exercise: &Document,
        answer: &Document,
        hints: HintLevel,
        clock: Clock,
    ) -> Result<Feedback, Refusal> {
        let entry = Entry { path: "answer.aut".into(), content: Content::InMemory(answer.text.clone().into_bytes()) };
        let options = Options { limits: Limits::for_grading(), ..answer.options(Effort::Thorough, clock) };
        let grade = self.exercise(exercise, clock)?.grade("", &entry, hints, &options);

        Ok(Feedback {
            standing: grade.standing.as_str(),
            score: grade.score,
            max_score: grade.max_score,
            items: grade.items.iter().map(feedback_item).collect(),
            problems: grade.problem_outline(),
        })
    }
}

fn feedback_item(item: &Item) -> FeedbackItem {
    let wrong_words = item.told.words.wrong_words.iter().flat_map(|words| words.iter().take(3));
    FeedbackItem {
        title: item.title.clone(),
        status: item.status.as_str(),
        score: rounded(item.score),
        max_score: rounded(item.max_score),
        bound: item.bound,
        lines: item.lines(),
        words: wrong_words.map(ShownWord::of).collect(),
    }
}

/// The comment lines with which a text begins, up to the first line that is none.
fn opening_comment(text: &str) -> String {
    let lines = text.trim_start().lines().map_while(|line| line.trim().strip_prefix("//"));
    lines.map(str::trim).collect::<Vec<_>>().join("\n")
}

fn starter(slot: &Slot) -> String {
    let mut text = alphabet_line(&slot.alphabet) + "\n\n";
    for name in &slot.names {
        text += &match slot.kind {
            SlotKind::Dfa => format!("dfa {name} {{\n}}\n"),
            SlotKind::Nfa => format!("nfa {name} {{\n}}\n"),
            SlotKind::Regex => format!("// Write your answer between the quotes.\nlet {name} = textbook(\"\")\n"),
            SlotKind::Set => format!("let {name} = {{}}\n"),
        };
    }
    text
}
