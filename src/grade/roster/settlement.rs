//! The teacher's file that settles what names leave open. Each line is one of:
//!
//! ```text
//! FILE = EXERCISE
//! FILE = ignore
//! FILE = student NAME
//! id NAME = ID
//! ```

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::naming::Names;
use crate::source::{Code, Diagnostic, Place, SourceFile, text};

#[derive(Clone, PartialEq)]
pub enum Ruling {
    Exercise(usize),
    Ignore,
    Student(String),
    Id(String),
}

struct Line {
    /// A pattern for files, or for `Ruling::Id` a student's name. In lower case.
    subject: String,
    place: Place,
    ruling: Ruling,
    is_used: bool,
}

#[derive(Default)]
pub struct Settlement {
    lines: Vec<Line>,
    /// The positions of the lines about each subject, so that a file need not be tried on them all.
    by_subject: FxHashMap<String, Vec<usize>>,
    /// The positions of the lines whose subject has a `*`.
    patterns: Vec<usize>,
}

impl Settlement {
    pub(super) fn read(file: &Arc<SourceFile>, names: &Names) -> Result<Self, Vec<Diagnostic>> {
        let mut lines = Vec::new();
        let mut errors = Vec::new();
        for written in file.text.lines().map(str::trim) {
            if written.is_empty() || written.starts_with('#') || written.starts_with("//") {
                continue;
            }
            match Line::read(written, file, names) {
                Ok(line) => lines.push(line),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() { Ok(Settlement::of(lines)) } else { Err(errors) }
    }

    fn of(lines: Vec<Line>) -> Self {
        let mut settlement = Settlement::default();
        for (position, line) in lines.iter().enumerate() {
            settlement.by_subject.entry(line.subject.clone()).or_default().push(position);
            if line.subject.contains('*') {
                settlement.patterns.push(position);
            }
        }
        Settlement { lines, ..settlement }
    }

    /// What the lines say of a file, in their order. `original` is its name without what a platform added.
    pub(super) fn of_file(&mut self, path: &str, original: &str) -> Vec<Ruling> {
        if self.lines.is_empty() {
            return Vec::new();
        }
        let path = comparable(path);
        let original = comparable(original);

        let tails: Vec<&str> =
            path.match_indices('/').map(|(at, _)| &path[at + 1..]).chain([&*path, &*original]).collect();
        let mut positions = self.patterns.clone();
        for &tail in &tails {
            positions.extend(self.by_subject.get(tail).into_iter().flatten());
        }
        positions.sort_unstable();
        positions.dedup();

        let mut rulings = Vec::new();
        for position in positions {
            let line = &mut self.lines[position];
            if !matches!(line.ruling, Ruling::Id(_)) && tails.iter().any(|tail| fits(&line.subject, tail)) {
                line.is_used = true;
                rulings.push(line.ruling.clone());
            }
        }
        rulings
    }

    pub(super) fn id_of(&mut self, student: &str) -> Option<String> {
        let mut found = None;
        for &position in self.by_subject.get(&comparable(student))? {
            let line = &mut self.lines[position];
            if let Ruling::Id(id) = &line.ruling {
                line.is_used = true;
                found = Some(id.clone());
            }
        }
        found
    }

    /// A line that settles nothing is most likely misspelt.
    pub(super) fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |line: &Line| {
            let subject = if matches!(line.ruling, Ruling::Id(_)) { "student" } else { "file" };
            Diagnostic::warning(Code::Usage, format!("no {subject} is called {}", text::code(line.place.text())))
                .label(line.place.clone(), "so this line settles nothing")
                .help("copy the name from the grade sheet")
        };
        self.lines.iter().filter(|line| !line.is_used).map(warning).collect()
    }
}

impl Line {
    fn read(written: &str, file: &Arc<SourceFile>, names: &Names) -> Result<Line, Diagnostic> {
        let sides = written.rsplit_once('=').map(|(left, right)| (unquoted(left), unquoted(right)));
        let Some((mut subject, verdict)) = sides.filter(|(left, right)| !left.is_empty() && !right.is_empty()) else {
            return Err(Diagnostic::error(Code::Syntax, "this line settles nothing")
                .label(file.place_of(written), "it needs a name on each side of a `=`")
                .help("write `FILE = EXERCISE`, `FILE = ignore`, `FILE = student NAME` or `id NAME = ID`"));
        };

        let ruling = if let Some(student) = subject.strip_prefix("id ") {
            subject = unquoted(student);
            Ruling::Id(verdict.into())
        } else if let Some(exercise) = names.exactly(verdict.strip_suffix(".aut").unwrap_or(verdict)) {
            Ruling::Exercise(exercise)
        } else if verdict.eq_ignore_ascii_case("ignore") {
            Ruling::Ignore
        } else if let Some(student) = verdict.strip_prefix("student ") {
            Ruling::Student(unquoted(student).into())
        } else {
            let known = format!("write `ignore`, or one of {}", text::listed(names.all(), 12));
            let similar = text::closest(verdict, names.all().iter().map(String::as_str).chain(["ignore"]));
            return Err(Diagnostic::error(Code::UnknownName, format!("there is no exercise {}", text::code(verdict)))
                .label(file.place_of(verdict), "not among those being graded")
                .suggest(similar, known));
        };
        Ok(Line { subject: comparable(subject), place: file.place_of(subject), ruling, is_used: false })
    }
}

/// Names need no quotes, but people add them.
fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '`', '“', '”'])
}

fn comparable(name: &str) -> String {
    let name = text::normalized(name).to_lowercase().replace('\\', "/");
    name.replace(char::is_whitespace, " ")
}

/// Whether a name is the pattern, with any text for each `*`.
fn fits(pattern: &str, name: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let Some(mut between) = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last)) else { return false };

    // The earliest place for each piece leaves the most room for the others.
    for piece in middle.split('*') {
        let Some((_, after)) = between.split_once(piece) else { return false };
        between = after;
    }
    true
}
