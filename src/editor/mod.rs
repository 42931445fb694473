//! What an editor asks about a document. Nothing here reads a file or sends a message, so it can serve any front end.
//!
//! An [`Analysis`] is made afresh for each version of the text, under small limits. Each question is a function of it, and
//! its answer is one of the [`types`] of the Language Server Protocol.

mod analysis;
mod completion;
mod diagnostics;
mod diagram;
mod easel;
mod fixes;
mod formatting;
mod hover;
mod navigation;
mod occurrences;
mod outline;
mod position;
mod rename;
mod repair;
mod tokens;
pub mod types;
pub mod uri;

pub use analysis::Analysis;
pub use completion::completions;
pub use diagnostics::diagnostics;
pub use diagram::diagram;
pub use easel::Easel;
pub use fixes::quick_fixes;
pub use formatting::formatting;
pub use hover::hover;
pub use navigation::{definition, references};
pub use outline::{flat_outline, outline};
pub use rename::rename;
pub use tokens::{TOKEN_TYPES, semantic_tokens};
#[cfg(feature = "playground")]
pub use {diagnostics::anchor, fixes::edits_of, occurrences::Referent};
