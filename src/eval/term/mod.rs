//! Values as a lazy, shared graph.
//!
//! A term keeps its result, and is computed only when a claim needs more than membership or an early counterexample.
//! `let`s can make the graph very deep, so nothing here recurses over it.

mod assembly;
mod circuit;
mod closure;
mod compute;
mod effort;
mod membership;
mod schedule;
mod search;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::set::Set;
use crate::automata::{DfaLanguage, Language, Setbacks, Word};
use crate::model::{Alphabet, Machine};
use crate::regex::Regex;
use crate::source::Place;
use effort::Effort;
pub use transform::{Map, Transform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    Language,
    Automaton,
}

#[derive(Clone)]
pub enum Op {
    Machine(Machine),
    /// With its place, if it stands between slashes and has a `+` that might have meant a union.
    Regex(Arc<Regex>, Option<Place>),
    Words(Arc<[Word]>),
    Everything,
    /// Its operands are the languages after its `in`s.
    Set(Arc<Set>),
    /// Stands for an answer until one is given. The number says which of the submission's names it is.
    Submission(Type, usize),
    /// Relative to the term's own alphabet.
    Complement,
    Union,
    Intersection,
    Concat,
    Star,
    Reverse,
    Prefixes,
    Suffixes,
    Factors,
    /// The second operand is one word.
    After,
    Transform(Transform),
    Minimize,
    Determinize,
    Trim,
    /// `trim(minimize(L))`, which need not make the transitions into the sink at all.
    TrimmedMinimal,
    WithSink,
    /// With the marker's symbol.
    WithEndmarker(String),
    RemoveEps,
    Reduce,
    StartedIn(String, Place),
    Number(BigUint),
    States,
    Classes,
    Count,
}

pub struct Term {
    pub op: Op,
    pub operands: Vec<Arc<Term>>,
    pub alphabet: Arc<Alphabet>,
    /// The set that makes this term opaque, if any does.
    pub opaque: Option<Arc<Set>>,
    pub needs_submission: bool,
    /// Whether it is made from a regex whose `+` might have meant a union.
    pub has_doubtful_plus: bool,
    /// Whether it is made from lists of words by operations that keep a language finite.
    pub is_plainly_finite: bool,
    /// Whether an intersection or complement lies among the Boolean operators at its top.
    has_product: bool,
    /// How many sets lie inside each other here. Membership recurses through them.
    pub set_depth: usize,
    computed: OnceLock<Computed>,
    minimal: OnceLock<DfaLanguage>,
    /// For a large written automaton with empty moves, the form in which it is used as a language.
    direct: OnceLock<Language>,
    /// The limits that were met on the way to `computed`, and from there to `minimal`.
    setbacks: Setbacks,
    setbacks_of_minimal: Setbacks,
    effort: Effort,
}

#[derive(Clone)]
enum Computed {
    Language {
        language: Language,
        /// The states that it had when it was last tidied.
        tidy_size: usize,
    },
    Machine(Machine, Language),
    Number(BigUint),
}

impl Term {
    /// A term over the alphabets of its operands, in their order.
    pub fn new(op: Op, operands: Vec<Arc<Term>>) -> Arc<Term> {
        let alphabet = Term::common_alphabet(&operands);
        Term::over(alphabet, op, operands)
    }

