//! k-bisimilarity for every k at once. For n states and m edges, it finds and sorts O(m log n) changes.
//!
//! Two states are 0-bisimilar if they agree on acceptance. They are (k + 1)-bisimilar if, besides, each can answer
//! every move of the other with a move on the same column to a k-bisimilar state. The game is in `theory::game`.
//!
//! Refinement goes in rounds, so that the round in which two states part is the length of the attacker's shortest win.
//! Each block remembers the block that it split from and the round in which it did, and that tree holds every round.
//! The first rounds compare `signatures`. If they are not enough, `rounds` goes on with counters.

mod counters;
mod history;
mod rounds;
mod signatures;

use super::partition::number_by_first_member;
use super::{Budget, Dfa, Limit, Nfa, State, ops, refine};
pub use history::Bisimilarity;
use rounds::Refiner;
use signatures::Signatures;

/// After so many rounds of signatures that neither multiply the blocks nor near their end, the counters take over.
const MOST_SLOW_ROUNDS: usize = 6;

impl Bisimilarity {
    /// `nfa` has no empty moves.
    pub fn of(nfa: &Nfa, budget: &Budget) -> Result<Self, Limit> {
        Self::until_apart(nfa, None, budget)
    }

    /// Knows only the rounds up to the one that parts `pair`, if one does.
    pub fn until_apart(nfa: &Nfa, pair: Option<[State; 2]>, budget: &Budget) -> Result<Self, Limit> {
        Self::refined(nfa, pair, MOST_SLOW_ROUNDS, budget)
    }

    fn refined(nfa: &Nfa, pair: Option<[State; 2]>, mut patience: usize, budget: &Budget) -> Result<Self, Limit> {
        assert!(!nfa.has_epsilon(), "empty moves are removed first");
        let mut meter = budget.meter();

        // Once each state is alone in its block, no further round is needed to see that nothing splits.
        let is_stable = |blocks_before: usize, blocks: usize| blocks == blocks_before || blocks == nfa.state_count();

        let mut signatures = Signatures::after_round_zero(nfa);
        let mut added_before = 0;
        while patience > 0 {
            let blocks_before = signatures.history.births.len();
            signatures.next_round(&mut meter)?;

            let Bisimilarity { block_of, births } = &signatures.history;
            if is_stable(blocks_before, births.len()) || pair.is_some_and(|[p, q]| block_of[p] != block_of[q]) {
                return Ok(signatures.history);
            }

            // Either kind of progress can go on for only O(log n) rounds.
            let added = births.len() - blocks_before;
            let is_multiplying = 3 * added > blocks_before;
            let is_dying_down = 4 * added < 3 * added_before;
            if !is_multiplying && !is_dying_down {
                patience -= 1;
            }
            added_before = added;
        }

        let round = signatures.round;
        let mut refiner = Refiner::resuming(nfa, signatures.into_history(), round);
        loop {
            let blocks_before = refiner.births.len();
            refiner.next_round(&mut meter)?;

            let is_apart = pair.is_some_and(|[p, q]| refiner.partition.block_of(p) != refiner.partition.block_of(q));
            if is_stable(blocks_before, refiner.births.len()) || is_apart {
                return Ok(Bisimilarity { block_of: refiner.partition.into_blocks(), births: refiner.births });
            }
        }
    }
}

/// Merges bisimilar states of an automaton without empty moves. Also returns the state that stands for each class.
pub fn quotient(nfa: &Nfa, budget: &Budget) -> Result<(Nfa, Vec<State>), Limit> {
    // Without choices, this is the partition that minimization finds, and finds sooner.
    let mut class_of = match Dfa::of(nfa) {
        Some(dfa) => State::into_numbers(refine::leaders(&dfa, budget)?),
        None => Bisimilarity::of(nfa, budget)?.block_of,
    };

    let leaders = number_by_first_member(&mut class_of);
    let merged = nfa.renumbered(&leaders, &State::from_numbers(class_of));
    Ok((merged, leaders))
}

