//! An automaton as far as it has been drawn. It may lack a start, or have anything else that is an error in a spec.

use std::collections::{BTreeMap, BTreeSet};

use super::super::placing::{Placer, Point};
use super::super::refusal::Refusal;
use super::declaration::Declaration;
use super::label::{self, Label};
use super::layout;
use crate::model::Alphabet;
use crate::picture::{self, Diagram, Node};
use crate::source::text;
use crate::syntax::ast::{Item, ItemKind, Symbols};

pub const MOST_STATES: usize = 200;
const MOST_EDGES: usize = 50_000;

#[derive(Clone, Default)]
pub struct Sketch {
    /// `None` unless it is a short list.
    pub alphabet: Option<Alphabet>,
    pub states: Vec<String>,
    pub starts: Vec<String>,
    pub accepting: Vec<String>,
    pub edges: BTreeSet<Edge>,
    pub places: BTreeMap<String, Point>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub from: String,
    pub label: Label,
    /// `None` for `a -> {}`, which keeps a symbol from [`Label::Others`].
    pub to: Option<String>,
}

pub fn too_large() -> Refusal {
    Refusal::new(format!("it has more than {MOST_STATES} states, which is too many to draw"))
}

/// Adds a name to a list that lacks it.
pub fn include(list: &mut Vec<String>, name: &str) {
    if !list.iter().any(|other| other == name) {
        list.push(name.into());
    }
}

impl Sketch {
    pub fn read(declaration: &Declaration) -> Result<Sketch, Refusal> {
        let mut sketch = Sketch { alphabet: declaration.listed_alphabet(), ..Sketch::default() };
        sketch.read_states(declaration)?;

        for item in declaration.items() {
            let listed = declaration.ast.listed(item).iter().map(|&span| declaration.spelled(span));
            for name in listed {
                match item.kind {
                    ItemKind::Start => include(&mut sketch.starts, &name),
                    ItemKind::Accept => include(&mut sketch.accepting, &name),
                    ItemKind::States | ItemKind::Row => {}
                }
            }
            sketch.read_row(declaration, item)?;
        }
        sketch.spell_out_others();

        sketch.places = layout::read(declaration);
        sketch.places.retain(|name, _| sketch.states.contains(name));
        Ok(sketch)
    }

    /// In the language's order: that of `states`, then of the rows, then of the mentions.
    fn read_states(&mut self, declaration: &Declaration) -> Result<(), Refusal> {
        let ast = declaration.ast;
        let of_kind = |kind| declaration.items().iter().filter(move |item| item.kind == kind);

        let listed = of_kind(ItemKind::States).flat_map(|item| ast.listed(item)).copied();
        let heads = of_kind(ItemKind::Row).map(|row| row.head);
        let mentioned = declaration.items().iter().flat_map(|item| ast.mentions(item));
        for span in listed.chain(heads).chain(mentioned) {
            include(&mut self.states, &declaration.spelled(span));
            if self.states.len() > MOST_STATES {
                return Err(too_large());
            }
        }
        Ok(())
    }

    fn read_row(&mut self, declaration: &Declaration, row: &Item) -> Result<(), Refusal> {
        let ast = declaration.ast;
        let from = declaration.spelled(row.head);

        for arm in ast.arms(row) {
            let mut targets: Vec<_> = ast.targets(arm).iter().map(|&span| Some(declaration.spelled(span))).collect();
            if targets.is_empty() {
                targets.push(None);
            }

            for entry in ast.symbols(arm.symbols) {
                for label in self.labels_of(declaration, entry) {
                    for to in &targets {
                        self.edges.insert(Edge { from: from.clone(), label: label.clone(), to: to.clone() });
                    }
                    if self.edges.len() > MOST_EDGES {
                        return Err(Refusal::new("it has too many transitions to draw"));
                    }
                }
            }
        }
        Ok(())
    }

    fn labels_of(&self, declaration: &Declaration, entry: Symbols) -> Vec<Label> {
        let written = declaration.file.slice(entry.span());
        if written == "_" {
            return vec![Label::Others];
        }
        if text::is_epsilon(written) {
            return vec![Label::Empty];
        }

        let is_range = entry.first != entry.last;
        match declaration.symbols_of(entry) {
            Some(symbols) if self.alphabet.is_some() || !is_range => symbols.into_iter().map(Label::Symbol).collect(),
            _ => {
                let [first, last] = [entry.first, entry.last].map(|span| declaration.file.slice(span));
                vec![Label::Range(format!("{first}..{last}"))]
            }
        }
    }

    /// What `_` means changes with its state's other arrows, so it gives way to its symbols where they can be listed.
    fn spell_out_others(&mut self) {
        let Some(alphabet) = &self.alphabet else { return };
        let written = std::mem::take(&mut self.edges);
        let named: BTreeSet<(&String, &Label)> = written.iter().map(|edge| (&edge.from, &edge.label)).collect();

        for edge in written.iter().filter(|edge| edge.to.is_some()) {
            if edge.label != Label::Others {
                self.edges.insert(edge.clone());
                continue;
            }
            for symbol in alphabet.listed() {
                let label = Label::Symbol(symbol.into());
                if !named.contains(&(&edge.from, &label)) {
                    self.edges.insert(Edge { label, ..edge.clone() });
                }
            }
        }
    }

    pub fn row(&self, state: &str) -> Vec<&Edge> {
        self.edges.iter().filter(|edge| edge.from == state).collect()
    }

    /// The first state that lacks an arrow for some symbol, in words.
    pub fn first_gap(&self) -> Option<String> {
        let alphabet = self.alphabet.as_ref()?;
        for state in &self.states {
            let row = self.row(state);
            let mut labels: Vec<Label> = alphabet.listed().map(|symbol| Label::Symbol(symbol.into())).collect();
            labels.retain(|label| row.iter().all(|edge| edge.label != *label));

            if !labels.is_empty() {
                let missing = label::written(&labels.iter().collect::<Vec<_>>(), Some(alphabet));
                return Some(format!("{} has no arrow for {}", text::name(state), text::listed(missing, 4)));
            }
        }
        None
    }

    pub fn written_alphabet(&self) -> Option<String> {
        self.alphabet.as_ref().map(label::all_of)
    }

    /// With the states' own names.
    pub fn diagram(&self) -> Diagram {
        let mut diagram = Diagram::default();
        for name in &self.states {
            diagram.nodes.push(Node {
                name: name.clone(),
                start: self.starts.contains(name),
                accepting: self.accepting.contains(name),
                position: self.places.get(name).map(|&(x, y)| (x.into(), y.into())),
                ..Node::default()
            });
        }

        let numbers: BTreeMap<&String, usize> = self.states.iter().zip(0..).collect();
        let mut arrows: BTreeMap<(usize, usize), Vec<&Label>> = BTreeMap::new();
        for edge in &self.edges {
            if let Some(to) = &edge.to {
                arrows.entry((numbers[&edge.from], numbers[to])).or_default().push(&edge.label);
            }
        }

        for ((from, to), labels) in arrows {
            let label = label::written(&labels, self.alphabet.as_ref()).join(", ");
            diagram.edges.push(picture::Edge { from, to, label, highlighted: false });
        }
        diagram
    }

    /// Gives each state the place where the canvas shows it.
    pub fn fix_places(&mut self, placer: &mut Placer) {
        let points = placer.places(&self.diagram());
        self.places = self.states.iter().cloned().zip(points).collect();
    }
}
