//! The matrix method: prefixes by suffixes, with a 1 where the two together are in the language.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::finding::{Finding, Verdict, Witness};
use super::proved;
use crate::automata::compare::ANY_LENGTH;
use crate::automata::{Budget, Word, analysis};
use crate::eval::term::Term;
use crate::lower::Operand;
use crate::model::{Alphabet, Stop};
use crate::support::Ordered;
use crate::theory::arithmetic::Variables;

/// All the words of a finite language, or those of any up to a bound, over `alphabet`.
pub fn words_of(
    term: &Arc<Term>,
    bound: Option<usize>,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Vec<Word>, Stop> {
    let (mut words, mut bytes) = (Vec::new(), 0);
    term.each_word(bound.unwrap_or(ANY_LENGTH), budget, |word| {
        words.extend(term.alphabet.translate(word, alphabet));
        bytes += 24 + 4 * word.len();
        budget.allow(0, bytes).is_ok()
    })?;
    budget.allow(0, bytes)?;
    words.order_by(|a, b| crate::automata::shortlex(a, b));
    Ok(words)
}

pub fn row(
    language: &Arc<Term>,
    prefix: &Word,
    suffixes: &[Word],
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<Vec<bool>, Stop> {
    budget.spend(1 + suffixes.len())?;
    suffixes.iter().map(|suffix| language.contains(&[&prefix[..], suffix].concat(), alphabet, budget)).collect()
}

/// Refuses prefixes or suffixes that can neither be listed nor be written as a family.
pub fn check_side(side: &Operand, budget: &Budget) -> Result<(), Stop> {
    if !is_listable(side, budget)? {
        proved::side(side, &side.term.alphabet, &mut Variables::default(), budget)?;
    }
    Ok(())
}

fn is_listable(side: &Operand, budget: &Budget) -> Result<bool, Stop> {
    Ok(side.term.opaque.is_none() && analysis::is_finite(&side.term.language(budget)?.nfa))
}

pub fn separates(
    language: &Operand,
    prefixes: &Operand,
    suffixes: &Operand,
    bound: Option<usize>,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    if bound.is_none() && !(is_listable(prefixes, budget)? && is_listable(suffixes, budget)?) {
        return proved::separates(language, prefixes, suffixes, budget);
    }

    let alphabet = Term::common_alphabet([&language.term, &prefixes.term, &suffixes.term]);
    let prefixes = words_of(&prefixes.term, bound, &alphabet, budget)?;
    let suffixes = words_of(&suffixes.term, bound, &alphabet, budget)?;

    let mut first_with_row = FxHashMap::default();
    for prefix in &prefixes {
        budget.allow(0, first_with_row.len() * (suffixes.len() + 48))?;
        let own_row = row(&language.term, prefix, &suffixes, &alphabet, budget)?;

        if let Some(earlier) = first_with_row.insert(own_row, prefix) {
            let prefixes = [earlier, prefix].map(|word| Witness::new(&alphabet, word.clone()));
            return Ok(Verdict::fails(Finding::EqualRows { prefixes, suffix_count: suffixes.len(), bound }));
        }
    }

    // Words with a foreign symbol share a row of zeros, which need not be a class of the language over its own alphabet.
    let is_native = |prefix: &&Word| alphabet.translate(prefix, &language.term.alphabet).is_some();
    let classes = prefixes.iter().filter(is_native).count();
    Ok(Verdict::holds(Finding::DistinctRows { name: language.name(), classes, bound }))
}
