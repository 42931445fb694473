//! Builds the product after all, one automaton at a time, and minimizes it on the way.
//!
//! This wins where the products collapse, and where the forbidden automaton needs the antichains of `compare`. A product
//! cannot be paused. So turns are saved up, and a product is begun with as many states as the savings pay for.

use super::question::{Question, small_dfa};
use crate::automata::compare::search::{Progress, Search};
use crate::automata::{Budget, Limit, Meter, Nfa, compare, ops};

/// To build an edge of a product and minimize it costs over ten times this. Folding thus gets most of the time, since it
/// wins where a product is merely large. Where another search wins, it does so by far.
const STEPS_FOR_AN_EDGE: usize = 1;
/// With choices in it, minimizing begins with a subset construction, which costs so many times more.
const FACTOR_FOR_SUBSETS: usize = 10;

pub struct Folding {
    so_far: Nfa,
    /// The automata that are not in the product yet. The next one stands last.
    remaining: Vec<Nfa>,
    forbidden: Nfa,
    saved_steps: usize,
    /// The savings that the next attempt waits for.
    wanted_steps: usize,
    /// The searches that run once the product is whole.
    comparisons: Vec<(Box<dyn Search>, Meter)>,
}

impl Folding {
    pub fn new(question: &Question) -> Self {
        Folding {
            so_far: question.required[0].clone(),
            remaining: question.required[1..].iter().rev().cloned().collect(),
            forbidden: question.forbidden.clone(),
            saved_steps: 0,
            wanted_steps: 0,
            comparisons: Vec::new(),
        }
    }

    /// The product with `next`, or `None` if the savings do not pay for it.
    fn attempt(&self, next: &Nfa, budget: &Budget) -> Result<Option<Nfa>, Limit> {
        let edges_of_a_state = |nfa: &Nfa| 1 + nfa.edge_count() / nfa.state_count().max(1);
        let mut steps_for_a_state = STEPS_FOR_AN_EDGE * edges_of_a_state(&self.so_far).max(edges_of_a_state(next));
        if !self.so_far.is_deterministic() || !next.is_deterministic() {
            steps_for_a_state *= FACTOR_FOR_SUBSETS;
        }
        let affordable = self.saved_steps / steps_for_a_state;

        match ops::intersection(&self.so_far, next, &budget.capped(affordable)) {
            Ok(product) => Ok(Some(product)),
            Err(Limit::States(most)) if most == affordable => Ok(None),
            Err(limit) => Err(limit),
        }
    }

    /// Takes in as many automata as the savings pay for.
    fn fold(&mut self, budget: &Budget) -> Result<(), Limit> {
        while self.saved_steps >= self.wanted_steps
            && let Some(next) = self.remaining.last()
        {
            let Some(product) = self.attempt(next, budget)? else {
                // Doubling keeps all the failures together as cheap as the success.
                self.wanted_steps = self.saved_steps.saturating_mul(2).max(1);
                self.saved_steps = 0;
                break;
            };

            let mut cost = STEPS_FOR_AN_EDGE * (product.state_count() + product.edge_count());
            if !product.is_deterministic() {
                cost *= FACTOR_FOR_SUBSETS;
            }
            self.saved_steps = self.saved_steps.saturating_sub(cost);

            // The next product is often twice as large, and to begin it sooner would be a waste.
            self.wanted_steps = 2 * cost;
            self.remaining.pop();

            let is_last = self.remaining.is_empty();
            self.so_far = if is_last { product } else { small_dfa(&product, budget).unwrap_or(product) };
        }
        Ok(())
    }

    /// Gives a turn to each search that compares the whole product with the forbidden automaton.
    fn compare(&mut self, meter: &mut Meter, steps: u64, longest: usize) -> Result<Progress, Limit> {
        if self.comparisons.is_empty() {
            let searches = compare::inclusion_searches(&self.so_far, &self.forbidden);
            let budget = meter.budget.shared(searches.len());
            self.comparisons = searches.into_iter().map(|search| (search, budget.meter())).collect();
        }

        let mut last_limit = None;
        for (mut search, mut meter) in std::mem::take(&mut self.comparisons) {
            let until = meter.work().saturating_add(steps);
            match search.advance(&mut meter, until, longest) {
                Ok(Progress::Running) => self.comparisons.push((search, meter)),
                Ok(Progress::Retired) => {}
                Ok(done) => return Ok(done),
                Err(limit) => last_limit = Some(limit),
            }
        }

        match last_limit {
            _ if !self.comparisons.is_empty() => Ok(Progress::Running),
            Some(limit) => Err(limit),
            None => Ok(Progress::Retired),
        }
    }
}

impl Search for Folding {
    fn advance(&mut self, meter: &mut Meter, until: u64, longest: usize) -> Result<Progress, Limit> {
        let steps = until - meter.work();
        self.saved_steps = self.saved_steps.saturating_add(usize::try_from(steps).unwrap_or(usize::MAX));
        self.fold(&meter.budget)?;

        if !self.remaining.is_empty() {
            return Ok(Progress::Running);
        }
        if self.forbidden.starts().is_empty() {
            return Ok(Progress::Done(compare::least_word(&self.so_far, longest, &meter.budget)?));
        }
        self.compare(meter, steps, longest)
    }
}
