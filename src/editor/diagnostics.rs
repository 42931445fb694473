//! Findings as the editor marks them.

use super::analysis::Analysis;
use super::types::{Marker, MarkerSeverity, RelatedInformation};
use crate::source::{Diagnostic, Severity, Span};
use crate::syntax::ast::StatementKind;

pub fn diagnostics(analysis: &Analysis) -> Vec<Marker> {
    analysis.findings.iter().map(|finding| marker(analysis, finding)).collect()
}

pub(super) fn marker(analysis: &Analysis, finding: &Diagnostic) -> Marker {
    let anchor = anchor(analysis, finding);

    let mut related_information = Vec::new();
    for label in &finding.labels {
        let is_anchor = analysis.is_here(&label.place) && label.place.span == anchor;
        if !is_anchor {
            let location = analysis.location(&label.place);
            related_information.push(RelatedInformation { location, message: label.text.clone() });
        }
    }

    Marker {
        range: analysis.range(anchor),
        severity: severity(finding),
        code: finding.code.as_str(),
        source: "autc",
        message: message(finding),
        related_information,
    }
}

/// Where to show a finding. One in another file is shown at the import of that file, or else at the first import.
pub fn anchor(analysis: &Analysis, finding: &Diagnostic) -> Span {
    if let Some(own) = finding.labels.iter().find(|label| analysis.is_here(&label.place)) {
        return own.place.span;
    }

    let mut first_import = None;
    for statement in &analysis.spec.ast.statements {
        let StatementKind::Import { path, .. } = statement.kind else { continue };
        let written = analysis.spec.file.slice(path).trim_matches(['"', '\'']);
        if finding.file_name().is_some_and(|name| name.ends_with(written)) {
            return path;
        }
        first_import.get_or_insert(path);
    }
    first_import.unwrap_or_default()
}

fn severity(finding: &Diagnostic) -> MarkerSeverity {
    match finding.severity {
        Severity::Error => MarkerSeverity::ERROR,
        // That the editor's small limits were reached is no fault of the spec.
        Severity::Warning if finding.is_undecided() => MarkerSeverity::INFORMATION,
        Severity::Warning => MarkerSeverity::WARNING,
        Severity::Note => MarkerSeverity::INFORMATION,
    }
}

fn message(finding: &Diagnostic) -> String {
    let mut lines = vec![finding.message.clone()];
    lines.extend(finding.notes.iter().map(|note| format!("note: {note}")));

    if finding.is_undecided() {
        // Its own help names flags, which do not raise the editor's limits.
        lines.push("help: the editor has small limits; run `autc check`".into());
    } else {
        lines.extend(finding.help.iter().map(|help| format!("help: {help}")));
    }
    lines.join("\n")
}
