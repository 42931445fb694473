//! Words for syntax errors: the usual slips get their own cure, and the rest what the parser expected.

use std::sync::Arc;

use super::lexer::{KEYWORDS, Mode, raw_tokens};
use super::token::Token;
use crate::source::{Code, Diagnostic, SourceFile, Span, text};

/// A token that the parser could not take.
pub struct Surprise {
    /// `None` at the end of the file.
    pub found: Option<(Token, Span)>,
    pub previous: (Token, Span),
    pub mode: Mode,
    /// Terminals of the grammar, each in double quotes.
    pub expected: Vec<String>,
}

impl Surprise {
    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected.trim_matches('"') == terminal)
    }
}

const ROW: &str = "a row looks like `p: a -> q, b -> r`";

fn error(file: &Arc<SourceFile>, span: Span, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::Syntax, message).label(file.place(span), label)
}

pub fn hash_comment(file: &Arc<SourceFile>, comment: Span) -> Diagnostic {
    let hash = Span { end: comment.start + 1, ..comment };
    error(file, hash, "`#` does not start a comment", "here")
        .help("comments start with `//`; to use `#` as a symbol, write it in quotes")
        .replace(file.place(hash), "//")
}

/// The statement from `start` has not ended when the one at `next` begins.
pub fn unfinished(file: &Arc<SourceFile>, start: u32, next: u32, in_automaton: bool) -> Diagnostic {
    let tokens = raw_tokens(&file.text[..next as usize], start).without_comments();
    let last = tokens.last().map_or(Span { start, end: start }, |(_, span)| span);
    if in_automaton {
        return unclosed_automaton(file, last);
    }
    error(file, last, "this statement is not finished", "more must follow this")
        .help("complete it, and close each `(` and `{`, before the next statement")
}

fn unclosed_automaton(file: &Arc<SourceFile>, last: Span) -> Diagnostic {
    error(file, last, "this automaton is never closed", "expected `}` after this")
        .help("add `}` after its last row")
        .replace(file.place(last.after()), "\n}")
}

/// `statement` is the first token of the statement in hand.
pub fn explain(file: &Arc<SourceFile>, surprise: &Surprise, statement: Token) -> Diagnostic {
    let Some((token, span)) = surprise.found else {
        let last = surprise.previous.1;
        if surprise.mode == Mode::Automaton && surprise.expects("}") {
            return unclosed_automaton(file, last);
        }
        let message = format!("expected {}, but the text ends", expectation(surprise, statement));
        return error(file, last, message, "after this").help(example(surprise.mode, statement));
    };
    let special = match (token, surprise.mode) {
        (Token::Regex, _) if file.slice(span).starts_with("/*") => Some(block_comment(file, span)),
        (Token::Invalid, _) => Some(invalid(file, span, surprise.mode)),
        (Token::Assign, _) if surprise.expects("==") => {
            Some(error(file, span, "`=` does not compare", "here").help("write `==`").replace(file.place(span), "=="))
        }
        (_, Mode::Automaton | Mode::List) => in_automaton(file, surprise, token, span),
        (_, Mode::Top) => at_top(file, surprise, token, span),
        (_, Mode::Pattern | Mode::Condition) => in_set(file, surprise, token, span),
    };
    special.unwrap_or_else(|| {
        let message = format!("expected {}, found {}", expectation(surprise, statement), text::code(file.slice(span)));
        error(file, span, message, "here").help(example(surprise.mode, statement))
    })
}

fn block_comment(file: &Arc<SourceFile>, span: Span) -> Diagnostic {
    error(file, span, "there are no `/* … */` comments", "here").help("start each line of the comment with `//`")
}

