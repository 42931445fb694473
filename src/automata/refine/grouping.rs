//! Puts states with equal keys into one block, where most keys may be unique or most may be shared.

use hashbrown::HashTable;

use crate::automata::State;

/// A signature whose lowest bit is the state's acceptance, so that no collision can mix accepting and other states.
#[derive(Clone, Copy, PartialEq)]
pub struct Key(u64);

impl Key {
    #[inline(always)]
    pub fn new(signature: u64, accepts: bool) -> Key {
        Key((signature & !1) | u64::from(accepts))
    }

    /// Its word and its bit in a bitmap of `words` words, a power of two.
    #[inline(always)]
    fn place(self, words: usize) -> (usize, u64) {
        // Above the acceptance, six bits choose the bit and the rest choose the word.
        let bit = (self.0 >> 1) % 64;
        let word = (self.0 >> 7) as usize & (words - 1);
        (word, 1 << bit)
    }

    /// The lowest bits of keys that passed [`Repeats`] come in pairs, so a table takes others.
    #[inline(always)]
    fn hash(self) -> u64 {
        self.0.rotate_right(32)
    }
}

struct Block {
    key: Key,
    leader: State,
    has_followers: bool,
}

/// Gives each of `states` the first with the same key as its leader, and drops those that are alone.
///
/// The states of each block keep their order.
pub fn group(states: &mut Vec<State>, mut keys: Vec<Key>, leader_of: &mut [State]) {
    for &state in &*states {
        leader_of[state] = state;
    }
    drop_most_unique(states, &mut keys);

    let mut blocks = HashTable::<Block>::new();
    let mut in_company = Vec::new();
    for (&state, &key) in states.iter().zip(&keys) {
        let Some(block) = blocks.find_mut(key.hash(), |block| block.key == key) else {
            blocks.insert_unique(key.hash(), Block { key, leader: state, has_followers: false }, |old| old.key.hash());
            continue;
        };

        if !block.has_followers {
            block.has_followers = true;
            in_company.push(block.leader);
        }
        in_company.push(state);
        leader_of[state] = block.leader;
    }
    *states = in_company;
}

fn drop_most_unique(states: &mut Vec<State>, keys: &mut Vec<Key>) {
    let repeats = Repeats::among(keys);

    // Each entry is copied to the next place, which is kept only for a possible repeat. That needs no branch.
    let mut kept = 0;
    for index in 0..keys.len() {
        let key = keys[index];
        keys[kept] = key;
        states[kept] = states[index];
        kept += usize::from(repeats.may_include(key));
    }
    keys.truncate(kept);
    states.truncate(kept);
}

/// Shows most keys to be unique. Its two bitmaps fit the cache where a table of all the keys would not.
struct Repeats(Vec<[u64; 2]>);

impl Repeats {
    fn among(keys: &[Key]) -> Self {
        let mut bitmaps = vec![[0; 2]; (keys.len() / 8).next_power_of_two()];
        for key in keys {
            let (word, bit) = key.place(bitmaps.len());
            let [once, twice] = &mut bitmaps[word];
            *twice |= *once & bit;
            *once |= bit;
        }
        Repeats(bitmaps)
    }

    #[inline(always)]
    fn may_include(&self, key: Key) -> bool {
        let (word, bit) = key.place(self.0.len());
        let [_, twice] = self.0[word];
        twice & bit != 0
    }
}
