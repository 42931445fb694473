//! The one automaton type: compressed rows of sorted edges.
//!
//! A DFA is an [`Nfa`] that happens to be deterministic. Where all rows are equally long, as in any complete DFA,
//! the offsets are dropped and the edges form a dense table.

use std::ops::Range;
use std::sync::Arc;

use super::{EPSILON, Label, NONE, State};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub label: Label,
    pub to: State,
}

/// A finite automaton. Cloning it, or changing its start states, shares the edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    starts: Vec<State>,
    table: Arc<Table>,
}

#[derive(Debug, PartialEq, Eq)]
struct Table {
    width: u32,
    /// Where each row begins, and the last ends; empty if every row has `stride` edges.
    offsets: Vec<u32>,
    stride: usize,
    edges: Vec<Edge>,
    accepting: Vec<bool>,
    has_epsilon: bool,
    has_choice: bool,
}

impl Nfa {
    pub fn state_count(&self) -> usize {
        self.table.accepting.len()
    }

    pub fn states(&self) -> Range<State> {
        0..self.state_count() as State
    }

    /// The number of labels.
    pub fn width(&self) -> u32 {
        self.table.width
    }

    pub fn edge_count(&self) -> usize {
        self.table.edges.len()
    }

    /// The start states, in order. There may be none.
    pub fn starts(&self) -> &[State] {
        &self.starts
    }

    #[inline]
    pub fn accepts_at(&self, state: State) -> bool {
        self.table.accepting[state as usize]
    }

    pub fn accepting_states(&self) -> impl Iterator<Item = State> + '_ {
        self.states().filter(|&state| self.accepts_at(state))
    }

    /// The edges out of `state`, by label and then target, so with empty moves last.
    #[inline]
    pub fn row(&self, state: State) -> &[Edge] {
        let (table, state) = (&*self.table, state as usize);
        if table.offsets.is_empty() {
            &table.edges[state * table.stride..(state + 1) * table.stride]
        } else {
            &table.edges[table.offsets[state] as usize..table.offsets[state + 1] as usize]
        }
    }

    /// Every edge, with its source.
    pub fn edges(&self) -> impl Iterator<Item = (State, Edge)> + '_ {
        self.states().flat_map(|from| self.row(from).iter().map(move |&edge| (from, edge)))
    }

    #[inline]
    pub fn edges_on(&self, state: State, label: Label) -> &[Edge] {
        let row = self.row(state);
        let rest = &row[row.partition_point(|edge| edge.label < label)..];
        &rest[..rest.iter().take_while(|edge| edge.label == label).count()]
    }

    /// The first target of `state` on `label`: in a DFA, the only one.
    #[inline]
    pub fn next(&self, state: State, label: Label) -> Option<State> {
        match self.row(state).get(label as usize) {
            Some(edge) if edge.label == label && !self.table.has_choice => Some(edge.to),
            _ => self.edges_on(state, label).first().map(|edge| edge.to),
        }
    }

    pub fn has_epsilon(&self) -> bool {
        self.table.has_epsilon
    }

    /// One start, no empty move, and no two targets on one label.
    pub fn is_deterministic(&self) -> bool {
        self.starts.len() == 1 && !self.table.has_epsilon && !self.table.has_choice
    }

    /// Whether every state has an edge on every label.
    pub fn is_complete(&self) -> bool {
        if self.table.has_epsilon || self.table.has_choice {
            return self.states().all(|state| self.missing_labels(state).next().is_none());
        }
        self.edge_count() as u64 == self.state_count() as u64 * u64::from(self.width())
    }

    /// Whether `state` rejects and never leaves. A minimal DFA has no other dead state.
    pub fn is_sink(&self, state: State) -> bool {
        !self.accepts_at(state) && self.row(state).iter().all(|edge| edge.to == state)
    }

    pub fn missing_labels(&self, state: State) -> impl Iterator<Item = Label> + '_ {
        (0..self.width()).filter(move |&label| self.next(state, label).is_none())
    }

    pub fn with_starts(&self, mut starts: Vec<State>) -> Nfa {
        starts.sort_unstable();
        starts.dedup();
        Nfa { starts, table: self.table.clone() }
    }

    /// The same edges, with acceptance as `accepts` says.
    pub fn with_acceptance(&self, accepts: impl Fn(State) -> bool) -> Nfa {
        let table = &*self.table;
        let accepting = self.states().map(accepts).collect();
        let table = Table { offsets: table.offsets.clone(), edges: table.edges.clone(), accepting, ..*table };
        Nfa { starts: self.starts.clone(), table: Arc::new(table) }
    }

    /// The automaton on the states of `kept`, renumbered in that order. Edges to other states are dropped.
    pub fn restricted(&self, kept: &[State]) -> Nfa {
        let mut number = vec![NONE; self.state_count()];
        for (new, &old) in kept.iter().enumerate() {
            number[old as usize] = new as State;
        }
        self.image(kept, &number)
    }

    /// One state for each of `sources`, with its row and acceptance. `number` maps targets, or drops them by [`NONE`].
    pub fn image(&self, sources: &[State], number: &[State]) -> Nfa {
        let mut rows = Rows::new(self.width());
        for &old in sources {
            for edge in self.row(old) {
                let to = number[edge.to as usize];
                if to != NONE {
                    rows.edge(edge.label, to);
                }
            }
            rows.end_row(self.accepts_at(old));
        }
        rows.finish(self.starts.iter().map(|&old| number[old as usize]).filter(|&new| new != NONE).collect())
    }

    /// Whether both are views of the very same edges and acceptance.
    pub fn shares_table_with(&self, other: &Nfa) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }

    pub fn bytes(&self) -> usize {
        self.edge_count() * size_of::<Edge>() + self.state_count() * 5
    }
}

