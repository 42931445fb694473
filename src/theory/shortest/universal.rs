//! Small NFAs for a language, cut out of its universal automaton (Conway; Kameda and Weiner).
//!
//! A state of the universal automaton is a set of states of the minimal DFA, and stands for the words that all of them
//! accept. It has every edge that can do no harm, and every NFA for the language maps into it. So small NFAs are found
//! by taking states and edges away for as long as no word is lost. The order decides which one is left.

use super::families::{Set, is_within, members, moved, set_of};
use crate::automata::{Column, Dfa, EPSILON, Limit, Meter, Nfa, NfaBuilder, State, mix, ops};
use crate::support::Ordered;

/// With more states than this, there are too many edges to try each before any state is gone.
const FEW_STATES: usize = 16;

/// The universal automaton, or what is left of it.
#[derive(Clone)]
pub struct Universal<'a> {
    /// Minimal, and without its sink.
    dfa: &'a Dfa,
    /// The states of the DFA that each state is made of.
    sets: &'a [Set],
    /// For each state and column the targets, and after the last column those of the empty moves.
    targets: Vec<Vec<Set>>,
    present: Set,
    starts: Set,
    accepting: Set,
}

/// Something that can be taken away, other than a state.
#[derive(Clone, Copy)]
enum Piece {
    Edge { from: usize, column: usize, to: usize },
    Start(usize),
    Acceptance(usize),
}

impl<'a> Universal<'a> {
    /// `dfa` is the minimal DFA of a language that is not empty, without its sink, and `sets` one of its families.
    pub fn new(dfa: &'a Dfa, sets: &'a [Set]) -> Self {
        let states_around = |part: Set| set_of((0..sets.len()).filter(|&state| is_within(part, sets[state])));

        // A larger set stands for fewer words, so a move may always lead to one.
        let mut targets = Vec::new();
        for (state, &set) in sets.iter().enumerate() {
            let mut row: Vec<Set> =
                dfa.columns().map(|column| moved(dfa, set, column).map_or(0, states_around)).collect();
            row.push(states_around(set) & !(1 << state));
            targets.push(row);
        }

        let accepting_in_dfa = set_of(dfa.accepting_states().map(State::index));
        Universal {
            dfa,
            sets,
            targets,
            present: set_of(0..sets.len()),
            starts: states_around(1 << dfa.start().index()),
            accepting: set_of((0..sets.len()).filter(|&state| is_within(sets[state], accepting_in_dfa))),
        }
    }

    /// An NFA for the language from which nothing more can be taken. Each number of a `trial` has an order of its own.
    pub fn pruned(&self, trial: u64, meter: &mut Meter) -> Result<Nfa, Limit> {
        let mut rest = self.clone();
        let lot = |number: usize| mix(mix(trial) ^ number as u64);

        // Empty moves cost no letter, but tie states together. Spare states can save edges, but also add them.
        // A large set does the work of many states of the DFA.
        let uses_empty_moves = trial % 2 == 1;
        let keeps_spare_states = trial % 6 == 5 && self.targets.len() <= FEW_STATES;
        let prefers_large_sets = trial.is_multiple_of(4);
        let keeps_loops = trial % 8 < 6;

        if !uses_empty_moves {
            for row in &mut rest.targets {
                row[self.empty_move()] = 0;
            }
        }
        if !keeps_spare_states {
            let mut states: Vec<usize> = members(self.present).collect();
            states.order_by_key(|&state| lot(state));
            if prefers_large_sets {
                states.order_by_key(|&state| self.sets[state].count_ones());
            }
            for state in states {
                rest.present ^= 1 << state;
                if !rest.has_every_word(meter)? {
                    rest.present ^= 1 << state;
                }
            }
        }

        // What is tried first is the least likely to stay.
        let stage = |piece: Piece| match piece {
            Piece::Edge { column, .. } if column == self.empty_move() => 2,
            Piece::Edge { from, to, .. } => usize::from(from == to && keeps_loops),
            Piece::Start(_) | Piece::Acceptance(_) => 2,
        };
        let mut pieces: Vec<(usize, Piece)> = rest.pieces().into_iter().enumerate().collect();
        pieces.order_by_key(|&(number, piece)| (stage(piece), lot(number)));
        for (_, piece) in pieces {
            rest.toggle(piece);
            if !rest.has_every_word(meter)? {
                rest.toggle(piece);
            }
        }
        Ok(rest.into_nfa())
    }

    /// The place of the empty moves in a row of `targets`.
    fn empty_move(&self) -> usize {
        self.dfa.width()
    }

    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for from in members(self.present) {
            for (column, targets) in self.targets[from].iter().enumerate() {
                pieces.extend(members(targets & self.present).map(|to| Piece::Edge { from, column, to }));
            }
        }
        pieces.extend(members(self.starts & self.present).map(Piece::Start));
        pieces.extend(members(self.accepting & self.present).map(Piece::Acceptance));
        pieces
    }

    /// Takes a piece away, or puts it back.
    fn toggle(&mut self, piece: Piece) {
        match piece {
            Piece::Edge { from, column, to } => self.targets[from][column] ^= 1 << to,
            Piece::Start(state) => self.starts ^= 1 << state,
            Piece::Acceptance(state) => self.accepting ^= 1 << state,
        }
    }

    fn step(&self, set: Set, column: usize) -> Set {
        let mut targets = 0;
        for state in members(set) {
            targets |= self.targets[state][column];
        }
        targets & self.present
    }

    fn closure(&self, mut set: Set) -> Set {
        let mut fresh = set;
        while fresh != 0 {
            fresh = self.step(fresh, self.empty_move()) & !set;
            set |= fresh;
        }
        set
    }

    /// Whether it still accepts every word of the DFA. It can never accept another.
    pub fn has_every_word(&self, meter: &mut Meter) -> Result<bool, Limit> {
        // Each pair is a state of the DFA, and where the same word leads here.
        let mut pairs = vec![(self.dfa.start(), self.closure(self.starts & self.present))];
        let mut done = 0;
        while let Some(&(state, set)) = pairs.get(done) {
            let misses_a_word = set == 0 || self.dfa.accepts_at(state) && set & self.accepting == 0;
            if misses_a_word {
                return Ok(false);
            }

            for edge in self.dfa.row(state) {
                let next = self.closure(self.step(set, edge.column.index()));

                // If fewer states miss no word from there, these miss none either.
                let is_implied = pairs.iter().any(|&(other, fewer)| other == edge.to && is_within(fewer, next));
                if !is_implied {
                    pairs.push((edge.to, next));
                }
                meter.tick(2 + pairs.len() / 8)?;
            }
            done += 1;
        }
        Ok(true)
    }

    fn into_nfa(self) -> Nfa {
        let mut builder = NfaBuilder::with_states(self.targets.len());
        for piece in self.pieces() {
            match piece {
                Piece::Edge { from, column, to } => {
                    let column = if column == self.empty_move() { EPSILON } else { Column::new(column) };
                    builder.edge(State::new(from), column, State::new(to));
                }
                Piece::Start(state) => builder.starts.push(State::new(state)),
                Piece::Acceptance(state) => builder.accepting[state] = true,
            }
        }
        ops::useful(&builder.finish(self.dfa.width()))
    }
}
