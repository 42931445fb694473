//! The `/…/` dialect: Rust's regex syntax with look-around, narrowed to an alphabet.

mod errors;
mod lint;
mod narrow;
mod tree;

use std::sync::Arc;

use regex_syntax::hir::ClassUnicode;

use super::{Regex, Snippet};
use crate::model::{Alphabet, class};
use crate::source::{Diagnostic, Place, text};
use crate::syntax::token::REGEX_FLAGS;
use tree::{Dot, Tree};

/// Of a class with more members, only the ASCII ones count as mentioned.
const MOST_MENTIONED: usize = 256;

/// A regex as it stands in a spec or a file.
pub struct Written {
    pub body: Place,
    flags: String,
}

impl Written {
    /// `/body/flags`, or else a body alone.
    pub fn at(place: &Place) -> Written {
        let unflagged = place.text().trim_end_matches(|c| REGEX_FLAGS.contains(c));
        match unflagged.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
            Some(body) => Written { body: place.file.place_of(body), flags: place.text()[unflagged.len()..].into() },
            None => Written { body: place.clone(), flags: String::new() },
        }
    }

    pub fn parse(&self, alphabet: &Arc<Alphabet>) -> Result<Regex, Diagnostic> {
        let spelled = self.spelled_for(alphabet);
        let snippet = Snippet { text: &spelled, place: self.body.clone() };
        let mut regex = parse(&snippet, &self.flags, alphabet)?;

        if alphabet.has_all_characters() && spelled != self.body.text() {
            let message = "this regex is read with its accents composed (NFC), which changes it".into();
            let help = r"to mean a character just as it is, write its escape, such as `\u{301}`".into();
            regex.warnings.push(snippet.doubt(0..spelled.len(), message, help));
        }
        Ok(regex)
    }

    /// A curly quote is itself, unless the alphabet has only the straight one, which a word processor has then curled.
    fn spelled_for(&self, alphabet: &Alphabet) -> String {
        if self.body.text().is_ascii() {
            return self.body.text().into();
        }

        let mut spelled = String::new();
        for character in text::nfc(self.body.text()).chars() {
            let straight = text::normalized(character.encode_utf8(&mut [0; 4]));
            if alphabet.find_character(character).is_none() && alphabet.find(&straight).is_some() {
                spelled += &straight;
            } else {
                spelled.push(character);
            }
        }
        spelled
    }

    /// The characters of its literals and classes, to make an alphabet where none is given. `.` mentions none.
    pub fn mentioned(&self) -> Result<Vec<String>, Diagnostic> {
        let snippet = Snippet { text: &text::nfc(self.body.text()), place: self.body.clone() };
        let tree = Tree::parse(&snippet, &self.flags)?;

        let mut mentioned = ClassUnicode::empty();
        for members in narrow::classes_in(&tree.translate(Dot::AnySymbol)?) {
            let mut members = members.into_owned();
            if members == class::everything() {
                continue;
            }
            if members.iter().map(|range| range.len()).sum::<usize>() > MOST_MENTIONED {
                members.intersect(&class::between('\0', '\x7f'));
            }
            mentioned.union(&members);
        }

        let characters = || mentioned.iter().flat_map(|range| range.start()..=range.end());
        let without_signs: Vec<String> =
            characters().filter(|&c| !lint::is_textbook_sign(c, snippet.text)).map(String::from).collect();

        // Left out of the alphabet, a textbook's sign gets an error that explains it. In a class it is just a member.
        if lint::check(&tree, &Alphabet::sorted(&without_signs)).is_err() {
            return Ok(without_signs);
        }
        Ok(characters().map(String::from).collect())
    }
}

pub fn parse(snippet: &Snippet, flags: &str, alphabet: &Arc<Alphabet>) -> Result<Regex, Diagnostic> {
    let tree = Tree::parse(snippet, flags)?;
    let mut warnings = lint::check(&tree, alphabet)?;

    let dot = if alphabet.has_all_characters() { Dot::AsInRust } else { Dot::AnySymbol };
    let hir = tree.translate(dot)?;
    if dot == Dot::AnySymbol && alphabet.find("\n").is_some() && tree.translate(Dot::AsInRust)? != hir {
        let message = "the alphabet has a line break, and here `.` matches it".into();
        let help = r"write `[^\n]` to leave it out, or `(?s)` in front to say that it is meant".into();
        warnings.push(snippet.doubt(0..snippet.text.len(), message, help));
    }

    warnings.extend(lint::looks_outside(&tree, &hir));

    let regex = narrow::to_alphabet(&hir, &tree.look_arounds, alphabet);
    let narrowed = narrow::loses_characters(&hir, alphabet).then(|| snippet.place.clone());
    Ok(Regex { warnings, narrowed, ..regex })
}
