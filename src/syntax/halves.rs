//! Parses a large automaton on two threads, by guessing that the middle of the file lies between two of its rows.
//!
//! The guess is right if the first half parses once a `}` is added to it, and the second begins like a row. Otherwise,
//! and at any error, the work is thrown away and the file is parsed in one go.

use super::ast::{Ast, StatementKind};
use super::grammar::FileParser;
use super::lexer::{Lexer, Mode, raw_tokens};
use super::token::Token;

const LEAST_BYTES: usize = if cfg!(test) { 1 } else { 1 << 20 };

/// The tree up to the end of that automaton, and the offset there.
pub fn parse(text: &str) -> Option<(Ast, u32)> {
    let middle = text.len() * 11 / 20;
    let middle = (middle
        + text.as_bytes()[middle..].iter().position(|&byte| byte == b'\n').filter(|_| text.len() >= LEAST_BYTES)?)
        as u32;
    let mut head = raw_tokens(text, middle).without_comments().map(|(token, _)| token);
    if !matches!((head.next()?, head.next()?), (Token::Name | Token::Quoted, Token::Colon)) {
        return None;
    }
    let first = || {
        let (mut ast, mut lexer) = (Ast::default(), Lexer::new(&text[..middle as usize], 0, None));
        FileParser::new().parse(&mut ast, lexer.by_ref().chain([(middle, Token::CloseBrace, middle)])).ok()?;
        (lexer.mode == Mode::Automaton && lexer.hash_comments.is_empty()).then_some(ast)
    };
    let second = || {
        let (mut ast, mut lexer) = (Ast::default(), Lexer::new(text, middle, Some(Token::InsideAutomaton)));
        FileParser::new()
            .parse(&mut ast, std::iter::from_fn(|| (lexer.mode != Mode::Top).then(|| lexer.next())?))
            .ok()?;
        lexer.hash_comments.is_empty().then_some((ast, lexer.recent[1].1.end))
    };
    let (first, second) = rayon::join(first, second);
    let (mut ast, (rest, end)) = (first?, second?);
    matches!(ast.statements.last()?.kind, StatementKind::Automaton(_)).then(|| {
        ast.add_items_of(rest);
        ast.close_automaton(end, true);
        (ast, end)
    })
}

#[cfg(test)]
mod tests {
    use crate::automata::naive;
    use crate::source::SourceFile;
    use crate::syntax::parse;

    #[test]
    fn two_threads_give_the_same_tree_and_errors() {
        naive::for_seeds(500, |rng| {
            let sound = [
                "p: a -> q",
                "q: a, b..d -> {p, \"r\"},\n  _ -> p",
                "start: a -> start",
                "accept p,\nq",
                "// note",
                "}\nlet L = {\nw : 1 > 0 }\nnfa B {",
            ];
            let lines =
                [&sound[..], if rng.u8(..4) == 0 { &["accept", "p: a ->", "# note", "}", "p: a -> {"] } else { &[] }]
                    .concat();
            let body: Vec<&str> = (0..rng.usize(..12)).map(|_| *rng.choice(&lines).unwrap()).collect();
            let file = SourceFile::new("a.aut", format!("nfa A {{\n{}\n}}\nassert A == A", body.join("\n")));
            let [alone, shared] = [false, true].map(|is_parallel| parse(&file, is_parallel));
            assert_eq!(format!("{:?}", alone.0.statements), format!("{:?}", shared.0.statements), "{}", file.text);
            assert_eq!(alone.1.len(), shared.1.len(), "{}", file.text);
            assert!(!alone.1.is_empty() || format!("{:?}", alone.0) == format!("{:?}", shared.0), "{}", file.text);
        });
    }
}
