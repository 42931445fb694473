//! The subset construction for at most 64 states: a subset is one machine word, and a step is a few table look-ups.

use crate::automata::run::Runner;
use crate::automata::{Budget, Dfa, EPSILON, Limit, Nfa, Rows, State, mix, ops, prefetch};

/// Below this size there are too few subsets to repay the tables.
const LEAST_STATES: usize = 12;
const MOST_COLUMNS: usize = 32;
/// Subsets expanded at a time. Their look-ups do not depend on each other, so the cache misses overlap.
const BATCH: usize = 64;

pub fn suits(nfa: &Nfa) -> bool {
    (LEAST_STATES..=64).contains(&nfa.state_count()) && nfa.width() <= MOST_COLUMNS
}

pub fn determinize(nfa: &Nfa, budget: &Budget) -> Result<Dfa, Limit> {
    let width = nfa.width();
    let closures = closures(nfa);
    let start = nfa.starts().iter().fold(0, |mask, &state| mask | closures[state]);
    if start == 0 {
        return Ok(ops::nothing(width));
    }

    let tables = step_tables(nfa, &closures);
    let tables_for_a_column = nfa.state_count().div_ceil(8);
    let accepting = mask_of(nfa.accepting_states());

    let mut known = Masks::default();
    known.reserve(1, budget)?;
    known.intern(start);
    let mut rows = Rows::new(width);
    let mut meter = budget.meter();
    let mut targets = Vec::new();

    let mut done = 0;
    while done < known.masks.len() {
        let batch = done..known.masks.len().min(done + BATCH);
        done = batch.end;

        // First the targets of the whole batch, row by row.
        targets.clear();
        for &mask in &known.masks[batch.clone()] {
            targets.extend(tables.chunks_exact(tables_for_a_column).map(|tables| step(mask, tables)));
        }

        // Then their numbers.
        known.reserve(targets.len(), budget)?;
        known.prefetch(&targets);
        for (index, state) in batch.enumerate() {
            let row = &targets[index * width..][..width];
            for (column, &mask) in nfa.columns().zip(row) {
                if mask != 0 {
                    rows.edge(column, known.intern(mask));
                }
            }
            rows.end_row(known.masks[state] & accepting != 0);
        }

        budget.allow(known.masks.len(), known.bytes() + rows.bytes())?;
        meter.tick(targets.len())?;
    }
    Ok(Dfa::from_rows(rows))
}

fn mask_of(states: impl Iterator<Item = State>) -> u64 {
    states.fold(0, |mask, state| mask | 1 << state.index())
}

/// Each state's closure, without the states that only pass on by empty moves.
fn closures(nfa: &Nfa) -> Vec<u64> {
    let mut runner = Runner::new(nfa);
    let closure = |state| {
        runner.restart(&[state]);
        mask_of(runner.states().iter().copied().filter(|&member| nfa.is_essential(member)))
    };
    nfa.states().map(closure).collect()
}

/// Where one column leads from each subset of eight states.
type StepTable = [u64; 256];

/// Where a column leads from the states of `mask`, given the column's table for each byte.
#[inline(always)]
fn step(mask: u64, tables: &[StepTable]) -> u64 {
    let mut targets = 0;
    for (table, byte) in tables.iter().zip(mask.to_le_bytes()) {
        targets |= table[usize::from(byte)];
    }
    targets
}

/// For each column in turn, a table for each byte of a subset.
fn step_tables(nfa: &Nfa, closures: &[u64]) -> Vec<StepTable> {
    let tables_for_a_column = nfa.state_count().div_ceil(8);
    let mut tables = vec![[0; 256]; nfa.width() * tables_for_a_column];

    // The entries for single states come from the edges.
    for (from, edge) in nfa.edges() {
        if edge.column != EPSILON {
            let table = &mut tables[edge.column.index() * tables_for_a_column + from.index() / 8];
            table[1 << (from.index() % 8)] |= closures[edge.to];
        }
    }

    // Any other is the union of two earlier ones: its lowest state, and the rest.
    for table in &mut tables {
        for byte in 1..256usize {
            let rest = byte & (byte - 1);
            let lowest = byte ^ rest;
            table[byte] = table[lowest] | table[rest];
        }
    }
    tables
}

/// Numbers masks, in a hash table with open addressing.
#[derive(Default)]
struct Masks {
    /// The mask of each state of the DFA.
    masks: Vec<u64>,
    /// A state plus one, or 0 where the slot is free. The length is a power of two.
    slots: Vec<u32>,
}

impl Masks {
    fn bytes(&self) -> usize {
        size_of_val(&self.masks[..]) + size_of_val(&self.slots[..])
    }

    /// The slot where the search for `mask` begins.
    fn home(&self, mask: u64) -> usize {
        mix(mask) as usize & (self.slots.len() - 1)
    }

    /// The slot that holds `mask`, or the free one where it belongs.
    #[inline]
    fn slot(&self, mask: u64) -> usize {
        let mut slot = self.home(mask);
        while self.slots[slot] != 0 && self.masks[self.slots[slot] as usize - 1] != mask {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// Makes sure that the table is at most half full after `more` new masks.
    fn reserve(&mut self, more: usize, budget: &Budget) -> Result<(), Limit> {
        let needed = (self.masks.len() + more) * 2;
        if needed > self.slots.len() {
            self.slots = vec![0; (needed * 2).next_power_of_two()];
            for (state, &mask) in (1..).zip(&self.masks) {
                let slot = self.slot(mask);
                self.slots[slot] = state;

                // Moving a hundred million masks takes seconds.
                if state % (1 << 16) == 0 {
                    budget.spend(0)?;
                }
            }
        }
        Ok(())
    }

    /// Pulls into the cache what interning `masks` will read first.
    fn prefetch(&self, masks: &[u64]) {
        let first_look = |&mask: &u64| self.masks[self.slots[self.home(mask)].saturating_sub(1) as usize];
        prefetch(masks.iter().map(first_look));
    }

    #[inline]
    fn intern(&mut self, mask: u64) -> State {
        let slot = self.slot(mask);
        if self.slots[slot] == 0 {
            self.masks.push(mask);
            self.slots[slot] = self.masks.len() as u32;
        }
        State::from_u32(self.slots[slot] - 1)
    }
}
