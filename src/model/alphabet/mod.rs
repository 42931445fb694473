//! An ordered set of symbols, and how its words are read and shown.
//!
//! Most alphabets are lists. One that is too large to list is a *family*, whose symbols are worked out from their places.

mod blocks;
mod characters;
mod spans;
mod valuations;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::Interner;
use crate::automata::{Symbol, Word};
use crate::source::{Code, Diagnostic, Place, text};
use crate::support::Ordered;
use spans::Spans;
pub use valuations::{MOST_VARIABLES, Variables};

pub const LARGEST_ALPHABET: usize = 1_000_000;

/// Longer words are shown with their middle left out.
const LONGEST_SHOWN: usize = 120;

#[derive(Clone, Debug, Default)]
pub struct Alphabet {
    family: Option<Family>,
    /// These come after the family's symbols.
    listed: Interner,
    has_long_symbol: bool,
    /// Worked out on first use, so that a spec with many regexes or reports passes over a long list only once.
    spans: OnceLock<Spans>,
    summary: OnceLock<String>,
}

#[derive(Clone, Debug, PartialEq)]
enum Family {
    /// The first so many characters: ASCII, or all of Unicode.
    Characters(usize),
    Valuations(Variables),
}

impl Family {
    fn len(&self) -> usize {
        match self {
            Family::Characters(count) => *count,
            Family::Valuations(variables) => variables.symbol_count(),
        }
    }

    fn spell(&self, symbol: Symbol) -> String {
        match self {
            Family::Characters(_) => characters::character_of(symbol).into(),
            Family::Valuations(variables) => variables.spell(symbol),
        }
    }

    fn find(&self, written: &str) -> Option<Symbol> {
        match self {
            Family::Characters(count) => {
                let symbol = characters::symbol_of(text::single_char(written)?);
                (symbol.index() < *count).then_some(symbol)
            }
            Family::Valuations(variables) => variables.find(written),
        }
    }

    /// The least family that holds both, if there is one.
    fn joined(&self, other: &Family) -> Option<Family> {
        match (self, other) {
            (Family::Characters(left), Family::Characters(right)) => Some(Family::Characters(*left.max(right))),
            (Family::Valuations(left), Family::Valuations(right)) => {
                Variables::new([left.numbers(), right.numbers()].concat()).map(Family::Valuations)
            }
            _ => None,
        }
    }
}

impl PartialEq for Alphabet {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.family == other.family && self.listed.iter().eq(other.listed.iter())
    }
}

impl Alphabet {
    /// The symbols that a file uses: by value if all are numbers, and otherwise by code point.
    pub fn sorted<S: AsRef<str>>(symbols: impl IntoIterator<Item = S>) -> Self {
        let symbols: Vec<S> = symbols.into_iter().collect();
        let mut symbols: Vec<&str> = symbols.iter().map(AsRef::as_ref).collect();
        symbols.sort_unstable();
        if symbols.iter().all(|symbol| text::is_digits(symbol)) {
            symbols.order_by_key(|symbol| (symbol.trim_start_matches('0').len(), symbol.trim_start_matches('0')));
        }
        let mut alphabet = Alphabet::default();
        symbols.into_iter().for_each(|symbol| _ = alphabet.add(symbol));
        alphabet
    }

    pub fn unicode() -> Self {
        Alphabet::of_family(Family::Characters(characters::UNICODE_COUNT))
    }

    pub fn ascii() -> Self {
        Alphabet::of_family(Family::Characters(characters::ASCII_COUNT))
    }

