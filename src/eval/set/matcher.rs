//! Decides membership in any set, by trying each way to match a pattern.

use num_bigint::BigInt;

use super::cuts::Cuts;
use super::excerpt::Excerpt;
use super::integer::NoValue;
use super::linear::Progression;
use super::measure::{Measurer, Membership, Values};
use super::solve::Solver;
use super::tree::{Condition, Integer, Piece, Set, Text};
use crate::automata::{Budget, Limit, Meter, Symbol};
use crate::model::Stop;
use crate::syntax::ast::Comparison;

/// A match of the first `piece` pieces with the first `offset` symbols.
#[derive(Clone)]
struct Attempt {
    piece: usize,
    offset: usize,
    values: Values,
    /// What the exponents must be that did not tell the values of their variables.
    demands: Vec<Condition>,
}

impl Set {
    pub fn contains(&self, word: &[Symbol], is_in: Membership, budget: &Budget) -> Result<bool, Stop> {
        let mut meter = budget.meter();
        let whole = Excerpt::of(word.to_vec());
        for pattern in &self.patterns {
            let progressions = pattern.iter().map(|piece| Progression::of(piece.exponent.as_ref()?)).collect();
            let start = Attempt { piece: 0, offset: 0, values: Values::none(self), demands: Vec::new() };
            let cuts = Cuts::of(pattern, word, &mut meter)?;
            let mut matcher = Matcher { pattern, progressions, word: &whole, cuts, attempts: vec![start] };

            while let Some(attempt) = matcher.attempts.pop() {
                meter.tick(32)?;
                budget.allow(0, matcher.attempts.len() * (160 + 32 * (self.word_variables + self.probes.len())))?;

                if attempt.piece < pattern.len() {
                    matcher.extend(attempt, &mut meter)?;
                } else if attempt.offset == word.len() && self.meets_condition(attempt, is_in, &mut meter)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// For an attempt that has matched the whole word.
    fn meets_condition(&self, mut attempt: Attempt, is_in: Membership, meter: &mut Meter) -> Result<bool, Stop> {
        let word_length = attempt.offset;
        let mut measurer = Measurer { set: self, is_in, meter };

        let mut left = Vec::new();
        for condition in attempt.demands.iter().chain([&self.condition]) {
            left.push(measurer.reduced(condition, &mut attempt.values)?);
        }
        Solver { set: self, word_length, meter }.is_satisfiable(&Condition::all(left))
    }
}

struct Matcher<'a> {
    pattern: &'a [Piece],
    /// For each piece, its exponent if that is a progression.
    progressions: Vec<Option<Progression>>,
    word: &'a Excerpt,
    cuts: Cuts,
    attempts: Vec<Attempt>,
}

/// How often a piece is repeated.
#[derive(Clone, Copy, PartialEq)]
enum Repeats {
    Exactly(usize),
    /// Its exponent has a variable without a value, or is too large to work out.
    Unknown,
    /// Its exponent is negative or undefined.
    Impossible,
}

impl Matcher<'_> {
    /// Adds each way to go on with the attempt's next piece.
    fn extend(&mut self, attempt: Attempt, meter: &mut Meter) -> Result<(), Stop> {
        let piece = &self.pattern[attempt.piece];
        let repeats = repeats(piece, &attempt.values);
        if repeats == Repeats::Impossible {
            return Ok(());
        }

        let Some(text) = attempt.values.word(&piece.text) else {
            return Ok(self.choose_word(attempt, repeats, meter)?);
        };
        let length = text.len();
        let wanted = if let Repeats::Exactly(times) = repeats { times } else { usize::MAX };
        let found = match self.cuts.copies(attempt.piece, attempt.offset) {
            Some(copies) => copies.min(wanted),
            None => copies_at_start(&self.word.symbols(false)[attempt.offset..], &text, wanted, meter)?,
        };

        match (repeats, &piece.exponent) {
            // Any number of empty words match, so the exponent need only be a natural number.
            (Repeats::Unknown, Some(exponent)) if length == 0 => {
                let demand =
                    Condition::Compare(exponent.clone(), Comparison::AtLeast, Integer::of(0), piece.place.clone());
                let mut next = Attempt { piece: attempt.piece + 1, ..attempt };
                next.demands.push(demand);
                self.attempts.push(next);
            }
            (Repeats::Unknown, _) => {
                // Nothing follows the last piece, so it must take all that it can.
                let fewest = if attempt.piece + 1 == self.pattern.len() { found } else { 0 };
                let places = attempt.offset + fewest * length..=attempt.offset + found * length;
                for end in self.cuts.ends_of(attempt.piece, places) {
                    meter.tick(8)?;
                    if (end - attempt.offset).is_multiple_of(length) {
                        self.repeat(&attempt, (end - attempt.offset) / length, length);
                    }
                }
            }
            _ if length == 0 || found == wanted => {
                let offset = attempt.offset + found * length;
                self.attempts.push(Attempt { piece: attempt.piece + 1, offset, ..attempt });
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives the variable of the next piece each word that could stand there. The piece is matched in a later step.
    fn choose_word(&mut self, attempt: Attempt, repeats: Repeats, meter: &mut Meter) -> Result<(), Limit> {
        let Text::Variable { index, is_reversed } = self.pattern[attempt.piece].text else { return Ok(()) };
        let rest = self.word.len() - attempt.offset;

        // Repeated no times, the variable stays free for a later piece.
        let lengths = match repeats {
            Repeats::Exactly(0) => {
                self.attempts.push(Attempt { piece: attempt.piece + 1, ..attempt });
                return Ok(());
            }
            Repeats::Exactly(times) => self.lengths(&attempt, index, times),
            _ => {
                self.repeat(&attempt, 0, 0);

                // The copies in a last piece must fill the rest.
                let is_last = attempt.piece + 1 == self.pattern.len();
                (0..=rest).filter(|&length| !is_last || length == 0 || rest.is_multiple_of(length)).collect()
            }
        };
        for length in lengths {
            meter.tick(8)?;
            let mut next = attempt.clone();
            let matched = self.word.part(attempt.offset..attempt.offset + length);
            next.values.words[index] = Some(matched.reversed_if(is_reversed));
            self.attempts.push(next);
        }
        Ok(())
    }

    /// The lengths that the variable of the next piece can have, if it stands there so many times.
    fn lengths(&self, attempt: &Attempt, variable: usize, times: usize) -> Vec<usize> {
        let rest = self.word.len() - attempt.offset;
        if let Some((copies, others)) = self.known_rest(attempt, variable) {
            return if others <= rest { vec![(rest - others) / copies] } else { Vec::new() };
        }

        let mut lengths = Vec::new();
        for end in self.cuts.ends_of(attempt.piece, attempt.offset..=self.word.len()) {
            if (end - attempt.offset).is_multiple_of(times) {
                lengths.push((end - attempt.offset) / times);
            }
        }
        lengths
    }

    /// How often `variable` stands in the rest of the pattern, and the length of all else there, if both are known.
    fn known_rest(&self, attempt: &Attempt, variable: usize) -> Option<(usize, usize)> {
        let mut copies = 0usize;
        let mut others = 0usize;
        for piece in &self.pattern[attempt.piece..] {
            let Repeats::Exactly(times) = repeats(piece, &attempt.values) else { return None };
            if piece.text.variable() == Some(variable) {
                copies = copies.saturating_add(times);
            } else {
                others = others.saturating_add(attempt.values.length(&piece.text)?.saturating_mul(times));
            }
        }
        Some((copies, others))
    }

    /// Goes past the next piece, as `times` words of this length, if its unknown exponent can be that.
    fn repeat(&mut self, attempt: &Attempt, times: usize, length: usize) {
        let piece = &self.pattern[attempt.piece];
        let mut next = Attempt { piece: attempt.piece + 1, offset: attempt.offset + times * length, ..attempt.clone() };

        if let Some(Progression { variable, slope, offset }) = &self.progressions[attempt.piece] {
            let rise = BigInt::from(times) - offset;
            if rise < BigInt::ZERO || &rise % slope != BigInt::ZERO {
                return;
            }
            if let Ok(value) = usize::try_from(rise / slope) {
                next.values.numbers[*variable] = Some(value);
                self.attempts.push(next);
                return;
            }
        }

        if let Some(exponent) = piece.exponent.clone() {
            next.demands.push(Condition::Compare(exponent, Comparison::Equal, Integer::of(times), piece.place.clone()));
        }
        self.attempts.push(next);
    }
}

/// How many copies of `text`, up to `wanted`, stand at the start of `rest`.
fn copies_at_start(rest: &[Symbol], text: &[Symbol], wanted: usize, meter: &mut Meter) -> Result<usize, Limit> {
    let mut found = 0;
    for copy in rest.chunks(text.len().max(1)).take(wanted) {
        // A variable that has just got its word need not be compared with it.
        if !std::ptr::eq(copy, text) {
            let agreeing = copy.iter().zip(text).take_while(|(left, right)| left == right).count();
            meter.tick(1 + agreeing)?;
            if agreeing < text.len() || text.is_empty() {
                break;
            }
        }
        found += 1;
    }
    Ok(found)
}

fn repeats(piece: &Piece, values: &Values) -> Repeats {
    let Some(exponent) = &piece.exponent else { return Repeats::Exactly(1) };
    if exponent.has_probe(&|variable| values.numbers[variable].is_none()) {
        return Repeats::Unknown;
    }
    match exponent.evaluate(&|variable| values.numbers[variable].map(BigInt::from)) {
        Ok(times) if times >= BigInt::ZERO => Repeats::Exactly(usize::try_from(times).unwrap_or(usize::MAX)),
        Err(NoValue::TooLarge) => Repeats::Unknown,
        _ => Repeats::Impossible,
    }
}
