//! Help for a failed comparison: more words, the fewest edits that mend a DFA, and a `+` that meant a union.

use std::sync::Arc;

use super::finding::Witness;
use super::judge::judge;
use super::optional::{self, if_affordable, small_minimal};
use crate::automata::{Budget, Column, Dfa, DfaLanguage, Language, Nfa, State, minimize, ops, words};
use crate::eval::term::{Op, Term};
use crate::lower::{Claim, Operand};
use crate::model::{Machine, Stop};
use crate::regex::{Dialect, Regex, Snippet};
use crate::source::Place;
use crate::theory::repair::{self, Edit};

pub const MOST_EDITS: usize = 3;
const MOST_STEPS_OF_REPAIR: u64 = 2_000_000;
/// One more than are shown, to tell whether there are more.
pub const MOST_WORDS: usize = 4;

#[derive(Default)]
pub struct Hints {
    /// The least few words that only the left has, and that only the right has.
    pub only: [Vec<Witness>; 2],
    pub repair: Option<Repair>,
    /// The regex to blame, if the claim would hold with `+` read as a union.
    pub misread_plus: Option<Place>,
}

#[derive(Clone)]
pub struct Repair {
    /// The operand's, as a sentence quotes it.
    pub name: String,
    /// The DFA as it is, but with names for the states that the edits add.
    pub machine: Machine,
    pub edits: Vec<Edit>,
}

impl Hints {
    /// For a claim that has failed.
    pub fn find(claim: &Claim, budget: &Budget) -> Hints {
        Hints {
            only: sole_words(claim, budget),
            repair: Repair::find(claim, budget),
            misread_plus: misread_plus(claim, budget),
        }
    }
}

/// The sides of a `==` without a bound.
fn exactly_equated(claim: &Claim) -> Option<[&Operand; 2]> {
    if claim.bound.is_some() { None } else { claim.equated() }
}

/// The least few words that only the left of a `==` has, and that only the right has.
pub fn sole_words(claim: &Claim, budget: &Budget) -> [Vec<Witness>; 2] {
    let Some([left, right]) = exactly_equated(claim) else { return Default::default() };
    if_affordable(sole_words_of(&left.term, &right.term, budget)).unwrap_or_default()
}

fn sole_words_of(left: &Arc<Term>, right: &Arc<Term>, budget: &Budget) -> Result<[Vec<Witness>; 2], Stop> {
    let alphabet = Term::common_alphabet([left, right]);
    let left = small_minimal(left, &alphabet, budget)?;
    let right = small_minimal(right, &alphabet, budget)?;

    let only_in = |has: &DfaLanguage, lacks: &DfaLanguage| -> Result<Vec<Witness>, Stop> {
        let budget = optional::budget(budget);
        let subtract = |pair: &[Nfa], budget: &Budget| {
            // Aligning the columns keeps a DFA deterministic.
            let outside = ops::complement(&Dfa::known(pair[1].clone()), budget)?;
            Ok(ops::useful(&ops::intersection(&pair[0], &outside, budget)?))
        };
        let difference = Language::combined(&[has.language(), lacks.language()], subtract, &budget)?;

        let found = words::first(&difference, MOST_WORDS, &budget)?;
        Ok(found.into_iter().map(|word| Witness::new(&alphabet, word)).collect())
    };
    Ok([only_in(&left, &right)?, only_in(&right, &left)?])
}

impl Repair {
    /// For the first side of a failed `==` that is a written DFA. Where there is an answer, only that is edited.
    pub fn find(claim: &Claim, budget: &Budget) -> Option<Repair> {
        let [left, right] = exactly_equated(claim)?;

        for [own, other] in [[left, right], [right, left]] {
            let may_change = own.involves_answer || !other.involves_answer;
            if let Some(machine) = own.term.written_machine()
                && let Some(dfa) = machine.dfa()
                && may_change
            {
                let edits = if_affordable(fewest_edits(own, machine, &dfa, &other.term, budget))??;
                return Some(Repair::new(own.name(), machine.clone(), edits));
            }
        }
        None
    }

