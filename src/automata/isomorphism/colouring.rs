//! Colour refinement on two automata side by side, and guesses where it cannot decide.

use crate::automata::graph::Incoming;
use crate::automata::partition::Partition;
use crate::automata::{Column, Edge, Limit, Meter, Nfa, State};

/// A partition of two automata's states, such that an isomorphism must keep each block.
pub struct Colouring<'a> {
    nfa: &'a Nfa,
    pub incoming: Incoming,
    pub partition: Partition,
    /// The states before this one are the left automaton's.
    first_right: State,
    /// The block that each split took from, so that it can be undone.
    history: Vec<u32>,
}

/// That the state `left` of `block` goes to the state `right`.
struct Guess {
    block: u32,
    left: State,
    right: State,
    /// How far from the end of the block the two were found.
    distances: [usize; 2],
    /// The other candidates for `right`, listed only once the first has failed.
    untried: Option<Vec<State>>,
    /// How many splits came before it.
    splits_before: usize,
}

/// How many edges on `column` join `state` with the block in hand.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Tally {
    column: Column,
    count: usize,
    state: State,
}

impl<'a> Colouring<'a> {
    /// `colours` gives each state a number below `count`.
    pub fn new(nfa: &'a Nfa, colours: &[u32], count: usize, first_right: State) -> Self {
        let incoming = Incoming::of(nfa);
        let partition = Partition::new(colours, count);
        Colouring { nfa, incoming, partition, first_right, history: Vec::new() }
    }

    fn is_left(&self, state: State) -> bool {
        state < self.first_right
    }

    /// The least state of `block` from the side that has more in it, if one has.
    fn surplus(&self, block: u32) -> Option<State> {
        let members = self.partition.members(block);
        let lefts = members.iter().filter(|&&state| self.is_left(state)).count();
        let rights = members.len() - lefts;
        if lefts == rights {
            return None;
        }

        let left_has_more = lefts > rights;
        members.iter().copied().filter(|&state| self.is_left(state) == left_has_more).min()
    }

    /// Parts `states` from the rest of their blocks, and adds the new blocks to `waiting`.
    fn split(&mut self, states: impl IntoIterator<Item = State>, waiting: &mut Vec<u32>) {
        for state in states {
            self.partition.mark(state);
        }
        self.partition.split(|old, new| {
            self.history.push(old);
            waiting.push(new);
        });
    }

    /// Splits by the number of edges to and from each block. Stops at a state that can have no partner.
    pub fn refine(&mut self, mut waiting: Vec<u32>, meter: &mut Meter) -> Result<Option<State>, Limit> {
        if let Some(state) = waiting.iter().find_map(|&block| self.surplus(block)) {
            return Ok(Some(state));
        }

        while let Some(block) = waiting.pop() {
            let members = self.partition.members(block).to_vec();
            let first_new = waiting.len();

            let edges_in = members.iter().flat_map(|&state| self.incoming.row(state)).copied().collect();
            self.split_by_tallies(edges_in, &mut waiting, meter)?;
            let edges_out = members.iter().flat_map(|&state| self.nfa.row(state)).copied().collect();
            self.split_by_tallies(edges_out, &mut waiting, meter)?;

            if let Some(state) = waiting[first_new..].iter().find_map(|&block| self.surplus(block)) {
                return Ok(Some(state));
            }
        }
        Ok(None)
    }

    /// Leaves two states together only if, on each column, equally many of `edges` end in them.
    fn split_by_tallies(
        &mut self,
        mut edges: Vec<Edge>,
        waiting: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.tick(1 + edges.len())?;
        edges.sort_unstable();

        let tally = |same: &[Edge]| Tally { column: same[0].column, count: same.len(), state: same[0].to };
        let mut tallies: Vec<Tally> = edges.chunk_by(|a, b| a == b).map(tally).collect();
        tallies.sort_unstable();

        for alike in tallies.chunk_by(|a, b| a.column == b.column && a.count == b.count) {
            self.split(alike.iter().map(|tally| tally.state), waiting);
        }
        Ok(())
    }

    /// Pairs each left state with a right one, if that can be done. The colouring is stable and has no surplus.
    pub fn search(mut self, meter: &mut Meter) -> Result<Option<Vec<[State; 2]>>, Limit> {
        let mut guesses = Vec::<Guess>::new();
        loop {
            let Some(guess) = self.next_guess(guesses.last()) else { return Ok(Some(self.pairs())) };
            guesses.push(guess);

            while let Some(guess) = guesses.last() {
                let mut waiting = Vec::new();
                self.split([guess.left, guess.right], &mut waiting);
                let unmatched = self.refine(waiting, meter)?;
                if unmatched.is_none() {
                    break;
                }
                if !self.backtrack(&mut guesses) {
                    return Ok(None);
                }
            }
        }
    }

    /// A guess in the first block that is more than a pair.
    fn next_guess(&self, last: Option<&Guess>) -> Option<Guess> {
        // The blocks before that of the last guess are pairs already.
        let first_open = last.map_or(0, |guess| guess.block);
        let mut blocks = first_open..self.partition.block_count() as u32;
        let block = blocks.find(|&block| self.partition.members(block).len() > 2)?;

        // In the same block the search goes on where it stopped, or it would pass the same states again and again.
        let members = self.partition.members(block);
        let member_at = |distance: usize| members[members.len() - 1 - distance];
        let mut distances = match last {
            Some(guess) if guess.block == block => guess.distances,
            _ => [0, 0],
        };
        for (distance, wants_left) in distances.iter_mut().zip([true, false]) {
            *distance %= members.len();
            // No side has a surplus, so each has members.
            while self.is_left(member_at(*distance)) != wants_left {
                *distance = (*distance + 1) % members.len();
            }
        }

        let [left, right] = distances.map(member_at);
        Some(Guess { block, left, right, distances, untried: None, splits_before: self.history.len() })
    }

    /// The left and the right state of each block, when all are pairs.
    fn pairs(&self) -> Vec<[State; 2]> {
        let pair = |block| {
            let members = self.partition.members(block);
            [members[0].min(members[1]), members[0].max(members[1])]
        };
        (0..self.partition.block_count() as u32).map(pair).collect()
    }

    /// Undoes the last guess and moves to the next candidate, of that guess or an earlier one. Says whether there is one.
    fn backtrack(&mut self, guesses: &mut Vec<Guess>) -> bool {
        while let Some(guess) = guesses.last_mut() {
            for old in self.history.drain(guess.splits_before..).rev() {
                self.partition.merge_last_into(old);
            }

            let untried = guess.untried.get_or_insert_with(|| {
                let members = self.partition.members(guess.block).iter().copied();
                members.filter(|&state| !self.is_left(state) && state != guess.right).collect()
            });
            if let Some(next) = untried.pop() {
                guess.right = next;
                return true;
            }
            guesses.pop();
        }
        false
    }
}
