//! Regular expressions as shared trees that simplify as they are built.
//!
//! This file keeps the trees, and `laws` builds them.

mod laws;

use rustc_hash::FxHashMap;

use crate::automata::Column;

/// A tree in [`Expressions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expression(u32);

pub const NOTHING: Expression = Expression(0);
pub const EMPTY_WORD: Expression = Expression(1);

/// From so many repeats on, every dialect writes a count in the place of the copies.
pub const COUNTED_REPEATS: usize = 5;

/// What a tree is at its root.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// One of these columns, which are sorted. With none, nothing.
    OneOf(Vec<Column>),
    /// With no parts, the empty word.
    Sequence(Vec<Expression>),
    /// The shorter alternatives come first.
    Choice(Vec<Expression>),
    Star(Expression),
    /// Up to so many repeats, and that is at least two. It stands for `ε + x(ε + x(…))`, which would nest deeply.
    AtMost(Expression, usize),
}

impl Form {
    pub fn parts(&self) -> &[Expression] {
        match self {
            Form::OneOf(_) => &[],
            Form::Sequence(parts) | Form::Choice(parts) => parts,
            Form::Star(inner) | Form::AtMost(inner, _) => std::slice::from_ref(inner),
        }
    }
}

/// How much there is to read. Letters decide, and signs settle a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Length {
    /// `ε` counts as one, or `(ε + a)b` would seem shorter than `b + ab`.
    pub letters: usize,
    /// Stars, unions and `ε` again.
    pub signs: usize,
}

struct Entry {
    form: Form,
    has_empty_word: bool,
    length: Length,
    size: usize,
    depth: usize,
}

/// An entry, and the copy of its form in the hash table.
const BYTES_FOR_AN_ENTRY: usize = 160;

/// Holds each distinct expression once, so equal ones have equal ids.
pub struct Expressions {
    entries: Vec<Entry>,
    ids: FxHashMap<Form, Expression>,
    /// The letters that it takes to write each column. A column past the end takes one.
    letters_of: Vec<usize>,
    bytes: usize,
}

/// With one letter for each column.
impl Default for Expressions {
    fn default() -> Self {
        Expressions::with_letters(Vec::new())
    }
}

impl Expressions {
    /// `letters_of` says how many letters it takes to write each column.
    pub fn with_letters(letters_of: Vec<usize>) -> Self {
        let mut all = Expressions { entries: Vec::new(), ids: FxHashMap::default(), letters_of, bytes: 0 };
        assert_eq!(all.intern(Form::OneOf(Vec::new())), NOTHING);
        assert_eq!(all.intern(Form::Sequence(Vec::new())), EMPTY_WORD);
        all
    }

    fn entry(&self, id: Expression) -> &Entry {
        &self.entries[id.0 as usize]
    }

    pub fn form(&self, id: Expression) -> &Form {
        &self.entry(id).form
    }

    pub fn has_empty_word(&self, id: Expression) -> bool {
        self.entry(id).has_empty_word
    }

    fn is_star(&self, id: Expression) -> bool {
        matches!(self.form(id), Form::Star(_))
    }

    pub fn length(&self, id: Expression) -> Length {
        self.entry(id).length
    }

    /// The number of letters when every counted repeat is written out.
    pub fn size(&self, id: Expression) -> usize {
        self.entry(id).size
    }

    /// How many parentheses deep it may be written.
    pub fn depth(&self, id: Expression) -> usize {
        self.entry(id).depth
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The parts of a sequence; anything else is its own only part.
    pub fn factors(&self, id: Expression) -> Vec<Expression> {
        match self.form(id) {
            Form::Sequence(parts) => parts.clone(),
            _ => vec![id],
        }
    }

    /// The parts of a choice; anything else is its own only part.
    pub fn alternatives(&self, id: Expression) -> Vec<Expression> {
        match self.form(id) {
            Form::Choice(parts) => parts.clone(),
            _ if id == NOTHING => Vec::new(),
            _ => vec![id],
        }
    }

    /// The old sum and the new alternative, if this is [loose](Expressions::added). No other choice begins with a choice.
    fn loose_parts(&self, id: Expression) -> Option<[Expression; 2]> {
        let Form::Choice(parts) = self.form(id) else { return None };
        if matches!(self.form(parts[0]), Form::Choice(_)) { Some([parts[0], parts[1]]) } else { None }
    }

    fn intern(&mut self, form: Form) -> Expression {
        if let Some(&id) = self.ids.get(&form) {
            return id;
        }

        let listed = if let Form::OneOf(columns) = &form { columns.len() } else { form.parts().len() };
        self.bytes += BYTES_FOR_AN_ENTRY + 2 * listed * size_of::<Expression>();

        let id = Expression(self.entries.len() as u32);
        self.entries.push(self.measured(form.clone()));
        self.ids.insert(form, id);
        id
    }

    /// Shared parts can make a tree exponentially long, so the sums saturate.
    fn measured(&self, form: Form) -> Entry {
        let parts = || form.parts().iter().map(|&part| self.entry(part));
        let sum = |measure: fn(&Entry) -> usize| parts().map(measure).fold(0, usize::saturating_add);
        let mut size = sum(|part| part.size);
        let mut letters = sum(|part| part.length.letters);

        let own_signs = match &form {
            Form::OneOf(columns) => {
                size = columns.iter().map(|column| self.letters_of.get(column.index()).unwrap_or(&1)).sum();
                letters = size;
                0
            }
            Form::Sequence(parts) if parts.is_empty() => {
                letters = 1;
                1
            }
            Form::Sequence(_) => 0,
            Form::Choice(parts) => parts.len() - 1,
            &Form::Star(body) => {
                // `((a*b)*b)*` has few letters, but takes a while to see through.
                let has_star_at_an_end = matches!(self.form(body), Form::Sequence(factors)
                    if self.is_star(factors[0]) || self.is_star(factors[factors.len() - 1]));
                letters = letters.saturating_add(usize::from(has_star_at_an_end));
                1
            }
            &Form::AtMost(_, count) => {
                size = size.saturating_mul(count);

                // Each copy is `(ε + x)`, and a count is about as much to read as a second copy.
                let copies = if count < COUNTED_REPEATS { count } else { 2 };
                letters = letters.saturating_add(1).saturating_mul(copies);
                2 * copies
            }
        };
        let signs = sum(|part| part.length.signs).saturating_add(own_signs);

        let has_empty_word = match form {
            Form::Star(_) | Form::AtMost(..) => true,
            Form::Sequence(_) => parts().all(|part| part.has_empty_word),
            Form::OneOf(_) | Form::Choice(_) => parts().any(|part| part.has_empty_word),
        };
        let needs_parentheses = !matches!(form, Form::Sequence(_));
        let mut depth = 0;
        for part in parts() {
            // The parts of a loose sum will share one pair of parentheses.
            let shares_them = matches!((&form, &part.form), (Form::Choice(_), Form::Choice(_)));
            depth = depth.max(part.depth - usize::from(shares_them));
        }
        depth += usize::from(needs_parentheses);

        Entry { form, has_empty_word, length: Length { letters, signs }, size, depth }
    }
}
