//! Decides whether some natural numbers meet a condition in which all else has been measured.
//!
//! Linear variables are eliminated. The others are searched for by halving their ranges, and dropping each range in which
//! the condition cannot hold. That ends for `len(w) == k*k`, but no method could for every polynomial.

use std::collections::VecDeque;

use num_bigint::BigInt;

use super::eliminate::{Eliminator, period_of};
use super::integer::{MOST_BITS, abs};
use super::interval::{End, Interval};
use super::linear::{Linear, Progression};
use super::tree::{Condition, Function, Integer, Probe, Set};
use crate::automata::Meter;
use crate::model::Stop;
use crate::source::{Code, Diagnostic, Place};
use crate::syntax::ast::Comparison;

/// A search goes at least this far, and as far as the word's length and each number in the condition.
pub const LEAST_SEARCHED: usize = 32;

pub struct Solver<'a> {
    pub set: &'a Set,
    pub word_length: usize,
    pub meter: &'a mut Meter,
}

impl Solver<'_> {
    /// The only probes of `condition` are number variables, and it has no quantifier over words.
    pub fn is_satisfiable(&mut self, condition: &Condition) -> Result<bool, Stop> {
        if let Some(truth) = condition.truth() {
            return Ok(truth);
        }
        self.meter.tick(1024)?;

        let mut eliminator = Eliminator::new();
        let simpler = eliminator.simplified(condition);
        let variables = simpler.free_probes();
        if variables.is_empty() {
            return self.holds(&simpler);
        }

        let eliminated = variables.iter().try_fold(simpler.clone(), |rest, &next| eliminator.exists(next, &rest));
        match eliminated {
            Some(closed) => self.holds(&closed),
            None => self.search(&simpler, &variables),
        }
    }

    /// For a condition with no free variable.
    fn holds(&mut self, condition: &Condition) -> Result<bool, Stop> {
        match condition {
            Condition::All(parts) | Condition::Any(parts) => {
                let needs_all = matches!(condition, Condition::All(_));
                for part in parts {
                    if self.holds(part)? != needs_all {
                        return Ok(!needs_all);
                    }
                }
                Ok(needs_all)
            }
            Condition::Not(inner) => Ok(!self.holds(inner)?),
            Condition::Exists(_, body, _) => self.is_satisfiable(body),
            // It was not folded, so a side is too large. Its range may still settle it.
            Condition::Compare(.., place) => {
                self.meter.tick(MOST_BITS as usize)?;
                verdict(condition, &|_| Interval::EVERYTHING).ok_or_else(|| too_large(place))
            }
            Condition::Holds(..) | Condition::ForParts(_) => unreachable!("words have been measured"),
        }
    }

    fn search(&mut self, condition: &Condition, variables: &[usize]) -> Result<bool, Stop> {
        let mut farthest = BigInt::from(self.word_length.max(LEAST_SEARCHED));
        let mut size = 0;
        condition.walk_integers(&mut |part| {
            size += 1;
            if let Integer::Constant(value) = part {
                farthest = abs(value).max(farthest.clone());
            }
        });

        // Each entry gives each variable a range. A queue is fair to them all.
        let mut pending = VecDeque::from([vec![Interval::at_least(0); variables.len()]]);
        let mut unsearched = None;
        while let Some(ranges) = pending.pop_front() {
            self.meter.budget.spend(size * (32 + farthest.bits() as usize))?;
            self.meter.budget.allow(0, pending.len() * variables.len() * (128 + farthest.bits() as usize / 4))?;

            let range_of =
                |probe| variables.binary_search(&probe).map_or(Interval::at_least(0), |at| ranges[at].clone());
            match verdict(condition, &range_of) {
                Some(true) => return Ok(true),
                Some(false) => continue,
                None => {}
            }

            if let Some(halves) = halved(&ranges, &farthest) {
                pending.extend(halves);
            } else if let Some(at) = ranges.iter().position(|range| range.single().is_none()) {
                unsearched = Some(variables[at]);
            } else if self.holds(&condition.with_probes(&|probe| range_of(probe).single().cloned().map(Integer::of)))? {
                return Ok(true);
            }
        }

        // Only an author who was warned gets a bounded search for an answer.
        let is_warned_of = variables.iter().any(|variable| self.set.bounded_variables.contains(variable));
        match unsearched {
            Some(variable) if !is_warned_of => Err(self.unsettled(condition, variable, &farthest)),
            _ => Ok(false),
        }
    }

    fn unsettled(&self, condition: &Condition, variable: usize, farthest: &BigInt) -> Stop {
        let name = self.set.name_of_number(variable);
        let message = format!("undecided: no `{name}` up to {farthest} meets this condition, but a larger one might");
        let warning = Diagnostic::warning(Code::Undecided, message).label_if(place_of(condition, variable), "here");
        warning.help(format!("bound it, as in `{name} <= 100`")).into()
    }
}

