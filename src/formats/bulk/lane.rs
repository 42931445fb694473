//! Reads plain lines: fields of ASCII letters and digits, with one space or tab between them.

use crate::formats::draft::KeyedEdge;
use crate::model::{Key, Keys};

/// The order of the fields.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// `source target label`, perhaps with the label twice; or a final state alone.
    Att,
    /// `source label target`.
    Mata,
}

/// What plain AT&T lines say besides their edges.
#[derive(Default)]
pub struct Extras {
    pub finals: Vec<Key>,
    /// How many edges have their label twice.
    pub doubled_labels: usize,
}

/// The names that are known, and where the edges go.
pub struct Target<'a> {
    pub states: &'a Keys,
    pub labels: &'a Keys,
    pub sources: &'a mut Vec<Key>,
    pub edges: &'a mut Vec<KeyedEdge>,
}

/// One thread's reader of plain lines.
pub struct Lane {
    layout: Layout,
    pub extras: Extras,
    /// The endings met last, by their slots. A file has few labels, so most lines end as an earlier one did.
    endings: Box<[Ending; REMEMBERED_ENDINGS]>,
}

impl Lane {
    pub fn new(layout: Layout) -> Self {
        Lane { layout, extras: Extras::default(), endings: Box::new([Ending::default(); REMEMBERED_ENDINGS]) }
    }

    /// Reads plain lines until at most `left` bytes are left, and returns the rest.
    pub fn read<'t>(&mut self, text: &'t str, left: usize, mut target: Target) -> &'t str {
        let mut done = 0;
        while text.len() - done > left {
            let next_line = match self.layout {
                Layout::Att => self.att_line(text, done, &mut target),
                Layout::Mata => mata_line(text, done, &mut target),
            };
            let Some(next_line) = next_line else { break };
            done = next_line;
        }
        &text[done..]
    }

    /// Where the next line begins, if the one at `start` is plain.
    #[inline(always)]
    fn att_line(&mut self, text: &str, start: usize, target: &mut Target) -> Option<usize> {
        let from = field(text, start, target.states)?;
        if from.is_last {
            self.extras.finals.push(from.key);
            return Some(from.next);
        }
        let to = inner_field(text, from.next, target.states)?;

        let (bytes, length) = short_rest(text, to.next).unwrap_or_default();
        let ending = &mut self.endings[Ending::slot(bytes)];
        let mut next_line = to.next + length;
        if length == 0 || ending.bytes != bytes {
            (*ending, next_line) = Ending::at(text, to.next, bytes, target.labels)?;
        }

        self.extras.doubled_labels += usize::from(ending.is_doubled);
        target.sources.push(from.key);
        target.edges.push(KeyedEdge { label: ending.label, to: to.key });
        Some(next_line)
    }
}

#[inline(always)]
fn mata_line(text: &str, start: usize, target: &mut Target) -> Option<usize> {
    let from = inner_field(text, start, target.states)?;
    let label = inner_field(text, from.next, target.labels)?;
    let to = field(text, label.next, target.states).filter(|to| to.is_last)?;

    target.sources.push(from.key);
    target.edges.push(KeyedEdge { label: label.key, to: to.key });
    Some(to.next)
}

const REMEMBERED_ENDINGS: usize = if cfg!(test) { 4 } else { 1024 };

/// What follows the two states on an AT&T line.
#[derive(Clone, Copy, Default)]
struct Ending {
    /// From [`short_rest`], or else 0.
    bytes: u64,
    label: Key,
    is_doubled: bool,
}

impl Ending {
    /// The ending at `start`, and where the next line begins.
    fn at(text: &str, start: usize, bytes: u64, labels: &Keys) -> Option<(Ending, usize)> {
        let label = field(text, start, labels)?;
        if label.is_last {
            return Some((Ending { bytes, label: label.key, is_doubled: false }, label.next));
        }

        let again = field(text, label.next, labels)?;
        if !again.is_last || again.key != label.key {
            return None;
        }
        Some((Ending { bytes, label: label.key, is_doubled: true }, again.next))
    }

    #[inline(always)]
    fn slot(bytes: u64) -> usize {
        (bytes.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - REMEMBERED_ENDINGS.ilog2())) as usize
    }
}

/// The bytes from `start` through the line break, and their number, if there are at most eight.
#[inline(always)]
fn short_rest(text: &str, start: usize) -> Option<(u64, usize)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let bytes = u64::from_le_bytes(*text.as_bytes().get(start..)?.first_chunk()?);

    // A line break becomes a zero, and the first zero is the first byte to gain its top bit when one is subtracted.
    let zeroed = bytes ^ (EACH_BYTE * b'\n' as u64);
    let breaks = zeroed.wrapping_sub(EACH_BYTE) & !zeroed & (EACH_BYTE * 0x80);
    if breaks == 0 {
        return None;
    }

    let through_first_break = breaks ^ (breaks - 1);
    Some((bytes & through_first_break, breaks.trailing_zeros() as usize / 8 + 1))
}

struct Field {
    key: Key,
    /// Where the next field or line begins.
    next: usize,
    /// Whether it ends its line.
    is_last: bool,
}

/// The field at `start`, if its name is numbered or known.
#[inline(always)]
fn field(text: &str, start: usize, keys: &Keys) -> Option<Field> {
    if let Some((key, end)) = keys.number_at(text.as_bytes(), start)
        && let Some(field) = field_ending_at(text, end, key)
    {
        return Some(field);
    }
    spelled_field(text, start, keys)
}

fn spelled_field(text: &str, start: usize, keys: &Keys) -> Option<Field> {
    let length = text.as_bytes()[start..].iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_')?;
    if length == 0 {
        return None;
    }
    field_ending_at(text, start + length, keys.find(&text[start..start + length])?)
}

#[inline(always)]
fn field_ending_at(text: &str, end: usize, key: Key) -> Option<Field> {
    match text.as_bytes().get(end)? {
        b'\t' | b' ' => Some(Field { key, next: end + 1, is_last: false }),
        b'\n' => Some(Field { key, next: end + 1, is_last: true }),
        _ => None,
    }
}

/// A field that does not end its line.
#[inline(always)]
fn inner_field(text: &str, start: usize, keys: &Keys) -> Option<Field> {
    field(text, start, keys).filter(|field| !field.is_last)
}
