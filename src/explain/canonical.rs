//! The numbering of a DFA's states by their access words.

use serde::Serialize;

use super::lesson::{Done, Lesson, access_words};
use super::notation::{bare_name, bare_names, set};
use super::settings::Order;
use crate::automata::{State, Word, shortlex};
use crate::lower::Loaded;
use crate::model::Machine;
use crate::support::Ordered;

#[derive(Serialize)]
struct StateRecord {
    state: String,
    word: Vec<String>,
}

impl Lesson<'_> {
    pub(super) fn canonical(&mut self, subject: &Loaded) -> Done {
        let (machine, dfa) = self.shown_dfa(subject)?;
        let alphabet = &machine.alphabet;

        let mut reached = Vec::<(Word, State)>::new();
        let mut unreachable = Vec::new();
        for (state, word) in dfa.states().zip(access_words(&dfa)) {
            match word {
                Some(word) => reached.push((machine.spell(&word), state)),
                None => unreachable.push(state),
            }
        }

        let how = match self.settings.order.unwrap_or(Order::Shortlex) {
            Order::Lex => {
                reached.order();
                "as in a dictionary"
            }
            Order::Shortlex => {
                reached.order_by(|(a, _), (b, _)| shortlex(a, b));
                "by length, and then as in a dictionary"
            }
        };

        let mut rows = vec![["new name", "access word", "state"].map(String::from).to_vec()];
        let mut records = Vec::new();
        for (number, (word, state)) in reached.iter().enumerate() {
            rows.push(vec![format!("q{number}"), alphabet.show_bare(word), machine.state(*state)]);
            records.push(StateRecord { state: bare_name(&machine, *state), word: alphabet.spell(word) });
        }
        self.document.heading("Access words");
        self.document.say(format!(
            "A state's access word is the least of the shortest words that lead to it. The states are numbered in the \
             order of those words: {how}."
        ));
        self.document.table(rows);
        if !unreachable.is_empty() {
            let states = set(&machine, &unreachable);
            self.document.say(format!("Unreachable states have no access word and are left out: {states}."));
        }

        let order: Vec<State> = reached.iter().map(|&(_, state)| state).collect();
        let renumbered = machine.language().with(machine.nfa.restricted(&order));
        self.document.heading("The renumbered DFA");
        self.document.say(
            "Two DFAs without unreachable states are equal up to renaming exactly when these tables are the same.",
        );
        self.show(&Machine::numbered(alphabet.clone(), &renumbered, self.budget)?);

        self.record("states", records);
        self.record("unreachable", bare_names(&machine, &unreachable));
        Ok(())
    }
}
