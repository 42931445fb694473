//! Compiles a tree over columns with regex-automata, and turns its NFA over bytes into one over columns.
//!
//! In the tree, column `n` is the `n`-th character. regex-automata reads that as one to four bytes of UTF-8.

use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use crate::automata::{Budget, Column, EPSILON, Limit, Nfa, Rows, State};

/// Columns from here up are shifted past the surrogates, which are not characters.
const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;

/// What regex-automata needs for a state, generously.
const BYTES_FOR_A_STATE: usize = 128;
/// Fewer copies of a part are compiled as they are written.
const MANY_COPIES: u32 = if cfg!(test) { 2 } else { 16 };

fn character_for(column: Column) -> Option<char> {
    let number = column.as_u32();
    char::from_u32(if number < SURROGATES.start { number } else { number + SURROGATES.len() as u32 })
}

fn column_for(code: u32) -> Column {
    Column::from_u32(if code < SURROGATES.start { code } else { code - SURROGATES.len() as u32 })
}

/// Matches any one of `columns`.
pub fn one_of(columns: impl IntoIterator<Item = Column>) -> Hir {
    let characters = columns.into_iter().filter_map(character_for);
    Hir::class(Class::Unicode(ClassUnicode::new(characters.map(|c| ClassUnicodeRange::new(c, c)))))
}

/// From `min` to `max` words of `body`.
///
/// `(a?){500}` becomes `a{0,500}`. Otherwise a run could be in all the copies at once, and each subset would hold them all.
pub fn repeated(body: Hir, min: u32, max: Option<u32>) -> Hir {
    let plain = |body, min, max| Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(body) });
    let Some(copies @ MANY_COPIES..) = max else { return plain(body, min, max) };

    let is_empty = |part: &Hir| matches!(part.kind(), HirKind::Empty);
    match body.kind() {
        HirKind::Repetition(Repetition { min: 0, max: None, .. }) => body,
        HirKind::Repetition(Repetition { min: 0, max: Some(each), sub, .. })
            if let Some(total) = each.checked_mul(copies) =>
        {
            repeated((**sub).clone(), 0, Some(total))
        }
        HirKind::Alternation(parts) if parts.iter().any(is_empty) => {
            let others = parts.iter().filter(|part| !is_empty(part)).cloned().collect();
            // Without another alternative, this has no word, and no copies of that are the empty word.
            plain(Hir::alternation(others), 0, max)
        }
        _ => plain(body, min, max),
    }
}

/// `hir` has no assertions.
pub fn compile(hir: &Hir, width: usize, budget: &Budget) -> Result<Nfa, Limit> {
    let size = size(hir);
    budget.allow(size, size.saturating_mul(BYTES_FOR_A_STATE))?;

    let config = thompson::Config::new().which_captures(WhichCaptures::None).utf8(false);
    let built = thompson::Compiler::new().configure(config).build_from_hir(hir);
    let over_bytes = built.map_err(|_| Limit::States(StateID::LIMIT))?;
    over_columns(&over_bytes, width, budget)
}

/// About the number of states, known before any is built.
fn size(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Class(_) | HirKind::Look(_) => 1,
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Capture(capture) => size(&capture.sub),
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1) as usize;
            // Each copy that may be left out needs a state for that choice.
            let optional_copies = copies.saturating_sub(repetition.min as usize);
            size(&repetition.sub).saturating_mul(copies).saturating_add(optional_copies)
        }
        HirKind::Concat(parts) | HirKind::Alternation(parts) => parts.iter().map(size).fold(0, usize::saturating_add),
    }
}

/// Keeps the states that lie between characters, and gives each an edge for every character that leaves it.
fn over_columns(over_bytes: &NFA, width: usize, budget: &Budget) -> Result<Nfa, Limit> {
    let mut kept = Kept { in_order: Vec::new(), states: vec![State::NONE; over_bytes.states().len()] };
    let start = kept.state_for(over_bytes.start_anchored());

    let mut rows = Rows::new(width);
    let mut unfinished = Vec::new();
    let mut done = 0;
    while let Some(&id) = kept.in_order.get(done) {
        for_empty_moves(over_bytes.state(id), |next| rows.edge(EPSILON, kept.state_for(next)));

        unfinished.push((id, Decoder::default()));
        while let Some((at, decoder)) = unfinished.pop() {
            if decoder.bytes_due > 0 {
                for_empty_moves(over_bytes.state(at), |next| unfinished.push((next, decoder)));
            }
            for_bytes(over_bytes.state(at), |byte, next| {
                let decoder = decoder.after(byte);
                if decoder.bytes_due == 0 {
                    rows.edge(column_for(decoder.code), kept.state_for(next));
                } else {
                    unfinished.push((next, decoder));
                }
            });
        }

        rows.end_row(matches!(over_bytes.state(id), thompson::State::Match { .. }));
        budget.allow(0, rows.bytes())?;
        done += 1;
    }
    Ok(rows.finish(vec![start]))
}

/// The states of the NFA over bytes that are ours too, numbered as they are met.
struct Kept {
    in_order: Vec<StateID>,
    states: Vec<State>,
}

impl Kept {
    fn state_for(&mut self, id: StateID) -> State {
        let state = &mut self.states[id.as_usize()];
        if *state == State::NONE {
            *state = State::new(self.in_order.len());
            self.in_order.push(id);
        }
        *state
    }
}

/// A character of UTF-8 that is being read.
#[derive(Clone, Copy, Default)]
struct Decoder {
    code: u32,
    bytes_due: u32,
}

impl Decoder {
    fn after(self, byte: u8) -> Decoder {
        // A byte begins with some ones and a zero, and the rest belongs to the code.
        let ones = byte.leading_ones();
        let payload = u32::from(byte) & (0x7f >> ones);

        // The ones of a first byte count the character's bytes, but a lone byte has none.
        let bytes_due = if self.bytes_due == 0 { ones.saturating_sub(1) } else { self.bytes_due - 1 };
        Decoder { code: self.code << 6 | payload, bytes_due }
    }
}

fn for_empty_moves(state: &thompson::State, mut visit: impl FnMut(StateID)) {
    let targets = match state {
        thompson::State::Union { alternates } => alternates,
        thompson::State::BinaryUnion { alt1, alt2 } => &[*alt1, *alt2][..],
        thompson::State::Capture { next, .. } => std::slice::from_ref(next),
        _ => return,
    };
    for &target in targets {
        visit(target);
    }
}

fn for_bytes(state: &thompson::State, mut visit: impl FnMut(u8, StateID)) {
    let ranges = match state {
        thompson::State::ByteRange { trans } => std::slice::from_ref(trans),
        thompson::State::Sparse(sparse) => &sparse.transitions,
        thompson::State::Dense(dense) => {
            for byte in 0..=u8::MAX {
                if let Some(next) = dense.matches_byte(byte) {
                    visit(byte, next);
                }
            }
            return;
        }
        _ => return,
    };
    for range in ranges {
        for byte in range.start..=range.end {
            visit(byte, range.next);
        }
    }
}
