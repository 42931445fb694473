//! Semantic tokens. Since a word is a keyword only by its place, only the parser can colour a spec rightly.

use super::analysis::Analysis;
use super::occurrences::Referent;
use super::position::width;
use super::types::SemanticTokens;
use crate::source::{SourceFile, Span, text};
use crate::support::Ordered;
use crate::syntax::lexer::{Lexer, raw_tokens};
use crate::syntax::token::Token;

/// The protocol's name for each [`Colour`], in the same order.
pub const TOKEN_TYPES: [&str; 9] =
    ["keyword", "comment", "string", "regexp", "number", "function", "variable", "enumMember", "operator"];

#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Comment,
    String,
    Regex,
    Number,
    Function,
    Variable,
    State,
    Operator,
}

pub fn semantic_tokens(analysis: &Analysis) -> SemanticTokens {
    let file = &analysis.spec.file;
    let mut coloured = Vec::new();

    for (token, span) in raw_tokens(&file.text, 0) {
        if token == Token::Comment {
            coloured.push((span, Colour::Comment));
        }
    }

    // Starting afresh at each statement keeps a syntax error from discolouring the rest.
    let statements = &analysis.spec.ast.statements;
    for (index, statement) in statements.iter().enumerate() {
        let next_start = statements.get(index + 1).map_or(file.text.len(), |next| next.span.start as usize);
        if next_start <= statement.span.start as usize {
            continue;
        }

        for (start, token, end) in Lexer::new(&file.text[..next_start], statement.span.start, None) {
            let span = Span { start, end };
            if let Some(colour) = colour_of(analysis, token, span) {
                coloured.push((span, colour));
            }
        }
    }

    coloured.order_by_key(|(span, _)| *span);
    encode(file, &coloured)
}

/// Each token's line and column are given as distances from the token before it.
fn encode(file: &SourceFile, coloured: &[(Span, Colour)]) -> SemanticTokens {
    const NO_MODIFIERS: usize = 0;

    let mut data = Vec::new();
    let mut last_line = 0;
    let mut last_start = 0;
    for &(span, colour) in coloured {
        let line = file.line_of(span.start);
        let counted_from = if line == last_line { last_start } else { file.line_span(line).start };
        let columns = width(file.slice(Span { start: counted_from, end: span.start }));
        data.extend([line - last_line, columns, width(file.slice(span)), colour as usize, NO_MODIFIERS]);

        last_line = line;
        last_start = span.start;
    }
    SemanticTokens { data }
}

fn colour_of(analysis: &Analysis, token: Token, span: Span) -> Option<Colour> {
    use Token::*;
    if matches!(token, OpenBrace | CloseBrace | OpenParen | CloseParen | Comma | Colon | Semicolon | Dot | Invalid) {
        return None;
    }

    if let Some(occurrence) = analysis.occurrences.within(span).first() {
        return Some(match occurrence.referent {
            Referent::State { .. } => Colour::State,
            Referent::Name(_) => Colour::Variable,
        });
    }

    let file = &analysis.spec.file;
    let written = file.slice(span);
    let is_called = file.text[span.end as usize..].trim_start_matches(' ').starts_with('(');
    Some(match token {
        Quoted | Label => Colour::String,
        Regex => Colour::Regex,
        Name if text::is_epsilon(written) => Colour::String,
        Name if text::is_digits(written) => Colour::Number,
        Name | Reverse if is_called => Colour::Function,
        Name => Colour::Variable,
        _ if written.starts_with(char::is_alphabetic) => Colour::Keyword,
        _ => Colour::Operator,
    })
}
