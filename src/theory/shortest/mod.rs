//! A short regular expression for an automaton, as a teacher would write it.
//!
//! Finding the shortest is PSPACE-complete, so several routes are tried and the shortest result is kept:
//!
//! 1. The equations are solved for the automaton itself, for its minimal DFA, and for that of its mirror image.
//! 2. For a small language, small NFAs are cut out of its `universal` automaton, and solved in many `orders`.
//! 3. The best few expressions get a `polish`.
//!
//! All but the first result is optional work, limited in steps. So it is bounded, and the same on every machine.

mod families;
mod orders;
mod polish;
mod positions;
#[cfg(test)]
mod tests;
mod universal;

use super::equations::{self, STEPS_FOR_A_TERM, Strategy, Unsolved};
use super::expression::{Expression, Expressions, NOTHING};
use crate::automata::{Budget, Dfa, Limit, Nfa, minimize, ops};
use crate::support::Ordered;
use families::MOST_STATES;
use polish::Polisher;
use universal::Universal;

/// A DFA is given up when it has so many states more than the automaton that it is made from.
const SPARE_STATES: usize = 64;
/// An automaton with more edges than this is solved only as it is, or as its minimal DFA if it is a DFA.
const MOST_CONVERTED_EDGES: usize = 1 << 18;
/// The most terms that the first try at each automaton may make.
const MOST_QUICK_TERMS: usize = 100_000;

/// How many NFAs are cut out of the universal automaton.
const TRIALS: u64 = 24;
/// How many of them are solved with the wide beam, and how many expressions are polished.
const FINALISTS: usize = 4;
const NARROW_BEAM: usize = 1;
const WIDE_BEAM: usize = 8;
/// No expression is searched for that has more letters than this.
const MOST_SEARCHED_LETTERS: usize = 10_000;
/// Nor is one over more columns than this.
const MOST_SEARCHED_COLUMNS: usize = 256;
/// For each of the search's stages.
const STEPS_FOR_A_STAGE: u64 = 2_000_000;

/// The size of the result counts against the limit on states, since that is what reading it back would create.
pub fn expression(nfa: &Nfa, all: &mut Expressions, budget: &Budget) -> Result<Expression, Unsolved> {
    let nfa = ops::useful(nfa);
    if nfa.starts().is_empty() {
        return Ok(NOTHING);
    }

    let forwards = match Dfa::of(&nfa) {
        Some(dfa) => Some(minimize::minimize(&dfa, budget)?),
        None => small_minimal_dfa(&nfa, budget),
    };
    let smallest = forwards.as_deref().unwrap_or(&nfa);
    let backwards = if smallest.edge_count() <= MOST_CONVERTED_EDGES {
        small_minimal_dfa(&ops::reverse(smallest), budget)
    } else {
        None
    };

    let mut routes = Vec::<Nfa>::new();
    routes.extend(forwards.as_deref().cloned());
    routes.extend(backwards.as_deref().map(ops::reverse));
    if !nfa.is_deterministic() {
        routes.push(nfa);
    }
    routes.order_by_key(Nfa::edge_count);

    let (mut found, obstacles) = solve_quickly(&routes, all, budget);
    match (&forwards, &backwards) {
        (Some(dfa), None) => search(dfa, &routes, &mut found, all, budget),
        (Some(dfa), Some(mirror)) if dfa.state_count() <= 2 * mirror.state_count() => {
            search(dfa, &routes, &mut found, all, budget);
        }
        (_, Some(mirror)) => search_mirrored(mirror, &routes, &mut found, all, budget),
        (None, None) => {}
    }

    // The clock may have cut the search short, and the result must not depend on that.
    budget.check_grace()?;

    match found.into_iter().min_by_key(|&expression| all.length(expression)) {
        Some(shortest) => Ok(shortest),
        None => solve_at_any_cost(&routes, &obstacles, all, budget),
    }
}

/// The minimal DFA without its sink, unless determinizing would make the automaton much larger.
fn small_minimal_dfa(nfa: &Nfa, budget: &Budget) -> Option<Dfa> {
    if nfa.edge_count() > MOST_CONVERTED_EDGES {
        return None;
    }
    let steps = STEPS_FOR_A_STAGE + 64 * nfa.edge_count() as u64;
    let optional = budget.optional(nfa.state_count() + SPARE_STATES, steps);

    // The limit is this route's own, and there are others.
    minimize::of_nfa(nfa, &optional).ok()
}

fn solve(nfa: &Nfa, strategy: Strategy, all: &mut Expressions, budget: &Budget) -> Result<Expression, Unsolved> {
    equations::solve(&ops::with_one_start(nfa), strategy, all, budget, |_, _, _| {})
}

