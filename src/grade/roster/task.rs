//! One student and one exercise: chooses among the files that may answer it, and grades the one that counts.

use std::cmp::Reverse;

use super::file::{File, Tie};
use super::platform::Attempt;
use super::preview::Preview;
use super::sort::Sort;
use super::unused::{Reason, Unused};
use crate::grade::{Exercise, Grade, HintLevel, Standing};
use crate::lower::{Options, SlotKind};
use crate::source::{Code, Diagnostic, text};
use crate::support::Ordered;

pub struct Task<'a> {
    pub(super) student: &'a str,
    pub(super) exercise: &'a Exercise,
    pub(super) candidates: Vec<&'a File<'a>>,
    /// The student's files that answer no exercise.
    pub(super) strays: Vec<&'a File<'a>>,
}

/// How the answer was picked.
#[derive(Default)]
pub struct Choice {
    /// The path below the folder that holds all the files.
    pub shown: Option<String>,
    /// Whether it was typed into the platform's text box.
    pub is_typed: bool,
    pub preview: Option<Preview>,
    /// How many attempts the student made at the exercise, and the date of the one that counts.
    pub attempts: usize,
    pub date: Option<Attempt>,
    pub is_settled: bool,
    /// Whether files with different scores have the same claim, so that the teacher must choose.
    pub is_open: bool,
}

/// How a class is graded.
pub struct Marking<'a> {
    pub hints: HintLevel,
    pub options: &'a Options,
    pub keeps_previews: bool,
}

pub struct Judged {
    pub(super) grade: Grade,
    pub(super) choice: Choice,
    pub(super) unused: Vec<Unused>,
}

impl Exercise {
    pub(super) fn asks_for_regex(&self) -> bool {
        self.slot.kind == SlotKind::Regex
    }
}

/// Files with the same claim to be the answer, each with its grade.
type Tier<'a> = Vec<(&'a File<'a>, Grade)>;

impl<'a> Task<'a> {
    pub fn grade(&self, marking: &Marking) -> Judged {
        let mut ranked = self.candidates.clone();
        ranked.order_by_key(|file| self.rank(file));

        let mut fallback: Option<Tier> = None;
        for files in ranked.chunk_by(|a, b| self.rank(a) == self.rank(b)) {
            let files = latest_upload(files);
            let tier: Tier = files.iter().map(|&file| (file, self.grade_file(file, marking))).collect();

            // A note or a PDF that turns out to be no answer leaves the way open for the next file.
            if self.is_sure(files[0]) || tier.iter().any(|(_, grade)| grade.standing != Standing::Invalid) {
                return self.decide(tier, marking);
            }
            if fallback.as_ref().is_none_or(|first| first[0].0.sort == Sort::Other && files[0].sort != Sort::Other) {
                fallback = Some(tier);
            }
        }
        fallback.map_or_else(|| self.missing(), |tier| self.decide(tier, marking))
    }

    /// The lower, the better the file's claim.
    fn rank(&self, file: &File) -> impl Ord + use<> {
        // A date that cannot be read might be the latest, so then no date decides.
        let all_have_dates = self.candidates.iter().all(|file| file.attempt.is_some());
        let attempt = file.attempt.filter(|_| all_have_dates);
        let is_settled = file.tie() == Some(Tie::Settled);
        (!is_settled, Reverse(attempt), file.tie(), !self.is_sure(file), file.sort == Sort::Other)
    }

    /// Whether it is meant as an answer even if it cannot be read as one.
    fn is_sure(&self, file: &File) -> bool {
        let is_named = file.tie() != Some(Tie::Elimination);
        let is_regex = file.sort == Sort::Text && is_named && self.exercise.asks_for_regex();
        file.sort == Sort::Answer || is_regex || file.tie() == Some(Tie::Settled)
    }

    fn grade_file(&self, file: &File, marking: &Marking) -> Grade {
        let typed = file.typed_entry();
        let entry = typed.as_ref().unwrap_or(file.entry);
        let mut grade = self.exercise.grade(self.student, entry, marking.hints, marking.options);
        grade.path = Some(file.entry.path.clone());
        grade
    }

