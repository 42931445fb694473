//! Sets of an alphabet's symbols, found and shown without a visit to each symbol of a family.
//!
//! A *block* is a column of symbols that an automaton treats alike.

use std::collections::BTreeSet;
use std::sync::Arc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::spans::{self, Spans};
use super::{Alphabet, Family, characters};
use crate::automata::{Budget, Columns, Language, Limit, Stretch, Symbol};
use crate::model::class;
use crate::source::text;
use crate::support::Ordered;

/// A long symbol is no character. It counts as this one, which only `.` and negated classes hold.
const LONG_SYMBOL: char = char::MAX;

/// A block of bit vectors is shown by so many of its stretches.
const MOST_SHOWN_STRETCHES: usize = 3;

fn has(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    let first_not_below = ranges.partition_point(|range| range.end() < character);
    ranges.get(first_not_below).is_some_and(|range| range.start() <= character)
}

impl Alphabet {
    fn listed_symbols(&self) -> impl Iterator<Item = (Symbol, &str)> {
        Symbol::all(self.len()).skip(self.family_len()).zip(self.listed())
    }

    fn spans(&self) -> &Spans {
        self.spans.get_or_init(|| Spans::of(self.listed_symbols()))
    }

    /// The lengths of the listed symbols, in bytes.
    pub fn symbol_lengths(&self) -> &BTreeSet<usize> {
        &self.spans().lengths
    }

    /// The symbols that a regex's class matches, in order.
    pub fn matching(&self, class: &ClassUnicode) -> Vec<Stretch> {
        let mut stretches = Vec::new();
        match &self.family {
            Some(Family::Characters(count)) => stretches = characters::stretches_of(class, *count),
            Some(family) if has(class, LONG_SYMBOL) => stretches.push(Symbol::FIRST..Symbol::new(family.len())),
            _ => {}
        }

        let mut listed = self.spans().matching(class);
        if has(class, LONG_SYMBOL) {
            listed.extend_from_slice(&self.spans().long_symbols);
        }
        listed.order_by_key(|stretch| stretch.start);
        for stretch in listed {
            spans::append(&mut stretches, stretch);
        }
        stretches
    }

    /// The characters among some symbols.
    pub fn characters_in(&self, stretches: &[Stretch]) -> ClassUnicode {
        let mut class = match self.family {
            Some(Family::Characters(count)) => characters::class_of(stretches, count),
            _ => ClassUnicode::empty(),
        };
        let listed = self.listed_in(stretches).filter_map(|symbol| text::single_char(&self.symbol(symbol)));
        class.union(&ClassUnicode::new(listed.map(|character| ClassUnicodeRange::new(character, character))));
        class
    }

    /// All its symbols that are characters.
    pub fn characters(&self) -> ClassUnicode {
        let family = Symbol::FIRST..Symbol::new(self.family_len());
        let mut class = self.characters_in(&[family]);
        class.union(&self.spans().characters());
        class
    }

    /// Those of some symbols that belong to no family.
    pub fn listed_in(&self, stretches: &[Stretch]) -> impl Iterator<Item = Symbol> {
        let places = |stretch: &Stretch| stretch.start.index().max(self.family_len())..stretch.end.index();
        stretches.iter().flat_map(places).map(Symbol::new)
    }

    /// The columns of a machine whose edges name these `sets` of symbols. In a list, each symbol has its own.
    pub fn machine_columns(&self, sets: &[impl AsRef<[Stretch]>]) -> Arc<Columns> {
        Arc::new(if self.is_listed() { Columns::identity(self.len()) } else { Columns::separating(self.len(), sets) })
    }

    /// The words of a language over `source`, as far as they are words over this alphabet.
    pub fn adopt(&self, language: &Language, source: &Alphabet, budget: &Budget) -> Result<Language, Limit> {
        if self == source {
            return Ok(language.clone());
        }
        let counterpart = |symbol| self.counterpart(symbol, source);
        let old_column = |symbol| counterpart(symbol).map(|old| language.columns.of(old));

        let cuts = self.cuts_for(source, &language.columns, budget)?;
        let columns = Columns::by_key(self.len(), cuts, old_column);
        language.regrouped(&Arc::new(columns), counterpart, budget)
    }

