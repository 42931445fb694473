//! An automaton while its declaration is being read.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::automata::{Column, Columns, NfaBuilder, State};
use crate::lower::scope::Evaluator;
use crate::model::{Alphabet, Keys, Numbering};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Automaton, Item, ItemKind};

/// Of one kind of mistake in one automaton, so many are shown.
pub const MOST_OF_A_KIND: usize = 8;

pub(super) struct Draft<'a, 'file> {
    pub evaluator: &'a mut Evaluator<'file>,
    pub declaration: &'a Automaton,
    pub alphabet: Arc<Alphabet>,
    pub columns: Arc<Columns>,
    /// By ASCII code, for the letters and digits that arms have named so far.
    pub letter_columns: [Option<Column>; 128],
    pub keys: Keys,
    pub numbering: Numbering,
    /// Whether `states` has fixed the states.
    pub is_closed: bool,
    pub nfa: NfaBuilder,
    /// Names that have been reported, so that each is reported once.
    reported: FxHashSet<(Code, String)>,
    /// States with an arm that has an error. What they lack may be that arm's fault.
    pub spoilt: FxHashSet<State>,
    /// Whether it has had no error so far.
    pub is_sound: bool,
}

impl<'a, 'file> Draft<'a, 'file> {
    /// `span` is that of the whole declaration.
    pub fn new(
        evaluator: &'a mut Evaluator<'file>,
        declaration: &'a Automaton,
        alphabet: Arc<Alphabet>,
        span: Span,
    ) -> Self {
        // Over a named alphabet, the characters that the arms name decide which ones share a column.
        let mut named = Vec::new();
        if !alphabet.is_listed() {
            let ast = evaluator.ast;
            let rows = ast.items(declaration).iter().filter(|item| item.kind == ItemKind::Row);
            for entry in rows.flat_map(|row| ast.arms(row)).flat_map(|arm| ast.symbols(arm.symbols)) {
                if let Some(characters) = evaluator.characters(entry, &alphabet) {
                    named.push(characters);
                }
            }
        }

        Draft {
            columns: alphabet.machine_columns(&named),
            evaluator,
            declaration,
            alphabet,
            letter_columns: [None; 128],
            keys: Keys::for_input_of(span.range().len()),
            numbering: Numbering::default(),
            is_closed: false,
            nfa: NfaBuilder::default(),
            reported: FxHashSet::default(),
            spoilt: FxHashSet::default(),
            is_sound: declaration.is_whole,
        }
    }

    pub fn items(&self, kind: ItemKind) -> impl Iterator<Item = &'file Item> + use<'file> {
        self.evaluator.ast.items(self.declaration).iter().filter(move |item| item.kind == kind)
    }

    /// The error is made only if it will be shown, since its suggestion may take a search of all names.
    pub fn report(&mut self, subject: &str, code: Code, error: impl FnOnce(&Self) -> Diagnostic) {
        self.is_sound = false;

        let shown = self.reported.iter().filter(|(other, _)| *other == code).count();
        if shown < MOST_OF_A_KIND && self.reported.insert((code, subject.into())) {
            self.evaluator.report::<()>(error(self));
        }
    }

    /// Reports what a `dfa` may not have. `first` is what the thing at `span` repeats.
    pub fn nondeterministic(&mut self, span: Span, message: &str, first: Option<Span>, cure: &str) {
        self.report(&span.start.to_string(), Code::Nondeterministic, |this| {
            let place = |span| this.evaluator.place(span);
            Diagnostic::error(Code::Nondeterministic, message)
                .label(place(span), if first.is_some() { "the second" } else { "here" })
                .label_if(first.map(place), "the first")
                .help(format!("{cure}, or declare the automaton as an `nfa`"))
        });
    }
}
