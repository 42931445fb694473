//! Hopcroft's algorithm, from any starting partition, for partial DFAs too.
//!
//! Take a waiting block, the *splitter*. For each column, the states that it leads into the splitter differ from those
//! that it does not, so every block with both kinds is split. Of its two parts only the smaller has to wait, which is why
//! a state is in a splitter at most log n times.
//!
//! A block serves as the splitter for all columns at once, so the cost depends on the edges and not on the alphabet.

use std::cmp::Reverse;

use crate::automata::graph::{Buckets, Incoming};
use crate::automata::partition::Partition;
use crate::automata::{Budget, Dfa, Limit};
use crate::support::parallel;

/// With more states than this, the two tables that the algorithm needs are built side by side.
const WORTH_A_THREAD: usize = 1 << 16;

/// Splits the blocks of `block_of` until each column leads all the states of a block into one block.
pub fn refine(dfa: &Dfa, block_of: Vec<u32>, block_count: usize, budget: &Budget) -> Result<Partition, Limit> {
    let make_incoming = || Incoming::of(dfa);
    let make_partition = move || Partition::new(&block_of, block_count);
    let (incoming, mut partition) = if budget.is_parallel() && dfa.state_count() > WORTH_A_THREAD {
        parallel::join(make_incoming, make_partition)
    } else {
        (make_incoming(), make_partition())
    };

    let mut waiting = first_splitters(dfa, &partition);
    let mut sources = Buckets::new(dfa.width());
    let mut meter = budget.meter();

    while let Some(splitter) = waiting.pop() {
        let all_are_alone = partition.block_count() == dfa.state_count();
        if all_are_alone {
            break;
        }
        meter.tick(partition.members(splitter).len())?;

        // Along a chain, every splitter is one state with one edge into it, and there is nothing to sort by column.
        if let &[state] = partition.members(splitter)
            && let [edge] = incoming.row(state)
        {
            partition.mark(edge.to);
            partition.split(|_, smaller| waiting.push(smaller));
            continue;
        }

        for &state in partition.members(splitter) {
            sources.add(incoming.row(state));
        }
        sources.drain(|_column, states| {
            partition.mark_all(states);
            partition.split(|_, smaller| waiting.push(smaller));
        });
    }
    Ok(partition)
}

/// The blocks that wait at the start, with the smallest last, so that it is taken first.
fn first_splitters(dfa: &Dfa, partition: &Partition) -> Vec<u32> {
    let mut blocks: Vec<u32> = (0..partition.block_count() as u32).collect();
    blocks.sort_by_key(|&block| Reverse(partition.members(block).len()));

    if dfa.is_complete() && !blocks.is_empty() {
        // Every state goes somewhere, so the other blocks imply what the largest would split.
        blocks.remove(0);
    }
    blocks
}
