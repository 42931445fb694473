//! Minimizes a DFA that never branches, in linear time. Every DFA over one symbol is such, and so is that of one word.
//!
//! From its start runs a single path, which ends or closes a loop. Two states on it are equivalent if the rest of the
//! path looks the same from both. So the loop shrinks to its shortest period, and then winds up as much of the tail
//! before it as looks like its own end. Refinement would take log n passes to find the same.

use crate::automata::{Dfa, Rows, State, ops};

/// The states that the start leads through, each once.
struct Lasso<'a> {
    dfa: &'a Dfa,
    path: Vec<State>,
    /// The position to which the last state leads back. If it leads nowhere, the length of the path.
    loop_start: usize,
}

/// As [`super::minimize`], or `None` if some reachable state has two different targets.
///
/// `dfa` is complete, or else has no dead state.
pub fn minimize(dfa: &Dfa) -> Option<Dfa> {
    let mut lasso = Lasso::of(dfa)?;
    if lasso.loop_start < lasso.path.len() {
        lasso.shrink_loop();
        lasso.wind_up_tail();
        lasso.drop_sink();
    }
    Some(lasso.into_dfa())
}

impl<'a> Lasso<'a> {
    fn of(dfa: &'a Dfa) -> Option<Self> {
        let mut is_on_path = vec![false; dfa.state_count()];
        let mut path = Vec::with_capacity(dfa.state_count());

        let mut state = dfa.start();
        while !is_on_path[state] {
            is_on_path[state] = true;
            path.push(state);

            let Some((first, others)) = dfa.row(state).split_first() else {
                return Some(Lasso { dfa, loop_start: path.len(), path });
            };
            if others.iter().any(|edge| edge.to != first.to) {
                return None;
            }
            state = first.to;
        }

        let loop_start = path.iter().rposition(|&earlier| earlier == state)?;
        Some(Lasso { dfa, path, loop_start })
    }

    /// Whether the states at two positions agree in their acceptance and in the columns that they read.
    #[inline]
    fn look_alike(&self, left: usize, right: usize) -> bool {
        let left = self.path[left];
        let right = self.path[right];
        let columns = |state| self.dfa.row(state).iter().map(|edge| edge.column);
        self.dfa.accepts_at(left) == self.dfa.accepts_at(right) && columns(left).eq(columns(right))
    }

    /// The shortest period divides every other, so it is reached by dividing out one prime at a time.
    fn shrink_loop(&mut self) {
        for prime in prime_factors(self.path.len() - self.loop_start) {
            let period = (self.path.len() - self.loop_start) / prime;
            let first_repeat = self.loop_start + period;
            if (first_repeat..self.path.len()).all(|position| self.look_alike(position - period, position)) {
                self.path.truncate(first_repeat);
            }
        }
    }

    /// The tail's last state and the loop's have the same target, so they are equivalent if they look alike.
    fn wind_up_tail(&mut self) {
        while self.loop_start > 0 && self.look_alike(self.loop_start - 1, self.path.len() - 1) {
            self.loop_start -= 1;
            self.path.pop();
        }
    }

    /// A loop that never accepts has shrunk to one state by now.
    fn drop_sink(&mut self) {
        if let [only] = self.path[self.loop_start..]
            && !self.dfa.accepts_at(only)
        {
            self.path.pop();
        }
    }

    fn into_dfa(self) -> Dfa {
        let Lasso { dfa, path, loop_start } = self;
        if path.is_empty() {
            return ops::nothing(dfa.width());
        }
        let has_same_states = path.iter().copied().eq(dfa.states());
        if has_same_states {
            return dfa.clone();
        }

        let mut rows = Rows::new(dfa.width());
        for (position, &state) in path.iter().enumerate() {
            let next = if position + 1 < path.len() { position + 1 } else { loop_start };
            if next < path.len() {
                for edge in dfa.row(state) {
                    rows.edge(edge.column, State::new(next));
                }
            }
            rows.end_row(dfa.accepts_at(state));
        }
        Dfa::from_rows(rows)
    }
}

/// Each as often as it divides `number`.
fn prime_factors(mut number: usize) -> Vec<usize> {
    let mut factors = Vec::new();
    let mut candidate = 2;
    while candidate * candidate <= number {
        if number.is_multiple_of(candidate) {
            factors.push(candidate);
            number /= candidate;
        } else {
            candidate += 1;
        }
    }

    if number > 1 {
        factors.push(number);
    }
    factors
}

#[cfg(test)]
mod tests {
    use crate::automata::{Budget, Column, Dfa, Rows, State, minimize, naive, ops};

    #[test]
    fn lassos_get_the_naive_minimal_dfa() {
        naive::for_seeds(3000, |rng| {
            // A short pattern that repeats, with a rare slip, gives loops to shrink and tails to wind up.
            let width = rng.usize(1..3);
            let is_complete = rng.bool();
            let look = |rng: &mut fastrand::Rng| (rng.bool(), if is_complete { 0 } else { rng.usize(..width) });
            let pattern: Vec<(bool, usize)> = (0..rng.usize(1..5)).map(|_| look(rng)).collect();

            let size = rng.usize(1..26);
            let back = rng.usize(..size + 1);
            let mut rows = Rows::new(width);
            for state in 0..size {
                let (accepts, first_column) =
                    if rng.u8(..20) == 0 { look(rng) } else { pattern[state % pattern.len()] };
                let next = if state + 1 < size { state + 1 } else { back };
                for column in (first_column..width).filter(|_| next < size) {
                    rows.edge(Column::new(column), State::new(next));
                }
                rows.end_row(accepts);
            }
            let mut dfa = Dfa::from_rows(rows).started_in(State::new(rng.usize(..size.min(2))));
            if rng.bool() {
                dfa = Dfa::known(naive::shuffled(rng, &dfa));
            }

            assert!(super::Lasso::of(&dfa).is_some());
            assert_eq!(*minimize::minimize(&dfa, &Budget::default()).unwrap(), ops::trim(&naive::minimal(&dfa)).0);
        });
    }
}
