//! Which neighbouring tokens have a space between them.

use crate::source::{SourceFile, Span};
use crate::syntax::lexer::{Lexer, Mode};
use crate::syntax::token::Token;

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
    mode: Mode,
    /// For a brace: whether it belongs to a set that is more than a list of words.
    is_padded: bool,
}

/// The tokens of `span`, without comments. `opener` says where in the grammar it begins.
pub fn lexemes(file: &SourceFile, span: Span, opener: Option<Token>) -> Vec<Lexeme> {
    let mut lexer = Lexer::new(&file.text[..span.end as usize], span.start, opener);
    let (mut lexemes, mut open_braces) = (Vec::<Lexeme>::new(), Vec::<usize>::new());
    while let Some((start, token, end)) = lexer.next() {
        let (mode, previous) = (lexer.recent[1].2, lexer.recent[0].0);
        // The lexer makes up tokens that have no text of their own.
        if start == end || token == Token::Semicolon && file.slice(Span { start, end }) != ";" {
            continue;
        }
        let is_rich = mode == Mode::Condition
            || mode == Mode::Pattern && (token == Token::Caret || previous.ends_operand() && token.starts_operand());
        if let Some(&brace) = open_braces.last().filter(|_| is_rich) {
            lexemes[brace].is_padded = true;
        }
        let is_padded = token == Token::CloseBrace && open_braces.pop().is_some_and(|brace| lexemes[brace].is_padded);
        open_braces.extend((token == Token::OpenBrace).then_some(lexemes.len()));
        lexemes.push(Lexeme { token, span: Span { start, end }, mode, is_padded });
    }
    lexemes
}

pub fn spaced(file: &SourceFile, lexemes: &[Lexeme]) -> String {
    let mut text = String::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        if index > 0 && has_space(&lexemes[index - 1], lexeme) {
            text.push(' ');
        }
        text += if lexeme.token == Token::Arrow { "->" } else { file.slice(lexeme.span) };
    }
    text
}

/// A claim or an expression on one line, however it is laid out. Snapshots store this text.
pub fn on_one_line(file: &SourceFile, span: Span) -> String {
    spaced(file, &lexemes(file, span, Some(Token::Assert)))
}

fn has_space(left: &Lexeme, right: &Lexeme) -> bool {
    use Token::*;
    match (left.token, right.token) {
        (OpenBrace, _) => left.is_padded,
        (_, CloseBrace) => right.is_padded,
        (_, Colon) => right.mode == Mode::Pattern,
        (OpenParen | Bang | Dot | Range | Caret, _) | (_, CloseParen | Comma | Dot | Range | Caret) => false,
        (Star, _) | (_, Star) => right.mode != Mode::Pattern,
        (Name, OpenParen) => right.mode == Mode::Pattern,
        (Reverse | Predicate, OpenParen) => false,
        _ => true,
    }
}