pub fn too_large(place: &Place) -> Stop {
    let warning = Diagnostic::warning(Code::Undecided, "undecided: a number here is too large to work with");
    let help =
        "a power may have a million bits, `gcd` takes numbers of 65,536 bits, and `prime` decides numbers below 2^81";
    warning.label(place.clone(), "here").help(help).into()
}

/// The first comparison that has the variable.
pub fn place_of(condition: &Condition, variable: usize) -> Option<Place> {
    match condition {
        Condition::Compare(.., place) if condition.mentions(variable) => Some(place.clone()),
        _ => condition.parts().iter().find_map(|part| place_of(part, variable)),
    }
}

/// The same ranges twice, with one of them cut in two. An endless range is cut only up to `farthest`.
fn halved(ranges: &[Interval], farthest: &BigInt) -> Option<[Vec<Interval>; 2]> {
    // Endless ranges come first, the one that starts lowest before the others, and then the widest.
    let cuts = ranges.iter().enumerate().filter_map(|(at, range)| match (&range.low, &range.high) {
        (End::At(low), End::Infinity) if low <= farthest => Some(((true, -low), at, low * 2)),
        (End::At(low), End::At(high)) if low < high => Some(((false, high - low), at, (low + high) / 2)),
        _ => None,
    });
    let (_, at, middle): (_, _, BigInt) = cuts.max()?;

    let mut halves = [ranges.to_vec(), ranges.to_vec()];
    halves[1][at].low = End::At(&middle + 1);
    halves[0][at].high = End::At(middle);
    Some(halves)
}

/// Whether the condition holds, if that is the same for all values in the ranges.
fn verdict(condition: &Condition, range_of: &impl Fn(usize) -> Interval) -> Option<bool> {
    match condition {
        Condition::All(parts) | Condition::Any(parts) => {
            let needs_all = matches!(condition, Condition::All(_));
            let mut so_far = Some(needs_all);
            for part in parts {
                match verdict(part, range_of) {
                    Some(truth) if truth != needs_all => return Some(truth),
                    Some(_) => {}
                    None => so_far = None,
                }
            }
            so_far
        }
        Condition::Not(inner) => verdict(inner, range_of).map(|truth| !truth),
        Condition::Exists(_, body, _) => verdict(body, range_of),
        Condition::Holds(..) | Condition::ForParts(_) => None,
        Condition::Compare(left, comparison, right, _) => {
            let left = left.estimate(range_of);
            let right = right.estimate(range_of);
            let difference = left.range.minus(&right.range);

            if !may_hold(*comparison, &difference) {
                return Some(false);
            }
            let may_fail =
                left.may_be_undefined || right.may_be_undefined || may_hold(comparison.opposite(), &difference);
            if may_fail { None } else { Some(true) }
        }
    }
}

/// Whether some number of the range compares so with 0.
fn may_hold(comparison: Comparison, range: &Interval) -> bool {
    let zero = End::at(0);
    let holds_at = |end: &End| comparison.holds(end.cmp(&zero));
    holds_at(&range.low) || holds_at(&range.high) || (range.has_zero() && holds_at(&zero))
}

