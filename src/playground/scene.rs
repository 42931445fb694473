//! An automaton as the canvas draws it.

use serde::Serialize;

use super::drawing::{Declaration, MOST_STATES, Sketch, too_large};
use super::placing::Placer;
use super::refusal::Refusal;
use super::subjects;
use crate::editor::Analysis;
use crate::eval::term::Type;
use crate::model::{Alphabet, Machine, Stop};
use crate::picture::Diagram;
use crate::picture::diagram::{self, Emphasis};
use crate::source::text;

const MOST_ARROWS: usize = 1000;
/// Of a larger alphabet, the symbols are typed and not picked.
const MOST_OFFERED_SYMBOLS: usize = 12;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    caption: String,
    /// Whether gestures apply to it.
    is_written_out: bool,
    allows_several_starts: bool,
    /// As a list, if a gesture can change it.
    alphabet: Option<String>,
    /// As a label writes them.
    symbols: Vec<String>,
    states: Vec<SceneState>,
    arrows: Vec<SceneArrow>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SceneState {
    name: String,
    /// With unprintable characters spelled out.
    shown: String,
    x: i32,
    y: i32,
    is_start: bool,
    is_accepting: bool,
}

#[derive(Serialize)]
struct SceneArrow {
    from: String,
    to: String,
    label: String,
}

pub fn of_subject(analysis: &Analysis, name: &str, placer: &mut Placer) -> Result<Scene, Refusal> {
    // An automaton that is being drawn has errors most of the time, so its text is read and not its meaning.
    if let Some(declaration) = Declaration::find(&analysis.spec, name) {
        let sketch = Sketch::read(&declaration)?;
        let mut scene = Scene::of(&sketch.diagram(), placer)?;

        let kind = declaration.keyword();
        scene.caption = format!("{kind} with {}", text::counted(scene.states.len(), "state"));
        if kind != "nfa"
            && let Some(gap) = sketch.first_gap()
        {
            scene.caption += &format!("; {gap}");
        }
        scene.alphabet = sketch.written_alphabet();
        scene.is_written_out = true;
        scene.allows_several_starts = kind == "nfa";
        scene.symbols = sketch.alphabet.as_ref().map(offered_symbols).unwrap_or_default();
        return Ok(scene);
    }

    let term = subjects::term(&analysis.spec, name)?;
    if term.opaque.is_some() {
        return Err(Refusal::new("this set has no automaton to draw").help("its words can still be tried"));
    }
    let machine = match term.machine(&analysis.options.budget()) {
        Ok(machine) => machine,
        Err(Stop::Limit(_)) => return Err(Refusal::new("it is too large to build for a picture")),
        Err(stop) => return Err(stop.into()),
    };

    let mut scene = Scene::of_machine(&machine, placer)?;
    if term.value_type() != Type::Automaton {
        scene.caption = format!("its minimal DFA, with {}", text::counted(scene.states.len(), "state"));
    }
    Ok(scene)
}

fn offered_symbols(alphabet: &Alphabet) -> Vec<String> {
    if alphabet.len() > MOST_OFFERED_SYMBOLS {
        return Vec::new();
    }
    alphabet.listed().map(|symbol| text::symbol(symbol).into_owned()).collect()
}

/// The diagram with the states' own names, by which the page knows them.
pub fn diagram_of(machine: &Machine) -> Result<Diagram, Refusal> {
    if machine.nfa.state_count() > MOST_STATES {
        return Err(too_large());
    }

    let mut diagram = diagram::of_any_size(machine, &Emphasis::as_placed());
    for (node, name) in diagram.nodes.iter_mut().zip(machine.names.iter()) {
        node.name = name.into_owned();
    }
    Ok(diagram)
}

impl Scene {
    pub fn of_machine(machine: &Machine, placer: &mut Placer) -> Result<Scene, Refusal> {
        let mut scene = Scene::of(&diagram_of(machine)?, placer)?;
        scene.caption = format!("{} with {}", machine.kind(), text::counted(scene.states.len(), "state"));
        Ok(scene)
    }

    fn of(diagram: &Diagram, placer: &mut Placer) -> Result<Scene, Refusal> {
        if diagram.edges.len() > MOST_ARROWS {
            return Err(Refusal::new(format!("it has more than {} arrows to draw", text::grouped(MOST_ARROWS))));
        }

        let mut states = Vec::new();
        for (node, (x, y)) in diagram.nodes.iter().zip(placer.places(diagram)) {
            states.push(SceneState {
                name: node.name.clone(),
                shown: text::visible(&node.name).into_owned(),
                x,
                y,
                is_start: node.start,
                is_accepting: node.accepting,
            });
        }

        let mut arrows = Vec::new();
        for edge in &diagram.edges {
            let from = states[edge.from].name.clone();
            let to = states[edge.to].name.clone();
            arrows.push(SceneArrow { from, to, label: edge.label.clone() });
        }

        let caption = String::new();
        Ok(Scene {
            caption,
            is_written_out: false,
            allows_several_starts: false,
            alphabet: None,
            symbols: Vec::new(),
            states,
            arrows,
        })
    }
}
