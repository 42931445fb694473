//! The comment that says where an automaton's states lie: `// layout: q0 (80, 120), q1 (220, 120)`.
//!
//! As a comment it means nothing to any command, or to an earlier release.

use std::collections::BTreeMap;

use super::super::placing::{FARTHEST, Point};
use super::declaration::Declaration;
use crate::source::{Span, text};
use crate::syntax::token::Token;

const OPENING: &str = "// layout:";
/// A line takes no further state once it is this long.
const FULL_LINE: usize = 34;

pub fn read(declaration: &Declaration) -> BTreeMap<String, Point> {
    let comments = declaration.tokens(Token::Comment, declaration.span);
    comments.into_iter().filter_map(|comment| entries(declaration.file.slice(comment))).flatten().collect()
}

/// The comments that are about places and nothing else.
pub fn comments(declaration: &Declaration) -> Vec<Span> {
    let mut comments = declaration.tokens(Token::Comment, declaration.span);
    comments.retain(|&comment| entries(declaration.file.slice(comment)).is_some());
    comments
}

/// `None` for any other comment, however it begins.
pub fn entries(comment: &str) -> Option<Vec<(String, Point)>> {
    let mut rest = comment.strip_prefix(OPENING)?;
    let mut entries = Vec::new();
    loop {
        let (name, after_name) = first_name(rest.trim_start())?;
        let (inside, after_point) = after_name.trim_start().strip_prefix('(')?.split_once(')')?;
        let (x, y) = inside.split_once(',')?;
        entries.push((name, (coordinate(x)?, coordinate(y)?)));

        if after_point.trim().is_empty() {
            return Some(entries);
        }
        rest = after_point.trim_start().strip_prefix(',')?;
    }
}

fn first_name(written: &str) -> Option<(String, &str)> {
    if let Some(inner) = written.strip_prefix('"') {
        let length = text::closing_quote(inner, "\"")?;
        return Some((text::unescaped(&inner[..length]).ok()?.into_owned(), &inner[length + 1..]));
    }

    let length = written.find(|c| !text::is_name_char(c) && c != '\'')?;
    let (name, rest) = written.split_at(length);
    if name.is_empty() { None } else { Some((name.into(), rest)) }
}

fn coordinate(written: &str) -> Option<i32> {
    let value: i32 = written.trim().parse().ok()?;
    Some(value.clamp(-FARTHEST, FARTHEST))
}

/// Adds the places to a text that ends with an automaton's closing brace.
pub fn with_layout(spec: &str, places: &[(String, Point)]) -> String {
    let Some(body) = spec.trim_end().strip_suffix('}') else { return spec.into() };

    let mut lines: Vec<String> = Vec::new();
    for (name, (x, y)) in places {
        let entry = format!("{} ({x}, {y})", text::name(name));
        match lines.last_mut() {
            Some(line) if line.len() < FULL_LINE => *line += &format!(", {entry}"),
            _ => lines.push(entry),
        }
    }

    let mut written = body.trim_end().to_string();
    for line in lines {
        written += &format!("\n  {OPENING} {line}");
    }
    written + "\n}\n"
}
