//! The one layout of a spec.
//!
//! The tree says where statements and items begin, and the tokens supply all the text, so nothing can be lost but `;`.
//! Line breaks that the author put inside a statement or a row stay, as does every comment.

pub mod layout;
mod spacing;

use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use super::ast::{Ast, Automaton, Item, ItemKind, StatementKind};
use super::lexer::raw_tokens;
use super::parse;
use super::token::Token;
use crate::source::{Diagnostic, SourceFile, Span};
use layout::{Row, Table};
pub use spacing::on_one_line;
use spacing::{Lexeme, lexemes, spaced};

/// The formatted text with `\n` line endings, or the syntax errors.
pub fn format(file: &Arc<SourceFile>) -> Result<String, Vec<Diagnostic>> {
    let (ast, errors) = parse(file, false);
    if !errors.is_empty() {
        return Err(errors);
    }
    let mut printer = Printer { file, ast: &ast, lines: Vec::new(), done: 0, after_opening: true };
    for statement in &ast.statements {
        printer.gap(statement.span.start, "");
        match &statement.kind {
            StatementKind::Automaton(automaton) => printer.automaton(automaton, statement.span),
            _ => printer.tokens(&lexemes(file, statement.span, None), ""),
        }
    }
    printer.gap(file.text.len() as u32, "");
    Ok(printer.finish())
}

#[derive(Default)]
struct Line<'a> {
    code: String,
    comment: Option<&'a str>,
}

struct Printer<'a> {
    file: &'a Arc<SourceFile>,
    ast: &'a Ast,
    lines: Vec<Line<'a>>,
    /// The offset up to which the source has been printed.
    done: u32,
    /// No blank line follows the start of the file or an opening brace.
    after_opening: bool,
}

/// A comment after a longer line does not push its neighbours' comments along.
const WIDEST_COMMENTED: usize = 72;

impl<'a> Printer<'a> {
    fn line(&mut self, code: String) {
        self.lines.extend(code.lines().map(|code| Line { code: code.into(), comment: None }));
        self.after_opening = false;
    }

    fn breaks_before(&self, offset: u32) -> usize {
        self.file.slice(Span { start: self.done, end: offset }).matches('\n').count()
    }

    /// Prints the comments before `until`, and one blank line wherever there were any.
    fn gap(&mut self, until: u32, indent: &str) {
        let comments =
            raw_tokens(&self.file.text[..until as usize], self.done).filter(|(token, _)| *token == Token::Comment);
        for span in comments.map(|(_, span)| Some(span)).chain([None]) {
            let breaks = self.breaks_before(span.map_or(until, |span| span.start));
            if breaks > 1 && !self.after_opening {
                self.lines.push(Line::default());
            }
            let Some(span) = span else { break };
            let comment = self.file.slice(span).trim_end();
            match self.lines.last_mut().filter(|_| breaks == 0) {
                Some(line) => line.comment = Some(comment),
                None => self.line(format!("{indent}{comment}")),
            }
            self.done = span.end;
        }
        self.done = until;
    }

    /// Prints tokens with the author's line breaks, and with the lines after the first indented.
    fn tokens(&mut self, lexemes: &[Lexeme], indent: &str) {
        let is_together =
            |a: &Lexeme, b: &Lexeme| !self.file.slice(Span { start: a.span.end, end: b.span.start }).contains('\n');
        let runs: Vec<&[Lexeme]> = lexemes.chunk_by(is_together).collect();
        for (index, run) in runs.into_iter().enumerate() {
            let is_outer = index == 0
                || matches!(run[0].token, Token::CloseBrace | Token::CloseParen | Token::OpenBrace if run.len() == 1);
            let indent = if is_outer { indent.to_string() } else { format!("{indent}  ") };
            self.gap(run[0].span.start, &indent);
            self.line(indent + &spaced(self.file, run));
            self.done = run[run.len() - 1].span.end;
        }
    }

    fn automaton(&mut self, automaton: &Automaton, span: Span) {
        let items = self.ast.items(automaton);
        let closing = Span { start: span.end - 1, end: span.end };
        let mut header =
            lexemes(self.file, Span { end: items.first().map_or(closing.start, |item| item.head.start), ..span }, None);
        header.retain(|lexeme| lexeme.token != Token::Semicolon);
        self.tokens(&header, "");
        self.after_opening = true;
        let (mut table, mut row) = (Table::default(), Row::default());
        let is_aligned = items.iter().filter(|item| item.kind == ItemKind::Row).count() <= layout::MOST_ALIGNED_ROWS;
        for item in items.iter().filter(|_| is_aligned) {
            if self.fill(&mut row, item) {
                table.measure(&row);
            }
        }
        for item in items {
            self.gap(item.head.start, "  ");
            if self.fill(&mut row, item) {
                let mut code = String::new();
                table.write(&mut code, &row);
                self.line(code);
                self.done = item.span().end;
            } else {
                self.tokens(&lexemes(self.file, item.span(), Some(Token::InsideAutomaton)), "  ");
            }
        }
        self.gap(closing.start, "  ");
        self.drop_blank_line();
        self.line("}".into());
        self.done = closing.end;
    }

