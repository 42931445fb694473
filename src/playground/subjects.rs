//! What can be drawn, run and explained, and where the text speaks of it.

use std::sync::Arc;

use serde::Serialize;

use super::refusal::Refusal;
use crate::editor::types::Range;
use crate::editor::{self, Analysis, Referent};
use crate::eval::term::{Term, Type};
use crate::lower::{Assertion, Spec};
use crate::source::{Span, text};
use crate::syntax::ast::StatementKind;
use crate::syntax::format::on_one_line;

/// A declared name, or an operand of an assertion.
pub struct Subject {
    pub name: String,
    /// `None` if it has an error.
    pub term: Option<Arc<Term>>,
    is_declared: bool,
    /// The operands that are written like this.
    spans: Vec<Span>,
}

/// All that the page needs to know of a text before it is checked.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reading {
    /// As the language server encodes them.
    tokens: Vec<usize>,
    token_types: [&'static str; 9],
    subjects: Vec<Listed>,
    /// Of those around the cursor, the last one counts.
    regions: Vec<Region>,
    imports: Vec<String>,
    is_exercise: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Listed {
    name: String,
    is_declared: bool,
    is_written_out: bool,
}

#[derive(Serialize)]
struct Region {
    range: Range,
    subject: String,
}

pub fn all(spec: &Spec) -> Vec<Subject> {
    let mut subjects = Vec::new();
    for binding in &spec.scope.bindings {
        if binding.term.as_deref().is_none_or(is_language) {
            let name = binding.name.clone();
            subjects.push(Subject { name, term: binding.term.clone(), is_declared: true, spans: Vec::new() });
        }
    }

    for claim in spec.assertions.iter().flat_map(|assertion| assertion.claims.iter().flatten()) {
        for operand in claim.operands() {
            let is_bare_word = operand.term.single_word().is_some();
            if !is_language(&operand.term) || is_bare_word {
                continue;
            }

            // The same text means another language under another alphabet.
            let mut name = on_one_line(&spec.file, operand.place.span);
            let namesake = subjects.iter().find(|subject| subject.name == name);
            if namesake.and_then(|it| it.term.as_ref()).is_some_and(|term| term.alphabet != operand.term.alphabet) {
                name = format!("{name} on line {}", operand.place.line());
            }

            match subjects.iter_mut().find(|subject| subject.name == name) {
                Some(subject) => subject.spans.push(operand.place.span),
                None => {
                    let term = Some(operand.term.clone());
                    subjects.push(Subject { name, term, is_declared: false, spans: vec![operand.place.span] });
                }
            }
        }
    }
    subjects
}

fn is_language(term: &Term) -> bool {
    term.value_type() != Type::Number && !term.needs_submission
}

pub fn term(spec: &Spec, name: &str) -> Result<Arc<Term>, Refusal> {
    let shown = text::code(name);
    match all(spec).into_iter().find(|subject| subject.name == name) {
        Some(Subject { term: Some(term), .. }) => Ok(term),
        Some(_) => Err(Refusal::new(format!("{shown} has an error")).help("mend that first")),
        None => Err(Refusal::new(format!("there is no automaton or language {shown}"))),
    }
}

/// The operand of an assertion that is best to look at: the first one that has states of its own.
pub fn chief<'a>(subjects: &'a [Subject], assertion: &Assertion) -> Option<&'a Subject> {
    let whole = assertion.place.span.range();
    let mut operands = Vec::new();
    for subject in subjects {
        if let Some(span) = subject.spans.iter().find(|span| whole.contains(&(span.start as usize))) {
            let has_states = subject.term.as_ref().is_some_and(|term| term.value_type() == Type::Automaton);
            operands.push(((!has_states, span.start), subject));
        }
    }
    operands.into_iter().min_by_key(|(rank, _)| *rank).map(|(_, subject)| subject)
}

pub fn reading(analysis: &Analysis) -> Reading {
    let spec = &analysis.spec;
    let subjects = all(spec);

    let mut listed = Vec::new();
    for subject in &subjects {
        let is_written_out = spec.ast.statements.iter().any(|statement| match &statement.kind {
            StatementKind::Automaton(automaton) => spec.file.slice(automaton.name) == subject.name,
            _ => false,
        });
        listed.push(Listed { name: subject.name.clone(), is_declared: subject.is_declared, is_written_out });
    }

    Reading {
        tokens: editor::semantic_tokens(analysis).data,
        token_types: editor::TOKEN_TYPES,
        regions: regions(analysis, &subjects),
        subjects: listed,
        imports: analysis.imports.iter().map(|path| path.to_string_lossy().into_owned()).collect(),
        is_exercise: spec.slot.is_some(),
    }
}

/// Statements, then the operands within them, and then the names within those.
fn regions(analysis: &Analysis, subjects: &[Subject]) -> Vec<Region> {
    let spec = &analysis.spec;
    let mut regions = Vec::new();
    let mut add = |span: Span, name: &str| {
        if subjects.iter().any(|subject| subject.name == name) {
            regions.push(Region { range: analysis.range(span), subject: name.into() });
        }
    };

    for statement in &spec.ast.statements {
        if let Some(&name) = statement.kind.declared().first() {
            add(statement.span, spec.file.slice(name));
        }
    }
    for assertion in &spec.assertions {
        if let Some(subject) = chief(subjects, assertion) {
            add(assertion.place.span, &subject.name);
        }
    }

    for subject in subjects {
        for &span in &subject.spans {
            add(span, &subject.name);
        }
    }
    for occurrence in analysis.occurrences.all() {
        if let Referent::Name(name) = &occurrence.referent {
            add(occurrence.span, name);
        }
    }
    regions
}
