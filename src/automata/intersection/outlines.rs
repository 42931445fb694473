//! What each required automaton may do in a word of some length, found for all such words at once.
//!
//! Both kinds of table here keep a set of states for each automaton, and forget which states go with which. All that
//! ties the automata together is that they must read the same column. That allows too much. But where it allows
//! nothing, there is no word, however many tuples lie on the way.

use super::question::{Direction, Question};
use super::tuples::Tuples;
use crate::automata::graph::Marks;
use crate::automata::subsets::Subsets;
use crate::automata::{Column, Limit, Meter, Nfa, State, Subset};

/// A set of states for each required automaton.
type Sets = Vec<Vec<State>>;

/// An edge of one automaton, from a state with a longer suffix to go to one with a shorter.
struct Move {
    longer: State,
    column: Column,
    shorter: State,
}

/// For each length, the *outline*: the states from which a suffix of that length may be accepted.
pub struct Outlines {
    /// The mirror images of the required automata.
    mirrored: Vec<Nfa>,
    /// These only give numbers to sets of states.
    sets: Vec<Subsets>,
    /// A set of each automaton, for each length in turn.
    by_length: Vec<Subset>,
    /// The outlines since the last that allowed a word.
    barren: Tuples,
}

impl Outlines {
    pub fn new(question: &Question) -> Self {
        let mirrored = question.facing(Direction::Backward).required;
        let sets: Vec<Subsets> = mirrored.iter().map(Subsets::new).collect();
        let by_length = sets.iter().map(Subsets::start).collect();
        Outlines { barren: Tuples::new(mirrored.len()), mirrored, sets, by_length }
    }

    pub fn last_length(&self) -> usize {
        self.by_length.len() / self.sets.len() - 1
    }

    fn at(&self, length: usize) -> impl Iterator<Item = (&Subsets, Subset)> {
        self.sets.iter().zip(self.by_length[length * self.sets.len()..].iter().copied())
    }

    fn states_at(&self, length: usize) -> Sets {
        self.at(length).map(|(sets, set)| sets.members(set).to_vec()).collect()
    }

    /// Whether the last outline has a start state of every automaton.
    pub fn allow_a_word(&self) -> bool {
        self.at(self.last_length()).all(|(sets, set)| sets.accepts_at(set))
    }

    /// Adds the outline of the next length. Says whether this or a later one may still allow a word.
    pub fn extend(&mut self, meter: &mut Meter) -> Result<bool, Limit> {
        let mut moves = self.moves_into(&self.states_at(self.last_length()), meter)?;
        self.keep_common(&mut moves, meter)?;

        let mut outline = Vec::new();
        for (sets, moves) in self.sets.iter_mut().zip(moves) {
            let sources: Vec<State> = moves.iter().map(|one| one.longer).collect();
            outline.push(sets.intern(&sources).as_u32());
        }
        self.by_length.extend(outline.iter().map(|&set| Subset::from_u32(set)));

        if self.allow_a_word() {
            self.barren = Tuples::new(outline.len());
            return Ok(true);
        }
        // Once an outline repeats, so do all that follow.
        Ok(self.barren.insert(&outline))
    }

    /// For each automaton, its moves into its set.
    fn moves_into(&self, sets: &Sets, meter: &mut Meter) -> Result<Vec<Vec<Move>>, Limit> {
        let mut all = Vec::new();
        for (nfa, states) in self.mirrored.iter().zip(sets) {
            let mut moves = Vec::new();
            for &shorter in states {
                moves.extend(nfa.row(shorter).iter().map(|edge| Move {
                    longer: edge.to,
                    column: edge.column,
                    shorter,
                }));
            }
            meter.tick(32 + states.len() + 2 * moves.len())?;
            all.push(moves);
        }
        Ok(all)
    }

