//! Follows `x 0 y in L` through a word, and likewise `starts`, `ends`, `contains` and `==` with a fixed word.
//!
//! The language's DFA is run on the words in their order. A word whose turn has not come when it is read, or that is read
//! from its end, is kept as what it does to each state.

use super::moment::{Moment, Progress, Role};
use crate::automata::{Budget, DfaLanguage, Language, Limit, State, Symbol, ops};
use crate::eval::set::tree::{Probe, Relation, Set, Text};

pub struct Watch {
    probe: usize,
    /// Here a variable is reversed if it is read from its end.
    words: Vec<Text>,
    /// Whether the words and the language have both been turned round, so that they can be read forwards.
    is_turned: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Run {
    /// The first word that has not been run to its end.
    pub turn: usize,
    pub state: State,
    /// For each word, where what has been kept of it leads from each state. Empty if nothing is kept.
    pub effects: Vec<Vec<State>>,
}

impl Run {
    pub fn bytes(&self) -> usize {
        self.effects.iter().map(|effect| 32 + 4 * effect.len()).sum()
    }
}

impl Watch {
    /// `is_backwards` says of each word variable whether it is read from its end.
    pub fn new(probe: usize, subject: &Text, is_backwards: &[bool]) -> Watch {
        let as_read = |word: &Text| match word.variable() {
            Some(variable) if is_backwards[variable] => word.clone().reversed(),
            _ => word.clone(),
        };
        let mut words: Vec<Text> = subject.parts().iter().map(as_read).collect();

        let is_turned = !words.iter().any(|word| matches!(word, Text::Variable { is_reversed: false, .. }));
        if is_turned {
            words = words.into_iter().rev().map(Text::reversed).collect();
        }
        Watch { probe, words, is_turned }
    }

    /// The DFA to be run. `operands` are the languages after the set's `in`s.
    pub fn language(&self, set: &Set, operands: &[Language], budget: &Budget) -> Result<DfaLanguage, Limit> {
        let language = match &set.probes[self.probe] {
            Probe::In(_, operand) => operands[*operand].clone(),
            Probe::Test(_, relation, Text::Literal(word)) => {
                let mut parts = vec![Language::of_words(std::slice::from_ref(word), set.symbol_count)];
                if matches!(relation, Relation::Ends | Relation::Contains) {
                    parts.insert(0, Language::everything(set.symbol_count));
                }
                if matches!(relation, Relation::Starts | Relation::Contains) {
                    parts.push(Language::everything(set.symbol_count));
                }
                Language::combined(&parts, ops::concat, budget)?
            }
            _ => unreachable!("only a test against a language or a fixed word is watched"),
        };
        if self.is_turned {
            language.with(ops::reverse(&language.nfa)).minimal(budget)
        } else {
            language.minimal(budget)
        }
    }

    /// A minimal DFA starts in its first state.
    pub fn first_run(&self) -> Run {
        Run { turn: 0, state: State::FIRST, effects: vec![Vec::new(); self.words.len()] }
    }

    pub fn advance(&self, run: &Run, moment: &Moment, language: &DfaLanguage) -> Progress<Run> {
        let mut run = run.clone();
        self.catch_up(&mut run, moment, language);

        for (index, word) in self.words.iter().enumerate().skip(run.turn) {
            let Text::Variable { index: variable, is_reversed } = *word else { continue };
            if moment.roles[variable] != Role::Reading {
                continue;
            }

            let step = |state| next(language, state, moment.symbol);
            let effect = &run.effects[index];
            if is_reversed {
                run.effects[index] = language.dfa.states().map(|state| applied(effect, step(state))).collect();
            } else if index > run.turn {
                run.effects[index] = language.dfa.states().map(|state| step(applied(effect, state))).collect();
            } else {
                run.state = step(run.state);
            }
        }

        let dfa = &language.dfa;
        if run.state == State::NONE {
            return Progress::Settled(false);
        }
        let never_leaves = || dfa.columns().all(|column| dfa.next(run.state, column) == Some(run.state));
        if run.turn == self.words.len() || never_leaves() {
            return Progress::Settled(dfa.accepts_at(run.state));
        }
        Progress::Open(run)
    }

    /// Runs all that is known of the words whose turn has come.
    fn catch_up(&self, run: &mut Run, moment: &Moment, language: &DfaLanguage) {
        while let Some(word) = self.words.get(run.turn) {
            match word {
                Text::Variable { index, is_reversed } => {
                    let is_closed = moment.roles[*index] == Role::Closed;
                    if is_closed || !is_reversed {
                        run.state = applied(&std::mem::take(&mut run.effects[run.turn]), run.state);
                    }
                    if !is_closed {
                        return;
                    }
                }
                Text::Literal(symbols) => {
                    for &symbol in symbols {
                        run.state = next(language, run.state, symbol);
                    }
                }
                Text::Joined(_) => unreachable!("joined words do not nest"),
            }
            run.turn += 1;
        }
    }
}

/// [`State::NONE`] stands for the sink.
fn next(language: &DfaLanguage, state: State, symbol: Symbol) -> State {
    if state == State::NONE {
        return state;
    }
    language.dfa.next(state, language.columns.of(symbol)).unwrap_or(State::NONE)
}

fn applied(effect: &[State], state: State) -> State {
    if effect.is_empty() || state == State::NONE { state } else { effect[state.index()] }
}