    /// The alphabet that `alphabet NAME` puts in force.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "unicode" => Some(Alphabet::unicode()),
            "ascii" => Some(Alphabet::ascii()),
            _ => None,
        }
    }

    /// Every way to give the variables values.
    pub fn valuations(variables: Variables) -> Self {
        Alphabet::of_family(Family::Valuations(variables))
    }

    fn of_family(family: Family) -> Self {
        let has_long_symbol = matches!(family, Family::Valuations(_));
        Alphabet { family: Some(family), has_long_symbol, ..Alphabet::default() }
    }

    /// `unicode` or `ascii`, if it is exactly one of those.
    pub fn name(&self) -> Option<&'static str> {
        self.name_of_characters().filter(|_| self.listed.len() == 0)
    }

    fn name_of_characters(&self) -> Option<&'static str> {
        match self.family {
            Some(Family::Characters(characters::ASCII_COUNT)) => Some("ascii"),
            Some(Family::Characters(_)) => Some("unicode"),
            _ => None,
        }
    }

    /// Whether it holds all of ASCII or of Unicode. Regexes then mean what they mean in Rust.
    pub fn has_all_characters(&self) -> bool {
        matches!(self.family, Some(Family::Characters(_)))
    }

    pub fn variables(&self) -> Option<&Variables> {
        match &self.family {
            Some(Family::Valuations(variables)) => Some(variables),
            _ => None,
        }
    }

    /// Whether it is a mere list. If not, no loop should visit each of its symbols.
    pub fn is_listed(&self) -> bool {
        self.family.is_none()
    }

    /// Says whether the symbol is new.
    pub fn add(&mut self, symbol: &str) -> bool {
        if self.find_in_family(symbol).is_some() {
            return false;
        }
        self.has_long_symbol |= text::single_char(symbol).is_none();
        self.spans.take();
        self.summary.take();
        let known = self.listed.len();
        self.listed.intern(symbol) as usize == known
    }

    pub fn len(&self) -> usize {
        self.family_len() + self.listed.len()
    }

    #[inline]
    fn family_len(&self) -> usize {
        self.family.as_ref().map_or(0, Family::len)
    }

    /// The symbols that belong to no family: all of them, if the alphabet [is listed](Alphabet::is_listed).
    pub fn listed(&self) -> impl Iterator<Item = &str> + Clone {
        self.listed.iter()
    }

    /// All its symbols, unless it has a family that is larger than ASCII.
    pub fn spelled_out(&self) -> Option<Vec<String>> {
        let is_small = self.family_len() <= characters::ASCII_COUNT;
        is_small.then(|| Symbol::all(self.len()).map(|symbol| self.symbol(symbol).into_owned()).collect())
    }

    /// How a symbol is written.
    #[inline]
    pub fn symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        match &self.family {
            Some(family) if symbol.index() < family.len() => family.spell(symbol).into(),
            _ => self.listed.get(symbol.minus(self.family_len()).as_u32()).into(),
        }
    }

    #[inline]
    pub fn find(&self, written: &str) -> Option<Symbol> {
        let among_listed = || Some(Symbol::from_u32(self.listed.find(written)?).plus(self.family_len()));
        self.find_in_family(written).or_else(among_listed)
    }

    pub fn find_character(&self, character: char) -> Option<Symbol> {
        self.find(character.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn find_in_family(&self, written: &str) -> Option<Symbol> {
        self.family.as_ref()?.find(written)
    }

    pub fn has_long_symbol(&self) -> bool {
        self.has_long_symbol
    }

    /// Our symbols, then the further ones of `other`; but a family always comes first.
    ///
    /// Two families that [cannot meet](Alphabet::check_can_meet) have no union, and ours is kept.
    pub fn union(self: &Arc<Self>, other: &Arc<Self>) -> Arc<Self> {
        if Arc::ptr_eq(self, other) {
            return self.clone();
        }
        let family = match (&self.family, &other.family) {
            (Some(ours), Some(theirs)) => Some(ours.joined(theirs).unwrap_or_else(|| ours.clone())),
            (ours, theirs) => ours.clone().or_else(|| theirs.clone()),
        };
        if family == self.family && other.listed().all(|symbol| self.find(symbol).is_some()) {
            return self.clone();
        }

        let mut union = family.map_or_else(Alphabet::default, Alphabet::of_family);
        for symbol in self.listed().chain(other.listed()) {
            union.add(symbol);
        }
        Arc::new(union)
    }

    /// Refuses two families that no alphabet can hold together.
    pub fn check_can_meet(&self, other: &Alphabet) -> Result<(), Diagnostic> {
        let (Some(ours), Some(theirs)) = (&self.family, &other.family) else { return Ok(()) };
        if ours.joined(theirs).is_some() {
            return Ok(());
        }
        let message = format!("the alphabets {} and {} cannot be combined", self.summary(), other.summary());
        let help = format!("bit vectors combine with each other, up to {MOST_VARIABLES} variables in all");
        Err(Diagnostic::error(Code::TooLarge, message).help(help))
    }

    /// The same symbol in `other`, if that has it.
    pub fn counterpart(&self, symbol: Symbol, other: &Alphabet) -> Option<Symbol> {
        other.find(&self.symbol(symbol))
    }

    /// The same word over `other`, if that has its symbols.
    pub fn translate(&self, word: &[Symbol], other: &Alphabet) -> Option<Word> {
        if std::ptr::eq(self, other) {
            return Some(word.to_vec());
        }
        word.iter().map(|&symbol| self.counterpart(symbol, other)).collect()
    }

    /// Reads a word, or returns the first piece that is no symbol.
    pub fn read_word<'a>(&self, written: &'a str) -> Result<Word, &'a str> {
        let find = |piece: &'a str| self.find(piece).ok_or(piece);
        if !self.has_long_symbol {
            return written.char_indices().map(|(at, c)| find(&written[at..at + c.len_utf8()])).collect();
        }
        find(written).map(|symbol| vec![symbol]).or_else(|_| written.split_whitespace().map(find).collect())
    }

    pub fn spell(&self, word: &[Symbol]) -> Vec<String> {
        word.iter().map(|&symbol| self.symbol(symbol).to_string()).collect()
    }

    fn join(&self, word: &[Symbol]) -> String {
        self.spell(word).join(if self.has_long_symbol { " " } else { "" })
    }

    /// `"abb"` or `ε`, for a sentence.
    pub fn show(&self, word: &[Symbol]) -> String {
        match word.len() {
            0 => "ε".into(),
            1..=LONGEST_SHOWN => text::quoted(&self.join(word)),
            length => {
                let [head, tail] = [&word[..30], &word[length - 20..]].map(|part| text::quoted(&self.join(part)));
                format!("{head}…{tail} ({})", text::counted(length, "symbol"))
            }
        }
    }

    /// `abb` or `ε`, for a table: quoted only where it could be misread.
    pub fn show_bare(&self, word: &[Symbol]) -> String {
        let is_plain = |&symbol: &Symbol| matches!(text::symbol(&self.symbol(symbol)), Cow::Borrowed(_));
        let is_bare = (1..=LONGEST_SHOWN).contains(&word.len()) && word.iter().all(is_plain);
        if is_bare { self.join(word) } else { self.show(word) }
    }

    /// A symbol as a row writes it.
    pub fn show_symbol(&self, symbol: Symbol) -> Cow<'_, str> {
        match self.symbol(symbol) {
            Cow::Borrowed(written) => text::symbol(written),
            Cow::Owned(written) => text::symbol(&written).into_owned().into(),
        }
    }

    /// Sorted symbols as a row writes them, with runs of four or more as ranges: `a`, `0..9`.
    pub fn show_symbols(&self, symbols: &[Symbol]) -> Vec<String> {
        self.show_ranges(symbols, |symbol| self.show_symbol(symbol).into_owned())
    }

    pub fn show_ranges(&self, symbols: &[Symbol], show: impl Fn(Symbol) -> String) -> Vec<String> {
        let follows = |&a: &Symbol, &b: &Symbol| {
            let [a, b] = [a, b].map(|symbol| self.symbol(symbol));
            match (text::plain_number(&a), text::plain_number(&b), text::single_char(&a), text::single_char(&b)) {
                (Some(a), Some(b), ..) => a + 1 == b,
                (None, None, Some(a), Some(b)) => a as u32 + 1 == b as u32,
                _ => false,
            }
        };
        let pieces = |run: &[Symbol]| match run {
            [first, _, _, .., last] => vec![format!("{}..{}", show(*first), show(*last))],
            _ => run.iter().map(|&symbol| show(symbol)).collect(),
        };
        symbols.chunk_by(follows).flat_map(pieces).collect()
    }

    /// `{a, b}`, cut short if it is long, or the name of a family.
    pub fn summary(&self) -> String {
        self.summary.get_or_init(|| self.summarized()).clone()
    }

    fn summarized(&self) -> String {
        let listed: Vec<Symbol> = Symbol::all(self.len()).skip(self.family_len()).collect();
        let listed = format!("{{{}}}", text::listed(self.show_symbols(&listed), 12));

        let family = match (self.name_of_characters(), self.variables()) {
            (Some(name), _) => name.to_string(),
            (_, Some(variables)) => {
                let names = variables.numbers().iter().map(|number| format!("a{number}"));
                format!("of the sets of {{{}}}", text::listed(names, 4))
            }
            (None, None) => return listed,
        };
        if self.listed.len() == 0 { family } else { format!("{family} with {listed}") }
    }

    /// The error for a symbol that is not ours.
    pub fn unknown_symbol(&self, symbol: &str, place: Option<Place>) -> Diagnostic {
        let what = if symbol == " " { "a space".into() } else { text::code(&text::symbol(symbol)) };
        let error = Diagnostic::error(Code::UnknownSymbol, format!("{what} is not in the alphabet {}", self.summary()));
        let is_whole = place.as_ref().is_some_and(|place| place.text() == symbol);
        let error = error.label_if(place, "not a symbol");
        let is_spelled = symbol.chars().all(|c| self.find_character(c).is_some());
        match text::closest(symbol, self.listed()) {
            _ if symbol == " " => error.help("remove the space"),
            _ if matches!(symbol, "epsilon" | "lambda") => error.help("write `ε` or `eps` for an empty move"),
            _ if is_spelled && !symbol.is_empty() => error.help("write its symbols one by one, as separate symbols"),
            Some(similar) if is_whole => error.suggest(Some(text::symbol(&similar).into()), ""),
            Some(similar) => error.help(format!("did you mean `{}`?", text::symbol(&similar))),
            None if self.variables().is_some() => error.help("write a symbol as its true variables, such as `{a0,a2}`"),
            None => error.help("use only symbols of the alphabet"),
        }
    }

    /// Refuses an alphabet past the limit.
    pub fn check_size(&self) -> Result<(), Diagnostic> {
        if self.listed.len() > LARGEST_ALPHABET { Err(too_many_symbols()) } else { Ok(()) }
    }
}

pub(super) fn too_many_symbols() -> Diagnostic {
    let message = format!("an alphabet may have at most {}", text::counted(LARGEST_ALPHABET, "symbol"));
    Diagnostic::error(Code::TooLarge, message).help("let one symbol stand for all those that behave alike")
}
