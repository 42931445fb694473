//! Turns the arms of a declaration's rows into edges.

use super::draft::Draft;
use crate::automata::{Budget, Column, EPSILON, State};
use crate::model::Stop;
use crate::source::{Code, Diagnostic, Span, text};
use crate::syntax::ast::{Arm, AutomatonKind, Symbols};

/// Stands for `_` until all of a state's other arms are known.
pub const OTHERS: Column = EPSILON.minus(1);
/// What an edge takes until the automaton is finished.
const BYTES_FOR_AN_EDGE: usize = 20;

/// What is wrong with one entry of an arm.
pub(super) enum BadEntry {
    Malformed(Diagnostic),
    UnknownSymbol(String),
}

impl Draft<'_, '_> {
    /// Takes the arm's targets from `mentions`. `None` if the automaton has grown too large to go on.
    #[inline]
    pub fn read_arm(
        &mut self,
        from: State,
        arm: &Arm,
        mentions: &mut impl Iterator<Item = State>,
        columns: &mut Vec<Column>,
        budget: &Budget,
    ) -> Option<()> {
        let ast = self.evaluator.ast;

        columns.clear();
        for entry in ast.symbols(arm.symbols) {
            if let Some(column) = self.column_of_letter(entry) {
                columns.push(column);
            } else if let Err(problem) = self.add_columns(entry, columns) {
                self.report_entry(entry, problem);
                self.spoil(from);
            }
        }
        if self.declaration.kind != AutomatonKind::Nfa && columns.contains(&EPSILON) {
            columns.retain(|&column| column != EPSILON);
            self.nondeterministic(arm.span, "a `dfa` has no empty moves", None, "remove it");
        }

        let target_count = ast.targets(arm).len();
        self.check_size(columns.len().saturating_mul(target_count), arm.span, budget)?;
        if target_count == 0 && from != State::NONE {
            // `a -> {}` still names `a`, which `_` must then leave out.
            self.add_edges(from, columns, State::NONE);
        }
        for to in mentions.take(target_count) {
            if from == State::NONE || to == State::NONE {
                self.spoil(from);
            } else {
                self.add_edges(from, columns, to);
            }
        }
        Some(())
    }

    /// The column of an entry that is one ASCII letter or digit of the alphabet, as most are.
    #[inline]
    fn column_of_letter(&mut self, entry: Symbols) -> Option<Column> {
        let &[letter] = &self.evaluator.file.text.as_bytes()[entry.span().range()] else { return None };
        let known = self.letter_columns.get_mut(usize::from(letter))?;
        if known.is_none() && letter.is_ascii_alphanumeric() {
            *known = self.alphabet.find_character(letter.into()).map(|symbol| self.columns.of(symbol));
        }
        *known
    }

    #[inline]
    fn add_edges(&mut self, from: State, columns: &[Column], to: State) {
        for &column in columns {
            self.nfa.edge(from, column, to);
        }
    }

    #[cold]
    fn spoil(&mut self, state: State) {
        self.is_sound = false;
        self.spoilt.insert(state);
    }

    /// Adds the columns of one entry of an arm.
    #[inline]
    pub fn add_columns(&self, entry: Symbols, columns: &mut Vec<Column>) -> Result<(), BadEntry> {
        let written = self.evaluator.file.slice(entry.span());
        if written == "_" {
            columns.push(OTHERS);
        } else if text::is_epsilon(written) {
            columns.push(EPSILON);
        } else if written.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && let Some(symbol) = self.alphabet.find(written)
        {
            // So plain an entry needs no unquoting.
            columns.push(self.columns.of(symbol));
        } else if let Some(characters) = self.evaluator.characters(entry, &self.alphabet) {
            columns.extend(self.columns.meeting(&characters));
        } else {
            for spelled in self.evaluator.symbols(entry).map_err(BadEntry::Malformed)? {
                let Some(symbol) = self.alphabet.find(&spelled) else { return Err(BadEntry::UnknownSymbol(spelled)) };
                columns.push(self.columns.of(symbol));
            }
        }
        Ok(())
    }

    #[cold]
    fn report_entry(&mut self, entry: Symbols, problem: BadEntry) {
        match problem {
            BadEntry::Malformed(error) => {
                self.evaluator.report::<()>(error);
            }
            BadEntry::UnknownSymbol(symbol) => {
                let place = self.evaluator.place(entry.span());
                self.report(&symbol, Code::UnknownSymbol, |this| this.alphabet.unknown_symbol(&symbol, Some(place)));
            }
        }
    }

    #[inline]
    fn check_size(&mut self, more_edges: usize, span: Span, budget: &Budget) -> Option<()> {
        let bytes = self.nfa.bytes().saturating_add(more_edges.saturating_mul(BYTES_FOR_AN_EDGE));
        let Err(limit) = budget.allow(0, bytes) else { return Some(()) };

        // An answer must not be called invalid for a limit that its grader can raise.
        if self.evaluator.scope.inherited.is_some() {
            return self.evaluator.report(Stop::from(limit).into_diagnostic());
        }

        let error =
            Diagnostic::error(Code::TooLarge, "this automaton has more transitions than the memory limit allows")
                .label(self.evaluator.place(span), "the limit is passed here")
                .help("use a smaller alphabet, or raise `--max-memory`");
        self.evaluator.report(error)
    }

    /// Replaces each `_` by the symbols that its state has no other arm for, and drops the edges to no state.
    pub fn fill_in_others(&mut self, budget: &Budget) -> Option<()> {
        if !self.nfa.edges.iter().any(|edge| edge.column == OTHERS || edge.to == State::NONE) {
            return Some(());
        }

        let mut written: Vec<_> = self.nfa.sources.drain(..).zip(self.nfa.edges.drain(..)).collect();
        written.sort_unstable();
        let others = written.iter().filter(|(_, edge)| edge.column == OTHERS).count();
        self.check_size(others.saturating_mul(self.columns.count()), self.declaration.name, budget)?;

        for row in written.chunk_by(|a, b| a.0 == b.0) {
            let is_named = |column: Column| row.binary_search_by_key(&column, |(_, edge)| edge.column).is_ok();
            for &(from, edge) in row {
                if edge.to == State::NONE {
                    continue;
                }
                if edge.column != OTHERS {
                    self.nfa.edge(from, edge.column, edge.to);
                    continue;
                }
                for column in self.columns.all() {
                    if !is_named(column) {
                        self.nfa.edge(from, column, edge.to);
                    }
                }
            }
        }
        Some(())
    }
}
