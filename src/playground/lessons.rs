//! The worked solutions of `autc explain`, as blocks of plain text and pictures.

use serde::Serialize;

use super::drawing;
use super::placing::Placer;
use super::refusal::Refusal;
use super::request::AskedLesson;
use super::scene::Scene;
use super::steps::{self, Steps};
use super::subjects;
use crate::editor::Analysis;
use crate::explain::{self, Settings, Topic};
use crate::lower::Loaded;
use crate::picture::document;
use crate::picture::svg;
use crate::source::text;

pub const TOPICS: [(&str, Topic); 11] = [
    ("table", Topic::Table),
    ("rounds", Topic::Rounds),
    ("subsets", Topic::Subsets),
    ("classes", Topic::Classes),
    ("matrix", Topic::Matrix),
    ("canonical", Topic::Canonical),
    ("equivalence", Topic::Equivalence),
    ("bisimulation", Topic::Bisimulation),
    ("regex", Topic::Regex),
    ("pumping", Topic::Pumping),
    ("nonregular", Topic::Nonregular),
];

#[derive(Serialize)]
pub struct Lesson {
    title: String,
    blocks: Vec<Block>,
    stepping: Option<Stepping>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Block {
    Heading(String),
    Paragraph(String),
    Outline(Vec<(usize, String)>),
    Table(Vec<Vec<String>>),
    Verbatim(String),
    Picture(String),
}

#[derive(Serialize)]
struct Stepping {
    /// The complete DFA that the steps speak of.
    scene: Scene,
    steps: Steps,
}

pub fn explain(analysis: &Analysis, asked: &AskedLesson, placer: &mut Placer) -> Result<Lesson, Refusal> {
    let Some(&(_, topic)) = TOPICS.iter().find(|(name, _)| *name == asked.topic) else {
        return Err(Refusal::new(format!("there is no topic {}", text::code(&asked.topic))));
    };

    let mut loaded = Vec::new();
    for name in &asked.subjects {
        loaded.push(Loaded { name: name.clone(), term: subjects::term(&analysis.spec, name)?, warnings: Vec::new() });
    }

    let settings = Settings {
        word: asked.word.clone(),
        length: asked.length,
        prefixes: asked.prefixes.clone(),
        suffixes: asked.suffixes.clone(),
        ..Settings::default()
    };
    let budget = analysis.options.budget();
    let document = explain::explain(topic, &loaded, &settings, &budget)?.document;

    let mut stepping = None;
    if matches!(topic, Topic::Table | Topic::Rounds) {
        let machine = drawing::as_drawn(analysis, &loaded[0].name, loaded[0].term.machine(&budget)?, placer)?;
        let (machine, table) = steps::filled_table(machine, &budget)?;
        let steps = match topic {
            Topic::Table => steps::of_table(&machine, &table),
            _ => steps::of_rounds(&machine, &table, &document),
        };
        stepping = Some(Stepping { scene: Scene::of_machine(&machine, placer)?, steps });
    }

    Ok(Lesson { title: document.title, blocks: document.blocks.into_iter().map(block).collect(), stepping })
}

fn block(block: document::Block) -> Block {
    match block {
        document::Block::Heading(text) => Block::Heading(text),
        document::Block::Paragraph(text) => Block::Paragraph(text),
        document::Block::Outline(entries) => Block::Outline(entries),
        document::Block::Table(rows) => Block::Table(rows),
        document::Block::Verbatim(text) => Block::Verbatim(text),
        document::Block::Picture(diagram) => Block::Picture(svg(&diagram)),
    }
}
