//! Writes four columns with start state 0, since foma silently drops anything else.

use std::io::{self, Write};
use std::ops::Range;

use super::labels::{EMPTY_MOVE, is_reserved};
use crate::automata::{Nfa, State};
use crate::formats::append::{Padded, append_number};
use crate::model::{Machine, check_symbols, empty_word};
use crate::source::{Diagnostic, text};

/// About so many lines are made at a time: few enough to stay in the cache until they are written.
const LINES_IN_A_PIECE: usize = if cfg!(test) { 4 } else { 1 << 14 };

/// An automaton that an AT&T file can hold. Its text comes in pieces, so a large one is never whole in memory.
pub struct Writer {
    nfa: Nfa,
    /// What follows the two states of an edge: for each column, and last for the empty move.
    endings: Vec<Padded>,
    /// An idle loop makes the first line name the start, and shows that a symbol such as `ε` is not the empty move.
    needs_idle_loop: bool,
}

/// A part of the file, for a range of states.
enum Piece {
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
        let mut bytes = self.head();
        for piece in self.pieces() {
            self.append(piece, &mut bytes);
        }
        String::from_utf8(bytes).expect("digits and labels are text")
    }

    /// With `is_parallel`, each piece is made while the one before is written.
    pub fn write_to(&self, out: &mut (dyn Write + Send), is_parallel: bool) -> io::Result<()> {
        if is_parallel && self.nfa.edge_count() > 4 * LINES_IN_A_PIECE {
            // Within a scope, the work stays with the pool's threads, which saves waking them for each piece.
            return rayon::scope(|_| self.write_pieces(out, true));
        }
        self.write_pieces(out, false)
    }

    fn write_pieces(&self, out: &mut (dyn Write + Send), is_parallel: bool) -> io::Result<()> {
        let mut ready = self.head();
        let mut next = Vec::new();
        for piece in self.pieces() {
            next.clear();
            if is_parallel {
                let (written, ()) = rayon::join(|| out.write_all(&ready), || self.append(piece, &mut next));
                written?;
            } else {
                out.write_all(&ready)?;
                self.append(piece, &mut next);
            }
            std::mem::swap(&mut ready, &mut next);
        }
        out.write_all(&ready)
    }

    fn head(&self) -> Vec<u8> {
        if self.needs_idle_loop { format!("0\t0\t{EMPTY_MOVE}\t{EMPTY_MOVE}\n").into_bytes() } else { Vec::new() }
    }

    fn pieces(&self) -> Vec<Piece> {
        let state_count = self.nfa.state_count();
        let ranges =
            |size: usize| (0..state_count).step_by(size).map(move |first| first..state_count.min(first + size));

        let mean_row = 1 + self.nfa.edge_count() / state_count;
        let edges = ranges(LINES_IN_A_PIECE.div_ceil(mean_row)).map(Piece::Edges);
        edges.chain(ranges(4 * LINES_IN_A_PIECE).map(Piece::Finals)).collect()
    }

    fn append(&self, piece: Piece, out: &mut Vec<u8>) {
        match piece {
            Piece::Edges(states) => {
                for from in states.map(State::new) {
                    self.append_row(from, out);
                }
            }
            Piece::Finals(states) => {
                for state in states.map(State::new) {
                    if self.nfa.accepts_at(state) {
                        append_number(out, self.swapped(state).as_u32());
                        out.push(b'\n');
                    }
                }
            }
        }
    }

    #[inline]
    fn append_row(&self, from: State, out: &mut Vec<u8>) {
        for edge in self.nfa.row(self.swapped(from)) {
            append_number(out, from.as_u32());
            out.push(b'\t');
            append_number(out, self.swapped(edge.to).as_u32());

            // The column of empty moves lies past all the others.
            self.endings[edge.column.index().min(self.endings.len() - 1)].append_to(out);
        }
    }

    /// The start and the first state trade numbers.
    #[inline]
    fn swapped(&self, state: State) -> State {
        let start = self.nfa.starts()[0];
        if state == start {
            State::FIRST
        } else if state == State::FIRST {
            start
        } else {
            state
        }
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
            let alphabet = Arc::new(Alphabet::sorted(&["a", "a_long_label"].map(String::from)));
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
