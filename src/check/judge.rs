//! Reaches the verdicts on an assertion's claims, for checking and grading alike, and does nothing more.

use super::finding::{Finding, Sought, Verdict};
use super::{bisimilar, languages, matrix, proved, pumping, shape, states};
use crate::automata::Budget;
use crate::eval::term::Op;
use crate::lower::{Claim, Test};
use crate::model::{Reached, Stop};
use crate::source::Diagnostic;

/// What became of the claims of one assertion. Each list is in the order of the source.
#[derive(Default)]
pub struct Judgement<'a> {
    pub held: Vec<(&'a Claim, Finding)>,
    pub failed: Vec<(&'a Claim, Finding)>,
    /// Claims that make no sense of their operands, such as `minimal` of an NFA.
    pub refused: Vec<(&'a Claim, Diagnostic)>,
    pub undecided: Vec<(&'a Claim, Reached)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Until {
    /// One claim that fails or is refused settles the assertion.
    Settled,
    /// Partial credit needs every verdict.
    End,
}

impl<'a> Judgement<'a> {
    pub fn of(claims: &'a [Claim], until: Until, budget: &Budget) -> Self {
        let mut judgement = Judgement::default();
        for claim in claims {
            // Once the time is up, quick claims still get a moment.
            let outcome = match budget.check_grace() {
                Ok(()) => judge(claim, budget),
                Err(limit) => Err(limit.into()),
            };
            match outcome {
                Ok(Verdict { holds: true, finding }) => judgement.held.push((claim, finding)),
                Ok(Verdict { holds: false, finding }) => judgement.failed.push((claim, finding)),
                Err(Stop::Problem(problem)) => judgement.refused.push((claim, problem)),
                // A later claim may still fail.
                Err(Stop::Limit(reached)) => judgement.undecided.push((claim, reached)),
            }

            if until == Until::Settled && judgement.is_refuted() {
                break;
            }
        }
        judgement
    }

    /// Whether the assertion cannot pass, whatever the limits are.
    pub fn is_refuted(&self) -> bool {
        !self.failed.is_empty() || !self.refused.is_empty()
    }

    /// The least `up to` that the claims which hold are limited by.
    pub fn bound(&self) -> Option<usize> {
        self.held.iter().filter_map(|(_, finding)| finding.bound()).min()
    }
}

/// Fails with an error in the claim, or with the limit that was reached.
pub fn judge(claim: &Claim, budget: &Budget) -> Result<Verdict, Stop> {
    let bound = claim.bound;
    let mut verdict = match &claim.test {
        Test::CompareLanguages { left, comparison, right } => {
            languages::compare(left, *comparison, right, bound, budget)
        }
        Test::CompareNumbers { left, comparison, right } => {
            languages::compare_numbers(left, *comparison, right, budget)
        }
        Test::Membership { language, accepts, words } => {
            languages::membership(language, *accepts, words, claim.is_negated, budget)
        }
        Test::Empty { language } => languages::no_word(Sought::Accepted, &[language], bound, budget),
        Test::Universal { language } => languages::no_word(Sought::Rejected, &[language], bound, budget),
        Test::Disjoint { left, right } => languages::no_word(Sought::Shared, &[left, right], bound, budget),
        Test::Regular { language } => proved::regular(language, budget),
        Test::Finite { language } if language.term.opaque.is_some() => proved::finite(language, budget),
        Test::Thin { language } if language.term.opaque.is_some() => proved::thin(language, budget),
        Test::Bounded { language } if language.term.opaque.is_some() => proved::bounded(language, budget),
        Test::Finite { language } => shape::finite(language, budget),
        Test::Thin { language } => shape::thin(language, budget),
        Test::Bounded { language } => shape::bounded(language, budget),
        Test::Minimal { automaton } => states::minimal(automaton, &claim.place, budget),
        Test::Deterministic { automaton } => states::deterministic(automaton, budget),
        Test::Complete { automaton } => states::complete(automaton, budget),
        Test::Trimmed { automaton } => states::trimmed(automaton, budget),
        Test::Isomorphic { left, right } => states::isomorphic(left, right, budget),
        Test::Bisimilar { left, right } => bisimilar::judge(left, right, bound, budget),
        Test::Separates { language, prefixes, suffixes } => {
            matrix::separates(language, prefixes, suffixes, bound, budget)
        }
        Test::Pumpable { language, word, length } => pumping::pumpable(language, word, length, bound, budget),
    }?;

    if claim.is_negated {
        verdict.holds = !verdict.holds;
    }
    Ok(verdict)
}

/// Finds the errors that a claim has whatever its submission will be, so that no student is blamed for them.
pub fn vet(claim: &Claim, budget: &Budget) -> Result<(), Stop> {
    for operand in claim.operands() {
        for part in operand.term.fixed_parts().flat_map(|fixed| fixed.post_order(|_| true)) {
            // The state that it names may not exist.
            if matches!(part.op, Op::StartedIn(..)) {
                part.machine(budget)?;
            }
        }
    }

    match &claim.test {
        Test::Separates { prefixes, suffixes, .. } if claim.bound.is_none() => {
            for side in [prefixes, suffixes] {
                if !side.involves_answer {
                    matrix::check_side(side, budget)?;
                }
            }
        }
        Test::Pumpable { word, length, .. } if !length.involves_answer => {
            pumping::length_for(word, length, budget)?;
        }
        _ => {}
    }
    Ok(())
}