    pub fn common_alphabet<'a>(terms: impl IntoIterator<Item = &'a Arc<Term>>) -> Arc<Alphabet> {
        terms.into_iter().map(|term| term.alphabet.clone()).reduce(|left, right| left.union(&right)).unwrap_or_default()
    }

    pub fn over(alphabet: Arc<Alphabet>, op: Op, operands: Vec<Arc<Term>>) -> Arc<Term> {
        if let (Op::Trim, [inner]) = (&op, &operands[..])
            && matches!(inner.op, Op::Minimize)
        {
            return Term::over(alphabet, Op::TrimmedMinimal, inner.operands.clone());
        }

        let opaque = match &op {
            Op::Set(set) if set.opacity().is_some() => Some(set.clone()),
            _ => operands.iter().find_map(|operand| operand.opaque.clone()),
        };
        let needs_submission =
            matches!(op, Op::Submission(..)) || operands.iter().any(|operand| operand.needs_submission);
        let has_doubtful_plus =
            matches!(op, Op::Regex(_, Some(_))) || operands.iter().any(|operand| operand.has_doubtful_plus);
        let keeps_finite = matches!(op, Op::Words(_) | Op::Union | Op::Concat | Op::Reverse);
        let is_plainly_finite = keeps_finite && operands.iter().all(|operand| operand.is_plainly_finite);
        let has_product = match op {
            Op::Complement | Op::Intersection => true,
            Op::Union => operands.iter().any(|operand| operand.has_product),
            _ => false,
        };
        let mut set_depth = operands.iter().map(|operand| operand.set_depth).max().unwrap_or(0);
        if matches!(op, Op::Set(_)) {
            set_depth += 1;
        }

        Arc::new(Term {
            opaque,
            needs_submission,
            has_doubtful_plus,
            is_plainly_finite,
            has_product,
            set_depth,
            op,
            operands,
            alphabet,
            computed: OnceLock::new(),
            minimal: OnceLock::new(),
            direct: OnceLock::new(),
            setbacks: Setbacks::default(),
            setbacks_of_minimal: Setbacks::default(),
            effort: Effort::default(),
        })
    }

    pub fn leaf(alphabet: &Arc<Alphabet>, op: Op) -> Arc<Term> {
        Term::over(alphabet.clone(), op, Vec::new())
    }

    pub fn of_machine(machine: Machine) -> Arc<Term> {
        Term::leaf(&machine.alphabet.clone(), Op::Machine(machine))
    }

    pub fn of_regex(regex: Regex, plus: Option<Place>) -> Arc<Term> {
        Term::leaf(&regex.alphabet.clone(), Op::Regex(Arc::new(regex), plus))
    }

    pub fn of_word(alphabet: &Arc<Alphabet>, word: Word) -> Arc<Term> {
        Term::leaf(alphabet, Op::Words([word].into()))
    }

    pub fn is_computed(&self) -> bool {
        self.computed.get().is_some()
    }

    pub fn difference(left: &Arc<Term>, right: &Arc<Term>) -> Arc<Term> {
        Term::difference_over(&left.alphabet.union(&right.alphabet), left, right)
    }

    /// `alphabet` has the symbols of both, in the order that decides which word is least.
    pub fn difference_over(alphabet: &Arc<Alphabet>, left: &Arc<Term>, right: &Arc<Term>) -> Arc<Term> {
        let outside = Term::over(alphabet.clone(), Op::Complement, vec![right.clone()]);
        Term::over(alphabet.clone(), Op::Intersection, vec![left.clone(), outside])
    }

    pub fn value_type(&self) -> Type {
        use Op::*;
        match self.op {
            Submission(value_type, _) => value_type,
            Machine(_) | Minimize | Determinize | Trim | TrimmedMinimal | WithSink | WithEndmarker(_) | RemoveEps
            | Reduce | StartedIn(..) => Type::Automaton,
            Number(_) | States | Classes | Count => Type::Number,
            Regex(..) | Words(_) | Everything | Set(_) | Complement | Union | Intersection | Concat | Star
            | Reverse | Prefixes | Suffixes | Factors | After | Transform(_) => Type::Language,
        }
    }

    /// The word, if the term is written as exactly one.
    pub fn single_word(&self) -> Option<&Word> {
        match &self.op {
            Op::Words(words) if words.len() == 1 => words.first(),
            _ => None,
        }
    }

    /// The automaton, if the user wrote it out or imported it.
    pub fn written_machine(&self) -> Option<&Machine> {
        if let Op::Machine(machine) = &self.op { Some(machine) } else { None }
    }

    /// The terms from here down that `is_wanted` lets through, each once, operands first.
    pub fn post_order(self: &Arc<Term>, is_wanted: impl Fn(&Term) -> bool) -> Vec<&Arc<Term>> {
        let mut order = Vec::new();
        let mut seen = FxHashSet::default();

        // A term comes up twice: first to put its operands above it, and then ready to be listed.
        let mut pending = vec![(self, false)];
        while let Some((term, is_ready)) = pending.pop() {
            if is_ready {
                order.push(term);
            } else if is_wanted(term) && seen.insert(Arc::as_ptr(term)) {
                pending.push((term, true));
                pending.extend(term.operands.iter().rev().map(|operand| (operand, false)));
            }
        }
        order
    }

    /// A copy with the terms replaced that `replace` has another for. It shares all that `is_wanted` rejects or that stays
    /// the same, and with it what has been computed.
    pub fn rewrite(
        self: &Arc<Term>,
        is_wanted: impl Fn(&Term) -> bool,
        mut replace: impl FnMut(&Term) -> Option<Arc<Term>>,
    ) -> Arc<Term> {
        let mut changed = FxHashMap::<*const Term, Arc<Term>>::default();
        for term in self.post_order(is_wanted) {
            if let Some(replacement) = replace(term) {
                changed.insert(Arc::as_ptr(term), replacement);
            } else if term.operands.iter().any(|operand| changed.contains_key(&Arc::as_ptr(operand))) {
                let latest = |operand: &Arc<Term>| changed.get(&Arc::as_ptr(operand)).unwrap_or(operand).clone();
                let operands = term.operands.iter().map(latest).collect();
                changed.insert(Arc::as_ptr(term), Term::over(term.alphabet.clone(), term.op.clone(), operands));
            }
        }
        changed.remove(&Arc::as_ptr(self)).unwrap_or_else(|| self.clone())
    }

    /// A copy that has all that has been computed so far, but keeps to itself what it computes from now on.
    pub fn unshared(self: &Arc<Term>) -> Arc<Term> {
        let mut copies = FxHashMap::<*const Term, Arc<Term>>::default();
        for term in self.post_order(|_| true) {
            let copy = Term {
                op: term.op.clone(),
                operands: term.operands.iter().map(|operand| copies[&Arc::as_ptr(operand)].clone()).collect(),
                alphabet: term.alphabet.clone(),
                opaque: term.opaque.clone(),
                computed: term.computed.clone(),
                minimal: term.minimal.clone(),
                direct: term.direct.clone(),
                setbacks: term.setbacks.clone(),
                setbacks_of_minimal: term.setbacks_of_minimal.clone(),
                effort: Effort::default(),
                ..**term
            };
            copies.insert(Arc::as_ptr(term), Arc::new(copy));
        }
        copies[&Arc::as_ptr(self)].clone()
    }

    /// The largest parts that do not depend on the submission.
    pub fn fixed_parts(self: &Arc<Term>) -> impl Iterator<Item = &Arc<Term>> {
        let holders = self.post_order(|term| term.needs_submission);
        holders.into_iter().flat_map(|term| &term.operands).chain([self]).filter(|term| !term.needs_submission)
    }

    pub fn with_submission(self: &Arc<Term>, answers: &[Arc<Term>]) -> Arc<Term> {
        let answer_for = |term: &Term| match term.op {
            Op::Submission(_, position) => Some(answers[position].clone()),
            _ => None,
        };
        self.rewrite(|term| term.needs_submission, answer_for)
    }
}

impl Drop for Term {
    /// Takes the graph apart in a loop, where the default would recurse.
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.operands);
        while let Some(operand) = orphans.pop() {
            if let Some(mut last_owner) = Arc::into_inner(operand) {
                orphans.append(&mut last_owner.operands);
            }
        }
    }
}
