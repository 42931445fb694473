//! `finite`, `thin` and `bounded`.

use super::finding::{Finding, Verdict, Witness};
use crate::automata::analysis::{self, Boundedness, Growth, Pump};
use crate::automata::{Budget, Language, Word};
use crate::lower::Operand;
use crate::model::Stop;

/// `thin` tries for a DFA of this size before it searches for a factor.
const MOST_STATES_OF_SHORT_CUT: usize = 20_000;

fn witness(language: &Operand, word: Word) -> Witness {
    Witness::new(&language.term.alphabet, word)
}

pub fn finite(language: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let name = language.name();
    if language.term.is_plainly_finite {
        return Ok(Verdict::holds(Finding::Finite { name }));
    }

    let tidy = language.term.tidied(budget)?;

    let Some(Pump { x, y, z }) = analysis::pump(&tidy, budget)? else {
        return Ok(Verdict::holds(Finding::Finite { name }));
    };
    let pump = [x, y, z].map(|word| witness(language, word));
    Ok(Verdict::fails(Finding::Infinite { name, pump }))
}

pub fn thin(language: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let name = language.name();
    let given = language.term.language(budget)?;

    // A DFA's loops tell in linear time, whereas the search for a factor can explode even there.
    let dfa = match given.deterministic() {
        Some(dfa) => Ok(dfa),
        None => given.minimal(&budget.modest(MOST_STATES_OF_SHORT_CUT, given.nfa.bytes())),
    };
    let Ok(dfa) = dfa else {
        return Ok(match forbidden_factor(language, &given, budget)? {
            Some(factor) => Verdict::holds(Finding::Thin { name, factor: Some(factor) }),
            None => Verdict::fails(Finding::Dense { name }),
        });
    };

    if Growth::of(&dfa.trimmed()).is_thin {
        Ok(Verdict::holds(Finding::Thin { name, factor: None }))
    } else {
        Ok(Verdict::fails(Finding::Dense { name }))
    }
}

/// The least word that is a factor of no word of the language.
pub fn least_forbidden_factor(language: &Operand, budget: &Budget) -> Result<Option<Witness>, Stop> {
    let tidy = language.term.tidied(budget)?;
    forbidden_factor(language, &tidy, budget)
}

fn forbidden_factor(language: &Operand, automaton: &Language, budget: &Budget) -> Result<Option<Witness>, Stop> {
    let factor = analysis::forbidden_factor(automaton, budget)?;
    Ok(factor.map(|word| witness(language, word)))
}

pub fn bounded(language: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let name = language.name();
    match analysis::boundedness(language.term.minimal(budget)?, budget)? {
        Boundedness::Within(words) => {
            let words = words.into_iter().map(|word| witness(language, word)).collect();
            Ok(Verdict::holds(Finding::WithinStars { name, words }))
        }
        Boundedness::Loops { prefix, first, second } => {
            let loops = [first, second].map(|word| witness(language, word));
            Ok(Verdict::fails(Finding::FreeLoops { name, prefix: witness(language, prefix), loops }))
        }
    }
}
