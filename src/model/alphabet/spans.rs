//! An index from characters to the listed symbols, so that a class is matched without a pass over the list.

use std::collections::BTreeSet;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::automata::{Stretch, Symbol};
use crate::source::text;

/// Neighbouring symbols that are neighbouring characters, as a range in an `alphabet` line makes them.
#[derive(Clone, Debug)]
struct Span {
    first: char,
    last: char,
    first_symbol: Symbol,
}

#[derive(Clone, Debug, Default)]
pub struct Spans {
    /// In the order of the characters.
    spans: Vec<Span>,
    /// The symbols that are no characters.
    pub long_symbols: Vec<Stretch>,
    /// The lengths of all symbols, in bytes.
    pub lengths: BTreeSet<usize>,
}

impl Spans {
    /// `symbols` come in their order.
    pub fn of<'a>(symbols: impl Iterator<Item = (Symbol, &'a str)>) -> Spans {
        let mut index = Spans::default();
        for (symbol, written) in symbols {
            index.lengths.insert(written.len());
            let Some(character) = text::single_char(written) else {
                append(&mut index.long_symbols, symbol..symbol.plus(1));
                continue;
            };
            match index.spans.last_mut() {
                Some(span) if span.last as u32 + 1 == character as u32 && span.symbol_of(character) == symbol => {
                    span.last = character;
                }
                _ => index.spans.push(Span { first: character, last: character, first_symbol: symbol }),
            }
        }
        index.spans.sort_unstable_by_key(|span| span.first);
        index
    }

    /// The symbols that are characters of `class`, in no particular order.
    pub fn matching(&self, class: &ClassUnicode) -> Vec<Stretch> {
        let mut stretches = Vec::new();
        for range in class.iter() {
            let first_met = self.spans.partition_point(|span| span.last < range.start());
            for span in self.spans[first_met..].iter().take_while(|span| span.first <= range.end()) {
                let first = span.symbol_of(span.first.max(range.start()));
                let last = span.symbol_of(span.last.min(range.end()));
                stretches.push(first..last.plus(1));
            }
        }
        stretches
    }

    pub fn characters(&self) -> ClassUnicode {
        ClassUnicode::new(self.spans.iter().map(|span| ClassUnicodeRange::new(span.first, span.last)))
    }
}

impl Span {
    fn symbol_of(&self, character: char) -> Symbol {
        self.first_symbol.plus(character as usize - self.first as usize)
    }
}

/// Adds a stretch that lies after all of `stretches`, joined to the last if they touch.
pub fn append(stretches: &mut Vec<Stretch>, new: Stretch) {
    match stretches.last_mut() {
        Some(last) if last.end == new.start => last.end = new.end,
        _ => stretches.push(new),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::naive;

    #[test]
    fn a_class_matches_the_symbols_that_it_holds() {
        naive::for_seeds(300, |rng| {
            let mut listed = ["a", "b", "c", "d", "long", "e", "f", "longer", "h", "i"];
            listed.swap(rng.usize(..10), rng.usize(..10));
            let spans = Spans::of(Symbol::all(listed.len()).zip(listed));
            let ranges: Vec<_> =
                (0..2).map(|_| ClassUnicodeRange::new(rng.char('a'..'k'), rng.char('a'..'k'))).collect();

            let found = spans.matching(&ClassUnicode::new(ranges.clone()));
            for (symbol, written) in Symbol::all(listed.len()).zip(listed) {
                let character = text::single_char(written);
                let is_held =
                    character.is_some_and(|c| ranges.iter().any(|range| range.start() <= c && c <= range.end()));
                assert_eq!(found.iter().any(|stretch| stretch.contains(&symbol)), is_held);
                assert_eq!(spans.long_symbols.iter().any(|stretch| stretch.contains(&symbol)), character.is_none());
            }
        });
    }
}
