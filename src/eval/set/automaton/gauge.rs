//! Follows a comparison of integers through a word.
//!
//! Each linear form in it is one register. Going down from the comparison, we work out how much of each matters: below a
//! `% 7` only a remainder, and against `<= 3` only the values up to 4. That is the register's `Need`.
//!
//! A register that is not surely finite is watched: its *drift* is how far it has strayed from 0, to be held against the
//! comparison's *scale*.

use std::ops::Range;

use num_bigint::{BigInt, Sign};
use rustc_hash::FxHashMap;

use super::moment::{Moment, Progress};
use super::register::{Need, Overflow, Register, Share, Source, Sum};
use crate::automata::Symbol;
use crate::eval::set::integer::{NoValue, abs, remainder};
use crate::eval::set::interval::{End, Interval};
use crate::eval::set::linear::Linear;
use crate::eval::set::tree::{Function, Integer, Probe, Set, Text};
use crate::source::Place;
use crate::syntax::ast::{Comparison, Operator};

/// How many sums one comparison may be taken apart into, and how deeply they may lie within each other.
const MOST_SUMS: usize = 10_000;
const DEEPEST_SUM: usize = 100;
const LEAST_SLOW_EXPONENT: u32 = 4096;

pub struct Gauge {
    /// The left side minus the right. Its probes are the numbers of registers.
    difference: Integer,
    comparison: Comparison,
    /// Each with its part of the memory.
    registers: Vec<(Register, Range<usize>)>,
    pub first_memory: Vec<i64>,
    pub place: Place,
}

/// Why a comparison cannot be followed.
pub type Refusal = &'static str;

impl Gauge {
    /// `is_backwards` says of each word variable whether it is read from its end.
    pub fn new(
        set: &Set,
        is_backwards: &[bool],
        difference: &Integer,
        comparison: Comparison,
        place: &Place,
    ) -> Result<Gauge, Refusal> {
        let mut builder = Builder { set, is_backwards, registers: Vec::new(), sums: 0 };
        let shape = builder.shape(difference, 0)?;
        let difference = builder.integer(shape, Need::Within(Interval::between(-1, 1)));

        let mut first_memory = Vec::new();
        let mut registers = Vec::new();
        for register in builder.registers {
            let start = first_memory.len();
            first_memory.extend(register.first_memory());
            registers.push((register, start..first_memory.len()));
        }
        Ok(Gauge { difference, comparison, registers, first_memory, place: place.clone() })
    }

    pub fn is_surely_finite(&self) -> bool {
        self.registers.iter().all(|(register, _)| register.is_surely_finite())
    }

    /// Whether it can only be settled at the end of its variables.
    pub fn has_only_remainders(&self) -> bool {
        self.registers.iter().all(|(register, _)| matches!(register.need, Need::Remainder(_)))
    }

    /// The sum of its constants, and that of its registers' strides.
    pub fn scale(&self) -> (BigInt, BigInt) {
        let mut constants = BigInt::ZERO;
        self.difference.walk(&mut |part| {
            if let Integer::Constant(value) = part {
                constants += abs(value);
            }
        });
        (constants, self.registers.iter().map(|(register, _)| register.stride()).sum())
    }

    /// About the bits of its powers, if they are large enough to slow down a step.
    pub fn bits_of_large_powers(&self) -> usize {
        let mut bits = 0usize;
        self.difference.walk(&mut |part| {
            let Integer::Call(Function::Power, arguments) = part else { return };
            arguments[1].walk(&mut |in_exponent| {
                if let Integer::Constant(value) = in_exponent
                    && let Ok(large @ LEAST_SLOW_EXPONENT..) = u32::try_from(value)
                {
                    bits = bits.saturating_add(large as usize);
                }
            });
        });
        bits
    }

    /// The greatest distance from 0 of a register that might grow without end.
    pub fn drift(&self, memory: &[i64]) -> u64 {
        let doubtful = self.registers.iter().filter(|(register, _)| !register.is_surely_finite());
        let slots = doubtful.flat_map(|(_, slots)| &memory[slots.clone()]);
        slots.map(|value| value.unsigned_abs()).max().unwrap_or(0)
    }

    pub fn advance(
        &self,
        memory: &[i64],
        moment: &Moment,
        digits: &FxHashMap<Symbol, u32>,
    ) -> Result<Progress<Vec<i64>>, Overflow> {
        let mut memory = memory.to_vec();
        let mut are_all_final = true;
        for (register, slots) in &self.registers {
            match register.advance(&mut memory[slots.clone()], moment, digits)? {
                Some(is_final) => are_all_final &= is_final,
                None => return Ok(Progress::Settled(false)),
            }
        }
        if !are_all_final {
            return Ok(Progress::Open(memory));
        }

        let holds = match self.difference.evaluate(&|register| Some(memory[self.registers[register].1.start].into())) {
            Ok(difference) => self.comparison.holds(difference.cmp(&BigInt::ZERO)),
            Err(NoValue::Undefined) => false,
            Err(NoValue::TooLarge) => return Err(Overflow),
        };
        let may_fail_yet = self.registers.iter().any(|(register, _)| register.may_become_undefined(moment));
        Ok(if holds && may_fail_yet { Progress::Open(memory) } else { Progress::Settled(holds) })
    }
}

