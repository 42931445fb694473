//! A part of a word that is measured without being copied or read again.
//!
//! A long word has many ways to match, and each gives the variables other parts of it.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use crate::automata::{Symbol, Word};

/// In an excerpt this short, counting is quicker than a table.
const LONGEST_COUNTED: usize = if cfg!(test) { 1 } else { 32 };
/// A needle this short is simply compared at each place.
const LONGEST_COMPARED: usize = if cfg!(test) { 1 } else { 8 };

/// A word, and what has been worked out about it.
struct Whole {
    symbols: Word,
    mirror_image: OnceCell<Word>,
    /// For each word that has been counted, how often it begins before each place.
    tallies: RefCell<Vec<(Word, Vec<u32>)>>,
}

#[derive(Clone)]
pub struct Excerpt {
    whole: Rc<Whole>,
    range: Range<usize>,
    /// Whether it is that range read from its end.
    is_reversed: bool,
}

impl Excerpt {
    /// All of a word.
    pub fn of(symbols: Word) -> Self {
        let range = 0..symbols.len();
        let whole = Whole { symbols, mirror_image: OnceCell::new(), tallies: RefCell::default() };
        Excerpt { whole: Rc::new(whole), range, is_reversed: false }
    }

    pub fn len(&self) -> usize {
        self.range.len()
    }

    pub fn reversed_if(&self, is_wanted: bool) -> Self {
        Excerpt { is_reversed: self.is_reversed != is_wanted, ..self.clone() }
    }

    pub fn part(&self, within: Range<usize>) -> Self {
        let range = if self.is_reversed {
            self.range.end - within.end..self.range.end - within.start
        } else {
            self.range.start + within.start..self.range.start + within.end
        };
        Excerpt { range, ..self.clone() }
    }

    /// Its symbols, or those of its reversal.
    pub fn symbols(&self, wants_reversal: bool) -> &[Symbol] {
        let symbols = &self.whole.symbols;
        if self.is_reversed == wants_reversal {
            return &symbols[self.range.clone()];
        }
        let mirror_image = self.whole.mirror_image.get_or_init(|| symbols.iter().rev().copied().collect());
        &mirror_image[symbols.len() - self.range.end..symbols.len() - self.range.start]
    }

    /// How often a fixed word occurs in it. The first question about each such word makes a table.
    pub fn count(&self, needle: &[Symbol]) -> usize {
        if self.len() <= LONGEST_COUNTED || needle.is_empty() || needle.len() > self.len() {
            return occurrences(self.symbols(false), needle);
        }
        let mut needle = needle.to_vec();
        if self.is_reversed {
            needle.reverse();
        }

        let mut tallies = self.whole.tallies.borrow_mut();
        let known = tallies.iter().position(|(counted, _)| *counted == needle);
        let index = known.unwrap_or(tallies.len());
        if known.is_none() {
            tallies.push((needle.clone(), tally(&self.whole.symbols, &needle)));
        }

        let begun_before = &tallies[index].1;
        (begun_before[self.range.end + 1 - needle.len()] - begun_before[self.range.start]) as usize
    }
}

/// How often `needle`, which is not empty, begins before each place of `word`.
fn tally(word: &[Symbol], needle: &[Symbol]) -> Vec<u32> {
    let mut begun_before = vec![0; word.len() + 1];
    each_occurrence(word, needle, |start| begun_before[start + 1] = 1);
    for place in 0..word.len() {
        begun_before[place + 1] += begun_before[place];
    }
    begun_before
}

/// Overlapping ones too.
pub fn occurrences(word: &[Symbol], needle: &[Symbol]) -> usize {
    if needle.len() <= LONGEST_COMPARED {
        return (0..=word.len()).filter(|&at| word[at..].starts_with(needle)).count();
    }
    let mut count = 0;
    each_occurrence(word, needle, |_| count += 1);
    count
}

/// Shows `visit` where each occurrence begins, by the method of Knuth, Morris and Pratt. `needle` is not empty.
pub fn each_occurrence(word: &[Symbol], needle: &[Symbol], mut visit: impl FnMut(usize)) {
    if needle.len() > word.len() {
        return;
    }

    // For each prefix of the needle, by its length, the longest shorter prefix that it ends with.
    let mut border = vec![0; needle.len() + 1];
    let extended = |mut matched: usize, symbol: Symbol, border: &[usize]| {
        while matched > 0 && needle.get(matched) != Some(&symbol) {
            matched = border[matched];
        }
        if needle[matched] == symbol { matched + 1 } else { 0 }
    };
    for length in 2..=needle.len() {
        border[length] = extended(border[length - 1], needle[length - 1], &border);
    }

    let mut matched = 0;
    for (place, &symbol) in word.iter().enumerate() {
        matched = extended(matched, symbol, &border);
        if matched == needle.len() {
            visit(place + 1 - needle.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::naive::{self, Rng};

    fn random_word(rng: &mut Rng, longest: usize) -> Word {
        (0..rng.usize(..=longest)).map(|_| Symbol::new(usize::from(rng.u8(..4) == 0))).collect()
    }

    #[test]
    fn parts_of_parts_are_measured_as_their_copies_are() {
        naive::for_seeds(500, |rng| {
            let mut copy = random_word(rng, 30);
            let mut excerpt = Excerpt::of(copy.clone());
            for _ in 0..4 {
                let needle = random_word(rng, 5);
                let expected = (0..=copy.len()).filter(|&at| copy[at..].starts_with(&needle)).count();
                assert_eq!(excerpt.count(&needle), expected);
                assert_eq!(occurrences(&copy, &needle), expected);
                assert_eq!(excerpt.symbols(false), copy);

                let range = rng.usize(..=copy.len() / 4)..copy.len() - rng.usize(..=copy.len() / 4);
                let is_reversed = rng.bool();
                excerpt = excerpt.part(range.clone()).reversed_if(is_reversed);
                copy = copy[range].to_vec();
                if is_reversed {
                    copy.reverse();
                }
            }
        });
    }
}