impl Set {
    pub fn name_of_number(&self, variable: usize) -> &str {
        if let Probe::Number(name) = &self.probes[variable] { name } else { "" }
    }

    /// The number variables for which a search may have no end.
    pub(super) fn endless_variables(&self) -> Vec<usize> {
        let mut endless = Vec::new();
        for pattern in &self.patterns {
            // The word tells the value of each exponent, and with a progression that of its variable.
            let mut told = Vec::new();
            let mut demands = vec![self.condition.clone()];
            for piece in pattern {
                let Some(exponent) = &piece.exponent else { continue };
                told.extend(Progression::of(exponent).map(|progression| progression.variable));
                let length = Integer::of(LARGE);
                demands.push(Condition::Compare(exponent.clone(), Comparison::AtMost, length, piece.place.clone()));
            }

            let is_open = |probe: usize| matches!(self.probes[probe], Probe::Number(_)) && !told.contains(&probe);
            add_endless(&Condition::All(demands), &is_open, &mut endless);
        }

        endless.sort_unstable();
        endless.dedup();
        endless
    }
}

/// Stands for the most that anything measured can be.
const LARGE: u64 = 1 << 16;

/// Adds the open variables that are neither linear nor kept small by the condition.
///
/// This only decides whom to warn. Where it is too hopeful, the search ends as undecided and not with a wrong answer.
fn add_endless(condition: &Condition, is_open: &impl Fn(usize) -> bool, endless: &mut Vec<usize>) {
    let mut nonlinear = Vec::new();
    let mut scopes = Vec::new();
    condition.walk(&mut |part| match part {
        Condition::Compare(left, _, right, _) => {
            for side in [left, right] {
                // When it comes to the search, all that is not open is some number.
                let measured = side.with_probes(&|probe| (!is_open(probe)).then(|| Integer::of(2)));
                add_nonlinear(&measured, &mut nonlinear);
            }
        }
        Condition::Exists(variable, body, _) => scopes.push((*variable, &**body)),
        _ => {}
    });
    nonlinear.sort_unstable();
    nonlinear.dedup();

    let mut small = Vec::new();
    let is_kept_small = |variable: usize, small: &[usize]| {
        let scope = scopes.iter().find(|(bound, _)| *bound == variable).map_or(condition, |(_, body)| body);
        let is_outer = |probe: usize| !std::ptr::eq(scope, condition) && scope.free_probes().contains(&probe);

        // The other variables are taken to be 2 or more, since a factor of 0 or a base of 1 soon settles a search.
        let range_of = |probe: usize| match probe {
            _ if probe == variable => Interval::at_least(LARGE * LARGE * LARGE),
            _ if small.contains(&probe) => Interval::between(2, LARGE),
            _ if !is_open(probe) || is_outer(probe) => Interval::between(0, LARGE),
            _ => Interval::at_least(2),
        };
        verdict(scope, &range_of) == Some(false)
    };
    while let Some(at) = nonlinear.iter().position(|&variable| is_kept_small(variable, &small)) {
        small.push(nonlinear.remove(at));
    }
    endless.extend(nonlinear);
}

/// Adds the variables that keep the integer from being linear, remainders and choices apart.
fn add_nonlinear(integer: &Integer, nonlinear: &mut Vec<usize>) {
    for (_, term) in Linear::of(integer).terms {
        match &term {
            Integer::Probe(_) => {}
            Integer::Call(Function::Abs | Function::Min | Function::Max, arguments) => {
                for argument in arguments {
                    add_nonlinear(argument, nonlinear);
                }
            }
            _ => {
                let mut variables = Vec::new();
                term.add_probes(&mut variables);
                variables.sort_unstable();
                variables.dedup();
                variables.retain(|&variable| period_of(&term, variable, None).is_none());
                nonlinear.extend(variables);
            }
        }
    }
}
