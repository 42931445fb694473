//! Symbols that behave alike share a column, so a large alphabet costs little.
//!
//! Columns are numbered in the order of their least symbols. The least word of columns therefore spells the least
//! word of symbols, and searches need not know the difference.
//!
//! Symbols are kept as stretches of neighbours, so all of Unicode costs no more than the few places where it is cut.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Column, ColumnWord, EPSILON, Edge, Nfa, Symbol, Word, mix};

/// Neighbouring symbols, without the last.
pub type Stretch = Range<Symbol>;

/// Which symbols each column of a transition table stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns {
    /// Where each stretch begins, and the last one ends. Neighbouring stretches lie in different columns.
    cuts: Vec<Symbol>,
    column_of_stretch: Vec<Column>,
    /// The numbers of the stretches, column by column.
    stretches: Vec<u32>,
    /// Where each column's part of `stretches` begins, and the last one's ends.
    offsets: Vec<u32>,
    sizes: Vec<u32>,
}

impl Columns {
    /// A column for each symbol.
    pub fn identity(symbol_count: usize) -> Self {
        Columns {
            cuts: Symbol::all(symbol_count + 1).collect(),
            column_of_stretch: Column::all(symbol_count).collect(),
            stretches: (0..symbol_count as u32).collect(),
            offsets: (0..=symbol_count as u32).collect(),
            sizes: vec![1; symbol_count],
        }
    }

    /// Puts symbols with equal keys into one column. The key may change only at `cuts`, so it is asked only there.
    pub fn by_key<K: Hash + Eq>(
        symbol_count: usize,
        cuts: impl IntoIterator<Item = Symbol>,
        mut key: impl FnMut(Symbol) -> K,
    ) -> Self {
        let mut column_with_key = FxHashMap::default();
        let mut kept_cuts = Vec::new();
        let mut column_of_stretch = Vec::new();

        for cut in sorted_cuts(symbol_count, cuts) {
            let unused = Column::new(column_with_key.len());
            let column = *column_with_key.entry(key(cut)).or_insert(unused);
            if column_of_stretch.last() != Some(&column) {
                kept_cuts.push(cut);
                column_of_stretch.push(column);
            }
        }
        kept_cuts.push(Symbol::new(symbol_count));

        Columns::indexed(kept_cuts, column_of_stretch, column_with_key.len())
    }

    /// Adds the tables that lead from a column to its stretches.
    fn indexed(cuts: Vec<Symbol>, column_of_stretch: Vec<Column>, column_count: usize) -> Self {
        let mut offsets = vec![0; column_count + 1];
        let mut sizes = vec![0; column_count];
        for (bounds, &column) in cuts.windows(2).zip(&column_of_stretch) {
            offsets[column.index() + 1] += 1;
            sizes[column] += bounds[1].as_u32() - bounds[0].as_u32();
        }
        for column in 0..column_count {
            offsets[column + 1] += offsets[column];
        }

        // A counting sort.
        let mut stretches = vec![0; column_of_stretch.len()];
        let mut next_place = offsets.clone();
        for (stretch, &column) in (0..).zip(&column_of_stretch) {
            stretches[next_place[column] as usize] = stretch;
            next_place[column] += 1;
        }
        Columns { cuts, column_of_stretch, stretches, offsets, sizes }
    }

    /// A column for each of `singles`, and one for all the other symbols.
    pub fn singling_out(symbol_count: usize, singles: impl IntoIterator<Item = Symbol>) -> Self {
        let mut singles: Vec<Symbol> = singles.into_iter().collect();
        singles.sort_unstable();
        singles.dedup();

        let cuts = singles.iter().flat_map(|&symbol| [symbol, symbol.plus(1)]);
        Columns::by_key(symbol_count, cuts, |symbol| singles.binary_search(&symbol).ok())
    }

    /// The fewest columns such that each of `sets` is a union of some. The stretches of one set do not overlap.
    pub fn separating(symbol_count: usize, sets: &[impl AsRef<[Stretch]>]) -> Self {
        let bounds = sets.iter().flat_map(AsRef::as_ref).flat_map(|stretch| [stretch.start, stretch.end]);
        let cuts = sorted_cuts(symbol_count, bounds);
        let mut pieces = Cursor::new(&cuts);

        // Each set splits each group of pieces in two: those inside move to a new group.
        let mut group_of_piece = vec![0usize; cuts.len()];
        let mut group_count = 1;
        let mut new_group_for = FxHashMap::default();
        for set in sets {
            new_group_for.clear();
            for stretch in set.as_ref() {
                for group in &mut group_of_piece[pieces.cuts_below(stretch.start)..pieces.cuts_below(stretch.end)] {
                    let unused = group_count + new_group_for.len();
                    *group = *new_group_for.entry(*group).or_insert(unused);
                }
            }
            group_count += new_group_for.len();
        }

        Columns::by_key(symbol_count, cuts.iter().copied(), |cut| group_of_piece[pieces.cuts_below(cut)])
    }

