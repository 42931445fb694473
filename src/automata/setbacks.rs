//! Remembers the limits that a construction has met, so that it is not tried again in vain.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Budget, Limit};

/// The failures of one construction, whose input never changes.
#[derive(Debug, Default)]
pub struct Setbacks(Mutex<Vec<Setback>>);

/// The limit that was met, in a budget with room for so many states and bytes.
#[derive(Clone, Copy, Debug)]
struct Setback {
    limit: Limit,
    states: usize,
    bytes: u64,
}

impl Clone for Setbacks {
    fn clone(&self) -> Self {
        Setbacks(Mutex::new(self.list().clone()))
    }
}

impl Setbacks {
    fn list(&self) -> MutexGuard<'_, Vec<Setback>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Fails if a budget that was no smaller in any way has not been enough.
    pub fn check(&self, budget: &Budget) -> Result<(), Limit> {
        for setback in self.list().iter() {
            let (states, bytes) = budget.room();
            if states <= setback.states
                && bytes <= setback.bytes
                && let Some(limit) = budget.counterpart(setback.limit)
            {
                return Err(limit);
            }
        }
        Ok(())
    }

    /// Runs the construction, unless it is known to fail. `limit_of` finds the limit in its error, if there is one.
    pub fn attempt<T, Error: From<Limit>>(
        &self,
        budget: &Budget,
        construction: impl FnOnce() -> Result<T, Error>,
        limit_of: fn(&Error) -> Option<Limit>,
    ) -> Result<T, Error> {
        self.check(budget)?;
        let was_fresh = budget.is_fresh();
        let result = construction();
        if let Some(limit) = result.as_ref().err().and_then(limit_of) {
            self.note(limit, budget, was_fresh);
        }
        result
    }

    fn note(&self, limit: Limit, budget: &Budget, was_fresh: bool) {
        let would_recur = match limit {
            // Otherwise the time went into other work, and the next try may have more of it.
            Limit::Time(_) | Limit::Steps(_) => was_fresh && budget.counterpart(limit).is_some(),
            // For want of time it may have skipped the steps that keep it small.
            Limit::States(_) | Limit::Memory(_) => budget.spend(0).is_ok(),
        };
        if would_recur {
            let (states, bytes) = budget.room();
            self.list().push(Setback { limit, states, bytes });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::naive;
    use super::*;

    /// A construction with so many states and steps. Also says whether it was begun.
    fn build(setbacks: &Setbacks, budget: &Budget, states: usize, steps: usize) -> (Result<(), Limit>, bool) {
        let mut was_begun = false;
        let construction = || {
            was_begun = true;
            budget.allow(states, 0)?;
            budget.spend(steps)
        };
        (setbacks.attempt(budget, construction, |&limit| Some(limit)), was_begun)
    }

    #[test]
    fn gives_what_trying_again_would() {
        naive::for_seeds(200, |rng| {
            let setbacks = Setbacks::default();
            for _ in 0..20 {
                let budget = Budget::default().optional(rng.usize(..20), rng.u64(..20));
                let expected = build(&Setbacks::default(), &budget.restarted(), 10, 10).0;

                assert_eq!(build(&setbacks, &budget, 10, 10).0.is_ok(), expected.is_ok());
            }
        });
    }

    #[test]
    fn tries_again_only_with_more_to_spend() {
        let setbacks = Setbacks::default();
        let budget = Budget::default().in_steps(100);

        budget.spend(50).unwrap();
        assert_eq!(build(&setbacks, &budget, 1, 200), (Err(Limit::Steps(100)), true));
        assert_eq!(build(&setbacks, &budget.restarted(), 1, 200), (Err(Limit::Steps(100)), true));
        assert_eq!(build(&setbacks, &budget.restarted(), 1, 200), (Err(Limit::Steps(100)), false));
        assert_eq!(build(&setbacks, &budget.in_steps(200), 1, 200), (Ok(()), true));
    }
}
