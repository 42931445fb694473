//! Builds a term once it has been asked about so many words that its automaton would have been cheaper.
//!
//! Nobody knows beforehand what the automaton will cost. So each try may take about as long as the questions since the
//! last one did, and after a failure the next comes twice as late.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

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

/// Takes note of a question that took `steps`, and went through the unbuilt terms with these `efforts`.
///
/// If a try is due, `build` gets the states that it may use, and says whether they were enough.
pub(super) fn note(efforts: &[&Effort], steps: u64, build: impl FnOnce(usize) -> bool) {
    // A new link of a chain takes over the account of those before it.
    let mut spent = 0;
    let mut patience = FIRST_PATIENCE;
    for effort in efforts {
        spent = spent.max(effort.spent.load(Relaxed));
        patience = patience.max(effort.patience.load(Relaxed));
    }
    spent += steps;

    if spent >= patience {
        if build(usize::try_from(spent / STEPS_FOR_A_STATE).unwrap_or(usize::MAX)) {
            return;
        }
        patience = spent.saturating_mul(2);
        spent = 0;
    }
    for effort in efforts {
        effort.spent.store(spent, Relaxed);
        effort.patience.store(patience, Relaxed);
    }
}
