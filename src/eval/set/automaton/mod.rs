//! Compiles a set. A state is a place in a pattern, and what is left of the condition there.
//!
//! A [`plan`] cuts a pattern into segments, and gives each comparison a [`gauge`] and each test of words a [`watch`].
//! Their memories make up a [`residual`]. Where it is not plain that there are finitely many, a [`trial`] finds out.

mod explore;
mod gauge;
mod moment;
mod plan;
mod register;
mod residual;
mod store;
mod trial;
mod watch;

use std::sync::Arc;

use super::tree::{Opacity, Piece, Set};
use crate::automata::{Budget, Language, Limit, Rows, State, ops};
use explore::Explorer;
use plan::{Plan, Segment};
use register::Overflow;
use store::Positions;

impl Set {
    /// Says why not, if [`Set::compile`] might never end.
    pub(super) fn check_compiles(&self) -> Result<(), Opacity> {
        for pattern in &self.patterns {
            trial::check_finite(self, &Plan::new(self, pattern)?)?;
        }
        Ok(())
    }

    /// For a set that is not opaque. `operands` are the languages after its `in`s, over its own alphabet.
    pub fn compile(&self, operands: &[Language], budget: &Budget) -> Result<Language, Limit> {
        let mut parts = Vec::new();
        for pattern in &self.patterns {
            parts.push(self.compile_pattern(pattern, operands, budget)?);
        }
        Ok(Language::combined(&parts, ops::union, budget)?.tidied(budget))
    }

    fn compile_pattern(&self, pattern: &[Piece], operands: &[Language], budget: &Budget) -> Result<Language, Limit> {
        let plan = Plan::new(self, pattern).expect("a set without a plan is opaque");
        for segment in &plan.segments {
            if let Segment::Repeat { length, .. } = segment {
                budget.allow(usize::try_from(*length).unwrap_or(usize::MAX), 0)?;
            }
        }

        let languages = plan.followers.watches.iter().map(|watch| watch.language(self, operands, budget));
        let languages = languages.collect::<Result<Vec<_>, _>>()?;
        let explorer = Explorer::new(self, &plan, &languages);

        // A number past 64 bits could never be counted up to.
        let too_large = |Overflow| budget.exceeded();
        let mut positions = Positions::default();
        positions.intern(&explorer.start(&plan.condition).map_err(too_large)?);
        let mut rows = Rows::new(explorer.columns.count());
        let mut meter = budget.meter();

        let mut state = State::FIRST;
        while state.index() < positions.count() {
            let position = positions.get(state);
            let moves = explorer.moves(&position).map_err(too_large)?;
            meter.tick((moves.len() + 1) * position.condition.bytes() / 4 + explorer.columns.count())?;
            for (column, to) in moves {
                rows.edge(column, positions.intern(&to));
            }
            rows.end_row(explorer.accepts(&position));

            budget.allow(positions.count(), positions.bytes() + rows.bytes())?;
            state = state.plus(1);
        }
        Ok(Language { nfa: rows.finish(vec![State::FIRST]), columns: Arc::new(explorer.columns) })
    }
}