fn invalid(file: &Arc<SourceFile>, span: Span, mode: Mode) -> Diagnostic {
    let written = file.slice(span);
    if written.starts_with("/*") {
        block_comment(file, span)
    } else if written.starts_with('/') && mode == Mode::Condition {
        error(file, span, "this regex is never closed", "it begins here")
            .help("close it with `/`; conditions cannot divide")
    } else if written.starts_with('/') {
        error(file, span, "this regex is never closed", "it begins here")
            .help("close each `[`, and end it with `/` on the same line")
    } else if super::is_quoted(written) {
        error(file, span, "this quote is never closed", "it begins here").help("close it on the same line")
    } else {
        let help =
            format!("remove it, or write {} to use it in a name or a symbol", text::code(&text::quoted(written)));
        error(file, span, format!("{} has no meaning here", text::code(written)), "here").help(help)
    }
}

fn in_automaton(file: &Arc<SourceFile>, surprise: &Surprise, token: Token, span: Span) -> Option<Diagnostic> {
    let (previous, before) = surprise.previous;
    let word = file.slice(before);
    // The tokens of the line, up to the one before the surprise.
    let line = file.line_span(file.line_of(before.start));
    let mut earlier: Vec<_> = raw_tokens(&file.text[..before.start as usize], line.start).collect();
    let lead = earlier.pop();
    let is_label = |token| matches!(token, Token::Label | Token::Start | Token::Accept | Token::States);
    let missing_comma = |after: Span, at: Span| {
        let found = error(file, at, "a comma is missing", "expected `,` before this");
        found.help("separate states, symbols and arms with commas").replace(file.place(after.after()), ",")
    };
    let only_colon = surprise.expected.len() == 1 && surprise.expects(":");
    let is_same_line = span.start <= line.end;
    let colon_after_keyword = match (earlier.last(), lead) {
        (Some(&(_, keyword)), Some((Token::Colon, colon))) if surprise.expects("->") => {
            matches!(file.slice(keyword), "start" | "accept" | "states").then_some(colon)
        }
        _ => None,
    };
    Some(match (token, lead) {
        _ if let Some(colon) = colon_after_keyword => {
            error(file, colon, "this colon makes the keyword a state", "here")
                .help("no colon follows `start`, `accept` or `states`")
                .replace(file.place(colon), "")
        }
        (Token::Colon, Some((Token::Name, keyword))) if file.slice(keyword) == "accept" => empty_accept(file, keyword),
        (Token::CloseBrace | Token::Semicolon, _) if previous == Token::Accept => empty_accept(file, before),
        (Token::Colon, None) if surprise.mode == Mode::Automaton => return ends_early(file, line.start),
        _ if only_colon && lead.is_some_and(|lead| lead.0.ends_operand()) => missing_comma(lead?.1, before),
        (Token::Arrow | Token::Comma, None) if only_colon => {
            error(file, before, "this line does not say which state it is about", "expected `STATE:` before this")
                .help(format!("{ROW}; to go on with the row above, end that line with a comma"))
        }
        _ if only_colon && is_label(token) && is_same_line => {
            let alias = match word {
                "initial" | "init" | "begin" => Some("start".into()),
                "final" | "finals" | "accepting" => Some("accept".into()),
                _ => text::closest(word, ["start", "accept", "states"]),
            };
            match alias {
                Some(_) => {
                    error(file, before, format!("{} is not a keyword", text::code(word)), "here").suggest(alias, "")
                }
                None => error(file, before, "expected `:` after the state", "after this")
                    .help(ROW)
                    .replace(file.place(before.after()), ":"),
            }
        }
        (_, None) if surprise.expects("->") && is_label(token) && is_same_line => return ends_early(file, line.start),
        (_, Some((Token::Comma, _))) if surprise.expects("->") && (!is_label(token) || !is_same_line) => {
            let arrow = earlier.iter().rposition(|(token, _)| *token == Token::Arrow)?;
            let targets = earlier.get(arrow + 1)?.1.to(before);
            let mended = format!("{{{}}}", file.slice(targets));
            error(file, targets, "several targets need braces", "these read as one target and then a new arm")
                .help(format!(
                    "write `-> {}`; or, if {} is a symbol, give it a target",
                    text::shortened(&mended, 60),
                    text::code(word)
                ))
                .replace(file.place(targets), mended)
        }
        _ if is_label(token) && is_label(previous) && surprise.mode == Mode::List => missing_comma(before, span),
        _ if surprise.expects("label") && "+-*%^&|!<>=.()".contains(file.slice(span)) && previous != Token::Arrow => {
            let quoted = text::quoted(file.slice(span));
            error(file, span, format!("expected a symbol or a state, found {}", text::code(file.slice(span))), "here")
                .help(format!("to use it as one, write `{quoted}`"))
        }
        _ => return None,
    })
}

