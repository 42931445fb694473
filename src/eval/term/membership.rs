//! Decides one word by the structure of a term, so that no complement or product is built for it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Op, Term, Transform, effort};
use crate::automata::{Budget, Symbol, Word};
use crate::model::{Alphabet, Stop};

/// Up to this length a concatenation is decided by asking about every factor of the word.
const LONGEST_FACTORED: usize = 32;
/// A regular set is matched directly against a word this short, or if it needs more than so many states.
const LONGEST_MATCHED: usize = 16;
const MOST_SET_STATES: usize = 50_000;
/// What a question costs, apart from its word.
const STEPS_FOR_A_QUESTION: usize = 64;
const BYTES_FOR_A_QUESTION: usize = 96;

/// Whether a term has a word.
type Answers = FxHashMap<(*const Term, Word), bool>;

/// Answers what is known already, and notes the other questions.
struct Oracle<'a, 'term> {
    answers: &'a Answers,
    open: Vec<(&'term Arc<Term>, Word)>,
}

impl<'term> Oracle<'_, 'term> {
    fn ask(&mut self, term: &'term Arc<Term>, word: &[Symbol], alphabet: &Alphabet) -> bool {
        let Some(word) = alphabet.translate(word, &term.alphabet) else { return false };
        let key = (Arc::as_ptr(term), word);
        if let Some(&answer) = self.answers.get(&key) {
            return answer;
        }

        self.open.push((term, key.1));
        // Guessing yes makes a concatenation go on, and ask all it may need in one go.
        true
    }
}

impl Term {
    /// Whether the term has `word`, which is over `alphabet`.
    pub fn contains(self: &Arc<Term>, word: &[Symbol], alphabet: &Alphabet, budget: &Budget) -> Result<bool, Stop> {
        let Some(word) = alphabet.translate(word, &self.alphabet) else { return Ok(false) };
        let mut answers = Answers::default();
        let mut unbuilt = Vec::new();
        let mut meter = budget.meter();

        // A question waits on the stack until those that it depends on have been answered.
        let mut pending = vec![(self, word)];
        while let Some((term, word)) = pending.pop() {
            let key = (Arc::as_ptr(term), word);
            if answers.contains_key(&key) {
                continue;
            }
            let word = &key.1;
            meter.tick(STEPS_FOR_A_QUESTION + word.len())?;
            budget.allow(0, (answers.len() + pending.len()) * (BYTES_FOR_A_QUESTION + size_of_val(&word[..])))?;

            let mut oracle = Oracle { answers: &answers, open: Vec::new() };
            let answer = term.decide(word, &mut oracle, budget)?;
            if !oracle.open.is_empty() {
                unbuilt.push(&**term);
                pending.push((term, key.1));
                pending.extend(oracle.open);
            } else if pending.is_empty() {
                if !unbuilt.is_empty() && self.opaque.is_none() {
                    let efforts: Vec<_> = unbuilt.iter().map(|term| &term.effort).collect();
                    // The limit is the short cut's own, and the answers do not depend on the outcome.
                    effort::note(&efforts, meter.work(), |states| self.language(&budget.modest(states, 0)).is_ok());
                }
                return Ok(answer);
            } else {
                answers.insert(key, answer);
            }
        }
        unreachable!("the first question is answered last")
    }

    /// The answer counts only if it leaves the oracle with no open question.
    ///
    /// No loop here stops at its first answer, so that one pass collects all the questions.
    fn decide<'a>(
        self: &'a Arc<Term>,
        word: &[Symbol],
        oracle: &mut Oracle<'_, 'a>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let operands = &self.operands;
        let is_short = word.len() <= LONGEST_FACTORED;
        let mut ask = |operand: &'a Arc<Term>, word: &[Symbol]| oracle.ask(operand, word, &self.alphabet);

        Ok(match &self.op {
            _ if self.is_computed() => self.language(budget)?.contains(word, budget)?,
            Op::Complement => !ask(&operands[0], word),
            Op::Union => operands.iter().fold(false, |in_any, operand| in_any | ask(operand, word)),
            Op::Intersection => operands.iter().fold(true, |in_all, operand| in_all & ask(operand, word)),
            Op::Reverse => ask(&operands[0], &word.iter().rev().copied().collect::<Word>()),
            Op::After => ask(&operands[0], &[&self.prefix(), word].concat()),
            Op::Transform(Transform::Preimage(map)) => {
                oracle.ask(&operands[0], &map.apply(word, &self.alphabet), &map.alphabet)
            }
            Op::Minimize | Op::Determinize => ask(&operands[0], word),
            Op::Concat if is_short => {
                // Where the operands so far can end.
                let mut ends = vec![0];
                for operand in operands {
                    let starts = std::mem::take(&mut ends);
                    for end in 0..=word.len() {
                        if has_factor(word, &starts, end, |factor| ask(operand, factor)) {
                            ends.push(end);
                        }
                    }
                }
                ends.contains(&word.len())
            }
            Op::Star if is_short => {
                let mut ends = vec![0];
                for end in 1..=word.len() {
                    if has_factor(word, &ends, end, |factor| ask(&operands[0], factor)) {
                        ends.push(end);
                    }
                }
                ends.contains(&word.len())
            }
            Op::Set(set) if self.is_better_matched(word, budget) => {
                set.contains(word, &|index, part| operands[index].contains(part, &self.alphabet, budget), budget)?
            }
            _ => self.language(budget)?.contains(word, budget)?,
        })
    }

    /// Whether a set should be matched against the word, and not built.
    fn is_better_matched(self: &Arc<Term>, word: &[Symbol], budget: &Budget) -> bool {
        self.opaque.is_some()
            || word.len() <= LONGEST_MATCHED
            || self.language(&budget.capped(MOST_SET_STATES)).is_err()
    }
}

/// Whether `has` holds for a factor that begins at one of `starts` and stops at `end`. It is asked about all of them.
fn has_factor(word: &[Symbol], starts: &[usize], end: usize, mut has: impl FnMut(&[Symbol]) -> bool) -> bool {
    let mut is_found = false;
    for &start in starts {
        if start <= end {
            is_found |= has(&word[start..end]);
        }
    }
    is_found
}
