//! `link`: the address at which the playground sets an exercise. `ports/web/src/link.ts` reads it.

pub mod args;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde_json::{Map, Value, json};

use super::output::{Failure, Outcome, Output};
use super::session::Session;
use crate::check::Exit;
use crate::grade::Exercise;
use crate::lower::{Context, Options};
use crate::source::{Code, Diagnostic, Severity, SourceFile, text};
use args::Link;

/// The playground unpacks no more.
const LARGEST_CONTENT: usize = 1 << 20;
/// Nor does it draw more automata beside a task.
const MOST_SHOWN: usize = 8;

impl Session {
    pub(super) fn link(&self, args: &Link) -> Outcome {
        let options = self.options();
        let (exercise, report) = Exercise::load(&args.exercise, &options);
        if exercise.is_none() {
            return Err(match report.exit() {
                Exit::Success => Exercise::not_one(&report.name).into(),
                _ => Failure(report.into_findings()),
            });
        }

        if args.show.len() > MOST_SHOWN {
            let message = format!("a link can show at most {MOST_SHOWN} automata");
            return Err(Diagnostic::error(Code::Usage, message).help("give `--show` fewer times").into());
        }

        // Any warnings about encodings are in the report already.
        let file = options.files.source(&args.exercise, &mut Vec::new())?;
        let spec = Context::new(&options).spec(&file, None);
        for name in &args.show {
            let term = spec.scope.get(name).filter(|binding| !binding.is_number()).and_then(|it| it.term.as_ref());
            if term.is_none_or(|term| term.needs_submission || term.opaque.is_some()) {
                let message = format!("`{}` declares no automaton {} to show", file.name, text::code(name));
                return Err(Diagnostic::error(Code::Usage, message).help("name a `dfa`, an `nfa` or a `let`").into());
            }
        }

        let content = json!({
            "version": 1,
            "name": args.exercise.file_name().unwrap_or_default().to_string_lossy(),
            "text": file.text,
            "files": imported_files(&args.exercise, &report.imports, &options)?,
            "hints": args.hints.to_possible_value().as_ref().map(|value| value.get_name()),
            "task": args.task,
            "shown": args.show,
        });
        let content = content.to_string();
        if content.len() > LARGEST_CONTENT {
            let most = text::bytes(LARGEST_CONTENT as u64);
            let message = format!("with its imports, this exercise is more than the {most} that a link may hold");
            return Err(Diagnostic::error(Code::TooLarge, message).about(&file.name).help("import less").into());
        }

        let mut problems = report.diagnostics;
        let caution = "the link holds the solution, so it suits practice and not exams";
        problems.push(Diagnostic::new(Severity::Note, Code::Usage, caution));

        let link = format!("{}#practice={}\n", args.site, base64_url(&deflated(&content)));
        Ok(Output { report: link, problems, exit: Exit::Success })
    }
}

/// Their texts, by their paths from the exercise's folder.
fn imported_files(exercise: &Path, imports: &[PathBuf], options: &Options) -> Result<Map<String, Value>, Diagnostic> {
    let folder = exercise.parent().unwrap_or(Path::new(""));

    let mut files = Map::new();
    for path in imports {
        let file = options.files.source(path, &mut Vec::new())?;
        let from_folder = path.strip_prefix(folder).unwrap_or(path);
        files.insert(SourceFile::name_of(from_folder), file.text.clone().into());
    }
    Ok(files)
}

/// With zlib's checksum, by which the playground knows a link that was cut short.
fn deflated(content: &str) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(content.as_bytes()).and_then(|()| encoder.finish()).expect("a vector takes any bytes")
}

/// RFC 4648's encoding for addresses, without padding.
fn base64_url(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

    let mut encoded = String::new();
    for chunk in bytes.chunks(3) {
        let mut group = [0; 4];
        group[1..=chunk.len()].copy_from_slice(chunk);
        let bits = u32::from_be_bytes(group);

        for shift in [18, 12, 6, 0].into_iter().take(chunk.len() + 1) {
            encoded.push(DIGITS[(bits >> shift) as usize % DIGITS.len()].into());
        }
    }
    encoded
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_of_a_last_group_is_encoded() {
        let inputs: [&[u8]; 4] = [b"", b"f", b"fo", b"foo\xfb\xff"];
        assert_eq!(inputs.map(base64_url), ["", "Zg", "Zm8", "Zm9v-_8"]);
    }
}
