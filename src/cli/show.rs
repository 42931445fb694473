//! `show` and `minimize`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::args::Show;
use super::{Outcome, Output, Session, files, inferred_line, narrower};
use crate::check::Exit;
use crate::eval::term::{Op, Term};
use crate::explain::read_word;
use crate::formats::{self, Format};
use crate::lower::operands::Purpose;
use crate::model::Machine;
use crate::picture::diagram::Emphasis;
use crate::source::{Code, Diagnostic, Severity, SourceFile, text};

impl Session {
    /// `trims` is given for `minimize`.
    pub(super) fn show(&self, args: &Show, trims: Option<bool>) -> Outcome {
        let format = format(args)?;
        let prints_regex = format == Format::Regex && trims.is_none();
        let purpose = if prints_regex { Purpose::WholeLanguages } else { Purpose::Tables };
        let words = args.word.iter().map(String::as_str).collect();
        let (mut operands, mut problems) = self.operands(vec![&args.x], words, &args.reading, purpose)?;

        let budget = self.options().budget();
        problems.extend(narrower::of_language(&operands, &budget));

        let subject = operands.values.remove(0);
        let mut term = subject.term;
        if trims.is_some() {
            term = Term::new(Op::Minimize, vec![term]);
        }
        if trims == Some(true) {
            term = Term::new(Op::Trim, vec![term]);
        }
        let machine = if matches!(format, Format::Regex | Format::Textbook) {
            // A regex can be written from any automaton, and a DFA may be exponentially larger.
            Machine::numbered(term.alphabet.clone(), &term.language(&budget)?, &budget)?
        } else {
            term.machine(&budget)?
        };
        let mut emphasis = Emphasis::default();
        // A large input need not stay in memory beside the text of its minimal DFA.
        drop(term);
        if let Some(word) = &args.word {
            emphasis = emphasis.with_run(&machine, &read_word(word, &machine.alphabet)?, &budget)?;
        }
        if args.classes {
            emphasis = emphasis.with_classes(&machine, &budget)?;
        }

        // A spec and a table name their alphabet, and a regex over Unicode needs none.
        let is_alphabet_plain = matches!(format, Format::Aut | Format::Table) || operands.over_inferred.is_some();
        let inferred = if is_alphabet_plain { None } else { inferred_line(&operands) };
        let is_unbounded = format == Format::Textbook && machine.alphabet.has_long_symbol();
        let caveat = is_unbounded
            .then(|| "This regex has long symbols, so it reads back only with its alphabet in force.".to_string());
        problems
            .extend(inferred.into_iter().chain(caveat).map(|line| Diagnostic::new(Severity::Note, Code::Usage, line)));

        if format == Format::Att
            && let Some(path) = output_file(args.output.as_deref(), &operands.inputs)?
        {
            let writer = formats::att_writer(&machine, &budget)?;
            files::write_result(path, &|file| writer.write_to(file, budget.is_parallel()))?;
            return Ok(Output { report: String::new(), problems, exit: Exit::Success });
        }

        // Equal languages must print the same, so a minimal DFA does not keep its name.
        let name = Some(subject.name.as_str())
            .filter(|name| trims.is_none() && text::name(name) == *name && !text::is_digits(name));
        let mut written = formats::write(format, &machine, name.unwrap_or("A"), &emphasis, &budget)?;
        if format == Format::Table && self.global.ascii {
            written = written.lines().map(|line| format!("{}\n", self.style().plain(line))).collect();
        }
        deliver(written, args.output.as_deref(), &operands.inputs, problems)
    }
}

fn format(args: &Show) -> Result<Format, Diagnostic> {
    let by_ending = |path: &PathBuf| {
        Format::of_ending(path).ok_or_else(|| {
            Diagnostic::error(Code::Usage, format!("the ending of `{}` names no format", SourceFile::name_of(path)))
                .help("use .svg for a picture, another ending such as .aut, .jff or .dot, or add `--to FORMAT`")
        })
    };
    let format = args.to.map_or_else(|| args.output.as_ref().map_or(Ok(Format::Aut), by_ending), Ok)?;
    if (args.word.is_some() || args.classes) && !matches!(format, Format::Svg | Format::Tikz | Format::Dot) {
        return Err(Diagnostic::error(Code::Usage, "`--word` and `--classes` are for pictures")
            .help("add `--to svg`, `--to tikz` or `--to dot`"));
    }
    Ok(format)
}

/// Sends text to the file that `-o` names, or else to standard output.
pub(super) fn deliver(
    mut report: String,
    output: Option<&Path>,
    inputs: &[PathBuf],
    problems: Vec<Diagnostic>,
) -> Outcome {
    if let Some(path) = output_file(output, inputs)? {
        files::write_result(path, &|file| file.write_all(report.as_bytes()))?;
        report.clear();
    }
    Ok(Output { report, problems, exit: Exit::Success })
}

/// The file that `-o` names, or `None` for standard output.
fn output_file<'a>(output: Option<&'a Path>, inputs: &[PathBuf]) -> Result<Option<&'a Path>, Diagnostic> {
    let path = output.filter(|&path| path != Path::new("-"));
    files::check_not_inputs(path.as_slice(), inputs)?;
    Ok(path)
}
