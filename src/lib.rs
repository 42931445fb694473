//! Checks, explains, grades and draws finite automata and regular expressions.
//!
//! - A [`Language`] comes from a regex, words, a set or a file, and has the operations of the `.aut` language as methods.
//! - An [`Automaton`] is a language with [`State`]s to walk. An [`AutomatonBuilder`] makes one state by state.
//! - A [`Claim`] is decided with a counterexample, a [`Lesson`] gives a worked solution, and a [`Picture`] a diagram.
//! - [`check_file`] and [`check_text`] run a spec's assertions, and [`grade_file`] scores an answer. A [`Report`] and a
//!   [`Score`] print as plain results that suit a snapshot test.
//! - [`Options`] hold the [`Limits`], the [`Clock`] and the [`Files`].
//!
//! Without the default feature `cli` there is no command line, language server or zip reader.
//!
//! ```
//! use autc::{Alphabet, Claim, Language};
//!
//! let ab = Alphabet::of_chars("ab");
//! let ends = Language::from_regex("(a|b)*abb", &ab)?;
//! assert!(ends.accepts(&["b", "a", "b", "b"])?);
//! assert_eq!(ends.to_automaton()?.state_count(), 4);
//!
//! let verdict = Claim::equal(&ends, &Language::from_regex("(a|b)*bb", &ab)?).check()?;
//! assert_eq!(verdict.witness.unwrap(), ["b", "b"]);
//! # Ok::<(), autc::Error>(())
//! ```

// Much of each layer serves only the commands.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod automata;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod editor;
mod eval;
mod explain;
mod files;
mod formats;
mod grade;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
mod model;
mod picture;
#[cfg(feature = "playground")]
#[doc(hidden)]
pub mod playground;
mod proof;
mod regex;
mod report;
mod source;
mod support;
mod syntax;
mod theory;

pub use api::alphabet::Alphabet;
pub use api::automaton::Automaton;
pub use api::builder::AutomatonBuilder;
pub use api::claim::{Claim, Verdict};
pub use api::facts::{Comparison, Info, Relation};
pub use api::language::Language;
pub use api::lesson::{Lesson, Solution};
pub use api::picture::Picture;
pub use api::problem::{Error, Problem};
pub use api::results::{Assertion, Report, Score, check_file, check_text, grade_file};
pub use api::state::{State, Transition};
pub use api::words::Count;
pub use automata::{Clock, Limits};
pub use check::Status;
#[cfg(feature = "cli")]
pub use cli::main as run_command;
pub use explain::{Order, Topic};
pub use files::{Disk, FileKind, Files, MemoryFiles};
pub use formats::{AttZero, Format};
pub use grade::{HintLevel, Standing};
pub use lower::Options;

/// The formatter, for the fuzz targets alone.
#[cfg(fuzzing)]
pub fn format_text(text: &str) -> Option<String> {
    syntax::format::format(&source::SourceFile::new("fuzz.aut", text.into())).ok()
}

/// Runs the examples of the manual's page.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
