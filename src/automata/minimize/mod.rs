//! Minimization: drop the useless states, merge the equivalent ones, and number the rest canonically.
//!
//! Which states are equivalent is found by [`refine`], with Moore's and Hopcroft's algorithms.

mod canonical;
mod lasso;

use super::determinize::determinize;
use super::partition::number_by_first_member;
use super::{Budget, Dfa, Limit, Nfa, State, bisimulation, ops, refine};

/// So many subsets beyond one for each state are made before an NFA is reduced.
const SURELY_FEW_SUBSETS: usize = if cfg!(test) { 0 } else { 5000 };

/// The minimal DFA without its sink, in shortlex order of least access words. The empty language keeps a bare start.
pub fn minimize(dfa: &Dfa, budget: &Budget) -> Result<Dfa, Limit> {
    // In a partial DFA, a dead state and a missing transition would look different.
    let useful = if dfa.is_complete() { Some(dfa.clone()) } else { Dfa::of(&ops::useful(dfa)) };
    let Some(dfa) = &useful else {
        // Not even the start state is useful.
        return Ok(ops::nothing(dfa.width()));
    };

    if let Some(minimal) = lasso::minimize(dfa) {
        budget.spend(dfa.state_count() + dfa.edge_count())?;
        return Ok(minimal);
    }

    let leader_of = refine::leaders(dfa, budget)?;
    let sink = dead_leader(dfa, &leader_of);
    if sink == Some(leader_of[dfa.start()]) {
        return Ok(ops::nothing(dfa.width()));
    }

    let has_merges = dfa.states().zip(&leader_of).any(|(state, &leader)| leader != state);
    if has_merges {
        return Ok(canonical::quotient(dfa, Some(&leader_of), sink));
    }

    drop(leader_of);
    if sink.is_none() && canonical::is_canonical(dfa) {
        return Ok(dfa.clone());
    }
    Ok(canonical::quotient(dfa, None, sink))
}

/// The leader of the block that rejects and is never left, if there is one.
fn dead_leader(dfa: &Dfa, leader_of: &[State]) -> Option<State> {
    let stays = |leader: State| dfa.row(leader).iter().all(|edge| leader_of[edge.to] == leader);

    // Hardly any state stays, so asking that first makes a branch that is always guessed rightly.
    dfa.states().find(|&state| stays(state) && leader_of[state] == state && !dfa.accepts_at(state))
}

/// As [`minimize`], for any automaton.
pub fn of_nfa(nfa: &Nfa, budget: &Budget) -> Result<Dfa, Limit> {
    let nfa = ops::useful(nfa);
    if !nfa.is_deterministic() && ops::reverse(&nfa).is_deterministic() {
        // No two of its states share a word, so no two subsets are equivalent (Brzozowski).
        return determinize(&nfa, budget);
    }

    // Merging bisimilar states costs about as much as a subset for each state, and may save very many.
    let first_try = determinize(&nfa, &budget.capped(nfa.state_count() + SURELY_FEW_SUBSETS));
    let dfa = match first_try {
        Err(Limit::States(_)) if nfa.has_epsilon() => determinize(&nfa, budget)?,
        Err(Limit::States(_)) => {
            let (reduced, _) = bisimulation::quotient(&nfa, budget)?;
            determinize(&reduced, budget)?
        }
        other => other?,
    };
    minimize(&dfa, budget)
}

/// The number of Myhill–Nerode classes, given the result of [`minimize`].
pub fn class_count(minimal: &Dfa) -> usize {
    // The bare start state of the empty language is the sink already.
    let lacks_sink = !minimal.is_complete() && minimal.has_accepting_state();
    minimal.state_count() + usize::from(lacks_sink)
}

/// The minimal complete DFA in canonical order, given the result of [`minimize`].
pub fn completed(minimal: &Dfa, budget: &Budget) -> Result<Dfa, Limit> {
    if !minimal.has_accepting_state() {
        return Ok(ops::everything(minimal.width()).with_acceptance(|_| false));
    }
    if minimal.is_complete() {
        return Ok(minimal.clone());
    }

    let complete = ops::dfa_with_sink(minimal, budget)?;
    Ok(canonical::quotient(&complete, None, None))
}

/// The number that [`completed`] would give to the sink, if it would add one.
pub fn place_of_sink(minimal: &Dfa) -> Option<State> {
    if minimal.is_complete() || !minimal.has_accepting_state() {
        return None;
    }

    // States are numbered as the rows first name them, and the first gap would name the sink.
    let mut last_named = State::FIRST;
    for state in minimal.states() {
        for column in minimal.columns() {
            let Some(target) = minimal.next(state, column) else { return Some(last_named.plus(1)) };
            last_named = last_named.max(target);
        }
    }
    None
}

/// For each state of a DFA, unreachable ones too, its class of equivalent states, numbered by first member.
pub fn equivalence_classes(dfa: &Dfa, budget: &Budget) -> Result<Vec<u32>, Limit> {
    let mut class_of = if dfa.is_complete() {
        State::into_numbers(refine::leaders(dfa, budget)?)
    } else {
        classes_of_partial(dfa, budget)?
    };
    number_by_first_member(&mut class_of);
    Ok(class_of)
}

/// The dead states make up class 0, since they are all like a missing transition.
fn classes_of_partial(dfa: &Dfa, budget: &Budget) -> Result<Vec<u32>, Limit> {
    let mut class_of = vec![0; dfa.state_count()];
    let live = dfa.live();
    let kept: Vec<State> = dfa.states().filter(|&state| live[state]).collect();
    if kept.is_empty() {
        return Ok(class_of);
    }

    // The start state may be dead, and any other serves as well.
    let live_part = Dfa::known(dfa.restricted(&kept).with_starts(vec![State::FIRST]));
    for (&state, leader) in kept.iter().zip(refine::leaders(&live_part, budget)?) {
        class_of[state] = leader.as_u32() + 1;
    }
    Ok(class_of)
}

#[cfg(test)]
mod tests {
    use super::super::naive;
    use super::*;

    #[test]
    fn classes_match_the_naive_ones() {
        naive::for_seeds(600, |rng| {
            let dfa = naive::random_dfa(rng, 60);
            assert_eq!(
                equivalence_classes(&dfa, &Budget::default().with_threads(rng.bool())).unwrap(),
                naive::classes(&dfa)
            );
        });
    }

    #[test]
    fn the_result_is_the_canonical_minimal_dfa() {
        naive::for_seeds(600, |rng| {
            let dfa = naive::random_dfa(rng, 20);
            let budget = Budget::default();
            let minimal = minimize(&dfa, &budget).unwrap();
            let complete = completed(&minimal, &budget).unwrap();
            assert_eq!(complete, naive::minimal(&dfa));
            assert_eq!(class_count(&minimal), complete.state_count());
            assert_eq!(*minimal, ops::trim(&complete).0);

            let sink = complete.states().find(|&state| complete.is_sink(state) && complete.state_count() > 1);
            assert_eq!(place_of_sink(&minimal), sink);
        });
    }

    #[test]
    fn every_way_from_an_nfa_gives_the_same_dfa() {
        naive::for_seeds(900, |rng| {
            let nfa = if rng.bool() { naive::random_nfa(rng, 7) } else { ops::reverse(&naive::random_dfa(rng, 6)) };
            assert_eq!(of_nfa(&nfa, &Budget::default()), Ok(Dfa::known(ops::trim(&naive::minimal(&nfa)).0)));
        });
    }
}
