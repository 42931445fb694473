//! Reads a set from the syntax tree: which names are words and which are variables, and what its condition means.

mod condition;
mod doubts;
mod names;
mod number;
mod pattern;
mod quantifier;
mod reader;
#[cfg(test)]
mod tests;
mod word;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::automata::Word;
use crate::eval::set::{Condition, Piece, Probe, Set, Text};
use crate::eval::term::{Op, Term};
use crate::lower::scope::Evaluator;
use crate::source::{DEEPEST_NESTING, Diagnostic, Span};
use crate::syntax::ast;
pub use names::{is_customary_variable, is_variable};
use reader::{Reader, all};

impl Evaluator<'_> {
    pub(in crate::lower) fn set(&mut self, written: &ast::Set, span: Span) -> Option<Arc<Term>> {
        let alphabet = self.alphabet(span)?;
        let mut reader = Reader::new(self, alphabet.clone(), written);

        let patterns = all(written.patterns.iter().map(|pattern| reader.pattern(pattern)))?;
        let domain = reader.domain(&patterns);
        let conditions = reader.conditions(&written.conditions);
        let condition = Condition::all([domain?, conditions?]);
        reader.check_variables(&patterns)?;

        if written.conditions.is_empty()
            && written.domain.is_none()
            && let Some(words) = listed_words(&patterns)
        {
            reader.warn_of_symbols(&patterns);
            return Some(Term::leaf(&alphabet, Op::Words(words.into())));
        }

        // Finding the digits takes a pass over the alphabet.
        let has_value = reader.probes.iter().any(|probe| matches!(probe, Probe::Value(..)));
        let set = Set {
            patterns,
            condition,
            probes: reader.probes.clone(),
            word_variables: reader.word_variables.len(),
            symbol_count: alphabet.len(),
            digits: if has_value { names::digits(&alphabet) } else { FxHashMap::default() },
            opacity: None,
            bounded_variables: Vec::new(),
        };
        let set = set.analysed();
        reader.warn_of_doubts(&set);

        let languages = reader.languages;
        let term = Term::over(alphabet, Op::Set(Arc::new(set)), languages);
        if term.set_depth > DEEPEST_NESTING {
            return self.report(Diagnostic::too_deep(self.place(span)));
        }
        Some(term)
    }
}

impl Reader<'_, '_> {
    /// The condition that `{ w in L | … }` has before its bar.
    fn domain(&mut self, patterns: &[Vec<Piece>]) -> Option<Condition> {
        let Some(id) = self.written.domain else { return Some(Condition::known(true)) };
        let span = self.evaluator.ast.expr(id).span;
        let language = self.evaluator.language(id)?;

        let pattern = match patterns {
            [pattern] if pattern.iter().all(|piece| piece.exponent.is_none()) => pattern,
            _ => {
                let message = "only one pattern without exponents can stand before `in`";
                return self.error(span, message, "intersect the set with this language: `{ … } & L`");
            }
        };

        let word = word::joined(pattern.iter().map(|piece| piece.text.clone()));
        self.languages.push(language);
        let probe = self.probe(Probe::In(word, self.languages.len() - 1));
        Some(Condition::Holds(probe, self.evaluator.place(span)))
    }
}

/// The words, if the patterns have neither variables nor exponents.
fn listed_words(patterns: &[Vec<Piece>]) -> Option<Vec<Word>> {
    let mut words = Vec::new();
    for pattern in patterns {
        let mut word = Word::new();
        for piece in pattern {
            let (Text::Literal(symbols), None) = (&piece.text, &piece.exponent) else { return None };
            word.extend(symbols);
        }
        words.push(word);
    }
    Some(words)
}
