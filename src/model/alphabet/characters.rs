//! The order of all characters: `a..z`, `A..Z`, `0..9`, the other printable ASCII, and then the rest by code point.
//!
//! It makes the least word, which is the one that is shown, as plain as it can be. ASCII comes first as a whole, so a
//! character has the same place in both named alphabets.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::automata::{Stretch, Symbol};

pub const ASCII_COUNT: usize = 128;
pub const UNICODE_COUNT: usize = 1_112_064;

/// The first and last characters of each segment, in order. The gap before the last is the surrogates.
const SEGMENTS: [(char, char); 11] = [
    ('a', 'z'),
    ('A', 'Z'),
    ('0', '9'),
    (' ', '/'),
    (':', '@'),
    ('[', '`'),
    ('{', '~'),
    ('\0', '\x1f'),
    ('\x7f', '\x7f'),
    ('\u{80}', '\u{d7ff}'),
    ('\u{e000}', char::MAX),
];

/// Characters that are neighbours both by code point and in our order.
struct Segment {
    first: char,
    last: char,
    symbols: Stretch,
}

impl Segment {
    fn symbol(&self, character: char) -> Symbol {
        self.symbols.start.plus(character as usize - self.first as usize)
    }

    fn character(&self, symbol: Symbol) -> char {
        let code = self.first as u32 + (symbol.as_u32() - self.symbols.start.as_u32());
        char::from_u32(code).expect("a segment holds only characters")
    }
}

fn segments() -> impl Iterator<Item = Segment> {
    let mut next = Symbol::FIRST;
    SEGMENTS.into_iter().map(move |(first, last)| {
        let start = next;
        next = start.plus(last as usize - first as usize + 1);
        Segment { first, last, symbols: start..next }
    })
}

pub fn symbol_of(character: char) -> Symbol {
    let segment = segments().find(|segment| (segment.first..=segment.last).contains(&character));
    segment.expect("each character lies in a segment").symbol(character)
}

pub fn character_of(symbol: Symbol) -> char {
    let segment = segments().find(|segment| segment.symbols.contains(&symbol));
    segment.expect("the symbol is a character").character(symbol)
}

/// The members of a class that are among the first `count` characters, in order.
pub fn stretches_of(class: &ClassUnicode, count: usize) -> Vec<Stretch> {
    let mut stretches = Vec::with_capacity(class.ranges().len());
    for segment in segments().take_while(|segment| segment.symbols.start.index() < count) {
        let passed = class.ranges().partition_point(|range| range.end() < segment.first);
        for range in class.ranges()[passed..].iter().take_while(|range| range.start() <= segment.last) {
            let first = range.start().max(segment.first);
            let last = range.end().min(segment.last);
            stretches.push(segment.symbol(first)..segment.symbol(last).plus(1));
        }
    }
    stretches
}

/// The converse of [`stretches_of`].
pub fn class_of(stretches: &[Stretch], count: usize) -> ClassUnicode {
    let mut ranges = Vec::new();
    for segment in segments().take_while(|segment| segment.symbols.start.index() < count) {
        for stretch in stretches {
            let start = stretch.start.max(segment.symbols.start);
            let end = stretch.end.min(segment.symbols.end);
            if start < end {
                ranges.push(ClassUnicodeRange::new(segment.character(start), segment.character(end.minus(1))));
            }
        }
    }

    // The characters on either side of the surrogates are neighbours, but `ClassUnicode::new` does not join them.
    let class = ClassUnicode::new(ranges);
    let mut joined: Vec<ClassUnicodeRange> = Vec::new();
    for &range in class.iter() {
        match joined.last_mut() {
            Some(before) if before.end() == '\u{d7ff}' && range.start() == '\u{e000}' => {
                *before = ClassUnicodeRange::new(before.start(), range.end());
            }
            _ => joined.push(range),
        }
    }
    ClassUnicode::new(joined)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_as_the_manual_says() {
        let printable = (' '..='~').filter(|c| !c.is_ascii_alphanumeric());
        let rest = ('\0'..=char::MAX).filter(|c| !(' '..='~').contains(c));
        let expected: Vec<char> = ('a'..='z').chain('A'..='Z').chain('0'..='9').chain(printable).chain(rest).collect();

        assert_eq!(expected.len(), UNICODE_COUNT);
        assert!(expected[..ASCII_COUNT].iter().all(char::is_ascii));
        for index in (0..300).chain(55_290..55_300).chain([UNICODE_COUNT - 1]) {
            assert_eq!(character_of(Symbol::new(index)), expected[index]);
            assert_eq!(symbol_of(expected[index]), Symbol::new(index));
        }
    }
}
