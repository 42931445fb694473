//! Moore's algorithm, on hashes.
//!
//! In the lectures, round k puts two states into one block if no word of up to k letters tells them apart. Here a hash
//! stands for the block: a state's next hash is made from its own and its targets'. Equivalent states therefore never
//! part, and a round is one pass with no table.
//!
//! Targets lie anywhere in memory, so a state looks at only one byte of their hashes, the *digest*: a million of those
//! fit the cache. Where two digests agree by chance, the next round has new ones.
//!
//! Such rounds go on only while the number of different hashes grows by a constant factor, so there are O(log n) of
//! them. Then states are grouped, the groups are checked exactly, and a few more rounds are spent on the states that
//! still have company.

use super::grouping::{Key, group};
use super::sketch::Sketch;
use crate::automata::{Budget, Dfa, Limit, State, mix, pack, prefetch};
use crate::support::parallel;

/// A partition that respects acceptance and never parts equivalent states.
pub struct Guess {
    /// The least state of each state's block.
    pub leader_of: Vec<State>,
    /// Whether the exact check has shown the states of each block to be equivalent.
    pub is_stable: bool,
}

/// States that one thread takes at a time.
const CHUNK: usize = if cfg!(test) { 16 } else { 1 << 15 };
/// States whose targets are fetched together, so that the cache misses overlap.
const BATCH: usize = if cfg!(test) { 3 } else { 128 };
/// With fewer blocks than this, slow growth means a long way to go, and grouping them would gain nothing.
const FEW_BLOCKS: usize = 32;
const MOST_GROUPINGS: usize = 24;

/// Runs rounds while they pay. `hash_mask` is all ones, except where a test forces collisions.
pub fn rounds(dfa: &Dfa, hash_mask: u64, budget: &Budget) -> Result<Guess, Limit> {
    let state_count = dfa.state_count();

    // Round 0 parts the accepting states from the others.
    let mut hashes: Vec<u64> = dfa.acceptance().iter().map(|&accepts| accepts.into()).collect();
    let mut digests: Vec<u8> = dfa.acceptance().iter().map(|&accepts| accepts.into()).collect();
    let mut next_digests = vec![0; state_count];
    let mut blocks = 2;

    loop {
        budget.spend(state_count + dfa.edge_count())?;
        let blocks_before = blocks;
        let round = Round { dfa, digests: &digests, blocks_before, hash_mask };
        blocks = round.run(&mut hashes, &mut next_digests, budget.is_parallel());
        std::mem::swap(&mut digests, &mut next_digests);

        // A round is slow if it adds no more than a third.
        let is_slow = 3 * blocks <= 4 * blocks_before;
        let is_far_from_done = blocks > blocks_before && blocks < FEW_BLOCKS.min(state_count / 4);
        if is_slow && is_far_from_done {
            return Ok(by_acceptance(dfa));
        }

        let most_are_alone = 4 * blocks >= 3 * state_count;
        if is_slow || most_are_alone {
            return settle(dfa, hashes, hash_mask, budget);
        }
    }
}

/// What a round reads.
struct Round<'a> {
    dfa: &'a Dfa,
    digests: &'a [u8],
    blocks_before: usize,
    hash_mask: u64,
}

impl Round<'_> {
    /// Renews `hashes`, fills in their digests, and estimates how many of them differ.
    fn run(&self, hashes: &mut [u64], next_digests: &mut [u8], is_parallel: bool) -> usize {
        let chunks = hashes.chunks_mut(CHUNK).zip(next_digests.chunks_mut(CHUNK)).enumerate().collect();
        let run_chunk = |(chunk, (hashes, digests))| self.run_from(State::new(chunk * CHUNK), hashes, digests);
        let sketch = parallel::map(chunks, is_parallel, &run_chunk).into_iter().reduce(Sketch::merge);
        sketch.map_or(0, |sketch| sketch.estimate())
    }

    /// The slices begin at the state `first`.
    fn run_from(&self, first: State, hashes: &mut [u64], next_digests: &mut [u8]) -> Sketch {
        let mut sketch = Sketch::expecting(self.blocks_before);
        let digest_of = |state: State| self.digests[state].into();

        for (index, (hash, digest)) in hashes.iter_mut().zip(next_digests).enumerate() {
            *hash = signature(self.dfa, first.plus(index), *hash, digest_of) & self.hash_mask;
            *digest = (*hash >> 32) as u8;
            sketch.add(*hash);
        }
        sketch
    }
}

