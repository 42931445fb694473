//! Equivalence and inclusion on the fly, with the least counterexample.
//!
//! Two DFAs are compared by one search over their `pairs` of states. For NFAs no one method wins, and a pair that takes
//! minutes forwards may take milliseconds backwards. So several searches take turns, in a `race`.

mod antichain;
mod congruence;
mod pairs;
pub(super) mod race;
pub(super) mod search;
mod union_find;
mod visited;

use super::subsets::Subsets;
use super::{Budget, ColumnWord, Dfa, Limit, Nfa, minimize, ops};
use antichain::Antichain;
use congruence::Congruence;
use pairs::Pairs;
use race::{Entrant, Scope, race};
use search::{Search, finish};

/// A length that bounds nothing.
pub const ANY_LENGTH: usize = usize::MAX;

/// Antichains settle nearly every inclusion in fewer turns, and a third search would slow them.
const LATE_ENTRY: u32 = if cfg!(test) { 1 } else { 20 };

/// The least word, of at most `longest` columns, that exactly one of the two accepts.
pub fn least_difference(left: &Nfa, right: &Nfa, longest: usize, budget: &Budget) -> Result<Option<ColumnWord>, Limit> {
    assert_eq!(left.width(), right.width(), "the automata read the same columns");
    if left.shares_table_with(right) && left.starts() == right.starts() {
        return Ok(None);
    }
    if let (Some(left), Some(right)) = (Dfa::of(left), Dfa::of(right)) {
        return finish(Pairs::equivalence(left, right), longest, budget);
    }

    let left = ops::useful(left);
    let right = ops::useful(right);
    let entrants = vec![
        Entrant::new(Scope::Both, || Pairs::equivalence(Subsets::new(&left), Subsets::new(&right))),
        Entrant::new(Scope::Left, || Antichain::forward(&left, &right)),
        Entrant::new(Scope::Right, || Antichain::forward(&right, &left)),
        Entrant::new(Scope::Both, || Congruence::equivalence(&left, &right)),
        Entrant::new(Scope::Left, || Antichain::backward(&left, &right)),
        Entrant::new(Scope::Right, || Antichain::backward(&right, &left)),
    ];
    race(entrants, longest, budget)
}

/// The least word, of at most `longest` columns, that `left` accepts and `right` does not.
pub fn least_outside(left: &Nfa, right: &Nfa, longest: usize, budget: &Budget) -> Result<Option<ColumnWord>, Limit> {
    assert_eq!(left.width(), right.width(), "the automata read the same columns");
    if let (Some(left), Some(right)) = (Dfa::of(left), Dfa::of(right)) {
        return least_outside_dfa(&left, &right, longest, budget);
    }

    let left = ops::useful(left);
    let right = ops::useful(right);
    let entrants = vec![
        Entrant::new(Scope::Both, || Antichain::forward(&left, &right)),
        Entrant::new(Scope::Both, || Antichain::backward(&left, &right)),
        Entrant::new(Scope::Both, || Congruence::inclusion(&left, &right)).late_by(LATE_ENTRY),
    ];
    race(entrants, longest, budget)
}

/// The searches of [`least_outside`], for another race to give turns to.
pub(super) fn inclusion_searches(left: &Nfa, right: &Nfa) -> Vec<Box<dyn Search>> {
    let left = ops::useful(left);
    let right = ops::useful(right);
    vec![
        Box::new(Antichain::forward(&left, &right)),
        Box::new(Antichain::backward(&left, &right)),
        Box::new(Congruence::inclusion(&left, &right)),
    ]
}

fn least_outside_dfa(left: &Dfa, right: &Dfa, longest: usize, budget: &Budget) -> Result<Option<ColumnWord>, Limit> {
    // Far more pairs than states suggest redundant states, and then minimizing first is cheaper.
    let modest = budget.capped(2 * (left.state_count() + right.state_count()) + 10_000);
    match finish(Pairs::inclusion(left.clone(), right.clone()), longest, &modest) {
        Err(Limit::States(_) | Limit::Memory(_)) => {}
        outcome => return outcome,
    }

    let left = minimize::minimize(left, budget)?;
    let right = minimize::minimize(right, budget)?;
    finish(Pairs::inclusion(left, right), longest, budget)
}

