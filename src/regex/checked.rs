//! What either dialect is read into.

use std::sync::Arc;

use regex_syntax::hir::Hir;

use super::assertions::{self, Assertion};
use crate::automata::{Budget, Columns, Language, Limit};
use crate::model::Alphabet;
use crate::source::{Code, Diagnostic, Place};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Rust,
    Textbook,
}

/// A regex that has been checked against its alphabet, but not yet compiled.
#[derive(Clone)]
pub struct Regex {
    pub alphabet: Arc<Alphabet>,
    pub(super) columns: Arc<Columns>,
    pub(super) hir: Hir,
    pub(super) assertions: Vec<Assertion>,
    /// What was probably not meant as it is read.
    pub warnings: Vec<Diagnostic>,
    /// Its place, if a larger alphabet would let `.`, `Σ` or a class in it match more.
    pub(super) narrowed: Option<Place>,
}

impl Regex {
    pub(super) fn new(alphabet: Arc<Alphabet>, columns: Arc<Columns>, hir: Hir) -> Self {
        Regex { alphabet, columns, hir, assertions: Vec::new(), warnings: Vec::new(), narrowed: None }
    }

    pub fn compile(&self, budget: &Budget) -> Result<Language, Limit> {
        let nfa = assertions::compile(&self.hir, &self.assertions, self.columns.count(), budget)?;
        Ok(Language { nfa, columns: self.columns.clone() })
    }

    /// Whether it has the same words over any larger alphabet.
    pub fn is_whole(&self) -> bool {
        self.narrowed.is_none()
    }

    /// The warning that is due if nobody chose the alphabet, and it makes the regex match less than it says.
    pub fn narrowing(&self) -> Option<Diagnostic> {
        let place = self.narrowed.clone()?;
        let message = format!("no alphabet is given, so this regex is narrowed to {}", self.alphabet.summary());
        let warning =
            Diagnostic::warning(Code::InferredAlphabet, message).label(place, "this could match more symbols");
        Some(warning.help("say what is meant with `--alphabet` or an `alphabet` line: a list, `ascii` or `unicode`"))
    }
}
