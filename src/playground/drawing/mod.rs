//! Drawing, as edits of the text.
//!
//! A declaration is read into a [`Sketch`], a [`Gesture`] changes that, and `rewrite` makes the text say the same. The
//! places of the states stand in a comment, which `layout` reads and writes.

mod declaration;
mod gesture;
mod label;
mod layout;
mod rewrite;
mod sketch;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use super::placing::Placer;
use super::refusal::Refusal;
use crate::editor::Analysis;
use crate::lower::{Context, Spec};
use crate::model::{Machine, Origin, Part};
use crate::source::{Code, Place, SourceFile, text};
pub use declaration::Declaration;
pub use gesture::Gesture;
pub use layout::with_layout;
use rewrite::Rewritten;
pub use sketch::{MOST_STATES, Sketch, too_large};

/// The document after a gesture.
#[derive(Serialize)]
pub struct Drawn {
    pub text: String,
    /// The automaton that changed.
    pub subject: String,
    /// The state that was added or renamed.
    pub state: Option<String>,
    /// What else became of the automaton.
    pub remark: Option<String>,
}

/// Without a subject, the gesture begins a new automaton.
pub fn draw(
    analysis: &Analysis,
    subject: Option<&str>,
    gesture: &Gesture,
    placer: &mut Placer,
) -> Result<Drawn, Refusal> {
    let Some(name) = subject else {
        let (text, name) = with_new_automaton(&analysis.spec);
        let analysis = Analysis::unchecked(&analysis.spec.file.name, &text, analysis.options.clone());
        let mut drawn = draw(&analysis, Some(&name), gesture, placer)?;

        // A gesture that adds no state leaves it empty, which would be an error.
        if let Some(kept) = drawn.text.strip_suffix(&format!("\n{}", empty_automaton(&name))) {
            drawn.text = kept.into();
        }
        return Ok(drawn);
    };

    let declaration = editable(&analysis.spec, name)?;
    let mut before = Sketch::read(&declaration)?;
    // Any change could upset an automatic layout, so the first one fixes all states where they are.
    before.fix_places(placer);

    let mut after = before.clone();
    let state = gesture.apply(&mut after)?;
    let rewritten = rewrite::rewrite(analysis, &declaration, &before, &after, gesture.renaming())?;

    let (keyword, remark) = fitting_keyword(analysis, &declaration, &rewritten);
    Ok(Drawn { text: rewritten.with_keyword(keyword), subject: name.into(), state, remark })
}

fn editable<'a>(spec: &'a Spec, name: &str) -> Result<Declaration<'a>, Refusal> {
    let Some(declaration) = Declaration::find(spec, name) else {
        return Err(Refusal::new(format!("{} is not written out in the text", text::code(name))));
    };

    let mut syntax_errors = spec.diagnostics.iter().filter(|found| found.code == Code::Syntax);
    let is_broken = syntax_errors.any(|found| found.place().is_some_and(|place| declaration.holds(place)));
    if is_broken || !declaration.automaton.is_whole {
        return Err(rewrite::syntax_error());
    }
    Ok(declaration)
}

/// The kind that the rewritten automaton is declared to be, and why if it has become an NFA.
///
/// It follows the drawing, so that a missing arrow is no error. But a kind that was wider than it had to be was chosen,
/// and is never narrowed.
fn fitting_keyword(analysis: &Analysis, old: &Declaration, new: &Rewritten) -> (&'static str, Option<String>) {
    const WIDENING: [&str; 3] = ["dfa", "partial dfa", "nfa"];
    let width = |kind: &str| WIDENING.iter().position(|&other| other == kind);

    let declared = old.keyword();
    let meaning = |keyword| {
        let file = SourceFile::new(&analysis.spec.file.path, new.with_keyword(keyword));
        written_machine(&Context::new(&analysis.options).spec(&file, None), &old.name)
    };
    let Some(machine) = meaning("nfa") else { return (declared, None) };

    let was_needed = match written_machine(&analysis.spec, &old.name) {
        Some(old_machine) => old_machine.kind() == declared,
        None => declared != "nfa",
    };
    if !was_needed && width(machine.kind()) < width(declared) {
        return (declared, None);
    }

    // Only an `nfa` may say the same transition twice.
    if meaning(machine.kind()).is_none() {
        return ("nfa", None);
    }

    let mut remark = None;
    if declared != "nfa"
        && let Some((reason, _)) = machine.nondeterminism()
    {
        remark = Some(format!("{} is an NFA now: {reason}", text::code(&old.name)));
    }
    (machine.kind(), remark)
}

fn written_machine(spec: &Spec, name: &str) -> Option<Machine> {
    spec.scope.get(name)?.term.as_ref()?.written_machine().cloned()
}

/// The text with an empty automaton at its end, and that one's name.
fn with_new_automaton(spec: &Spec) -> (String, String) {
    let name = fresh_name(spec, "Mine");
    let alphabet = if spec.scope.alphabet.is_none() { "alphabet {a, b}\n\n" } else { "" };
    (appended(&spec.file.text, &format!("{alphabet}{}", empty_automaton(&name))), name)
}

fn empty_automaton(name: &str) -> String {
    format!("dfa {name} {{\n}}\n")
}

pub fn appended(text: &str, statements: &str) -> String {
    match text.trim_end() {
        "" => statements.into(),
        kept => format!("{kept}\n\n{statements}"),
    }
}

pub fn fresh_name(spec: &Spec, stem: &str) -> String {
    let mut name = stem.to_string();
    let mut number = 1;
    while spec.scope.get(&name).is_some() {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

/// A subject's machine, with its states where the canvas shows them.
pub fn as_drawn(analysis: &Analysis, name: &str, machine: Machine, placer: &mut Placer) -> Result<Machine, Refusal> {
    let Some(declaration) = Declaration::find(&analysis.spec, name) else { return Ok(machine) };
    if machine.nfa.state_count() > MOST_STATES {
        return Ok(machine);
    }

    let mut sketch = Sketch::read(&declaration)?;
    sketch.fix_places(placer);

    // JFLAP cannot show what lies above or to the left of its origin.
    let left = sketch.places.values().map(|point| point.0).min().unwrap_or_default();
    let top = sketch.places.values().map(|point| point.1).min().unwrap_or_default();
    let mut places = BTreeMap::new();
    for (state, (x, y)) in sketch.places {
        places.insert(state, (f64::from(x - left + MARGIN), f64::from(y - top + MARGIN)));
    }
    Ok(Machine { origin: Some(Arc::new(Canvas(places))), ..machine })
}

/// Room for loops and the start arrow.
const MARGIN: i32 = 40;

struct Canvas(BTreeMap<String, (f64, f64)>);

impl Origin for Canvas {
    fn find(&self, _: Part) -> Option<Place> {
        None
    }

    fn position(&self, state: &str) -> Option<(f64, f64)> {
        self.0.get(state).copied()
    }
}
