//! Turns words into keywords, but only where a keyword can stand.
//!
//! That is why any word may name a state, a symbol or a value, why a new keyword can never break an old file, and why the
//! grammar is LR(1) although line breaks mean nothing.

mod raw;
mod set;

use super::token::Token;
use crate::source::{Span, text};
use raw::RawTokens;
pub use raw::raw_tokens;
use set::{Neighbours, OpenSet};

/// The words that may follow a complete operand or begin a statement.
pub const KEYWORDS: [(&str, Token); 17] = [
    ("alphabet", Token::Alphabet),
    ("partial", Token::Partial),
    ("dfa", Token::Dfa),
    ("nfa", Token::Nfa),
    ("let", Token::Let),
    ("import", Token::Import),
    ("submission", Token::Submission),
    ("assert", Token::Assert),
    ("over", Token::Over),
    ("as", Token::As),
    ("from", Token::From),
    ("and", Token::And),
    ("accepts", Token::Accepts),
    ("rejects", Token::Rejects),
    ("up", Token::Up),
    ("worth", Token::Worth),
    ("else", Token::Else),
];

pub const PREDICATES: [&str; 15] = [
    "empty",
    "universal",
    "disjoint",
    "finite",
    "minimal",
    "deterministic",
    "complete",
    "trimmed",
    "bisimilar",
    "isomorphic",
    "thin",
    "bounded",
    "separates",
    "pumpable",
    "regular",
];

fn keyword(word: &str) -> Option<Token> {
    KEYWORDS.iter().find(|(spelling, _)| *spelling == word).map(|&(_, token)| token)
}

/// What the innermost braces hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Top,
    /// Symbols or targets.
    List,
    Automaton,
    Pattern,
    Condition,
}

/// A token that the lexer has given.
#[derive(Clone, Copy)]
pub struct Given {
    pub token: Token,
    pub span: Span,
    /// The mode that it was met in, which for a brace is the one before the brace.
    pub mode: Mode,
}

/// Gives the parser its tokens, with each word classified by where it stands.
pub struct Lexer<'a> {
    text: &'a str,
    raw: RawTokens<'a>,
    /// A token to give before reading on.
    queued: Option<(Token, Span)>,
    pub mode: Mode,
    /// The mode to go back to at each `}` that is still to come.
    outer_modes: Vec<Mode>,
    /// The sets whose `}` is still to come, the innermost last.
    open_sets: Vec<OpenSet>,
    /// Whether a claim may begin here, so that the next word may be `not` or a predicate.
    at_claim_start: bool,
    /// The last two tokens given, the latest last, each with the mode it was met in.
    pub recent: [(Token, Span, Mode); 2],
    /// The first token of the latest statement, and of the one before.
    pub statement: (Token, Span),
    pub earlier_statement: (Token, Span),
    pub hash_comments: Vec<Span>,
}

impl<'a> Lexer<'a> {
    /// `opener` is a made-up first token that says where in the grammar `offset` lies.
    pub fn new(text: &'a str, offset: u32, opener: Option<Token>) -> Self {
        let here = Span { start: offset, end: offset };
        let is_inside = opener == Some(Token::InsideAutomaton);
        Lexer {
            text,
            raw: raw_tokens(text, offset),
            queued: opener.map(|token| (token, here)),
            mode: if is_inside { Mode::Automaton } else { Mode::Top },
            outer_modes: Vec::new(),
            open_sets: Vec::new(),
            at_claim_start: false,
            recent: [(Token::Semicolon, here, Mode::Top); 2],
            statement: (opener.unwrap_or(Token::Semicolon), here),
            earlier_statement: (Token::Semicolon, here),
            hash_comments: Vec::new(),
        }
    }

    /// The token that was given last.
    #[inline]
    pub fn latest(&self) -> Given {
        let (token, span, mode) = self.recent[1];
        Given { token, span, mode }
    }

    /// The token that was given before the latest.
    pub fn before_latest(&self) -> Given {
        let (token, span, mode) = self.recent[0];
        Given { token, span, mode }
    }

    /// The raw token after the one in hand, and its text.
    fn peek(&self) -> Option<(Token, &'a str)> {
        let (token, span) = self.raw.clone().without_comments().next()?;
        Some((token, &self.text[span.range()]))
    }

    #[inline]
    fn classify(&self, word: &str) -> Token {
        let previous = self.latest().token;
        match (self.mode, word) {
            (Mode::Automaton, "start" | "accept" | "states") if self.begins_list(previous) => match word {
                "start" => Token::Start,
                "accept" => Token::Accept,
                _ => Token::States,
            },
            (Mode::Automaton | Mode::List, _) => Token::Label,
            _ => self.classify_at_top(word, previous),
        }
    }

    /// Whether a word stands where an item begins, and is not the state of a row.
    fn begins_list(&self, previous: Token) -> bool {
        let begins_item =
            previous.ends_operand() || matches!(previous, Token::OpenBrace | Token::Semicolon | Token::InsideAutomaton);
        begins_item && !matches!(self.peek(), Some((Token::Colon, _)))
    }

    fn classify_at_top(&self, word: &str, previous: Token) -> Token {
        match previous {
            Token::Submission => Token::Kind,
            Token::Up if word == "to" => Token::To,
            Token::Semicolon | Token::Partial => keyword(word).unwrap_or(Token::Name),
            _ if previous.ends_operand() => keyword(word).unwrap_or(Token::Name),
            _ if self.at_claim_start => self.classify_claim_head(word),
            _ => Token::Name,
        }
    }

