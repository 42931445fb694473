//! Builds a term once it has been asked about so many words that its automaton would have been cheaper.
//!
//! Nobody knows beforehand what the automaton will cost. So each try may take about as long as the questions since the
//! last one did, and after a failure the next comes twice as late.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Term;
use crate::automata::Budget;

/// The steps that questions may take before the first try.
const FIRST_PATIENCE: u64 = if cfg!(test) { 1 << 10 } else { 1 << 16 };
/// Building a state takes about as long as so many steps of a question.
const STEPS_FOR_A_STATE: u64 = 32;

#[derive(Default)]
pub(super) struct Effort {
    /// The steps of the questions that have passed through the term since the last try.
    spent: AtomicU64,
    /// How many it takes for the next try, if one has failed.
    patience: AtomicU64,
}

impl Term {
    /// Takes note of a question about this term that took `steps`, and went through the `unbuilt` terms.
    pub(super) fn note_effort(self: &Arc<Term>, unbuilt: &[&Term], steps: u64, budget: &Budget) {
        // A new link of a chain takes over the account of those before it.
        let mut spent = 0;
        let mut patience = FIRST_PATIENCE;
        for term in unbuilt {
            spent = spent.max(term.effort.spent.load(Relaxed));
            patience = patience.max(term.effort.patience.load(Relaxed));
        }
        spent += steps;

        if spent >= patience {
            let states = usize::try_from(spent / STEPS_FOR_A_STATE).unwrap_or(usize::MAX);
            // The limit is the short cut's own, and the answers do not depend on the outcome.
            if self.language(&budget.modest(states, 0)).is_ok() {
                return;
            }
            patience = spent.saturating_mul(2);
            spent = 0;
        }
        for term in unbuilt {
            term.effort.spent.store(spent, Relaxed);
            term.effort.patience.store(patience, Relaxed);
        }
    }
}
