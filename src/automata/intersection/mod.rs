//! The least word that several automata all accept and others do not, found without building their product.
//!
//! No one method wins, and what explodes from the front is often settled in a few steps from the back. So searches over
//! tuples of `subsets` and tuples of `states` run from both ends, and take turns in a race. With them run a depth-first
//! search by `lengths`, and `folding`, which builds the product after all, in case it shrinks on the way.

mod folding;
mod lengths;
mod outlines;
mod parts;
mod question;
mod states;
mod subsets;
#[cfg(test)]
mod tests;
mod tuples;

use crate::automata::compare::race::{Entrant, Scope, race};
use crate::automata::product::{self, Gate};
use crate::automata::{Budget, ColumnWord, Limit, Nfa};
use folding::Folding;
use lengths::Lengths;
use question::{Direction, Question};
use states::StateSearch;
use subsets::SubsetSearch;

/// A first look takes this many tuples, and one more for every so many states that the automata have.
const TUPLES_AT_A_GLANCE: usize = if cfg!(test) { 2 } else { 256 };
const STATES_FOR_A_TUPLE: usize = 128;

const PARTS_FOR_A_SLOWDOWN: u64 = 32;

/// The least word, of at most `longest` columns, that all of `required` accept and none of `forbidden`.
///
/// At least one is required.
pub fn least_word(
    required: &[Nfa],
    forbidden: &[Nfa],
    longest: usize,
    budget: &Budget,
) -> Result<Option<ColumnWord>, Limit> {
    match glance(required, forbidden, longest, budget) {
        Err(Limit::States(_) | Limit::Memory(_)) => {}
        outcome => return outcome,
    }

    let question = &Question::lean(required, forbidden, budget)?;
    if question.required.iter().any(|nfa| nfa.starts().is_empty()) {
        return Ok(None);
    }
    race(entrants(question), longest, budget)
}

/// Most questions are small or have a short answer, and are not worth a pass over the automata.
fn glance(required: &[Nfa], forbidden: &[Nfa], longest: usize, budget: &Budget) -> Result<Option<ColumnWord>, Limit> {
    let leaves = [forbidden, required].concat();
    let mut gates: Vec<Gate> = (0..leaves.len()).map(Gate::Leaf).collect();
    gates.extend((0..forbidden.len()).map(Gate::Not));
    gates.push(Gate::All((forbidden.len()..gates.len()).collect()));

    let states: usize = leaves.iter().map(Nfa::state_count).sum();
    let bytes = leaves.iter().map(Nfa::bytes).sum();
    let modest = budget.modest(TUPLES_AT_A_GLANCE + states / STATES_FOR_A_TUPLE, bytes);
    product::least_word(&leaves, &gates, longest, &modest)
}

fn entrants(question: &Question) -> Vec<Entrant<'_>> {
    let by_states = |direction| Entrant::new(Scope::Both, move || StateSearch::new(question, direction));
    let by_subsets = |direction| Entrant::new(Scope::Both, move || SubsetSearch::new(question, direction));

    // For two automata the first search does no more than building their product would, so the rest must cost little.
    let is_one_product = question.required.len() == 2 && question.forbidden.starts().is_empty();
    // Folding pays for a product with each automaton, so the more there are, the more of the time it gets.
    let for_many_parts = 1 + question.required.len() as u64 / PARTS_FOR_A_SLOWDOWN;
    let slowdown = if is_one_product { 16 } else { for_many_parts };

    let mut entrants = vec![
        by_states(Direction::Forward).slowed(for_many_parts),
        by_subsets(Direction::Backward).slowed(slowdown),
        by_states(Direction::Backward).slowed(slowdown),
        Entrant::new(Scope::Both, || Lengths::new(question)).slowed(slowdown),
    ];
    // The subsets of a DFA are its states.
    if !question.required.iter().all(Nfa::is_deterministic) {
        entrants.push(by_subsets(Direction::Forward).slowed(slowdown));
    }
    if !is_one_product {
        entrants.push(Entrant::new(Scope::Both, || Folding::new(question)));
    }
    entrants
}
