//! Builds expressions, and applies on the way those laws of regular algebra that only ever shorten.

use super::{EMPTY_WORD, Expression, Expressions, Form, NOTHING};
use crate::automata::Column;

/// Pairs of alternatives are searched for common parts only in choices up to this size.
const WIDEST_FACTORED: usize = 64;
/// A wider sum is not copied for each alternative that it gains.
const WIDEST_COPIED: usize = if cfg!(test) { 3 } else { WIDEST_FACTORED };
/// Factoring nests, so it is not applied to what is this deep already.
const DEEPEST_FACTORED: usize = 24;
/// A star looks inside no larger expression, since shared parts would be visited without end.
const LARGEST_ABSORBED: usize = 256;

impl Expressions {
    /// `columns` are sorted.
    pub fn one_of(&mut self, columns: Vec<Column>) -> Expression {
        self.intern(Form::OneOf(columns))
    }

    pub fn sequence(&mut self, parts: &[Expression]) -> Expression {
        if parts.contains(&NOTHING) {
            return NOTHING;
        }

        let mut factors = Vec::new();
        for &part in parts {
            for factor in self.factors(part) {
                self.append_factor(&mut factors, factor);
            }
        }

        for index in 1..factors.len() {
            self.slide_star(&mut factors, index);
        }

        match factors[..] {
            [only] => only,
            _ => self.intern(Form::Sequence(factors)),
        }
    }

    fn append_factor(&mut self, factors: &mut Vec<Expression>, mut new: Expression) {
        // Only neighbours that both hold the empty word can become one.
        while let Some(&last) = factors.last()
            && self.has_empty_word(last)
            && self.has_empty_word(new)
            && let Some(both) = self.fused(last, new)
        {
            factors.pop();
            new = both;
        }
        factors.push(new);
    }

    /// `x (y x)* y = x y (x y)*`, if such a star stands at `index`. The right side is plainly one or more of `x y`.
    fn slide_star(&mut self, factors: &mut [Expression], index: usize) {
        let &Form::Star(body) = self.form(factors[index]) else { return };
        let Form::Sequence(body) = self.form(body) else { return };

        let fits =
            |&cut: &usize| factors[index + 1..].starts_with(&body[..cut]) && factors[..index].ends_with(&body[cut..]);
        let Some(cut) = (1..body.len()).find(fits) else { return };

        let turned = [&body[cut..], &body[..cut]].concat();
        let turned = self.sequence(&turned);
        factors[index] = self.star(turned);
        factors[index..=index + cut].rotate_left(1);
    }

    /// One factor for two that hold the empty word: `(ε + x) x* = x*`, and `(ε + x)(ε + x)` is up to two of `x`.
    fn fused(&mut self, first: Expression, second: Expression) -> Option<Expression> {
        if self.absorbs(second, first) {
            return Some(second);
        }
        if self.absorbs(first, second) {
            return Some(first);
        }

        let (body, first_count) = self.as_at_most(first)?;
        let (other_body, second_count) = self.as_at_most(second)?;
        if body == other_body { Some(self.at_most(body, first_count + second_count)) } else { None }
    }

    pub fn star(&mut self, id: Expression) -> Expression {
        // Under a star, `ε`, inner repeats and the order of optional parts make no difference.
        let mut pending = vec![id];
        let mut alternatives = Vec::new();
        while let Some(part) = pending.pop() {
            let form = self.form(part);
            if self.has_empty_word(part) || matches!(form, Form::Choice(_)) {
                pending.extend(form.parts().iter().rev());
            } else if let Some(body) = self.as_plus(part) {
                pending.push(body);
            } else {
                alternatives.push(part);
            }
        }

        let body = self.choice(&alternatives);
        if body == NOTHING { EMPTY_WORD } else { self.intern(Form::Star(body)) }
    }

    /// Up to `count` repeats of `body`.
    pub fn at_most(&mut self, body: Expression, count: usize) -> Expression {
        if count == 0 || body == NOTHING || body == EMPTY_WORD {
            return EMPTY_WORD;
        }
        if count == 1 { self.choice(&[EMPTY_WORD, body]) } else { self.intern(Form::AtMost(body, count)) }
    }

    pub fn choice(&mut self, parts: &[Expression]) -> Expression {
        let mut alternatives = self.sorted_alternatives(parts);
        while alternatives.len() <= WIDEST_FACTORED && self.merge_a_pair(&mut alternatives) {
            alternatives = self.sorted_alternatives(&alternatives);
        }

        match alternatives[..] {
            [] => NOTHING,
            [only] => only,
            _ => self.intern(Form::Choice(alternatives)),
        }
    }

    /// As [`Expressions::choice`], for a `sum` that gains many alternatives one by one.
    ///
    /// Copying a wide sum for each would take quadratic time. So the result may be *loose*: a choice between the old sum and
    /// the new alternative. It must be [`settled`](Expressions::settled) before any other use.
    pub fn added(&mut self, sum: Expression, alternative: Expression) -> Expression {
        let is_wide = matches!(self.form(sum), Form::Choice(parts) if parts.len() > WIDEST_COPIED);
        if alternative != NOTHING && (is_wide || self.loose_parts(sum).is_some()) {
            self.intern(Form::Choice(vec![sum, alternative]))
        } else if alternative == NOTHING && self.loose_parts(sum).is_some() {
            sum
        } else {
            self.choice(&[sum, alternative])
        }
    }

    /// The same words, as an expression that is not loose.
    pub fn settled(&mut self, mut sum: Expression) -> Expression {
        let mut parts = Vec::new();
        while let Some([earlier, alternative]) = self.loose_parts(sum) {
            parts.push(alternative);
            sum = earlier;
        }
        if parts.is_empty() {
            return sum;
        }
        parts.push(sum);
        self.choice(&parts)
    }