    /// The fewest columns that tell apart whatever these or `other` do.
    pub fn refined_by(&self, other: &Columns) -> Self {
        assert_eq!(self.symbol_count(), other.symbol_count(), "both are over one alphabet");
        let cuts = self.cuts().chain(other.cuts());
        let mut own = self.of_rising();
        let mut others = other.of_rising();
        Columns::by_key(self.symbol_count(), cuts, |symbol| (own(symbol), others(symbol)))
    }

    /// Merges the columns that have the same edges everywhere in `nfa`, if there are any.
    pub fn merged_for(&self, nfa: &Nfa) -> Option<Self> {
        assert_eq!(self.count(), nfa.width(), "the automaton reads these columns");
        let reading_edges = || nfa.edges().filter(|(_, edge)| edge.column != EPSILON);

        // A sum of hashes does not depend on the order of the edges.
        let mut fingerprints = vec![(0u64, 0u32); nfa.width()];
        for (from, edge) in reading_edges() {
            let (hash, count) = &mut fingerprints[edge.column];
            *hash = hash.wrapping_add(mix(u64::from(from.as_u32()) << 32 | u64::from(edge.to.as_u32())));
            *count += 1;
        }

        let mut first_with = FxHashMap::default();
        let leader = |column: Column| *first_with.entry(fingerprints[column]).or_insert(column);
        let leader_of: Vec<Column> = nfa.columns().map(leader).collect();
        if first_with.len() == nfa.width() {
            return None;
        }

        // The counts agree, so columns are alike if each one's edges are among its leader's.
        let is_confirmed = reading_edges().all(|(from, edge)| {
            let leader = leader_of[edge.column];
            leader == edge.column || nfa.row(from).binary_search(&Edge { column: leader, to: edge.to }).is_ok()
        });
        let mut column_of = self.of_rising();
        is_confirmed.then(|| Columns::by_key(self.symbol_count(), self.cuts(), |symbol| leader_of[column_of(symbol)]))
    }

    pub fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn all(&self) -> impl Iterator<Item = Column> + use<> {
        Column::all(self.count())
    }

    pub fn symbol_count(&self) -> usize {
        self.cuts[self.cuts.len() - 1].index()
    }

    pub fn is_identity(&self) -> bool {
        self.count() == self.symbol_count()
    }

    /// The first symbol of each stretch.
    pub fn cuts(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.cuts[..self.cuts.len() - 1].iter().copied()
    }

    /// The number of the stretch that holds `symbol`.
    #[inline]
    fn stretch_at(&self, symbol: Symbol) -> usize {
        let is_cut_everywhere = self.column_of_stretch.len() == self.symbol_count();
        if is_cut_everywhere { symbol.index() } else { self.cuts.partition_point(|&cut| cut <= symbol) - 1 }
    }

    #[inline]
    pub fn of(&self, symbol: Symbol) -> Column {
        self.column_of_stretch[self.stretch_at(symbol)]
    }

    /// As [`Columns::of`], but quicker if the symbols come in order.
    fn of_rising(&self) -> impl FnMut(Symbol) -> Column {
        let mut cursor = Cursor::new(&self.cuts);
        move |symbol| self.column_of_stretch[cursor.stretch_at(symbol)]
    }

    /// Whether a stretch of symbols lies in one column.
    pub fn is_uncut(&self, stretch: Stretch) -> bool {
        stretch.end <= self.cuts[self.stretch_at(stretch.start) + 1]
    }

    /// The columns that have a symbol in `set`, in order.
    pub fn meeting(&self, set: &[Stretch]) -> Vec<Column> {
        let mut columns = Vec::new();
        let mut cursor = Cursor::new(&self.cuts);
        for stretch in set.iter().filter(|stretch| !stretch.is_empty()) {
            let met = cursor.stretch_at(stretch.start)..cursor.cuts_below(stretch.end);
            columns.extend_from_slice(&self.column_of_stretch[met]);
        }

        // A large class meets the same few columns again and again, and most of those need not be sorted.
        columns.dedup();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// A column's symbols, in order.
    pub fn stretches(&self, column: Column) -> impl Iterator<Item = Stretch> + '_ {
        let own = self.offsets[column] as usize..self.offsets[column.index() + 1] as usize;
        self.stretches[own].iter().map(|&stretch| self.cuts[stretch as usize]..self.cuts[stretch as usize + 1])
    }

