//! An automaton's declaration in the syntax tree.

use std::sync::Arc;

use crate::lower::Spec;
use crate::model::{Alphabet, symbol_range};
use crate::source::{Place, SourceFile, Span};
use crate::syntax::ast::{Ast, Automaton, AutomatonKind, Item, Run, StatementKind, Symbols};
use crate::syntax::lexer::raw_tokens;
use crate::syntax::text_of;
use crate::syntax::token::Token;

/// With more symbols than this, `_` and ranges are kept as they are written.
const MOST_LISTED_SYMBOLS: usize = 1000;

pub struct Declaration<'a> {
    pub name: String,
    pub file: &'a Arc<SourceFile>,
    pub ast: &'a Ast,
    pub automaton: &'a Automaton,
    pub span: Span,
    /// The entries of its alphabet, unless that is a named one or there is none.
    alphabet: Option<Run>,
}

impl<'a> Declaration<'a> {
    pub fn find(spec: &'a Spec, name: &str) -> Option<Self> {
        let mut alphabet = None;
        for statement in &spec.ast.statements {
            match &statement.kind {
                StatementKind::Alphabet(symbols) => alphabet = Some(*symbols),
                StatementKind::NamedAlphabet(_) => alphabet = None,
                StatementKind::Automaton(automaton) if spec.file.slice(automaton.name) == name => {
                    return Some(Declaration {
                        name: name.into(),
                        file: &spec.file,
                        ast: &spec.ast,
                        automaton,
                        span: statement.span,
                        alphabet: automaton.over.or(alphabet),
                    });
                }
                _ => {}
            }
        }
        None
    }

    pub fn keyword(&self) -> &'static str {
        match self.automaton.kind {
            AutomatonKind::Dfa => "dfa",
            AutomatonKind::PartialDfa => "partial dfa",
            AutomatonKind::Nfa => "nfa",
        }
    }

    pub fn items(&self) -> &'a [Item] {
        self.ast.items(self.automaton)
    }

    pub fn holds(&self, place: &Place) -> bool {
        Arc::ptr_eq(&place.file, self.file) && self.span.range().contains(&(place.span.start as usize))
    }

    /// A name or a symbol without its quotes. One with a bad escape is taken as it is written.
    pub fn spelled(&self, span: Span) -> String {
        text_of(self.file, span).map_or_else(|_| self.file.slice(span).into(), String::from)
    }

    /// The symbols of an entry. `None` for a range that is malformed or long.
    pub fn symbols_of(&self, entry: Symbols) -> Option<Vec<String>> {
        let first = self.spelled(entry.first);
        if entry.first == entry.last {
            return Some(vec![first]);
        }

        let Ok(range) = symbol_range(&first, &self.spelled(entry.last)) else { return None };
        let symbols: Vec<String> = range.take(MOST_LISTED_SYMBOLS + 1).collect();
        if symbols.len() > MOST_LISTED_SYMBOLS { None } else { Some(symbols) }
    }

    /// Its alphabet, if that is a short list.
    pub fn listed_alphabet(&self) -> Option<Alphabet> {
        let mut alphabet = Alphabet::default();
        for entry in self.ast.symbols(self.alphabet?) {
            for symbol in self.symbols_of(entry)? {
                alphabet.add(&symbol);
            }
            if alphabet.len() > MOST_LISTED_SYMBOLS {
                return None;
            }
        }
        Some(alphabet)
    }

    /// Where the symbols of its alphabet are listed.
    pub fn alphabet_entries(&self) -> Option<Span> {
        self.ast.symbols(self.alphabet?).map(|entry| entry.span()).reduce(Span::to)
    }

    /// The tokens of one kind that begin within a span, which itself begins with a token.
    pub fn tokens(&self, kind: Token, within: Span) -> Vec<Span> {
        let all = raw_tokens(&self.file.text[..within.end as usize], within.start);
        all.filter(|(token, _)| *token == kind).map(|(_, span)| span).collect()
    }
}
