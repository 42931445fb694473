//! Spells an expression in either dialect.

use super::repeats::{Optional, Repeat, optional_copies, with_required_copies_first};
use crate::automata::{Column, Columns, Stretch};
use crate::model::{Alphabet, class};
use crate::regex::Dialect;
use crate::regex::textbook::{Reading, is_operator};
use crate::support::Ordered;
use crate::theory::expression::{COUNTED_REPEATS, EMPTY_WORD, Expression, Expressions, Form};

/// A repeat is looked for among so many neighbouring factors, or fewer.
const LONGEST_PERIOD: usize = 16;

pub struct Printer<'a> {
    alphabet: &'a Alphabet,
    /// The columns that the expressions read.
    columns: &'a Columns,
    dialect: Dialect,
    signs: Signs,
}

/// How a dialect writes its operators over one alphabet.
struct Signs {
    union: &'static str,
    star: &'static str,
    empty_word: &'static str,
    nothing: &'static str,
    /// Between the factors of a sequence.
    separator: &'static str,
    has_powers: bool,
    /// Whether some operator has no spelling that differs from every symbol.
    are_ambiguous: bool,
}

impl Signs {
    const RUST: Signs = Signs {
        union: "|",
        star: "*",
        empty_word: "()",
        nothing: r"[^\s\S]",
        separator: "",
        has_powers: true,
        are_ambiguous: false,
    };

    /// In a textbook regex a symbol always means itself, so each operator needs a spelling that no symbol holds.
    fn textbook(alphabet: &Alphabet) -> Signs {
        let is_free = |spelling: &str| !alphabet.listed().any(|symbol| symbol.contains(|c| spelling.contains(c)));
        let mut are_ambiguous = !is_free("()\\∅");
        let mut pick = |spellings: &[&'static str]| {
            let free = spellings.iter().copied().find(|spelling| is_free(spelling));
            are_ambiguous |= free.is_none();
            free.unwrap_or(spellings[0])
        };

        Signs {
            union: pick(&[" + ", "+", "|", "∪"]),
            star: pick(&["*", "∗"]),
            empty_word: pick(&["ε", "λ", "!"]),
            nothing: "∅",
            separator: if alphabet.has_long_symbol() { pick(&[" ", "·"]) } else { "" },
            has_powers: is_free("^"),
            are_ambiguous,
        }
    }
}

/// How tightly a piece of text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

struct Piece {
    text: String,
    binding: Binding,
}

impl Piece {
    fn new(text: impl Into<String>, binding: Binding) -> Self {
        Piece { text: text.into(), binding }
    }

    /// In parentheses, unless it holds together as tightly as is `needed`.
    fn at_least(self, needed: Binding) -> String {
        if self.binding < needed { format!("({})", self.text) } else { self.text }
    }

    /// With a sign such as `*` after it.
    fn repeated(self, sign: &str) -> Piece {
        Piece::new(self.at_least(Binding::Atom) + sign, Binding::Repeat)
    }

    fn joined(mut pieces: Vec<Piece>, between: &str, binding: Binding) -> Piece {
        if pieces.len() == 1 {
            return pieces.remove(0);
        }
        let texts: Vec<String> = pieces.into_iter().map(|piece| piece.at_least(binding)).collect();
        Piece::new(texts.join(between), binding)
    }
}

impl<'a> Printer<'a> {
    pub fn new(alphabet: &'a Alphabet, columns: &'a Columns, dialect: Dialect) -> Self {
        let signs = match dialect {
            Dialect::Rust => Signs::RUST,
            Dialect::Textbook => Signs::textbook(alphabet),
        };
        Printer { alphabet, columns, dialect, signs }
    }

    /// Whether a symbol looks like an operator, so that the text would not read back.
    pub fn is_ambiguous(&self) -> bool {
        self.signs.are_ambiguous
    }

    /// How many letters it takes to write `column`. A class counts as one.
    pub fn letters(&self, column: Column) -> usize {
        if self.dialect == Dialect::Textbook && self.alphabet.is_listed() { self.columns.size(column) } else { 1 }
    }

    pub fn union(&self) -> &str {
        self.signs.union
    }

