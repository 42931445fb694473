//! Works out whose each file is and which exercise it answers, and accounts for every file that is left over.
//!
//! [`Roster::new`] reads the names, [`Roster::tasks`] gives the work that can run in parallel, and [`Roster::class`]
//! puts the results together.

mod class;
mod file;
mod folders;
mod naming;
mod platform;
mod preview;
mod settlement;
mod sort;
mod student;
mod suffixes;
mod task;
mod typed;
mod unused;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::intake::{Entry, GRADESCOPE_METADATA};
use super::{Exercise, Standing};
use crate::source::{Diagnostic, SourceFile, text};
use crate::support::Ordered;
pub use class::{Class, Row};
use file::{File, Purpose, Tie, folder_name};
use folders::Division;
use naming::{Names, Naming};
pub use naming::{folded, key as name_key, natural_order, without_leading_zeros};
use platform::Located;
pub use preview::Preview;
use settlement::{Ruling, Settlement};
use sort::Sort;
pub use student::{Platform, Student};
pub use task::{Choice, Marking};
use task::{Judged, Task};
pub use unused::{Reason, Unused};

/// What the command line says about the files.
pub struct Matching {
    /// Whether the exercises were given as a folder. Files are then expected to be named after them.
    pub is_course: bool,
    /// Whether all the files are one student's, as in an autograder.
    pub is_one_student: bool,
    /// The names of the exercises that lie beside a single one, and are not being graded.
    pub neighbours: Vec<String>,
}