fn empty_accept(file: &Arc<SourceFile>, keyword: Span) -> Diagnostic {
    error(file, keyword, "`accept` needs at least one state", "here").help("leave it out when no state accepts")
}

/// The line before `line_start` wanted more, and took the next row's state for it.
fn ends_early(file: &Arc<SourceFile>, line_start: u32) -> Option<Diagnostic> {
    let last_token = |line| {
        let span = file.line_span(line);
        raw_tokens(&file.text[..span.end as usize], span.start).without_comments().last()
    };
    let (token, span) = (0..file.line_of(line_start)).rev().find_map(last_token)?;
    Some(match (token, file.slice(span)) {
        (_, "accept") => empty_accept(file, span),
        (Token::Comma, _) => error(file, span, "this line ends with a comma", "nothing follows it")
            .help("remove the comma")
            .replace(file.place(span), ""),
        (Token::Colon, _) => error(file, span, "this row has no arms", "expected a symbol after this")
            .help("a state with no transitions needs no row"),
        _ => error(file, span, "expected a state", "after this").help(ROW),
    })
}

fn in_set(file: &Arc<SourceFile>, surprise: &Surprise, token: Token, span: Span) -> Option<Diagnostic> {
    let cure = match (surprise.mode, file.slice(span)) {
        (Mode::Condition, ",") if !surprise.expects(")") => "join conditions with `and`",
        (Mode::Condition, "|") => "write the length of `w` as `len(w)`",
        (Mode::Pattern, "^") if surprise.previous.0 == Token::Name => {
            "put a space after each exponent, as in `a^n b^n`"
        }
        (Mode::Pattern, "*" | "+") => {
            "write `a^n` for any number of `a`, or a regex such as `/a*b+/` in place of the set"
        }
        (Mode::Pattern, _) if token == Token::In => {
            "a variable is any word already: write `{ w | … }`, or `{ w | w in L }`"
        }
        _ => return None,
    };
    Some(error(file, span, format!("{} cannot stand here", text::code(file.slice(span))), "here").help(cure))
}

fn at_top(file: &Arc<SourceFile>, surprise: &Surprise, token: Token, span: Span) -> Option<Diagnostic> {
    let word = file.slice(span);
    let keywords = KEYWORDS.iter().map(|(keyword, _)| *keyword).filter(|keyword| surprise.expects(keyword));
    let unexpected = || error(file, span, format!("{} cannot stand here", text::code(word)), "here");
    let starts_statement = surprise.previous.0 == Token::Semicolon;
    Some(match token {
        _ if word == "worth" && surprise.previous.0 == Token::Quoted => {
            unexpected().help("`worth` comes first: `assert CLAIM worth 2 else \"text\"`")
        }
        Token::Name if word == "or" => {
            unexpected().help("claims join only with `and`; for a union of languages write `|`")
        }
        Token::Name if starts_statement && file.text[span.end as usize..].trim_start().starts_with('=') => {
            error(file, span, "a definition begins with `let`", "expected `let` before this")
                .help(format!("write `let {word} = …`"))
                .replace(file.place(span), format!("let {word}"))
        }
        Token::Name if starts_statement => {
            error(file, span, format!("{} does not start a statement", text::code(word)), "here").suggest(
                text::closest(word, keywords),
                "start with `alphabet`, `dfa`, `partial dfa`, `nfa`, `let`, `import`, `submission` or `assert`",
            )
        }
        Token::Name => unexpected().suggest(Some(text::closest(word, keywords)?), ""),
        Token::Assign if surprise.previous.0 == Token::Alphabet => {
            unexpected().help("write `alphabet {a, b}`, without `=`").replace(file.place(span), "")
        }
        Token::Star if surprise.expects("|") => {
            unexpected().help("write `star(A)`, or a whole regex such as `/(a|b)*/`")
        }
        Token::Plus if surprise.expects("|") => unexpected().help("write `A | B` for a union, or `textbook(\"a+b\")`"),
        _ => return None,
    })
}

