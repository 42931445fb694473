//! What a drawn arrow reads, and which symbols of an alphabet that is.

use std::sync::Arc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::automata::{Stretch, Symbol};
use crate::formats::blocks::{SymbolSet, too_large};
use crate::model::{Alphabet, LARGEST_ALPHABET, class};
use crate::source::{Diagnostic, text};
use crate::support::Ordered;

/// A class with more characters is better kept whole, over `unicode`, than listed.
const LARGEST_LISTED_CLASS: usize = 1000;

/// The first and last characters of some ranges.
pub type Ranges = Vec<(char, char)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Entry {
    EmptyMove,
    Symbol(String),
    /// A short way to list characters, so each must be a symbol.
    Each(Ranges),
    /// Those of some characters that are symbols.
    Class(Ranges),
    /// Every symbol but some characters.
    AllBut(Ranges),
    /// The bit vectors that satisfy a formula.
    Formula(String),
}

pub fn ranges_of(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

/// A range that runs backwards is empty.
pub fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    let forwards = ranges.iter().filter(|(first, last)| first <= last);
    ClassUnicode::new(forwards.map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

fn size(class: &ClassUnicode) -> usize {
    class.iter().map(ClassUnicodeRange::len).sum()
}

impl Entry {
    pub fn is_too_wide_to_list(&self) -> bool {
        matches!(self, Entry::Class(ranges) if size(&class_of(ranges)) > LARGEST_LISTED_CLASS)
    }

    /// The characters that it names in ranges.
    pub fn ranges(&self) -> &[(char, char)] {
        match self {
            Entry::Each(ranges) | Entry::Class(ranges) | Entry::AllBut(ranges) => ranges,
            Entry::EmptyMove | Entry::Symbol(_) | Entry::Formula(_) => &[],
        }
    }

    /// The first of its characters that is not among those of an alphabet.
    pub fn stray_character(&self, characters: &ClassUnicode) -> Option<char> {
        class::minus(&class_of(self.ranges()), characters).ranges().first().map(ClassUnicodeRange::start)
    }

    /// Its symbols, as far as the alphabet has them. Formulas are read all together, by `bits`.
    pub fn symbols(&self, alphabet: &Alphabet) -> SymbolSet {
        match self {
            Entry::EmptyMove => None,
            Entry::Symbol(written) => Some(alphabet.find(written).map(|only| only..only.plus(1)).into_iter().collect()),
            Entry::Each(ranges) | Entry::Class(ranges) => Some(characters(&class_of(ranges), alphabet)),
            Entry::AllBut(ranges) => Some(others(&characters(&class_of(ranges), alphabet), alphabet)),
            Entry::Formula(_) => Some(Vec::new()),
        }
    }
}

/// The symbols that are characters of `class`. To a regex, a class with the last character holds long symbols too.
fn characters(class: &ClassUnicode, alphabet: &Alphabet) -> Vec<Stretch> {
    let last = class::between(char::MAX, char::MAX);
    let mut stretches = alphabet.matching(&class::minus(class, &last));

    let has_last = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
    if has_last && let Some(symbol) = alphabet.find_character(char::MAX) {
        stretches.push(symbol..symbol.plus(1));
        stretches.order_by_key(|stretch| stretch.start);
    }
    stretches
}

/// The gaps between sorted stretches.
fn others(stretches: &[Stretch], alphabet: &Alphabet) -> Vec<Stretch> {
    let mut gaps = Vec::new();
    let mut start = Symbol::FIRST;
    for stretch in stretches {
        gaps.push(start..stretch.start);
        start = stretch.end;
    }
    gaps.push(start..Symbol::new(alphabet.len()));
    gaps.retain(|gap| !gap.is_empty());
    gaps
}

/// The symbols that some entries name one by one.
pub fn single_symbols(entries: &[Entry]) -> impl Iterator<Item = &str> {
    entries.iter().filter_map(|entry| match entry {
        Entry::Symbol(symbol) => Some(symbol.as_str()),
        _ => None,
    })
}

/// A list of every symbol that some entries name.
pub fn mentioned(entries: &[Entry]) -> Result<Arc<Alphabet>, Diagnostic> {
    let ranges: Ranges = entries.iter().flat_map(Entry::ranges).copied().collect();
    let in_ranges = class_of(&ranges);
    if size(&in_ranges) > LARGEST_ALPHABET {
        let most = text::counted(LARGEST_ALPHABET, "symbol");
        return Err(too_large(format!("the ranges of this file spell more than {most}")));
    }

    let mut symbols: Vec<String> = single_symbols(entries).map(String::from).collect();
    for range in in_ranges.iter() {
        symbols.extend((range.start()..=range.end()).map(String::from));
    }
    Ok(Arc::new(Alphabet::sorted(symbols)))
}
