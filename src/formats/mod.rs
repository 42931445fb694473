//! Readers and writers: one module for each foreign format.

mod aldebaran;
mod append;
mod att;
pub mod aut;
mod bits;
mod blocks;
mod bulk;
mod detect;
mod dot;
mod draft;
mod drawing;
mod jflap;
mod label;
mod lines;
mod mata;
mod options;
mod regex_file;
mod simulator;
pub mod table;
#[cfg(test)]
mod tests;
mod tikz;

use std::sync::Arc;

use crate::automata::Budget;
use crate::model::{Machine, Stop};
use crate::picture;
use crate::picture::diagram::{self, Emphasis};
use crate::regex::{self, Dialect};
use crate::source::{Code, Diagnostic, SourceFile};
pub use detect::detect;
pub use options::{AttZero, Content, Format, ReadOptions};

/// Reads any format but [`Format::Aut`], which needs the evaluator.
pub fn read(
    format: Format,
    file: &Arc<SourceFile>,
    options: &ReadOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Content, Diagnostic> {
    if format != Format::Att && file.text.trim().is_empty() {
        let error = Diagnostic::error(Code::BadFormat, format!("`{}` is empty", file.name));
        return Err(error
            .about(&file.name)
            .help("save the automaton or regex again, and check that this is the right file"));
    }

    let content = match format {
        Format::Jff => jflap::read(file, options, warnings),
        Format::Dot => dot::read(file, options, warnings).map(Content::Automaton),
        Format::Mata => mata::read(file, options, warnings).map(Content::Automaton),
        Format::Att => att::read(file, options, warnings).map(Content::Automaton),
        Format::Aldebaran => aldebaran::read(file, options, warnings).map(Content::Automaton),
        Format::Tikz => tikz::read(file, options, warnings).map(Content::Automaton),
        Format::Simulator => simulator::read(file, options, warnings).map(Content::Automaton),
        Format::Regex => regex_file::read(file, Dialect::Rust, options).map(Content::Regex),
        Format::Textbook => regex_file::read(file, Dialect::Textbook, options).map(Content::Regex),
        Format::Aut | Format::Table | Format::Svg => {
            let error = Diagnostic::error(Code::Unsupported, "tables and SVG pictures cannot be read");
            Err(error.help("use the file that it was made from"))
        }
    };
    content.map_err(|error| error.about(&file.name))
}

/// For an AT&T file that need not be whole in memory.
#[cfg(feature = "cli")]
pub fn att_writer(machine: &Machine, budget: &Budget) -> Result<att::Writer, Stop> {
    Ok(att::Writer::of(&machine.spelled_out("this format", budget)?)?)
}

/// The text of a whole file. `name` is what a spec calls the automaton; only pictures show `emphasis`.
pub fn write(
    format: Format,
    machine: &Machine,
    name: &str,
    emphasis: &Emphasis,
    budget: &Budget,
) -> Result<String, Stop> {
    let has_blocks = match format {
        Format::Table | Format::Dot | Format::Svg | Format::Tikz | Format::Regex => true,
        Format::Aut => machine.alphabet.name().is_some(),
        Format::Mata => bits::variables_of(machine).is_some(),
        _ => false,
    };
    let machine = &match format {
        _ if has_blocks || machine.alphabet.is_listed() => machine.clone(),
        // A regex says nothing of the sink, which reads every symbol.
        Format::Textbook => machine.trimmed().spelled_out("a textbook regex", budget)?,
        _ => machine.spelled_out("this format", budget)?,
    };

    match format {
        Format::Aut => Ok(aut::write(machine, name, budget.is_parallel())),
        Format::Table => table::write(machine, budget),
        Format::Regex => Ok(regex::write(machine, Dialect::Rust, budget)? + "\n"),
        Format::Textbook => Ok(regex::write(machine, Dialect::Textbook, budget)? + "\n"),
        Format::Jff => Ok(jflap::write(machine, emphasis)?),
        Format::Dot => dot::write(machine, emphasis, budget),
        Format::Svg => Ok(picture::svg(&diagram::of(machine, emphasis)?)),
        Format::Tikz => Ok(picture::tikz(&diagram::of(machine, emphasis)?)),
        Format::Mata => mata::write(machine, budget),
        Format::Att => Ok(att::Writer::of(machine)?.text()),
        Format::Aldebaran => aldebaran::write(machine, budget),
        Format::Simulator => Ok(simulator::write(machine)?),
    }
}
