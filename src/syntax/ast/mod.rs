//! The syntax tree, in flat arenas: a million rows need no million allocations, and dropping it never recurses.

mod build;
mod expression;

use crate::source::Span;
pub use expression::*;

#[derive(Debug, Default)]
pub struct Ast {
    pub statements: Vec<Statement>,
    exprs: Vec<Node<Expr>>,
    formulas: Vec<Node<Formula>>,
    pub(super) items: Arena<Item>,
    pub(super) arms: Arena<Arm>,
    /// A range takes three entries, with [`DOTS`] in the middle. That halves the room for all the others.
    pub(super) symbols: Arena<Span>,
    pub(super) states: Arena<Span>,
}

/// No symbol is empty, so this cannot be the place of one.
const DOTS: Span = Span { start: 0, end: 0 };

/// Consecutive entries of an arena.
#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    start: u32,
    end: u32,
}

#[derive(Debug)]
pub(super) struct Arena<T>(Vec<T>);

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena(Vec::new())
    }
}

impl<T> Arena<T> {
    fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// The empty run at the end.
    pub fn end(&self) -> Run {
        Run { start: self.len(), end: self.len() }
    }

    /// Begins a run with its first entry.
    pub fn first(&mut self, entry: T) -> Run {
        self.extend(self.end(), entry)
    }

    /// Appends to a run that ends at the end.
    pub fn extend(&mut self, run: Run, entry: T) -> Run {
        self.0.push(entry);
        Run { end: run.end + 1, ..run }
    }

    fn get(&self, run: Run) -> &[T] {
        &self.0[run.start as usize..run.end as usize]
    }
}

#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Alphabet(Run),
    /// `alphabet unicode`
    NamedAlphabet(Span),
    Automaton(Automaton),
    Let {
        name: Span,
        value: ExprId,
    },
    Import {
        names: Vec<Imported>,
        path: Span,
    },
    Submission {
        kind: Span,
        names: Vec<Span>,
    },
    Assert(Assertion),
    /// A statement with a syntax error, and what it may have meant to declare.
    Broken {
        names: Vec<Span>,
        is_alphabet: bool,
    },
}

impl StatementKind {
    /// The names that it declares.
    pub fn declared(&self) -> Vec<Span> {
        match self {
            StatementKind::Automaton(automaton) => vec![automaton.name],
            StatementKind::Let { name, .. } => vec![*name],
            StatementKind::Submission { names, .. } => names.clone(),
            StatementKind::Import { names, .. } => {
                names.iter().map(|imported| imported.alias.unwrap_or(imported.name)).collect()
            }
            StatementKind::Alphabet(_)
            | StatementKind::NamedAlphabet(_)
            | StatementKind::Assert(_)
            | StatementKind::Broken { .. } => Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Imported {
    pub name: Span,
    pub alias: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AutomatonKind {
    Dfa,
    PartialDfa,
    Nfa,
}

#[derive(Clone, Copy, Debug)]
pub struct Automaton {
    pub kind: AutomatonKind,
    /// `dfa`, `partial dfa` or `nfa`.
    pub keyword: Span,
    pub name: Span,
    pub over: Option<Run>,
    pub items: Run,
    /// False if a syntax error may have cost it items.
    pub is_whole: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Start,
    Accept,
    States,
    Row,
}

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub kind: ItemKind,
    /// The keyword, or a row's state.
    pub head: Span,
    /// A row's arms, or else states.
    entries: Run,
    end: u32,
}

impl Item {
    pub(super) fn new(kind: ItemKind, head: Span, entries: Run, end: u32) -> Self {
        Item { kind, head, entries, end }
    }

    pub fn span(&self) -> Span {
        Span { start: self.head.start, end: self.end }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub symbols: Run,
    pub targets: Run,
    pub span: Span,
}

/// One symbol, or a range if `last` is another.
#[derive(Clone, Copy, Debug)]
pub struct Symbols {
    pub first: Span,
    pub last: Span,
}

impl Symbols {
    pub fn span(&self) -> Span {
        self.first.to(self.last)
    }
}

#[derive(Debug)]
pub struct Assertion {
    pub claims: Vec<Claim>,
    pub worth: Option<Worth>,
    pub message: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Worth {
    /// The `0` of `0..N`.
    pub least: Option<Span>,
    pub most: Span,
}

#[derive(Debug)]
pub struct Claim {
    pub span: Span,
    pub is_negated: bool,
    pub kind: ClaimKind,
    pub bound: Option<Span>,
}

#[derive(Debug)]
pub enum ClaimKind {
    Compare(ExprId, Comparison, ExprId),
    Membership {
        language: ExprId,
        accepts: bool,
        words: Vec<ExprId>,
    },
    Predicate(Span, Vec<ExprId>),
    /// Always an error, but a later stage can say more about it.
    Bare(ExprId),
}

#[derive(Debug)]
pub struct Node<T> {
    pub span: Span,
    pub kind: T,
    depth: usize,
}

/// The parser's one error of its own.
#[derive(Debug)]
pub struct TooDeep(pub Span);

impl Ast {
    pub fn expr(&self, id: ExprId) -> &Node<Expr> {
        &self.exprs[id.0 as usize]
    }

    pub fn formula(&self, id: FormulaId) -> &Node<Formula> {
        &self.formulas[id.0 as usize]
    }

    /// Every expression and subexpression, parts before wholes.
    pub fn all_exprs(&self) -> &[Node<Expr>] {
        &self.exprs
    }

    pub fn all_formulas(&self) -> &[Node<Formula>] {
        &self.formulas
    }

    pub fn items(&self, automaton: &Automaton) -> &[Item] {
        self.items.get(automaton.items)
    }

    /// None unless the item is a row.
    pub fn arms(&self, item: &Item) -> &[Arm] {
        if item.kind == ItemKind::Row { self.arms.get(item.entries) } else { &[] }
    }

    /// The states of `start`, `accept` or `states`.
    pub fn listed(&self, item: &Item) -> &[Span] {
        if item.kind == ItemKind::Row { &[] } else { self.states.get(item.entries) }
    }

    pub fn targets(&self, arm: &Arm) -> &[Span] {
        self.states.get(arm.targets)
    }

    #[inline]
    pub fn symbols(&self, run: Run) -> impl Iterator<Item = Symbols> {
        let mut rest = self.symbols.get(run);
        std::iter::from_fn(move || {
            let (entry, length) = match *rest {
                [first, DOTS, last, ..] => (Symbols { first, last }, 3),
                [only, ..] => (Symbols { first: only, last: only }, 1),
                [] => return None,
            };
            rest = &rest[length..];
            Some(entry)
        })
    }

    /// Every place where an item names a state, in order.
    #[inline]
    pub fn mentions(&self, item: &Item) -> impl Iterator<Item = Span> + Clone {
        let row_state = if item.kind == ItemKind::Row { Some(item.head) } else { None };
        let targets = self.arms(item).iter().flat_map(|arm| self.targets(arm));
        let others = self.listed(item).iter().chain(targets).copied();
        row_state.into_iter().chain(others)
    }
}
