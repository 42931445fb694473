//! `test`: results against stored snapshots.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::args::{PlainFormat, Test};
use super::{Outcome, Output, Session, files};
use crate::automata::Limits;
use crate::check::{Exit, Status};
use crate::grade::{Exercise, Grade, HintLevel, Standing, intake};
use crate::report::{self, Style, json, snapshot};
use crate::source::{Code, Diagnostic, SourceFile, text};
use crate::support::Ordered;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Same,
    /// A snapshot of format 1 that differs only in partial credit or repairs.
    #[serde(rename = "same")]
    Outdated,
    Written,
    Differs,
    Missing,
    /// There are no results to compare.
    Stopped,
}

struct Tested {
    name: String,
    verdict: Verdict,
    diff: String,
    problems: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct TestedJson<'a> {
    path: &'a str,
    status: Verdict,
    outdated: bool,
    diff: &'a str,
    diagnostics: Vec<json::Problem<'a>>,
}

/// What a snapshot would hold.
pub(super) struct Results {
    pub text: String,
    /// A warning for each sample answer that met a limit. With any of them, the text is not fit to be stored.
    undecided: Vec<Diagnostic>,
}

impl Tested {
    fn exit(&self) -> Exit {
        match self.verdict {
            Verdict::Same | Verdict::Outdated | Verdict::Written => Exit::Success,
            Verdict::Differs | Verdict::Missing => Exit::Failure,
            Verdict::Stopped => Exit::of(&self.problems),
        }
    }

    fn json(&self) -> TestedJson<'_> {
        let diagnostics = json::diagnostics(&self.problems);
        let outdated = self.verdict == Verdict::Outdated;
        TestedJson { path: &self.name, status: self.verdict, outdated, diff: &self.diff, diagnostics }
    }

    fn human(&self, style: Style) -> String {
        let verdict = match self.verdict {
            Verdict::Same => "ok",
            Verdict::Outdated => {
                "ok, but partial credit or repairs have changed since format 1; `--update` stores them"
            }
            Verdict::Written => "snapshot written",
            Verdict::Differs => "differs from its snapshot; `--update` accepts the change",
            Verdict::Missing => "has no snapshot; `--update` writes it",
            Verdict::Stopped => "has no results to compare",
        };
        let problems = report::diagnostic::render_all(&self.problems, style);
        let diff = report::terminal::diff(&self.diff, style);
        format!("{problems}{}: {verdict}\n{diff}", style.plain(&self.name))
    }
}

impl Session {
    pub(super) fn test(&self, args: &Test) -> Outcome {
        let tested = self.each(&files::specs(&args.paths)?, |path| self.test_one(path, args.update));
        let exit = tested.iter().map(Tested::exit).min().unwrap_or(Exit::Success);
        if args.format == PlainFormat::Json {
            let files = tested.iter().map(Tested::json).collect();
            return Ok(Output::json(json::FileList { files }, &[], exit));
        }

        let style = self.style();
        let mut report: String = tested.iter().map(|one| one.human(style)).collect();
        let passed = tested.iter().filter(|one| one.exit() == Exit::Success).count();
        report += &format!("{passed} passed, {} failed\n", tested.len() - passed);
        Ok(Output::new(report, exit))
    }

    fn test_one(&self, path: &Path, updates: bool) -> Tested {
        let name = SourceFile::name_of(path);
        match self.snapshot(path).and_then(|new| compare(&snapshot_path(path), new, updates)) {
            Ok((verdict, diff)) => Tested { name, verdict, diff, problems: Vec::new() },
            Err(problems) => Tested { name, verdict: Verdict::Stopped, diff: String::new(), problems },
        }
    }

    /// A spec's results. What has an error, or is undecided and might come out otherwise next time, has none.
    pub(super) fn snapshot(&self, path: &Path) -> Result<Results, Vec<Diagnostic>> {
        let (exercise, report) = Exercise::load(path, &self.options());
        if report.exit() == Exit::BadInput {
            return Err(report.diagnostics);
        }
        if report.count(Status::Undecided) > 0 {
            let undecided = report.outcomes.iter().filter(|outcome| outcome.status == Status::Undecided);
            return Err(undecided.flat_map(|outcome| outcome.explanations()).collect());
        }

        let folder = path.with_extension(files::ANSWERS);
        let grades = match exercise {
            Some(exercise) if folder.is_dir() => self.grade_samples(&exercise, folder).map_err(|error| vec![error])?,
            _ => Vec::new(),
        };
        let undecided = grades.iter().filter(|grade| grade.standing == Standing::Undecided).map(undecided_sample);
        Ok(Results { text: snapshot::whole(&report, &grades), undecided: undecided.collect() })
    }

