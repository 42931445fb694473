//! What a hand can do to a sketch.

use serde::Deserialize;

use super::super::placing::{FARTHEST, Point};
use super::super::refusal::Refusal;
use super::label::{self, Label};
use super::sketch::{Edge, MOST_STATES, Sketch, include};
use crate::model::Alphabet;
use crate::source::text;

/// States go by their names, and an arrow by the states at its ends.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Gesture {
    AddState {
        at: Point,
    },
    MoveState {
        state: String,
        to: Point,
    },
    RenameState {
        state: String,
        name: String,
    },
    DeleteState {
        state: String,
    },
    ToggleStart {
        state: String,
        keeps_others: bool,
    },
    ToggleAccepting {
        state: String,
    },
    /// Adds the arrow, or replaces its label.
    SetArrow {
        from: String,
        to: String,
        label: String,
        extends_alphabet: bool,
    },
    MoveArrow {
        from: String,
        to: String,
        new_from: String,
        new_to: String,
    },
    DeleteArrow {
        from: String,
        to: String,
    },
    SetAlphabet {
        symbols: String,
    },
    /// Lays all states out afresh.
    Arrange {},
}

impl Gesture {
    /// Gives the state that it has added or renamed.
    pub(super) fn apply(&self, sketch: &mut Sketch) -> Result<Option<String>, Refusal> {
        if let Some(gone) = self.states().into_iter().find(|state| !sketch.states.contains(state)) {
            return Err(Refusal::new(format!("there is no state {}", text::code(&text::name(gone)))));
        }

        match self {
            Gesture::AddState { at } => return sketch.add_state(*at).map(Some),
            Gesture::RenameState { state, name } => return sketch.rename_state(state, &cleaned(name)).map(Some),
            Gesture::MoveState { state, to } => sketch.place(state, *to),
            Gesture::DeleteState { state } => sketch.delete_state(state),

            Gesture::ToggleStart { state, keeps_others } => {
                if !keeps_others && !sketch.starts.contains(state) {
                    sketch.starts.clear();
                }
                toggle(&mut sketch.starts, state);
            }
            Gesture::ToggleAccepting { state } => toggle(&mut sketch.accepting, state),

            Gesture::SetArrow { from, to, label, extends_alphabet } => {
                let labels = label::read(label, sketch.alphabet.as_mut(), *extends_alphabet)?;
                sketch.take_arrow(from, to);
                sketch.add_arrow(from, to, labels);
            }
            Gesture::MoveArrow { from, to, new_from, new_to } => {
                let labels = sketch.take_arrow(from, to);
                sketch.add_arrow(new_from, new_to, labels);
            }
            Gesture::DeleteArrow { from, to } => _ = sketch.take_arrow(from, to),
            Gesture::SetAlphabet { symbols } => sketch.set_alphabet(label::read_alphabet(symbols)?)?,
            Gesture::Arrange {} => sketch.places.clear(),
        }
        Ok(None)
    }

    /// The old name and the new one, if that is all that changes.
    pub(super) fn renaming(&self) -> Option<(&str, String)> {
        match self {
            Gesture::RenameState { state, name } => Some((state, cleaned(name))),
            _ => None,
        }
    }

    /// Those that must exist.
    fn states(&self) -> Vec<&String> {
        match self {
            Gesture::AddState { .. } | Gesture::SetAlphabet { .. } | Gesture::Arrange {} => Vec::new(),
            Gesture::MoveState { state, .. }
            | Gesture::RenameState { state, .. }
            | Gesture::DeleteState { state }
            | Gesture::ToggleStart { state, .. }
            | Gesture::ToggleAccepting { state } => vec![state],
            Gesture::SetArrow { from, to, .. } | Gesture::DeleteArrow { from, to } => vec![from, to],
            Gesture::MoveArrow { from, to, new_from, new_to } => vec![from, to, new_from, new_to],
        }
    }
}

fn cleaned(name: &str) -> String {
    text::nfc(name.trim()).into_owned()
}

fn toggle(list: &mut Vec<String>, state: &str) {
    match list.iter().position(|other| other == state) {
        Some(index) => _ = list.remove(index),
        None => list.push(state.into()),
    }
}

impl Sketch {
    fn place(&mut self, state: &str, (x, y): Point) {
        self.places.insert(state.into(), (x.clamp(-FARTHEST, FARTHEST), y.clamp(-FARTHEST, FARTHEST)));
    }

    /// The first state is the start.
    fn add_state(&mut self, at: Point) -> Result<String, Refusal> {
        if self.states.len() == MOST_STATES {
            return Err(Refusal::new(format!("a drawing may have at most {MOST_STATES} states")));
        }

        let mut number = 0;
        while self.states.contains(&format!("q{number}")) {
            number += 1;
        }
        let name = format!("q{number}");

        if self.states.is_empty() {
            include(&mut self.starts, &name);
        }
        self.states.push(name.clone());
        self.place(&name, at);
        Ok(name)
    }

    /// The text is renamed word by word, so of the sketch only the order of the states and their places matter.
    fn rename_state(&mut self, old: &str, new: &str) -> Result<String, Refusal> {
        if new.is_empty() {
            return Err(Refusal::new("a state needs a name"));
        }
        if new != old && self.states.iter().any(|state| state == new) {
            return Err(Refusal::new(format!("there is a state {} already", text::code(&text::name(new)))));
        }

        for state in &mut self.states {
            if state == old {
                *state = new.into();
            }
        }
        if let Some(point) = self.places.remove(old) {
            self.place(new, point);
        }
        Ok(new.into())
    }

    fn delete_state(&mut self, state: &str) {
        for from in self.states.clone() {
            self.take_arrow(&from, state);
        }
        self.edges.retain(|edge| edge.from != state);

        for list in [&mut self.states, &mut self.starts, &mut self.accepting] {
            list.retain(|other| other != state);
        }
        self.places.remove(state);
    }

    fn set_alphabet(&mut self, alphabet: Alphabet) -> Result<(), Refusal> {
        if self.alphabet.is_none() {
            return Err(Refusal::new("this alphabet is no short list").help("change it in the text"));
        }
        for edge in &self.edges {
            if let Label::Symbol(symbol) = &edge.label
                && alphabet.find(symbol).is_none()
            {
                let message =
                    format!("an arrow from {} reads {}", text::name(&edge.from), text::code(&text::symbol(symbol)));
                return Err(Refusal::new(message).help("change that arrow first"));
            }
        }

        self.alphabet = Some(alphabet);
        Ok(())
    }

    /// Removes an arrow, and gives what it read.
    fn take_arrow(&mut self, from: &str, to: &str) -> Vec<Label> {
        let is_taken = |edge: &Edge| edge.from == from && edge.to.as_deref() == Some(to);
        let labels: Vec<Label> = self.edges.extract_if(.., is_taken).map(|edge| edge.label).collect();

        // Otherwise `_` would take these symbols over.
        if self.row(from).iter().any(|edge| edge.label == Label::Others) {
            for label in &labels {
                if !matches!(label, Label::Empty | Label::Others) {
                    self.edges.insert(Edge { from: from.into(), label: label.clone(), to: None });
                }
            }
        }
        labels
    }

    fn add_arrow(&mut self, from: &str, to: &str, labels: Vec<Label>) {
        for label in labels {
            self.edges.insert(Edge { from: from.into(), label, to: Some(to.into()) });
        }
    }
}
