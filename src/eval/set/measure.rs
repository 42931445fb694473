//! Measures the words that a match has given the variables, and so reduces a condition to arithmetic.

use std::borrow::Cow;
use std::ops::Range;

use num_bigint::BigInt;

use super::excerpt::{Excerpt, occurrences};
use super::integer::NoValue;
use super::tree::{Condition, Function, Integer, Parts, Probe, Quantifier, Relation, Set, Text};
use crate::automata::{Meter, Symbol, Word};
use crate::model::Stop;
use crate::syntax::ast::Operator;

const MOST_APPENDED_DIGITS: usize = if cfg!(test) { 2 } else { 256 };

/// Whether the language after the `in` with this number has a word.
pub type Membership<'a> = &'a dyn Fn(usize, &[Symbol]) -> Result<bool, Stop>;

/// What the variables stand for, as far as that is known.
#[derive(Clone)]
pub struct Values {
    pub words: Vec<Option<Excerpt>>,
    /// By probe.
    pub numbers: Vec<Option<usize>>,
}

impl Values {
    pub fn none(set: &Set) -> Self {
        Values { words: vec![None; set.word_variables], numbers: vec![None; set.probes.len()] }
    }

    pub fn word<'a>(&'a self, text: &'a Text) -> Option<Cow<'a, [Symbol]>> {
        Some(match text {
            Text::Literal(word) => word.into(),
            Text::Variable { index, is_reversed } => self.words[*index].as_ref()?.symbols(*is_reversed).into(),
            Text::Joined(parts) => {
                let mut joined = Word::new();
                for part in parts {
                    joined.extend_from_slice(&self.word(part)?);
                }
                joined.into()
            }
        })
    }

    pub fn length(&self, text: &Text) -> Option<usize> {
        match text {
            Text::Literal(word) => Some(word.len()),
            Text::Variable { index, .. } => Some(self.words[*index].as_ref()?.len()),
            Text::Joined(parts) => parts.iter().map(|part| self.length(part)).sum(),
        }
    }

    fn excerpt(&self, text: &Text) -> Option<Excerpt> {
        match text {
            Text::Variable { index, is_reversed } => Some(self.words[*index].as_ref()?.reversed_if(*is_reversed)),
            _ => Some(Excerpt::of(self.word(text)?.into_owned())),
        }
    }
}

impl Set {
    /// The value of a probe that stands in an integer, if its variables are known.
    pub(super) fn reading(&self, probe: usize, values: &Values) -> Option<Integer> {
        Some(match &self.probes[probe] {
            Probe::Number(_) => Integer::of(values.numbers[probe]?),
            Probe::Length(text) => Integer::of(values.length(text)?),
            Probe::Count(text @ Text::Variable { .. }, Text::Literal(needle)) => {
                Integer::of(values.excerpt(text)?.count(needle))
            }
            Probe::Count(text, needle) => Integer::of(occurrences(&values.word(text)?, &values.word(needle)?)),
            Probe::Value(text, base) => {
                self.value(&values.word(text)?, *base).map_or_else(Integer::undefined, Integer::of)
            }
            Probe::Test(..) | Probe::In(..) => return None,
        })
    }

    /// Joins the values of the halves, since appending one digit after another would take quadratic time.
    fn value(&self, word: &[Symbol], base: u32) -> Option<BigInt> {
        if word.len() > MOST_APPENDED_DIGITS {
            let (high, low) = word.split_at(word.len() / 2);
            return Some(self.value(high, base)? * BigInt::from(base).pow(low.len() as u32) + self.value(low, base)?);
        }

        let mut value = BigInt::ZERO;
        for symbol in word {
            let digit = self.digits.get(symbol).filter(|&&digit| digit < base)?;
            value = value * base + digit;
        }
        Some(value)
    }

    /// About the steps that it takes to measure a probe.
    fn cost(&self, probe: usize, values: &Values) -> usize {
        match &self.probes[probe] {
            Probe::Number(_) | Probe::Length(_) | Probe::Count(Text::Variable { .. }, Text::Literal(_)) => 0,
            other => other.parts().filter_map(|text| values.length(text)).sum(),
        }
    }

    /// Whether a condition is reduced without reading a word, and without arithmetic that its author may have guarded.
    fn is_quick(&self, condition: &Condition, values: &Values) -> bool {
        if !matches!(condition, Condition::Compare(..)) {
            return false;
        }

        let mut is_quick = true;
        condition.walk_integers(&mut |part| match part {
            Integer::Probe(probe) => is_quick &= self.cost(*probe, values) == 0,
            Integer::Call(Function::Power | Function::Gcd | Function::IsPrime, _) => is_quick = false,
            _ => {}
        });
        is_quick
    }
}

pub struct Measurer<'a> {
    pub set: &'a Set,
    pub is_in: Membership<'a>,
    pub meter: &'a mut Meter,
}

