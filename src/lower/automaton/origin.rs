//! Finds states and edges in an automaton's declaration.

use std::sync::Arc;

use crate::model::{Origin, Part, symbol_range};
use crate::source::{Place, SourceFile, Span, text};
use crate::syntax::ast::{Arm, Ast, Automaton, Item, ItemKind, Symbols};
use crate::syntax::text_of;

pub struct Declaration {
    pub file: Arc<SourceFile>,
    pub ast: Arc<Ast>,
    pub automaton: Automaton,
}

impl Origin for Declaration {
    fn find(&self, part: Part) -> Option<Place> {
        let span = match part {
            Part::Start => self.items().iter().find(|item| item.kind == ItemKind::Start)?.span(),
            Part::State(name) => self.state(name)?,
            Part::Edge { from, symbol, to } => self.arm(from, symbol, to)?.span,
        };
        Some(self.file.place(span))
    }
}

impl Declaration {
    fn items(&self) -> &[Item] {
        self.ast.items(&self.automaton)
    }

    fn rows_of(&self, state: &str) -> impl Iterator<Item = &Item> {
        self.items().iter().filter(move |item| item.kind == ItemKind::Row && self.spells(item.head, state))
    }

    fn spells(&self, span: Span, name: &str) -> bool {
        text_of(&self.file, span).is_ok_and(|spelled| spelled == name)
    }

    /// The head of its row, or else its first mention.
    fn state(&self, name: &str) -> Option<Span> {
        if let Some(row) = self.rows_of(name).next() {
            return Some(row.head);
        }
        self.items().iter().flat_map(|item| self.ast.mentions(item)).find(|&span| self.spells(span, name))
    }

    /// The arm that names the symbol, or else the one with `_`. No symbol stands for an empty move.
    fn arm(&self, from: &str, symbol: Option<&str>, to: &str) -> Option<&Arm> {
        let mut with_others = None;
        for arm in self.rows_of(from).flat_map(|row| self.ast.arms(row)) {
            if !self.ast.targets(arm).iter().any(|&target| self.spells(target, to)) {
                continue;
            }
            for entry in self.ast.symbols(arm.symbols) {
                if self.file.slice(entry.span()) == "_" {
                    with_others.get_or_insert(arm);
                } else if self.covers(entry, symbol) {
                    return Some(arm);
                }
            }
        }
        with_others
    }

    fn covers(&self, entry: Symbols, symbol: Option<&str>) -> bool {
        if text::is_epsilon(self.file.slice(entry.span())) {
            return symbol.is_none();
        }
        let Some(symbol) = symbol else { return false };
        if entry.first == entry.last {
            return self.spells(entry.first, symbol);
        }

        let Ok(first) = text_of(&self.file, entry.first) else { return false };
        let Ok(last) = text_of(&self.file, entry.last) else { return false };
        if let [Some(first), Some(last), Some(symbol)] = [&first, &last, symbol].map(text::single_char) {
            // A range of characters may be far too long to list.
            return (first..=last).contains(&symbol);
        }
        symbol_range(&first, &last).is_ok_and(|mut range| range.any(|member| member == symbol))
    }
}
