//! The pumping lemma on one word: each split, and the repeat that takes it out of the language.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::{Escape, Finding, Verdict, Witness};
use super::languages::word_of;
use crate::automata::subsets::Subsets;
use crate::automata::{Budget, ColumnWord, Language, Limit, Meter, Subset, Symbol, Word};
use crate::eval::term::Term;
use crate::lower::Operand;
use crate::model::{Alphabet, Stop};
use crate::proof;
use crate::source::{Code, Diagnostic};

const MOST_ESCAPES_KEPT: usize = 10;

pub struct Split<'a> {
    /// `x`, `y` and `z`.
    pub parts: [&'a [Symbol]; 3],
    /// The least `i` for which `x yⁱ z` is outside the language.
    pub escape: Option<usize>,
}

impl Split<'_> {
    pub fn pumped(&self, times: usize) -> Word {
        let [x, y, z] = self.parts;
        [x, &y.repeat(times), z].concat()
    }

    pub fn show(&self, alphabet: &Alphabet) -> String {
        let [x, y, z] = self.parts.map(|part| alphabet.show(part));
        format!("x = {x}, y = {y}, z = {z}")
    }
}

/// Shows `go_on` each split of `word` with `xy` at most `length` long, until it says no. With a bound, `i` goes no higher.
pub fn each_split<'a>(
    language: &Arc<Term>,
    word: &'a [Symbol],
    length: usize,
    bound: Option<usize>,
    budget: &Budget,
    mut go_on: impl FnMut(Split<'a>) -> bool,
) -> Result<(), Stop> {
    let alphabet = &language.alphabet;
    if !language.contains(word, alphabet, budget)? {
        return Err(not_in_language(&alphabet.show(word)).into());
    }
    check_length(word, length, alphabet)?;

    // Without a bound, an automaton or else arithmetic tries every `i` at once.
    let automaton = if bound.is_none() && language.opaque.is_none() { Some(language.language(budget)?) } else { None };
    let mut exact = automaton.map(|automaton| Pump::new(&automaton, word));
    let mut meter = budget.meter();

    for end in 1..=length {
        for start in 0..end {
            let mut split = Split { parts: [&word[..start], &word[start..end], &word[end..]], escape: None };
            if let Some(pump) = &mut exact {
                split.escape = pump.escape(start, end, &mut meter)?;
            } else if let Some(bound) = bound {
                split.escape = bounded_escape(language, &split, bound, &mut meter)?;
            } else {
                split.escape = proved_escape(language, &split, budget)?;
            }

            if !go_on(split) {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn bounded_escape(language: &Arc<Term>, split: &Split, bound: usize, meter: &mut Meter) -> Result<Option<usize>, Stop> {
    for times in 0..=bound {
        let pumped = split.pumped(times);
        meter.tick(1 + pumped.len())?;
        if !language.contains(&pumped, &language.alphabet, &meter.budget)? {
            return Ok(Some(times));
        }
    }
    Ok(None)
}

fn proved_escape(language: &Arc<Term>, split: &Split, budget: &Budget) -> Result<Option<usize>, Stop> {
    let Some(times) = proof::least_escape(language, split.parts, budget)? else { return Ok(None) };

    // The pumped word will be written out.
    let times = usize::try_from(times).unwrap_or(usize::MAX);
    budget.allow(times.saturating_mul(split.parts[1].len()), 0)?;
    Ok(Some(times))
}

/// Tries the splits of one word on an automaton, in the order of the ends of `y`.
struct Pump {
    dfa: Subsets,
    word: ColumnWord,
    /// Where each prefix of the word leads, up to the end of `y`.
    after_prefix: Vec<Subset>,
    /// Whether `z` is accepted from a subset, as far as that has been asked.
    accepts_rest: FxHashMap<Subset, bool>,
}

impl Pump {
    fn new(automaton: &Language, word: &[Symbol]) -> Self {
        let dfa = Subsets::new(&automaton.nfa);
        let after_prefix = vec![dfa.start()];
        Pump { dfa, word: automaton.columns.read(word), after_prefix, accepts_rest: FxHashMap::default() }
    }

    /// The states after `x yⁱ` must come round, so trying `i` until they do tries them all.
    fn escape(&mut self, start: usize, end: usize, meter: &mut Meter) -> Result<Option<usize>, Limit> {
        while self.after_prefix.len() <= end {
            self.advance(meter)?;
        }

        let mut at = self.after_prefix[start];
        let mut seen = FxHashSet::default();
        while seen.insert(at) {
            meter.tick(8)?;
            if !self.accepts_rest.contains_key(&at) {
                let last = self.walk(at, end..self.word.len(), meter)?;
                self.accepts_rest.insert(at, self.dfa.accepts_at(last));
            }
            if !self.accepts_rest[&at] {
                return Ok(Some(seen.len() - 1));
            }
            at = if seen.len() == 1 { self.after_prefix[end] } else { self.walk(at, start..end, meter)? };
        }
        Ok(None)
    }

    /// Moves the first column of `z` into `y`. What was known of a subset then holds for its successor.
    fn advance(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let end = self.after_prefix.len() - 1;
        let next = self.walk(self.after_prefix[end], end..end + 1, meter)?;
        self.after_prefix.push(next);

        // Sorted, so that the subsets are made in an order that does not depend on hashes.
        let mut known: Vec<(Subset, bool)> = self.accepts_rest.drain().collect();
        known.sort_unstable();
        for (subset, accepts) in known {
            let next = self.walk(subset, end..end + 1, meter)?;
            self.accepts_rest.insert(next, accepts);
        }
        Ok(())
    }

    fn walk(&mut self, mut at: Subset, part: Range<usize>, meter: &mut Meter) -> Result<Subset, Limit> {
        meter.tick(part.len())?;
        for &column in &self.word[part] {
            at = self.dfa.next(at, column, meter)?;
        }
        Ok(at)
    }
}

fn check_length(word: &[Symbol], length: usize, alphabet: &Alphabet) -> Result<(), Stop> {
    if word.len() >= length {
        return Ok(());
    }
    let message = format!("{} is shorter than the pumping length", alphabet.show(word));
    Err(Diagnostic::error(Code::BadClaim, message).help("the lemma speaks only of words at least that long").into())
}

/// The value of a pumping length, which the word must reach.
pub fn length_for(word: &Operand, length: &Operand, budget: &Budget) -> Result<usize, Stop> {
    let length = usize::try_from(length.term.number(budget)?).unwrap_or(usize::MAX);
    let word = word_of(word);
    check_length(&word.word, length, &word.alphabet)?;
    Ok(length)
}

fn not_in_language(shown: &str) -> Diagnostic {
    Diagnostic::error(Code::BadClaim, format!("{shown} is not in the language"))
        .help("the lemma speaks only of the language's own words")
}

pub fn pumpable(
    language: &Operand,
    word: &Operand,
    length: &Operand,
    bound: Option<usize>,
    budget: &Budget,
) -> Result<Verdict, Stop> {
    let alphabet = &language.term.alphabet;
    let written = word_of(word);
    let Some(symbols) = written.alphabet.translate(&written.word, alphabet) else {
        return Err(not_in_language(&written.show()).into());
    };
    let length = length_for(word, length, budget)?;

    let parts_of = |split: &Split| split.parts.map(|part| Witness::new(alphabet, part.to_vec()));
    let mut escapes = Vec::new();
    let mut split_count = 0;
    let mut survivor = None;
    each_split(&language.term, &symbols, length, bound, budget, |split| {
        split_count += 1;
        let Some(times) = split.escape else {
            survivor = Some(parts_of(&split));
            return false;
        };
        if escapes.len() < MOST_ESCAPES_KEPT {
            let pumped = Witness::new(alphabet, split.pumped(times));
            escapes.push(Escape { split: parts_of(&split), times, pumped });
        }
        true
    })?;

    let name = language.name();
    if let Some(split) = survivor {
        return Ok(Verdict::holds(Finding::Pumps { name, split, bound }));
    }
    let word = Witness::new(alphabet, symbols);
    Ok(Verdict::fails(Finding::PumpedOut { name, word, length, split_count, escapes }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::naive;

    #[test]
    fn each_split_escapes_where_its_pumped_words_say() {
        naive::for_seeds(300, |rng| {
            let language = Language::of(naive::random_over(rng, 4, 2));
            let word: Word = (0..6).map(|_| Symbol::new(rng.usize(..2))).collect();
            let mut pump = Pump::new(&language, &word);

            for end in 1..=word.len() {
                for start in 0..end {
                    let split = Split { parts: [&word[..start], &word[start..end], &word[end..]], escape: None };
                    let is_out =
                        |&times: &usize| !naive::accepts(&language.nfa, &language.columns.read(&split.pumped(times)));
                    // Four states have 16 subsets.
                    assert_eq!(pump.escape(start, end, &mut Budget::default().meter()), Ok((0..17).find(is_out)));
                }
            }
        });
    }
}
