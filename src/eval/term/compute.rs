//! Builds the automaton or number that a term stands for.

use std::sync::Arc;

use num_bigint::BigUint;

use super::closure::with_endmarker;
use super::{Computed, Op, Term};
use crate::automata::{Budget, DfaLanguage, Language, Limit, Nfa, Word, minimize, ops, words};
use crate::model::{Alphabet, Machine, Stop, unknown_state};
use crate::source::{Code, Diagnostic};

/// So few states are not worth tidying away.
const TOLERATED_STATES: usize = 32;
/// A closure with so many states is quickly walked.
const SHORT_CLOSURE: usize = if cfg!(test) { 2 } else { 256 };
/// So few operands of a union or an intersection are joined as they stand.
const FEW_FACTORS: usize = if cfg!(test) { 2 } else { 16 };

fn wrong_type(wanted: &str) -> Stop {
    Diagnostic::error(Code::WrongType, format!("expected {wanted}")).help("check the operands").into()
}

impl Term {
    pub fn language(self: &Arc<Term>, budget: &Budget) -> Result<Language, Stop> {
        match self.force(budget)? {
            Computed::Machine(_, language) if self.written_machine().is_some() && may_have_long_closures(language) => {
                Ok(self.direct.get_or_init(|| without_detours(language, budget)).clone())
            }
            Computed::Language { language, .. } | Computed::Machine(_, language) => Ok(language.clone()),
            Computed::Number(_) => Err(wrong_type("a language")),
        }
    }

    /// The same words over an alphabet that may have other symbols, in another order.
    pub fn language_over(self: &Arc<Term>, alphabet: &Alphabet, budget: &Budget) -> Result<Language, Stop> {
        alphabet.check_can_meet(&self.alphabet)?;
        Ok(alphabet.adopt(&self.language(budget)?, &self.alphabet, budget)?)
    }

    /// The minimal DFA without its sink.
    pub fn minimal(self: &Arc<Term>, budget: &Budget) -> Result<&DfaLanguage, Stop> {
        if let Some(minimal) = self.minimal.get() {
            return Ok(minimal);
        }
        let language = self.language(budget)?;
        let minimal = self.setbacks_of_minimal.attempt(budget, || language.minimal(budget), |&limit| Some(limit))?;
        Ok(self.minimal.get_or_init(|| minimal))
    }

    /// As [`Language::tidied`], but the work is done once.
    pub fn tidied(self: &Arc<Term>, budget: &Budget) -> Result<Language, Stop> {
        let given = self.language(budget)?;
        // The limit is the short cut's own, and the automaton as it is serves as well.
        match self.minimal(&given.tidying_budget(budget)) {
            Ok(minimal) if minimal.dfa.state_count() <= given.nfa.state_count() => Ok(minimal.language()),
            _ => Ok(given),
        }
    }

    /// As [`Term::language_over`], from the minimal DFA. Over fewer symbols it need not be minimal any more.
    pub fn minimal_over(self: &Arc<Term>, alphabet: &Alphabet, budget: &Budget) -> Result<DfaLanguage, Stop> {
        alphabet.check_can_meet(&self.alphabet)?;
        let minimal = self.minimal(budget)?.language();
        Ok(DfaLanguage::known(alphabet.adopt(&minimal, &self.alphabet, budget)?))
    }

    /// The automaton, or for a mere language its minimal complete DFA.
    pub fn machine(self: &Arc<Term>, budget: &Budget) -> Result<Machine, Stop> {
        match self.force(budget)? {
            Computed::Machine(machine, _) => Ok(machine.clone()),
            _ => Ok(Machine::minimal(self.alphabet.clone(), self.minimal(budget)?, budget)?),
        }
    }

    pub fn number(self: &Arc<Term>, budget: &Budget) -> Result<BigUint, Stop> {
        if let Computed::Number(number) = self.force(budget)? {
            Ok(number.clone())
        } else {
            Err(wrong_type("a number"))
        }
    }

    /// Computes the term and all below it, unless that has been done.
    fn force(self: &Arc<Term>, budget: &Budget) -> Result<&Computed, Stop> {
        if let Some(set) = &self.opaque {
            return Err(set.needs_memory().into());
        }

        if !self.is_computed() {
            self.compute_all(budget)?;
        }
        Ok(self.computed.get().expect("the term itself is computed last, and kept"))
    }

