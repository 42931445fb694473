//! Semantic tokens. Since a word is a keyword only by its place, only the parser can colour a spec rightly.

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::names::Symbol;
use super::protocol::width;
use crate::source::{Span, text};
use crate::syntax::lexer::{Lexer, raw_tokens};
use crate::syntax::token::Token;

pub const TYPES: [&str; 9] =
    ["keyword", "comment", "string", "regexp", "number", "function", "variable", "enumMember", "operator"];

impl Analysis {
    pub fn semantic_tokens(&self) -> Value {
        let file = &self.spec.file;
        let comments = raw_tokens(&file.text, 0).filter(|(token, _)| *token == Token::Comment);
        let mut typed: Vec<(Span, &str)> = comments.map(|(_, span)| (span, "comment")).collect();
        // Starting afresh at each statement keeps a syntax error from discolouring the rest.
        let starts: Vec<u32> = self
            .spec
            .ast
            .statements
            .iter()
            .map(|statement| statement.span.start)
            .chain([file.text.len() as u32])
            .collect();
        for pair in starts.windows(2).filter(|pair| pair[0] < pair[1]) {
            for (start, token, end) in Lexer::new(&file.text[..pair[1] as usize], pair[0], None) {
                typed.extend(self.type_of(token, Span { start, end }).map(|kind| (Span { start, end }, kind)));
            }
        }
        typed.sort_unstable();
        let (mut data, mut last_line, mut last_start) = (Vec::new(), 0, 0);
        for (span, kind) in typed {
            let line = file.line_of(span.start);
            let column = width(file.slice(Span { start: last_start.max(file.line_span(line).start), end: span.start }));
            data.extend([
                line - last_line,
                column,
                width(file.slice(span)),
                TYPES.iter().position(|known| *known == kind).unwrap_or(0),
                0,
            ]);
            (last_line, last_start) = (line, span.start);
        }
        json!({"data": data})
    }

    fn type_of(&self, token: Token, span: Span) -> Option<&'static str> {
        use Token::*;
        let known = self
            .occurrences
            .binary_search_by_key(&span, |occurrence| occurrence.span)
            .ok()
            .map(|index| &self.occurrences[index].symbol);
        let (written, next) =
            (self.spec.file.slice(span), self.spec.file.text[span.end as usize..].trim_start_matches(' '));
        Some(match (token, known) {
            (OpenBrace | CloseBrace | OpenParen | CloseParen | Comma | Colon | Semicolon | Dot | Invalid, _) => {
                return None;
            }
            (_, Some(Symbol::State(..))) => "enumMember",
            (_, Some(Symbol::Name(_))) => "variable",
            (Quoted | Label, _) => "string",
            (Regex, _) => "regexp",
            (Name, _) if text::is_epsilon(written) => "string",
            (Name, _) if text::is_digits(written) => "number",
            (Name | Reverse, _) if next.starts_with('(') => "function",
            (Name, _) => "variable",
            _ if written.starts_with(char::is_alphabetic) => "keyword",
            _ => "operator",
        })
    }
}
