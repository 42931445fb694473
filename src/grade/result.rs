//! The grade of one answer, and the mistakes that grades have in common.

use rustc_hash::FxHashMap;

use super::fingerprint::Fingerprint;
use super::item::Item;
use crate::source::Diagnostic;
use crate::support::Ordered;

/// What became of a submission.
///
/// ```
/// # use autc::*;
/// let score = grade_file("examples/course/even-zeros.aut", "README.md", HintLevel::Words, &Options::default())?;
/// assert_eq!(score.standing, Standing::Invalid);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// Every assertion was decided.
    Graded,
    /// It cannot be read, or is not of the kind asked for.
    Invalid,
    /// Some assertion met a limit, and earned nothing.
    Undecided,
    /// There is no file for it.
    Missing,
}

impl Standing {
    /// `graded`, `invalid`, `undecided` or `missing`.
    ///
    /// ```
    /// # use autc::*;
    /// assert_eq!(Standing::Graded.as_str(), "graded");
    /// ```
    pub fn as_str(self) -> &'static str {
        match self {
            Standing::Graded => "graded",
            Standing::Invalid => "invalid",
            Standing::Undecided => "undecided",
            Standing::Missing => "missing",
        }
    }
}

pub struct Grade {
    pub student: String,
    pub exercise: String,
    pub path: Option<String>,
    pub standing: Standing,
    pub score: f64,
    pub max_score: f64,
    pub items: Vec<Item>,
    /// Errors and warnings about the submitted file.
    pub problems: Vec<Diagnostic>,
    /// For a missing answer, whether the student has files that match no exercise.
    pub has_strays: bool,
    pub(super) wrong_language: Option<Fingerprint>,
}

/// Scores are kept to hundredths.
pub fn rounded(points: f64) -> f64 {
    // Adding zero turns the -0 of an empty sum into 0.
    (points * 100.0).round() / 100.0 + 0.0
}

/// Groups of two or more answers to one exercise with the same wrong language, the largest first.
pub fn common_mistakes(grades: &[Grade]) -> Vec<Vec<&Grade>> {
    let mut groups: Vec<Vec<&Grade>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for grade in grades {
        let Some(language) = &grade.wrong_language else { continue };
        let index = *group_of.entry((&grade.exercise, language)).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(grade);
    }

    groups.retain(|group| group.len() > 1);
    groups.order_by_key(|group| std::cmp::Reverse(group.len()));
    groups
}
