//! Quick fixes: the edits that findings bring along.

use super::analysis::Analysis;
use super::types::{CodeAction, Range, TextEdit, WorkspaceEdit};
use super::{diagnostics, position};
use crate::source::{Fix, Place};

/// The fixes of the findings that have a label on the lines of `range`.
pub fn quick_fixes(analysis: &Analysis, range: Range) -> Vec<CodeAction> {
    let file = &analysis.spec.file;
    let first_line = file.line_span(file.line_of(analysis.offset(range.start)));
    let last_line = file.line_span(file.line_of(analysis.offset(range.end)));
    let is_near = |place: &Place| {
        analysis.is_here(place) && first_line.start <= place.span.end && place.span.start <= last_line.end
    };

    let mut actions = Vec::new();
    for finding in &analysis.findings {
        let Some(fix) = &finding.fix else { continue };
        if !finding.labels.iter().any(|label| is_near(&label.place)) {
            continue;
        }

        let Some(edits) = edits_of(analysis, fix) else { continue };
        actions.push(CodeAction {
            title: fix.title.clone(),
            kind: "quickfix",
            diagnostics: vec![diagnostics::marker(analysis, finding)],
            edit: WorkspaceEdit::of_document(&analysis.uri, edits),
        });
    }
    actions
}

/// `None` if the fix would change another file.
pub fn edits_of(analysis: &Analysis, fix: &Fix) -> Option<Vec<TextEdit>> {
    if !fix.edits.iter().all(|(place, _)| analysis.is_here(place)) {
        return None;
    }
    Some(fix.edits.iter().map(|(place, new)| position::edit(place, new)).collect())
}
