//! The few lines of a file that a diagnostic shows, made safe and short.
//!
//! ariadne indexes all the text that it is given, prints a line however long, and passes escape bytes through. So it
//! only ever gets these excerpts.

use std::ops::Range;
use std::sync::Arc;

use crate::source::{Annotation, Place, text};
use crate::support::Ordered;

pub struct Excerpt<'a> {
    /// The place of the file's first label.
    pub place: &'a Place,
    /// The lines that have a label.
    pub text: String,
    pub line_numbers: Vec<usize>,
    /// Line by line, and from right to left so that their pointers do not cross.
    pub marks: Vec<Mark>,
}

pub struct Mark {
    pub range: Range<usize>,
    pub text: String,
    pub is_main: bool,
}

/// A longer line is shown only around the ends of its labels.
const LONGEST_LINE: usize = 140;
const CONTEXT: usize = 28;

/// One for each file, in the order of their first labels.
pub fn of<'a>(labels: &'a [Annotation], ellipsis: &str) -> Vec<Excerpt<'a>> {
    let first_in_file = |label: &Annotation| {
        labels.iter().position(|other| Arc::ptr_eq(&other.place.file, &label.place.file)).unwrap_or(0)
    };
    let mut sorted: Vec<&Annotation> = labels.iter().collect();
    sorted.order_by_key(|label| (first_in_file(label), label.place.line(), std::cmp::Reverse(label.place.span)));

    let mut excerpts = Vec::new();
    for in_file in sorted.chunk_by(|a, b| first_in_file(a) == first_in_file(b)) {
        let place = &labels[first_in_file(in_file[0])].place;
        let mut excerpt = Excerpt { place, text: String::new(), line_numbers: Vec::new(), marks: Vec::new() };
        for on_line in in_file.chunk_by(|a, b| a.place.line() == b.place.line()) {
            excerpt.add_line(on_line, &labels[0], ellipsis);
        }
        excerpts.push(excerpt);
    }
    excerpts
}

/// Where a character of the file has come to lie in the excerpt.
struct Moved {
    from: usize,
    to: usize,
}

impl Excerpt<'_> {
    fn add_line(&mut self, labels: &[&Annotation], main: &Annotation, ellipsis: &str) {
        let number = labels[0].place.line();
        let line = self.place.file.line_span(number - 1).range();
        // A label is cut to its first line.
        let ends_of =
            |label: &Annotation| [label.place.span.start, label.place.span.end].map(|at| (at as usize).min(line.end));

        let ends = labels.iter().flat_map(|label| ends_of(label)).collect();
        let windows = windows(&self.place.file.text, line.clone(), ends);
        let moves = self.copy(line.clone(), &windows, ellipsis);
        let in_excerpt = |at: usize| moves.iter().rfind(|moved| moved.from <= at).map_or(0, |moved| moved.to);

        for same in labels.chunk_by(|a, b| a.place.span == b.place.span) {
            let [start, end] = ends_of(same[0]).map(in_excerpt);
            // An empty label points at the character after it.
            let end = end.max(self.text.ceil_char_boundary(start + 1));

            let mut texts: Vec<&str> = same.iter().map(|label| label.text.as_str()).collect();
            texts.dedup();
            let is_main = same.iter().any(|&label| std::ptr::eq(label, main));
            self.marks.push(Mark { range: start..end, text: texts.join("; "), is_main });
        }

        self.text.push('\n');
        self.line_numbers.push(number);
    }

    /// Appends the windows of a line, which may overlap, with an ellipsis for each gap.
    fn copy(&mut self, line: Range<usize>, windows: &[Range<usize>], ellipsis: &str) -> Vec<Moved> {
        let mut moves = Vec::new();
        let mut done = line.start;
        for window in windows {
            if window.start > done {
                self.text += ellipsis;
            }
            let start = window.start.max(done);
            done = start.max(window.end);

            for (at, character) in self.place.file.text[start..done].char_indices() {
                moves.push(Moved { from: start + at, to: self.text.len() });
                match character {
                    '\t' => self.text += "  ",
                    _ => self.text += &text::visible(character.encode_utf8(&mut [0; 4])),
                }
            }
            moves.push(Moved { from: done, to: self.text.len() });
        }

        // The space gives a label at the end of the line something to point at.
        self.text += if done < line.end { ellipsis } else { " " };
        moves
    }
}

/// The parts of a line that are shown, from left to right.
fn windows(text: &str, line: Range<usize>, mut label_ends: Vec<usize>) -> Vec<Range<usize>> {
    if text[line.clone()].chars().nth(LONGEST_LINE).is_none() {
        return vec![line];
    }

    label_ends.sort_unstable();
    let around = |&end: &usize| {
        let first = text.floor_char_boundary(end.saturating_sub(CONTEXT).max(line.start));
        first..text.ceil_char_boundary((end + CONTEXT).min(line.end))
    };
    label_ends.iter().map(around).collect()
}
