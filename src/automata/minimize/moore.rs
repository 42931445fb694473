//! Moore's rounds on hashes: a state's hash after round k depends only on its words up to length k.
//!
//! Equivalent states therefore never part, and a round is one pass with no table. Rounds go on only while the number
//! of different hashes grows fast, which bounds them by a constant.

use hashbrown::HashTable;

use crate::automata::{Budget, Limit, Nfa, State, mix};

/// A partition that respects acceptance and never parts equivalent states.
pub struct Guess {
    pub block_of: Vec<u32>,
    pub block_count: usize,
    leaders: Vec<State>,
}

const MOST_ROUNDS: usize = 48;
/// Rounds that may add little before Hopcroft's algorithm takes over.
const PATIENCE: usize = 3;

/// `hash_mask` is all ones, except where a test forces collisions.
pub fn rounds(dfa: &Nfa, hash_mask: u32, budget: &Budget) -> Result<Guess, Limit> {
    let mut hashes: Vec<u32> = dfa.states().map(|state| dfa.accepts_at(state).into()).collect();
    let mut next = vec![0; hashes.len()];
    let (mut distinct, mut slow_rounds) = (0, 0);
    for _ in 0..MOST_ROUNDS {
        budget.check_time()?;
        let mut sketch = Sketch::new(hashes.len());
        for (state, next) in (0..).zip(&mut next) {
            let signature = signature(dfa, state, &hashes);
            sketch.add(signature);
            *next = signature as u32 & hash_mask;
        }
        std::mem::swap(&mut hashes, &mut next);
        let before = std::mem::replace(&mut distinct, sketch.estimate());
        slow_rounds += usize::from(distinct < before + before / 4);
        if distinct <= before || slow_rounds > PATIENCE {
            break;
        }
    }
    drop(next);
    Ok(group(dfa, &hashes, distinct))
}

/// 64 bits, so that the final grouping has no collisions to speak of.
#[inline]
fn signature(dfa: &Nfa, state: State, hashes: &[u32]) -> u64 {
    let term = |label: u32, hash: u32| mix(u64::from(label) << 32 | u64::from(hash));
    let own = term(u32::MAX, hashes[state as usize]);
    mix(dfa.row(state).iter().fold(own, |sum, edge| sum.wrapping_add(term(edge.label, hashes[edge.to as usize]))))
}

fn group(dfa: &Nfa, hashes: &[u32], expected: usize) -> Guess {
    // Acceptance takes one bit for itself, so no collision can mix it.
    let keys: Vec<u64> = dfa.states().map(|q| signature(dfa, q, hashes) & !1 | u64::from(dfa.accepts_at(q))).collect();
    let mut table = HashTable::<State>::with_capacity(expected.min(keys.len()));
    let (mut block_of, mut leaders) = (Vec::<u32>::with_capacity(keys.len()), Vec::new());
    for (state, &key) in (0..).zip(&keys) {
        let hash = |&leader: &State| keys[leader as usize].rotate_right(1);
        let leader = *table.entry(hash(&state), |&other| keys[other as usize] == key, hash).or_insert(state).get();
        if leader == state {
            block_of.push(leaders.len() as u32);
            leaders.push(state);
        } else {
            block_of.push(block_of[leader as usize]);
        }
    }
    Guess { block_of, block_count: leaders.len(), leaders }
}

impl Guess {
    /// The exact check: does every state move as the first of its block does?
    pub fn is_stable(&self, dfa: &Nfa) -> bool {
        let moves = |state| dfa.row(state).iter().map(|edge| (edge.label, self.block_of[edge.to as usize]));
        dfa.states().all(|state| {
            let leader = self.leaders[self.block_of[state as usize] as usize];
            leader == state || moves(state).eq(moves(leader))
        })
    }
}

/// Estimates how many different hashes it has seen, from the bits that they set in a bitmap.
struct Sketch {
    bits: Vec<u64>,
}

impl Sketch {
    fn new(most: usize) -> Self {
        Sketch { bits: vec![0; (most / 32).max(16).next_power_of_two()] }
    }

    #[inline]
    fn add(&mut self, hash: u64) {
        let word = (hash >> 38) as usize & (self.bits.len() - 1);
        self.bits[word] |= 1 << (hash >> 32 & 63);
    }

    fn estimate(&self) -> usize {
        let size = self.bits.len() as f64 * 64.0;
        let clear: u32 = self.bits.iter().map(|word| word.count_zeros()).sum();
        (size * (size / f64::from(clear.max(1))).ln()).round() as usize
    }
}
