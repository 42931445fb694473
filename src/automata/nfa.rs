//! The one automaton type: compressed rows of sorted edges.
//!
//! Where all rows are equally long, as in any complete DFA, the offsets are dropped and the edges form a dense table.

use std::sync::Arc;

use super::{Column, EPSILON, State, pack};

/// A transition, as it stands in the row of its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge<Target = State> {
    pub column: Column,
    pub to: Target,
}

/// A finite automaton. Cloning it, or changing its start states, shares the edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    starts: Vec<State>,
    table: Arc<Table>,
}

#[derive(Debug, PartialEq, Eq)]
struct Table {
    width: usize,
    /// Where each row begins, and the last ends; empty if every row has `stride` edges.
    offsets: Vec<u32>,
    stride: usize,
    edges: Vec<Edge>,
    accepting: Vec<bool>,
    has_epsilon: bool,
    /// Whether some state has two edges on one column.
    has_choice: bool,
}

impl Nfa {
    /// Its row's offset and its acceptance.
    pub(super) const BYTES_FOR_A_STATE: usize = size_of::<u32>() + size_of::<bool>();

    pub fn state_count(&self) -> usize {
        self.table.accepting.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + Clone + use<> {
        State::all(self.state_count())
    }

    pub fn has_state(&self, state: State) -> bool {
        state.index() < self.state_count()
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.table.width
    }

    /// Every column, without [`EPSILON`].
    pub fn columns(&self) -> impl DoubleEndedIterator<Item = Column> + ExactSizeIterator + Clone + use<> {
        Column::all(self.width())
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
        self.table.accepting[state]
    }

    pub fn accepting_states(&self) -> impl Iterator<Item = State> + '_ {
        self.states().filter(|&state| self.accepts_at(state))
    }

    pub fn has_accepting_state(&self) -> bool {
        self.table.accepting.contains(&true)
    }

    /// For each state, whether it accepts.
    pub fn acceptance(&self) -> &[bool] {
        &self.table.accepting
    }

    /// The edges out of `state`, by column and then target, so with empty moves last.
    #[inline]
    pub fn row(&self, state: State) -> &[Edge] {
        let table = &*self.table;
        let state = state.index();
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
    pub fn edges_on(&self, state: State, column: Column) -> &[Edge] {
        let row = self.row(state);
        let first = row.partition_point(|edge| edge.column < column);
        let rest = &row[first..];
        let count = rest.iter().take_while(|edge| edge.column == column).count();
        &rest[..count]
    }

    /// The edges out of `state`, in one slice for each column that it reads.
    #[inline]
    pub fn edges_by_column(&self, state: State) -> impl Iterator<Item = &[Edge]> {
        self.row(state).chunk_by(|a, b| a.column == b.column)
    }

    /// Whether `state` does more than pass on by empty moves: it accepts, or reads a column.
    #[inline]
    pub fn is_essential(&self, state: State) -> bool {
        self.row(state).first().is_some_and(|edge| edge.column != EPSILON) || self.accepts_at(state)
    }

    pub fn has_epsilon(&self) -> bool {
        self.table.has_epsilon
    }

    /// One start, no empty move, and no two targets on one column.
    pub fn is_deterministic(&self) -> bool {
        self.starts.len() == 1 && self.has_deterministic_rows()
    }

    /// No empty move and no two targets on one column, whatever the start states.
    pub fn has_deterministic_rows(&self) -> bool {
        !self.table.has_epsilon && !self.table.has_choice
    }

    /// Whether every state has an edge on every column.
    pub fn is_complete(&self) -> bool {
        if !self.has_deterministic_rows() {
            return self.states().all(|state| self.missing_columns(state).next().is_none());
        }
        self.edge_count() as u64 == self.state_count() as u64 * self.width() as u64
    }

    /// Whether `state` rejects and never leaves. A minimal DFA has no other dead state.
    #[inline]
    pub fn is_sink(&self, state: State) -> bool {
        self.row(state).iter().all(|edge| edge.to == state) && !self.accepts_at(state)
    }

    pub fn missing_columns(&self, state: State) -> impl Iterator<Item = Column> + '_ {
        // A complete row of a DFA has each edge at the position of its column, which saves the search.
        let is_in_place =
            move |column: Column| self.row(state).get(column.index()).is_some_and(|edge| edge.column == column);
        self.columns().filter(move |&column| !is_in_place(column) && self.edges_on(state, column).is_empty())
    }

    pub fn with_starts(&self, mut starts: Vec<State>) -> Nfa {
        starts.sort_unstable();
        starts.dedup();
        assert!(starts.last().is_none_or(|&start| self.has_state(start)), "a start state is a state");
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
        let mut number = vec![State::NONE; self.state_count()];
        for (new, &old) in kept.iter().enumerate() {
            number[old] = State::new(new);
        }
        self.renumbered(kept, &number)
    }