    /// A column's symbols one by one, in order. There may be a million.
    pub fn members(&self, column: Column) -> impl Iterator<Item = Symbol> + '_ {
        self.stretches(column).flat_map(|stretch| stretch.start.index()..stretch.end.index()).map(Symbol::new)
    }

    /// The number of symbols in a column.
    #[inline]
    pub fn size(&self, column: Column) -> usize {
        self.sizes[column] as usize
    }

    #[inline]
    pub fn least(&self, column: Column) -> Symbol {
        let first_stretch = self.stretches[self.offsets[column] as usize];
        self.cuts[first_stretch as usize]
    }

    /// The least word of symbols with these columns.
    pub fn spell(&self, columns: &[Column]) -> Word {
        columns.iter().map(|&column| self.least(column)).collect()
    }

    /// The columns of a word of symbols.
    pub fn read(&self, symbols: &[Symbol]) -> ColumnWord {
        symbols.iter().map(|&symbol| self.of(symbol)).collect()
    }
}

/// Finds symbols among sorted cuts. Most come in order, so it looks just behind the last one before it searches.
struct Cursor<'a> {
    cuts: &'a [Symbol],
    last_answer: usize,
}

impl<'a> Cursor<'a> {
    const NEARBY: usize = 4;

    fn new(cuts: &'a [Symbol]) -> Self {
        Cursor { cuts, last_answer: 0 }
    }

    #[inline]
    fn cuts_below(&mut self, symbol: Symbol) -> usize {
        let (passed, ahead) = self.cuts.split_at(self.last_answer);
        let is_ahead = passed.last().is_none_or(|&cut| cut < symbol);

        self.last_answer = match ahead.iter().take(Self::NEARBY).position(|&cut| cut >= symbol) {
            Some(distance) if is_ahead => passed.len() + distance,
            _ => self.cuts.partition_point(|&cut| cut < symbol),
        };
        self.last_answer
    }

    /// The number of the stretch that holds `symbol`.
    #[inline]
    fn stretch_at(&mut self, symbol: Symbol) -> usize {
        self.cuts_below(symbol.plus(1)) - 1
    }
}

/// The first symbol and those of `cuts` that lie within the alphabet, in order and once each.
fn sorted_cuts(symbol_count: usize, cuts: impl IntoIterator<Item = Symbol>) -> Vec<Symbol> {
    let mut sorted = vec![Symbol::FIRST];
    sorted.extend(cuts);
    sorted.retain(|cut| cut.index() < symbol_count);
    // The cuts come in a few sorted runs, which the stable sort only has to merge.
    sorted.sort();
    sorted.dedup();
    sorted
}

#[cfg(test)]
mod tests {
    use super::super::naive::{self, Rng};
    use super::*;

    const SYMBOL_COUNT: usize = 12;

    fn random_set(rng: &mut Rng) -> Vec<Stretch> {
        let bounds: Vec<Symbol> = Symbol::all(SYMBOL_COUNT + 1).filter(|_| rng.u8(..3) == 0).collect();
        bounds.chunks_exact(2).map(|pair| pair[0]..pair[1]).collect()
    }

    #[test]
    fn symbols_share_a_column_exactly_when_no_set_parts_them() {
        naive::for_seeds(300, |rng| {
            let sets: Vec<Vec<Stretch>> = (0..4).map(|_| random_set(rng)).collect();
            let has = |set: &Vec<Stretch>, symbol| set.iter().any(|stretch| stretch.contains(&symbol));
            let signature = |symbol| sets.iter().map(|set| has(set, symbol)).collect::<Vec<_>>();

            let columns = Columns::separating(SYMBOL_COUNT, &sets);
            let [left, right] = [&sets[..2], &sets[2..]].map(|half| Columns::separating(SYMBOL_COUNT, half));
            assert_eq!(left.refined_by(&right), columns);

            for symbol in Symbol::all(SYMBOL_COUNT) {
                let alike: Vec<_> = Symbol::all(SYMBOL_COUNT).filter(|&s| signature(s) == signature(symbol)).collect();
                let column = columns.of(symbol);
                assert_eq!(columns.members(column).collect::<Vec<_>>(), alike);
                assert_eq!((columns.size(column), columns.least(column)), (alike.len(), alike[0]));
                assert_eq!(columns.meeting(&sets[0]).contains(&column), has(&sets[0], symbol));
            }
            assert!(columns.all().map(|column| columns.least(column)).is_sorted());
        });
    }
}
