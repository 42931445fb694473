//! Why a request gets no answer.

use serde::Serialize;

use crate::automata::Limit;
use crate::model::Stop;
use crate::source::{Code, Diagnostic};

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Refusal {
    pub message: String,
    pub details: Vec<String>,
    /// Whether a gesture would succeed if it were allowed to add symbols to the alphabet.
    pub needs_symbols: bool,
}

impl Refusal {
    pub fn new(message: impl Into<String>) -> Self {
        Refusal { message: message.into(), details: Vec::new(), needs_symbols: false }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.details.push(help.into());
        self
    }
}

impl From<Diagnostic> for Refusal {
    fn from(problem: Diagnostic) -> Self {
        Refusal { details: details(&problem), ..Refusal::new(&problem.message) }
    }
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        stop.into_diagnostic().into()
    }
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        Stop::from(limit).into()
    }
}

/// A diagnostic's notes and help. The page has no flags, so help that names one is said to be about the command.
pub fn details(problem: &Diagnostic) -> Vec<String> {
    let mut details = problem.notes.clone();
    for help in &problem.help {
        if !help.contains("`--") {
            details.push(help.clone());
        } else if problem.code == Code::Undecided {
            details.push("the playground has small limits; the command `autc` can go further".into());
        } else {
            details.push(format!("with the command `autc`: {help}"));
        }
    }
    details
}