/// Builds an automaton one whole row after another, without a copy.
#[derive(Debug)]
pub struct Rows {
    width: u32,
    offsets: Vec<u32>,
    edges: Vec<Edge>,
    accepting: Vec<bool>,
}

impl Rows {
    pub fn new(width: u32) -> Self {
        Rows { width, offsets: vec![0], edges: Vec::new(), accepting: Vec::new() }
    }

    /// Adds an edge to the open row, in any order.
    #[inline]
    pub fn edge(&mut self, label: Label, to: State) {
        self.edges.push(Edge { label, to });
    }

    #[inline]
    pub fn edges(&mut self, edges: &[Edge]) {
        // Most rows are too short to repay a call to copy them.
        self.edges.extend(edges.iter().map(|edge| Edge { label: edge.label, to: edge.to }));
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The edges that were added last, so that their targets can be settled later.
    pub fn edges_from(&mut self, first: usize) -> &mut [Edge] {
        &mut self.edges[first..]
    }

    #[inline]
    pub fn end_row(&mut self, accepting: bool) {
        self.offsets.push(self.edges.len() as u32);
        self.accepting.push(accepting);
    }

    pub fn bytes(&self) -> usize {
        self.edges.len() * size_of::<Edge>() + self.accepting.len() * 5
    }

    pub fn finish(mut self, starts: Vec<State>) -> Nfa {
        let bounds = |pair: &[u32]| pair[0] as usize..pair[1] as usize;
        let rows = || self.offsets.windows(2).map(|pair| &self.edges[bounds(pair)]);
        let is_function = |row: &[Edge]| row.windows(2).all(|pair| pair[0].label < pair[1].label);
        let mut has_choice = false;
        if !rows().all(is_function) {
            self.sort_rows();
            has_choice = !self.offsets.windows(2).all(|pair| is_function(&self.edges[bounds(pair)]));
        }
        let Rows { width, mut offsets, edges, accepting } = self;
        let has_epsilon = edges.iter().fold(false, |any, edge| any | (edge.label == EPSILON));
        let stride = offsets.get(1).map_or(0, |&end| end as usize);
        if offsets.windows(2).all(|pair| bounds(pair).len() == stride) {
            offsets = Vec::new();
        }
        let table = Table { width, offsets, stride, edges, accepting, has_epsilon, has_choice };
        Nfa { starts: Vec::new(), table: Arc::new(table) }.with_starts(starts)
    }

    /// Sorts each row and drops repeated edges, in place.
    fn sort_rows(&mut self) {
        let (mut begin, mut kept) = (0, 0);
        for offset in &mut self.offsets[1..] {
            let (end, row_start) = (*offset as usize, kept);
            self.edges[begin..end].sort_unstable_by_key(|edge| u64::from(edge.label) << 32 | u64::from(edge.to));
            for index in begin..end {
                if kept == row_start || self.edges[kept - 1] != self.edges[index] {
                    self.edges[kept] = self.edges[index];
                    kept += 1;
                }
            }
            (begin, *offset) = (end, kept as u32);
        }
        self.edges.truncate(kept);
    }
}

/// Builds an automaton from states and edges that come in any order.
#[derive(Debug, Default)]
pub struct NfaBuilder {
    pub starts: Vec<State>,
    pub accepting: Vec<bool>,
    /// The source of each of `edges`.
    pub sources: Vec<State>,
    pub edges: Vec<Edge>,
}

impl NfaBuilder {
    pub fn state(&mut self, accepting: bool) -> State {
        self.accepting.push(accepting);
        (self.accepting.len() - 1) as State
    }

    #[inline]
    pub fn edge(&mut self, from: State, label: Label, to: State) {
        self.sources.push(from);
        self.edges.push(Edge { label, to });
    }

    /// Copies the states and edges of `nfa`, but not its starts, and returns the new number of its state 0.
    pub fn append(&mut self, nfa: &Nfa) -> State {
        let base = self.accepting.len() as State;
        self.accepting.extend_from_slice(&nfa.table.accepting);
        nfa.edges().for_each(|(from, edge)| self.edge(base + from, edge.label, base + edge.to));
        base
    }

    pub fn bytes(&self) -> usize {
        self.edges.len() * 20 + self.accepting.len() * 5
    }

    pub fn finish(self, width: u32) -> Nfa {
        let NfaBuilder { starts, accepting, sources, mut edges } = self;
        let mut offsets = vec![0u32; accepting.len() + 1];
        for &from in &sources {
            offsets[from as usize + 1] += 1;
        }
        for state in 0..accepting.len() {
            offsets[state + 1] += offsets[state];
        }
        if !sources.is_sorted() {
            let mut cursor = offsets.clone();
            let mut placed = vec![Edge::default(); edges.len()];
            for (&from, &edge) in sources.iter().zip(&edges) {
                placed[cursor[from as usize] as usize] = edge;
                cursor[from as usize] += 1;
            }
            edges = placed;
        }
        drop(sources);
        Rows { width, offsets, edges, accepting }.finish(starts)
    }
}
