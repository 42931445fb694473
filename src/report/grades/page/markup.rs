//! Pieces that several parts of the page use.

use crate::grade::roster::{Choice, Preview};
use crate::grade::{Grade, rounded};
use crate::model::Machine;
use crate::picture::diagram::Emphasis;
use crate::picture::document::{Block, Document};
use crate::picture::{svg, xml_text};
use crate::report::html;
use crate::support::Ordered;

/// The id of an answer's panel. `index` is its position among the class's grades.
pub fn answer_id(index: usize) -> String {
    format!("a{index}")
}

pub fn answer_link(index: usize, text: &str) -> String {
    format!("<a href=\"#{}\">{}</a>", answer_id(index), xml_text(text))
}

/// Escapes a sentence, and sets what it has in backticks as code.
pub fn sentence(text: &str) -> String {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2) {
        return xml_text(text);
    }

    let mut out = String::new();
    for (index, piece) in pieces.iter().enumerate() {
        out += &if index % 2 == 1 { format!("<code>{}</code>", xml_text(piece)) } else { xml_text(piece) };
    }
    out
}

pub fn averages(scores: &[f64], maximum: f64) -> String {
    if scores.is_empty() {
        return "No scores".into();
    }
    let mut sorted = scores.to_vec();
    sorted.order_by(f64::total_cmp);

    let median = (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0;
    format!("Mean {} and median {} of {maximum}", mean(scores), rounded(median))
}

pub fn mean(scores: &[f64]) -> f64 {
    rounded(scores.iter().sum::<f64>() / scores.len().max(1) as f64)
}

/// The answer itself: as the feedback draws it, with the failing run, or else plain.
pub fn figure(grade: &Grade, choice: &Choice) -> String {
    match &choice.preview {
        Some(Preview::Regex(text, _) | Preview::Text(text)) => format!("<pre>{}</pre>\n", html::lines(text)),
        Some(Preview::Automaton(machine)) => {
            let mut feedback = Document::default();
            grade.add_to(&mut feedback, "", true);
            first_picture(&feedback).unwrap_or_else(|| plain_picture(machine))
        }
        None => String::new(),
    }
}

/// Nothing, if it is too large to draw.
pub fn plain_picture(machine: &Machine) -> String {
    let mut document = Document::default();
    document.picture(machine, &Emphasis::as_placed());
    first_picture(&document).unwrap_or_default()
}

fn first_picture(document: &Document) -> Option<String> {
    document.blocks.iter().find_map(|block| match block {
        Block::Picture(diagram) => Some(format!("<figure>{}</figure>\n", svg(diagram))),
        _ => None,
    })
}