    fn decide(&self, mut tier: Tier<'a>, marking: &Marking) -> Judged {
        if tier.iter().any(|(_, grade)| grade.standing != Standing::Invalid) {
            tier.retain(|(_, grade)| grade.standing != Standing::Invalid);
        }
        let result = |grade: &Grade| (grade.standing, grade.score);
        if tier.iter().any(|(_, grade)| result(grade) != result(&tier[0].1)) {
            return self.leave_open(&tier);
        }

        let (winner, grade) = tier.swap_remove(0);
        let is_full = grade.score >= grade.max_score;
        let mut unused = Vec::new();
        let mut attempts = vec![age(winner)];
        for file in self.candidates.iter().filter(|&&file| !std::ptr::eq(file, winner)) {
            let exercise = self.exercise.name.clone();
            let reason = if tier.iter().any(|(equal, _)| std::ptr::eq(*equal, *file)) {
                Reason::SameScore { exercise, winner: winner.described().into() }
            } else if is_earlier(file, winner) {
                attempts.push(age(file));
                Reason::EarlierAttempt { exercise, latest: winner.attempt }
            } else {
                Reason::PassedOver { exercise, winner: winner.described().into() }
            };

            let mut passed = Unused::new(file, Some(self.student), reason);
            // There is no doubt if the teacher has chosen, if only the winner has the name, or if nothing earns more.
            let is_only_named =
                file.tie() == Some(Tie::Elimination) && winner.found.is_some() && winner.attempt == file.attempt;
            if winner.tie() == Some(Tie::Settled) || is_only_named || is_full {
                passed.needs_look = false;
            }
            unused.push(passed);
        }
        attempts.order();
        attempts.dedup();

        let choice = Choice {
            shown: Some(winner.shown.into()),
            is_typed: winner.typed.is_some(),
            preview: if marking.keeps_previews {
                Preview::of(winner, self.exercise, !is_full, marking.options)
            } else {
                None
            },
            attempts: attempts.len(),
            date: winner.attempt,
            is_settled: winner.tie() == Some(Tie::Settled),
            is_open: false,
        };
        Judged { grade, choice, unused }
    }

    fn leave_open(&self, tier: &Tier) -> Judged {
        let mut unused = Vec::new();
        for &file in &self.candidates {
            let exercise = self.exercise.name.clone();
            let reason = match tier.iter().find(|(rival, _)| std::ptr::eq(*rival, file)) {
                Some((_, grade)) => Reason::Rival { exercise, score: grade.score },
                None if is_earlier(file, tier[0].0) => Reason::EarlierAttempt { exercise, latest: tier[0].0.attempt },
                None => Reason::PassedOver { exercise, winner: tier[0].0.described().into() },
            };
            unused.push(Unused::new(file, Some(self.student), reason));
        }

        let rivals = text::listed(tier.iter().map(|(file, _)| file.described()), 8);
        let grade =
            self.refuse(Standing::Invalid, format!("several files answer this exercise: {rivals}"), "hand in one");
        Judged { grade, choice: Choice { is_open: true, ..Choice::default() }, unused }
    }

    fn missing(&self) -> Judged {
        let grade = if self.strays.is_empty() {
            self.refuse(Standing::Missing, "nothing was handed in".into(), "it needs a file")
        } else {
            let strays = text::listed(self.strays.iter().map(|file| file.described()), 8);
            let message = format!("no file is named after the exercise, but there is {strays}");
            self.refuse(Standing::Missing, message, "it needs a name")
        };
        Judged { grade, choice: Choice::default(), unused: Vec::new() }
    }

    fn refuse(&self, standing: Standing, message: String, help: &str) -> Grade {
        let ending = match self.exercise.slot.kind {
            SlotKind::Dfa | SlotKind::Nfa => "jff",
            SlotKind::Regex => "txt",
            SlotKind::Set => "aut",
        };
        let help = format!("{help}, such as `{}.{ending}`", self.exercise.name);
        let problem = Diagnostic::error(Code::BadSubmission, message).help(help);

        let mut grade = self.exercise.refuse(self.student, standing, vec![problem]);
        grade.has_strays = !self.strays.is_empty();
        grade
    }
}

/// Puts a student's attempts in order, on whichever platform.
fn age(file: &File) -> (Option<Attempt>, Option<u64>) {
    (file.attempt, file.upload.map(|upload| upload.number))
}

fn is_earlier(file: &File, other: &File) -> bool {
    let is_dated = file.attempt.is_some() && other.attempt.is_some();
    let is_uploaded_again = file.upload.is_some() && file.is_same_upload_name(other);
    (is_dated || is_uploaded_again) && age(file) < age(other)
}

/// Leaves out each file that was uploaded again later.
fn latest_upload<'a>(files: &[&'a File<'a>]) -> Vec<&'a File<'a>> {
    let is_replaced = |file: &File| file.upload.is_some() && files.iter().any(|other| is_earlier(file, other));
    files.iter().copied().filter(|file| !is_replaced(file)).collect()
}