    /// Fills `row` with the item's cells, if the item is a row on one line.
    fn fill(&self, row: &mut Row, item: &Item) -> bool {
        if item.kind != ItemKind::Row || self.file.slice(item.span()).contains('\n') {
            return false;
        }
        row.clear();
        let mut cell = |span| {
            row.cell(|text| *text += &spaced(self.file, &lexemes(self.file, span, Some(Token::InsideAutomaton))))
        };
        cell(item.head);
        for arm in self.ast.arms(item) {
            let symbols = self.ast.symbols(arm.symbols).last().map_or(arm.span, |last| arm.span.to(last.last));
            let arrow = raw_tokens(&self.file.text, symbols.end).next().map_or(symbols, |(_, span)| span);
            cell(symbols);
            cell(Span { start: arrow.end, end: arm.span.end });
        }
        true
    }

    fn drop_blank_line(&mut self) {
        self.lines.pop_if(|line| line.code.is_empty());
    }

    /// Aligns the comments at the ends of neighbouring lines.
    fn finish(mut self) -> String {
        self.drop_blank_line();
        let mut out = String::new();
        for block in self.lines.chunk_by(|a, b| a.comment.is_some() && b.comment.is_some()) {
            let column = block
                .iter()
                .map(|line| line.code.width())
                .filter(|&width| width <= WIDEST_COMMENTED)
                .max()
                .unwrap_or(0);
            for Line { code, comment } in block {
                out += code;
                if let Some(comment) = comment {
                    out += &" ".repeat(2 + column.saturating_sub(code.width()));
                    out += comment;
                }
                out.push('\n');
            }
        }
        out
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::naive;

    const SAMPLE: &str = "alphabet {a,b,'+',0..3} partial dfa A over {a,b}{start p;accept p,q p:a→q,b->p long:a,b->p;;} \
        nfa N{start {s} s:ε->{s,t},_->∅} let L=!A&(N|/a b/)-{a^n \"ab\"^(2*n+1) reverse(u),b|n%2==0 and not u in A.p or len(u)>1} \
        import X,Y as Z from \"f\" submission dfa S; assert not minimal(A) and L<=star(A) up to 3 worth 0..2.5 else \"x\" assert empty!A assert empty{}";

    fn tokens(text: &str) -> Vec<String> {
        let kept = raw_tokens(text, 0).filter(|(token, _)| *token != Token::Semicolon);
        kept.map(|(token, span)| if token == Token::Arrow { "->".into() } else { text[span.range()].trim_end().into() })
            .collect()
    }

    #[test]
    fn keeps_every_token_and_comment_and_is_idempotent() {
        naive::for_seeds(500, |rng| {
            let gaps = [
                " ",
                " ",
                " ",
                " ",
                " ",
                " ",
                " ",
                " ",
                "\t",
                "\n",
                "\n\n\n",
                " // note \n",
                "\n// own line\n",
                "\n\n//\n\n",
            ];
            let scatter = |(_, span): (Token, Span)| format!("{}{}", rng.choice(gaps).unwrap(), &SAMPLE[span.range()]);
            let scattered: String = raw_tokens(SAMPLE, 0).map(scatter).collect();
            let once = format(&SourceFile::new("a.aut", scattered.clone())).unwrap();
            assert_eq!(tokens(&once), tokens(&scattered));
            assert_eq!(format(&SourceFile::new("a.aut", once.clone())).unwrap(), once);
        });
    }

    #[test]
    fn the_layout() {
        insta::assert_snapshot!(format(&SourceFile::new("a.aut", SAMPLE.into())).unwrap(), @r#"
        alphabet {a, b, '+', 0..3}
        partial dfa A over {a, b} {
          start p
          accept p, q
          p:    a    -> q, b -> p
          long: a, b -> p
        }
        nfa N {
          start {s}
          s: ε -> {s, t}, _ -> ∅
        }
        let L = !A & (N | /a b/) - { a^n "ab"^(2*n + 1) reverse(u), b | n % 2 == 0 and not u in A.p or len(u) > 1 }
        import X, Y as Z from "f"
        submission dfa S
        assert not minimal(A) and L <= star(A) up to 3 worth 0..2.5 else "x"
        assert empty !A
        assert empty {}
        "#);
    }
}
