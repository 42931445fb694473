//! Rounds of refinement as the definition has them: states stay together if they have the same *signature*, which is
//! the set of columns and blocks that their edges lead to.
//!
//! Such a round reads all edges in order and needs no other table, so it is quick. Most automata fall apart in a few.
//! But it costs a pass however little it splits, so an automaton that needs many rounds is handed on to `rounds`.

use std::ops::Range;

use hashbrown::HashTable;

use super::history::{Birth, Bisimilarity, ROOT};
use crate::automata::{Limit, Meter, Nfa, State, mix, pack};

pub struct Signatures<'a> {
    nfa: &'a Nfa,
    pub history: Bisimilarity,
    pub round: u32,
    /// For each block.
    sizes: Vec<u32>,
    /// The blocks from this one on were made by the last round.
    first_new: u32,
    groups: Groups,
}

impl<'a> Signatures<'a> {
    /// With the accepting states parted from the others.
    pub fn after_round_zero(nfa: &'a Nfa) -> Self {
        let accepts_like_first = |state: State| nfa.accepts_at(state) == nfa.accepts_at(State::FIRST);
        let block_of: Vec<u32> = nfa.states().map(|state| u32::from(!accepts_like_first(state))).collect();

        let others: u32 = block_of.iter().sum();
        let mut sizes = vec![nfa.state_count() as u32 - others];
        if others > 0 {
            sizes.push(others);
        }

        let history = Bisimilarity { block_of, births: vec![Birth { parent: ROOT, round: 0 }; sizes.len()] };
        Signatures { nfa, history, round: 0, sizes, first_new: ROOT, groups: Groups::default() }
    }

    pub fn next_round(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        meter.tick(self.nfa.state_count() + self.nfa.edge_count())?;
        let changed = self.changed_states();
        self.round += 1;
        self.first_new = self.sizes.len() as u32;

        // The states whose signatures have not changed keep their block. For now the others leave it.
        for &state in &changed {
            self.sizes[self.history.block_of[state] as usize] -= 1;
        }

        self.groups.clear();
        let mut signature = Vec::new();
        let mut new_blocks = Vec::with_capacity(changed.len());
        for &state in &changed {
            self.write_signature(state, &mut signature);
            meter.tick(signature.len())?;

            let old_block = self.history.block_of[state];
            let block = self.groups.block_for(&signature, || {
                // A block that all have left goes to the first group that comes from it.
                if self.sizes[old_block as usize] == 0 {
                    return old_block;
                }
                self.history.births.push(Birth { parent: old_block, round: self.round });
                self.sizes.push(0);
                self.sizes.len() as u32 - 1
            });
            self.sizes[block as usize] += 1;
            new_blocks.push(block);
        }

        // Only now, since every signature must speak of the blocks of the round before.
        for (state, block) in changed.into_iter().zip(new_blocks) {
            self.history.block_of[state] = block;
        }
        Ok(())
    }

    /// Frees all else.
    pub fn into_history(self) -> Bisimilarity {
        self.history
    }

    /// The states that have company in their block, and a signature that may differ from their last.
    fn changed_states(&self) -> Vec<State> {
        let block_of = &self.history.block_of;
        let mut changed = Vec::new();
        for state in self.nfa.states() {
            if self.sizes[block_of[state] as usize] == 1 {
                continue;
            }
            let newest_target = self.nfa.row(state).iter().map(|edge| block_of[edge.to]).max();
            if newest_target.is_some_and(|block| block >= self.first_new) {
                changed.push(state);
            }
        }
        changed
    }

    /// The state's moves in order and once each, and then its own block.
    fn write_signature(&self, state: State, signature: &mut Vec<u64>) {
        let block_of = &self.history.block_of;
        signature.clear();
        signature.extend(self.nfa.row(state).iter().map(|edge| pack(edge.column.as_u32(), block_of[edge.to])));
        signature.sort_unstable();
        signature.dedup();
        signature.push(block_of[state].into());
    }
}

/// The signatures of one round, each with its block.
#[derive(Default)]
struct Groups {
    /// One signature after another.
    stored: Vec<u64>,
    table: HashTable<Group>,
}

struct Group {
    /// Its part of `stored`.
    range: Range<u32>,
    hash: u32,
    block: u32,
}

impl Groups {
    fn clear(&mut self) {
        self.stored.clear();
        self.table.clear();
    }

    /// The block of a signature. One that is new gets it from `new_block`.
    #[inline]
    fn block_for(&mut self, signature: &[u64], new_block: impl FnOnce() -> u32) -> u32 {
        let hash = signature.iter().fold(0, |hash, &entry| mix(hash ^ entry)) as u32;
        // The table reads both the lowest and the highest bits of a hash.
        let widened = |hash: u32| pack(hash, hash);

        let own = |group: &Group| &self.stored[group.range.start as usize..group.range.end as usize];
        if let Some(group) = self.table.find(widened(hash), |group| group.hash == hash && own(group) == signature) {
            return group.block;
        }

        let start = self.stored.len() as u32;
        self.stored.extend_from_slice(signature);
        let group = Group { range: start..self.stored.len() as u32, hash, block: new_block() };
        self.table.insert_unique(widened(hash), group, |group| widened(group.hash)).get().block
    }
}
