//! Works out whose each file is, and which exercise it answers.

use std::collections::BTreeMap;
use std::path::Path;

use super::intake::{Content, Entry};
use super::{Exercise, Grade, HintLevel, Standing};
use crate::formats::Format;
use crate::lower::Options;
use crate::source::{Code, Diagnostic, text};

/// One line of the grade sheet.
pub struct Task<'a> {
    pub student: String,
    exercise: &'a Exercise,
    /// With none the answer is missing, and with several it is ambiguous.
    entries: Vec<&'a Entry>,
    /// The student's files that answer no exercise.
    strays: Vec<&'a Entry>,
}

impl Task<'_> {
    pub fn grade(&self, hints: HintLevel, options: &Options) -> Grade {
        let names = |entries: &[&Entry]| text::listed(entries.iter().map(|entry| text::code(entry.file_name())), 8);
        let (standing, message, help) = match self.entries[..] {
            [entry] => return self.exercise.grade(&self.student, entry, hints, options),
            [] if self.strays.is_empty() => (Standing::Missing, "nothing was handed in".into(), "it needs a file"),
            [] => (
                Standing::Missing,
                format!("no file is named after the exercise; there is {}", names(&self.strays)),
                "name the file after the exercise",
            ),
            _ => (
                Standing::Invalid,
                format!("several files answer this exercise: {}", names(&self.entries)),
                "hand in one",
            ),
        };
        let problem = Diagnostic::error(Code::BadSubmission, message)
            .help(format!("{help}, such as `{}.jff`", self.exercise.name));
        self.exercise.refuse(&self.student, standing, vec![problem])
    }
}

fn stem(file_name: &str) -> &str {
    let ending = if file_name.to_ascii_lowercase().ends_with(".fst.txt") {
        Some(file_name.len() - 8)
    } else {
        file_name.rfind('.')
    };
    &file_name[..ending.unwrap_or(file_name.len())]
}

fn folded(name: &str) -> String {
    text::nfc(name).to_lowercase()
}

fn has_known_ending(entry: &&Entry) -> bool {
    Format::of_ending(Path::new(entry.file_name())).is_some_and(|format| !matches!(format, Format::Svg | Format::Tikz))
}

/// Without what platforms and browsers add: `hw1 (2)`, `hw1.jff.jff`.
fn plain_stem(entry: &Entry) -> String {
    let mut name = folded(stem(entry.file_name()));
    if Format::of_ending(Path::new(&name)).is_some() {
        name = stem(&name).into();
    }
    let copy =
        name.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')).filter(|(_, number)| text::is_digits(number));
    copy.map_or(name.as_str(), |(rest, _)| rest).trim().into()
}

/// The exercise that a file is named after, and what stands before that in a name such as `doe_17_42_hw1-1.jff`.
fn answered(entry: &Entry, exercises: &[Exercise]) -> Option<(usize, String)> {
    let name = plain_stem(entry);
    let resubmitted = name
        .rsplit_once('-')
        .filter(|(rest, count)| rest.contains('_') && text::is_digits(count))
        .map(|(rest, _)| rest);
    [Some(name.as_str()), resubmitted].into_iter().flatten().find_map(|name| {
        let before = |(index, exercise): (usize, &Exercise)| {
            let before = name
                .strip_suffix(&folded(&exercise.name))
                .filter(|before| before.is_empty() || before.ends_with(['_', '-', ' ']))?;
            Some((index, before.to_string()))
        };
        exercises.iter().enumerate().filter_map(before).min_by_key(|(_, before)| before.len())
    })
}

/// A student's name from a folder, without a platform's suffix.
fn tidy(folder: &[&str]) -> String {
    let part = |part: &&str| {
        let part = part.split("_assignsubmission_").next().unwrap_or(part);
        if super::intake::is_zip(part) { stem(part).to_string() } else { part.to_string() }
    };
    text::nfc(&folder.iter().map(part).collect::<Vec<_>>().join("/")).into_owned()
}

/// The name in `doe_LATE_17_42_` or `jane_doe_`: what comes before a platform's numbers.
fn before_numbers(prefix: &str) -> String {
    let parts: Vec<&str> = prefix.trim_end_matches(['_', '-', ' ']).split('_').collect();
    match parts.iter().skip(1).position(|part| text::is_digits(part)).filter(|&at| at + 2 < parts.len()) {
        // The first number is the student's, and tells namesakes apart. The second is the file's.
        Some(at) => parts[..at + 2].iter().filter(|part| **part != "late").copied().collect::<Vec<_>>().join("_"),
        None => parts.join("_"),
    }
}

