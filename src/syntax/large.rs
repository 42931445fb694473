//! Parses a large file, with a short cut through the bodies of its automata.
//!
//! The generated parser takes several steps for each token, and a body may have ten million. Its few rules are therefore
//! followed here directly, under their names in the grammar. Nothing here reports an error: at the first, the work is
//! thrown away and the generated parser reads the whole file.

use super::ast::{Arm, Ast, Item, ItemKind, Run, Symbols};
use super::grammar::FileParser;
use super::lexer::{Lexer, Mode, raw_tokens};
use super::token::Token;
use crate::source::Span;

/// The tree of a file that has no syntax error.
pub fn parse(text: &str) -> Option<Ast> {
    let mut ast = Ast::default();
    let mut offset = 0;
    loop {
        let mut lexer = Lexer::new(text, offset, None);
        let result = FileParser::new().parse(&mut ast, until_a_body(&mut lexer));
        if result.is_err() || !lexer.hash_comments.is_empty() {
            return None;
        }
        if lexer.mode != Mode::Automaton {
            return Some(ast);
        }

        offset = Body::at(text, lexer.latest().span.end, &mut ast).items()?;
        ast.close_automaton(offset, true);
    }
}

/// The tokens up to the `{` of the next automaton, and then a made-up `}`.
fn until_a_body(lexer: &mut Lexer) -> impl Iterator<Item = (u32, Token, u32)> {
    let mut closing_brace = Some((0, Token::CloseBrace, 0));
    std::iter::from_fn(move || if lexer.mode == Mode::Automaton { closing_brace.take() } else { lexer.next() })
}

/// Reads one body. Each method takes what its name says, and gives `None` if something else stands there.
struct Body<'a> {
    text: &'a str,
    ast: &'a mut Ast,
    /// The token that comes next, and its place.
    token: Token,
    span: Span,
    /// Where the token before it ends.
    end: u32,
}

impl<'a> Body<'a> {
    fn at(text: &'a str, offset: u32, ast: &'a mut Ast) -> Self {
        let span = Span { start: offset, end: offset };
        let mut body = Body { text, ast, token: Token::OpenBrace, span, end: offset };
        body.advance();
        body
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.end = self.span.end;
        (self.token, self.span) = match common_token(self.text.as_bytes(), self.end as usize) {
            Some(token) => token,
            None => any_token(self.text, self.end),
        };
    }

