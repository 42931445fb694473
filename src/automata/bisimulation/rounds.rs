//! Rounds of refinement that cost only as much as they change.
//!
//! By definition, a round keeps two states together if each column leads them into the same set of blocks. Two states
//! of one block had the same sets a round ago, so it is enough to compare how their sets have *changed*. When a block B
//! splits off from A, a state with an edge into B gains B, and it loses A if no edge on that column still leads there.
//!
//! A round therefore looks only at edges into the blocks that the round before has made. A new block is always the
//! smaller part of its split, so each edge is looked at O(log n) times.

use super::counters::Counters;
use super::history::{Birth, Bisimilarity, ROOT};
use crate::automata::graph::Incoming;
use crate::automata::partition::Partition;
use crate::automata::{Column, Edge, Limit, Meter, NONE, Nfa, State, mix, pack};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// The state has an edge on the column. The first round needs this, since it measures changes from the root.
    Has,
    /// Some edge on the column leads into the block, which is new.
    Gained,
    /// No edge on the column leads into the block any more.
    Lost,
}

/// One change in the blocks that a state can reach on a column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    kind: Kind,
    column: Column,
    block: u32,
}

/// An entry in a state's linked list of changes.
#[derive(Clone, Copy)]
struct Event {
    change: Change,
    /// The same state's event before this one, or [`NONE`].
    previous: u32,
}

/// A state with changes in this round.
struct Touched {
    state: State,
    last_event: u32,
    /// Of its changes, in any order. For sorting, `split_by_changes` packs the state's block into the high half.
    hash: u64,
}

pub struct Refiner {
    pub partition: Partition,
    /// For each block, so its length is the number of blocks.
    pub births: Vec<Birth>,
    round: u32,
    /// The blocks before this one were there from the beginning.
    first_own: u32,
    /// The edges into the blocks before this one have been counted.
    first_uncounted: u32,
    incoming: Incoming,
    counters: Counters,
    events: Vec<Event>,
    touched: Vec<Touched>,
    /// Each state's place in `touched`, or [`NONE`].
    slot_of: Vec<u32>,
}

impl Refiner {
    /// Goes on from the partition after `round`.
    pub fn resuming(nfa: &Nfa, history: Bisimilarity, round: u32) -> Self {
        let incoming = Incoming::of(nfa);
        let counters = Counters::new(nfa, &incoming);
        let mut refiner = Refiner {
            partition: Partition::new(&history.block_of, history.births.len()),
            first_own: history.births.len() as u32,
            births: history.births,
            round,
            first_uncounted: ROOT + 1,
            incoming,
            counters,
            events: Vec::new(),
            touched: Vec::new(),
            slot_of: vec![NONE; nfa.state_count()],
        };

        // The counters begin with every edge leading into the root, and changes are measured from there.
        for state in nfa.states() {
            for edges in nfa.edges_by_column(state) {
                refiner.note(state, Change { kind: Kind::Has, column: edges[0].column, block: ROOT });
            }
        }
        refiner
    }

    #[inline]
    pub fn next_round(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let block_count = self.births.len() as u32;
        for block in self.first_uncounted..block_count {
            self.count_edges_into(block);
        }
        self.first_uncounted = block_count;
        meter.tick(1 + self.events.len())?;

        self.round += 1;
        self.split_by_changes();
        Ok(())
    }

    fn split_marked(&mut self) {
        self.partition.split(|parent, _| self.births.push(Birth { parent, round: self.round }));
    }

    /// Adds a change to the state's list for this round.
    fn note(&mut self, state: State, change: Change) {
        // A block of one state cannot split.
        let is_alone = self.partition.members(self.partition.block_of(state)).len() == 1;
        if is_alone {
            return;
        }

        let slot = &mut self.slot_of[state];
        if *slot == NONE {
            *slot = self.touched.len() as u32;
            self.touched.push(Touched { state, last_event: NONE, hash: 0 });
        }

        let touched = &mut self.touched[*slot as usize];
        self.events.push(Event { change, previous: touched.last_event });
        touched.last_event = self.events.len() as u32 - 1;

        // A sum of hashes does not depend on the order of the changes.
        let hash = mix(mix(pack(change.column.as_u32(), change.block)) ^ change.kind as u64);
        touched.hash = touched.hash.wrapping_add(hash);
    }

    /// The block that the states of a new one were in when edges were last counted.
    fn old_block_of(&self, block: u32) -> u32 {
        if block < self.first_own {
            return ROOT;
        }

        // One round can split a block several times, so the parent may be just as new, and is then passed over.
        let birth = self.births[block as usize];
        let mut old_block = birth.parent;
        while old_block != ROOT && self.births[old_block as usize].round == birth.round {
            old_block = self.births[old_block as usize].parent;
        }
        old_block
    }

    /// Notes the changes that come from a block which has not been counted yet.
    fn count_edges_into(&mut self, block: u32) {
        let old_block = self.old_block_of(block);

        // By index, since `note` needs all of `self`.
        for member in 0..self.partition.members(block).len() {
            let state = self.partition.members(block)[member];
            for (index, position) in self.incoming.positions(state).enumerate() {
                let Edge { column, to: source } = self.incoming.row(state)[index];
                let recount = self.counters.recount(position, block);
                if recount.is_first_in {
                    self.note(source, Change { kind: Kind::Gained, column, block });
                }
                if recount.is_last_out {
                    self.note(source, Change { kind: Kind::Lost, column, block: old_block });
                }
            }
        }
    }

    /// Leaves two states together only if they have had the same changes.
    fn split_by_changes(&mut self) {
        let mut touched = std::mem::take(&mut self.touched);

        // With the block in front of the hash, sorting brings together the states that probably stay together.
        for entry in &mut touched {
            self.slot_of[entry.state] = NONE;

            let block = self.partition.block_of(entry.state);
            let half_hash = (entry.hash >> 32) as u32;
            entry.hash = pack(block, half_hash);
        }
        touched.sort_unstable_by_key(|entry| entry.hash);

        let mut lists = [Vec::new(), Vec::new()];
        for mut group in touched.chunk_by_mut(|a, b| a.hash == b.hash) {
            // Only a collision makes this go round twice.
            while !group.is_empty() {
                let alike = self.gather_like_first(group, &mut lists);
                for entry in &group[..alike] {
                    self.partition.mark(entry.state);
                }
                self.split_marked();
                group = &mut group[alike..];
            }
        }

        // The next round uses the same memory.
        touched.clear();
        self.touched = touched;
        self.events.clear();
    }

    /// Moves to the front the entries with exactly the changes of the first, and counts them. `lists` is scratch space.
    #[inline]
    fn gather_like_first(&self, group: &mut [Touched], lists: &mut [Vec<Change>; 2]) -> usize {
        if group.len() == 1 {
            return 1;
        }
        let [wanted, found] = lists;
        self.list_changes(&group[0], wanted);

        let mut alike = 1;
        for index in 1..group.len() {
            self.list_changes(&group[index], found);
            if found == wanted {
                group.swap(alike, index);
                alike += 1;
            }
        }
        alike
    }

    fn list_changes(&self, entry: &Touched, list: &mut Vec<Change>) {
        list.clear();

        // The list ends with `NONE`, which is past the end of `events`.
        let mut next = entry.last_event;
        while let Some(event) = self.events.get(next as usize) {
            list.push(event.change);
            next = event.previous;
        }
        list.sort_unstable();
    }
}
