//! The fast lane of the line-based readers: plain lines of names that are numbered or known, on two threads.
//!
//! It changes no name table and reports no error. At the first line that is anything else it stops, and the reader's
//! own code takes that line.

mod lane;

use super::draft::{Draft, KeyedEdge};
use crate::model::{Key, Keys};
use crate::source::Diagnostic;
use crate::support::parallel;
pub use lane::{Extras, Layout};
use lane::{Lane, Target};

/// A reader's share of the work.
pub trait LineReader<'a>: Send {
    const LAYOUT: Layout;
    /// `None` while plain lines are not yet allowed.
    fn tables(&mut self) -> Option<Tables<'_>>;
    /// Reads one line of any kind, and returns the rest.
    fn line(&mut self, text: &'a str) -> Result<&'a str, Diagnostic>;
}

/// What a reader lends to the fast lane.
pub struct Tables<'a> {
    pub draft: &'a mut Draft,
    pub states: &'a Keys,
}

/// So much is read first, for the labels to be known by the time that a second thread starts.
const PREAMBLE: usize = if cfg!(test) { 30 } else { 1 << 16 };
const LEAST_SHARED: usize = if cfg!(test) { 60 } else { 1 << 20 };

/// Reads every line: in the fast lane where it can, and else by the reader.
pub fn read_all<'a, R: LineReader<'a>>(reader: &mut R, text: &'a str, is_parallel: bool) -> Result<Extras, Diagnostic> {
    // The first edge shows how names are numbered.
    let mut rest = text;
    while !rest.is_empty() && reader.tables().is_none_or(|tables| tables.draft.edges.is_empty()) {
        rest = reader.line(rest)?;
    }

    let mut lane = Lane::new(R::LAYOUT);
    rest = read_until(reader, &mut lane, rest, rest.len().saturating_sub(PREAMBLE))?;
    if is_parallel && rest.len() >= LEAST_SHARED {
        rest = read_in_halves(reader, &mut lane, rest)?;
    }
    read_until(reader, &mut lane, rest, 0)?;
    Ok(lane.extras)
}

/// Reads lines until at most `left` bytes are left, and returns the rest.
fn read_until<'a>(
    reader: &mut impl LineReader<'a>,
    lane: &mut Lane,
    mut rest: &'a str,
    left: usize,
) -> Result<&'a str, Diagnostic> {
    while rest.len() > left {
        if let Some(Tables { draft: Draft { sources, edges, labels, .. }, states }) = reader.tables() {
            rest = lane.read(rest, left, Target { states, labels, sources, edges });
        }
        if rest.len() > left {
            rest = reader.line(rest)?;
        }
    }
    Ok(rest)
}

/// The reader takes the first half, while another thread takes the plain lines with which the second begins.
fn read_in_halves<'a, R: LineReader<'a>>(
    reader: &mut R,
    lane: &mut Lane,
    text: &'a str,
) -> Result<&'a str, Diagnostic> {
    let middle = text.len() / 2;
    let Some(to_line_end) = memchr::memchr(b'\n', &text.as_bytes()[middle..]) else { return Ok(text) };
    let second_half = &text[middle + to_line_end + 1..];

    // Keys stay valid as the tables grow, so the copies serve for what they know.
    let Some(tables) = reader.tables() else { return Ok(text) };
    let states = tables.states.clone();
    let labels = tables.draft.labels.clone();

    let (after_first, second) = parallel::join(
        || read_until(reader, lane, text, second_half.len()),
        || PlainLines::read(second_half, R::LAYOUT, &states, &labels),
    );
    let after_first = after_first?;

    // If a continued line has run on into the second half, the other thread began in the middle of it.
    if after_first.len() != second_half.len() {
        return Ok(after_first);
    }
    let Some(Tables { draft, .. }) = reader.tables() else { return Ok(after_first) };

    parallel::join(|| draft.edges.extend(second.edges), || draft.sources.extend(second.sources));
    lane.extras.finals.extend(second.extras.finals);
    lane.extras.doubled_labels += second.extras.doubled_labels;
    Ok(second.rest)
}

/// What the second thread has read.
struct PlainLines<'a> {
    sources: Vec<Key>,
    edges: Vec<KeyedEdge>,
    extras: Extras,
    /// From the first line that is not plain.
    rest: &'a str,
}

impl<'a> PlainLines<'a> {
    fn read(text: &'a str, layout: Layout, states: &Keys, labels: &Keys) -> Self {
        let mut lane = Lane::new(layout);
        let mut sources = Vec::new();
        let mut edges = Vec::new();
        let rest = lane.read(text, 0, Target { states, labels, sources: &mut sources, edges: &mut edges });
        PlainLines { sources, edges, extras: lane.extras, rest }
    }
}

#[cfg(test)]
mod tests {
    use crate::automata::naive;
    use crate::formats::{Content, Format, ReadOptions, read};
    use crate::source::SourceFile;

    #[test]
    fn the_fast_lane_reads_what_the_slow_one_does() {
        naive::for_seeds(300, |rng| {
            let is_att = rng.bool();
            let mut lines =
                if is_att { Vec::new() } else { vec!["@NFA".to_string(), "%Initial q1".into(), "%Final q2 x".into()] };
            for _ in 0..rng.usize(..60) {
                let names = if is_att {
                    ["0", "1", "2", "10", "01", "4095", "99999999", "x"]
                } else {
                    ["q0", "q1", "q2", "q10", "q01", "q4095", "q99999999", "x"]
                };
                let [from, to] = [0; 2].map(|_| rng.choice(names).unwrap());
                let label = rng.choice(["1", "2", "a", "a", "a", "b1", "007", "+", "1234", "longer"]).unwrap();
                lines.push(match (is_att, rng.u8(..12)) {
                    (true, 0) => from.replace('x', "7"),
                    (true, 1) => format!("{from} {to} {label}"),
                    (true, _) => format!("{from}\t{to}\t{label}\t{label}"),
                    (false, 0) => format!("{from} \\\n{label} \\\n{to}"),
                    (false, _) => format!("{from} {label} {to}"),
                });
            }
            // A space at the end of each line keeps it out of the fast lane.
            let [slow, fast, shared] = [("  \n", false), ("\n", false), ("\n", true)].map(|(ending, is_parallel)| {
                let file = SourceFile::new("random", lines.join(ending));
                let options = ReadOptions { is_parallel, ..ReadOptions::default() };
                let mut warnings = Vec::new();
                let Ok(Content::Automaton(machine)) =
                    read(if is_att { Format::Att } else { Format::Mata }, &file, &options, &mut warnings)
                else {
                    panic!()
                };
                (
                    machine.names.iter().map(String::from).collect::<Vec<_>>(),
                    machine.alphabet,
                    machine.nfa,
                    warnings.len(),
                )
            });
            assert!(slow == fast && slow == shared);
        });
    }
}
