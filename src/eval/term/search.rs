//! Finds the least word in a term, or in which two terms differ, building as little as it can.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::circuit::Probe;
use super::compute::intersection;
use super::{Op, Term};
use crate::automata::words::Words;
use crate::automata::{Budget, ColumnWord, Language, Limit, Nfa, Word, compare, intersection as on_the_fly, ops};
use crate::model::Stop;

/// Each step of a search visits every part, so with more than these it is the product that is tried first.
const MANY_PARTS: usize = 512;

/// The least word over the terms' common alphabet, if there is one.
pub type Found = Result<Option<Word>, Stop>;

/// A term seen as the words that are in all of `inside` and in none of `outside`.
#[derive(Default)]
struct Conjuncts<'a> {
    inside: Vec<&'a Arc<Term>>,
    outside: Vec<&'a Arc<Term>>,
}

impl Conjuncts<'_> {
    /// Whether a product lies deeper in the term. A probe may then save building it.
    fn hides_a_product(&self) -> bool {
        self.inside.iter().chain(&self.outside).any(|term| term.is_unbuilt_product())
    }
}

impl Term {
    pub fn least_word(self: &Arc<Term>, longest: usize, budget: &Budget) -> Found {
        if self.opaque.is_some() {
            return self.each_word(longest, budget, |_| false);
        }

        let conjuncts = self.conjuncts();
        if conjuncts.hides_a_product()
            && let Probe::Settled(word) = self.probe(longest, budget)?
        {
            return Ok(word);
        }

        // The least word of the term is the least that all of `required` have and `forbidden` lacks.
        let languages = |terms: &[&Arc<Term>]| -> Result<Vec<Language>, Stop> {
            terms.iter().map(|term| term.language_over(&self.alphabet, budget)).collect()
        };
        let mut required = languages(&conjuncts.inside)?;
        if required.is_empty() {
            required.push(Language::everything(self.alphabet.len()));
        }
        let forbidden = languages(&conjuncts.outside)?;

        Ok(search_conjunction(&required, &forbidden, longest, budget)?)
    }

    /// The least word that exactly one of the two has.
    pub fn least_difference(left: &Arc<Term>, right: &Arc<Term>, longest: usize, budget: &Budget) -> Found {
        let alphabet = left.alphabet.union(&right.alphabet);
        let only_left = Term::difference_over(&alphabet, left, right);
        let only_right = Term::difference_over(&alphabet, right, left);
        // Against the empty language, only the other side can have a word.
        if right.is_written_empty() && left.is_unbuilt_product() {
            return only_left.least_word(longest, budget);
        }
        if left.is_written_empty() && right.is_unbuilt_product() {
            return only_right.least_word(longest, budget);
        }

        let either = Term::new(Op::Union, vec![only_left, only_right]);
        if either.opaque.is_some() {
            return either.least_word(longest, budget);
        }

        if (left.is_unbuilt_product() || right.is_unbuilt_product())
            && let Probe::Settled(word) = either.probe(longest, budget)?
        {
            return Ok(word);
        }

        let left = left.language_over(&either.alphabet, budget)?;
        let right = right.language_over(&either.alphabet, budget)?;
        let search = |left: &Nfa, right: &Nfa| compare::least_difference(left, right, longest, budget);
        Ok(search_pair(&left, &right, search, budget)?)
    }

