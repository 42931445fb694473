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
    let (ast, errors) = parse(file);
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
        for code in code.lines() {
            self.lines.push(Line { code: code.into(), comment: None });
        }
        self.after_opening = false;
    }

    /// The line breaks between what has been printed and `offset`.
    fn breaks_before(&self, offset: u32) -> usize {
        self.file.slice(Span { start: self.done, end: offset }).matches('\n').count()
    }

    /// Prints the comments before `until`, and one blank line wherever there were any.
    fn gap(&mut self, until: u32, indent: &str) {
        for (token, span) in raw_tokens(&self.file.text[..until as usize], self.done) {
            if token == Token::Comment {
                self.comment(span, indent);
            }
        }
        self.keep_blank_line(until);
        self.done = until;
    }

    fn comment(&mut self, span: Span, indent: &str) {
        self.keep_blank_line(span.start);

        let comment = self.file.slice(span).trim_end();
        let follows_code = self.breaks_before(span.start) == 0;
        if follows_code && let Some(line) = self.lines.last_mut() {
            line.comment = Some(comment);
        } else {
            self.line(format!("{indent}{comment}"));
        }
        self.done = span.end;
    }

    /// Prints one blank line if the author left any before `offset`.
    fn keep_blank_line(&mut self, offset: u32) {
        if self.breaks_before(offset) > 1 && !self.after_opening {
            self.lines.push(Line::default());
        }
    }

    /// Prints tokens with the author's line breaks, and with the lines after the first indented.
    fn tokens(&mut self, lexemes: &[Lexeme], indent: &str) {
        let file = self.file;
        let share_line =
            |a: &Lexeme, b: &Lexeme| !file.slice(Span { start: a.span.end, end: b.span.start }).contains('\n');

        for (index, line) in lexemes.chunk_by(share_line).enumerate() {
            let is_lone_bracket =
                line.len() == 1 && matches!(line[0].token, Token::CloseBrace | Token::CloseParen | Token::OpenBrace);
            let indent = if index == 0 || is_lone_bracket { indent.to_string() } else { format!("{indent}  ") };

            self.gap(line[0].span.start, &indent);
            self.line(indent + &spaced(file, line));
            self.done = line[line.len() - 1].span.end;
        }
    }

    fn automaton(&mut self, automaton: &Automaton, span: Span) {
        let items = self.ast.items(automaton);
        let closing = Span { start: span.end - 1, end: span.end };

        let header_end = items.first().map_or(closing.start, |item| item.head.start);
        let mut header = lexemes(self.file, Span { start: span.start, end: header_end }, None);
        header.retain(|lexeme| lexeme.token != Token::Semicolon);
        self.tokens(&header, "");
        self.after_opening = true;

        let table = self.measure(items);
        let mut row = Row::default();
        for item in items {
            self.gap(item.head.start, "  ");
            if self.is_table_row(item) {
                self.fill(&mut row, item);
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

    /// The widths that align the rows among `items`.
    fn measure(&self, items: &[Item]) -> Table {
        let mut table = Table::default();
        let row_count = items.iter().filter(|item| item.kind == ItemKind::Row).count();
        if row_count > layout::MOST_ALIGNED_ROWS {
            return table;
        }

        let mut row = Row::default();
        for item in items {
            if self.is_table_row(item) {
                self.fill(&mut row, item);
                table.measure(&row);
            }
        }
        table
    }

    /// A row that its author spread over several lines stays out of the table.
    fn is_table_row(&self, item: &Item) -> bool {
        item.kind == ItemKind::Row && !self.file.slice(item.span()).contains('\n')
    }

    /// Replaces the cells of `row` with those of `item`.
    fn fill(&self, row: &mut Row, item: &Item) {
        row.clear();
        let mut add_cell = |span| {
            let lexemes = lexemes(self.file, span, Some(Token::InsideAutomaton));
            row.cell(|text| *text += &spaced(self.file, &lexemes));
        };

        add_cell(item.head);
        for arm in self.ast.arms(item) {
            // The tree does not keep the arrow, which is the token after the last symbol.
            let symbols = self.ast.symbols(arm.symbols).last().map_or(arm.span, |last| arm.span.to(last.last));
            let arrow = raw_tokens(&self.file.text, symbols.end).next().map_or(symbols, |(_, span)| span);
            add_cell(symbols);
            add_cell(Span { start: arrow.end, end: arm.span.end });
        }
    }

    fn drop_blank_line(&mut self) {
        self.lines.pop_if(|line| line.code.is_empty());
    }

    /// Aligns the comments at the ends of neighbouring lines.
    fn finish(mut self) -> String {
        self.drop_blank_line();
        let mut out = String::new();
        for block in self.lines.chunk_by(|a, b| a.comment.is_some() && b.comment.is_some()) {
            let widths = block.iter().map(|line| line.code.width());
            let column = widths.filter(|&width| width <= WIDEST_COMMENTED).max().unwrap_or(0);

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
