//! Renames a declaration or a state, within its document.

use rustc_hash::FxHashSet;

use super::analysis::Analysis;
use super::occurrences::Referent;
use super::position;
use super::types::{Position, WorkspaceEdit};
use crate::lower::Spec;
use crate::source::{Code, Span, text};
use crate::syntax::ast::{Expr, StatementKind};

/// The edits, or why there can be none.
pub fn rename(analysis: &Analysis, position: Position, new_name: &str) -> Result<WorkspaceEdit, String> {
    let spec = &analysis.spec;
    let Some(occurrence) = analysis.occurrences.at(analysis.offset(position)) else {
        return Err("there is no name or state here".into());
    };
    if analysis.findings.iter().any(|finding| finding.code == Code::Syntax) {
        return Err("mend the syntax errors first, or some uses could be missed".into());
    }

    let new_name = text::nfc(new_name);
    let renamed = with_name(spec, &occurrence.referent, &new_name)?;
    if renamed != occurrence.referent && is_in_use(analysis, &renamed) {
        return Err(format!("`{new_name}` is in use already"));
    }

    // A state's name may need quotes.
    let written = text::name(&new_name);
    let imported = imports_without_alias(spec);
    let mut edits = Vec::new();
    for span in analysis.occurrences.spans_of(&occurrence.referent) {
        let place = spec.file.place(span);
        if imported.contains(&span) {
            // The other file still knows it by the old name.
            edits.push(position::edit(&place, &format!("{} as {written}", place.text())));
        } else {
            edits.push(position::edit(&place, &written));
        }
    }
    Ok(WorkspaceEdit::of_document(&analysis.uri, edits))
}

fn with_name(spec: &Spec, old: &Referent, new_name: &str) -> Result<Referent, String> {
    match old {
        Referent::Name(_) => {
            let needs_quotes = text::name(new_name) != new_name;
            if needs_quotes || text::is_digits(new_name) || text::is_epsilon(new_name) {
                return Err(format!("`{new_name}` cannot be a name"));
            }
            Ok(Referent::Name(new_name.into()))
        }
        Referent::State { automaton, .. } => {
            if !is_written_here(spec, automaton) {
                return Err("this state is declared in another file".into());
            }
            Ok(Referent::State { automaton: automaton.clone(), name: new_name.into() })
        }
    }
}

fn is_written_here(spec: &Spec, automaton: &str) -> bool {
    let Some(binding) = spec.scope.get(automaton) else { return false };
    spec.ast.statements.iter().any(|statement| match &statement.kind {
        StatementKind::Automaton(written) => written.name == binding.place.span,
        _ => false,
    })
}

fn is_in_use(analysis: &Analysis, referent: &Referent) -> bool {
    if !analysis.occurrences.spans_of(referent).is_empty() {
        return true;
    }

    // A declaration would hide a built-in function that the spec calls.
    let Referent::Name(name) = referent else { return false };
    analysis.spec.ast.all_exprs().iter().any(|node| match node.kind {
        Expr::Call(function, _) => analysis.spec.file.slice(function) == name,
        _ => false,
    })
}

fn imports_without_alias(spec: &Spec) -> FxHashSet<Span> {
    let mut spans = FxHashSet::default();
    for statement in &spec.ast.statements {
        let StatementKind::Import { names, .. } = &statement.kind else { continue };
        for imported in names {
            if imported.alias.is_none() {
                spans.insert(imported.name);
            }
        }
    }
    spans
}
