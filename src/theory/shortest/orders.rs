//! Solves the equations of a small automaton in many orders at once, by a beam search.
//!
//! The start state is eliminated like any other here. That is how `(a + b a*b)* b a*` can come out as well as
//! `a*b(a + b a*b)*`.

use std::collections::BTreeMap;

use crate::automata::{Budget, Limit, Nfa, State};
use crate::theory::equations::{Equation, STEPS_FOR_A_TERM};
use crate::theory::expression::{EMPTY_WORD, Expression, Expressions, NOTHING};

/// The equations after some states have been eliminated.
#[derive(Clone, PartialEq)]
struct Attempt {
    open: BTreeMap<State, Equation>,
    /// The language itself, in terms of the open states.
    goal: Equation,
}

/// The expressions from the most promising orders, of which at most `beam` are followed at a time.
pub fn solutions(nfa: &Nfa, beam: usize, all: &mut Expressions, budget: &Budget) -> Result<Vec<Expression>, Limit> {
    let open = nfa.states().map(|state| (state, Equation::of(nfa, state, all))).collect();
    let goal = Equation { terms: nfa.starts().iter().map(|&start| (start, EMPTY_WORD)).collect(), constant: NOTHING };
    let mut attempts = vec![Attempt { open, goal }];

    for _ in nfa.states() {
        // Guess for each attempt and each state how many letters there would be without that state.
        let mut steps = Vec::new();
        for (index, attempt) in attempts.iter().enumerate() {
            let size = attempt.size(all);
            for (&state, equation) in &attempt.open {
                let cost = equation.cost(state, attempt.ways_into(state), all);
                steps.push((size + cost.growth, cost, index, state));
            }
            budget.spend(8 * attempt.open.len().pow(2))?;
        }
        steps.sort_unstable();

        // States that are no neighbours can go in either order, so many steps end alike.
        let mut next = Vec::new();
        for (_, _, index, state) in steps.into_iter().take(2 * beam) {
            let attempt = attempts[index].without(state, all, budget)?;
            if !next.contains(&attempt) {
                next.push(attempt);
            }
            if next.len() == beam {
                break;
            }
        }
        attempts = next;
    }
    Ok(attempts.into_iter().map(|attempt| all.settled(attempt.goal.constant)).collect())
}

impl Attempt {
    fn size(&self, all: &Expressions) -> u64 {
        self.open.values().chain([&self.goal]).map(|equation| equation.size(all)).sum()
    }

    /// The coefficients of `state` in the other equations.
    fn ways_into(&self, state: State) -> impl Iterator<Item = Expression> {
        let others = self.open.iter().filter(move |&(&other, _)| other != state).map(|(_, equation)| equation);
        others.chain([&self.goal]).filter_map(move |equation| equation.terms.get(&state).copied())
    }

    fn without(&self, state: State, all: &mut Expressions, budget: &Budget) -> Result<Attempt, Limit> {
        let mut next = self.clone();
        let mut solved = next.open.remove(&state).expect("the state is open");
        solved.apply_arden(state, all);

        for equation in next.open.values_mut().chain([&mut next.goal]) {
            equation.substitute(state, &solved, all, |_, sum, all| {
                budget.allow(all.size(sum), all.bytes())?;
                budget.spend(STEPS_FOR_A_TERM)
            })?;
        }
        Ok(next)
    }
}