impl Measurer<'_> {
    /// What is left of a condition, all of whose word variables have values. Only unknown number variables remain.
    pub fn reduced(&mut self, condition: &Condition, values: &mut Values) -> Result<Condition, Stop> {
        self.meter.tick(16)?;
        match condition {
            Condition::All(parts) | Condition::Any(parts) => {
                let needs_all = matches!(condition, Condition::All(_));

                // Most matches fail by their lengths, which are known without a look at the words.
                let mut in_order: Vec<&Condition> = parts.iter().collect();
                in_order.sort_by_cached_key(|part| !self.set.is_quick(part, values));
                self.junction(needs_all, in_order, |measurer, part| measurer.reduced(part, values))
            }
            Condition::Not(inner) => Ok(self.reduced(inner, values)?.negated()),
            Condition::Compare(left, comparison, right, place) => {
                let mut steps = 0;
                let mut has_power = false;
                condition.walk_integers(&mut |part| {
                    steps += if let Integer::Probe(probe) = part { 8 + self.set.cost(*probe, values) } else { 8 };
                    has_power |= matches!(part, Integer::Call(Function::Power, _));
                });
                self.meter.tick(steps)?;
                if has_power {
                    // It may have a million bits, so the meter would look at the clock too late.
                    self.meter.budget.spend(0)?;
                }

                let [left, right] =
                    [left, right].map(|side| side.with_probes(&|probe| self.set.reading(probe, values)));
                if has_undefined_part(&left) || has_undefined_part(&right) {
                    return Ok(Condition::known(false));
                }
                Ok(Condition::compare(left, *comparison, right, place))
            }
            Condition::Holds(probe, _) => {
                self.meter.tick(self.set.cost(*probe, values))?;
                Ok(Condition::known(self.passes(&self.set.probes[*probe], values)?))
            }
            Condition::Exists(variable, body, place) => {
                let body = self.reduced(body, values)?;
                let is_needed = body.mentions(*variable);
                Ok(if is_needed { Condition::Exists(*variable, Box::new(body), place.clone()) } else { body })
            }
            Condition::ForParts(quantifier) => self.for_parts(quantifier, values),
        }
    }

    /// Reduces a condition for each item, until one settles the whole.
    fn junction<T>(
        &mut self,
        needs_all: bool,
        items: impl IntoIterator<Item = T>,
        mut reduce: impl FnMut(&mut Self, T) -> Result<Condition, Stop>,
    ) -> Result<Condition, Stop> {
        let mut open = Vec::new();
        for item in items {
            let part = reduce(self, item)?;
            match part.truth() {
                Some(truth) if truth != needs_all => return Ok(part),
                Some(_) => {}
                None => open.push(part),
            }
            self.meter.budget.allow(0, open.len() * 1024)?;
        }
        Ok(Condition::junction(needs_all, open))
    }

    fn for_parts(&mut self, quantifier: &Quantifier, values: &mut Values) -> Result<Condition, Stop> {
        let whole = values.excerpt(&quantifier.whole).unwrap_or_else(|| Excerpt::of(Word::new()));
        self.meter.tick(whole.len())?;
        self.junction(quantifier.is_universal, ranges(quantifier.parts, whole.symbols(false)), |measurer, range| {
            values.words[quantifier.variable] = Some(whole.part(range));
            measurer.reduced(&quantifier.body, values)
        })
    }

    fn passes(&self, test: &Probe, values: &Values) -> Result<bool, Stop> {
        let word = |text| values.word(text).unwrap_or_default();
        Ok(match test {
            Probe::In(text, operand) => (self.is_in)(*operand, &word(text))?,
            Probe::Test(text, Relation::Equals, other) => word(text) == word(other),
            Probe::Test(text, Relation::Starts, other) => word(text).starts_with(&word(other)),
            Probe::Test(text, Relation::Ends, other) => word(text).ends_with(&word(other)),
            Probe::Test(text, Relation::Contains, other) => occurrences(&word(text), &word(other)) > 0,
            _ => unreachable!("only a test can hold"),
        })
    }
}

/// Whether it is undefined whatever its variables are, as `k % 0` is.
fn has_undefined_part(integer: &Integer) -> bool {
    match integer {
        Integer::Chain(_, rest) => {
            let divides_by_zero = |(operator, operand): &(_, Integer)| {
                *operator == Operator::Remainder && operand.constant() == Some(BigInt::ZERO)
            };
            rest.iter().any(divides_by_zero) || integer.operands().any(has_undefined_part)
        }
        Integer::Call(..) if !integer.has_probe(&|_| true) => integer.evaluate(&|_| None) == Err(NoValue::Undefined),
        _ => integer.operands().any(has_undefined_part),
    }
}

/// Where in `word` its parts of this kind lie.
fn ranges(parts: Parts, word: &[Symbol]) -> Box<dyn Iterator<Item = Range<usize>> + '_> {
    let length = word.len();
    match parts {
        Parts::Prefixes => Box::new((0..=length).map(|end| 0..end)),
        Parts::Suffixes => Box::new((0..=length).map(move |start| start..length)),
        Parts::Factors => Box::new((0..=length).flat_map(|end| (0..=end).map(move |start| start..end))),
        Parts::Runs(symbol) => {
            let mut runs = Vec::new();
            let mut start = 0;
            for block in word.chunk_by(|left, right| left == right) {
                if block[0] == symbol {
                    runs.push(start..start + block.len());
                }
                start += block.len();
            }
            Box::new(runs.into_iter())
        }
    }
}
