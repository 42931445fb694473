//! Drives the generated parser, and restarts it after each error at the next item or statement.
//!
//! Line breaks mean nothing to the grammar, but they are the best guess at where a mistake ends. A recovery rule in the
//! grammar could not see them.

use std::sync::Arc;

use lalrpop_util::ParseError;

use super::ast::{Ast, ExprId, StatementKind, TooDeep};
use super::errors::{self, Surprise};
use super::grammar::FileParser;
use super::lexer::{KEYWORDS, Lexer, Mode, raw_tokens};
use super::token::Token;
use crate::source::{Diagnostic, SourceFile, Span, text};

/// A file with more syntax errors than this is not a spec, and the rest of it is not read.
const MOST_ERRORS: usize = 50;

pub fn parse(file: &Arc<SourceFile>, is_parallel: bool) -> (Ast, Vec<Diagnostic>) {
    let (mut ast, offset) = is_parallel.then(|| super::halves::parse(&file.text)).flatten().unwrap_or_default();
    let (mut resume, mut diagnostics) = (Some((offset, None)), Vec::new());
    while let Some((offset, opener)) = resume.take().filter(|_| diagnostics.len() < MOST_ERRORS) {
        let mut lexer = Lexer::new(&file.text, offset, opener);
        let result = FileParser::new().parse(&mut ast, &mut lexer);
        diagnostics.extend(lexer.hash_comments.iter().take(MOST_ERRORS).map(|&span| errors::hash_comment(file, span)));
        if let Err(error) = result {
            let (diagnostic, next) = recover(file, &mut ast, &lexer, error);
            diagnostics.push(diagnostic);
            resume = next;
        }
    }
    (ast, diagnostics)
}

/// Parses a file that is one expression.
pub fn parse_expression(file: &Arc<SourceFile>) -> Result<(Ast, ExprId), Diagnostic> {
    let (mut ast, mut lexer) = (Ast::default(), Lexer::new(&file.text, 0, Some(Token::InsideExpression)));
    let result = FileParser::new().parse(&mut ast, &mut lexer);
    match (lexer.hash_comments.first(), result) {
        (Some(&span), _) => Err(errors::hash_comment(file, span)),
        (None, Ok(expression)) => Ok((ast, expression.expect("the opening token asks for an expression"))),
        (None, Err(error)) => Err(describe(file, &lexer, error)),
    }
}

type Error = ParseError<u32, Token, TooDeep>;
/// An offset, and the made-up token to start with.
type Resume = Option<(u32, Option<Token>)>;

fn describe(file: &Arc<SourceFile>, lexer: &Lexer, error: Error) -> Diagnostic {
    let [(previous, previous_span, _), (last, last_span, mode)] = lexer.recent;
    let surprise = match error {
        ParseError::User { error: TooDeep(span) } => return Diagnostic::too_deep(file.place(span)),
        ParseError::UnrecognizedToken { expected, .. } => {
            Surprise { found: Some((last, last_span)), previous: (previous, previous_span), mode, expected }
        }
        ParseError::UnrecognizedEof { expected, .. } => {
            Surprise { found: None, previous: (last, last_span), mode: lexer.mode, expected }
        }
        ParseError::InvalidToken { .. } | ParseError::ExtraToken { .. } => {
            Surprise { found: Some((last, last_span)), previous: (previous, previous_span), mode, expected: Vec::new() }
        }
    };
    errors::explain(file, &surprise, lexer.statement.0)
}

