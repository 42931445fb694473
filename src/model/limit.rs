//! The message for a limit that was reached.

use crate::automata::Limit;
use crate::source::{Code, Diagnostic, text};

impl From<Limit> for Diagnostic {
    fn from(limit: Limit) -> Self {
        let (need, flag) = match limit {
            Limit::States(most) => (text::counted(most, "state"), "--max-states"),
            Limit::Memory(most) => (format!("{} of memory", text::bytes(most)), "--max-memory"),
            Limit::Time(most) => (format!("{} s", most.as_secs_f64()), "--timeout"),
        };
        Diagnostic::warning(Code::Undecided, format!("undecided: this needs more than the limit of {need}"))
            .help(format!("raise the limit with `{flag}`"))
    }
}
