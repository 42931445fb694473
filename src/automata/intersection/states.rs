//! Breadth-first search over tuples of states: the product construction without its edges.
//!
//! A tuple has a state of each required automaton, and the subset that the same word reaches in the forbidden one.
//! Tuples are found in the order of their least words, so the first that accepts has the answer. For that, they are
//! expanded in batches, column by column. Forwards a column is appended, so a batch is the tuples of one word. Backwards
//! it is put in front, where it counts for more than all that follows, so a batch is the tuples of one length.

use super::question::{Direction, Question};
use super::tuples::Tuples;
use crate::automata::compare::search::{Progress, Search};
use crate::automata::subsets::Subsets;
use crate::automata::trail::Trail;
use crate::automata::{Column, ColumnWord, Limit, Meter, Nfa, State, Subset};

/// One move cannot be paused, so the search retires at a move with more targets than this.
const MOST_TARGETS: usize = 1 << 16;

/// A tuple's link in the trail, and its mark.
const BYTES_FOR_A_NODE: usize = 9;
/// About what it costs to look a tuple up, beyond reading it.
const STEPS_FOR_A_TUPLE: usize = 6;

/// The node of the trail that stands for the empty word. Tuple `n` has node `n + 1`.
const ROOT: usize = 0;

pub struct StateSearch {
    direction: Direction,
    required: Vec<Nfa>,
    /// If nothing is forbidden, the tuples have no subset.
    forbidden: Option<Subsets>,
    tuples: Tuples,
    /// The start tuples hang from the root by a column that means nothing.
    trail: Trail,
    /// For each tuple, whether it is the first of its batch.
    begins_batch: Vec<bool>,
    /// Whether the next new tuple will be.
    is_batch_over: bool,
    /// How many tuples have had their moves listed.
    listed: usize,
    /// The moves of the batch in hand, as a column and a tuple. The next one stands last.
    moves: Vec<(Column, u32)>,
    /// For each required automaton, the states that the move in hand may lead to.
    choices: Vec<Vec<State>>,
    /// Which of its choices each automaton takes, and the tuple that this makes.
    taken: Vec<usize>,
    candidate: Vec<u32>,
}

impl StateSearch {
    pub fn new(question: &Question, direction: Direction) -> Self {
        let Question { required, forbidden } = question.facing(direction);
        let forbidden = if forbidden.starts().is_empty() { None } else { Some(Subsets::new(&forbidden)) };
        StateSearch {
            direction,
            tuples: Tuples::new(required.len() + usize::from(forbidden.is_some())),
            forbidden,
            trail: Trail::default(),
            begins_batch: Vec::new(),
            is_batch_over: true,
            listed: 0,
            moves: Vec::new(),
            choices: required.iter().map(|nfa| nfa.starts().to_vec()).collect(),
            taken: vec![0; required.len()],
            candidate: Vec::new(),
            required,
        }
    }

    /// Lists the moves of the next batch, and returns the length of the words that they make.
    fn list_moves(&mut self, meter: &mut Meter) -> Result<usize, Limit> {
        let length = self.trail.open(self.listed + 1) - 1;
        loop {
            // A column that the first automaton cannot read is of no use to the others.
            let first_state = State::from_u32(self.tuples.get(self.listed)[0]);
            for edges in self.required[0].edges_by_column(first_state) {
                self.moves.push((edges[0].column, self.listed as u32));
            }
            meter.tick(1 + self.required[0].row(first_state).len())?;
            meter.budget.allow(0, self.bytes())?;

            self.listed += 1;
            if self.begins_batch.get(self.listed) != Some(&false) {
                break;
            }
        }

        self.moves.sort_unstable_by(|a, b| b.cmp(a));
        self.is_batch_over = true;
        Ok(length)
    }