fn recover(file: &Arc<SourceFile>, ast: &mut Ast, lexer: &Lexer, error: Error) -> (Diagnostic, Resume) {
    let (token, at, mode) = lexer.recent[1];
    let is_at_end = matches!(error, ParseError::UnrecognizedEof { .. });
    // A statement's keyword is an error only if the statement before is unfinished.
    let is_premature = token.starts_statement() && lexer.statement.1 == at && !is_at_end;
    let (first, head) = if is_premature { lexer.earlier_statement } else { lexer.statement };
    let is_added = ast.statements.last().is_some_and(|last| last.span.start >= head.start);
    let in_automaton = mode != Mode::Top && (is_added || first == Token::InsideAutomaton);
    if !is_added && first != Token::InsideAutomaton {
        ast.add_statement(head, broken(file, head));
    }
    // An error on the line of a new statement belongs to the one before, which was left unfinished.
    let line = file.line_span(file.line_of(at.start));
    let next = next_statement(file, line.start.max(head.end), at.end).filter(|&next| !is_at_end && next > head.start);
    if let Some(next) = next.filter(|&next| next <= at.start) {
        let opened = ast.statements.last().map_or(head, |last| Span { end: last.span.start, ..last.span });
        return (errors::unfinished(file, opened.start, next, in_automaton), Some((next, None)));
    }
    let diagnostic = describe(file, lexer, error);
    let resume = match (is_at_end, in_automaton) {
        (true, _) => None,
        (false, true) => next_item(file, at, mode, head.start),
        (false, false) => next_statement(file, at.end, u32::MAX).map(|next| (next, None)),
    };
    (diagnostic, resume)
}

/// Guesses what a statement with a syntax error meant to declare, so that no later use of it is blamed.
fn broken(file: &SourceFile, head: Span) -> StatementKind {
    let first = file.slice(head);
    let tokens = raw_tokens(&file.text, head.start).without_comments();
    let words = tokens.take_while(|(token, _)| matches!(token, Token::Name | Token::Comma | Token::Quoted));
    let names = words.map(|(_, span)| span).take(if first == "assert" { 0 } else { 16 }).collect();
    StatementKind::Broken { names, is_alphabet: first == "alphabet" || text::closest(first, ["alphabet"]).is_some() }
}

fn leads_line(file: &SourceFile, span: Span) -> bool {
    let before = file.text[..span.start as usize].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    before.is_empty() || before.ends_with('\n')
}

/// Whether a word looks like the head of a statement, even a botched one, and not like a state or symbol.
fn starts_statement(file: &SourceFile, span: Span) -> bool {
    let (word, is_first) = (file.slice(span), leads_line(file, span));
    if !is_first && !file.text[..span.start as usize].trim_end().ends_with([';', '}']) {
        return false;
    }
    let keywords = KEYWORDS.iter().filter(|(_, token)| token.starts_statement()).map(|(keyword, _)| *keyword);
    match raw_tokens(&file.text, span.end).without_comments().next() {
        Some((Token::Assign, _)) => is_first,
        Some((next, _)) if next.starts_operand() => {
            keywords.clone().any(|keyword| keyword == word)
                || is_first && word.len() > 3 && text::closest(word, keywords).is_some()
        }
        _ => false,
    }
}

/// The first statement that begins in `from..until`.
fn next_statement(file: &SourceFile, from: u32, until: u32) -> Option<u32> {
    let mut starts = raw_tokens(&file.text, from).map(|(_, span)| span).take_while(|span| span.start < until);
    starts.find(|&span| starts_statement(file, span)).map(|span| span.start)
}

/// Where to go on after an error at `at` inside an automaton, which has been read from `begun`.
fn next_item(file: &SourceFile, at: Span, mode: Mode, begun: u32) -> Resume {
    let (mut open_braces, mut previous) = (usize::from(mode == Mode::List), Token::Comma);
    let mut tokens = raw_tokens(&file.text, at.start).without_comments().peekable();
    while let Some((token, span)) = tokens.next() {
        let heads_row = matches!(tokens.peek(), Some((Token::Colon, _))) && (span != at || leads_line(file, span));
        let heads_line = leads_line(file, span) && previous.ends_operand() && open_braces == 0;
        match token {
            Token::OpenBrace => open_braces += 1,
            Token::CloseBrace if open_braces > 0 => open_braces -= 1,
            Token::CloseBrace => return next_statement(file, span.end, u32::MAX).map(|next| (next, None)),
            _ if span != at && starts_statement(file, span) => return Some((span.start, None)),
            Token::Name | Token::Quoted if (heads_row || heads_line) && span.start > begun => {
                return Some((span.start, Some(Token::InsideAutomaton)));
            }
            _ => {}
        }
        previous = token;
    }
    None
}
