//! Shortens an expression by guessing: a part is dropped or replaced, and the guess is kept if the language stays.
//!
//! That finds what no law of algebra sees in one place, such as an alternative whose words the others have too.

use rustc_hash::FxHashSet;

use super::positions::Positions;
use crate::automata::{Column, Dfa, Limit, Meter};
use crate::support::Ordered;
use crate::theory::equations::STEPS_FOR_A_TERM;
use crate::theory::expression::{EMPTY_WORD, Expression, Expressions, Form, NOTHING};

/// So many neighbouring factors are replaced at once, or fewer.
const LONGEST_STRETCH: usize = 4;

pub struct Polisher<'a> {
    all: &'a mut Expressions,
    /// For the language, without a dead state.
    dfa: &'a Dfa,
    meter: Meter,
    /// The whole expressions that have turned out to have another language.
    wrong: FxHashSet<Expression>,
}

/// One step down from the root: an expression, and which of its parts is meant.
struct Turn {
    parent: Expression,
    index: usize,
}

impl<'a> Polisher<'a> {
    pub fn new(all: &'a mut Expressions, dfa: &'a Dfa, meter: Meter) -> Self {
        Polisher { all, dfa, meter, wrong: FxHashSet::default() }
    }

    /// Shortens `expression` in place, until no guess helps. At a limit it holds the shortest so far.
    pub fn polish(&mut self, expression: &mut Expression) -> Result<(), Limit> {
        if Positions::of(*expression, self.all, self.dfa.width()).is_none() {
            return Ok(());
        }
        while let Some(shorter) = self.shorter(*expression, *expression, &mut Vec::new())? {
            *expression = shorter;
        }
        Ok(())
    }

    /// A shorter `whole`, by a change within `part`, to which `path` leads. Larger parts are tried first.
    fn shorter(
        &mut self,
        whole: Expression,
        part: Expression,
        path: &mut Vec<Turn>,
    ) -> Result<Option<Expression>, Limit> {
        for guess in self.guesses(part)? {
            let candidate = self.put_in(guess, path);
            self.meter.tick(STEPS_FOR_A_TERM * (1 + path.len()))?;
            if self.all.length(candidate) < self.all.length(whole) && self.has_the_language(candidate)? {
                return Ok(Some(candidate));
            }
        }

        for (index, inner) in self.all.form(part).parts().to_vec().into_iter().enumerate() {
            path.push(Turn { parent: part, index });
            let shorter = self.shorter(whole, inner, path)?;
            path.pop();
            if shorter.is_some() {
                return Ok(shorter);
            }
        }
        Ok(None)
    }

    /// The whole expression, with `new` at the end of `path`.
    fn put_in(&mut self, mut new: Expression, path: &[Turn]) -> Expression {
        for &Turn { parent, index } in path.iter().rev() {
            let mut parts = self.all.form(parent).parts().to_vec();
            parts[index] = new;
            new = self.all.with_parts(parent, &parts);
        }
        new
    }

    fn has_the_language(&mut self, candidate: Expression) -> Result<bool, Limit> {
        if candidate == NOTHING || self.wrong.contains(&candidate) {
            return Ok(false);
        }
        let Some(positions) = Positions::of(candidate, self.all, self.dfa.width()) else { return Ok(false) };

        let is_right = positions.has_language_of(self.dfa, &mut self.meter)?;
        if !is_right {
            self.wrong.insert(candidate);
        }
        Ok(is_right)
    }

    /// Shorter expressions that might do in the place of `part`, the shortest first.
    fn guesses(&mut self, part: Expression) -> Result<Vec<Expression>, Limit> {
        let mut guesses = self.stand_ins(part);
        match self.all.form(part).clone() {
            Form::OneOf(columns) => {
                for index in 0..columns.len() {
                    guesses.push(self.all.one_of(without(&columns, index)));
                }
            }
            Form::Choice(alternatives) => {
                for index in 0..alternatives.len() {
                    guesses.push(self.all.choice(&without(&alternatives, index)));
                }
            }
            Form::Sequence(factors) => self.replace_stretches(&factors, &mut guesses),
            Form::AtMost(body, count) => guesses.push(self.all.at_most(body, count - 1)),
            Form::Star(_) => {}
        }
        self.meter.tick(STEPS_FOR_A_TERM * guesses.len())?;

        guesses.retain(|&guess| self.all.length(guess) < self.all.length(part));
        guesses.order_by_key(|&guess| (self.all.length(guess), guess));
        guesses.dedup();
        Ok(guesses)
    }

    /// Adds the sequences in which a stand-in takes the place of a few neighbouring factors.
    fn replace_stretches(&mut self, factors: &[Expression], guesses: &mut Vec<Expression>) {
        for begin in 0..factors.len() {
            for end in begin + 2..=factors.len().min(begin + LONGEST_STRETCH) {
                // A plain word is as short as it can be.
                let stretch = &factors[begin..end];
                if stretch.iter().all(|&factor| matches!(self.all.form(factor), Form::OneOf(_))) {
                    continue;
                }

                let stretch = self.all.sequence(stretch);
                for stand_in in self.stand_ins(stretch) {
                    guesses.push(self.all.sequence(&[&factors[..begin], &[stand_in], &factors[end..]].concat()));
                }
            }
        }
    }

    /// Simple expressions that are much like `part`.
    fn stand_ins(&mut self, part: Expression) -> Vec<Expression> {
        let mut stand_ins = vec![EMPTY_WORD];
        if !matches!(self.all.form(part), Form::Sequence(_)) {
            stand_ins.extend(self.all.form(part).parts());
        }

        let mut bodies = Vec::new();
        self.star_bodies(part, &mut bodies);
        if bodies.is_empty() {
            return stand_ins;
        }

        // Any word over its letters, as in `(a + b)*` for `(b + aa*b)*a*`.
        let mut columns = Vec::new();
        self.columns_in(part, &mut columns);
        columns.sort_unstable();
        columns.dedup();
        let letters = self.all.one_of(columns);
        stand_ins.push(self.all.star(letters));

        // Its loops in any order, as in `(b + ac)*` for `b*(acb*)*`.
        let any_body = self.all.choice(&bodies);
        stand_ins.push(self.all.star(any_body));
        stand_ins
    }

    /// Adds what each star in `part` repeats, without the stars at either end of that.
    fn star_bodies(&mut self, part: Expression, bodies: &mut Vec<Expression>) {
        let &Form::Star(body) = self.all.form(part) else {
            for inner in self.all.form(part).parts().to_vec() {
                self.star_bodies(inner, bodies);
            }
            return;
        };

        for alternative in self.all.alternatives(body) {
            let factors = self.all.factors(alternative);
            let mut core = &factors[..];
            if let [first, rest @ ..] = core
                && let &Form::Star(inner) = self.all.form(*first)
            {
                bodies.push(inner);
                core = rest;
            }
            if let [rest @ .., last] = core
                && let &Form::Star(inner) = self.all.form(*last)
            {
                bodies.push(inner);
                core = rest;
            }
            bodies.push(self.all.sequence(core));
        }
    }

    fn columns_in(&self, part: Expression, columns: &mut Vec<Column>) {
        let form = self.all.form(part);
        if let Form::OneOf(own) = form {
            columns.extend(own);
        }
        for &inner in form.parts() {
            self.columns_in(inner, columns);
        }
    }
}

fn without<T: Copy>(items: &[T], index: usize) -> Vec<T> {
    [&items[..index], &items[index + 1..]].concat()
}