    /// The operands have been computed.
    pub(super) fn compute(&self, budget: &Budget) -> Result<Computed, Stop> {
        let first = || &self.operands[0];
        let machine = match &self.op {
            Op::Number(number) => return Ok(Computed::Number(number.clone())),
            Op::States => return Ok(Computed::Number(first().machine(budget)?.nfa.state_count().into())),
            Op::Classes => return Ok(Computed::Number(minimize::class_count(&first().minimal(budget)?.dfa).into())),
            Op::Count => {
                let length = u64::try_from(self.operands[1].number(budget)?).unwrap_or(u64::MAX);
                return Ok(Computed::Number(words::count(&first().language(budget)?.tidied(budget), length, budget)?));
            }
            Op::Machine(machine) => machine.clone(),
            Op::Minimize => Machine::minimal(self.alphabet.clone(), first().minimal(budget)?, budget)?,
            Op::Determinize => first().machine(budget)?.determinized(budget)?,
            Op::TrimmedMinimal => Machine::trimmed_minimal(self.alphabet.clone(), first().minimal(budget)?, budget)?,
            Op::Trim => first().machine(budget)?.trimmed(),
            Op::WithSink => first().machine(budget)?.with_sink(budget)?,
            Op::WithEndmarker(marker) => with_endmarker(&first().machine(budget)?, marker, &self.alphabet, budget)?,
            Op::RemoveEps => first().machine(budget)?.without_epsilon(budget)?,
            Op::Reduce => first().machine(budget)?.reduced(budget)?,
            Op::StartedIn(name, place) => {
                let machine = first().machine(budget)?;
                let Some(state) = machine.names.find(name) else {
                    return Err(unknown_state(name, machine.names.iter(), place.clone()).into());
                };
                machine.with(machine.nfa.with_starts(vec![state]))
            }
            _ => {
                let tidy_size = self.operands.iter().map(|operand| operand.tidy_size()).max();
                return Ok(kept_small(self.compute_language(budget)?, tidy_size, budget));
            }
        };
        let language = machine.language();
        Ok(Computed::Machine(machine, language))
    }

    fn compute_language(&self, budget: &Budget) -> Result<Language, Stop> {
        let operand = |term: &Arc<Term>| term.language_over(&self.alphabet, budget);
        let all = || self.operands.iter().map(operand).collect::<Result<Vec<_>, _>>();
        let unary = |construction: fn(&Nfa) -> Nfa| -> Result<Language, Stop> {
            let only = operand(&self.operands[0])?;
            Ok(only.with(construction(&only.nfa)))
        };

        let language = match &self.op {
            Op::Regex(regex, _) => regex.compile(budget)?,
            Op::Words(words) => Language::of_words(words, self.alphabet.len()),
            Op::Everything => Language::everything(self.alphabet.len()),
            Op::Set(set) => set.compile(&all()?, budget)?,
            Op::Complement => self.operands[0].minimal_over(&self.alphabet, budget)?.complement(budget)?.language(),
            Op::Union => union(all()?, budget)?,
            Op::Concat => Language::combined(&all()?, ops::concat, budget)?,
            Op::Intersection => intersection(all()?, budget)?,
            Op::Star => unary(ops::star)?,
            Op::Reverse => unary(ops::reverse)?,
            Op::Prefixes => unary(ops::prefixes)?,
            Op::Suffixes => unary(ops::suffixes)?,
            Op::Factors => unary(ops::factors)?,
            Op::Transform(transform) => transform.language(self, budget)?,
            Op::After => {
                let whole = operand(&self.operands[0])?;
                whole.with(ops::after(&whole.nfa, &whole.columns.read(&self.prefix()), budget)?)
            }
            _ => {
                let error = Diagnostic::error(Code::Usage, "this needs a submission");
                return Err(error.help("use `autc check --submit FILE`, or `autc grade`").into());
            }
        };
        Ok(language)
    }

    pub(super) fn tidy_size(&self) -> usize {
        match self.computed.get() {
            Some(Computed::Language { tidy_size, .. }) => *tidy_size,
            Some(Computed::Machine(machine, _)) => machine.nfa.state_count(),
            _ => 0,
        }
    }

    /// The word of an `after`, over the term's own alphabet.
    pub(super) fn prefix(&self) -> Word {
        let word = &self.operands[1];
        word.single_word().and_then(|symbols| word.alphabet.translate(symbols, &self.alphabet)).unwrap_or_default()
    }
}

