//! The textbook dialect, in which `+` is union, and JFLAP's narrower reading of it.

mod tokens;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use regex_syntax::hir::Hir;

use super::thompson::{self, one_of};
use super::{Regex, Snippet};
use crate::automata::Columns;
use crate::model::Alphabet;
use crate::source::{DEEPEST_NESTING, Diagnostic, text};
pub use tokens::{Reading, is_operator};
use tokens::{Token, Tokens};

const SIGNS: &str =
    "the signs are `+` for a union, `*`, `^+`, `^3`, `ε` (or `!`), `∅` and `Σ`; for `a?` write `(a + ε)`";

/// Without an alphabet, every character that is no operator is a symbol.
pub fn parse(snippet: &Snippet, reading: Reading, alphabet: Option<&Arc<Alphabet>>) -> Result<Regex, Diagnostic> {
    let tokens = tokens::tokenize(snippet, reading, alphabet.map(Arc::as_ref))?;

    let mut used = BTreeSet::new();
    for (token, _) in &tokens.list {
        if let Token::Symbol(symbol) = token {
            used.insert(*symbol);
        }
    }
    let alphabet = alphabet.cloned().unwrap_or_else(|| Arc::new(Alphabet::sorted(&used)));
    let columns = Columns::singling_out(alphabet.len(), used.iter().filter_map(|symbol| alphabet.find(symbol)));

    let mut parser = Parser { snippet, tokens: &tokens.list, at: 0, alphabet: &alphabet, columns: &columns };
    let hir = parser.union(0)?.hir;
    if let Some((_, range)) = tokens.list.get(parser.at) {
        return Err(snippet.error(range.clone(), "this `)` closes no group", "remove it, or add its `(`"));
    }

    let warnings = doubts(snippet, &tokens, &alphabet);
    let has_any_symbol = tokens.list.iter().any(|(token, _)| *token == Token::Any);
    let narrowed = has_any_symbol.then(|| snippet.place.clone());
    Ok(Regex { warnings, narrowed, ..Regex::new(alphabet, Arc::new(columns), hir) })
}

/// Warnings of what can be read in two ways.
fn doubts(snippet: &Snippet, tokens: &Tokens, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if let Some(range) = tokens.spelled_out.clone() {
        let message = format!("`{}` is read as its letters in a row", &snippet.text[range.clone()]);
        warnings.push(snippet.doubt(
            range,
            message,
            "write `ε` for the empty word, or part the letters by spaces".into(),
        ));
    }

    // Over `{0, 1}`, `0^10` may be meant as `0^1 0`.
    for (token, range) in &tokens.list {
        let Some(digits) = snippet.text[range.clone()].strip_prefix('^') else { continue };
        if !matches!(token, Token::Repeat(..)) || digits.len() < 2 || !text::is_digits(digits) {
            continue;
        }
        if alphabet.find(&digits[digits.len() - 1..]).is_some() {
            let (first, others) = digits.split_at(1);
            let help = format!("write `^{{{digits}}}` to say so, or `^{{{first}}}{others}` if the rest are symbols");
            warnings.push(snippet.doubt(range.clone(), format!("this is read as the power {digits}"), help));
            break;
        }
    }
    warnings
}

struct Parser<'a> {
    snippet: &'a Snippet<'a>,
    tokens: &'a [(Token<'a>, Range<usize>)],
    at: usize,
    alphabet: &'a Alphabet,
    columns: &'a Columns,
}

struct Parsed {
    hir: Hir,
    /// How many repeats lie on its longest branch. Whatever walks the tree recurses that deep.
    height: usize,
}

impl Parser<'_> {
    fn peek(&self) -> Option<Token<'_>> {
        self.tokens.get(self.at).map(|(token, _)| *token)
    }

    fn union(&mut self, depth: usize) -> Result<Parsed, Diagnostic> {
        let mut choices = Vec::new();
        let mut height = 0;
        loop {
            let mut parts = Vec::new();
            while !matches!(self.peek(), None | Some(Token::Union | Token::Close)) {
                let part = self.repeated(depth)?;
                parts.push(part.hir);
                height = height.max(part.height);
            }
            if parts.is_empty() {
                return Err(self.missing_operand());
            }
            choices.push(Hir::concat(parts));

            if self.peek() != Some(Token::Union) {
                return Ok(Parsed { hir: Hir::alternation(choices), height });
            }
            self.at += 1;
        }
    }

    fn missing_operand(&self) -> Diagnostic {
        // The tokens just before and after the gap.
        let near = &self.tokens[self.at.saturating_sub(1)..];
        let near = &near[..near.len().min(2)];

        if let Some((_, range)) = near.iter().find(|(token, _)| *token == Token::Union) {
            let message =
                format!("`{}` is a union here, and one side of it is missing", &self.snippet.text[range.clone()]);
            return self.snippet.error(
                range.clone(),
                message,
                "write `a^+` for one or more, and `ε` for the empty word",
            );
        }
        let range = near.first().map_or(0..0, |(_, range)| range.clone());
        self.snippet.error(range, "an expression is missing here", "write `ε` for the empty word, or `∅` for no word")
    }

    fn repeated(&mut self, depth: usize) -> Result<Parsed, Diagnostic> {
        let mut parsed = self.atom(depth)?;
        while let Some(Token::Repeat(min, max)) = self.peek() {
            if parsed.height == 2 * DEEPEST_NESTING {
                return Err(Diagnostic::too_deep(self.snippet.place_of(self.tokens[self.at].1.clone())));
            }
            parsed.hir = thompson::repeated(parsed.hir, min, max);
            parsed.height += 1;
            self.at += 1;
        }
        Ok(parsed)
    }

    fn atom(&mut self, depth: usize) -> Result<Parsed, Diagnostic> {
        let (token, range) = self.tokens[self.at].clone();
        self.at += 1;

        let hir = match token {
            Token::Symbol(written) => match self.alphabet.find(written) {
                Some(symbol) => one_of([self.columns.of(symbol)]),
                None => {
                    return Err(self.alphabet.unknown_symbol(written, Some(self.snippet.place_of(range))).help(SIGNS));
                }
            },
            Token::Any => one_of(self.columns.all()),
            Token::EmptyWord | Token::Gap => Hir::empty(),
            Token::Nothing => Hir::fail(),
            Token::Open => return self.group(range, depth),
            Token::Repeat(..) | Token::Union | Token::Close => {
                return Err(self.snippet.error(
                    range,
                    "there is nothing to repeat here",
                    "put it after a symbol or a group",
                ));
            }
        };
        Ok(Parsed { hir, height: 0 })
    }

    /// What follows the `(` at `opener`.
    fn group(&mut self, opener: Range<usize>, depth: usize) -> Result<Parsed, Diagnostic> {
        if depth == DEEPEST_NESTING {
            return Err(Diagnostic::too_deep(self.snippet.place_of(opener)));
        }
        let inner = self.union(depth + 1)?;
        if self.peek().is_none() {
            return Err(self.snippet.error(opener, "this group is never closed", "add `)`"));
        }
        self.at += 1;
        Ok(inner)
    }
}
