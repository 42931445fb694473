//! The few lines of a file that a diagnostic shows, made safe and short.
//!
//! ariadne indexes all the text that it is given, prints a line however long, and passes escape bytes through. So it
//! only ever gets these excerpts.

use std::ops::Range;
use std::sync::Arc;

use crate::source::{Label, SourceFile, text};

pub struct Excerpt<'a> {
    /// How many lines of the file come before it.
    pub first_line: usize,
    /// Lines without a label are blank.
    pub text: String,
    pub labels: Vec<(Range<usize>, &'a Label)>,
}

/// Labels further apart than this many lines get excerpts of their own.
const WIDEST_GAP: usize = 500;
/// A longer line is shown only around the ends of its labels.
const LONGEST_LINE: usize = 140;
const CONTEXT: usize = 28;

/// Files come in the order of their first labels.
pub fn of<'a>(labels: &'a [Label], ellipsis: &str) -> Vec<Excerpt<'a>> {
    let file_number = |label: &Label| labels.iter().position(|other| Arc::ptr_eq(&other.place.file, &label.place.file));
    let mut sorted: Vec<&Label> = labels.iter().collect();
    sorted.sort_by_key(|label| (file_number(label), label.place.span.start));
    let is_near =
        |a: &&Label, b: &&Label| file_number(a) == file_number(b) && b.place.line() - a.place.line() <= WIDEST_GAP;
    sorted.chunk_by(is_near).map(|cluster| excerpt(cluster, ellipsis)).collect()
}

fn excerpt<'a>(labels: &[&'a Label], ellipsis: &str) -> Excerpt<'a> {
    let mut excerpt = Excerpt { first_line: labels[0].place.line() - 1, text: String::new(), labels: Vec::new() };
    let mut next_line = excerpt.first_line;
    for on_line in labels.chunk_by(|a, b| a.place.line() == b.place.line()) {
        let line = on_line[0].place.line() - 1;
        excerpt.text += &"\n".repeat(line - next_line);
        add_line(&mut excerpt, &on_line[0].place.file, line, on_line, ellipsis);
        next_line = line + 1;
    }
    excerpt
}

fn add_line<'a>(excerpt: &mut Excerpt<'a>, file: &SourceFile, line: usize, labels: &[&'a Label], ellipsis: &str) {
    let (bounds, whole) = (file.line_span(line).range(), &file.text);
    // A label is cut to its first line.
    let ranges: Vec<[usize; 2]> = labels
        .iter()
        .map(|label| [label.place.span.start, label.place.span.end].map(|at| (at as usize).min(bounds.end)))
        .collect();
    let mut ends: Vec<usize> = ranges.iter().flatten().copied().collect();
    ends.sort_unstable();
    let around = |&end: &usize| {
        whole.floor_char_boundary(end.saturating_sub(CONTEXT).max(bounds.start))
            ..whole.ceil_char_boundary((end + CONTEXT).min(bounds.end))
    };
    let windows: Vec<Range<usize>> = if whole[bounds.clone()].chars().nth(LONGEST_LINE).is_none() {
        vec![bounds.clone()]
    } else {
        ends.iter().map(around).collect()
    };
    let (out, mut moved, mut done) = (&mut excerpt.text, std::collections::BTreeMap::new(), bounds.start);
    for window in windows {
        if window.start > done {
            *out += ellipsis;
        }
        let start = window.start.max(done);
        for (at, c) in whole[start..window.end.max(start)].char_indices() {
            moved.insert(start + at, out.len());
            if c == '\t' { *out += "  " } else { *out += &text::visible(c.encode_utf8(&mut [0; 4])) }
        }
        done = done.max(window.end);
        moved.insert(done, out.len());
    }
    // The space gives a label at the end of the line something to point at.
    *out += if done < bounds.end { ellipsis } else { " " };
    for (range, label) in ranges.into_iter().zip(labels) {
        let [start, end] = range.map(|at| moved.range(..=at).next_back().map_or(0, |(_, &new)| new));
        excerpt.labels.push((start..end.max(out.ceil_char_boundary(start + 1)), label));
    }
    out.push('\n');
}
