//! The signs of the textbook dialect, as keyboards, word processors and LaTeX write them.

use std::ops::Range;

use crate::model::{Alphabet, empty_word};
use crate::regex::Snippet;
use crate::source::{Diagnostic, text};

/// Whose conventions a regex follows.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Textbook,
    Jflap,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Symbol(&'a str),
    Any,
    EmptyWord,
    Nothing,
    Union,
    Repeat(u32, Option<u32>),
    Open,
    Close,
    /// A space or a sign for concatenation, which only separates.
    Gap,
}

const STAR: Token = Token::Repeat(0, None);
const PLUS: Token = Token::Repeat(1, None);

pub struct Tokens<'a> {
    /// Without the gaps.
    pub list: Vec<(Token<'a>, Range<usize>)>,
    /// The first word such as `eps` that is read letter by letter, since each letter may be a symbol.
    pub spelled_out: Option<Range<usize>>,
}

pub fn is_operator(c: char, reading: Reading) -> bool {
    match reading {
        Reading::Jflap => "+*()!λ".contains(c),
        Reading::Textbook => c == '^' || c == '\\' || sign(c).is_some(),
    }
}

fn sign(c: char) -> Option<Token<'static>> {
    Some(match c {
        '+' | '|' | '∪' | '∣' => Token::Union,
        '*' | '∗' | '⋆' => STAR,
        '⁺' => PLUS,
        '(' => Token::Open,
        ')' => Token::Close,
        '∅' | '⌀' => Token::Nothing,
        'Σ' => Token::Any,
        '.' | '·' | '⋅' | '∘' | '◦' => Token::Gap,
        _ if c.is_whitespace() => Token::Gap,
        _ if c == '!' || empty_word::is_spelling(c.encode_utf8(&mut [0; 4])) => Token::EmptyWord,
        _ => return None,
    })
}

/// The LaTeX command with which a text begins, and its length.
fn command(text: &str) -> Option<(Token<'static>, usize)> {
    let letters = text.strip_prefix('\\')?.bytes().take_while(u8::is_ascii_alphabetic).count();
    let command = &text[..1 + letters];
    let token = match command {
        r"\cup" | r"\mid" => Token::Union,
        r"\ast" | r"\star" => STAR,
        r"\emptyset" | r"\varnothing" => Token::Nothing,
        r"\Sigma" => Token::Any,
        r"\cdot" | r"\circ" | r"\left" | r"\right" => Token::Gap,
        _ if empty_word::is_spelling(command) => Token::EmptyWord,
        _ => return None,
    };
    Some((token, command.len()))
}

/// What follows a `^`, perhaps in braces as LaTeX has it, and its length.
fn exponent(text: &str) -> Option<(Token<'static>, usize)> {
    if let Some(inner) = text.strip_prefix('{') {
        let (token, length) = bare_exponent(inner)?;
        return inner[length..].starts_with('}').then_some((token, length + "{}".len()));
    }
    bare_exponent(text)
}

fn bare_exponent(text: &str) -> Option<(Token<'static>, usize)> {
    let first = text.chars().next()?;
    if first == '+' {
        return Some((PLUS, 1));
    }
    if sign(first) == Some(STAR) {
        return Some((STAR, first.len_utf8()));
    }
    if first == '\\' {
        return command(text).filter(|(token, _)| *token == STAR);
    }

    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let count = text[..digits].parse().ok()?;
    Some((Token::Repeat(count, Some(count)), digits))
}

struct Lexer<'a, 's> {
    snippet: &'s Snippet<'a>,
    reading: Reading,
    /// JFLAP's reading does not depend on the alphabet.
    alphabet: Option<&'s Alphabet>,
    spelled_out: Option<Range<usize>>,
}