    /// Takes the next token if it is this one.
    #[inline(always)]
    fn takes(&mut self, token: Token) -> bool {
        let is_next = self.token == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    #[inline(always)]
    fn label(&mut self) -> Option<Span> {
        let label = self.span;
        if !matches!(self.token, Token::Name | Token::Quoted) {
            return None;
        }
        self.advance();
        Some(label)
    }

    /// Gives the offset after the closing brace.
    fn items(mut self) -> Option<u32> {
        while self.token != Token::CloseBrace {
            if !self.takes(Token::Semicolon) {
                self.item()?;
            }
        }
        Some(self.span.end)
    }

    #[inline]
    fn item(&mut self) -> Option<()> {
        let head = self.label()?;
        let kind = if self.takes(Token::Colon) { ItemKind::Row } else { list_kind(&self.text[head.range()])? };
        let entries = if kind == ItemKind::Row { self.arms()? } else { self.states()? };
        self.ast.add_item(Item::new(kind, head, entries, self.end));
        Some(())
    }

    #[inline]
    fn arms(&mut self) -> Option<Run> {
        let mut arms = self.ast.arms.end();
        loop {
            let start = self.span.start;
            let symbols = self.symbol_list()?;
            if !self.takes(Token::Arrow) {
                return None;
            }
            let targets = self.targets()?;

            arms = self.ast.arms.extend(arms, Arm { symbols, targets, span: Span { start, end: self.end } });
            if !self.takes(Token::Comma) {
                return Some(arms);
            }
        }
    }

    #[inline]
    fn symbol_list(&mut self) -> Option<Run> {
        let mut list = self.ast.symbols.end();
        loop {
            let first = self.label()?;
            let last = if self.takes(Token::Range) { self.label()? } else { first };

            list = self.ast.add_symbols(list, Symbols { first, last });
            if !self.takes(Token::Comma) {
                return Some(list);
            }
        }
    }

    #[inline]
    fn targets(&mut self) -> Option<Run> {
        match self.label() {
            Some(only) => Some(self.ast.states.first(only)),
            None => self.state_set(),
        }
    }

    fn states(&mut self) -> Option<Run> {
        let Some(first) = self.label() else { return self.state_set() };

        let mut list = self.ast.states.first(first);
        while self.takes(Token::Comma) {
            let state = self.label()?;
            list = self.ast.states.extend(list, state);
        }
        Some(list)
    }

    fn state_set(&mut self) -> Option<Run> {
        let mut set = self.ast.states.end();
        if self.takes(Token::EmptySet) {
            return Some(set);
        }
        if !self.takes(Token::OpenBrace) {
            return None;
        }

        while let Some(state) = self.label() {
            set = self.ast.states.extend(set, state);
            if !self.takes(Token::Comma) {
                break;
            }
        }
        if self.takes(Token::CloseBrace) { Some(set) } else { None }
    }
}

/// The next token, if it is one of the four that make up most bodies. A call of the lexer would cost more than they do.
#[inline(always)]
fn common_token(text: &[u8], mut start: usize) -> Option<(Token, Span)> {
    while matches!(text.get(start)?, b' ' | b'\n') {
        start += 1;
    }

    let mut end = start;
    while IS_NAME_BYTE[usize::from(*text.get(end)?)] {
        end += 1;
    }
    if end > start {
        // A name may go on with primes or other letters.
        let is_whole = matches!(text[end], b' ' | b'\n' | b':' | b',');
        return if is_whole { Some((Token::Name, Span::new(start, end))) } else { None };
    }

    match text[start..] {
        [b':', ..] => Some((Token::Colon, Span::new(start, start + 1))),
        [b',', ..] => Some((Token::Comma, Span::new(start, start + 1))),
        [b'-', b'>', ..] => Some((Token::Arrow, Span::new(start, start + 2))),
        _ => None,
    }
}

static IS_NAME_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// The next token that is no `//` comment. The end of the file counts as invalid.
#[inline(never)]
fn any_token(text: &str, offset: u32) -> (Token, Span) {
    let next = raw_tokens(text, offset).find(|&(token, _)| token != Token::Comment);
    next.unwrap_or((Token::Invalid, Span::default()))
}

fn list_kind(keyword: &str) -> Option<ItemKind> {
    match keyword {
        "start" => Some(ItemKind::Start),
        "accept" => Some(ItemKind::Accept),
        "states" => Some(ItemKind::States),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::automata::naive;
    use crate::source::SourceFile;
    use crate::syntax::parse;

    const SOUND: [&str; 10] = [
        "q_1':a,0..9->qé,b->{p,q}",
        "p : a -> q",
        "q : a , b .. d -> { p , \"r\" , } , \n _ -> ∅",
        "start : start → start , ε -> { }",
        "accept p , \n accept",
        "start { p } ;",
        "states ∅",
        "// note \n",
        "} \n let L = { w : 1 > 0 } \n partial dfa B over { a } {",
        "} ; nfa C {",
    ];
    const SLIPS: [&str; 12] = ["", ",", ":", "{", "}", "->", "..", ";", "accept", "# note \n", "/a/", "\n x"];

    #[test]
    fn the_short_cut_accepts_what_the_grammar_does_with_the_same_tree() {
        naive::for_seeds(3000, |rng| {
            let lines: Vec<&str> = (0..rng.usize(..6)).map(|_| rng.choice(SOUND).unwrap()).collect();
            let sound = format!("nfa A {{ {} }} assert A == A", lines.join(" \n "));

            let mut tokens: Vec<&str> = sound.split(' ').collect();
            for _ in 0..rng.usize(..3) {
                let at = rng.usize(..tokens.len());
                tokens.splice(at..at + rng.usize(..2), [rng.choice(SLIPS).unwrap()]);
            }
            let file = SourceFile::new("a.aut", tokens.join(" "));

            let (ast, errors) = parse(&file);
            let expected = if errors.is_empty() { Some(ast) } else { None };
            assert_eq!(format!("{:?}", super::parse(&file.text)), format!("{expected:?}"), "{}", file.text);
        });
    }
}
