//! Where each name and state occurs: go to definition, references and rename.

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::protocol;
use crate::lower::Spec;
use crate::lower::set::is_variable;
use crate::model::Machine;
use crate::source::{Span, text};
use crate::syntax::ast::{Expr, ExprId, Formula, StatementKind};
use crate::syntax::text_of;

#[derive(Clone, PartialEq)]
pub enum Symbol {
    Name(String),
    /// The name of the automaton that declares it, and its own.
    State(String, String),
}

pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
}

/// The functions whose results keep their operand's state names.
const NAME_KEEPERS: [&str; 4] = ["trim", "with_sink", "remove_eps", "reduce"];

pub fn occurrences(spec: &Spec) -> Vec<Occurrence> {
    let (ast, spelled) = (&spec.ast, |span| text_of(&spec.file, span).map(String::from).unwrap_or_default());
    let (mut found, mut names) = (Vec::new(), Vec::new());
    for statement in &ast.statements {
        names.extend(statement.kind.declared());
        match &statement.kind {
            StatementKind::Automaton(automaton) => {
                let states = ast.items(automaton).iter().flat_map(|item| ast.mentions(item));
                found.extend(
                    states
                        .map(|span| Occurrence { span, symbol: Symbol::State(spelled(automaton.name), spelled(span)) }),
                );
            }
            StatementKind::Assert(assertion) => names.extend(assertion.claims.iter().filter_map(|claim| claim.bound)),
            _ => {}
        }
    }
    for node in ast.all_exprs() {
        match node.kind {
            Expr::Name => names.push(node.span),
            Expr::StartedIn(automaton, span) => found.extend(
                owner(spec, automaton).map(|owner| Occurrence { span, symbol: Symbol::State(owner, spelled(span)) }),
            ),
            _ => {}
        }
    }
    let is_number = |span| {
        !is_variable(&spelled(span)) && spec.scope.get(spec.file.slice(span)).is_some_and(|binding| binding.is_number())
    };
    names.extend(
        ast.all_formulas()
            .iter()
            .filter(|node| matches!(node.kind, Formula::Atom) && is_number(node.span))
            .map(|node| node.span),
    );
    let is_declared =
        |span: &Span| spec.scope.get(&spelled(*span)).is_some_and(|binding| binding.place.span.start <= span.start);
    found.extend(
        names.into_iter().filter(is_declared).map(|span| Occurrence { span, symbol: Symbol::Name(spelled(span)) }),
    );
    found.sort_by_key(|occurrence| occurrence.span);
    found
}

/// The declaration whose states an expression has.
fn owner(spec: &Spec, mut id: ExprId) -> Option<String> {
    loop {
        let node = spec.ast.expr(id);
        id = match &node.kind {
            Expr::Parenthesized(inner) | Expr::StartedIn(inner, _) => *inner,
            Expr::Call(function, arguments) if NAME_KEEPERS.contains(&spec.file.slice(*function)) => {
                *arguments.first()?
            }
            Expr::Name => {
                let binding = spec.scope.get(&text_of(&spec.file, node.span).ok()?)?;
                let value =
                    spec.ast.statements.iter().filter(|statement| statement.span.end <= node.span.start).find_map(
                        |statement| match statement.kind {
                            StatementKind::Let { name, value } if name == binding.place.span => Some(value),
                            _ => None,
                        },
                    );
                let Some(value) = value else { return Some(binding.name.clone()) };
                value
            }
            _ => return None,
        };
    }
}

impl Analysis {
    pub fn occurrence_at(&self, offset: u32) -> Option<&Occurrence> {
        self.occurrences.iter().rfind(|occurrence| (occurrence.span.start..=occurrence.span.end).contains(&offset))
    }

    pub fn spans_of<'a>(&'a self, symbol: &'a Symbol) -> impl Iterator<Item = Span> + 'a {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == *symbol).map(|occurrence| occurrence.span)
    }

    pub fn machine(&self, name: &str) -> Option<&Machine> {
        self.spec.scope.get(name)?.term.as_ref()?.written_machine()
    }

    pub fn definition(&self, offset: u32) -> Option<Value> {
        let symbol = &self.occurrence_at(offset)?.symbol;
        let place = match symbol {
            Symbol::Name(name) => Some(self.spec.scope.get(name)?.place.clone()),
            Symbol::State(owner, name) => {
                self.machine(owner).and_then(|machine| machine.place_of_state(machine.names.find(name)?))
            }
        };
        // An automaton with an error has no states to ask.
        Some(self.location(&place.or_else(|| Some(self.spec.file.place(self.spans_of(symbol).next()?)))?))
    }

    pub fn references(&self, offset: u32) -> Value {
        let spans = self.occurrence_at(offset).into_iter().flat_map(|occurrence| self.spans_of(&occurrence.symbol));
        spans.map(|span| self.location(&self.spec.file.place(span))).collect()
    }

    pub fn rename(&self, offset: u32, new: &str) -> Result<Value, String> {
        let (symbol, new) =
            (&self.occurrence_at(offset).ok_or("there is no name or state here")?.symbol, text::nfc(new));
        let statements = &self.spec.ast.statements;
        if self.findings.iter().any(|finding| finding.code == crate::source::Code::Syntax) {
            return Err("mend the syntax errors first, or some uses could be missed".into());
        }
        let (renamed, written) = match symbol {
            Symbol::Name(_) if text::name(&new) != new || text::is_digits(&new) || text::is_epsilon(&new) => {
                return Err(format!("`{new}` cannot be a name"));
            }
            Symbol::Name(_) => (Symbol::Name(new.to_string()), new.to_string()),
            Symbol::State(owner, _) => {
                let is_own = |kind: &StatementKind| matches!(kind, StatementKind::Automaton(automaton) if self.spec.scope.get(owner).is_some_and(|binding| binding.place.span == automaton.name));
                if !statements.iter().any(|statement| is_own(&statement.kind)) {
                    return Err("this state is declared in another file".into());
                }
                (Symbol::State(owner.clone(), new.to_string()), text::name(&new).into_owned())
            }
        };
        let is_called = self.spec.ast.all_exprs().iter().any(|node| matches!(node.kind, Expr::Call(name, _) if renamed == Symbol::Name(self.spec.file.slice(name).into())));
        if renamed != *symbol && (is_called || self.spans_of(&renamed).next().is_some()) {
            return Err(format!("`{new}` is in use already"));
        }
        let imported = statements.iter().flat_map(|statement| {
            if let StatementKind::Import { names, .. } = &statement.kind { &names[..] } else { &[] }
        });
        let edit = |span: Span| {
            // The other file still knows it by the old name.
            let is_import = imported.clone().any(|imported| imported.name == span && imported.alias.is_none());
            protocol::edit(
                &self.spec.file.place(span),
                &if is_import { format!("{} as {written}", self.spec.file.slice(span)) } else { written.clone() },
            )
        };
        Ok(json!({"changes": {&self.uri: self.spans_of(symbol).map(edit).collect::<Value>()}}))
    }
}