    /// The alternatives of all `parts`, once each and the shortest first, with all single columns gathered in one.
    fn sorted_alternatives(&mut self, parts: &[Expression]) -> Vec<Expression> {
        let mut columns = Vec::new();
        let mut alternatives = Vec::new();
        for alternative in parts.iter().flat_map(|&part| self.alternatives(part)) {
            match self.form(alternative) {
                Form::OneOf(more) => columns.extend(more),
                _ => alternatives.push(alternative),
            }
        }

        if !columns.is_empty() {
            columns.sort_unstable();
            columns.dedup();
            alternatives.push(self.one_of(columns));
        }
        alternatives.sort_unstable_by_key(|&alternative| (self.size(alternative), alternative));
        alternatives.dedup();
        alternatives
    }

    /// Puts one alternative in the place of two, and says whether that could be done.
    fn merge_a_pair(&mut self, alternatives: &mut Vec<Expression>) -> bool {
        for large in 1..alternatives.len() {
            for small in 0..large {
                if let Some(merged) = self.merged(alternatives[small], alternatives[large]) {
                    alternatives[small] = merged;
                    alternatives.remove(large);
                    return true;
                }
            }
        }
        false
    }

    /// One expression for two alternatives, if there is a shorter one.
    fn merged(&mut self, small: Expression, large: Expression) -> Option<Expression> {
        if small == EMPTY_WORD {
            return self.merged_with_empty_word(large);
        }
        if self.absorbs(large, small) {
            return Some(large);
        }
        if self.absorbs(small, large) {
            return Some(small);
        }
        self.factored(small, large)
    }

    /// `ε + x x* = x*`, and likewise where the repeats are counted.
    fn merged_with_empty_word(&mut self, other: Expression) -> Option<Expression> {
        if self.has_empty_word(other) {
            return Some(other);
        }
        if let Some(body) = self.as_plus(other) {
            return Some(self.star(body));
        }

        let factors = self.factors(other);
        for (&end, rest) in [factors.split_last()?, factors.split_first()?] {
            if let Some((body, count)) = self.as_at_most(end)
                && self.factors(body) == rest
            {
                return Some(self.at_most(body, count + 1));
            }
        }
        None
    }

    /// `u x v + u y v = u (x + y) v`.
    fn factored(&mut self, first: Expression, second: Expression) -> Option<Expression> {
        if self.depth(first).max(self.depth(second)) >= DEEPEST_FACTORED {
            return None;
        }
        let first = self.factors(first);
        let second = self.factors(second);

        let are_equal = |(x, y): &(&Expression, &Expression)| x == y;
        let head = first.iter().zip(&second).take_while(are_equal).count();
        let tail = first[head..].iter().rev().zip(second[head..].iter().rev()).take_while(are_equal).count();
        if head + tail == 0 {
            return None;
        }

        let middles = [&first, &second].map(|factors| self.sequence(&factors[head..factors.len() - tail]));
        let middle = self.choice(&middles);
        Some(self.sequence(&[&first[..head], &[middle], &first[first.len() - tail..]].concat()))
    }

    /// Whether `star` is a star that holds every word of `other`, judging by their forms.
    fn absorbs(&self, star: Expression, other: Expression) -> bool {
        let &Form::Star(body) = self.form(star) else { return false };
        let allowed = self.alternatives(body);
        if other == star || allowed.contains(&other) {
            return true;
        }

        match self.form(other) {
            Form::OneOf(columns) => allowed.iter().any(|&part| self.offers(part, columns)),
            Form::Sequence(_) | Form::Choice(_) if self.size(other) > LARGEST_ABSORBED => false,
            form => form.parts().iter().all(|&part| self.absorbs(star, part)),
        }
    }

    /// Whether `id` is a choice of columns that has all of `columns`.
    fn offers(&self, id: Expression, columns: &[Column]) -> bool {
        let Form::OneOf(offered) = self.form(id) else { return false };
        columns.iter().all(|column| offered.binary_search(column).is_ok())
    }

    /// `x`, if this is `x x*` or `x* x`.
    fn as_plus(&self, id: Expression) -> Option<Expression> {
        let Form::Sequence(factors) = self.form(id) else { return None };
        for (&end, rest) in [factors.split_first()?, factors.split_last()?] {
            if let &Form::Star(body) = self.form(end)
                && self.factors(body) == rest
            {
                return Some(body);
            }
        }
        None
    }

    /// `x` and a count, if this is up to so many of `x`. `ε + x` is up to one.
    fn as_at_most(&mut self, id: Expression) -> Option<(Expression, usize)> {
        match self.form(id) {
            &Form::AtMost(body, count) => Some((body, count)),
            Form::Choice(parts) => match parts[..] {
                [EMPTY_WORD, only] => Some((only, 1)),
                [EMPTY_WORD, ..] => {
                    let others = Form::Choice(parts[1..].to_vec());
                    Some((self.intern(others), 1))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// An expression of the form of `id`, with other parts.
    pub fn with_parts(&mut self, id: Expression, parts: &[Expression]) -> Expression {
        match *self.form(id) {
            Form::OneOf(_) => id,
            Form::Sequence(_) => self.sequence(parts),
            Form::Choice(_) => self.choice(parts),
            Form::Star(_) => self.star(parts[0]),
            Form::AtMost(_, count) => self.at_most(parts[0], count),
        }
    }

    /// An expression for the mirror images of the words. It takes time in proportion to the size.
    pub fn reversed(&mut self, id: Expression) -> Expression {
        let mut parts = self.form(id).parts().to_vec();
        parts.reverse();
        for part in &mut parts {
            *part = self.reversed(*part);
        }
        self.with_parts(id, &parts)
    }
}