/// The least accepted word of at most `longest` columns.
pub fn least_word(nfa: &Nfa, longest: usize, budget: &Budget) -> Result<Option<ColumnWord>, Limit> {
    let nothing = ops::nothing(nfa.width());
    match Dfa::of(nfa) {
        Some(dfa) => finish(Pairs::equivalence(dfa, nothing), longest, budget),
        None => finish(Antichain::forward(nfa, &nothing), longest, budget),
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Column, State, naive};
    use super::search::Progress;
    use super::*;

    #[test]
    fn every_search_finds_the_least_word() {
        naive::for_seeds(1500, |rng| {
            let (left, right) = naive::random_pair(rng, 7);
            let budget = Budget::default().with_threads(rng.bool());
            let longest = if rng.u8(..4) == 0 { rng.usize(..4) } else { ANY_LENGTH };
            let least = |wanted: fn(bool, bool) -> bool| {
                naive::least_word(&left, &right, wanted).filter(|word| word.len() <= longest)
            };
            let outside = least(|a, b| a && !b);
            let difference = least(|a, b| a != b);
            assert_eq!(least_outside(&left, &right, longest, &budget), Ok(outside.clone()));
            assert_eq!(finish(Antichain::forward(&left, &right), longest, &budget), Ok(outside.clone()));
            assert_eq!(finish(Antichain::backward(&left, &right), longest, &budget), Ok(outside));
            assert_eq!(least_difference(&left, &right, longest, &budget), Ok(difference.clone()));
            let lazy = Pairs::equivalence(Subsets::new(&left), Subsets::new(&right));
            assert_eq!(finish(lazy, longest, &budget), Ok(difference));
            assert_eq!(least_word(&left, longest, &budget), Ok(least(|a, _| a)));
        });
    }

    #[test]
    fn congruence_proves_exactly_the_equal_pairs() {
        naive::for_seeds(1500, |rng| {
            let (left, right) = naive::random_pair(rng, 7);
            let outcome =
                Congruence::equivalence(&left, &right).advance(&mut Budget::default().meter(), u64::MAX, ANY_LENGTH);
            let are_equal = naive::least_word(&left, &right, |a, b| a != b).is_none();
            assert_eq!(matches!(outcome, Ok(Progress::Done(None))), are_equal);
            let outcome =
                Congruence::inclusion(&left, &right).advance(&mut Budget::default().meter(), u64::MAX, ANY_LENGTH);
            assert_eq!(
                matches!(outcome, Ok(Progress::Done(None))),
                naive::least_word(&left, &right, |a, b| a && !b).is_none()
            );
        });
    }

    #[test]
    fn a_search_that_meets_its_limit_leaves_the_race_to_the_others() {
        naive::for_seeds(600, |rng| {
            let (left, right) = naive::random_pair(rng, 7);
            let budget = Budget::default().capped(rng.usize(1..12));
            let outcome = least_difference(&left, &right, ANY_LENGTH, &budget);
            assert_eq!(outcome, least_difference(&left, &right, ANY_LENGTH, &budget.with_threads(true)));
            if let Ok(word) = outcome {
                assert_eq!(word, naive::least_word(&left, &right, |a, b| a != b));
            }
        });
    }

    #[test]
    fn huge_dfas_are_never_built() {
        let budget = Budget::default().capped(20_000);
        let far = naive::nth_from_end(60);
        let copy = naive::shuffled(&mut naive::Rng::with_seed(1), &far);
        assert_eq!(least_difference(&far, &copy, ANY_LENGTH, &budget), Ok(None));
        assert_eq!(
            least_difference(&far, &naive::nth_from_end(59), ANY_LENGTH, &budget),
            Ok(Some(vec![Column::FIRST; 59]))
        );
    }

    #[test]
    fn redundant_dfas_are_minimized_when_pairs_run_out() {
        let ring = |size: u32| {
            let mut rows = super::super::Rows::new(1);
            for state in 0..size {
                rows.edge(Column::FIRST, State::from_u32((state + 1) % size));
                rows.end_row(state % 2 == 0);
            }
            Dfa::from_rows(rows)
        };
        assert_eq!(least_outside(&ring(1000), &ring(1002), ANY_LENGTH, &Budget::default().capped(5000)), Ok(None));
    }
}