    /// Keeps the moves on the columns on which every automaton has one.
    fn keep_common(&self, all: &mut [Vec<Move>], meter: &mut Meter) -> Result<(), Limit> {
        // A column's count rises only while no automaton has missed it.
        let mut readers = vec![0; self.mirrored[0].width()];
        for (part, moves) in all.iter().enumerate() {
            for one in moves {
                if readers[one.column] == part {
                    readers[one.column] += 1;
                }
            }
        }

        for moves in all {
            moves.retain(|one| readers[one.column] == self.mirrored.len());
        }
        meter.tick(readers.len() / 8)
    }

    pub fn bytes(&self) -> usize {
        let sets: usize = self.sets.iter().map(Subsets::bytes).sum();
        sets + size_of_val(&self.by_length[..]) + self.barren.bytes()
    }
}

/// The outlines within a word of one length, narrowed from both ends until each state left has a move to either side.
pub struct Corridor {
    /// By the length of the suffix that is still to be read.
    sets: Vec<Sets>,
    /// The lengths whose moves to the next shorter one must be looked at, and a flag for each length that is among them.
    pending: Vec<usize>,
    is_pending: Vec<bool>,
    /// Scratch space, large enough for each automaton.
    marks: Marks,
    pub bytes: usize,
}

impl Corridor {
    /// For the last length of `outlines`.
    pub fn new(outlines: &Outlines, meter: &mut Meter) -> Result<Self, Limit> {
        let length = outlines.last_length();
        let mut sets = Vec::new();
        let mut bytes = 0;
        for rest in 0..=length {
            let outline = outlines.states_at(rest);
            let size: usize = outline.iter().map(|states| size_of::<Vec<State>>() + size_of_val(&states[..])).sum();
            sets.push(outline);

            bytes += size;
            meter.tick(size / 4)?;
            meter.budget.allow(0, bytes)?;
        }

        // The word begins in start states, which are the accepting states of the mirror images.
        for (states, nfa) in sets[length].iter_mut().zip(&outlines.mirrored) {
            states.retain(|&state| nfa.accepts_at(state));
        }

        let marks = Marks::new(outlines.mirrored.iter().map(Nfa::state_count).max().unwrap_or(0));
        Ok(Corridor { sets, pending: (1..=length).collect(), is_pending: vec![true; length + 1], marks, bytes })
    }

    pub fn states(&self, rest: usize, part: usize) -> &[State] {
        &self.sets[rest][part]
    }

    pub fn is_settled(&self) -> bool {
        self.pending.is_empty()
    }

    /// Drops the states at one position that have no move across it. Says whether any move is left there.
    pub fn narrow(&mut self, outlines: &Outlines, meter: &mut Meter) -> Result<bool, Limit> {
        let Some(rest) = self.pending.pop() else { return Ok(true) };
        self.is_pending[rest] = false;

        let mut all = outlines.moves_into(&self.sets[rest - 1], meter)?;
        for (moves, allowed) in all.iter_mut().zip(&self.sets[rest]) {
            self.marks.set(allowed);
            moves.retain(|one| self.marks.contains(one.longer));
        }
        outlines.keep_common(&mut all, meter)?;

        for (part, moves) in all.iter().enumerate() {
            if self.keep_only(rest, part, moves.iter().map(|one| one.longer).collect()) {
                self.look_again(rest + 1);
            }
            if self.keep_only(rest - 1, part, moves.iter().map(|one| one.shorter).collect()) {
                self.look_again(rest - 1);
            }
        }
        Ok(!all[0].is_empty())
    }

    /// Says whether that drops a state.
    fn keep_only(&mut self, rest: usize, part: usize, kept: Vec<State>) -> bool {
        let states = &mut self.sets[rest][part];
        let count_before = states.len();

        self.marks.set(&kept);
        states.retain(|&state| self.marks.contains(state));
        states.len() < count_before
    }

    fn look_again(&mut self, rest: usize) {
        // Neither end of the word has a position beyond it. The flag of length 0 is never cleared.
        if self.is_pending.get(rest) == Some(&false) {
            self.is_pending[rest] = true;
            self.pending.push(rest);
        }
    }
}
