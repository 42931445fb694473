//! The subset automata of a question, side by side. A word leads to a *tuple*: the number of one subset of each.

use super::question::{Direction, Question};
use crate::automata::graph::Marks;
use crate::automata::subsets::{EMPTY, Subsets};
use crate::automata::{Column, Limit, Meter, State, Subset};

/// They read in one direction, and the forbidden one comes last.
pub struct Parts {
    dfas: Vec<Subsets>,
    /// Scratch space, large enough for each automaton.
    marks: Marks,
}

impl Parts {
    pub fn new(question: &Question, direction: Direction) -> Self {
        let most_states = question.parts().map(|nfa| nfa.state_count()).max().unwrap_or(0);
        Parts { dfas: question.facing(direction).parts().map(Subsets::new).collect(), marks: Marks::new(most_states) }
    }

    fn is_required(&self, part: usize) -> bool {
        part + 1 < self.dfas.len()
    }

    pub fn members(&self, tuple: &[u32], part: usize) -> &[State] {
        self.dfas[part].members(Subset::from_u32(tuple[part]))
    }

    pub fn start(&self) -> Vec<u32> {
        self.dfas.iter().map(|dfa| dfa.start().as_u32()).collect()
    }

    pub fn accepts(&self, tuple: &[u32]) -> bool {
        let accepts_in = |part: usize| self.dfas[part].accepts_at(Subset::from_u32(tuple[part]));
        (0..tuple.len()).all(|part| accepts_in(part) == self.is_required(part))
    }

    pub fn weight(&self, tuple: &[u32]) -> isize {
        let sign = |part: usize| if self.is_required(part) { 1 } else { -1 };
        (0..tuple.len()).map(|part| sign(part) * self.members(tuple, part).len() as isize).sum()
    }

    /// The columns that the first automaton can read from here, in order. No other is of use.
    pub fn columns(&mut self, tuple: &[u32], meter: &mut Meter) -> Result<Vec<Column>, Limit> {
        let subset = Subset::from_u32(tuple[0]);
        self.dfas[0].expand(subset, meter)?;
        Ok(self.dfas[0].row(subset).iter().map(|edge| edge.column).collect())
    }

    /// Puts the tuple that `column` leads to into `next`. Says whether every required automaton is still alive.
    pub fn step(
        &mut self,
        tuple: &[u32],
        column: Column,
        next: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        next.clear();
        for (part, &subset) in tuple.iter().enumerate() {
            meter.tick(2)?;
            let target = self.dfas[part].next(Subset::from_u32(subset), column, meter)?;
            if target == EMPTY && self.is_required(part) {
                return Ok(false);
            }
            next.push(target.as_u32());
        }
        Ok(true)
    }

    /// Drops from one subset of `tuple` the states that are not `allowed`. Says whether any is left.
    pub fn restrict(
        &mut self,
        tuple: &mut [u32],
        part: usize,
        allowed: &[State],
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        self.marks.set(allowed);
        let mut kept = self.members(tuple, part).to_vec();
        meter.tick(8 + allowed.len() + kept.len())?;

        kept.retain(|&state| self.marks.contains(state));
        tuple[part] = self.dfas[part].intern(&kept).as_u32();
        Ok(!kept.is_empty())
    }

    /// Keeps those of `others` whose states suit one subset of `tuple`. They are reached from the other end.
    ///
    /// An automaton accepts a whole word if its two halves reach a common state.
    pub fn keep_suiting<'a, T>(
        &mut self,
        tuple: &[u32],
        part: usize,
        others: &mut Vec<T>,
        states_of: impl Fn(&T) -> &'a [State],
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let own = self.dfas[part].members(Subset::from_u32(tuple[part]));
        self.marks.set(own);

        let mut work = own.len();
        others.retain(|other| {
            let states = states_of(other);
            work += 1 + states.len();
            states.iter().any(|&state| self.marks.contains(state)) == self.is_required(part)
        });
        meter.tick(work)
    }

    /// Whether `better` has at least the required states of `worse`, and at most its forbidden ones.
    pub fn covers(&mut self, better: &[u32], worse: &[u32], meter: &mut Meter) -> Result<bool, Limit> {
        for part in 0..better.len() {
            if better[part] == worse[part] {
                continue;
            }

            let [outer, inner] = if self.is_required(part) { [better, worse] } else { [worse, better] };
            let outer = self.dfas[part].members(Subset::from_u32(outer[part]));
            let inner = self.dfas[part].members(Subset::from_u32(inner[part]));
            if inner.len() >= outer.len() {
                return Ok(false);
            }

            meter.tick(1 + outer.len() / 2)?;
            self.marks.set(outer);
            if !inner.iter().all(|&state| self.marks.contains(state)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn bytes(&self) -> usize {
        self.dfas.iter().map(Subsets::bytes).sum()
    }
}
