//! Sets with variables: patterns, and a condition on what is measured of the variables.
//!
//! Any set can say whether it has a word: the [`matcher`] tries each match, [`measure`] puts in what is measured, and
//! [`solve`] looks for the numbers that are left. Many sets also have an [`automaton`].

mod automaton;
mod cuts;
mod eliminate;
mod excerpt;
mod integer;
mod interval;
mod linear;
mod logic;
mod matcher;
mod measure;
mod solve;
mod tree;

use crate::source::{Code, Diagnostic};
pub use solve::{LEAST_SEARCHED, place_of};
pub use tree::*;

impl Set {
    /// Fills in what cannot be read off: whether it is opaque, and which variables are bounded.
    pub fn analysed(mut self) -> Set {
        self.opacity = self.check_compiles().err();
        self.bounded_variables = self.endless_variables();
        self
    }

    pub fn opacity(&self) -> Option<&Opacity> {
        self.opacity.as_ref()
    }

    /// The error for a use that needs an automaton.
    pub fn needs_memory(&self) -> Diagnostic {
        let message = "this needs an automaton, but a set in it can only decide single words";
        let mut error = Diagnostic::error(Code::Opaque, message);
        if let Some(Opacity { place, reason }) = &self.opacity {
            error = error.label(place.clone(), reason);
        }
        error.help(
            "test single words with `accepts` or `autc run`, or bound a comparison with `up to 10` or `--up-to 10`",
        )
    }

    /// A regular set that holds this one: the patterns alone, with every variable and exponent free.
    pub fn outline(&self) -> Set {
        let mut patterns = self.patterns.clone();

        // Each piece gets a variable of its own, numbered by its place.
        for pattern in &mut patterns {
            for (index, piece) in pattern.iter_mut().enumerate() {
                if piece.text.variable().is_some() {
                    piece.text = Text::Variable { index, is_reversed: false };
                    piece.exponent = None;
                } else if piece.exponent.as_ref().is_some_and(|exponent| exponent.constant().is_none()) {
                    piece.exponent = Some(Integer::Probe(index));
                }
            }
        }

        let longest = patterns.iter().map(Vec::len).max().unwrap_or(0);
        Set {
            patterns,
            condition: Condition::known(true),
            probes: vec![Probe::Number(String::new()); longest],
            word_variables: longest,
            symbol_count: self.symbol_count,
            digits: self.digits.clone(),
            opacity: None,
            bounded_variables: Vec::new(),
        }
    }
}
