//! Builds a declared automaton, and checks that it is of the kind declared.

mod arms;
mod draft;
mod kind;
mod origin;
mod states;

use std::sync::Arc;

use self::draft::Draft;
use self::origin::Declaration;
use super::lint;
use super::scope::Evaluator;
use crate::automata::{Budget, State};
use crate::model::{Machine, StateNames};
use crate::source::Span;
use crate::syntax::ast::{Automaton, AutomatonKind, ItemKind};

impl Evaluator<'_> {
    pub fn automaton(&mut self, declaration: &Automaton, span: Span, budget: &Budget) -> Option<Machine> {
        let alphabet = match declaration.over {
            Some(symbols) => self.alphabet_of(symbols)?,
            None => self.alphabet(declaration.keyword.to(declaration.name))?,
        };

        let mut draft = Draft::new(self, declaration, alphabet, span);
        draft.read_items(budget)?;
        draft.fill_in_others(budget)?;
        draft.finish()
    }
}

impl Draft<'_, '_> {
    /// `None` if the automaton has grown too large to go on.
    fn read_items(&mut self, budget: &Budget) -> Option<()> {
        let ast = self.evaluator.ast;
        // Each item takes its own mentions from the front of these.
        let mut mentions = self.number_states(budget.is_parallel());
        self.nfa.accepting = vec![false; self.numbering.keys.len()];

        // One buffer serves all arms.
        let mut columns = Vec::new();
        for item in ast.items(self.declaration) {
            if item.kind == ItemKind::Row {
                let from = mentions.next()?;
                for arm in ast.arms(item) {
                    self.read_arm(from, arm, &mut mentions, &mut columns, budget)?;
                }
                continue;
            }

            for state in mentions.by_ref().take(ast.listed(item).len()) {
                match item.kind {
                    _ if state == State::NONE => {}
                    ItemKind::Start => self.nfa.starts.push(state),
                    ItemKind::Accept => self.nfa.accepting[state] = true,
                    ItemKind::States | ItemKind::Row => {}
                }
            }
        }
        Some(())
    }

    fn finish(mut self) -> Option<Machine> {
        self.check_starts();

        let written_edges = self.nfa.edges.len();
        let nfa = std::mem::take(&mut self.nfa).finish(self.columns.count());
        // An edge that was written twice is there only once.
        let has_repeats = nfa.edge_count() < written_edges;
        if self.declaration.kind != AutomatonKind::Nfa && (has_repeats || !nfa.has_deterministic_rows()) {
            self.report_clashes();
        }

        let origin = Declaration {
            file: self.evaluator.file.clone(),
            ast: self.evaluator.ast.clone(),
            automaton: *self.declaration,
        };
        let machine = Machine {
            alphabet: self.alphabet.clone(),
            columns: self.columns.clone(),
            nfa,
            names: StateNames::new(std::mem::take(&mut self.keys), std::mem::take(&mut self.numbering)),
            origin: Some(Arc::new(origin)),
        };
        if self.declaration.kind == AutomatonKind::Dfa && self.declaration.is_whole && !machine.nfa.is_complete() {
            self.report_missing(&machine);
        }

        if !self.is_sound {
            return None;
        }
        if !self.is_closed {
            self.evaluator.diagnostics.extend(lint::misspelt_states(&machine));
        }
        Some(machine)
    }
}