    fn make_move(&mut self, column: Column, from: usize, meter: &mut Meter) -> Result<Progress, Limit> {
        let tuple = self.tuples.get(from);
        for (part, nfa) in self.required.iter().enumerate() {
            meter.tick(2)?;
            let edges = nfa.edges_on(State::from_u32(tuple[part]), column);
            if edges.is_empty() {
                return Ok(Progress::Running);
            }
            self.choices[part].clear();
            self.choices[part].extend(edges.iter().map(|edge| edge.to));
        }

        let subset = match &mut self.forbidden {
            Some(forbidden) => Some(forbidden.next(Subset::from_u32(tuple[self.required.len()]), column, meter)?),
            None => None,
        };
        self.add_choices(subset, from + 1, column, meter)
    }

    /// Adds each way to take one of the `choices` for every automaton, as a child of the node `parent`.
    fn add_choices(
        &mut self,
        subset: Option<Subset>,
        parent: usize,
        column: Column,
        meter: &mut Meter,
    ) -> Result<Progress, Limit> {
        let ways = self.choices.iter().fold(1, |ways: usize, states| ways.saturating_mul(states.len()));
        if ways > MOST_TARGETS {
            return Ok(Progress::Retired);
        }

        let is_forbidden = self.forbidden.as_ref().zip(subset).is_some_and(|(dfa, subset)| dfa.accepts_at(subset));
        for _ in 0..ways {
            self.candidate.clear();
            self.candidate.extend(self.choices.iter().zip(&self.taken).map(|(states, &taken)| states[taken].as_u32()));
            self.candidate.extend(subset.map(Subset::as_u32));
            self.take_next_way();
            if !self.tuples.insert(&self.candidate) {
                continue;
            }

            self.trail.push(parent, column);
            self.begins_batch.push(self.is_batch_over);
            self.is_batch_over = false;

            let mut states = self.required.iter().zip(&self.candidate);
            if states.all(|(nfa, &state)| nfa.accepts_at(State::from_u32(state))) && !is_forbidden {
                return Ok(Progress::Done(Some(self.last_word())));
            }
        }

        meter.tick(ways * (STEPS_FOR_A_TUPLE + self.required.len()))?;
        meter.budget.allow(self.tuples.count(), self.bytes())?;
        Ok(Progress::Running)
    }

    /// Counts on like an odometer, which is back at zero after the last way.
    fn take_next_way(&mut self) {
        for (taken, states) in self.taken.iter_mut().zip(&self.choices) {
            *taken += 1;
            if *taken < states.len() {
                return;
            }
            *taken = 0;
        }
    }

    /// The word of the tuple that was added last.
    fn last_word(&self) -> ColumnWord {
        let mut word = self.trail.word(self.trail.len() - 1);
        word.remove(0);
        if self.direction == Direction::Backward {
            word.reverse();
        }
        word
    }

    fn bytes(&self) -> usize {
        let own = self.tuples.count() * BYTES_FOR_A_NODE + size_of_val(&self.moves[..]);
        own + self.tuples.bytes() + self.forbidden.as_ref().map_or(0, Subsets::bytes)
    }
}

impl Search for StateSearch {
    fn advance(&mut self, meter: &mut Meter, until: u64, longest: usize) -> Result<Progress, Limit> {
        let mut progress = Progress::Running;
        if self.trail.len() == 0 {
            self.trail.root();
            self.trail.open(ROOT);
            progress = self.add_choices(self.forbidden.as_ref().map(Subsets::start), ROOT, Column::FIRST, meter)?;
        }

        while matches!(progress, Progress::Running) && meter.work() < until {
            let Some((column, from)) = self.moves.pop() else {
                if self.listed == self.tuples.count() || self.list_moves(meter)? > longest {
                    return Ok(Progress::Done(None));
                }
                continue;
            };
            progress = self.make_move(column, from as usize, meter)?;

            let is_last_on_column = self.moves.last().is_none_or(|&(next, _)| next != column);
            if is_last_on_column && self.direction == Direction::Forward {
                self.is_batch_over = true;
            }
        }
        Ok(progress)
    }
}
