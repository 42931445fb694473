//! The subset construction, on demand.
//!
//! A candidate subset is built in scratch space and stored only when it is new. Subsets are never sorted: the hash
//! ignores order, and equality is tested against the marks that removed the candidate's duplicates.

use hashbrown::HashTable;

use super::graph::{Buckets, Marks};
use super::run::close;
use super::{Column, Edge, Limit, Meter, NONE, Nfa, State, Subset, mix, pack};

/// The empty set, which rows leave out.
pub const EMPTY: Subset = Subset::FIRST;

/// A subset's entries in the tables, without its members and its edges.
const BYTES_FOR_A_SUBSET: usize = 36;

/// A DFA whose rows are computed when they are first asked for.
pub struct Subsets {
    sets: Interner,
    start: Subset,
    buckets: Buckets,
    /// Where each subset's row lies in `edges`, or [`NONE`] before it is computed.
    rows: Vec<(u32, u32)>,
    edges: Vec<Edge<Subset>>,
}

/// Gives each set of states one number.
struct Interner {
    nfa: Nfa,
    /// Whether to drop the states that only pass on by empty moves, so that more subsets coincide.
    essentials_only: bool,
    /// The states of all subsets, one subset after another.
    members: Vec<State>,
    /// Where each subset begins in `members`, and the last one ends.
    offsets: Vec<usize>,
    accepting: Vec<bool>,
    /// Each subset with its hash.
    table: HashTable<(Subset, u32)>,
    /// The whole closure of the candidate.
    marks: Marks,
    /// The set that is being looked up.
    candidate: Vec<State>,
    /// How many states were visited for it.
    closure_size: usize,
}

impl Subsets {
    /// Subsets that keep only the states that matter to the language.
    pub fn new(nfa: &Nfa) -> Self {
        Self::build(nfa, nfa.has_epsilon())
    }

    /// Subsets as in the textbooks: whole closures.
    pub fn whole(nfa: &Nfa) -> Self {
        Self::build(nfa, false)
    }

    fn build(nfa: &Nfa, essentials_only: bool) -> Self {
        let mut sets = Interner {
            nfa: nfa.clone(),
            essentials_only,
            members: Vec::new(),
            offsets: vec![0],
            accepting: Vec::new(),
            table: HashTable::new(),
            marks: Marks::new(nfa.state_count()),
            candidate: Vec::new(),
            closure_size: 0,
        };

        // The empty set is interned first, which makes it `EMPTY`.
        sets.intern(&[]);
        let start = sets.intern(nfa.starts());
        Subsets { sets, start, buckets: Buckets::new(nfa.width()), rows: Vec::new(), edges: Vec::new() }
    }

    pub fn start(&self) -> Subset {
        self.start
    }

    /// The subset for the closure of `states`.
    pub fn intern(&mut self, states: &[State]) -> Subset {
        self.sets.intern(states)
    }

    /// How many subsets are known, the empty one included. They are numbered as they are found.
    pub fn count(&self) -> usize {
        self.sets.accepting.len()
    }

    /// In no particular order.
    #[inline]
    pub fn members(&self, subset: Subset) -> &[State] {
        self.sets.members(subset)
    }

    #[inline]
    pub fn accepts_at(&self, subset: Subset) -> bool {
        self.sets.accepting[subset]
    }

    pub fn bytes(&self) -> usize {
        self.sets.members.len() * size_of::<State>()
            + self.count() * BYTES_FOR_A_SUBSET
            + self.edges.len() * size_of::<Edge>()
    }

    /// Calls `visit` with each column that leads from `subset` to a set that is not empty, in order. Keeps no row.
    #[inline]
    pub fn successors(
        &mut self,
        subset: Subset,
        meter: &mut Meter,
        mut visit: impl FnMut(Column, Subset),
    ) -> Result<(), Limit> {
        let Subsets { sets, buckets, .. } = self;
        for &state in sets.members(subset) {
            buckets.add(sets.nfa.row(state));
        }

        // The buckets must be emptied even after a limit is met.
        let mut work = 1;
        let mut allowed = Ok(());
        buckets.drain(|column, targets| {
            if allowed.is_err() {
                return;
            }
            let target = sets.intern(targets);
            work += targets.len() + sets.closure_size + 8;
            allowed = meter.budget.allow(sets.accepting.len() - 1, sets.members.len() * size_of::<State>());
            if target != EMPTY {
                visit(column, target);
            }
        });
        allowed?;

        meter.budget.allow(0, self.bytes())?;
        meter.tick(work)
    }