    pub fn print(&self, all: &Expressions, expression: Expression) -> String {
        self.piece(all, expression).text
    }

    /// In parentheses if it could not stand before another factor.
    pub fn print_factor(&self, all: &Expressions, expression: Expression) -> String {
        self.piece(all, expression).at_least(Binding::Sequence)
    }

    fn piece(&self, all: &Expressions, expression: Expression) -> Piece {
        match all.form(expression) {
            Form::OneOf(columns) => self.one_of(columns),
            Form::Sequence(factors) => self.sequence(all, factors),
            Form::Choice(alternatives) => self.choice(all, alternatives),
            &Form::Star(body) => self.piece(all, body).repeated(self.signs.star),
            &Form::AtMost(body, count) => self.at_most(all, body, count),
        }
    }

    fn choice(&self, all: &Expressions, alternatives: &[Expression]) -> Piece {
        if let (Dialect::Rust, [EMPTY_WORD, others @ ..]) = (self.dialect, alternatives) {
            return self.choice(all, others).repeated("?");
        }

        // The shorter come first, and among equals the order is that of a dictionary.
        let mut pieces: Vec<(usize, Piece)> =
            alternatives.iter().map(|&alternative| (all.size(alternative), self.piece(all, alternative))).collect();
        pieces.order_by(|(a_size, a), (b_size, b)| a_size.cmp(b_size).then_with(|| a.text.cmp(&b.text)));
        Piece::joined(pieces.into_iter().map(|(_, piece)| piece).collect(), self.signs.union, Binding::Choice)
    }

    fn at_most(&self, all: &Expressions, body: Expression, count: usize) -> Piece {
        if self.dialect == Dialect::Rust {
            return self.piece(all, body).repeated(&format!("{{0,{count}}}"));
        }

        let optional = self.choice(all, &[EMPTY_WORD, body]);
        if self.signs.has_powers && count >= COUNTED_REPEATS {
            return optional.repeated(&self.power(count));
        }
        Piece::new(vec![optional.at_least(Binding::Sequence); count].join(self.signs.separator), Binding::Sequence)
    }

    /// In braces, if a symbol could be taken for one more digit.
    fn power(&self, count: usize) -> String {
        let starts_with_digit = |symbol: &str| symbol.starts_with(|c: char| c.is_ascii_digit());
        let needs_braces = !self.alphabet.is_listed() || self.alphabet.listed().any(starts_with_digit);
        if needs_braces { format!("^{{{count}}}") } else { format!("^{count}") }
    }

    fn sequence(&self, all: &Expressions, factors: &[Expression]) -> Piece {
        if factors.is_empty() {
            return Piece::new(self.signs.empty_word, Binding::Atom);
        }
        if let Some(sum) = self.multiplied_out(all, factors) {
            return sum;
        }

        let ordered = with_required_copies_first(all, factors);
        let mut factors = &ordered[..];
        let mut pieces = Vec::new();
        while let [first, rest @ ..] = factors {
            if let Some(repeat) = self.longest_repeat(all, factors) {
                pieces.push(self.repeat(all, &repeat));
                factors = &factors[repeat.factor_count()..];
            } else {
                pieces.push(self.piece(all, *first));
                factors = rest;
            }
        }
        Piece::joined(pieces, self.signs.separator, Binding::Sequence)
    }

    /// `b + ab` for `(ε + a)b`. It is no longer, and it is what a textbook has.
    fn multiplied_out(&self, all: &Expressions, factors: &[Expression]) -> Option<Piece> {
        let (Dialect::Textbook, &[first, second]) = (self.dialect, factors) else { return None };
        let optional_part = |factor| match optional_copies(all, factor) {
            Some((body, Optional::UpTo(1)))
                if matches!(all.form(body), Form::Sequence(_)) || self.is_letter(all, body) =>
            {
                Some(body)
            }
            _ => None,
        };

        let (letter, longer) = if self.is_letter(all, first) {
            (first, [vec![first], all.factors(optional_part(second)?)].concat())
        } else if self.is_letter(all, second) {
            (second, [all.factors(optional_part(first)?), vec![second]].concat())
        } else {
            return None;
        };
        let pieces = vec![self.piece(all, letter), self.sequence(all, &longer)];
        Some(Piece::joined(pieces, self.signs.union, Binding::Choice))
    }

