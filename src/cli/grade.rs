//! `grade`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::args::{self, FeedbackFormat, GradeFormat};
use super::{Failure, Outcome, Output, Session, files, show};
use crate::automata::Limits;
use crate::check::{Exit, FileReport};
use crate::grade::intake::{self, Content, Entry};
use crate::grade::roster::{self, Matching};
use crate::grade::{Exercise, Grade, feedback};
use crate::lower::Options;
use crate::report::{self, Style, grades};
use crate::source::{Code, Diagnostic, SourceFile, text};

impl Session {
    pub(super) fn grade(&self, args: &args::Grade) -> Outcome {
        let outcome = self.grade_class(args);
        match outcome {
            Err(Failure(problems)) if args.format() == GradeFormat::Gradescope => {
                Ok(Output { report: grades::gradescope_failure(), exit: Exit::of(&problems), problems })
            }
            other => other,
        }
    }

    fn grade_class(&self, args: &args::Grade) -> Outcome {
        let (exercises, reports) = self.exercises(args)?;
        if let Some(exit) = reports.iter().map(FileReport::exit).min().filter(|&exit| exit != Exit::Success) {
            return Ok(self.broken_exercises(args.format(), reports, exit));
        }
        if exercises.is_empty() {
            return Err(Exercise::not_one(&SourceFile::name_of(&args.exercise)).into());
        }
        let mut inputs: Vec<PathBuf> = exercises
            .iter()
            .map(|exercise| exercise.path.clone())
            .chain(reports.iter().flat_map(|report| report.imports.clone()))
            .collect();
        let entries = submissions(args, &inputs)?;
        let matching = match (args.exercise.is_dir(), args.format()) {
            (false, _) => Matching::Single,
            (true, GradeFormat::Gradescope) => Matching::OneStudent,
            (true, _) => Matching::ByStem,
        };
        // Each student gets one thread, so that none can crowd out the others.
        let options = Options { parallel: false, ..self.options_within(Limits::for_grading()) };
        let grades = self.each(&roster::tasks(&exercises, &entries, matching), |task| task.grade(args.hints, &options));
        inputs.extend(args.submissions.iter().cloned());
        inputs.extend(
            entries
                .into_iter()
                .filter_map(|entry| if let Content::OnDisk(path) = entry.content { Some(path) } else { None }),
        );
        if let Some(folder) = &args.feedback {
            let as_html = args
                .feedback_format
                .map_or(args.format() == GradeFormat::Html, |format| format == FeedbackFormat::Html);
            self.write_feedback(folder, &grades, as_html, &inputs)?;
        }
        let warnings: Vec<Diagnostic> = reports.into_iter().flat_map(|report| report.diagnostics).collect();
        let style = self.style_in(args.output.as_deref());
        let sheet = || match args.format() {
            GradeFormat::Csv => grades::csv(&grades),
            GradeFormat::Gradescope => grades::gradescope(&grades),
            GradeFormat::Html => report::html::render(&grades::sheet_with_feedback(&grades, true)),
            _ if grades::by_student(&grades).count() == 1 => {
                report::terminal::render(&grades::sheet_with_feedback(&grades, false), style)
            }
            _ => report::terminal::render(&grades::sheet(&grades), style),
        };
        let output = Output::either(
            args.format() == GradeFormat::Json,
            || grades::json(&grades),
            sheet,
            warnings,
            Exit::Success,
        );
        show::deliver(output.report, args.output.as_deref(), &inputs, output.problems)
    }

    /// The exercises, and the check of every spec among which they lie.
    fn exercises(&self, args: &args::Grade) -> Result<(Vec<Exercise>, Vec<FileReport>), Diagnostic> {
        let (mut paths, options) = (files::specs(std::slice::from_ref(&args.exercise))?, self.options());
        // Answers that are kept inside the course's folder are no exercises.
        let inside: Vec<PathBuf> = args
            .submissions
            .iter()
            .filter_map(|path| path.canonicalize().ok())
            .filter(|path| args.exercise.canonicalize().is_ok_and(|own| *path != own && path.starts_with(own)))
            .collect();
        paths
            .retain(|path| !path.canonicalize().is_ok_and(|real| inside.iter().any(|folder| real.starts_with(folder))));
        let (exercises, reports): (Vec<_>, Vec<_>) =
            self.each(&paths, |path| Exercise::load(path, &options)).into_iter().unzip();
        let exercises: Vec<Exercise> = exercises.into_iter().flatten().collect();
        let namesake = |(index, later): (usize, &Exercise)| {
            exercises[..index]
                .iter()
                .any(|first| first.name.to_lowercase() == later.name.to_lowercase())
                .then(|| later.name.clone())
        };
        match exercises.iter().enumerate().find_map(namesake) {
            Some(name) => Err(Diagnostic::error(Code::Duplicate, format!("two exercises are called `{name}`"))
                .help("answers are matched by name, so rename one")),
            None => Ok((exercises, reports)),
        }
    }

