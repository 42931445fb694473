//! Text to tree for the `.aut` language, and back to text.
//!
//! Parsing always gives a tree and a list of errors. The tree holds only spans; [`text_of`] gives a name's text.

pub mod ast;
mod errors;
pub mod format;
mod large;
pub mod lexer;
mod literal;
mod parse;
pub mod prose;
pub mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_docs, unused)]
    grammar,
    "/aut.rs"
);

pub use literal::{is_quoted, text_of};
pub use parse::{parse, parse_expression};