    /// A word heads a claim if an operand follows it. A near miss counts too, so that it can get a did-you-mean.
    fn classify_claim_head(&self, word: &str) -> Token {
        let Some((next, next_text)) = self.peek() else { return Token::Name };
        if !next.starts_operand() || matches!(next_text, "accepts" | "rejects") {
            return Token::Name;
        }

        if word == "not" {
            return Token::Not;
        }
        if PREDICATES.contains(&word) {
            return Token::Predicate;
        }

        // Before `(`, a near miss may be a function's name.
        let is_near_miss = next != Token::OpenParen && text::closest(word, PREDICATES).is_some();
        if is_near_miss { Token::Predicate } else { Token::Name }
    }

    /// Records a token that is about to be given, and what it means for those after it.
    #[inline]
    fn track(&mut self, token: Token, span: Span) {
        let previous = self.latest().token;
        self.recent = [self.recent[1], (token, span, self.mode)];

        match token {
            Token::OpenBrace => {
                self.outer_modes.push(self.mode);
                self.mode = self.mode_inside_brace(previous);
                if self.is_in_set() {
                    self.open_sets.push(OpenSet::new(previous == Token::Caret));
                }
            }
            Token::CloseBrace => {
                if self.is_in_set() {
                    self.open_sets.pop();
                }
                self.mode = self.outer_modes.pop().unwrap_or(Mode::Top);
            }
            _ => {}
        }
        if self.mode != Mode::Top {
            self.at_claim_start = false;
            return;
        }

        let claim_is_still_to_come = self.at_claim_start && token == Token::OpenParen;
        self.at_claim_start = matches!(token, Token::Assert | Token::Not | Token::And) || claim_is_still_to_come;

        // The `dfa` of `partial dfa` begins no statement of its own.
        let is_statement_keyword = token.starts_statement() && previous != Token::Partial;
        if is_statement_keyword || previous == Token::Semicolon {
            self.earlier_statement = self.statement;
            self.statement = (token, span);
        }
    }

    #[inline]
    fn is_in_set(&self) -> bool {
        matches!(self.mode, Mode::Pattern | Mode::Condition)
    }

    /// Classifies a raw token within a set, and gives it.
    fn give_in_set(&mut self, raw: Token, mut span: Span) -> (u32, Token, u32) {
        let previous = self.latest();
        let set = self.open_sets.last_mut().expect("the mode is that of a set");
        let token = set.classify(raw, &Neighbours { text: self.text, span, previous: (previous.token, previous.span) });
        let has_condition = set.is_in_condition;

        // Logos took these for the beginning of a regex or a comment, so we go on right after them.
        if matches!(token, Token::Slash | Token::Hash) {
            span.end = span.start + 1;
            self.raw = raw_tokens(self.text, span.end);
        }

        self.track(token, span);
        if has_condition && matches!(token, Token::Bar | Token::Colon) {
            self.mode = Mode::Condition;
        }
        (span.start, token, span.end)
    }

    /// What a `{` after `previous` opens.
    #[inline]
    fn mode_inside_brace(&self, previous: Token) -> Mode {
        let (statement, _) = self.statement;
        match self.mode {
            Mode::Automaton | Mode::List => Mode::List,
            Mode::Top if matches!(previous, Token::Alphabet | Token::Over) => Mode::List,
            Mode::Top if matches!(statement, Token::Partial | Token::Dfa | Token::Nfa) => Mode::Automaton,
            _ => Mode::Pattern,
        }
    }

    /// Whether a token at the head of a line can only be a botched statement. A made-up `;` then saves the one before.
    #[inline]
    fn is_stray(&self, token: Token, span: Span) -> bool {
        let previous = self.latest();
        self.mode == Mode::Top
            && matches!(token, Token::Name | Token::Quoted | Token::Regex | Token::Invalid | Token::CloseBrace)
            && previous.token.ends_operand()
            && self.text[previous.span.end as usize..span.start as usize].contains('\n')
    }
}

impl Iterator for Lexer<'_> {
    type Item = (u32, Token, u32);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (mut token, span) = loop {
            match self.queued.take().or_else(|| self.raw.next())? {
                (Token::Comment, _) => {}
                (Token::HashComment, span) if !(self.is_in_set() && set::is_count_sign(self.text, span)) => {
                    self.hash_comments.push(span)
                }
                found => break found,
            }
        };
        if self.is_in_set() {
            return Some(self.give_in_set(token, span));
        }

        match token {
            Token::Star if self.mode == Mode::Top && set::is_asterisk(&self.text[span.range()]) => {
                token = Token::AnyRepeats
            }
            Token::Plus if self.mode == Mode::Top && self.latest().token == Token::Caret => token = Token::SomeRepeats,
            Token::Name => token = self.classify(&self.text[span.range()]),
            Token::Quoted if matches!(self.mode, Mode::Automaton | Mode::List) => token = Token::Label,
            _ => {}
        }
        if self.is_stray(token, span) {
            self.queued = Some((token, span));
            token = Token::Semicolon;
        }

        self.track(token, span);
        Some((span.start, token, span.end))
    }
}
