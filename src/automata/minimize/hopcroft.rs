//! Hopcroft's algorithm, from any starting partition, for partial DFAs too.
//!
//! A whole block serves as the splitter for all labels at once, so the cost depends on the edges and not on the alphabet.

use crate::automata::graph::{Buckets, Incoming};
use crate::automata::partition::Partition;
use crate::automata::{Budget, Limit, Nfa};

pub fn refine(dfa: &Nfa, block_of: Vec<u32>, block_count: usize, budget: &Budget) -> Result<Vec<u32>, Limit> {
    let incoming = Incoming::of(dfa);
    let mut partition = Partition::new(&block_of, block_count);
    drop(block_of);
    let mut waiting: Vec<u32> = (0..block_count as u32).collect();
    waiting.sort_by_key(|&block| std::cmp::Reverse(partition.members(block).len()));
    if dfa.is_complete() && !waiting.is_empty() {
        // Every state goes somewhere, so the other blocks imply what the largest would split.
        waiting.remove(0);
    }
    let (mut sources, mut meter) = (Buckets::new(dfa.width()), budget.meter());
    while let Some(splitter) = waiting.pop() {
        if partition.block_count() == dfa.state_count() {
            break;
        }
        meter.tick(partition.members(splitter).len())?;
        partition.members(splitter).iter().for_each(|&state| sources.add(incoming.row(state)));
        sources.drain(|_, states| {
            states.iter().for_each(|&state| partition.mark(state));
            partition.split(|_, smaller| waiting.push(smaller));
        });
    }
    Ok(partition.into_blocks())
}