    /// Shows `go_on` the words up to a length in shortlex order, and returns the one at which it says no.
    pub fn each_word(self: &Arc<Term>, longest: usize, budget: &Budget, mut go_on: impl FnMut(&Word) -> bool) -> Found {
        let hull = self.regular_hull().language(budget)?.tidied(budget);
        for word in Words::new(&hull, longest, budget) {
            let word = word?;
            let is_member = self.opaque.is_none() || self.contains(&word, &self.alphabet, budget)?;
            if is_member && !go_on(&word) {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// A regular language with all the words of this one: `a*b*` for `{ a^n b^n }`. Only its words need be tried.
    fn regular_hull(self: &Arc<Term>) -> Arc<Term> {
        self.rewrite(
            |term| term.opaque.is_some(),
            |term| match &term.op {
                Op::Set(set) => Some(Term::leaf(&term.alphabet, Op::Set(Arc::new(set.outline())))),
                Op::Complement => Some(Term::leaf(&term.alphabet, Op::Everything)),
                _ => None,
            },
        )
    }

    fn is_written_empty(&self) -> bool {
        matches!(&self.op, Op::Words(words) if words.is_empty())
    }

    fn conjuncts<'a>(self: &'a Arc<Term>) -> Conjuncts<'a> {
        let is_meet = |term: &Term| matches!(term.op, Op::Intersection) && !term.is_computed();
        // Over fewer symbols, a complement or the set of all words still rules out the words with other symbols.
        let has_all_symbols = |term: &Term| term.alphabet == self.alphabet;
        let is_negation = |term: &Term| matches!(term.op, Op::Complement) && has_all_symbols(term);

        let mut conjuncts = Conjuncts::default();
        let mut seen = FxHashSet::default();
        let operands = self.post_order(is_meet).into_iter().flat_map(|meet| &meet.operands);
        for term in operands.chain([self]) {
            if is_meet(term) || matches!(term.op, Op::Everything) && has_all_symbols(term) {
                continue;
            }
            if !seen.insert(Arc::as_ptr(term)) {
                continue;
            }

            if !is_negation(term) {
                conjuncts.inside.push(term);
            } else if is_negation(&term.operands[0]) {
                conjuncts.inside.push(&term.operands[0].operands[0]);
            } else {
                conjuncts.outside.push(&term.operands[0]);
            }
        }
        conjuncts
    }
}

/// The least word that all of `required` have and none of `forbidden`.
fn search_conjunction(
    required: &[Language],
    forbidden: &[Language],
    longest: usize,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let built = || search_product(required, forbidden, longest, budget);
    let together = || search_together(required, forbidden, longest, budget);

    if required.len() == 1 && forbidden.len() <= 1 {
        return built();
    }
    if required.len() + forbidden.len() > MANY_PARTS {
        return match built() {
            Err(Limit::States(_) | Limit::Memory(_)) => together(),
            outcome => outcome,
        };
    }
    match together() {
        // Those searches share the memory, and the product alone may still fit.
        Err(Limit::Memory(_)) => built(),
        outcome => outcome,
    }
}

/// Builds the product of `required`, but no complement.
fn search_product(
    required: &[Language],
    forbidden: &[Language],
    longest: usize,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let allowed = intersection(required.to_vec(), budget)?;
    let forbidden = match forbidden {
        [] => {
            let word = compare::least_word(&allowed.nfa, longest, budget)?;
            return Ok(word.map(|word| allowed.columns.spell(&word)));
        }
        [only] => only.clone(),
        several => Language::combined(several, ops::union, budget)?,
    };

    let search = |left: &Nfa, right: &Nfa| compare::least_outside(left, right, longest, budget);
    search_pair(&allowed, &forbidden, search, budget)
}

/// Searches several languages at once, without their product, and spells the word that it finds.
fn search_together(
    required: &[Language],
    forbidden: &[Language],
    longest: usize,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let mut languages = Vec::new();
    for language in required.iter().chain(forbidden) {
        // A search of DFAs may end before a pass over their edges would.
        languages.push(if language.nfa.is_deterministic() { language.clone() } else { language.compressed(budget)? });
    }

    let (columns, nfas) = Language::aligned(&languages, &budget.shared(languages.len()))?;
    let (required, forbidden) = nfas.split_at(required.len());
    let word = on_the_fly::least_word(required, forbidden, longest, budget)?;
    Ok(word.map(|word| columns.spell(&word)))
}

/// Runs a search on two languages over the same columns, and spells the word that it finds.
fn search_pair(
    left: &Language,
    right: &Language,
    search: impl FnOnce(&Nfa, &Nfa) -> Result<Option<ColumnWord>, Limit>,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    // A search of two DFAs may end before a pass over their edges would.
    let are_dfas = left.nfa.is_deterministic() && right.nfa.is_deterministic();
    let pair =
        if are_dfas { [left.clone(), right.clone()] } else { [left.compressed(budget)?, right.compressed(budget)?] };

    let (columns, nfas) = Language::aligned(&pair, budget)?;
    let word = search(&nfas[0], &nfas[1])?;
    Ok(word.map(|word| columns.spell(&word)))
}