pub struct Roster<'a> {
    exercises: &'a [Exercise],
    names: Names,
    files: Vec<File<'a>>,
    /// By name, each with the positions of their files.
    students: BTreeMap<String, (Student, Vec<usize>)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Roster<'a> {
    /// `entries` are sorted by path. The errors are those of the teacher's `settling` file.
    pub fn new(
        exercises: &'a [Exercise],
        entries: &'a [Entry],
        matching: &Matching,
        settling: Option<&Arc<SourceFile>>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let names = Names::new(exercises.iter().map(|exercise| exercise.name.as_str()));
        let mut settlement = settling.map_or(Ok(Settlement::default()), |file| Settlement::read(file, &names))?;

        let located: Vec<Located> = entries.iter().map(Located::new).collect();
        let shared = shared_folders(&located);
        let root = shared.last().map(|name| folder_name(name)).filter(|name| !matches!(*name, "" | "." | ".."));

        let mut files = Vec::new();
        for (file, origin) in located.iter().zip(platform::origins(&located, shared.len())) {
            let is_nobodys_record = origin.as_ref().is_some_and(|origin| origin.owners.is_empty());
            if !is_nobodys_record {
                files.extend(File::new(file, shared.len(), origin, &names).split_typed(&names));
            }
        }

        let mut roster = Roster { exercises, names, files, students: BTreeMap::new(), warnings: Vec::new() };
        roster.match_by_elimination(matching);
        let settled_owners = roster.settle_files(&mut settlement);
        roster.find_owners(root, matching);
        roster.enrol(&settled_owners);

        for (student, _) in roster.students.values_mut() {
            student.settled_id = settlement.id_of(&student.name);
        }
        roster.warnings = settlement.warnings();
        Ok(roster)
    }

    /// Any file may answer the only exercise, and typed text the only one that asks for a regex.
    fn match_by_elimination(&mut self, matching: &Matching) {
        let regex_exercises: Vec<usize> =
            (0..self.exercises.len()).filter(|&exercise| self.exercises[exercise].asks_for_regex()).collect();
        // If nobody's file is named after the exercise, the class does not know it by that name.
        let names_matter = matching.is_course || self.files.iter().any(|file| file.found.is_some());
        let neighbours = Names::new(matching.neighbours.iter().map(String::as_str));
        let names_neighbour =
            |name: &str| self.names.is_of_same_series(0, name) || neighbours.of_file(name, false) != Naming::Nothing;

        for file in self.files.iter_mut().filter(|file| file.purpose == Purpose::Unknown) {
            if self.exercises.len() == 1 {
                let is_neighbours = names_matter && names_neighbour(file.original);
                file.purpose =
                    if is_neighbours { Purpose::OtherExercise } else { Purpose::Answers(0, Tie::Elimination) };
            } else if let (Some(_), &[only]) = (&file.typed, &regex_exercises[..]) {
                file.purpose = Purpose::Answers(only, Tie::Elimination);
            }
        }
    }

    /// Applies the teacher's rulings. Returns the students that files are given to, by the file's position.
    fn settle_files(&mut self, settlement: &mut Settlement) -> BTreeMap<usize, String> {
        let mut owners = BTreeMap::new();
        for (index, file) in self.files.iter_mut().enumerate() {
            for ruling in settlement.of_file(&file.entry.path, file.original) {
                match ruling {
                    Ruling::Student(name) => _ = owners.insert(index, text::nfc(&name).into_owned()),
                    _ if file.purpose == Purpose::Placeholder => {}
                    Ruling::Exercise(exercise) => file.purpose = Purpose::Answers(exercise, Tie::Settled),
                    Ruling::Ignore => file.purpose = Purpose::Ignored,
                    Ruling::Id(_) => {}
                }
            }
        }
        owners
    }

    /// Gives owners to the files that no platform has named.
    fn find_owners(&mut self, root: Option<&str>, matching: &Matching) {
        if matching.is_one_student {
            for file in &mut self.files {
                file.owners = vec![Student::called(root.unwrap_or_default())];
            }
            return;
        }

        let unowned: Vec<&File> = self.files.iter().filter(|file| file.owners.is_empty()).collect();
        let division = Division {
            root,
            has_one_exercise: self.exercises.len() == 1,
            reads_labels: matching.is_course,
            is_beside_platform: unowned.len() < self.files.len(),
        };
        let owners = division.owners(&unowned);

        for (file, owner) in self.files.iter_mut().filter(|file| file.owners.is_empty()).zip(owners) {
            if let Some(name) = owner
                && file.original != GRADESCOPE_METADATA
            {
                file.owners.push(Student::called(&name));
            }
        }
    }

    fn enrol(&mut self, settled_owners: &BTreeMap<usize, String>) {
        // Files that the teacher has moved come last, so that they join a student whom a platform has described.
        for (index, file) in self.files.iter().enumerate().filter(|(index, _)| !settled_owners.contains_key(index)) {
            for owner in &file.owners {
                let name = text::nfc(&owner.name).into_owned();
                let fresh = || (Student { name: name.clone(), ..owner.clone() }, Vec::new());
                let (student, own) = self.students.entry(name.clone()).or_insert_with(fresh);
                student.is_late |= owner.is_late;
                own.push(index);
            }
        }
        for (&index, name) in settled_owners {
            let (_, own) = self.students.entry(name.clone()).or_insert_with(|| (Student::called(name), Vec::new()));
            own.push(index);
            self.files[index].owners = vec![Student::called(name)];
        }
    }

    /// One for each student and exercise, in the order of the sheet.
    pub fn tasks(&self) -> Vec<Task<'_>> {
        let mut tasks = Vec::new();
        for (student, own) in self.students.values() {
            let files = || own.iter().map(|&index| &self.files[index]);
            let strays: Vec<&File> = files().filter(|file| is_stray(file)).collect();
            for (index, exercise) in self.exercises.iter().enumerate() {
                let candidates = files().filter(|file| file.exercise() == Some(index)).collect();
                tasks.push(Task { student: &student.name, exercise, candidates, strays: strays.clone() });
            }
        }
        tasks
    }

    /// `results` are those of the tasks, in their order.
    pub fn class(&self, results: Vec<Judged>) -> Class {
        let mut class = Class {
            exercises: self.exercises.iter().map(|exercise| (exercise.name.clone(), exercise.max_score())).collect(),
            students: self.students.values().map(|(student, _)| student.clone()).collect(),
            grades: Vec::new(),
            choices: Vec::new(),
            unused: Vec::new(),
            warnings: self.warnings.clone(),
        };
        for judged in results {
            class.grades.push(judged.grade);
            class.choices.push(judged.choice);
            class.unused.extend(judged.unused);
        }

        for ((student, own), grades) in self.students.values().zip(class.grades.chunks(self.exercises.len())) {
            let lacking = grades.iter().filter(|grade| grade.standing == Standing::Missing);
            let missing: Vec<&str> = lacking.map(|grade| grade.exercise.as_str()).collect();
            for file in own.iter().map(|&index| &self.files[index]) {
                let Some(reason) = self.reason_for_stray(file, &missing) else { continue };
                let mut unused = Unused::new(file, Some(&student.name), reason);
                // Any file of a student who lacks an answer may be that answer. Once none is lacking, none can be.
                unused.needs_look = !missing.is_empty() && file.purpose != Purpose::Ignored;
                class.unused.push(unused);
            }
        }
        for file in self.files.iter().filter(|file| file.owners.is_empty()) {
            if let Some(reason) = self.reason_for_unowned(file) {
                class.unused.push(Unused::new(file, None, reason));
            }
        }

        class.unused.order_by(|a, b| (!a.needs_look, &a.path).cmp(&(!b.needs_look, &b.path)));
        class
    }

    /// Why a file is no candidate for any exercise, if it is not. Its owner has no answer to those in `missing`.
    fn reason_for_stray(&self, file: &File, missing: &[&str]) -> Option<Reason> {
        let reason = match &file.purpose {
            Purpose::Answers(..) | Purpose::Placeholder => return None,
            Purpose::Ignored => Reason::Ignored,
            Purpose::OtherExercise => Reason::OtherExercise,
            Purpose::Unclear(exercises) => {
                Reason::SeveralExercises(exercises.iter().map(|&exercise| self.names.get(exercise).into()).collect())
            }
            Purpose::Unknown => match file.refusal() {
                Some(cause) => Reason::Unreadable(cause.into()),
                None if file.typed.is_some() => Reason::UnlabelledText,
                None if file.sort == Sort::Other => Reason::NoAnswer,
                None => Reason::NoExercise(match missing {
                    [only] => Some(only.to_string()),
                    _ => None,
                }),
            },
        };
        Some(reason)
    }

    fn reason_for_unowned(&self, file: &File) -> Option<Reason> {
        if file.original == GRADESCOPE_METADATA {
            let cause =
                file.entry.text().map_or_else(|error| error.message.clone(), |_| "it names no submitters".into());
            return Some(Reason::Unreadable(cause));
        }
        if file.exercise().is_some() {
            return Some(file.refusal().map_or(Reason::NoAnswer, |cause| Reason::Unreadable(cause.into())));
        }
        self.reason_for_stray(file, &[])
    }
}

fn is_stray(file: &File) -> bool {
    matches!(file.purpose, Purpose::Unknown | Purpose::Unclear(_) | Purpose::OtherExercise)
}

/// The folders that lie above all the files.
fn shared_folders<'a>(files: &[Located<'a>]) -> Vec<&'a str> {
    let mut shared = files.first().map_or(Vec::new(), |file| file.folders.clone());
    for file in files {
        let length = shared.iter().zip(&file.folders).take_while(|(a, b)| a == b).count();
        shared.truncate(length);
    }
    shared
}