fn expectation(surprise: &Surprise, statement: Token) -> String {
    let in_list = matches!(surprise.mode, Mode::Automaton | Mode::List);
    let summary = match surprise.previous.0 {
        Token::Arrow => "a target state",
        Token::Start | Token::Accept | Token::States if surprise.expects("label") => "a state",
        Token::Colon if in_list => "a symbol",
        _ if in_list && surprise.expects(";") => "a row, `start`, `accept`, `states` or `}`",
        _ if in_list && surprise.expects("label") => "a symbol or a state",
        Token::Assert | Token::Not | Token::And if surprise.mode == Mode::Top => "a claim",
        _ if surprise.expects("regex") => "a language or a number",
        _ if surprise.expects("==") && surprise.mode == Mode::Top => {
            "a comparison such as `==`, `accepts` or `rejects`"
        }
        _ if surprise.expects("assert") && surprise.expects("|") => "an operator or a new statement",
        _ if surprise.expects("assert") => "a statement",
        _ if surprise.expected.is_empty()
            || statement == Token::InsideExpression && !surprise.expects(")") && surprise.expects("|") =>
        {
            "an operator"
        }
        _ => "",
    };
    if !summary.is_empty() {
        return summary.into();
    }
    let words = surprise.expected.iter().map(|terminal| match terminal.trim_matches('"') {
        "name" => "a name".to_string(),
        "quoted" => "quoted text".to_string(),
        "label" => "a symbol or a state".to_string(),
        "kind" => "`dfa`, `nfa` or `regex`".to_string(),
        other => format!("`{other}`"),
    });
    let words: Vec<String> = words.filter(|word| word != "`∅`").collect();
    let closers: Vec<_> = words.iter().filter(|word| matches!(word.as_str(), "`)`" | "`}`" | "`,`")).cloned().collect();
    match words.len() {
        0..=5 => text::joined(words, "or"),
        _ => text::joined(["an operator".to_string()].into_iter().chain(closers), "or"),
    }
}

fn example(mode: Mode, statement: Token) -> &'static str {
    match (mode, statement) {
        (Mode::Pattern | Mode::Condition, _) => "a set looks like `{\"a\", \"bb\"}` or `{ a^n b^m | n < 3 }`",
        (_, Token::Alphabet) => "an alphabet looks like `alphabet {a, b}` or `alphabet {0..9, \"+\"}`",
        (Mode::Automaton | Mode::List, _) => ROW,
        (_, Token::Dfa | Token::Nfa | Token::Partial) => {
            "an automaton looks like `dfa A { start p; accept p; p: a -> p }`"
        }
        (_, Token::Let) => "a definition looks like `let L = /a*/ | \"b\"`",
        (_, Token::Import) => "an import looks like `import A from \"a.jff\"`",
        (_, Token::Submission) => "write it like `submission dfa S`",
        (_, Token::InsideExpression) => "an expression looks like `/a*b/`, `textbook(\"(a+b)*\")` or `A | B`",
        _ => "an assertion looks like `assert A == B`, `assert minimal A` or `assert A accepts \"ab\"`",
    }
}
