//! Where each declared name and each state is written in a spec.

use super::position::touches;
use crate::lower::Spec;
use crate::lower::set::is_variable;
use crate::source::Span;
use crate::support::Ordered;
use crate::syntax::ast::{Expr, ExprId, Formula, StatementKind};
use crate::syntax::text_of;

/// The functions whose results keep their operand's state names.
const NAME_KEEPERS: [&str; 5] = ["trim", "with_sink", "with_endmarker", "remove_eps", "reduce"];

/// What a word in the text refers to.
#[derive(Clone, PartialEq)]
pub enum Referent {
    Name(String),
    State { automaton: String, name: String },
}

pub struct Occurrence {
    pub span: Span,
    pub referent: Referent,
}

/// In the order of the text.
pub struct Occurrences(Vec<Occurrence>);

impl Occurrences {
    pub fn of(spec: &Spec) -> Self {
        let mut found = states(spec);

        for span in name_spans(spec) {
            let name = spelled(spec, span);
            // Before its declaration, the same word is a built-in or an error.
            if spec.scope.get(&name).is_some_and(|binding| binding.place.span.start <= span.start) {
                found.push(Occurrence { span, referent: Referent::Name(name) });
            }
        }

        found.order_by_key(|occurrence| occurrence.span);
        Occurrences(found)
    }

    pub fn all(&self) -> &[Occurrence] {
        &self.0
    }

    /// Those that begin within a span.
    pub fn within(&self, span: Span) -> &[Occurrence] {
        let first = self.0.partition_point(|occurrence| occurrence.span.start < span.start);
        let end = self.0.partition_point(|occurrence| occurrence.span.start < span.end);
        &self.0[first..end]
    }

    pub fn at(&self, offset: u32) -> Option<&Occurrence> {
        self.0.iter().rfind(|occurrence| touches(occurrence.span, offset))
    }

    pub fn spans_of(&self, referent: &Referent) -> Vec<Span> {
        let same = self.0.iter().filter(|occurrence| occurrence.referent == *referent);
        same.map(|occurrence| occurrence.span).collect()
    }
}

/// Without quotes and escapes. One with a bad escape has its error already, and names nothing.
pub fn spelled(spec: &Spec, span: Span) -> String {
    text_of(&spec.file, span).map(String::from).unwrap_or_default()
}

/// The states in the items of automata, and those after a dot.
fn states(spec: &Spec) -> Vec<Occurrence> {
    let mut found = Vec::new();
    let mut add = |automaton: &str, span: Span| {
        let referent = Referent::State { automaton: automaton.into(), name: spelled(spec, span) };
        found.push(Occurrence { span, referent });
    };

    for statement in &spec.ast.statements {
        let StatementKind::Automaton(automaton) = &statement.kind else { continue };
        let name = spelled(spec, automaton.name);
        for item in spec.ast.items(automaton) {
            for span in spec.ast.mentions(item) {
                add(&name, span);
            }
        }
    }

    for node in spec.ast.all_exprs() {
        if let Expr::StartedIn(operand, span) = node.kind
            && let Some(automaton) = owner(spec, operand)
        {
            add(automaton, span);
        }
    }
    found
}

/// Every word that stands where a declared name can.
fn name_spans(spec: &Spec) -> Vec<Span> {
    let mut spans = Vec::new();

    for statement in &spec.ast.statements {
        spans.extend(statement.kind.declared());
        if let StatementKind::Assert(assertion) = &statement.kind {
            spans.extend(assertion.claims.iter().filter_map(|claim| claim.bound));
        }
    }

    for node in spec.ast.all_exprs() {
        if matches!(node.kind, Expr::Name) {
            spans.push(node.span);
        }
    }

    // A set's condition may use a declared number, unless its name is that of a variable.
    for node in spec.ast.all_formulas() {
        let is_number = spec.scope.get(spec.file.slice(node.span)).is_some_and(|binding| binding.is_number());
        if matches!(node.kind, Formula::Atom) && is_number && !is_variable(&spelled(spec, node.span)) {
            spans.push(node.span);
        }
    }
    spans
}

/// The name of the declaration whose states an expression has.
fn owner(spec: &Spec, mut id: ExprId) -> Option<&str> {
    loop {
        let node = spec.ast.expr(id);
        id = match &node.kind {
            Expr::Parenthesized(inner) | Expr::StartedIn(inner, _) => *inner,
            Expr::Call(function, arguments) if NAME_KEEPERS.contains(&spec.file.slice(*function)) => {
                *arguments.first()?
            }
            Expr::Name => {
                let binding = spec.scope.get(&spelled(spec, node.span))?;
                match let_value(spec, binding.place.span, node.span.start) {
                    Some(value) => value,
                    None => return Some(&binding.name),
                }
            }
            _ => return None,
        };
    }
}

/// The value of the `let` that declares a name. It must end before `used_at`, or `let A = A` would be followed for ever.
fn let_value(spec: &Spec, declared: Span, used_at: u32) -> Option<ExprId> {
    for statement in &spec.ast.statements {
        if let StatementKind::Let { name, value } = statement.kind
            && name == declared
            && statement.span.end <= used_at
        {
            return Some(value);
        }
    }
    None
}
