//! Builds, rewrites and evaluates the integers of a set.

use num_bigint::{BigInt, Sign};

use super::tree::{Function, Integer};
use crate::syntax::ast::Operator;

/// No power with more bits than this is worked out.
pub const MOST_BITS: u64 = 1 << 20;
/// Enough for any two numbers of 65,536 bits. No budget can interrupt a single operation.
const MOST_STEPS_OF_A_GCD: u64 = 1 << 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoValue {
    /// As a remainder by 0 is, or the value of a word that is no numeral.
    Undefined,
    TooLarge,
}

impl Integer {
    pub fn of(value: impl Into<BigInt>) -> Integer {
        Integer::Constant(value.into())
    }

    /// An integer that has no value.
    pub fn undefined() -> Integer {
        Integer::of(0).then(Operator::Remainder, Integer::of(0))
    }

    /// `self operator operand`.
    pub fn then(self, operator: Operator, operand: Integer) -> Integer {
        match self {
            Integer::Chain(first, mut rest) => {
                rest.push((operator, operand));
                Integer::Chain(first, rest)
            }
            _ => Integer::Chain(Box::new(self), vec![(operator, operand)]),
        }
    }

    pub fn negated(self) -> Integer {
        Integer::of(0).then(Operator::Subtract, self)
    }

    /// `read` gives the value of a probe.
    pub fn evaluate(&self, read: &impl Fn(usize) -> Option<BigInt>) -> Result<BigInt, NoValue> {
        match self {
            Integer::Constant(value) => Ok(value.clone()),
            Integer::Probe(probe) => read(*probe).ok_or(NoValue::Undefined),
            Integer::Chain(first, rest) => {
                let mut value = first.evaluate(read)?;
                for (operator, operand) in rest {
                    value = operate(value, *operator, operand.evaluate(read)?)?;
                }
                Ok(value)
            }
            Integer::Call(function, arguments) => {
                let values = arguments.iter().map(|argument| argument.evaluate(read));
                call(*function, &values.collect::<Result<Vec<_>, _>>()?)
            }
        }
    }

    /// The value, if it has one that depends on nothing.
    pub fn constant(&self) -> Option<BigInt> {
        self.evaluate(&|_| None).ok()
    }

    /// The integers that it is directly made of.
    pub fn operands(&self) -> impl Iterator<Item = &Integer> {
        let (head, rest) = match self {
            Integer::Constant(_) | Integer::Probe(_) => (&[][..], &[][..]),
            Integer::Chain(first, rest) => (std::slice::from_ref(&**first), &rest[..]),
            Integer::Call(_, arguments) => (&arguments[..], &[][..]),
        };
        head.iter().chain(rest.iter().map(|(_, operand)| operand))
    }

    /// Shows `visit` this integer and all those within it, wholes before parts.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Integer)) {
        visit(self);
        for operand in self.operands() {
            operand.walk(visit);
        }
    }

    pub fn add_probes(&self, probes: &mut Vec<usize>) {
        self.walk(&mut |part| {
            if let Integer::Probe(probe) = part {
                probes.push(*probe);
            }
        });
    }

    pub fn has_probe(&self, is_wanted: &impl Fn(usize) -> bool) -> bool {
        match self {
            Integer::Probe(probe) => is_wanted(*probe),
            _ => self.operands().any(|operand| operand.has_probe(is_wanted)),
        }
    }

    pub fn mentions(&self, probe: usize) -> bool {
        self.has_probe(&|other| other == probe)
    }

    /// A copy with those parts replaced that `replace` has another for.
    pub fn rewritten(&self, replace: &impl Fn(&Integer) -> Option<Integer>) -> Integer {
        if let Some(replacement) = replace(self) {
            return replacement;
        }
        match self {
            Integer::Constant(_) | Integer::Probe(_) => self.clone(),
            Integer::Chain(first, rest) => {
                let rest = rest.iter().map(|(operator, operand)| (*operator, operand.rewritten(replace)));
                Integer::Chain(Box::new(first.rewritten(replace)), rest.collect())
            }
            Integer::Call(function, arguments) => {
                Integer::Call(*function, arguments.iter().map(|argument| argument.rewritten(replace)).collect())
            }
        }
    }

    /// A copy with those probes replaced that `replace` has an integer for.
    pub fn with_probes(&self, replace: &impl Fn(usize) -> Option<Integer>) -> Integer {
        self.rewritten(&|part| if let Integer::Probe(probe) = part { replace(*probe) } else { None })
    }
}

