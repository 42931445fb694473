//! Regexes alone are read over Unicode, but a student may have meant just the letters that they mention.
//! These notes say when that would change the answer.

use std::sync::Arc;

use crate::automata::Budget;
use crate::automata::Symbol;
use crate::automata::compare::ANY_LENGTH;
use crate::check::facts::Sides;
use crate::eval::term::{Op, Term};
use crate::lower::operands::Operands;
use crate::model::Alphabet;
use crate::source::{Code, Diagnostic, Severity};

const MOST_STATES: usize = 100_000;
const MOST_STEPS: u64 = 20_000_000;

/// For a comparison that came out as `sides` over Unicode.
pub fn of_relation(operands: &Operands, sides: &Sides, longest: usize, budget: &Budget) -> Option<Diagnostic> {
    let alphabet = operands.inferred.as_ref().filter(|alphabet| alphabet.len() > 0)?;
    let [left, right] = operands.over_inferred.as_deref()? else { return None };
    if is_whole(left) && is_whole(right) {
        return None;
    }

    match Sides::of(left, right, longest, &budget.optional(MOST_STATES, MOST_STEPS)) {
        Ok(narrower) if narrower.relation() == sides.relation() => None,
        Ok(narrower) => Some(note(alphabet, &format!("the answer would be `{}`", narrower.relation()))),
        Err(_) => Some(note(alphabet, "the answer might differ")),
    }
}

/// For one language that is printed over Unicode.
pub fn of_language(operands: &Operands, budget: &Budget) -> Option<Diagnostic> {
    let alphabet = operands.inferred.as_ref().filter(|alphabet| alphabet.len() > 0)?;
    let narrower = operands.over_inferred.as_ref()?.first()?;
    if is_whole(narrower) {
        return None;
    }

    let budget = budget.optional(MOST_STATES, MOST_STEPS);
    match Term::least_difference(&operands.values[0].term, narrower, ANY_LENGTH, &budget) {
        Ok(None) => None,
        Ok(Some(_)) => Some(note(alphabet, "the language would differ")),
        Err(_) => Some(note(alphabet, "the language might differ")),
    }
}

/// Whether a term surely has the same words over any larger alphabet, so that there is nothing to compare.
fn is_whole(term: &Arc<Term>) -> bool {
    term.post_order(|_| true).iter().all(|part| match &part.op {
        Op::Regex(regex, _) => regex.is_whole(),
        Op::Union | Op::Intersection | Op::Concat | Op::Star | Op::Reverse => true,
        _ => false,
    })
}

fn note(alphabet: &Alphabet, consequence: &str) -> Diagnostic {
    let message = format!("over just the symbols mentioned, {}, {consequence}", alphabet.summary());

    // Only letters and digits are safe to show as part of a command line.
    let symbols: Vec<Symbol> = Symbol::all(alphabet.len()).collect();
    let list = alphabet.show_symbols(&symbols).join(",");
    let is_plain = list.len() <= 40 && alphabet.listed().all(|symbol| symbol.chars().all(char::is_alphanumeric));
    let help = if is_plain {
        format!("if you meant that, add `--alphabet {list}`")
    } else {
        "if you meant that, list the symbols after `--alphabet`, or add `--alphabet ascii`".into()
    };
    Diagnostic::new(Severity::Note, Code::InferredAlphabet, message).help(help)
}