/// A hash of `own`, and of the block that each column leads to from `state`.
#[inline(always)]
fn signature(dfa: &Dfa, state: State, own: u64, block_of: impl Fn(State) -> u32) -> u64 {
    let mut hash = absorb(0, own);
    for edge in dfa.row(state) {
        hash = absorb(hash, pack(edge.column.as_u32(), block_of(edge.to)));
    }
    mix(hash)
}

/// Takes one more value into a hash, with a single multiplication.
#[inline(always)]
fn absorb(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(29) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The partition of round 0.
fn by_acceptance(dfa: &Dfa) -> Guess {
    // Where a block is empty, nothing asks for its leader.
    let first_with = |accepts| dfa.states().find(|&state| dfa.accepts_at(state) == accepts).unwrap_or(State::FIRST);
    let leaders = [first_with(false), first_with(true)];

    let leader_of = dfa.states().map(|state| leaders[usize::from(dfa.accepts_at(state))]).collect();
    Guess { leader_of, is_stable: false }
}

/// Groups the states by their hashes, and then by new signatures, until the groups are stable or the effort is too great.
fn settle(dfa: &Dfa, hashes: Vec<u64>, hash_mask: u64, budget: &Budget) -> Result<Guess, Limit> {
    let mut leader_of = State::blank_table(dfa.state_count());
    // The states that may still share a block with another, and the key of each.
    let mut open: Vec<State> = dfa.states().collect();
    let with_acceptance = hashes.into_iter().zip(dfa.acceptance());
    let mut keys: Vec<Key> = with_acceptance.map(|(hash, &accepts)| Key::new(hash, accepts)).collect();

    let steps_for_a_state = 1 + dfa.edge_count() / dfa.state_count();
    let mut effort = 0;
    for _ in 0..MOST_GROUPINGS {
        budget.spend(open.len() * steps_for_a_state)?;
        group(&mut open, keys, &mut leader_of);

        let follow = |chunk: &[State]| chunk.chunks(BATCH).all(|batch| move_like_their_leaders(dfa, batch, &leader_of));
        let is_stable = !parallel::map(open.chunks(CHUNK).collect(), budget.is_parallel(), &follow).contains(&false);
        if is_stable {
            return Ok(Guess { leader_of, is_stable });
        }

        effort += open.len();
        if effort > 3 * dfa.state_count() {
            break;
        }

        let block_of = |state: State| leader_of[state].as_u32();
        let key_of = |&state: &State| {
            let signature = signature(dfa, state, block_of(state).into(), block_of);
            Key::new(signature & hash_mask, dfa.accepts_at(state))
        };
        let keys_of = |chunk: &[State]| chunk.iter().map(key_of).collect::<Vec<Key>>();
        keys = parallel::map(open.chunks(CHUNK).collect(), budget.is_parallel(), &keys_of).concat();
    }
    Ok(Guess { leader_of, is_stable: false })
}

/// The exact check: whether each column leads each of `states` and its leader into one block.
fn move_like_their_leaders(dfa: &Dfa, states: &[State], leader_of: &[State]) -> bool {
    for &state in states {
        prefetch(dfa.row(state).iter().map(|edge| leader_of[edge.to].as_u32()));
    }

    let moves = |state| dfa.row(state).iter().map(|edge| (edge.column, leader_of[edge.to]));
    states.iter().all(|&state| moves(state).eq(moves(leader_of[state])))
}
