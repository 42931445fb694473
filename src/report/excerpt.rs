//! The few lines of a file that a diagnostic shows, made safe and short.
//!
//! ariadne indexes all the text that it is given, prints a line however long, and passes escape bytes through. So it
//! only ever gets these excerpts.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::source::{Label, Place, text};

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
pub fn of<'a>(labels: &'a [Label], ellipsis: &str) -> Vec<Excerpt<'a>> {
    let first_in_file =
        |label: &Label| labels.iter().position(|other| Arc::ptr_eq(&other.place.file, &label.place.file)).unwrap_or(0);
    let mut sorted: Vec<&Label> = labels.iter().collect();
    sorted.sort_by_key(|label| (first_in_file(label), label.place.line(), std::cmp::Reverse(label.place.span)));
    let excerpt = |in_file: &[&Label]| {
        let place = &labels[first_in_file(in_file[0])].place;
        let mut excerpt = Excerpt { place, text: String::new(), line_numbers: Vec::new(), marks: Vec::new() };
        in_file
            .chunk_by(|a, b| a.place.line() == b.place.line())
            .for_each(|on_line| excerpt.add_line(on_line, &labels[0], ellipsis));
        excerpt
    };
    sorted.chunk_by(|a, b| first_in_file(a) == first_in_file(b)).map(excerpt).collect()
}

impl Excerpt<'_> {
    fn add_line(&mut self, labels: &[&Label], main: &Label, ellipsis: &str) {
        let (file, number) = (&self.place.file, labels[0].place.line());
        let (bounds, whole) = (file.line_span(number - 1).range(), &file.text);
        // A label is cut to its first line.
        let ends_of =
            |label: &&Label| [label.place.span.start, label.place.span.end].map(|at| (at as usize).min(bounds.end));
        let mut ends: Vec<usize> = labels.iter().flat_map(ends_of).collect();
        ends.sort_unstable();
        let around = |&end: &usize| {
            whole.floor_char_boundary(end.saturating_sub(CONTEXT).max(bounds.start))
                ..whole.ceil_char_boundary((end + CONTEXT).min(bounds.end))
        };
        let is_short = whole[bounds.clone()].chars().nth(LONGEST_LINE).is_none();
        let (out, mut moved, mut done) = (&mut self.text, BTreeMap::new(), bounds.start);
        for window in if is_short { vec![bounds.clone()] } else { ends.iter().map(around).collect() } {
            if window.start > done {
                *out += ellipsis;
            }
            let start = window.start.max(done);
            done = start.max(window.end);
            for (at, c) in whole[start..done].char_indices() {
                moved.insert(start + at, out.len());
                if c == '\t' { *out += "  " } else { *out += &text::visible(c.encode_utf8(&mut [0; 4])) }
            }
            moved.insert(done, out.len());
        }
        // The space gives a label at the end of the line something to point at.
        *out += if done < bounds.end { ellipsis } else { " " };
        for same in labels.chunk_by(|a, b| a.place.span == b.place.span) {
            let [start, end] = ends_of(&same[0]).map(|at| moved.range(..=at).next_back().map_or(0, |(_, &new)| new));
            let mut texts: Vec<&str> = same.iter().map(|label| label.text.as_str()).collect();
            texts.dedup();
            let is_main = same.iter().any(|&label| std::ptr::eq(label, main));
            self.marks.push(Mark {
                range: start..end.max(out.ceil_char_boundary(start + 1)),
                text: texts.join("; "),
                is_main,
            });
        }
        out.push('\n');
        self.line_numbers.push(number);
    }
}
