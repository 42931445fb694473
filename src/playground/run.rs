//! A word's run, one symbol at a time.

use serde::Serialize;

use super::drawing::MOST_STATES;
use super::refusal::Refusal;
use super::request::Word;
use super::subjects;
use crate::automata::{Column, EPSILON, State, Symbol};
use crate::check::runs::Trace;
use crate::editor::Analysis;
use crate::explain::read_word;
use crate::model::{Alphabet, Machine};
use crate::source::text;

/// A longer word gets only its verdict.
const MOST_STEPS: usize = 500;
const MOST_NAMED_STATES: usize = 8;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    /// The word as it would be typed.
    typed: String,
    symbols: Vec<String>,
    is_accepted: bool,
    /// Before the word, and after each symbol until the run is stuck. Empty if there is no small automaton.
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    states: Vec<String>,
    /// Those that led here.
    arrows: Vec<[String; 2]>,
    sentence: String,
}

pub fn of(analysis: &Analysis, subject: &str, word: &Word) -> Result<Run, Refusal> {
    let term = subjects::term(&analysis.spec, subject)?;
    let alphabet = &term.alphabet;
    let word = symbols_of(word, alphabet)?;
    let trace = Trace::of(&term, word.clone(), &analysis.options.budget())?;

    let mut all_steps = Vec::new();
    if let Some((machine, sets)) = &trace.steps
        && machine.nfa.state_count() <= MOST_STATES
        && word.len() <= MOST_STEPS
    {
        all_steps = steps(machine, &word, sets);
    }

    Ok(Run {
        typed: alphabet.spell(&word).join(if alphabet.has_long_symbol() { " " } else { "" }),
        symbols: word.iter().map(|&symbol| text::visible(&alphabet.symbol(symbol)).into_owned()).collect(),
        is_accepted: trace.is_accepted,
        steps: all_steps,
    })
}

fn symbols_of(word: &Word, alphabet: &Alphabet) -> Result<Vec<Symbol>, Refusal> {
    match word {
        Word::Typed(typed) => Ok(read_word(typed, alphabet)?),
        Word::Symbols(symbols) => {
            let find =
                |symbol: &String| alphabet.find(symbol).ok_or_else(|| alphabet.unknown_symbol(symbol, None).into());
            symbols.iter().map(find).collect()
        }
    }
}

fn steps(machine: &Machine, word: &[Symbol], sets: &[Vec<State>]) -> Vec<Step> {
    let columns = machine.read(word);
    let place = |states: &[State]| match states {
        [only] => machine.state(*only),
        _ => machine.state_set(states, MOST_NAMED_STATES),
    };

    let mut steps = Vec::new();
    for (read, states) in sets.iter().enumerate() {
        let mut arrows = arrows_on(machine, states, EPSILON);
        let mut sentence = format!("It starts in {}", place(states));

        if read > 0 {
            let before = &sets[read - 1];
            let symbol = text::code(&machine.alphabet.show_symbol(word[read - 1]));
            arrows.extend(arrows_on(machine, before, columns[read - 1]));
            sentence = match states[..] {
                [] => format!("It is stuck: {} has no arrow for {symbol}", place(before)),
                _ => format!("On {symbol} it goes from {} to {}", place(before), place(states)),
            };
        }
        if read == word.len() {
            sentence += &ending(machine, states);
        }

        let names = states.iter().map(|&state| machine.names.get(state).into_owned()).collect();
        steps.push(Step { states: names, arrows, sentence: sentence + "." });
    }
    steps
}

fn arrows_on(machine: &Machine, states: &[State], column: Column) -> Vec<[String; 2]> {
    let mut arrows = Vec::new();
    for &from in states {
        for edge in machine.nfa.row(from) {
            if edge.column == column {
                arrows.push([from, edge.to].map(|state| machine.names.get(state).into_owned()));
            }
        }
    }
    arrows
}

/// What the states after the last symbol say of the word.
fn ending(machine: &Machine, states: &[State]) -> String {
    let accepting = states.iter().find(|&&state| machine.nfa.accepts_at(state));
    match (states.len(), accepting) {
        (0, _) => String::new(),
        (1, Some(_)) => ", which accepts".into(),
        (1, None) => ", which does not accept".into(),
        (_, Some(&state)) => format!(", where {} accepts", machine.state(state)),
        (_, None) => ", where no state accepts".into(),
    }
}
