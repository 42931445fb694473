//! Symbols that behave alike share a column, so a large alphabet costs little.
//!
//! Columns are numbered in the order of their least symbols. The least word of columns therefore spells the least
//! word of symbols, and searches need not know the difference.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{EPSILON, Label, Nfa, Word, mix};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    column_of: Vec<Label>,
    members: Vec<Label>,
    offsets: Vec<u32>,
}

impl Columns {
    /// A column for each symbol.
    pub fn identity(symbol_count: u32) -> Self {
        let symbols: Vec<Label> = (0..symbol_count).collect();
        Columns { column_of: symbols.clone(), members: symbols, offsets: (0..=symbol_count).collect() }
    }

    /// Puts symbols with equal keys into one column.
    pub fn by_key<K: Hash + Eq>(symbol_count: u32, mut key: impl FnMut(Label) -> K) -> Self {
        let mut known = FxHashMap::default();
        let column = |symbol| {
            let next = known.len() as Label;
            *known.entry(key(symbol)).or_insert(next)
        };
        let column_of: Vec<Label> = (0..symbol_count).map(column).collect();
        let mut members: Vec<Label> = (0..symbol_count).collect();
        members.sort_by_key(|&symbol| column_of[symbol as usize]);
        let mut offsets = vec![0];
        for run in members.chunk_by(|&a, &b| column_of[a as usize] == column_of[b as usize]) {
            offsets.push(offsets[offsets.len() - 1] + run.len() as u32);
        }
        Columns { column_of, members, offsets }
    }

    /// Groups the labels that have the same edges everywhere in `nfa`.
    pub fn alike_in(nfa: &Nfa) -> Self {
        let mut hashes = vec![(0u64, 0u32); nfa.width() as usize];
        for (from, edge) in nfa.edges().filter(|(_, edge)| edge.label != EPSILON) {
            let (hash, count) = &mut hashes[edge.label as usize];
            *hash = hash.wrapping_add(mix(u64::from(from) << 32 | u64::from(edge.to)));
            *count += 1;
        }
        let guess = Columns::by_key(nfa.width(), |label| hashes[label as usize]);
        // The counts agree, so labels are alike if each one's edges are among its leader's.
        let confirmed = nfa.edges().filter(|(_, edge)| edge.label != EPSILON).all(|(from, edge)| {
            let leader = guess.least(guess.of(edge.label));
            leader == edge.label || nfa.row(from).binary_search(&super::Edge { label: leader, to: edge.to }).is_ok()
        });
        if confirmed { guess } else { Columns::identity(nfa.width()) }
    }

    pub fn count(&self) -> u32 {
        self.offsets.len() as u32 - 1
    }

    pub fn symbol_count(&self) -> u32 {
        self.column_of.len() as u32
    }

    pub fn is_identity(&self) -> bool {
        self.count() == self.symbol_count()
    }

    pub fn of(&self, symbol: Label) -> Label {
        self.column_of[symbol as usize]
    }

    pub fn members(&self, column: Label) -> &[Label] {
        &self.members[self.offsets[column as usize] as usize..self.offsets[column as usize + 1] as usize]
    }

    pub fn least(&self, column: Label) -> Label {
        self.members(column)[0]
    }

    /// The least word of symbols with these columns.
    pub fn spell(&self, columns: &[Label]) -> Word {
        columns.iter().map(|&column| self.least(column)).collect()
    }

    /// The columns of a word of symbols.
    pub fn read(&self, symbols: &[Label]) -> Word {
        symbols.iter().map(|&symbol| self.of(symbol)).collect()
    }
}