pub fn tokenize<'a>(
    snippet: &Snippet<'a>,
    reading: Reading,
    alphabet: Option<&Alphabet>,
) -> Result<Tokens<'a>, Diagnostic> {
    let alphabet = alphabet.filter(|_| reading == Reading::Textbook);
    let mut lexer = Lexer { snippet, reading, alphabet, spelled_out: None };

    let mut list = Vec::new();
    let Range { start: mut at, end } = lexer.without_dollars();
    while at < end {
        let (token, length) = lexer.token(at, &snippet.text[at..end])?;
        if token != Token::Gap {
            list.push((token, at..at + length));
        }
        at += length;
    }
    Ok(Tokens { list, spelled_out: lexer.spelled_out })
}

impl<'a> Lexer<'a, '_> {
    /// The regex inside LaTeX's `$…$`, unless `$` may be a symbol.
    fn without_dollars(&self) -> Range<usize> {
        let whole = self.snippet.text;
        let is_formula = match self.alphabet {
            Some(alphabet) => alphabet.find("$").is_none(),
            None => self.reading == Reading::Textbook && whole.contains(['\\', '^']),
        };
        if is_formula && whole.len() > 2 && whole.starts_with('$') && whole.ends_with('$') {
            return 1..whole.len() - 1;
        }
        0..whole.len()
    }

    /// The longest listed symbol with which `rest` begins.
    fn listed_symbol(&self, rest: &'a str) -> Option<&'a str> {
        let alphabet = self.alphabet?;
        let mut prefixes = alphabet.symbol_lengths().iter().rev().filter_map(|&length| rest.get(..length));
        prefixes.find(|prefix| empty_word::is_listed(prefix, alphabet))
    }

    /// The token with which `rest` begins, and its length.
    fn token(&mut self, at: usize, rest: &'a str) -> Result<(Token<'a>, usize), Diagnostic> {
        let first = &rest[..rest.ceil_char_boundary(1)];
        let c = first.chars().next().unwrap_or_default();
        let listed = self.listed_symbol(rest);

        if let Some(word) = self.empty_word(at, rest, listed) {
            return Ok((Token::EmptyWord, word.len()));
        }
        if let Some(symbol) = listed {
            return Ok((Token::Symbol(symbol), symbol.len()));
        }
        if !is_operator(c, self.reading) {
            return Ok((Token::Symbol(first), first.len()));
        }
        if let Some(token) = sign(c) {
            return Ok((token, first.len()));
        }

        let error = |message, help| self.snippet.error(at..at + 1, message, help);
        let after = &rest[1..];
        if c == '^' {
            let (repeat, length) = exponent(after)
                .ok_or_else(|| error("this `^` has no exponent", "write `^*`, `^+` or a number such as `^3`"))?;
            return Ok((repeat, 1 + length));
        }
        if after.is_empty() {
            return Err(error("nothing follows this backslash", "write `\\\\` for the symbol"));
        }

        let escaped = self.listed_symbol(after).unwrap_or(&after[..after.ceil_char_boundary(1)]);
        Ok(command(rest).unwrap_or((Token::Symbol(escaped), 1 + escaped.len())))
    }

    /// A spelling of several characters, such as `@epsilon` or `eps`, unless it may be symbols in a row.
    fn empty_word(&mut self, at: usize, rest: &str, listed: Option<&str>) -> Option<&'static str> {
        if self.reading == Reading::Jflap {
            return None;
        }
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let stands_here = |spelling: &&str| {
            let joins_before = spelling.starts_with(is_letter) && self.snippet.text[..at].ends_with(is_letter);
            let after = rest.strip_prefix(spelling);
            !joins_before && after.is_some_and(|after| !(spelling.ends_with(is_letter) && after.starts_with(is_letter)))
        };
        let mut words = empty_word::SPELLINGS.iter().copied().filter(|word| word.is_ascii() && !word.starts_with('\\'));
        let word = words.find(stands_here).filter(|word| listed.is_none_or(|symbol| symbol.len() < word.len()))?;

        let may_be_symbols = match self.alphabet {
            Some(alphabet) => word.chars().all(|c| alphabet.find_character(c).is_some()),
            None => word.chars().all(text::is_name_char),
        };
        if may_be_symbols {
            self.spelled_out.get_or_insert(at..at + word.len());
            return None;
        }
        Some(word)
    }
}
