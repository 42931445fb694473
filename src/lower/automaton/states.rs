//! Numbers the states of a declaration.

use std::sync::Arc;

use super::draft::Draft;
use crate::automata::{NONE, State};
use crate::model::{Key, Keys, Numbering, unknown_state};
use crate::source::{Code, SourceFile, Span};
use crate::support::parallel;
use crate::syntax::ast::{Ast, Item, ItemKind};
use crate::syntax::text_of;

/// Items that one thread takes at a time.
const CHUNK: usize = if cfg!(test) { 2 } else { 1 << 14 };

impl Draft<'_, '_> {
    /// The state at each mention of one, in order, or [`State::NONE`] where that has an error.
    pub fn number_states(&mut self, is_parallel: bool) -> impl Iterator<Item = State> + use<> {
        let ast = self.evaluator.ast;
        self.is_closed = self.declaration.is_whole && self.items(ItemKind::States).next().is_some();

        // States are in the order of `states`, or else of their rows.
        for item in self.items(ItemKind::States) {
            for &span in ast.listed(item) {
                self.add_state(span);
            }
        }
        if !self.is_closed {
            for row in self.items(ItemKind::Row) {
                self.add_state(row.head);
            }
        }

        // That leaves few states unknown, and looking up the others changes nothing, so threads can share it.
        let chunks: Vec<&[Item]> = ast.items(self.declaration).chunks(CHUNK).collect();
        let known = Known { file: self.evaluator.file, ast, keys: &self.keys, numbering: &self.numbering };
        let mut mentioned = parallel::map(chunks.clone(), is_parallel, &|items| known.states_in(items));

        for (items, states) in chunks.iter().zip(&mut mentioned) {
            if !states.contains(&State::NONE) {
                continue;
            }
            for (span, state) in items.iter().flat_map(|item| ast.mentions(item)).zip(states) {
                if *state == State::NONE {
                    *state = self.state_without_row(span);
                }
            }
        }
        mentioned.into_iter().flatten()
    }

    fn state_without_row(&mut self, span: Span) -> State {
        if !self.is_closed
            && let Some(key) = self.key(span)
        {
            return State::from_u32(self.numbering.add(key));
        }

        self.is_sound = false;
        self.report_unknown_state(span);
        State::NONE
    }

    #[inline]
    fn add_state(&mut self, span: Span) {
        if let Some(key) = self.key(span) {
            self.numbering.add(key);
        }
    }

    /// `None` for a name with a bad escape.
    #[inline]
    pub fn key(&mut self, span: Span) -> Option<Key> {
        if let Some(key) = plain_key(&self.keys, self.evaluator.file, span) {
            return Some(key);
        }
        let name = text_of(self.evaluator.file, span).ok()?;
        Some(self.keys.key(&name))
    }

    fn report_unknown_state(&mut self, span: Span) {
        let Some(name) = self.evaluator.text(span) else { return };
        self.report(&name, Code::UnknownState, |this| {
            let known = this.numbering.keys.iter().map(|&key| this.keys.name(key));
            unknown_state(&name, known, this.evaluator.place(span))
        });
    }
}

/// A name such as `q17` is keyed straight from the file's bytes.
#[inline(always)]
fn plain_key(keys: &Keys, file: &SourceFile, span: Span) -> Option<Key> {
    let (key, end) = keys.number_at(file.text.as_bytes(), span.start as usize)?;
    if end == span.end as usize { Some(key) } else { None }
}

/// The states that have been numbered so far.
struct Known<'a> {
    file: &'a Arc<SourceFile>,
    ast: &'a Ast,
    keys: &'a Keys,
    numbering: &'a Numbering,
}

impl Known<'_> {
    /// The state at each mention, or [`State::NONE`].
    fn states_in(&self, items: &[Item]) -> Vec<State> {
        // Names are keyed in one pass and numbered in another, so that the cache misses of the second overlap.
        let mut numbers = Vec::new();
        for item in items {
            // This runs through nested iterators faster than a loop does.
            self.ast.mentions(item).for_each(|span| numbers.push(self.key(span).unwrap_or(NONE)));
        }
        for key in &mut numbers {
            *key = self.numbering.find(*key).unwrap_or(NONE);
        }
        State::from_numbers(numbers)
    }

    #[inline]
    fn key(&self, span: Span) -> Option<Key> {
        plain_key(self.keys, self.file, span).or_else(|| self.keys.find(&text_of(self.file, span).ok()?))
    }
}
