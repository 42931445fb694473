//! AT&T text, as OpenFst, foma and HFST print acceptors.

mod labels;
mod write;

use std::sync::Arc;

use super::ReadOptions;
use super::bulk::{self, Extras, Layout, LineReader, Tables};
use super::draft::{Draft, StateSet, ambiguous, bad_format, unsupported};
use super::lines::{LineOrigin, split_line};
use crate::model::{Key, Keys, Machine};
use crate::source::{Code, Diagnostic, SourceFile, Span, text};
pub use labels::is_flag_diacritic;
pub use write::Writer;

struct Reader<'a> {
    file: &'a Arc<SourceFile>,
    draft: Draft,
    states: Keys,
    extras: Extras,
    /// States with the weight `Infinity`.
    rejecting: Vec<Key>,
}

pub fn read(
    file: &Arc<SourceFile>,
    options: &ReadOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Machine, Diagnostic> {
    let mut reader = Reader {
        file,
        draft: Draft::new(file),
        states: Keys::for_input_of(file.text.len()),
        extras: Extras::default(),
        rejecting: Vec::new(),
    };

    let start = file.text.split_whitespace().next();
    // foma writes the empty language as an empty file, but so does an export that fails.
    if start.is_none() {
        let message = format!("`{}` is empty, so it accepts no word", file.name);
        let warning = Diagnostic::warning(Code::AcceptsNothing, message).about(&file.name);
        warnings.push(warning.help("if that is not meant, save the automaton again"));
    }
    reader.draft.starts.push(reader.states.key(start.unwrap_or("0")));

    let mut plain = bulk::read_all(&mut reader, &file.text, options.is_parallel)?;
    let Reader { mut draft, states, mut extras, rejecting, .. } = reader;
    plain.finals.append(&mut extras.finals);
    let names = draft.number_states(states, &StateSet { named: plain.finals, is_inverted: false }, &rejecting);

    let doubled_labels = plain.doubled_labels + extras.doubled_labels;
    if doubled_labels > 0 && doubled_labels < draft.edges.len() {
        warnings.extend(mixed_columns(file));
    }

    let start_span = start.map_or(Span::default(), |start| Span::of(start, &file.text));
    let origin = LineOrigin { file: file.clone(), edge_on, start: start_span };
    let used = draft.used_labels();
    let labels = draft.spell(&used);

    // Only foma and HFST write this empty move.
    if start != Some("0") && labels.iter().any(|label| label == labels::EMPTY_MOVE) && names.find("0").is_some() {
        let message = "the first state named is read as the start, but foma and HFST start in state 0";
        warnings.push(ambiguous(file.place(start_span), message, "put a line of the start state first"));
    }

    let symbols = labels::symbols(&labels, doubled_labels > 0, &origin, options, warnings)?;
    draft.finish(&used, &symbols, names, Arc::new(origin), options)
}

/// No one program writes both. Among edges of three columns, a fourth is a weight.
fn mixed_columns(file: &Arc<SourceFile>) -> Option<Diagnostic> {
    let mut edges = file.text.lines().filter(|line| fields(line).len() >= 3);
    let is_short = |line: &str| fields(line).len() == 3;
    let first = edges.next()?;
    let other = edges.find(|line| is_short(line) != is_short(first))?;

    let message = "some edges have three columns and some more; a fourth is read as the label again, not as a weight";
    Some(ambiguous(file.place_of(other), message, "give every edge its label once, or every edge its label twice"))
}

impl<'a> LineReader<'a> for Reader<'a> {
    const LAYOUT: Layout = Layout::Att;

    fn tables(&mut self) -> Option<Tables<'_>> {
        Some(Tables { draft: &mut self.draft, states: &self.states })
    }

    fn line(&mut self, text: &'a str) -> Result<&'a str, Diagnostic> {
        let (line, rest) = split_line(text);
        match fields(line)[..] {
            [] => {}
            ["--"] => {
                let message = "files of several automata are not supported";
                return Err(unsupported(self.file.place_of(line), message, "put each in a file of its own"));
            }
            [state] | [state, _] if !self.may_be_final(state) => return Err(self.malformed(line)),
            [state] => self.extras.finals.push(self.states.key(state)),
            [state, "Infinity"] => self.rejecting.push(self.states.key(state)),
            [state, weight] => {
                self.check_weight(weight, line)?;
                self.extras.finals.push(self.states.key(state));
            }
            [from, to, label] => self.draft.named_edge(&mut self.states, [from, label, to]),
            [_, _, input, output, ..] if input != output => {
                let message = "transducers and weighted automata are not supported";
                let help = "an acceptor has one label, or the same twice; `fstproject` keeps one side";
                return Err(unsupported(self.file.place_of(line), message, help));
            }
            [from, to, label, _, ref weight @ ..] if weight.len() <= 1 => {
                if let [weight] = weight {
                    self.check_weight(weight, line)?;
                }
                self.extras.doubled_labels += 1;
                self.draft.named_edge(&mut self.states, [from, label, to]);
            }
            _ => return Err(self.malformed(line)),
        }
        Ok(rest)
    }
}

impl Reader<'_> {
    /// A word alone is a final state only if some edge has named it.
    fn may_be_final(&self, state: &str) -> bool {
        text::is_digits(state) || !self.draft.edges.is_empty() && self.states.find(state).is_some()
    }

    fn check_weight(&self, weight: &str, line: &str) -> Result<(), Diagnostic> {
        match weight.parse::<f64>() {
            Ok(0.0) => Ok(()),
            Ok(_) => {
                let help = "remove the weights, as `fstmap --map_type=rmweight` does";
                Err(unsupported(self.file.place_of(weight), "weighted automata are not supported", help))
            }
            Err(_) => Err(self.malformed(line)),
        }
    }

    fn malformed(&self, line: &str) -> Diagnostic {
        let help = "write `source target label`, or a final state alone";
        bad_format(self.file.place_of(line), "this is not a line of an AT&T file", help)
    }
}

/// Between tabs a label may hold spaces, or be one.
fn fields(line: &str) -> Vec<&str> {
    let trimmed = |field| if field == " " { field } else { str::trim(field) };
    let tabbed: Vec<&str> = line.split('\t').map(trimmed).filter(|field| !field.is_empty()).collect();
    match tabbed[..] {
        [from, to, input, output, ..] if input == output && !from.contains(' ') && !to.contains(' ') => tabbed,
        _ => line.split_whitespace().collect(),
    }
}

fn edge_on(line: &str) -> Option<[&str; 3]> {
    match fields(line)[..] {
        [from, to, label, ..] => Some([from, label, to]),
        _ => None,
    }
}
