//! Rows as a table and long lists as filled lines: the layout that the formatter and the spec writer share.

use unicode_width::UnicodeWidthStr;

const LINE_WIDTH: usize = 100;
/// A wider cell sticks out, rather than pushing every other row's cells along.
const WIDEST_ALIGNED: usize = 32;

/// Appends `head`, the entries between commas, `tail` and a line break. Entries that do not fit go on further lines.
pub fn list<S: AsRef<str>>(out: &mut String, head: &str, entries: impl IntoIterator<Item = S>, tail: &str) {
    let indent = head.len() - head.trim_start().len() + 2;
    let mut column = width(head);
    *out += head;
    for (index, entry) in entries.into_iter().enumerate() {
        let entry = entry.as_ref();
        if index > 0 && column + width(entry) + 3 > LINE_WIDTH {
            *out += ",\n";
            pad(out, indent);
            column = indent;
        } else if index > 0 {
            *out += ", ";
            column += 2;
        }
        *out += entry;
        column += width(entry);
    }
    *out += tail;
    out.push('\n');
}

#[inline]
fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

#[inline]
fn pad(out: &mut String, spaces: usize) {
    (0..spaces).for_each(|_| out.push(' '));
}

/// The cells of one row: its state, and then each arm's symbols and targets. It can be filled again and again.
#[derive(Default)]
pub struct Row {
    pub text: String,
    ends: Vec<usize>,
}

impl Row {
    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    /// Makes a cell of what has been added to `text` since the last.
    #[inline]
    pub fn end_cell(&mut self) {
        self.ends.push(self.text.len());
    }

    #[inline]
    fn cells(&self) -> impl Iterator<Item = &str> {
        self.ends.iter().scan(0, |start, &end| Some(&self.text[std::mem::replace(start, end)..end]))
    }
}

/// The width of each column of cells.
#[derive(Default)]
pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    pub fn measure(&mut self, row: &Row) {
        self.widths.resize(self.widths.len().max(row.ends.len()), 0);
        for (column, cell) in self.widths.iter_mut().zip(row.cells().map(width)) {
            *column = if cell <= WIDEST_ALIGNED { cell.max(*column) } else { *column };
        }
    }

    /// Appends a row that has been measured, without a line break.
    pub fn write(&self, out: &mut String, row: &Row) {
        *out += "  ";
        for (index, (cell, column)) in row.cells().zip(&self.widths).enumerate() {
            *out += cell;
            let padding = column.saturating_sub(width(cell));
            if index % 2 == 1 {
                pad(out, padding);
                *out += " -> ";
            } else if index + 1 < row.ends.len() {
                out.push(if index == 0 { ':' } else { ',' });
                pad(out, padding + 1);
            }
        }
    }
}