    fn broken_exercises(&self, format: GradeFormat, mut reports: Vec<FileReport>, exit: Exit) -> Output {
        reports.retain(|report| report.exit() != Exit::Success);
        let notice = Diagnostic::error(Code::Usage, "the exercise does not pass its own check, so nothing was graded")
            .help("mend it, and try it with `autc check`");
        let report = match format {
            GradeFormat::Json => {
                return Output::new(
                    report::json::report(json!({"submissions": [], "files": report::json::files(&reports)}), &[notice]),
                    exit,
                );
            }
            GradeFormat::Gradescope => grades::gradescope_failure(),
            _ => String::new(),
        };
        Output {
            report,
            problems: reports.into_iter().flat_map(FileReport::into_findings).chain([notice]).collect(),
            exit,
        }
    }

    fn write_feedback(
        &self,
        folder: &Path,
        grades: &[Grade],
        as_html: bool,
        inputs: &[PathBuf],
    ) -> Result<(), Diagnostic> {
        let mut taken = crate::model::Interner::default();
        let path = |own: &[Grade]| {
            let name = file_name(&own[0].student);
            // Some file systems ignore case.
            let fresh = taken.intern_fresh(&name.to_lowercase());
            folder.join(format!(
                "{name}{}.{}",
                &taken.get(fresh)[name.to_lowercase().len()..],
                if as_html { "html" } else { "txt" }
            ))
        };
        let paths: Vec<PathBuf> = grades::by_student(grades).map(path).collect();
        files::check_not_inputs(&paths, inputs)?;
        files::create_folder(folder)?;
        let write = |(path, own): &(PathBuf, &[Grade])| {
            let document = feedback::document(own, as_html);
            let page = if as_html {
                report::html::render(&document)
            } else {
                report::terminal::render(&document, Style { has_colour: false, ..self.style() })
            };
            files::replace(path, page.as_bytes(), false)
        };
        self.each(&paths.into_iter().zip(grades::by_student(grades)).collect::<Vec<_>>(), write).into_iter().collect()
    }
}

/// What was handed in, without the teacher's own files if they lie among it.
fn submissions(args: &args::Grade, teachers: &[PathBuf]) -> Result<Vec<Entry>, Diagnostic> {
    let real = |path: &PathBuf| path.canonicalize().ok();
    let own: Vec<PathBuf> = teachers.iter().filter_map(real).collect();
    let feedback = args
        .feedback
        .as_ref()
        .and_then(real)
        .filter(|folder| !args.submissions.iter().filter_map(real).any(|named| named.starts_with(folder)));
    let is_answer = |entry: &Entry| match &entry.content {
        Content::OnDisk(path) if args.submissions.contains(path) => true,
        Content::OnDisk(path)
            if real(path).is_some_and(|real| {
                own.contains(&real) || feedback.as_ref().is_some_and(|folder| real.starts_with(folder))
            }) =>
        {
            false
        }
        _ => !entry.path.ends_with(".aut.snap") && entry.file_name() != "index.html",
    };
    let entries: Vec<Entry> = intake::gather(&args.submissions)?.into_iter().filter(is_answer).collect();
    if entries.is_empty() {
        return Err(Diagnostic::error(Code::Usage, "there is nothing to grade")
            .help("name the students' files, or a folder or zip that holds them"));
    }
    Ok(entries)
}

/// A name that stays inside its folder and is valid on every platform.
fn file_name(student: &str) -> String {
    let kept = student.chars().take(60).map(|c| if text::is_name_char(c) || " -.,()+@".contains(c) { c } else { '_' });
    let name = kept.collect::<String>().trim_matches([' ', '.']).to_string();
    let stem = name.split('.').next().unwrap_or_default().to_lowercase();
    let is_device = ["con", "prn", "aux", "nul"].contains(&&*stem)
        || stem.len() == 4
            && (stem.starts_with("com") || stem.starts_with("lpt"))
            && stem.ends_with(|c: char| c.is_ascii_digit());
    if name.is_empty() || name.starts_with('-') || is_device { format!("_{name}") } else { name }
}
