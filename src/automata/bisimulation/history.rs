//! The tree of blocks that a refinement leaves behind, which holds the partition of every round.

use crate::automata::State;
use crate::automata::partition::number_by_first_member;

/// The block that holds all states before round 0.
pub const ROOT: u32 = 0;

/// How a block came to be.
#[derive(Clone, Copy)]
pub struct Birth {
    /// The block that it split from.
    pub parent: u32,
    pub round: u32,
}

/// The history of the refinement.
pub struct Bisimilarity {
    /// Each state's block after the last round.
    pub(super) block_of: Vec<u32>,
    /// For each block, how it came to be. Block 0 is the root, and younger blocks have higher numbers.
    pub(super) births: Vec<Birth>,
}

impl Bisimilarity {
    /// The block of `state` under `rounds`-bisimilarity.
    pub fn block_at(&self, state: State, rounds: u32) -> u32 {
        // Undo the splits of later rounds.
        let mut block = self.block_of[state];
        while self.births[block as usize].round > rounds {
            block = self.births[block as usize].parent;
        }
        block
    }

    /// The least k for which the two are not k-bisimilar.
    pub fn parting_round(&self, p: State, q: State) -> Option<u32> {
        let mut block_of_p = self.block_of[p];
        let mut block_of_q = self.block_of[q];
        let mut round = None;

        // Undo splits, the latest first, until the two share a block.
        while block_of_p != block_of_q {
            let younger = if block_of_p > block_of_q { &mut block_of_p } else { &mut block_of_q };
            let birth = self.births[*younger as usize];
            *younger = birth.parent;
            round = Some(birth.round);
        }
        round
    }

    /// The first k from which nothing changes.
    pub fn last_round(&self) -> u32 {
        self.births[self.births.len() - 1].round
    }

    /// Each state's class under `rounds`-bisimilarity, numbered by first member, and those members.
    pub fn classes_at(&self, rounds: u32) -> (Vec<u32>, Vec<State>) {
        let states = State::all(self.block_of.len());
        let mut class_of: Vec<u32> = states.map(|state| self.block_at(state, rounds)).collect();
        let leaders = number_by_first_member(&mut class_of);
        (class_of, leaders)
    }
}