    fn is_letter(&self, all: &Expressions, expression: Expression) -> bool {
        matches!(all.form(expression), Form::OneOf(columns) if columns.len() == 1 && self.columns.size(columns[0]) == 1)
    }

    /// The repeat that covers most of the beginning of `factors`, of those that are worth writing as one.
    fn longest_repeat<'f>(&self, all: &Expressions, factors: &'f [Expression]) -> Option<Repeat<'f>> {
        let mut longest = None::<Repeat>;
        for period in 1..=LONGEST_PERIOD.min(factors.len()) {
            let body = &factors[..period];
            let required = factors.chunks(period).take_while(|&copy| copy == body).count();
            let next = factors.get(period * required).and_then(|&next| optional_copies(all, next));
            let optional = match next {
                Some((inner, optional)) if self.dialect == Dialect::Rust && all.factors(inner) == body => optional,
                _ => Optional::None,
            };

            let repeat = Repeat { body, required, optional };
            let is_longer = longest.as_ref().is_none_or(|other| repeat.factor_count() > other.factor_count());
            if is_longer && self.is_worth_counting(all, &repeat) {
                longest = Some(repeat);
            }
        }
        longest
    }

    /// `aaa` is easier to read than `a{3}`, but `[0-9]{3}` is easier than its copies.
    fn is_worth_counting(&self, all: &Expressions, repeat: &Repeat) -> bool {
        match (self.dialect, repeat.optional) {
            (Dialect::Textbook, _) => self.signs.has_powers && repeat.required >= COUNTED_REPEATS,
            (Dialect::Rust, Optional::Any | Optional::UpTo(2..)) => true,
            (Dialect::Rust, _) if repeat.body.iter().all(|&factor| self.is_letter(all, factor)) => {
                repeat.required >= COUNTED_REPEATS
            }
            (Dialect::Rust, _) => repeat.factor_count() > repeat.body.len(),
        }
    }

    fn repeat(&self, all: &Expressions, &Repeat { body, required, optional }: &Repeat) -> Piece {
        let sign = match (self.dialect, optional) {
            (Dialect::Textbook, _) => self.power(required),
            (Dialect::Rust, Optional::None) => format!("{{{required}}}"),
            (Dialect::Rust, Optional::UpTo(more)) => format!("{{{required},{}}}", required + more),
            (Dialect::Rust, Optional::Any) if required == 1 => "+".into(),
            (Dialect::Rust, Optional::Any) => format!("{{{required},}}"),
        };
        self.sequence(all, body).repeated(&sign)
    }

    fn one_of(&self, columns: &[Column]) -> Piece {
        let mut stretches: Vec<Stretch> = columns.iter().flat_map(|&column| self.columns.stretches(column)).collect();
        stretches.order_by_key(|stretch| stretch.start);

        let text = match self.dialect {
            _ if columns.is_empty() => self.signs.nothing.into(),
            _ if self.alphabet.has_all_characters() => {
                class::write(&self.alphabet.characters_in(&stretches), &class::everything())
            }
            Dialect::Rust => class::write_listed(&self.alphabet.characters_in(&stretches)),
            Dialect::Textbook if self.alphabet.is_listed() => return self.listed_symbols(&stretches),
            Dialect::Textbook => format!("[{}]", self.alphabet.show_block(&stretches)),
        };
        Piece::new(text, Binding::Atom)
    }

    /// `a + b`.
    fn listed_symbols(&self, stretches: &[Stretch]) -> Piece {
        let mut pieces = Vec::new();
        for symbol in self.alphabet.listed_in(stretches) {
            let text = self.alphabet.symbol(symbol);
            let needs_escape = text.starts_with(|c| is_operator(c, Reading::Textbook) || c == '/');
            pieces.push(Piece::new(if needs_escape { format!("\\{text}") } else { text.into() }, Binding::Atom));
        }
        Piece::joined(pieces, self.signs.union, Binding::Choice)
    }
}
