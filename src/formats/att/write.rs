//! Writes four columns with start state 0, since foma silently drops anything else.

use std::io::{self, Write};
use std::ops::Range;

use super::labels::{EMPTY_MOVE, is_reserved};
use crate::automata::{Column, Nfa, State};
use crate::formats::append::{Number, Padded};
use crate::model::{Machine, check_symbols, empty_word};
use crate::source::{Diagnostic, text};
use crate::support::parallel;

/// About so many lines are made at a time: few enough to stay in the cache until they are written.
const LINES_IN_A_PIECE: usize = if cfg!(test) { 4 } else { 1 << 15 };

/// An automaton that an AT&T file can hold. Its text comes in pieces, so a large one is never whole in memory.
pub struct Writer {
    nfa: Nfa,
    /// What follows the two states of an edge: for each column, and last for the empty move.
    endings: Vec<Padded>,
    /// An idle loop makes the first line name the start, and shows that a symbol such as `ε` is not the empty move.
    needs_idle_loop: bool,
}

/// A part of the file. The ranges are of states.
enum Piece {
    IdleLoop,
    Edges(Range<usize>),
    Finals(Range<usize>),
}

impl Writer {
    pub fn of(machine: &Machine) -> Result<Self, Diagnostic> {
        check_symbols(machine, "an AT&T file", |symbol| {
            !is_reserved(symbol) && !symbol.contains(|c: char| c.is_whitespace() || text::is_unprintable(c))
        })?;
        let nfa = machine.with_one_start().nfa;

        let ending = |label: &str| Padded::of(&format!("\t{label}\t{label}\n"));
        let symbols = nfa.columns().filter_map(|column| machine.symbol_text(column));
        let mut endings: Vec<Padded> = symbols.map(|symbol| ending(&symbol)).collect();
        endings.push(ending(EMPTY_MOVE));

        let has_look_alike = machine.used_symbols().any(|symbol| empty_word::is_spelling(&symbol));
        let needs_idle_loop = nfa.row(nfa.starts()[0]).is_empty() || has_look_alike && !nfa.has_epsilon();
        Ok(Writer { nfa, endings, needs_idle_loop })
    }

    pub fn text(&self) -> String {
        let mut bytes = Vec::new();
        for piece in self.pieces() {
            self.append(&piece, &mut bytes);
        }
        String::from_utf8(bytes).expect("digits and labels are text")
    }

    pub fn write_to(&self, out: &mut (dyn Write + Send), is_parallel: bool) -> io::Result<()> {
        let pieces = self.pieces();
        let is_shared = is_parallel && self.nfa.edge_count() > 2 * LINES_IN_A_PIECE;
        parallel::write_pieces(out, pieces.len(), is_shared, &|index, buffer| self.append(&pieces[index], buffer))
    }

    fn pieces(&self) -> Vec<Piece> {
        let state_count = self.nfa.state_count();
        let ranges =
            |size: usize| (0..state_count).step_by(size).map(move |first| first..state_count.min(first + size));

        let mean_row = 1 + self.nfa.edge_count() / state_count;

        let mut pieces = if self.needs_idle_loop { vec![Piece::IdleLoop] } else { Vec::new() };
        pieces.extend(ranges(LINES_IN_A_PIECE.div_ceil(mean_row)).map(Piece::Edges));
        pieces.extend(ranges(4 * LINES_IN_A_PIECE).map(Piece::Finals));
        pieces
    }

    fn append(&self, piece: &Piece, out: &mut Vec<u8>) {
        let start = self.nfa.starts()[0];
        match piece {
            Piece::IdleLoop => out.extend(format!("0\t0\t{EMPTY_MOVE}\t{EMPTY_MOVE}\n").bytes()),
            Piece::Edges(states) => {
                for from in states.clone().map(State::new) {
                    let source = Number::of(from.as_u32());
                    for edge in self.nfa.row(swapped(from, start)) {
                        source.append_to(out);
                        out.push(b'\t');
                        Number::of(swapped(edge.to, start).as_u32()).append_to(out);
                        self.ending(edge.column).append_to(out);
                    }
                }
            }
            Piece::Finals(states) => {
                for state in states.clone().map(State::new) {
                    if self.nfa.accepts_at(state) {
                        Number::of(swapped(state, start).as_u32()).append_to(out);
                        out.push(b'\n');
                    }
                }
            }
        }
    }

    #[inline]
    fn ending(&self, column: Column) -> &Padded {
        // The column of empty moves lies past all the others.
        &self.endings[column.index().min(self.endings.len() - 1)]
    }
}

/// The start and the first state trade numbers.
#[inline]
fn swapped(state: State, start: State) -> State {
    if state == start {
        State::FIRST
    } else if state == State::FIRST {
        start
    } else {
        state
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::automata::{Budget, Language, naive};
    use crate::model::Alphabet;

    #[test]
    fn pieces_make_up_the_whole_text_on_any_number_of_threads() {
        naive::for_seeds(100, |rng| {
            let alphabet = Arc::new(Alphabet::sorted(["a", "a_long_label"].map(String::from)));
            let language = Language::of(naive::random_nfa_over(rng, 30, 2));
            let writer = Writer::of(&Machine::numbered(alphabet, &language, &Budget::default()).unwrap()).unwrap();

            let mut written = Vec::new();
            writer.write_to(&mut written, rng.bool()).unwrap();
            assert_eq!(written, writer.text().into_bytes());

            let lines = writer.nfa.edge_count() + writer.nfa.accepting_states().count();
            assert_eq!(writer.text().lines().count(), lines + usize::from(writer.needs_idle_loop));
        });
    }
}
