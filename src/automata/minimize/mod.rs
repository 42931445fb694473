//! Minimization in O(m log n), with canonical numbering.
//!
//! Most automata fall apart after a few of Moore's rounds, which are cheap when done on hashes. Hashes can only
//! fail to tell states apart, so their partition is checked exactly, and Hopcroft's algorithm finishes whatever is left.

mod hopcroft;
mod moore;

use super::partition::number_by_first_member;
use super::{Budget, Limit, NONE, Nfa, State, ops};

/// The minimal DFA without its sink, in shortlex order of least access words. The empty language keeps a bare start.
pub fn minimize(dfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    let mut reachable = in_breadth_first_order(dfa);
    if !reachable.is_complete() {
        // Then a dead state and a missing transition would look different. Dropping dead states keeps the order.
        reachable = ops::useful(&reachable);
    }
    if reachable.accepting_states().next().is_none() {
        return Ok(ops::nothing(dfa.width()));
    }
    let mut class_of = coarsest_partition(&reachable, budget)?;
    let mut leaders = number_by_first_member(&mut class_of);
    let is_sink = |&state: &State| {
        let stays = |edge: &super::Edge| class_of[edge.to as usize] == class_of[state as usize];
        !reachable.accepts_at(state) && reachable.row(state).iter().all(stays)
    };
    if let Some(sink) = leaders.iter().position(is_sink) {
        leaders.remove(sink);
        let sink = sink as u32;
        class_of
            .iter_mut()
            .for_each(|class| *class = if *class == sink { NONE } else { *class - u32::from(*class > sink) });
    }
    Ok(if leaders.len() == reachable.state_count() { reachable } else { reachable.image(&leaders, &class_of) })
}

/// The number of Myhill–Nerode classes, given the result of [`minimize`].
pub fn class_count(minimal: &Nfa) -> usize {
    let has_sink = !minimal.is_complete() && minimal.accepting_states().next().is_some();
    minimal.state_count() + usize::from(has_sink)
}

/// The minimal complete DFA in canonical order, given the result of [`minimize`].
pub fn completed(minimal: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    if minimal.accepting_states().next().is_none() {
        return Ok(ops::everything(minimal.width()).with_acceptance(|_| false));
    }
    Ok(if minimal.is_complete() { minimal.clone() } else { in_breadth_first_order(&ops::with_sink(minimal, budget)?) })
}

/// For each state of a DFA, unreachable ones too, its class of equivalent states, numbered by first member.
pub fn equivalence_classes(dfa: &Nfa, budget: &Budget) -> Result<Vec<u32>, Limit> {
    let mut class_of = if dfa.is_complete() {
        coarsest_partition(dfa, budget)?
    } else {
        let live = dfa.live();
        let kept: Vec<State> = dfa.states().filter(|&state| live[state as usize]).collect();
        let mut class_of = vec![0; dfa.state_count()];
        for (&state, class) in kept.iter().zip(coarsest_partition(&dfa.restricted(&kept), budget)?) {
            class_of[state as usize] = class + 1;
        }
        class_of
    };
    number_by_first_member(&mut class_of);
    Ok(class_of)
}

fn in_breadth_first_order(dfa: &Nfa) -> Nfa {
    let order = dfa.breadth_first();
    if order.iter().copied().eq(dfa.states()) { dfa.clone() } else { dfa.restricted(&order) }
}

/// Classes of states with the same acceptance, the same labels, and targets in the same classes.
fn coarsest_partition(dfa: &Nfa, budget: &Budget) -> Result<Vec<u32>, Limit> {
    refine(dfa, moore::rounds(dfa, u32::MAX, budget)?, budget)
}

fn refine(dfa: &Nfa, guess: moore::Guess, budget: &Budget) -> Result<Vec<u32>, Limit> {
    if guess.is_stable(dfa) {
        Ok(guess.block_of)
    } else {
        hopcroft::refine(dfa, &guess.block_of, guess.block_count, budget)
    }
}

#[cfg(test)]
mod tests {
    use super::super::naive;
    use super::*;

    #[test]
    fn classes_match_the_naive_ones() {
        naive::for_seeds(600, |rng| {
            let dfa = naive::random_dfa(rng, 30);
            assert_eq!(equivalence_classes(&dfa, &Budget::default()).unwrap(), naive::classes(&dfa));
        });
    }

    #[test]
    fn colliding_hashes_only_hand_more_work_to_hopcroft() {
        naive::for_seeds(400, |rng| {
            let budget = Budget::default();
            let dfa = ops::with_sink(&naive::random_dfa(rng, 30), &budget).unwrap();
            let guess = moore::rounds(&dfa, [0, 1, 7][rng.usize(..3)], &budget).unwrap();
            let mut classes = refine(&dfa, guess, &budget).unwrap();
            number_by_first_member(&mut classes);
            assert_eq!(classes, naive::classes(&dfa));
        });
    }

    #[test]
    fn the_result_is_the_canonical_minimal_dfa() {
        naive::for_seeds(600, |rng| {
            let (dfa, budget) = (naive::random_dfa(rng, 20), Budget::default());
            let minimal = minimize(&dfa, &budget).unwrap();
            let complete = completed(&minimal, &budget).unwrap();
            assert_eq!(complete, naive::minimal(&dfa));
            assert_eq!(class_count(&minimal), complete.state_count());
            assert_eq!(minimal, ops::trim(&complete).0);
        });
    }

    #[test]
    fn slow_families_are_finished_by_hopcroft() {
        naive::for_seeds(20, |rng| {
            let size = rng.u32(100..200);
            let (marked, back) = (rng.u32(..size), rng.u32(..size));
            let mut rows = super::super::Rows::new(1);
            for state in 0..2 * size {
                rows.edge(0, if state + 1 < 2 * size { state + 1 } else { back });
                rows.end_row(state % size == marked);
            }
            let dfa = rows.finish(vec![0]);
            assert!(!moore::rounds(&dfa, u32::MAX, &Budget::default()).unwrap().is_stable(&dfa));
            assert_eq!(equivalence_classes(&dfa, &Budget::default()).unwrap(), naive::classes(&dfa));
        });
    }
}
