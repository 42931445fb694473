//! Finds out whether a plan has finitely many states, before anyone asks for them.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use super::explore::Explorer;
use super::gauge::Gauge;
use super::plan::Plan;
use super::residual::Residual;
use crate::automata::Budget;
use crate::eval::set::tree::{Opacity, Set};

/// A trial counts steps and not time, so whether a set is opaque does not depend on the machine.
const MOST_STATES: usize = 200_000;
const MOST_STEPS: u64 = 3_000_000;

/// How a trial ended.
enum Outcome {
    Finite,
    /// The gauge with this index went further than a bounded one is likely to.
    Drifted(usize),
    TooLarge,
}

pub fn check_finite(set: &Set, plan: &Plan) -> Result<(), Opacity> {
    let gauges = &plan.followers.gauges;
    let Some(doubtful) = gauges.iter().position(|gauge| !gauge.is_surely_finite()) else { return Ok(()) };

    // What is ignored can only settle more, so a finite trial speaks for the whole. The doubtful gauges may be finite
    // alone, as `count(w, "01") == count(w, "10")` is. If not, others may bound them, as `n <= 500` does `n == m`.
    let mut outcome = trial(set, plan, |index| !gauges[index].is_surely_finite());
    let has_bounds = gauges.iter().any(|gauge| gauge.is_surely_finite() && !gauge.has_only_remainders());
    if has_bounds && !matches!(outcome, Outcome::Finite) {
        outcome = trial(set, plan, |index| !gauges[index].has_only_remainders());
    }

    let (index, reason) = match outcome {
        Outcome::Finite => return Ok(()),
        Outcome::Drifted(index) => (index, "autc found no bound on the numbers that this must remember"),
        Outcome::TooLarge => (doubtful, "this has too many values for autc to find a bound on them"),
    };
    Err(Opacity { place: gauges[index].place.clone(), reason: reason.into() })
}

/// Visits all states that the gauges reach which `is_followed` lets through.
fn trial(set: &Set, plan: &Plan, is_followed: impl Fn(usize) -> bool) -> Outcome {
    let gauges = &plan.followers.gauges;
    let farthest = farthest(plan, &is_followed);
    let bits_of_powers: Vec<usize> = gauges.iter().map(Gauge::bits_of_large_powers).collect();
    let explorer = Explorer::new(set, plan, &[]);
    let mut meter = Budget::default().in_steps(MOST_STEPS).meter();

    let Ok(start) = explorer.start(&plan.condition.reduced_to(&is_followed)) else { return Outcome::TooLarge };
    let mut seen = FxHashSet::from_iter([start.clone()]);

    // Depth first, since that soon meets a drift if there is one.
    let mut pending = vec![start];
    while let Some(position) = pending.pop() {
        let mut drifted = None;
        let mut work = position.condition.bytes();
        position.condition.walk(&mut |part| {
            let Residual::Gauge { index, memory, .. } = part else { return };
            work = work.saturating_add(bits_of_powers[*index].saturating_mul(16));
            if gauges[*index].drift(memory) > farthest {
                drifted = Some(*index);
            }
        });
        if let Some(index) = drifted {
            return Outcome::Drifted(index);
        }

        let steps = (explorer.columns.count() + 1).saturating_mul(work) / 16;
        if meter.tick(steps).is_err() || seen.len() > MOST_STATES {
            return Outcome::TooLarge;
        }
        let Ok(moves) = explorer.moves(&position) else { return Outcome::TooLarge };
        for (_, to) in moves {
            if seen.insert(to.clone()) {
                pending.push(to);
            }
        }
    }
    Outcome::Finite
}

/// A generous guess at how far a bounded register gets: each unit of each constant may allow a stride of them all.
fn farthest(plan: &Plan, is_followed: &impl Fn(usize) -> bool) -> u64 {
    let mut constants = BigInt::from(4);
    let mut strides = BigInt::from(1);
    for (index, gauge) in plan.followers.gauges.iter().enumerate() {
        if is_followed(index) {
            let (own_constants, own_strides) = gauge.scale();
            constants += own_constants;
            strides += own_strides;
        }
    }
    u64::try_from(constants * strides).unwrap_or(u64::MAX)
}