/// An integer with its linear forms gathered, and the range of its values.
struct Shape {
    kind: Kind,
    range: Interval,
}

enum Kind {
    Constant(BigInt),
    Register(Source),
    /// `(Σ weight · part) / denominator`.
    Weighted(Vec<(BigInt, Shape)>, BigInt),
    /// A product or a remainder.
    Operation(Box<Shape>, Operator, Box<Shape>),
    Call(Function, Vec<Shape>),
}

struct Builder<'a> {
    set: &'a Set,
    is_backwards: &'a [bool],
    registers: Vec<Register>,
    sums: usize,
}

impl Builder<'_> {
    fn shape(&mut self, integer: &Integer, depth: usize) -> Result<Shape, Refusal> {
        self.sums += 1;
        if self.sums > MOST_SUMS || depth > DEEPEST_SUM {
            return Err("this arithmetic is too involved to follow");
        }

        let Linear { constant, terms, denominator } = Linear::of(integer);
        let mut parts = vec![(1.into(), Shape { range: Interval::only(&constant), kind: Kind::Constant(constant) })];
        let mut shares = Vec::new();
        for (weight, term) in terms {
            match self.share(&weight, &term)? {
                Some(share) => shares.push(share),
                None => parts.push((weight, self.term(term, depth)?)),
            }
        }

        shares.retain(|share| share.weight != BigInt::ZERO);
        if !shares.is_empty() {
            let sum = Sum::new(shares, self.set.symbol_count);
            parts.push((1.into(), Shape { range: sum.range(), kind: Kind::Register(Source::Sum(sum)) }));
        }

        let ranges = parts.iter().map(|(weight, part)| part.range.times(&Interval::only(weight)));
        let total = ranges.fold(Interval::between(0, 0), |total, range| total.plus(&range));
        Ok(Shape { range: total.divided(&denominator), kind: Kind::Weighted(parts, denominator) })
    }

    /// The variable that a text is, and whether that text is read from its end.
    fn variable(&self, text: &Text) -> Result<(usize, bool), Refusal> {
        match text {
            Text::Variable { index, is_reversed } => Ok((*index, self.is_backwards[*index] != *is_reversed)),
            _ => Err("only one variable at a time can be measured while reading"),
        }
    }

    /// The term as a share of a sum, if it is a length, a count or a number variable.
    fn share(&self, weight: &BigInt, term: &Integer) -> Result<Option<Share>, Refusal> {
        let Integer::Probe(probe) = *term else { return Ok(None) };
        let (variable, needle) = match self.set.probes.get(probe) {
            // A plan's own counters come after the set's probes.
            None | Some(Probe::Number(_)) => (self.set.word_variables + probe, Vec::new()),
            Some(Probe::Length(text)) => (self.variable(text)?.0, Vec::new()),
            Some(Probe::Count(text, Text::Literal(needle))) => match self.variable(text)? {
                (variable, false) => (variable, needle.clone()),
                (variable, true) => (variable, needle.iter().rev().copied().collect()),
            },
            Some(Probe::Count(..)) => return Err("this looks for the word of a variable"),
            _ => return Ok(None),
        };
        Ok(Some(Share { variable, weight: weight.clone(), needle }))
    }

    /// For a term that is no share.
    fn term(&mut self, term: Integer, depth: usize) -> Result<Shape, Refusal> {
        match term {
            Integer::Probe(probe) => {
                let Probe::Value(text, base) = &self.set.probes[probe] else { unreachable!("a test is no integer") };
                let (variable, is_backwards) = self.variable(text)?;
                let numeral = Source::Numeral { variable, base: *base, is_backwards };
                Ok(Shape { kind: Kind::Register(numeral), range: Interval::at_least(0) })
            }
            Integer::Chain(first, mut rest) => {
                let (operator, operand) = rest.pop().expect("a term's last step is what is not linear");
                let left = self.shape(&Integer::Chain(first, rest), depth + 1)?;
                let right = self.shape(&operand, depth + 1)?;
                let range = left.range.operate(operator, &right.range);
                Ok(Shape { kind: Kind::Operation(Box::new(left), operator, Box::new(right)), range })
            }
            Integer::Call(function, arguments) => {
                let arguments = arguments.iter().map(|argument| self.shape(argument, depth + 1));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                let ranges: Vec<Interval> = arguments.iter().map(|argument| argument.range.clone()).collect();
                Ok(Shape { kind: Kind::Call(function, arguments), range: Interval::call(function, &ranges) })
            }
            Integer::Constant(_) => unreachable!("a constant is no term"),
        }
    }

    /// Makes the registers of a shape, which keep just enough for `need`, and gives it as an integer over them.
    fn integer(&mut self, shape: Shape, need: Need) -> Integer {
        let need = fitted(need, &shape.range);
        match shape.kind {
            Kind::Constant(value) => Integer::Constant(value),
            Kind::Register(source) => {
                self.registers.push(Register { source, need });
                Integer::Probe(self.registers.len() - 1)
            }
            Kind::Weighted(parts, denominator) => self.weighted(parts, denominator, need),
            Kind::Operation(left, operator, right) => {
                let need = match (operator, right.range.single(), need) {
                    (Operator::Multiply, _, Need::Within(window)) => Need::Within(mirrored(&window)),
                    (Operator::Multiply, _, need) => need,
                    (_, Some(divisor), _) if *divisor != BigInt::ZERO => {
                        let divisor = abs(divisor);
                        let left = self.integer(*left, Need::Remainder(divisor));
                        return left.then(operator, self.integer(*right, Need::Within(Interval::EVERYTHING)));
                    }
                    _ => Need::Within(Interval::EVERYTHING),
                };
                self.integer(*left, need.clone()).then(operator, self.integer(*right, need))
            }
            Kind::Call(function, arguments) => {
                let need = Need::Within(match (function, need) {
                    (Function::Min | Function::Max, Need::Within(window)) => window,
                    (Function::Abs, Need::Within(window)) => mirrored(&window),
                    _ => Interval::EVERYTHING,
                });
                let arguments = arguments.into_iter().map(|argument| self.integer(argument, need.clone()));
                Integer::Call(function, arguments.collect())
            }
        }
    }

    fn weighted(&mut self, parts: Vec<(BigInt, Shape)>, denominator: BigInt, need: Need) -> Integer {
        // Going from the end, the range of all that follows each part.
        let ranges: Vec<Interval> =
            parts.iter().map(|(weight, part)| part.range.times(&Interval::only(weight))).collect();
        let mut after = vec![Interval::between(0, 0); parts.len()];
        for index in (1..parts.len()).rev() {
            after[index - 1] = after[index].plus(&ranges[index]);
        }

        let mut before = Interval::between(0, 0);
        let mut total = Integer::of(0);
        for (index, (weight, mut part)) in parts.into_iter().enumerate() {
            let own_need = match &need {
                _ if weight == BigInt::ZERO => Need::Remainder(1.into()),
                Need::Remainder(modulus) => Need::Remainder(modulus * &denominator),
                // The part matters wherever the others could bring the total into the window.
                Need::Within(window) => {
                    let others = before.plus(&after[index]);
                    Need::Within(unweighted(&window.times(&Interval::only(&denominator)).minus(&others), &weight))
                }
            };
            before = before.plus(&ranges[index]);

            if let (Kind::Register(Source::Sum(sum)), Need::Remainder(modulus)) = (&mut part.kind, &own_need) {
                sum.change_weights(|weight| remainder(weight, modulus));
            }
            let part = self.integer(part, own_need);
            let weighted = if weight == 1.into() { part } else { part.then(Operator::Multiply, Integer::of(weight)) };
            total = total.then(Operator::Add, weighted);
        }
        if denominator == 1.into() { total } else { total.then(Operator::Divide, Integer::Constant(denominator)) }
    }
}

/// The same need, with a window that lies within the range. A stand-in then stays in the range, on which its neighbours rely.
fn fitted(need: Need, range: &Interval) -> Need {
    let Need::Within(window) = need else { return need };
    let fit = |end: End| end.clamp(range.low.clone(), range.high.clone());
    Need::Within(Interval { low: fit(window.low), high: fit(window.high) })
}

/// The least window around 0 that holds `window`, and tells the signs apart.
fn mirrored(window: &Interval) -> Interval {
    let reach = window.reach().max(End::at(1));
    Interval { low: reach.negated(), high: reach }
}

/// A window for a number, given that for its product with `weight`, which is not 0.
fn unweighted(window: &Interval, weight: &BigInt) -> Interval {
    let window = if weight.sign() == Sign::Minus { window.negated() } else { window.clone() };
    let weight = abs(weight);

    // The low end is rounded down, and the high one up.
    Interval { low: window.low.divided(&weight), high: window.high.negated().divided(&weight).negated() }
}
