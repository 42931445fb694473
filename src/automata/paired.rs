//! Constructions that run two automata at once, on pairs of states.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Budget, EPSILON, Limit, Nfa, Rows, State};

/// The pair itself, and its share of the hash table.
const BYTES_FOR_A_PAIR: usize = 32;

/// The product construction, on the pairs of states that can be reached.
pub fn intersection(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    let (product, _) = product(left, right, budget)?;
    Ok(product)
}

/// The states of `nfa` that some word of `words` leads to. One may be named several times.
pub fn states_after(nfa: &Nfa, words: &Nfa, budget: &Budget) -> Result<Vec<State>, Limit> {
    let (_, pairs) = product(nfa, words, budget)?;
    Ok(pairs.into_iter().filter(|&(_, q)| words.accepts_at(q)).map(|(p, _)| p).collect())
}

/// Also returns the pair that each state stands for.
fn product(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<(Nfa, Vec<(State, State)>), Limit> {
    assert_eq!(left.width(), right.width(), "the automata read the same columns");
    let mut pairs = PairStates::default();
    let starts = pairs.starts(left, right, budget)?;
    let mut rows = Rows::new(left.width());
    let mut meter = budget.meter();

    while let Some((p, q)) = pairs.next_to_visit() {
        // The two read a column together, and take an empty move alone.
        for edge in left.row(p) {
            if edge.column == EPSILON {
                rows.edge(EPSILON, pairs.state(edge.to, q));
                continue;
            }
            for other in right.edges_on(q, edge.column) {
                rows.edge(edge.column, pairs.state(edge.to, other.to));
            }
            budget.allow(pairs.count(), pairs.bytes() + rows.bytes())?;
        }
        for other in right.edges_on(q, EPSILON) {
            rows.edge(EPSILON, pairs.state(p, other.to));
        }
        rows.end_row(left.accepts_at(p) && right.accepts_at(q));

        budget.allow(pairs.count(), 0)?;
        meter.tick(1 + left.row(p).len())?;
    }
    Ok((rows.finish(starts), pairs.pairs))
}

/// The words that interleave one of `left` with one of `right`. Each column moves one of the two, and the other waits.
pub fn shuffle(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    assert_eq!(left.width(), right.width(), "the automata read the same columns");
    let mut pairs = PairStates::default();
    let starts = pairs.starts(left, right, budget)?;
    let mut rows = Rows::new(left.width());
    let mut meter = budget.meter();

    while let Some((p, q)) = pairs.next_to_visit() {
        for edge in left.row(p) {
            rows.edge(edge.column, pairs.state(edge.to, q));
        }
        for edge in right.row(q) {
            rows.edge(edge.column, pairs.state(p, edge.to));
        }
        rows.end_row(left.accepts_at(p) && right.accepts_at(q));

        budget.allow(pairs.count(), pairs.bytes() + rows.bytes())?;
        meter.tick(1 + left.row(p).len() + right.row(q).len())?;
    }
    Ok(rows.finish(starts))
}

/// Numbers pairs, and hands each out once for a visit, in the order of the numbers.
#[derive(Default)]
pub struct PairStates<Second = State> {
    pairs: Vec<(State, Second)>,
    numbers: FxHashMap<(State, Second), State>,
    visited: usize,
}

impl PairStates {
    /// The state of each pair of start states.
    fn starts(&mut self, left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Vec<State>, Limit> {
        budget.allow(left.starts().len().saturating_mul(right.starts().len()), 0)?;

        let mut starts = Vec::new();
        for &p in left.starts() {
            for &q in right.starts() {
                starts.push(self.state(p, q));
            }
        }
        Ok(starts)
    }
}

impl<Second: Copy + Eq + Hash> PairStates<Second> {
    /// The state that stands for a pair, which may be new.
    #[inline]
    pub fn state(&mut self, p: State, q: Second) -> State {
        *self.numbers.entry((p, q)).or_insert_with(|| {
            self.pairs.push((p, q));
            State::new(self.pairs.len() - 1)
        })
    }

    #[inline]
    pub fn next_to_visit(&mut self) -> Option<(State, Second)> {
        let pair = *self.pairs.get(self.visited)?;
        self.visited += 1;
        Some(pair)
    }

    pub fn count(&self) -> usize {
        self.pairs.len()
    }

    pub fn bytes(&self) -> usize {
        self.count() * BYTES_FOR_A_PAIR
    }
}