/// Tries each route for a while. Returns the results, and what stood in the way of each of the others.
fn solve_quickly(routes: &[Nfa], all: &mut Expressions, budget: &Budget) -> (Vec<Expression>, Vec<Unsolved>) {
    let mut found = Vec::new();
    let mut obstacles = Vec::new();
    let mut most_letters = usize::MAX;

    for nfa in routes {
        let terms = (8 * nfa.edge_count() + 4000).min(MOST_QUICK_TERMS);
        let optional = budget.optional(most_letters, (terms * STEPS_FOR_A_TERM) as u64);
        if nfa.state_count() > terms {
            obstacles.push(Unsolved::Limit(Limit::Steps(0)));
            continue;
        }

        match solve(nfa, Strategy::Cheapest, all, &optional) {
            Ok(expression) => {
                // A route that gets much longer than this one is given up.
                most_letters = most_letters.min(2 * all.size(expression) + 16);
                found.push(expression);
            }
            Err(obstacle) => obstacles.push(obstacle),
        }
    }
    (found, obstacles)
}

/// Goes on with the user's own budget, where every route has met one of `obstacles`.
fn solve_at_any_cost(
    routes: &[Nfa],
    obstacles: &[Unsolved],
    all: &mut Expressions,
    budget: &Budget,
) -> Result<Expression, Unsolved> {
    let mut first_obstacle = None;
    for (nfa, &obstacle) in routes.iter().zip(obstacles) {
        let mut outcome = Err(obstacle);
        if let Err(Unsolved::Limit(Limit::Steps(_))) = outcome {
            outcome = solve(nfa, Strategy::Cheapest, all, budget);
        }
        if outcome == Err(Unsolved::TooDeep) {
            outcome = solve(nfa, Strategy::Halving, all, budget);
        }

        match outcome {
            Ok(_) | Err(Unsolved::Limit(Limit::Time(_) | Limit::Steps(_))) => return outcome,
            Err(obstacle) => first_obstacle = first_obstacle.or(Some(obstacle)),
        }
    }
    Err(first_obstacle.expect("there is a route"))
}

/// As [`search`], where only the mirror image of the language has a small DFA.
fn search_mirrored(mirror: &Dfa, routes: &[Nfa], found: &mut Vec<Expression>, all: &mut Expressions, budget: &Budget) {
    if mirror.state_count() > MOST_STATES {
        return;
    }
    let routes: Vec<Nfa> = routes.iter().map(ops::reverse).collect();
    let mut mirrored = Vec::new();
    for &expression in &*found {
        if all.size(expression) <= MOST_SEARCHED_LETTERS {
            mirrored.push(all.reversed(expression));
        }
    }

    search(mirror, &routes, &mut mirrored, all, budget);
    for expression in mirrored {
        found.push(all.reversed(expression));
    }
}

/// Adds to `found` the best that the other routes give for the language of the minimal `dfa`, if that is small.
fn search(dfa: &Dfa, routes: &[Nfa], found: &mut Vec<Expression>, all: &mut Expressions, budget: &Budget) {
    if dfa.state_count() > MOST_STATES || dfa.width() > MOST_SEARCHED_COLUMNS {
        return;
    }
    let stage = || budget.optional(MOST_SEARCHED_LETTERS, STEPS_FOR_A_STAGE);

    // Each stage keeps what it has found when its steps run out.
    let mut nfas: Vec<Nfa> = routes.iter().filter(|nfa| nfa.state_count() <= MOST_STATES).cloned().collect();
    for family in families::of(dfa) {
        let _ = add_small_nfas(&Universal::new(dfa, &family), &mut nfas, &stage());
    }
    nfas.order_by_key(Nfa::edge_count);

    let mut results = Vec::new();
    let _ = solve_each(&nfas, NARROW_BEAM, all, &stage(), &mut results);
    results.order_by_key(|&(expression, _)| all.length(expression));

    let finalists: Vec<Nfa> = results.iter().take(FINALISTS).map(|(_, nfa)| nfa.clone()).collect();
    let _ = solve_each(&finalists, WIDE_BEAM, all, &stage(), &mut results);

    found.extend(results.into_iter().map(|(expression, _)| expression));
    found.order_by_key(|&expression| (all.length(expression), expression));
    found.dedup();
    found.truncate(FINALISTS);

    let mut polisher = Polisher::new(all, dfa, stage().meter());
    let _ = found.iter_mut().try_for_each(|expression| polisher.polish(expression));
}

fn add_small_nfas(universal: &Universal, nfas: &mut Vec<Nfa>, budget: &Budget) -> Result<(), Limit> {
    let mut meter = budget.meter();
    if !universal.has_every_word(&mut meter)? {
        return Ok(());
    }

    for trial in 0..TRIALS {
        let nfa = universal.pruned(trial, &mut meter)?;
        if !nfas.contains(&nfa) {
            nfas.push(nfa);
        }
    }
    Ok(())
}

/// Adds to `results` the shortest expression for each of `nfas`.
fn solve_each(
    nfas: &[Nfa],
    beam: usize,
    all: &mut Expressions,
    budget: &Budget,
    results: &mut Vec<(Expression, Nfa)>,
) -> Result<(), Limit> {
    for nfa in nfas {
        let solutions = match orders::solutions(nfa, beam, all, budget) {
            Ok(solutions) => solutions,
            // This one is too long, but the next may not be.
            Err(Limit::States(_)) => continue,
            Err(limit) => return Err(limit),
        };
        if let Some(shortest) = solutions.into_iter().min_by_key(|&solution| all.length(solution)) {
            results.push((shortest, nfa.clone()));
        }
    }
    Ok(())
}
