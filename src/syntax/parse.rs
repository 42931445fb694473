//! Drives the generated parser, and restarts it after each error at the next item or statement.
//!
//! Line breaks mean nothing to the grammar, but they are the best guess at where a mistake ends. A recovery rule in the
//! grammar could not see them.

use std::sync::Arc;

use lalrpop_util::ParseError;

use super::ast::{Ast, ExprId, StatementKind, TooDeep};
use super::errors::{self, Surprise};
use super::grammar::FileParser;
use super::lexer::{Given, KEYWORDS, Lexer, Mode, raw_tokens};
use super::token::Token;
use crate::source::{Diagnostic, SourceFile, Span, text};

/// A file with more syntax errors than this is not a spec, and the rest of it is not read.
const MOST_ERRORS: usize = 50;

/// How many of a broken statement's first words count as names that it may have meant to declare.
const MOST_GUESSED_NAMES: usize = 16;

/// From so many bytes on, a file is worth a try of the short cut.
const LARGE_FILE: usize = 1 << 16;

type Error = ParseError<u32, Token, TooDeep>;

/// Where the parser starts, or starts again.
#[derive(Clone, Copy)]
struct Restart {
    offset: u32,
    /// The made-up first token that says where in the grammar `offset` lies.
    opener: Option<Token>,
}

impl Restart {
    fn at_statement(offset: u32) -> Self {
        Restart { offset, opener: None }
    }

    fn at_item(offset: u32) -> Self {
        Restart { offset, opener: Some(Token::InsideAutomaton) }
    }
}

/// The tree of all that could be read, and the errors in the rest.
pub fn parse(file: &Arc<SourceFile>) -> (Ast, Vec<Diagnostic>) {
    if file.text.len() >= LARGE_FILE
        && let Some(ast) = super::large::parse(&file.text)
    {
        return (ast, Vec::new());
    }

    let mut ast = Ast::default();
    let mut restart = Restart::at_statement(0);
    let mut diagnostics = Vec::new();
    while diagnostics.len() < MOST_ERRORS {
        let mut lexer = Lexer::new(&file.text, restart.offset, restart.opener);
        let result = FileParser::new().parse(&mut ast, &mut lexer);
        for &comment in lexer.hash_comments.iter().take(MOST_ERRORS) {
            diagnostics.push(errors::hash_comment(file, comment));
        }
        let Err(error) = result else { break };

        let (diagnostic, next) = recover(file, &mut ast, &lexer, error);
        diagnostics.push(diagnostic);
        let Some(next) = next else { break };
        restart = next;
    }
    (ast, diagnostics)
}

/// Parses a file that is one expression.
pub fn parse_expression(file: &Arc<SourceFile>) -> Result<(Ast, ExprId), Diagnostic> {
    let mut ast = Ast::default();
    let mut lexer = Lexer::new(&file.text, 0, Some(Token::InsideExpression));
    let result = FileParser::new().parse(&mut ast, &mut lexer);

    if let Some(&comment) = lexer.hash_comments.first() {
        return Err(errors::hash_comment(file, comment));
    }
    let expression = result.map_err(|error| describe(file, &lexer, error))?;
    Ok((ast, expression.expect("the opening token asks for an expression")))
}

fn describe(file: &Arc<SourceFile>, lexer: &Lexer, error: Error) -> Diagnostic {
    let latest = lexer.latest();
    let at_latest = |expected| Surprise {
        found: Some((latest.token, latest.span)),
        previous: lexer.before_latest(),
        mode: latest.mode,
        expected,
    };
    let surprise = match error {
        ParseError::User { error: TooDeep(span) } => return Diagnostic::too_deep(file.place(span)),
        ParseError::UnrecognizedToken { expected, .. } => at_latest(expected),
        ParseError::InvalidToken { .. } | ParseError::ExtraToken { .. } => at_latest(Vec::new()),
        ParseError::UnrecognizedEof { expected, .. } => {
            Surprise { found: None, previous: latest, mode: lexer.mode, expected }
        }
    };

    let (statement, _) = lexer.statement;
    errors::explain(file, &surprise, statement)
}