/// How files are matched to exercises.
#[derive(Clone, Copy, PartialEq)]
pub enum Matching {
    /// There is one exercise, and every file answers it.
    Single,
    ByStem,
    /// By stem, and all the files are one student's.
    OneStudent,
}

pub fn tasks<'a>(exercises: &'a [Exercise], entries: &'a [Entry], matching: Matching) -> Vec<Task<'a>> {
    let folders: Vec<Vec<&str>> = entries
        .iter()
        .map(|entry| entry.path.rsplit_once('/').map_or(Vec::new(), |(folder, _)| folder.split('/').collect()))
        .collect();
    let shared = folders
        .iter()
        .map(|folder| folder.iter().zip(&folders[0]).take_while(|(a, b)| a == b).count())
        .min()
        .unwrap_or(0);
    let root = folders
        .first()
        .and_then(|folder| folder[..shared].last())
        .filter(|name| !matches!(**name, "" | "." | ".."))
        .map(|&name| tidy(&[name]));
    let has_root_answers = entries.iter().zip(&folders).any(|(entry, folder)| {
        folder.len() == shared && answered(entry, exercises).is_some_and(|(_, before)| before.is_empty())
    });
    let mut students = BTreeMap::<String, Vec<&Entry>>::new();
    for (entry, folder) in entries.iter().zip(&folders) {
        let own_stem = || text::nfc(stem(entry.file_name())).into_owned();
        let student = match (matching, answered(entry, exercises)) {
            (Matching::OneStudent, _) => root.clone().unwrap_or_default(),
            _ if folder.len() > shared => tidy(&folder[shared..]),
            (_, Some((_, before))) if before.is_empty() => root.clone().unwrap_or_else(own_stem),
            (Matching::ByStem, Some((_, before))) => before_numbers(&before),
            (Matching::ByStem, None) if has_root_answers => root.clone().unwrap_or_else(own_stem),
            _ if entry.path.ends_with('/') => root.clone().unwrap_or_default(),
            _ => own_stem(),
        };
        students
            .entry(student)
            .or_default()
            .extend(Some(entry).filter(|entry| !matches!(entry.content, Content::Nothing)));
    }
    students.into_iter().flat_map(|(student, files)| tasks_of(&student, files, exercises, matching)).collect()
}

fn tasks_of<'a>(student: &str, files: Vec<&'a Entry>, exercises: &'a [Exercise], matching: Matching) -> Vec<Task<'a>> {
    // A picture or a PDF beside an answer is no second answer.
    let best = |files: Vec<&'a Entry>| {
        if files.iter().any(has_known_ending) { files.into_iter().filter(has_known_ending).collect() } else { files }
    };
    let answering = |index: Option<usize>| {
        files
            .iter()
            .copied()
            .filter(|entry| answered(entry, exercises).map(|found| found.0) == index)
            .collect::<Vec<_>>()
    };
    let task = |student: String, exercise, entries| Task { student, exercise, entries, strays: answering(None) };
    let [only] = exercises else {
        return exercises
            .iter()
            .enumerate()
            .map(|(index, exercise)| task(student.into(), exercise, best(answering(Some(index)))))
            .collect();
    };
    let named = answering(Some(0));
    let candidates = best(if named.iter().any(has_known_ending) { named } else { files.clone() });
    match (candidates.len(), matching) {
        (0 | 1, _) => vec![task(student.into(), only, candidates)],
        (_, Matching::Single) => {
            let name = |entry: &Entry| match text::nfc(stem(entry.file_name())) {
                own if own == student => entry.file_name().to_string(),
                _ if candidates.iter().filter(|other| stem(other.file_name()) == stem(entry.file_name())).count()
                    > 1 =>
                {
                    format!("{student}/{}", entry.file_name())
                }
                own => format!("{student}/{own}"),
            };
            candidates.iter().map(|&entry| task(name(entry), only, vec![entry])).collect()
        }
        _ => vec![task(student.into(), only, best(answering(Some(0))))],
    }
}
