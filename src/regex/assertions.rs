//! Compiles anchors, word boundaries and look-around exactly.
//!
//! Each assertion is first a *marker*: one more column, which the automaton reads where the assertion stands. So
//! `a(?=b).` begins as `a • .`. The words with a marker at a place where it does not hold form a regular language, here
//! those in which no `b` follows some `•`. Taking them out, and then erasing the marker, leaves what was meant.

use regex_syntax::hir::Hir;

use super::thompson::{self, one_of};
use crate::automata::subsets::Subsets;
use crate::automata::{Budget, Column, EPSILON, Limit, Nfa, NfaBuilder, Rows, minimize, ops};

#[derive(Clone, PartialEq)]
pub struct Assertion {
    /// It holds where all of the word before it, and all of the word after it, match one of these pairs.
    /// They may have the markers of earlier assertions.
    pub contexts: Vec<[Hir; 2]>,
    pub is_negated: bool,
}

/// `hir` reads `width` columns, and after them a marker for each of `assertions`.
pub fn compile(hir: &Hir, assertions: &[Assertion], width: usize, budget: &Budget) -> Result<Nfa, Limit> {
    if assertions.is_empty() {
        return thompson::compile(hir, width, budget);
    }

    let mut compiler = Compiler { width, marked_width: width + assertions.len(), violations: Vec::new(), budget };
    for assertion in assertions {
        let violations = compiler.violations_of(assertion)?;
        compiler.violations.push(violations);
    }
    let resolved = compiler.resolved(hir)?;

    // No edge reads a marker any more, so their columns can go.
    let mut builder = NfaBuilder::default();
    builder.append(&resolved);
    builder.starts = resolved.starts().to_vec();
    Ok(builder.finish(width))
}

struct Compiler<'a> {
    width: usize,
    marked_width: usize,
    /// For each assertion so far, the words that have its marker, and no other, at some place where it fails.
    violations: Vec<Nfa>,
    budget: &'a Budget,
}

impl Compiler<'_> {
    /// The automaton for `hir`, with the markers of all assertions so far checked and erased.
    fn resolved(&self, hir: &Hir) -> Result<Nfa, Limit> {
        let mut nfa = thompson::compile(hir, self.marked_width, self.budget)?;
        for (index, violations) in self.violations.iter().enumerate() {
            let marker = Column::new(self.width + index);
            if nfa.edges().any(|(_, edge)| edge.column == marker) {
                nfa = self.without(&nfa, violations, marker)?;
            }
        }
        Ok(nfa)
    }

    /// The violations of the next assertion.
    fn violations_of(&self, assertion: &Assertion) -> Result<Nfa, Limit> {
        let marker = Column::new(self.width + self.violations.len());
        let marked = |[before, after]: &[Hir; 2]| Hir::concat(vec![before.clone(), one_of([marker]), after.clone()]);
        let in_context = self.resolved(&Hir::alternation(assertion.contexts.iter().map(marked).collect()))?;

        let marked_once_wrongly = if assertion.is_negated {
            in_context
        } else {
            let out_of_context = ops::complement(&minimize::of_nfa(&in_context, self.budget)?, self.budget)?;
            ops::intersection(&out_of_context, &self.marked_once(marker), self.budget)?
        };

        // One wrong marker spoils a word, however many more it has.
        let (trimmed, _) = ops::trim(&marked_once_wrongly);
        let mut builder = NfaBuilder::default();
        builder.append(&trimmed);
        builder.starts = trimmed.starts().to_vec();
        for state in trimmed.states() {
            builder.edge(state, marker, state);
        }
        Ok(builder.finish(self.marked_width))
    }

    /// The words with `marker` at exactly one place.
    fn marked_once(&self, marker: Column) -> Nfa {
        let mut builder = NfaBuilder::default();
        let before = builder.state(false);
        let after = builder.state(true);
        builder.starts.push(before);
        builder.edge(before, marker, after);
        for column in Column::all(self.width) {
            builder.edge(before, column, before);
            builder.edge(after, column, after);
        }
        builder.finish(self.marked_width)
    }

    /// The words of `nfa` that are no `violations`, with `marker` erased.
    ///
    /// This is a product with the subsets of `violations`. All of those could be very many, since a marker might stand
    /// anywhere; but `nfa` puts it in few places, so they are built only as they are met.
    fn without(&self, nfa: &Nfa, violations: &Nfa, marker: Column) -> Result<Nfa, Limit> {
        let mut subsets = Subsets::new(violations);
        let mut meter = self.budget.meter();
        let mut pairs = ops::PairStates::default();
        let starts = nfa.starts().iter().map(|&start| pairs.state(start, subsets.start())).collect();

        let mut rows = Rows::new(self.marked_width);
        while let Some((state, subset)) = pairs.next_to_visit() {
            for edge in nfa.row(state) {
                // Empty moves and the other assertions' markers are nothing to this assertion.
                let is_seen = edge.column.index() < self.width || edge.column == marker;
                let next = if is_seen { subsets.next(subset, edge.column, &mut meter)? } else { subset };
                let column = if edge.column == marker { EPSILON } else { edge.column };
                rows.edge(column, pairs.state(edge.to, next));
            }
            rows.end_row(nfa.accepts_at(state) && !subsets.accepts_at(subset));

            meter.tick(1 + nfa.row(state).len())?;
            self.budget.allow(pairs.count(), rows.bytes() + pairs.bytes())?;
        }
        Ok(ops::trim(&rows.finish(starts)).0)
    }
}
