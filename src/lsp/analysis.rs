//! All that is known of one version of a document, and its diagnostics for the editor.

use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::names::{self, Occurrence};
use super::{fixes, protocol};
use crate::automata::Limits;
use crate::check::{Checker, Status};
use crate::formats::{self, Format};
use crate::lower::{Context, Options, Spec};
use crate::source::{Code, Diagnostic, Label, Place, Severity, SourceFile, Span};
use crate::syntax::ast::StatementKind;

const LIMITS: Limits = Limits { max_states: 50_000, max_memory: 64 << 20, timeout: Duration::from_millis(250) };
/// For all the assertions of a document together.
const PATIENCE: Duration = Duration::from_secs(1);

/// The options, within limits that never keep a typist waiting.
pub fn modest(options: Options) -> Options {
    Options { limits: LIMITS, parallel: false, ..options }
}

pub struct Analysis {
    pub uri: String,
    pub spec: Spec,
    pub findings: Vec<Diagnostic>,
    pub occurrences: Vec<Occurrence>,
}

impl Analysis {
    pub fn of(uri: &str, text: &str, options: &Options) -> Self {
        let (started, file) = (Instant::now(), SourceFile::new(protocol::path_of(uri), text.into()));
        // Aldebaran files share the ending, and are none of our business.
        let file = if formats::detect(&file) == Some(Format::Aldebaran) {
            SourceFile::new(&file.path, String::new())
        } else {
            file
        };
        let spec = Context::new(options).spec(&file, None);
        let (checker, mut findings) = (Checker::new(options), spec.diagnostics.clone());
        for assertion in &spec.assertions {
            if started.elapsed() > PATIENCE {
                let message = "undecided: from here on, the assertions would take too long for the editor";
                findings.push(Diagnostic::warning(Code::Undecided, message).label(assertion.place.clone(), ""));
                break;
            }
            let mut outcome = checker.assertion(assertion, assertion, &mut findings);
            if let (Status::Fail, Some(repair), Some(explanation)) =
                (outcome.status, &outcome.hints.repair, outcome.explanations.first_mut())
            {
                explanation.fix = fixes::of_repair(&spec, repair).or(explanation.fix.take());
            }
            findings.extend(outcome.explanations);
        }
        Analysis { uri: uri.into(), occurrences: names::occurrences(&spec), spec, findings }
    }

    pub fn is_here(&self, place: &Place) -> bool {
        Arc::ptr_eq(&place.file, &self.spec.file)
    }

    pub fn location(&self, place: &Place) -> Value {
        let uri = if self.is_here(place) { self.uri.clone() } else { protocol::uri_of(&place.file.path) };
        json!({"uri": uri, "range": protocol::range(place)})
    }

    pub fn diagnostics(&self) -> Value {
        self.findings.iter().map(|finding| self.diagnostic(finding)).collect()
    }

    /// Where to show a finding. One in another file is shown at the import of that file, or else the first import.
    fn anchor(&self, finding: &Diagnostic) -> Place {
        let imports = self.spec.ast.statements.iter().filter_map(|statement| {
            if let StatementKind::Import { path, .. } = statement.kind { Some(path) } else { None }
        });
        let is_culprit = |&path: &Span| {
            finding.file_name().is_some_and(|name| name.ends_with(self.spec.file.slice(path).trim_matches(['"', '\''])))
        };
        let own = finding.labels.iter().map(|label| &label.place).find(|place| self.is_here(place));
        own.cloned().unwrap_or_else(|| {
            self.spec.file.place(imports.clone().find(is_culprit).or(imports.clone().next()).unwrap_or_default())
        })
    }

    pub fn diagnostic(&self, finding: &Diagnostic) -> Value {
        let (anchor, is_undecided) = (self.anchor(finding), finding.is_undecided());
        let severity = match finding.severity {
            Severity::Error => 1,
            Severity::Warning if !is_undecided => 2,
            _ => 3,
        };
        let advice = ["the editor has small limits; run `autc check`".to_string()];
        let help = if is_undecided { &advice[..] } else { &finding.help };
        let lines = [finding.message.clone()]
            .into_iter()
            .chain(finding.notes.iter().map(|note| format!("note: {note}")))
            .chain(help.iter().map(|help| format!("help: {help}")));
        let is_related = |label: &&Label| !self.is_here(&label.place) || label.place.span != anchor.span;
        json!({
            "range": protocol::range(&anchor),
            "severity": severity,
            "code": finding.code.as_str(),
            "source": "autc",
            "message": lines.collect::<Vec<_>>().join("\n"),
            "relatedInformation": finding.labels.iter().filter(is_related).map(|label| json!({"location": self.location(&label.place), "message": label.text})).collect::<Value>(),
        })
    }
}