/// Whether two DFAs are bisimilar, which is quicker to find out than the rounds of a game.
pub fn are_bisimilar_dfas(left: &Dfa, right: &Dfa, budget: &Budget) -> Result<bool, Limit> {
    let (both, right_start) = ops::dfas_side_by_side(left, right);
    let leader_of = refine::leaders(&both, budget)?;
    Ok(leader_of[both.start()] == leader_of[right_start])
}

#[cfg(test)]
mod tests {
    use super::super::{Column, NfaBuilder, naive};
    use super::*;

    fn matches_the_definition(nfa: &Nfa, rng: &mut naive::Rng) {
        let rounds = naive::bisimulation_rounds(nfa);
        // The counters alone, a change of method on the way, and signatures alone.
        for patience in [0, 1, usize::MAX] {
            has_rounds(&Bisimilarity::refined(nfa, None, patience, &Budget::default()).unwrap(), &rounds, rng);
        }
    }

    fn has_rounds(fast: &Bisimilarity, rounds: &[Vec<u32>], rng: &mut naive::Rng) {
        assert_eq!(fast.last_round() as usize, rounds.len() - 1);
        for (round, expected) in (0..).zip(rounds) {
            assert_eq!(&fast.classes_at(round).0, expected);
        }
        let [p, q] = [(); 2].map(|()| naive::random_state(rng, rounds[0].len()));
        let parting = rounds.iter().position(|classes| classes[p] != classes[q]);
        assert_eq!(fast.parting_round(p, q), parting.map(|round| round as u32));
    }

    #[test]
    fn every_round_matches_the_definition() {
        naive::for_seeds(800, |rng| {
            let (a, b) = naive::random_pair(rng, 14);
            matches_the_definition(&ops::remove_epsilon(&ops::side_by_side(&[a, b]), &Budget::default()).unwrap(), rng);
        });
    }

    #[test]
    fn the_short_cuts_for_dfas_match_the_definition() {
        naive::for_seeds(800, |rng| {
            let dfa = naive::random_dfa(rng, 40);
            let budget = Budget::default();
            let mut classes = naive::bisimulation_rounds(&dfa).pop().unwrap();
            let [p, q] = [(); 2].map(|()| naive::random_state(rng, dfa.state_count()));
            let verdict = are_bisimilar_dfas(&dfa.started_in(p), &dfa.started_in(q), &budget);
            assert_eq!(verdict, Ok(classes[p] == classes[q]));
            assert_eq!(quotient(&dfa, &budget).unwrap().1, number_by_first_member(&mut classes));
        });
    }

    /// Long paths need many rounds, so the counters take over in the middle.
    #[test]
    fn so_does_every_round_of_a_thin_automaton() {
        naive::for_seeds(100, |rng| {
            let mut builder = NfaBuilder { starts: vec![State::FIRST], ..NfaBuilder::default() };
            for next in 1..=40 {
                let state = builder.state(rng.u8(..16) == 0);
                builder.edge(state, Column::FIRST, State::new(next % 40));
                if rng.u8(..12) == 0 {
                    builder.edge(state, Column::FIRST, naive::random_state(rng, 40));
                }
            }
            matches_the_definition(&builder.finish(1), rng);
        });
    }

    /// With one column and many choices, states often differ only in which blocks they stop reaching.
    #[test]
    fn so_does_every_round_of_a_branching_automaton() {
        naive::for_seeds(200, |rng| {
            let mut builder = NfaBuilder { starts: vec![State::FIRST], ..NfaBuilder::default() };
            for earlier in 0..40 {
                let state = builder.state(rng.bool());
                for to in State::all(earlier.min(8)) {
                    if rng.bool() {
                        builder.edge(state, Column::FIRST, to);
                    }
                }
            }
            matches_the_definition(&builder.finish(1), rng);
        });
    }
}