    /// Each is named by its path within the folder, so that a snapshot does not depend on where the course lies.
    fn grade_samples(&self, exercise: &Exercise, folder: PathBuf) -> Result<Vec<Grade>, Diagnostic> {
        let options = self.options_within(Limits::for_grading());
        let prefix = SourceFile::name_of(folder.strip_prefix(".").unwrap_or(&folder)) + "/";

        let mut grades = Vec::new();
        for answer in intake::gather(&[folder])? {
            if !answer.is_empty_folder() {
                let name = text::nfc(answer.path.strip_prefix(&prefix).unwrap_or(&answer.path));
                grades.push(exercise.grade(&name, &answer, HintLevel::Repair, &options));
            }
        }
        grades.order_by(|a, b| a.student.cmp(&b.student));
        Ok(grades)
    }
}

pub(super) fn snapshot_path(spec: &Path) -> PathBuf {
    spec.with_added_extension("snap")
}

fn undecided_sample(grade: &Grade) -> Diagnostic {
    let path = grade.path.as_deref().unwrap_or(&grade.student);
    Diagnostic::warning(Code::Undecided, format!("the sample answer `{path}` is {}", grade.remark()))
        .about(path)
        .help("raise the limits with `--max-states`, `--max-memory` or `--timeout`, or remove the sample")
}

/// The verdict and the diff. With `updates`, it writes the snapshot.
fn compare(path: &Path, new: Results, updates: bool) -> Result<(Verdict, String), Vec<Diagnostic>> {
    let stored = stored_snapshot(path, updates).map_err(|error| vec![error])?;
    let old = stored.as_ref().map_or(String::new(), |file| without_trailing_spaces(&file.text));
    let tidy = without_trailing_spaces(&new.text);

    if !updates && snapshot::version_of(&old) == Some(1) {
        let differs_only_in_header = old.lines().skip(1).eq(tidy.lines().skip(1));
        if differs_only_in_header {
            return Ok((Verdict::Same, String::new()));
        }
        if snapshot::agrees_with_format_1(&old, &tidy) {
            return Ok((Verdict::Outdated, String::new()));
        }
    }
    if !new.undecided.is_empty() {
        return Err(new.undecided);
    }
    if old == tidy {
        return Ok((Verdict::Same, String::new()));
    }

    let diff = unified_diff(&old, &tidy);
    if !updates {
        return Ok((if stored.is_some() { Verdict::Differs } else { Verdict::Missing }, diff));
    }

    let line_ending = if stored.as_ref().is_some_and(|file| file.had_crlf) { "\r\n" } else { "\n" };
    files::write(path, new.text.replace('\n', line_ending).as_bytes()).map_err(|error| vec![error])?;
    Ok((Verdict::Written, if stored.is_some() { diff } else { String::new() }))
}

/// Editors strip them, which is no change of results.
fn without_trailing_spaces(text: &str) -> String {
    text.trim_end().lines().map(|line| line.trim_end().to_string() + "\n").collect()
}

/// Refuses a file that is not ours to compare or replace.
fn stored_snapshot(path: &Path, updates: bool) -> Result<Option<Arc<SourceFile>>, Diagnostic> {
    if !path.exists() {
        return Ok(None);
    }
    let file = SourceFile::read(path, &mut Vec::new())?;
    let is_replaceable = file.text.trim().is_empty() || file.text.starts_with("<<<<<<<");

    let (message, help) = match snapshot::version_of(&file.text) {
        Some(1..=snapshot::VERSION) => return Ok(Some(file)),
        None if updates && is_replaceable => return Ok(Some(file)),
        Some(other) => (
            format!("this snapshot has format version {other}, and this autc knows only 1 to {}", snapshot::VERSION),
            "install a newer autc",
        ),
        None => ("this is not a snapshot of `autc test`".into(), "delete or rename it, and run `autc test --update`"),
    };
    Err(Diagnostic::error(Code::BadSnapshot, message).label(file.place(file.line_span(0)), "here").help(help))
}

/// The hunks alone, without the two lines that name the files.
fn unified_diff(old: &str, new: &str) -> String {
    let old_lines: Vec<&str> = old.lines().collect();
    let new_lines: Vec<&str> = new.lines().collect();
    if changed_neighbours(&old_lines, &new_lines) <= MOST_ALIGNED_CHANGES {
        let patch = diffy::create_patch(old, new).to_string();
        return patch.split_inclusive('\n').skip(2).collect();
    }

    let mut hunk = format!("@@ -1,{} +1,{} @@\n", old_lines.len(), new_lines.len());
    for (sign, lines) in [('-', old_lines), ('+', new_lines)] {
        for line in lines {
            hunk += &format!("{sign}{line}\n");
        }
    }
    hunk
}

/// The shortest diff takes time with the square of the changes. Past so many, all lines are shown as replaced.
const MOST_ALIGNED_CHANGES: usize = 4000;

/// How many pairs of neighbouring lines only one of the two has. That counts moved lines too.
fn changed_neighbours(old: &[&str], new: &[&str]) -> usize {
    let mut surplus = FxHashMap::<&[&str], isize>::default();
    for pair in old.windows(2) {
        *surplus.entry(pair).or_default() += 1;
    }
    for pair in new.windows(2) {
        *surplus.entry(pair).or_default() -= 1;
    }
    surplus.values().map(|count| count.unsigned_abs()).sum()
}
