//! The states of a set's automaton, and the moves between them.

use rustc_hash::FxHashSet;

use super::moment::{Moment, Role};
use super::plan::{Plan, Segment};
use super::register::Overflow;
use super::residual::{Residual, Stepper};
use crate::automata::{Column, Columns, DfaLanguage, EPSILON, Symbol};
use crate::eval::set::tree::{Parts, Probe, Set, Text};

/// A place in the pattern, and what is left of the condition there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Position {
    pub segment: usize,
    pub offset: u64,
    pub condition: Residual,
}

pub struct Explorer<'a> {
    plan: &'a Plan,
    stepper: Stepper<'a>,
    pub columns: Columns,
}

impl<'a> Explorer<'a> {
    /// `languages` are those of the plan's watches, unless they are ignored.
    pub fn new(set: &'a Set, plan: &'a Plan, languages: &'a [DfaLanguage]) -> Self {
        let stepper = Stepper { set, followers: &plan.followers, languages };
        Explorer { plan, stepper, columns: columns(set, plan, languages) }
    }

    pub fn start(&self, condition: &Residual) -> Result<Position, Overflow> {
        self.entering(0, condition)
    }

    pub fn accepts(&self, position: &Position) -> bool {
        position.segment == self.plan.segments.len() && position.condition == Residual::Known(true)
    }

    /// The moves from a position, but for those after which the condition has failed.
    pub fn moves(&self, from: &Position) -> Result<Vec<(Column, Position)>, Overflow> {
        let Some(segment) = self.plan.segments.get(from.segment) else { return Ok(Vec::new()) };

        let mut moment = self.moment(from.segment);
        if let Some(variable) = segment.variable() {
            moment.roles[variable] = Role::Reading;
        }
        let mut after_reading = |symbol| {
            moment.symbol = symbol;
            let condition = self.stepper.advance(&from.condition, &mut moment)?;
            Ok(Position { segment: from.segment, offset: 0, condition })
        };

        let mut moves = Vec::new();
        match segment {
            Segment::Variable(_) => {
                for column in self.columns.all() {
                    moves.push((column, after_reading(self.columns.least(column))?));
                }
            }
            Segment::Guess(_) => moves.push((EPSILON, after_reading(Symbol::FIRST)?)),
            Segment::Repeat { word, length, counter } => {
                let symbol = word[(from.offset % word.len() as u64) as usize];
                let to = match counter {
                    _ if from.offset + 1 < *length => Position { offset: from.offset + 1, ..from.clone() },
                    Some(_) => after_reading(symbol)?,
                    None => self.entering(from.segment + 1, &from.condition)?,
                };
                moves.push((self.columns.of(symbol), to));
            }
        }
        if segment.variable().is_some() && from.offset == 0 {
            moves.push((EPSILON, self.entering(from.segment + 1, &from.condition)?));
        }

        moves.retain(|(_, to)| to.condition != Residual::Known(false));
        Ok(moves)
    }

    /// The beginning of a segment, where the condition learns that the variables before it are closed.
    fn entering(&self, segment: usize, condition: &Residual) -> Result<Position, Overflow> {
        let condition = self.stepper.advance(condition, &mut self.moment(segment))?;
        Ok(Position { segment, offset: 0, condition })
    }

    /// A moment in which nothing is read, and the variables from this segment on are still to come.
    fn moment(&self, segment: usize) -> Moment {
        let mut roles = vec![Role::Closed; self.plan.variable_count];
        for variable in self.plan.segments[segment..].iter().filter_map(Segment::variable) {
            roles[variable] = Role::Waiting;
        }
        Moment { roles, symbol: Symbol::FIRST }
    }
}

/// Symbols that no word, digit or language of the set tells apart share a column.
fn columns(set: &Set, plan: &Plan, languages: &[DfaLanguage]) -> Columns {
    let mut named = FxHashSet::<Symbol>::default();
    for segment in &plan.segments {
        if let Segment::Repeat { word, .. } = segment {
            named.extend(word);
        }
    }
    for scan in &plan.followers.scans {
        if let Parts::Runs(symbol) = scan.parts {
            named.insert(symbol);
        }
    }
    for probe in &set.probes {
        match probe {
            Probe::Count(_, Text::Literal(needle)) => named.extend(needle),
            Probe::Value(_, base) => {
                let digits = set.digits.iter().filter(|(_, digit)| *digit < base);
                named.extend(digits.map(|(symbol, _)| symbol));
            }
            _ => {}
        }
    }

    let mut columns = Columns::singling_out(set.symbol_count, named);
    for language in languages {
        columns = columns.refined_by(&language.columns);
    }
    columns
}