    fn new(name: String, mut machine: Machine, edits: Vec<Edit>) -> Repair {
        for edit in &edits {
            if let Edit::Add(_) = edit {
                machine.names = machine.names.with_new("new");
            }
        }
        Repair { name, machine, edits }
    }

    /// Where the DFA leads now, before the edits.
    pub fn old_target(&self, from: State, column: Column) -> Option<State> {
        // A state that the edits add loops on every symbol.
        if !self.machine.nfa.has_state(from) {
            return Some(from);
        }
        self.machine.nfa.edges_on(from, column).first().map(|edge| edge.to)
    }
}

fn fewest_edits(
    own: &Operand,
    machine: &Machine,
    dfa: &Dfa,
    other: &Arc<Term>,
    parent: &Budget,
) -> Result<Option<Vec<Edit>>, Stop> {
    // An edit moves one symbol's arrow, so a block of several symbols cannot be edited.
    if !repair::is_small_enough(dfa) || !machine.columns.is_identity() {
        return Ok(None);
    }

    // An edit to an automaton that the other side is made from would move the goal.
    if other.post_order(|_| true).into_iter().any(|part| Arc::ptr_eq(part, &own.term)) {
        return Ok(None);
    }

    // No edit makes it accept a word with a symbol that it does not know.
    let budget = &optional::budget(parent);
    if !Arc::ptr_eq(&machine.alphabet.union(&other.alphabet), &machine.alphabet) {
        let foreign = Term::difference(other, &Term::leaf(&machine.alphabet, Op::Everything));
        if foreign.least_word(usize::MAX, budget)?.is_some() {
            return Ok(None);
        }
    }

    // Over the machine's alphabet, which may be smaller, the goal need not be minimal any more.
    let goal = small_minimal(other, &machine.alphabet, budget)?;
    let minimal = minimize::minimize(&goal.dfa, budget)?;
    let goal = goal.with(minimize::completed(&minimal, budget)?);

    // An edit brings at most one new state within reach, so a much larger goal cannot be met.
    if goal.dfa.state_count() > dfa.state_count() + MOST_EDITS + 1 {
        return Ok(None);
    }

    let goal = DfaLanguage::known(goal.language().expanded(budget)?).dfa;
    Ok(repair::fewest_edits(dfa, &goal, MOST_EDITS, &budget.in_steps(MOST_STEPS_OF_REPAIR))?)
}

/// The term with each `+` between slashes read as a union. Adds the places of those regexes.
fn reread(term: &Arc<Term>, places: &mut Vec<Place>) -> Arc<Term> {
    let as_textbook = |term: &Term| {
        let Op::Regex(_, Some(place)) = &term.op else { return None };
        // `.` is any symbol in both readings that the author may have had in mind.
        let snippet = Snippet { text: &place.text().replace('.', "Σ"), place: place.clone() };
        // What is no textbook regex was not meant as one.
        let regex = Regex::parse(&snippet, Dialect::Textbook, &term.alphabet).ok()?;

        places.push(place.clone());
        Some(Term::of_regex(regex, None))
    };
    term.rewrite(|term| term.has_doubtful_plus, as_textbook)
}

/// The first regex to blame, if a failed claim would hold with `+` read as a union.
pub fn misread_plus(claim: &Claim, budget: &Budget) -> Option<Place> {
    let mut places = Vec::new();
    let mut other_reading = claim.clone();
    for operand in other_reading.operands_mut() {
        operand.term = reread(&operand.term, &mut places);
    }

    let first = places.into_iter().next()?;
    let verdict = if_affordable(judge(&other_reading, &optional::budget(budget)))?;
    if verdict.holds { Some(first) } else { None }
}

/// The same for two languages that differ.
pub fn misread_plus_between(terms: [&Arc<Term>; 2], budget: &Budget) -> Option<Place> {
    let mut places = Vec::new();
    let [left, right] = terms.map(|term| reread(term, &mut places));

    let first = places.into_iter().next()?;
    let difference = if_affordable(Term::least_difference(&left, &right, usize::MAX, &optional::budget(budget)))?;
    if difference.is_none() { Some(first) } else { None }
}
