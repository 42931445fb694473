//! Files that are brought in and taken away.

use std::path::Path;

use serde::Serialize;

use super::drawing::{self, Drawn, MOST_STATES};
use super::placing::{Placer, Point, rounded};
use super::refusal::{self, Refusal};
use super::request::{Document, SavedFormat};
use super::subjects;
use crate::editor::Analysis;
use crate::formats::{self, Format};
use crate::lower::{Context, Options, Slot};
use crate::model::{Alphabet, Machine};
use crate::picture::diagram::Emphasis;
use crate::source::{Diagnostic, SourceFile, text};

const MOST_WARNINGS: usize = 5;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Text {
    text: String,
    is_spec: bool,
    warnings: Vec<String>,
}

/// A file's text, whatever its encoding.
pub fn decode(name: &str, bytes: Vec<u8>) -> Result<Text, Refusal> {
    let mut warnings = Vec::new();
    let file = SourceFile::decode(Path::new(name), bytes, &mut warnings)?;
    let is_spec = formats::detect(&file) == Some(Format::Aut);
    Ok(Text { text: file.text.clone(), is_spec, warnings: lines(&warnings) })
}

/// A spec with the automaton or regex of a foreign file. If it is to answer an exercise, it gets that one's alphabet.
pub fn convert(document: &Document, slot: Option<&Slot>, options: &Options) -> Result<Text, Refusal> {
    let file = SourceFile::new(&document.name, document.text.clone());
    let format = Context::format_of(&file, None)?;
    let name = slot.map_or("A", |slot| &slot.names[0]);

    let loaded = match Context::new(options).load(&file, format, slot.map(|slot| &slot.alphabet)) {
        Ok(loaded) => loaded,
        Err(problems) => return Err(first_error(&problems)),
    };

    let text = match loaded.term.written_machine() {
        Some(machine) => spec_of(machine, name, options)?,
        None => format!("{}\n\nlet {name} = {}\n", alphabet_line(&loaded.term.alphabet), regex_of(&file, format)),
    };
    let mut warnings = lines(&loaded.warnings);
    if format == Format::Jff && loaded.term.written_machine().is_some_and(has_undrawn_states) {
        warnings.push("an arrow that reads several symbols in a row has become a chain of states".into());
    }
    Ok(Text { text, is_spec: true, warnings })
}

/// Whether reading has added states to those that the author placed.
fn has_undrawn_states(machine: &Machine) -> bool {
    let placed = machine.nfa.states().filter(|&state| machine.position_of(state).is_some()).count();
    0 < placed && placed < machine.nfa.state_count()
}

fn first_error(problems: &[Diagnostic]) -> Refusal {
    let Some(error) = problems.iter().find(|problem| problem.is_error()).or(problems.first()) else {
        return Refusal::new("this file cannot be read");
    };
    Refusal { details: refusal::details(error), ..Refusal::new(placed(error)) }
}

fn placed(problem: &Diagnostic) -> String {
    match problem.place() {
        Some(place) => format!("line {}: {}", place.line(), problem.message),
        None => problem.message.clone(),
    }
}

fn lines(warnings: &[Diagnostic]) -> Vec<String> {
    let mut lines: Vec<String> = warnings.iter().take(MOST_WARNINGS).map(placed).collect();
    if warnings.len() > MOST_WARNINGS {
        lines.push(format!("and {}", text::counted(warnings.len() - MOST_WARNINGS, "more warning")));
    }
    lines
}

pub fn alphabet_line(alphabet: &Alphabet) -> String {
    match alphabet.name() {
        Some(name) => format!("alphabet {name}"),
        None => format!("alphabet {{{}}}", alphabet.listed().map(text::symbol).collect::<Vec<_>>().join(", ")),
    }
}

/// The regex of a file that has been read as one, as an expression.
fn regex_of(file: &SourceFile, format: Format) -> String {
    if format == Format::Jff {
        let markup = roxmltree::Document::parse(file.text.trim_start());
        let element = markup.iter().flat_map(|it| it.descendants()).find(|node| node.has_tag_name("expression"));
        return format!("textbook({})", text::quoted(element.and_then(|node| node.text()).unwrap_or_default()));
    }

    let line = file.text.lines().find(|line| !line.trim().is_empty() && !line.starts_with("// ")).unwrap_or_default();
    // An escaped space at the end is a symbol.
    let line = if line.trim_end().ends_with('\\') { line.trim_start() } else { line.trim() };
    match format {
        Format::Regex if line.starts_with('/') => line.into(),
        Format::Regex => format!("/{}/", line.replace("\\/", "/").replace('/', "\\/")),
        _ => format!("textbook({})", text::quoted(line)),
    }
}

/// The automaton written out, with the places that its author gave the states.
fn spec_of(machine: &Machine, name: &str, options: &Options) -> Result<String, Refusal> {
    let spec = formats::write(Format::Aut, machine, name, &Emphasis::default(), &options.budget())?;
    if machine.nfa.state_count() > MOST_STATES {
        return Ok(spec);
    }

    let mut places: Vec<(String, Point)> = Vec::new();
    for state in machine.nfa.states() {
        let Some(point) = machine.position_of(state).map(rounded) else { continue };
        // A program that puts states on top of each other knows nothing of places.
        if places.iter().any(|(_, other)| *other == point) {
            return Ok(spec);
        }
        places.push((machine.names.get(state).into_owned(), point));
    }
    Ok(drawing::with_layout(&spec, &places))
}

/// Writes a language's automaton out at the end of the text, where gestures can change it.
pub fn copy(analysis: &Analysis, subject: &str) -> Result<Drawn, Refusal> {
    let spec = &analysis.spec;
    let machine = subjects::term(spec, subject)?.machine(&analysis.options.budget())?;
    let name = drawing::fresh_name(spec, "Copy");

    let mut written = spec_of(&machine, &name, &analysis.options)?;
    let has_alphabet = spec.scope.alphabet.as_ref().is_some_and(|alphabet| *alphabet == machine.alphabet);
    if has_alphabet && let Some((_, declaration)) = written.split_once("\n\n") {
        written = declaration.into();
    }
    Ok(Drawn { text: drawing::appended(&spec.file.text, &written), subject: name, state: None, remark: None })
}

pub fn export(analysis: &Analysis, subject: &str, format: SavedFormat, placer: &mut Placer) -> Result<String, Refusal> {
    let budget = analysis.options.budget();
    let term = subjects::term(&analysis.spec, subject)?;
    let machine = drawing::as_drawn(analysis, subject, term.machine(&budget)?, placer)?;

    let format = match format {
        SavedFormat::Jff => Format::Jff,
        SavedFormat::Svg => Format::Svg,
        SavedFormat::Tikz => Format::Tikz,
    };
    Ok(formats::write(format, &machine, subject, &Emphasis::as_placed(), &budget)?)
}