fn operate(left: BigInt, operator: Operator, right: BigInt) -> Result<BigInt, NoValue> {
    match operator {
        Operator::Add => Ok(left + right),
        Operator::Subtract => Ok(left - right),
        Operator::Multiply => Ok(left * right),
        _ if right == BigInt::ZERO => Err(NoValue::Undefined),
        Operator::Divide => Ok(quotient(&left, &right)),
        _ => Ok(remainder(&left, &right)),
    }
}

fn call(function: Function, arguments: &[BigInt]) -> Result<BigInt, NoValue> {
    let first = &arguments[0];
    Ok(match function {
        Function::Abs => abs(first),
        Function::Min => first.min(&arguments[1]).clone(),
        Function::Max => first.max(&arguments[1]).clone(),
        Function::Gcd => gcd_within(first, &arguments[1], MOST_STEPS_OF_A_GCD).ok_or(NoValue::TooLarge)?,
        Function::Power => power(first, &arguments[1])?,
        Function::IsPrime => is_prime(first)?.into(),
    })
}

pub fn abs(value: &BigInt) -> BigInt {
    value.magnitude().clone().into()
}

/// Never negative. `divisor` is not 0.
pub fn remainder(value: &BigInt, divisor: &BigInt) -> BigInt {
    let rest = value % divisor;
    if rest.sign() == Sign::Minus { rest + abs(divisor) } else { rest }
}

/// Rounded down, for a positive `divisor`.
pub fn quotient(value: &BigInt, divisor: &BigInt) -> BigInt {
    (value - remainder(value, divisor)) / divisor
}

pub fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    gcd_within(left, right, u64::MAX).expect("there is no limit")
}

/// Euclid's algorithm. A division takes a step for each bit of its divisor.
fn gcd_within(left: &BigInt, right: &BigInt, mut steps: u64) -> Option<BigInt> {
    let mut larger = abs(left);
    let mut smaller = abs(right);
    while smaller != BigInt::ZERO {
        steps = steps.checked_sub(smaller.bits())?;
        let rest = &larger % &smaller;
        larger = std::mem::replace(&mut smaller, rest);
    }
    Some(larger)
}

/// Both are positive.
pub fn lcm(left: &BigInt, right: &BigInt) -> BigInt {
    left / gcd(left, right) * right
}

pub fn power(base: &BigInt, exponent: &BigInt) -> Result<BigInt, NoValue> {
    if exponent.sign() == Sign::Minus {
        return Err(NoValue::Undefined);
    }

    // The powers of -1, 0 and 1 repeat from the first on.
    if base.bits() <= 1 && *exponent != BigInt::ZERO {
        return Ok(base.pow(if exponent.bit(0) { 1 } else { 2 }));
    }

    match u32::try_from(exponent) {
        Ok(exponent) if base.bits().saturating_mul(exponent.into()) <= MOST_BITS => Ok(base.pow(exponent)),
        _ => Err(NoValue::TooLarge),
    }
}

/// The test of Miller and Rabin. With these bases it is known to make no mistake below 2⁸¹.
fn is_prime(number: &BigInt) -> Result<bool, NoValue> {
    const BASES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];

    if *number < BigInt::from(2) {
        return Ok(false);
    }
    if let Some(&base) = BASES.iter().find(|&&base| number % base == BigInt::ZERO) {
        return Ok(*number == BigInt::from(base));
    }
    if number.bits() > 81 {
        return Err(NoValue::TooLarge);
    }

    let minus_one = number - 1u8;
    let doublings = minus_one.trailing_zeros().unwrap_or(0);
    let odd_part = &minus_one >> doublings;
    let passes = |&base: &u32| {
        let mut value = BigInt::from(base).modpow(&odd_part, number);
        if value == BigInt::from(1) {
            return true;
        }
        for _ in 0..doublings {
            if value == minus_one {
                return true;
            }
            value = &value * &value % number;
        }
        false
    };
    Ok(BASES.iter().all(passes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn primes_are_those_without_a_divisor() {
        for number in -3i64..4000 {
            let expected = number >= 2 && (2..=number.isqrt()).all(|divisor| number % divisor != 0);
            assert_eq!(is_prime(&number.into()), Ok(expected), "{number}");
        }
        // 149,491 · 747,451 · 34,233,211 passes the test for each base up to 31.
        assert_eq!(is_prime(&3_825_123_056_546_413_051u64.into()), Ok(false));
        assert_eq!(is_prime(&((1u64 << 61) - 1).into()), Ok(true));
    }
}