    /// Each of our symbols whose column in `source` may differ from that of the symbol before it.
    fn cuts_for(&self, source: &Alphabet, columns: &Columns, budget: &Budget) -> Result<Vec<Symbol>, Limit> {
        let mut cuts: Vec<Symbol> = self.listed_symbols().map(|(symbol, _)| symbol).collect();
        let Some(family) = &self.family else { return Ok(cuts) };

        for symbol in source.listed().filter_map(|written| family.find(written)) {
            cuts.extend([symbol, symbol.plus(1)]);
        }
        match (family, &source.family) {
            (Family::Characters(_), Some(Family::Characters(count))) => {
                cuts.extend(columns.cuts());
                cuts.push(Symbol::new(*count));
            }
            (Family::Valuations(ours), Some(Family::Valuations(theirs))) => {
                cuts.extend(ours.cuts_for(theirs, columns, budget)?);
            }
            _ => {}
        }
        Ok(cuts)
    }

    /// Some symbols of a family, for a table or a picture: a class such as `[0-9]`, or ranges of bit vectors.
    pub fn show_block(&self, stretches: &[Stretch]) -> String {
        if let [only] = stretches
            && only.end == only.start.plus(1)
        {
            return self.show_symbol(only.start).into_owned();
        }

        let mut parts = Vec::new();
        match &self.family {
            Some(Family::Characters(count)) => {
                let members = characters::class_of(stretches, *count);
                let written = class::write(&members, &self.characters());
                // Without brackets, `.` could be taken for the symbol.
                parts.push(if written == "." { r"[^\n]".into() } else { written });
            }
            Some(family) => parts.push(self.show_valuations(stretches, Symbol::new(family.len()))),
            None => {}
        }
        parts.extend(self.listed_in(stretches).map(|symbol| self.show_symbol(symbol).into_owned()));
        parts.join(", ")
    }

    fn show_valuations(&self, stretches: &[Stretch], end: Symbol) -> String {
        let mut shown = Vec::new();
        for stretch in stretches.iter().filter(|stretch| stretch.start < end).take(MOST_SHOWN_STRETCHES) {
            let first = self.symbol(stretch.start);
            let last = self.symbol(stretch.end.min(end).minus(1));
            shown.push(if first == last { first.into_owned() } else { format!("{first}..{last}") });
        }
        if stretches.len() > MOST_SHOWN_STRETCHES {
            shown.push("…".into());
        }
        shown.join(", ")
    }

    /// Some characters as a row of a spec writes them: `a..z`, `"_"`.
    pub fn write_characters(&self, stretches: &[Stretch]) -> Vec<String> {
        let spelled = |character: char| {
            // The ends of a large range are often characters that no font has.
            if character.is_ascii() || character.is_alphanumeric() {
                text::symbol(&character.to_string()).into_owned()
            } else {
                format!("\"{}\"", character.escape_unicode())
            }
        };
        let mut entries = Vec::new();
        for range in self.characters_in(stretches).iter() {
            if range.len() < 4 {
                entries.extend((range.start()..=range.end()).map(spelled));
            } else {
                entries.push(format!("{}..{}", spelled(range.start()), spelled(range.end())));
            }
        }
        entries
    }
}

#[cfg(test)]
mod tests {
    use super::super::Variables;
    use super::*;
    use crate::automata::naive::{self, Rng};

    fn random_alphabet(rng: &mut Rng, has_bits: bool) -> Arc<Alphabet> {
        Arc::new(match rng.u8(..3) {
            0 => Alphabet::sorted(["a", "é", "long", "7"].into_iter().filter(|_| rng.bool()).chain(["b"])),
            _ if has_bits => Alphabet::valuations(Variables::new((0..6).filter(|_| rng.bool())).unwrap()),
            1 => Alphabet::ascii(),
            _ => Alphabet::unicode(),
        })
    }

    #[test]
    fn an_adopted_language_has_the_same_words() {
        naive::for_seeds(150, |rng| {
            let has_bits = rng.bool();
            let source = random_alphabet(rng, has_bits);
            let target = random_alphabet(rng, has_bits).union(&source);
            let cuts: Vec<Symbol> = (0..6).map(|_| Symbol::new(rng.usize(..=source.len().min(140)))).collect();
            let columns = Arc::new(Columns::by_key(source.len(), cuts, |_| rng.u8(..3)));
            let language = Language { nfa: naive::random_nfa_over(rng, 3, columns.count()), columns };

            let budget = Budget::default();
            let adopted = target.adopt(&language, &source, &budget).unwrap();
            let last_few = Symbol::all(target.len()).rev().take(5);
            for symbol in Symbol::all(target.len().min(240)).chain(last_few) {
                let old = target.translate(&[symbol], &source);
                let expected = old.is_some_and(|old| language.contains(&old, &budget).unwrap());
                assert_eq!(adopted.contains(&[symbol], &budget), Ok(expected), "{}", target.symbol(symbol));
            }
        });
    }
}
