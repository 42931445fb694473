//! What a set is made of: patterns, and a condition on what is measured of their variables.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::automata::{Symbol, Word};
use crate::source::Place;
use crate::syntax::ast::{Comparison, Operator};

/// It has a word if some pattern matches that word, with values for the variables that meet the condition.
///
/// Number variables range over all natural numbers, but no exponent may be negative.
pub struct Set {
    pub patterns: Vec<Vec<Piece>>,
    pub condition: Condition,
    pub probes: Vec<Probe>,
    /// How many there are, those of quantifiers included.
    pub word_variables: usize,
    pub symbol_count: usize,
    /// The value of each symbol that is a digit, if a probe asks for a value.
    pub digits: FxHashMap<Symbol, u32>,
    /// Why no automaton was found, if none was.
    pub opacity: Option<Opacity>,
    /// The number variables of which only so many values are tried. The set's author is warned of them.
    pub bounded_variables: Vec<usize>,
}

#[derive(Debug)]
pub struct Opacity {
    pub place: Place,
    pub reason: String,
}

#[derive(Clone)]
pub struct Piece {
    /// Never [`Text::Joined`].
    pub text: Text,
    /// Its only probes are number variables.
    pub exponent: Option<Integer>,
    pub place: Place,
}

#[derive(Clone, PartialEq)]
pub enum Text {
    Literal(Word),
    Variable {
        index: usize,
        is_reversed: bool,
    },
    /// Literals and at least one variable, one after the other: `x 0 y`.
    Joined(Vec<Text>),
}

/// Something measured. Tests yield 0 or 1.
#[derive(Clone, PartialEq)]
pub enum Probe {
    /// A number variable, by name.
    Number(String),
    Length(Text),
    Count(Text, Text),
    /// Undefined for a word with a symbol that is no digit in this base.
    Value(Text, u32),
    Test(Text, Relation, Text),
    /// Membership in the term's operand at this position.
    In(Text, usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    Equals,
    Starts,
    Ends,
    Contains,
}

#[derive(Clone, PartialEq)]
pub enum Integer {
    Constant(BigInt),
    Probe(usize),
    /// `+ - * / %`, from left to right. A divisor is a positive constant, and a quotient is rounded down.
    Chain(Box<Integer>, Vec<(Operator, Integer)>),
    Call(Function, Vec<Integer>),
}

/// `Abs` and `IsPrime` take one argument, and the others two.
#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Abs,
    Min,
    Max,
    Gcd,
    Power,
    /// Yields 0 or 1.
    IsPrime,
}

#[derive(Clone)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    /// False if a side is undefined.
    Compare(Integer, Comparison, Integer, Place),
    Holds(usize, Place),
    /// The condition holds for some value of the number variable with this probe, which stands nowhere else.
    Exists(usize, Box<Condition>, Place),
    ForParts(Box<Quantifier>),
}

/// `forall x in prefixes(w): …`, or the like.
#[derive(Clone)]
pub struct Quantifier {
    pub is_universal: bool,
    /// A word variable that stands only in the body.
    pub variable: usize,
    pub parts: Parts,
    pub whole: Text,
    pub body: Condition,
    pub place: Place,
}

/// All but runs include the empty word and the whole one.
#[derive(Clone, Copy, PartialEq)]
pub enum Parts {
    Prefixes,
    Suffixes,
    Factors,
    /// The blocks of this symbol that cannot be made longer.
    Runs(Symbol),
}

impl Text {
    pub fn reversed(self) -> Text {
        match self {
            Text::Literal(word) => Text::Literal(word.into_iter().rev().collect()),
            Text::Variable { index, is_reversed } => Text::Variable { index, is_reversed: !is_reversed },
            Text::Joined(parts) => Text::Joined(parts.into_iter().rev().map(Text::reversed).collect()),
        }
    }

    /// Its literals and variables, in order.
    pub fn parts(&self) -> &[Text] {
        match self {
            Text::Joined(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The index, if it is one variable.
    pub fn variable(&self) -> Option<usize> {
        if let Text::Variable { index, .. } = self { Some(*index) } else { None }
    }
}

impl Probe {
    /// The word that is measured, and the word that is looked for in it.
    pub fn texts(&self) -> (Option<&Text>, Option<&Text>) {
        match self {
            Probe::Number(_) => (None, None),
            Probe::Length(text) | Probe::Value(text, _) | Probe::In(text, _) => (Some(text), None),
            Probe::Count(text, other) | Probe::Test(text, _, other) => (Some(text), Some(other)),
        }
    }

    /// The literals and variables of both.
    pub fn parts(&self) -> impl Iterator<Item = &Text> {
        let (subject, other) = self.texts();
        subject.into_iter().chain(other).flat_map(Text::parts)
    }
}
