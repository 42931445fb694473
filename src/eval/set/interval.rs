//! Arithmetic on ranges of integers: what can be said of a result before its operands are known exactly.

use num_bigint::{BigInt, Sign};

use super::integer::{self, NoValue};
use super::tree::{Function, Integer};
use crate::support::Ordered;
use crate::syntax::ast::Operator;

/// An end of a range.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    MinusInfinity,
    At(BigInt),
    Infinity,
}

impl End {
    pub fn at(value: impl Into<BigInt>) -> End {
        End::At(value.into())
    }

    pub fn negated(&self) -> End {
        match self {
            End::MinusInfinity => End::Infinity,
            End::At(value) => End::At(-value),
            End::Infinity => End::MinusInfinity,
        }
    }

    /// The two are not opposite infinities.
    pub fn plus(&self, other: &End) -> End {
        match (self, other) {
            (End::At(left), End::At(right)) => End::At(left + right),
            (End::At(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    /// An infinity stands for large integers, so 0 times it is 0.
    fn times(&self, other: &End) -> End {
        match (self, other) {
            (End::At(left), End::At(right)) => End::At(left * right),
            _ => match self.sign() * other.sign() {
                Sign::Minus => End::MinusInfinity,
                Sign::NoSign => End::at(0),
                Sign::Plus => End::Infinity,
            },
        }
    }

    fn sign(&self) -> Sign {
        match self {
            End::MinusInfinity => Sign::Minus,
            End::At(value) => value.sign(),
            End::Infinity => Sign::Plus,
        }
    }

    /// Rounded down. `divisor` is positive.
    pub fn divided(&self, divisor: &BigInt) -> End {
        match self {
            End::At(value) => End::At(integer::quotient(value, divisor)),
            infinite => infinite.clone(),
        }
    }
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval {
    pub low: End,
    pub high: End,
}

impl Interval {
    pub const EVERYTHING: Interval = Interval { low: End::MinusInfinity, high: End::Infinity };

    pub fn between(low: impl Into<BigInt>, high: impl Into<BigInt>) -> Interval {
        Interval { low: End::at(low), high: End::at(high) }
    }

    pub fn at_least(low: impl Into<BigInt>) -> Interval {
        Interval { low: End::at(low), high: End::Infinity }
    }

    pub fn only(value: &BigInt) -> Interval {
        Interval::between(value.clone(), value.clone())
    }

    /// The converse of [`Interval::only`].
    pub fn single(&self) -> Option<&BigInt> {
        match &self.low {
            End::At(value) if self.low == self.high => Some(value),
            _ => None,
        }
    }

    pub fn has_zero(&self) -> bool {
        self.low.sign() != Sign::Plus && self.high.sign() != Sign::Minus
    }

    pub fn negated(&self) -> Interval {
        Interval { low: self.high.negated(), high: self.low.negated() }
    }

    pub fn plus(&self, other: &Interval) -> Interval {
        Interval { low: self.low.plus(&other.low), high: self.high.plus(&other.high) }
    }

    pub fn minus(&self, other: &Interval) -> Interval {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Interval) -> Interval {
        let mut corners = [
            self.low.times(&other.low),
            self.low.times(&other.high),
            self.high.times(&other.low),
            self.high.times(&other.high),
        ];
        corners.order();
        let [low, _, _, high] = corners;
        Interval { low, high }
    }

    /// Rounded down. `divisor` is positive.
    pub fn divided(&self, divisor: &BigInt) -> Interval {
        Interval { low: self.low.divided(divisor), high: self.high.divided(divisor) }
    }

    /// The greatest distance from 0.
    pub fn reach(&self) -> End {
        self.high.clone().max(self.low.negated())
    }

    fn abs(&self) -> Interval {
        let low = End::at(0).max(self.low.clone()).max(self.high.negated());
        Interval { low, high: self.reach() }
    }

    fn remainder(&self, divisors: &Interval) -> Interval {
        let divisors = divisors.abs();

        // Between two multiples of the divisor, the remainder rises with the number.
        if let (End::At(low), End::At(high), Some(divisor)) = (&self.low, &self.high, divisors.single())
            && *divisor != BigInt::ZERO
            && integer::quotient(low, divisor) == integer::quotient(high, divisor)
        {
            return Interval::between(integer::remainder(low, divisor), integer::remainder(high, divisor));
        }

        let is_never_negative = self.low.sign() != Sign::Minus;
        if is_never_negative && self.high < divisors.low {
            return self.clone();
        }
        Interval { low: End::at(0), high: divisors.high.plus(&End::at(-1)).max(End::at(0)) }
    }

    fn power(&self, exponents: &Interval) -> Interval {
        let End::At(least_base) = &self.low else { return Interval::EVERYTHING };
        if least_base.sign() == Sign::Minus {
            return Interval::EVERYTHING;
        }

        let least_exponent = match &exponents.low {
            End::At(exponent) => exponent.max(&BigInt::ZERO).clone(),
            _ => BigInt::ZERO,
        };
        let low = match integer::power(least_base, &least_exponent) {
            _ if *least_base == BigInt::ZERO => BigInt::ZERO,
            Ok(power) => power,
            // A base of two bits or more has at least half as many in its logarithm.
            Err(_) => BigInt::from(1) << (integer::MOST_BITS / 2),
        };

        let high = match (&self.high, &exponents.high) {
            _ if self.high <= End::at(1) || exponents.high <= End::at(0) => End::at(1),
            (End::At(base), End::At(exponent)) => integer::power(base, exponent).map_or(End::Infinity, End::At),
            _ => End::Infinity,
        };
        Interval { low: End::At(low), high }
    }

    /// Holds each result that is defined.
    pub fn operate(&self, operator: Operator, other: &Interval) -> Interval {
        match (operator, other.single()) {
            (Operator::Add, _) => self.plus(other),
            (Operator::Subtract, _) => self.minus(other),
            (Operator::Multiply, _) => self.times(other),
            (Operator::Divide, Some(divisor)) => self.divided(divisor),
            (Operator::Remainder, _) => self.remainder(other),
            _ => Interval::EVERYTHING,
        }
    }

    /// Holds each result that is defined.
    pub fn call(function: Function, arguments: &[Interval]) -> Interval {
        let first = &arguments[0];
        let last = &arguments[arguments.len() - 1];
        let pick = |choose: fn(End, End) -> End| Interval {
            low: choose(first.low.clone(), last.low.clone()),
            high: choose(first.high.clone(), last.high.clone()),
        };
        match function {
            Function::Abs => first.abs(),
            Function::Min => pick(End::min),
            Function::Max => pick(End::max),
            Function::Gcd => Interval { low: End::at(0), high: first.reach().max(last.reach()) },
            Function::Power => first.power(last),
            Function::IsPrime => Interval::between(0, 1),
        }
    }
}

/// What is known of an integer while its probes range over intervals.
pub struct Estimate {
    pub range: Interval,
    pub may_be_undefined: bool,
}

impl Integer {
    pub fn estimate(&self, range_of: &impl Fn(usize) -> Interval) -> Estimate {
        match self {
            Integer::Constant(value) => Estimate { range: Interval::only(value), may_be_undefined: false },
            Integer::Probe(probe) => Estimate { range: range_of(*probe), may_be_undefined: false },
            Integer::Chain(first, rest) => {
                let mut left = first.estimate(range_of);
                for (operator, operand) in rest {
                    let right = operand.estimate(range_of);
                    left.range = left.range.operate(*operator, &right.range);
                    left.may_be_undefined |= right.may_be_undefined;
                    left.may_be_undefined |= *operator == Operator::Remainder && right.range.has_zero();
                }
                left
            }
            Integer::Call(function, arguments) => {
                let mut may_be_undefined = false;
                let mut ranges = Vec::new();
                for argument in arguments {
                    let estimate = argument.estimate(range_of);
                    may_be_undefined |= estimate.may_be_undefined;
                    ranges.push(estimate.range);
                }
                may_be_undefined |= *function == Function::Power && ranges[1].low < End::at(0);
                Estimate { range: Interval::call(*function, &ranges), may_be_undefined }
            }
        }
    }

    /// Whether it is at least 1 whatever natural numbers its probes are.
    pub fn is_always_positive(&self) -> bool {
        self.estimate(&|_| Interval::at_least(0)).range.low >= End::at(1)
    }

    /// Whether it depends on nothing, and still cannot be worked out.
    pub fn is_too_large(&self) -> bool {
        self.evaluate(&|_| None) == Err(NoValue::TooLarge)
    }
}