fn may_have_long_closures(language: &Language) -> bool {
    language.nfa.has_epsilon() && language.nfa.state_count() > SHORT_CLOSURE
}

/// The same states without empty moves, unless that takes many more edges.
///
/// Otherwise every subset and every step of a run may walk the same long chain of them.
fn without_detours(language: &Language, budget: &Budget) -> Language {
    // The limit is the short cut's own.
    match ops::remove_epsilon(&language.nfa, &budget.modest(0, language.nfa.bytes() / 4)) {
        Ok(nfa) if nfa.edge_count() <= 2 * language.nfa.edge_count() => language.with(nfa),
        _ => language.clone(),
    }
}

/// Shared operands can double a size at every step. Tidying whenever it has doubled costs a constant factor.
///
/// `before` is the largest size that an operand had when it was last tidied.
pub(super) fn kept_small(language: Language, before: Option<usize>, budget: &Budget) -> Computed {
    let size = language.nfa.state_count();
    let Some(before) = before else {
        return Computed::Language { language, tidy_size: size };
    };
    if !is_worth_tidying(size, before) {
        return Computed::Language { language, tidy_size: before.min(size) };
    }

    let language = language.tidied(budget);
    Computed::Language { tidy_size: language.nfa.state_count(), language }
}

pub(super) fn is_worth_tidying(size: usize, tidy_size: usize) -> bool {
    size > 2 * tidy_size + TOLERATED_STATES
}

fn union(languages: Vec<Language>, budget: &Budget) -> Result<Language, Limit> {
    // A run through a complete automaton never ends, so each subset would hold a state of each of them.
    let is_complete = |language: &Language| language.nfa.is_complete();
    if languages.len() <= FEW_FACTORS
        || languages.iter().filter(|&language| is_complete(language)).count() <= FEW_FACTORS
    {
        return Language::combined(&languages, ops::union, budget);
    }

    let (complete, mut parts): (Vec<_>, Vec<_>) = languages.into_iter().partition(is_complete);
    parts.extend(paired_up(complete, ops::union, budget));
    Language::combined(&parts, ops::union, budget)
}

/// `languages` is not empty.
pub(super) fn intersection(languages: Vec<Language>, budget: &Budget) -> Result<Language, Limit> {
    // A product multiplies whatever redundancy its factors have.
    let lean = |language: Language| if language.nfa.is_deterministic() { language } else { language.tidied(budget) };
    let product = |pair: &[Nfa], budget: &Budget| ops::intersection(&pair[0], &pair[1], budget);

    let mut languages = paired_up(languages, product, budget).into_iter();
    let mut so_far = languages.next().expect("an intersection has operands");
    for (index, next) in languages.enumerate() {
        // Even a deterministic product has states that lead nowhere.
        let left = if index == 0 { lean(so_far) } else { so_far.tidied(budget) };
        so_far = Language::combined(&[left, lean(next)], product, budget)?;
    }
    Ok(so_far)
}

type Join = fn(&[Nfa], &Budget) -> Result<Nfa, Limit>;

/// Fewer languages that give the same: neighbours are joined for as long as the results stay small.
///
/// Joining them all to the first, one by one, would copy a growing automaton each time.
fn paired_up(mut languages: Vec<Language>, join: Join, budget: &Budget) -> Vec<Language> {
    while languages.len() > FEW_FACTORS {
        let mut fewer = Vec::new();
        for pair in languages.chunks(2) {
            match joined_if_small(pair, join, budget) {
                Some(joined) => fewer.push(joined),
                None => fewer.extend_from_slice(pair),
            }
        }

        let is_worth_going_on = 4 * fewer.len() <= 3 * languages.len();
        languages = fewer;
        if !is_worth_going_on {
            break;
        }
    }
    languages
}

/// Two languages as one, if that is no larger than both together.
fn joined_if_small(pair: &[Language], join: Join, budget: &Budget) -> Option<Language> {
    let [left, right] = pair else { return None };
    let states = left.nfa.state_count() + right.nfa.state_count();
    let modest = budget.modest(2 * states + TOLERATED_STATES, left.nfa.bytes() + right.nfa.bytes());

    // The limit is the short cut's own. If the user's is reached too, the plain way reports it.
    let joined = Language::combined(pair, join, &modest).ok()?.tidied(budget);
    if joined.nfa.state_count() <= states { Some(joined) } else { None }
}
