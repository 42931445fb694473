//! Symbols, alphabets and words as a spec writes them.

use std::sync::Arc;

use super::scope::Evaluator;
use crate::automata::{Stretch, Word};
use crate::model::{Alphabet, class, symbol_range};
use crate::source::{Code, Diagnostic, Place, Span, text};
use crate::syntax::ast::{Run, Symbols};
use crate::syntax::{is_quoted, text_of};

const HAS_EXERCISES_ALPHABET: &str = "an answer has the exercise's alphabet, and needs none of its own";

impl Evaluator<'_> {
    pub fn alphabet_of(&mut self, run: Run) -> Option<Arc<Alphabet>> {
        let mut alphabet = Alphabet::default();
        let mut is_sound = true;
        for entry in self.ast.symbols(run) {
            match self.or_report(self.symbols(entry)) {
                Some(symbols) => self.add_symbols(&mut alphabet, symbols, self.place(entry.span()))?,
                None => is_sound = false,
            }
        }
        is_sound.then(|| Arc::new(alphabet))
    }

    /// Adds the symbols of the entry at `place`. `None` after an error that leaves no point in going on.
    fn add_symbols(
        &mut self,
        alphabet: &mut Alphabet,
        symbols: impl Iterator<Item = String>,
        place: Place,
    ) -> Option<()> {
        let mut repeated = None;
        for symbol in symbols {
            if let Some(inherited) = &self.scope.inherited
                && inherited.find(&symbol).is_none()
            {
                let mut error = inherited.unknown_symbol(&symbol, Some(place));
                error.help = vec![HAS_EXERCISES_ALPHABET.into()];
                return self.report(error);
            }
            if !alphabet.add(&symbol) {
                repeated.get_or_insert(symbol);
            }
        }

        if let Err(error) = alphabet.check_size() {
            return self.report(error.label(place, "the limit is passed here"));
        }
        if let Some(symbol) = repeated {
            let message = format!("{} is in the alphabet twice", text::code(&text::symbol(&symbol)));
            let error = Diagnostic::error(Code::Duplicate, message).label(place, "again here");
            self.report::<()>(error.help("list each symbol once"));
        }
        Some(())
    }

    pub fn named_alphabet(&mut self, span: Span) -> Option<Arc<Alphabet>> {
        let name = self.file.slice(span);
        let Some(alphabet) = Alphabet::named(name).map(Arc::new) else {
            let error = Diagnostic::error(Code::UnknownName, format!("there is no alphabet {}", text::code(name)));
            let similar = text::closest(name, ["unicode", "ascii"]);
            let help = "write `unicode` or `ascii`, or list the symbols as in `alphabet {a, b}`";
            return self.report(error.label(self.place(span), "here").suggest(similar, help));
        };

        if let Some(inherited) = &self.scope.inherited
            && inherited.union(&alphabet).len() > inherited.len()
        {
            let message = format!("this goes beyond the exercise's alphabet {}", inherited.summary());
            let error = Diagnostic::error(Code::UnknownSymbol, message).label(self.place(span), "here");
            return self.report(error.help(HAS_EXERCISES_ALPHABET));
        }
        Some(alphabet)
    }

    /// The symbols of a range, or the one symbol.
    pub fn symbols(&self, entry: Symbols) -> Result<Box<dyn Iterator<Item = String>>, Diagnostic> {
        let first = self.symbol(entry.first)?;
        if entry.first == entry.last {
            return Ok(Box::new([first].into_iter()));
        }

        let last = self.symbol(entry.last)?;
        symbol_range(&first, &last).map_err(|error| error.label(self.place(entry.span()), "this range"))
    }

    fn symbol(&self, span: Span) -> Result<String, Diagnostic> {
        let written = self.file.slice(span);
        let symbol = text_of(self.file, span)?;
        let bad_symbol = |message: &str, help: &str| {
            Err(Diagnostic::error(Code::BadSymbol, message).label(self.place(span), "here").help(help))
        };

        if written == "_" {
            return bad_symbol(
                "`_` stands for all other symbols, so it is not one",
                "write `\"_\"` to use it as a symbol",
            );
        }
        if text::is_epsilon(written) {
            let help = format!("leave it out, or write `\"{written}\"` to use it as a symbol");
            return bad_symbol(&format!("`{written}` is the empty word, not a symbol"), &help);
        }
        if symbol.is_empty() {
            return bad_symbol("a symbol cannot be empty", "write `ε` for an empty move");
        }
        Ok(symbol.into_owned())
    }

    /// The symbols of an entry that is one character, or a range of them, of a named alphabet.
    pub fn characters(&self, entry: Symbols, alphabet: &Alphabet) -> Option<Vec<Stretch>> {
        let written = self.file.slice(entry.span());
        if alphabet.is_listed() || written == "_" || text::is_epsilon(written) {
            return None;
        }

        let character = |span| {
            let character = text::single_char(&text_of(self.file, span).ok()?)?;
            alphabet.find_character(character)?;
            Some(character)
        };
        let first = character(entry.first)?;
        let last = character(entry.last)?;
        (first <= last).then(|| alphabet.matching(&class::between(first, last)))
    }

    /// A quoted word, or in a set a bare one.
    pub fn word(&mut self, span: Span, alphabet: &Alphabet) -> Option<Word> {
        let written = self.file.slice(span);
        let spelled = self.text(span)?;
        if let Some(word) = with_curly_quotes(written, alphabet) {
            return Some(word);
        }

        let unknown = match alphabet.read_word(&spelled) {
            Ok(word) => return Some(word),
            Err(unknown) => unknown,
        };

        // Where escapes make the word differ from what is written, the error is shown on all of it.
        let culprit = match written.find(&*spelled) {
            Some(start) => &written[start..][Span::of(unknown, &spelled).range()],
            None => written,
        };
        let mut error = alphabet.unknown_symbol(unknown, Some(self.file.place_of(culprit)));
        if text::is_epsilon(&spelled) {
            error.help = vec!["write the empty word as `\"\"`, or as `ε` without quotes".into()];
        } else if alphabet.has_long_symbol() && error.fix.is_none() {
            error = error.note("the alphabet has a long symbol, so spaces separate the symbols of a word");
        }
        self.report(error)
    }
}

/// A quoted word whose curly quotes are symbols of the alphabet, and so must not be straightened.
fn with_curly_quotes(written: &str, alphabet: &Alphabet) -> Option<Word> {
    const CURLY: [char; 4] = ['‘', '’', '′', '„'];
    if !is_quoted(written) || !text::inside(written).contains(CURLY) {
        return None;
    }

    // What an escape spells is taken as it is.
    let mut escaped = String::new();
    for character in text::inside(written).chars() {
        if CURLY.contains(&character) {
            escaped.extend(character.escape_unicode());
        } else {
            escaped.push(character);
        }
    }
    alphabet.read_word(&text::unescaped(&escaped).ok()?).ok()
}