/// Puts an error into words, keeps a stand-in for the statement that it broke, and finds where to go on.
fn recover(file: &Arc<SourceFile>, ast: &mut Ast, lexer: &Lexer, error: Error) -> (Diagnostic, Option<Restart>) {
    let Given { token, span: at, mode } = lexer.latest();
    let is_at_end = matches!(error, ParseError::UnrecognizedEof { .. });

    // A statement's keyword is an error only if the statement before is unfinished.
    let (_, latest_head) = lexer.statement;
    let is_premature = token.starts_statement() && latest_head == at && !is_at_end;
    let (head_token, head) = if is_premature { lexer.earlier_statement } else { lexer.statement };

    // An automaton enters the tree at its header, and any other statement only when it is whole.
    let is_in_tree =
        head_token == Token::InsideAutomaton || ast.statements.last().is_some_and(|last| last.span.start >= head.start);
    if !is_in_tree {
        ast.add_statement(head, broken(file, head));
    }
    let in_automaton = is_in_tree && mode != Mode::Top;

    if is_at_end {
        return (describe(file, lexer, error), None);
    }

    // An error on the line of a new statement belongs to the one before, which was left unfinished.
    let line = file.line_span(file.line_of(at.start));
    if let Some(next) = next_statement(file, line.start.max(head.end), at.end)
        && head.start < next
        && next <= at.start
    {
        let start = ast.statements.last().map_or(head.start, |last| last.span.start);
        return (errors::unfinished(file, start, next, in_automaton), Some(Restart::at_statement(next)));
    }

    let restart = if in_automaton { next_item(file, at, mode, head.start) } else { statement_after(file, at) };
    (describe(file, lexer, error), restart)
}

/// Guesses what a statement with a syntax error meant to declare, so that no later use of it is blamed.
fn broken(file: &SourceFile, head: Span) -> StatementKind {
    let first_word = file.slice(head);
    let is_alphabet = first_word == "alphabet" || text::closest(first_word, ["alphabet"]).is_some();
    if first_word == "assert" {
        return StatementKind::Broken { names: Vec::new(), is_alphabet };
    }

    let tokens = raw_tokens(&file.text, head.start).without_comments();
    let words = tokens.take_while(|(token, _)| matches!(token, Token::Name | Token::Comma | Token::Quoted));
    let names = words.map(|(_, span)| span).take(MOST_GUESSED_NAMES).collect();
    StatementKind::Broken { names, is_alphabet }
}

fn leads_line(file: &SourceFile, span: Span) -> bool {
    let before = file.text[..span.start as usize].trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    before.is_empty() || before.ends_with('\n')
}

/// Whether a word looks like the head of a statement, even a botched one, and not like a state or symbol.
fn starts_statement(file: &SourceFile, span: Span) -> bool {
    let is_first_on_line = leads_line(file, span);
    if !is_first_on_line && !file.text[..span.start as usize].trim_end().ends_with([';', '}']) {
        return false;
    }

    let Some((next, _)) = raw_tokens(&file.text, span.end).without_comments().next() else { return false };
    if next == Token::Assign {
        // A definition that lacks its `let`.
        return is_first_on_line;
    }
    if !next.starts_operand() {
        return false;
    }

    let word = file.slice(span);
    let keywords = KEYWORDS.iter().filter(|(_, token)| token.starts_statement()).map(|(keyword, _)| *keyword);
    if keywords.clone().any(|keyword| keyword == word) {
        return true;
    }
    // Too many short names are one slip away from `let`, `dfa` or `nfa`.
    is_first_on_line && word.len() > 3 && text::closest(word, keywords).is_some()
}

/// The first statement that begins in `from..until`.
fn next_statement(file: &SourceFile, from: u32, until: u32) -> Option<u32> {
    let mut starts = raw_tokens(&file.text, from).map(|(_, span)| span).take_while(|span| span.start < until);
    starts.find(|&span| starts_statement(file, span)).map(|span| span.start)
}

fn statement_after(file: &SourceFile, span: Span) -> Option<Restart> {
    next_statement(file, span.end, u32::MAX).map(Restart::at_statement)
}

/// Where to go on after an error at `at` inside an automaton, which has been read from `begun`.
fn next_item(file: &SourceFile, at: Span, mode: Mode, begun: u32) -> Option<Restart> {
    let mut open_braces = if mode == Mode::List { 1 } else { 0 };
    // As if after a comma, so that the token with the error does not count as the head of a line.
    let mut previous = Token::Comma;

    let mut tokens = raw_tokens(&file.text, at.start).without_comments().peekable();
    while let Some((token, span)) = tokens.next() {
        let heads_row = matches!(tokens.peek(), Some((Token::Colon, _))) && (span != at || leads_line(file, span));
        let heads_line = leads_line(file, span) && previous.ends_operand() && open_braces == 0;

        match token {
            Token::OpenBrace => open_braces += 1,
            Token::CloseBrace if open_braces > 0 => open_braces -= 1,
            Token::CloseBrace => return statement_after(file, span),
            _ if span != at && starts_statement(file, span) => return Some(Restart::at_statement(span.start)),
            // Starting at `begun` again would meet the same error for ever.
            Token::Name | Token::Quoted if (heads_row || heads_line) && span.start > begun => {
                return Some(Restart::at_item(span.start));
            }
            _ => {}
        }
        previous = token;
    }
    None
}
