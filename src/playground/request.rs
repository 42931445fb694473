//! What the page sends.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;

use super::drawing::Gesture;
use crate::automata::{Clock, Limits};
use crate::editor::types::Position;
use crate::files::MemoryFiles;
use crate::grade::HintLevel;
use crate::lower::Options;

#[derive(Deserialize)]
pub struct Request {
    pub document: Document,
    pub question: Question,
}

#[derive(Clone, PartialEq, Deserialize)]
pub struct Document {
    pub name: String,
    pub text: String,
    /// What its imports can see, by path.
    pub files: BTreeMap<String, String>,
}

/// A subject is named as [`super::subjects`] names it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Question {
    Read {},
    Check { effort: Effort },
    Complete { position: Position },
    Format {},
    Scene { subject: String },
    Run { subject: String, word: Word },
    Explain(AskedLesson),
    Draw { subject: Option<String>, gesture: Gesture },
    Decode { bytes: Vec<u8> },
    Convert { exercise: Option<Document> },
    Copy { subject: String },
    Export { subject: String, format: SavedFormat },
    Pose { shown: Vec<String> },
    Grade { exercise: Document, hints: Hints },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Effort {
    /// For each keystroke.
    Quick,
    /// For what a quick check leaves undecided. The page abandons it when the text changes.
    Thorough,
    /// For pictures, which only small automata get.
    Drawing,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Word {
    Typed(String),
    Symbols(Vec<String>),
}

/// The optional parts are those of [`crate::explain::Settings`].
#[derive(Deserialize)]
pub struct AskedLesson {
    pub topic: String,
    pub subjects: Vec<String>,
    pub word: Option<String>,
    pub length: Option<usize>,
    pub prefixes: Option<String>,
    pub suffixes: Option<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum SavedFormat {
    Jff,
    Svg,
    Tikz,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Hints {
    None,
    Words,
    Location,
    Repair,
}

impl From<Hints> for HintLevel {
    fn from(hints: Hints) -> Self {
        match hints {
            Hints::None => HintLevel::None,
            Hints::Words => HintLevel::Words,
            Hints::Location => HintLevel::Location,
            Hints::Repair => HintLevel::Repair,
        }
    }
}

impl Effort {
    fn limits(self) -> Limits {
        let (max_states, max_memory, timeout) = match self {
            Effort::Quick => (50_000, 64 << 20, Duration::from_millis(250)),
            Effort::Drawing => (20_000, 64 << 20, Duration::from_secs(10)),
            Effort::Thorough => (1_000_000, 256 << 20, Duration::from_secs(10)),
        };
        Limits { max_states, max_memory, timeout }
    }

    /// The time for all the assertions of a document together.
    pub fn patience(self) -> Duration {
        self.limits().timeout * 3
    }
}

impl Document {
    pub fn options(&self, effort: Effort, clock: Clock) -> Options {
        let mut files = MemoryFiles::new();
        for (path, text) in &self.files {
            files.insert(path, text);
        }
        files.insert(&self.name, &self.text);

        Options { limits: effort.limits(), clock, files: Arc::new(files), ..Options::default() }
    }
}