    /// One state for each of `sources`, with its row and acceptance. `number` maps targets, or drops them by [`State::NONE`].
    pub fn renumbered(&self, sources: &[State], number: &[State]) -> Nfa {
        let mut rows = Rows::new(self.width());
        for &old in sources {
            for edge in self.row(old) {
                let to = number[edge.to];
                if to != State::NONE {
                    rows.edge(edge.column, to);
                }
            }
            rows.end_row(self.accepts_at(old));
        }

        let starts = self.starts.iter().map(|&old| number[old]);
        rows.finish(starts.filter(|&new| new != State::NONE).collect())
    }

    /// Whether both are views of the very same edges and acceptance.
    pub fn shares_table_with(&self, other: &Nfa) -> bool {
        Arc::ptr_eq(&self.table, &other.table)
    }

    pub fn bytes(&self) -> usize {
        self.edge_count() * size_of::<Edge>() + self.state_count() * Nfa::BYTES_FOR_A_STATE
    }
}

/// Builds an automaton one whole row after another, without a copy.
#[derive(Debug)]
pub struct Rows {
    width: usize,
    offsets: Vec<u32>,
    edges: Vec<Edge>,
    accepting: Vec<bool>,
}

impl Rows {
    pub fn new(width: usize) -> Self {
        Rows { width, offsets: vec![0], edges: Vec::new(), accepting: Vec::new() }
    }

    /// The row of state `n` is `edges[offsets[n]..offsets[n + 1]]`.
    pub(super) fn from_parts(width: usize, offsets: Vec<u32>, edges: Vec<Edge>, accepting: Vec<bool>) -> Self {
        Rows { width, offsets, edges, accepting }
    }

    /// Adds an edge to the open row, in any order.
    #[inline]
    pub fn edge(&mut self, column: Column, to: State) {
        self.edges.push(Edge { column, to });
    }

    #[inline]
    pub fn edges(&mut self, edges: &[Edge]) {
        // Most rows are too short to repay a call to copy them.
        self.edges.extend(edges.iter().map(|edge| Edge { column: edge.column, to: edge.to }));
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
        self.edges.len() * size_of::<Edge>() + self.accepting.len() * Nfa::BYTES_FOR_A_STATE
    }

    pub fn finish(mut self, starts: Vec<State>) -> Nfa {
        // The rows of a DFA usually come sorted, and then one look shows both their order and the lack of choice.
        let mut has_choice = false;
        if !self.has_rising_columns() {
            self.sort_rows();
            has_choice = !self.has_rising_columns();
        }

        let Rows { width, mut offsets, edges, accepting } = self;
        debug_assert!(edges.iter().all(|edge| edge.to.index() < accepting.len()), "an edge leads to a state");
        debug_assert!(
            edges.iter().all(|edge| edge.column.index() < width || edge.column == EPSILON),
            "an edge reads a column"
        );

        // Unlike `any`, this has no early exit, so it is compiled to vector instructions.
        let has_epsilon = edges.iter().fold(false, |any, edge| any | (edge.column == EPSILON));

        let stride = offsets.get(1).map_or(0, |&end| end as usize);
        let is_dense = offsets.windows(2).all(|ends| (ends[1] - ends[0]) as usize == stride);
        if is_dense {
            offsets = Vec::new();
        }

        let table = Table { width, offsets, stride, edges, accepting, has_epsilon, has_choice };
        Nfa { starts: Vec::new(), table: Arc::new(table) }.with_starts(starts)
    }

    /// Whether each row is sorted and reads no column twice.
    fn has_rising_columns(&self) -> bool {
        self.offsets.windows(2).all(|ends| {
            let row = &self.edges[ends[0] as usize..ends[1] as usize];
            row.windows(2).all(|pair| pair[0].column < pair[1].column)
        })
    }

    /// Sorts each row and drops repeated edges, in place.
    fn sort_rows(&mut self) {
        let mut old_begin = 0;
        let mut kept = 0;
        for offset in &mut self.offsets[1..] {
            let old_end = *offset as usize;
            self.edges[old_begin..old_end].sort_unstable_by_key(|edge| pack(edge.column.as_u32(), edge.to.as_u32()));

            let new_begin = kept;
            for index in old_begin..old_end {
                let is_repeat = kept != new_begin && self.edges[kept - 1] == self.edges[index];
                if !is_repeat {
                    self.edges[kept] = self.edges[index];
                    kept += 1;
                }
            }

            *offset = kept as u32;
            old_begin = old_end;
        }
        self.edges.truncate(kept);
    }
}