    /// Computes the row of `subset`, unless it is known.
    #[inline]
    pub fn expand(&mut self, subset: Subset, meter: &mut Meter) -> Result<(), Limit> {
        let is_known = self.rows.get(subset.index()).is_some_and(|&(begin, _)| begin != NONE);
        if is_known {
            return Ok(());
        }

        // The edges are taken out for a moment, since `successors` needs all of `self`.
        let mut edges = std::mem::take(&mut self.edges);
        let begin = edges.len() as u32;
        let result = self.successors(subset, meter, |column, to| edges.push(Edge { column, to }));
        self.edges = edges;
        result?;

        self.rows.resize(self.count(), (NONE, NONE));
        self.rows[subset] = (begin, self.edges.len() as u32);
        meter.budget.allow(0, self.bytes())
    }

    /// The row of a subset that has been expanded.
    #[inline]
    pub fn row(&self, subset: Subset) -> &[Edge<Subset>] {
        let (begin, end) = self.rows[subset];
        &self.edges[begin as usize..end as usize]
    }

    /// Where `column` leads from `subset`.
    #[inline]
    pub fn next(&mut self, subset: Subset, column: Column, meter: &mut Meter) -> Result<Subset, Limit> {
        self.expand(subset, meter)?;
        let row = self.row(subset);
        Ok(row.binary_search_by_key(&column, |edge| edge.column).map_or(EMPTY, |index| row[index].to))
    }
}

impl Interner {
    #[inline(always)]
    fn members(&self, subset: Subset) -> &[State] {
        &self.members[self.offsets[subset]..self.offsets[subset.index() + 1]]
    }

    /// The subset for the closure of `states`, which may repeat.
    #[inline]
    fn intern(&mut self, states: &[State]) -> Subset {
        self.make_candidate(states);
        let hash = unordered_hash(&self.candidate);

        let is_candidate = |&(subset, stored_hash): &(Subset, u32)| stored_hash == hash && self.is_candidate(subset);
        if let Some(&(subset, _)) = self.table.find(widened(hash), is_candidate) {
            return subset;
        }

        let subset = Subset::new(self.accepting.len());
        self.table.insert_unique(widened(hash), (subset, hash), |&(_, hash)| widened(hash));
        self.accepting.push(self.candidate.iter().any(|&state| self.nfa.accepts_at(state)));
        self.members.extend_from_slice(&self.candidate);
        self.offsets.push(self.members.len());
        subset
    }

    #[inline(always)]
    fn make_candidate(&mut self, states: &[State]) {
        let Interner { nfa, marks, candidate, .. } = self;
        marks.clear();
        candidate.clear();
        candidate.extend_from_slice(states);

        // Each state is written to the next place, which is kept only for a new one. That needs no branch.
        let mut kept = 0;
        for &state in states {
            candidate[kept] = state;
            kept += usize::from(marks.insert(state));
        }
        candidate.truncate(kept);

        close(nfa, candidate, marks);
        self.closure_size = candidate.len();
        if self.essentials_only {
            candidate.retain(|&state| nfa.is_essential(state));
        }
    }

    #[inline(always)]
    fn is_candidate(&self, subset: Subset) -> bool {
        let members = self.members(subset);
        members.len() == self.candidate.len() && members.iter().all(|&state| self.marks.contains(state))
    }
}

/// A sum of hashes does not depend on the order of the states.
#[inline(always)]
fn unordered_hash(states: &[State]) -> u32 {
    let sum = states.iter().fold(0u64, |sum, &state| sum.wrapping_add(mix(state.as_u32().into())));
    mix(sum) as u32
}

/// The table reads both the lowest and the highest bits of a hash.
#[inline(always)]
fn widened(hash: u32) -> u64 {
    pack(hash, hash)
}
