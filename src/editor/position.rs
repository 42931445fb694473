//! Between byte offsets and the protocol's positions.

use super::types::{Position, Range, TextEdit};
use crate::source::{Place, SourceFile, Span};

/// The length in UTF-16 code units.
pub fn width(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}

fn of_offset(file: &SourceFile, offset: u32) -> Position {
    let line = file.line_of(offset);
    let before = Span { start: file.line_span(line).start, end: offset };
    Position { line, character: file.width(before).utf16_units as usize }
}

/// A position past the end of its line is that end.
pub fn offset(file: &SourceFile, position: Position) -> u32 {
    // No file has more lines than bytes, and the bound keeps the arithmetic on line numbers from overflowing.
    let line = file.line_span(position.line.min(file.text.len() + 1));

    let mut units = 0;
    for (at, c) in file.slice(line).char_indices() {
        units += c.len_utf16();
        if units > position.character {
            return line.start + at as u32;
        }
    }
    line.end
}

pub fn range(file: &SourceFile, span: Span) -> Range {
    Range { start: of_offset(file, span.start), end: of_offset(file, span.end) }
}

/// Puts `new` in a place, with the line endings that the file has.
pub fn edit(place: &Place, new: &str) -> TextEdit {
    let line_ending = if place.file.had_crlf { "\r\n" } else { "\n" };
    TextEdit { range: range(&place.file, place.span), new_text: new.replace('\n', line_ending) }
}

/// Whether a cursor is in the span or at either end of it.
pub fn touches(span: Span, offset: u32) -> bool {
    span.start <= offset && offset <= span.end
}
