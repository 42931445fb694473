//! Partition refinement for DFAs in O(m log n): the work behind minimization, and behind bisimilarity without choices.
//!
//! Most automata fall apart after a few of Moore's rounds, which are cheap when done on hashes. Hashes can only
//! fail to tell states apart, so their partition is checked exactly, and Hopcroft's algorithm finishes whatever is left.

mod grouping;
mod hopcroft;
mod moore;
mod sketch;

use super::partition::number_by_first_member;
use super::{Budget, Dfa, Limit, State};

const WHOLE_HASHES: u64 = u64::MAX;

/// Each state's leader: the least state with the same acceptance, the same columns, and targets that agree in turn.
///
/// A missing transition differs from one into a dead state here, as it does for bisimilarity.
pub fn leaders(dfa: &Dfa, budget: &Budget) -> Result<Vec<State>, Limit> {
    let guess = moore::rounds(dfa, WHOLE_HASHES, budget)?;
    finish(dfa, guess, budget)
}

fn finish(dfa: &Dfa, guess: moore::Guess, budget: &Budget) -> Result<Vec<State>, Limit> {
    if guess.is_stable {
        return Ok(guess.leader_of);
    }

    let mut block_of = State::into_numbers(guess.leader_of);
    let block_count = number_by_first_member(&mut block_of).len();
    let partition = hopcroft::refine(dfa, block_of, block_count, budget)?;
    if partition.block_count() == dfa.state_count() {
        return Ok(dfa.states().collect());
    }

    let mut block_of = partition.into_blocks();
    let leaders = number_by_first_member(&mut block_of);
    Ok(block_of.into_iter().map(|block| leaders[block as usize]).collect())
}

#[cfg(test)]
mod tests {
    use super::super::{Column, Rows, naive, ops};
    use super::*;

    fn classes(dfa: &Dfa, guess: moore::Guess) -> Vec<u32> {
        let mut classes = State::into_numbers(finish(dfa, guess, &Budget::default()).unwrap());
        number_by_first_member(&mut classes);
        classes
    }

    #[test]
    fn colliding_hashes_only_hand_more_work_to_hopcroft() {
        naive::for_seeds(400, |rng| {
            let budget = Budget::default();
            let dfa = ops::dfa_with_sink(&naive::random_dfa(rng, 30), &budget).unwrap();
            let few_bits = [0, 3 << 62 | 2, 7 << 61 | 14][rng.usize(..3)];

            let guess = moore::rounds(&dfa, few_bits, &budget).unwrap();
            assert_eq!(classes(&dfa, guess), naive::classes(&dfa));
        });
    }

    #[test]
    fn slow_families_are_finished_by_hopcroft() {
        naive::for_seeds(20, |rng| {
            let size = rng.u32(100..200);
            let marked = rng.u32(..size);
            let back = rng.u32(..size);
            let mut rows = Rows::new(1);
            for state in 0..2 * size {
                let next = if state + 1 < 2 * size { state + 1 } else { back };
                rows.edge(Column::FIRST, State::from_u32(next));
                rows.end_row(state % size == marked);
            }
            let dfa = Dfa::from_rows(rows);

            let guess = moore::rounds(&dfa, WHOLE_HASHES, &Budget::default()).unwrap();
            assert!(!guess.is_stable);
            assert_eq!(classes(&dfa, guess), naive::classes(&dfa));
        });
    }
}
