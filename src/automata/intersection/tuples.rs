//! A set of tuples of one length, stored flat and numbered as they come.

use hashbrown::HashTable;
use rustc_hash::FxHashSet;

use crate::automata::{mix, pack};

/// A tuple's entry in the hash table, with the room that the table keeps free.
const BYTES_FOR_AN_ENTRY: usize = 16;

pub struct Tuples {
    length: usize,
    numbers: Vec<u32>,
    /// Each tuple's position, with its hash.
    table: HashTable<(u32, u32)>,
    /// Pairs are kept here instead. They are as small as an entry, and so need no second look into memory.
    pairs: FxHashSet<(u32, u32)>,
}

impl Tuples {
    pub fn new(length: usize) -> Self {
        Tuples { length, numbers: Vec::new(), table: HashTable::new(), pairs: FxHashSet::default() }
    }

    pub fn count(&self) -> usize {
        self.table.len() + self.pairs.len()
    }

    pub fn bytes(&self) -> usize {
        self.numbers.len() * size_of::<u32>() + self.count() * BYTES_FOR_AN_ENTRY
    }

    #[inline]
    pub fn get(&self, position: usize) -> &[u32] {
        &self.numbers[position * self.length..][..self.length]
    }

    /// Adds a tuple at the next position, unless it is known. Says whether it is new.
    #[inline]
    pub fn insert(&mut self, tuple: &[u32]) -> bool {
        let is_new = match *tuple {
            [first, second] => self.pairs.insert((first, second)),
            _ => self.enter_in_table(tuple),
        };
        if is_new {
            self.numbers.extend_from_slice(tuple);
        }
        is_new
    }

    #[inline]
    fn enter_in_table(&mut self, tuple: &[u32]) -> bool {
        let hash = tuple.iter().fold(0, |hash, &number| mix(hash ^ u64::from(number))) as u32;
        // The table reads both the lowest and the highest bits of a hash.
        let widened = |hash: u32| pack(hash, hash);

        let is_same = |&(position, own_hash): &(u32, u32)| own_hash == hash && self.get(position as usize) == tuple;
        if self.table.find(widened(hash), is_same).is_some() {
            return false;
        }

        let entry = (self.count() as u32, hash);
        self.table.insert_unique(widened(hash), entry, |&(_, hash)| widened(hash));
        true
    }
}
