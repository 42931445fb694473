//! An exercise: loading it, and grading one answer against it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::disclosure::HintLevel;
use super::fingerprint::Fingerprint;
use super::intake::Entry;
use super::item::Answer;
use super::result::{Grade, Standing, rounded};
use super::steps;
use crate::automata::Clock;
use crate::check::{Checker, Exit, FileReport, Status};
use crate::eval::term::Term;
use crate::lower::{Assertion, Context, Options, Slot, SlotKind};
use crate::source::{Code, Diagnostic, SourceFile};

pub struct Exercise {
    /// The file's stem.
    pub name: String,
    pub path: PathBuf,
    pub slot: Slot,
    /// Those that speak of the submission.
    assertions: Vec<Assertion>,
}

impl Exercise {
    /// Also returns the exercise's check of itself. There is no exercise unless that passes and the spec takes a submission.
    pub fn load(path: &Path, options: &Options) -> (Option<Exercise>, FileReport) {
        let mut warnings = Vec::new();
        let file = match options.files.source(path, &mut warnings) {
            Ok(file) => file,
            Err(error) => return (None, FileReport::of_problems(SourceFile::name_of(path), vec![error])),
        };

        let mut context = Context::new(options);
        let spec = context.spec(&file, None);
        let mut report = FileReport { imports: context.imports, ..Checker::new(options).spec(&spec) };
        report.diagnostics.splice(..0, warnings);

        let mut assertions: Vec<Assertion> = spec.assertions.into_iter().filter(Assertion::needs_submission).collect();
        let Some(slot) = spec.slot else { return (None, report) };
        if report.exit() != Exit::Success || assertions.is_empty() {
            return (None, report);
        }

        for assertion in &mut assertions {
            steps::prepare(assertion, options.limits);
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        (Some(Exercise { name, path: path.into(), slot, assertions }), report)
    }

    pub fn not_one(name: &str) -> Diagnostic {
        Diagnostic::error(Code::Usage, format!("`{name}` has nothing to grade"))
            .about(name)
            .help("an exercise needs a line such as `submission dfa S`, and an assertion about `S`")
    }

    pub fn max_score(&self) -> f64 {
        rounded(self.assertions.iter().map(|assertion| assertion.worth.points).sum())
    }

    /// No points, for the given reason.
    pub fn refuse(&self, student: &str, standing: Standing, problems: Vec<Diagnostic>) -> Grade {
        Grade {
            student: student.into(),
            exercise: self.name.clone(),
            path: None,
            standing,
            score: 0.0,
            max_score: self.max_score(),
            items: Vec::new(),
            problems,
            has_strays: false,
            wrong_language: None,
        }
    }

    pub fn grade(&self, student: &str, entry: &Entry, hints: HintLevel, options: &Options) -> Grade {
        let mut grade = self.refuse(student, Standing::Invalid, Vec::new());
        grade.path = Some(entry.path.clone());

        let Some((terms, file)) = self.read(entry, options, &mut grade.problems) else {
            // Reading can meet a limit too, which is no fault in the file.
            if Exit::of(&grade.problems) == Exit::Undecided {
                grade.standing = Standing::Undecided;
            }
            return grade;
        };

        let answer = Answer { terms: &terms, file: &file, allows_choice: self.slot.kind != SlotKind::Dfa, hints };
        grade.items = answer.items(&self.assertions, options.limits);
        grade.score = rounded(grade.items.iter().map(|item| item.score).sum());

        let is_undecided = grade.items.iter().any(|item| item.status == Status::Undecided);
        grade.standing = if is_undecided { Standing::Undecided } else { Standing::Graded };

        if let [term] = &terms[..]
            && grade.items.iter().any(|item| item.has_wrong_word)
        {
            grade.wrong_language = Fingerprint::of(term, &steps::budget(options.limits));
        }
        grade
    }

    fn read(
        &self,
        entry: &Entry,
        options: &Options,
        problems: &mut Vec<Diagnostic>,
    ) -> Option<(Vec<Arc<Term>>, Arc<SourceFile>)> {
        let decoded = entry.bytes().and_then(|bytes| SourceFile::decode(Path::new(entry.file_name()), bytes, problems));
        let file = match decoded {
            Ok(file) => file,
            Err(error) => {
                problems.push(error);
                return None;
            }
        };

        // The size of a file and the limit on memory bound its reading, so that needs no clock.
        match self.slot.read_all(&file, &Options { clock: Clock::NONE, ..options.clone() }) {
            Ok((terms, warnings)) => {
                problems.extend(warnings);
                Some((terms, file))
            }
            Err(errors) => {
                problems.extend(errors);
                None
            }
        }
    }
}
