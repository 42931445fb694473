//! Runs an automaton on a word by tracking the set of states, with no DFA built.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Marks;
use super::{Budget, Column, Dfa, EPSILON, Limit, Meter, Nfa, State};

/// The states that an automaton can be in, closed under empty moves.
pub struct Runner<'a> {
    nfa: &'a Nfa,
    marks: Marks,
    current: Vec<State>,
    previous: Vec<State>,
}

impl<'a> Runner<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let mut runner = Runner { nfa, marks: Marks::new(nfa.state_count()), current: vec![], previous: vec![] };
        runner.restart(nfa.starts());
        runner
    }

    /// Puts the automaton into the closure of `states`.
    pub fn restart(&mut self, states: &[State]) {
        self.marks.clear();
        self.current.clear();
        for &state in states {
            if self.marks.insert(state) {
                self.current.push(state);
            }
        }
        close(self.nfa, &mut self.current, &mut self.marks);
    }

    pub fn step(&mut self, column: Column) {
        std::mem::swap(&mut self.current, &mut self.previous);
        self.marks.clear();
        self.current.clear();

        for &state in &self.previous {
            for edge in self.nfa.edges_on(state, column) {
                if self.marks.insert(edge.to) {
                    self.current.push(edge.to);
                }
            }
        }
        close(self.nfa, &mut self.current, &mut self.marks);
    }

    pub fn read(&mut self, word: &[Column], meter: &mut Meter) -> Result<(), Limit> {
        for &column in word {
            self.step(column);
            meter.tick(self.current.len())?;
        }
        Ok(())
    }

    /// In no particular order.
    pub fn states(&self) -> &[State] {
        &self.current
    }

    pub fn sorted_states(&self) -> Vec<State> {
        let mut states = self.current.clone();
        states.sort_unstable();
        states
    }

    pub fn holds(&self, state: State) -> bool {
        self.marks.contains(state)
    }

    pub fn is_accepting(&self) -> bool {
        self.current.iter().any(|&state| self.nfa.accepts_at(state))
    }
}

/// Adds to `states`, which `marks` holds, all that empty moves reach.
#[inline]
pub(super) fn close(nfa: &Nfa, states: &mut Vec<State>, marks: &mut Marks) {
    if !nfa.has_epsilon() {
        return;
    }

    let mut done = 0;
    while let Some(&state) = states.get(done) {
        // Empty moves stand last in a row.
        let empty_moves = nfa.row(state).iter().rev().take_while(|edge| edge.column == EPSILON);
        for edge in empty_moves {
            if marks.insert(edge.to) {
                states.push(edge.to);
            }
        }
        done += 1;
    }
}

pub fn accepts(nfa: &Nfa, word: &[Column], budget: &Budget) -> Result<bool, Limit> {
    if let Some(dfa) = Dfa::of(nfa) {
        return Ok(dfa.walk(dfa.start(), word).is_some_and(|end| dfa.accepts_at(end)));
    }
    let mut meter = budget.meter();
    if let Some(is_accepted) = accepts_in_few_steps(nfa, word, &mut meter)? {
        return Ok(is_accepted);
    }

    let mut runner = Runner::new(nfa);
    runner.read(word, &mut meter)?;
    Ok(runner.is_accepting())
}

/// One step with a hash table takes as long as making the marks of so many states.
const MARKS_FOR_A_STEP: usize = if cfg!(test) { 1 } else { 256 };

/// A run without a mark for each state, which a short word on a large automaton would not repay. It gives up once it would.
fn accepts_in_few_steps(nfa: &Nfa, word: &[Column], meter: &mut Meter) -> Result<Option<bool>, Limit> {
    let most_steps = nfa.state_count() / MARKS_FOR_A_STEP;
    if word.len() + nfa.starts().len() > most_steps {
        return Ok(None);
    }

    // Each state with the length of a prefix that leads to it.
    let mut pending: Vec<(State, usize)> = nfa.starts().iter().map(|&start| (start, 0)).collect();
    let mut seen = FxHashSet::default();
    let mut steps = 0;
    while let Some((state, length)) = pending.pop() {
        if !seen.insert((state, length)) {
            continue;
        }
        if length == word.len() && nfa.accepts_at(state) {
            return Ok(Some(true));
        }

        let empty_moves = nfa.edges_on(state, EPSILON);
        let reading = word.get(length).map_or(&[][..], |&column| nfa.edges_on(state, column));
        steps += empty_moves.len() + reading.len();
        if steps > most_steps {
            return Ok(None);
        }
        meter.tick(1)?;
        pending.extend(empty_moves.iter().map(|edge| (edge.to, length)));
        pending.extend(reading.iter().map(|edge| (edge.to, length + 1)));
    }
    Ok(Some(false))
}

/// The sorted set of states before the word and after each column. It ends early with the first empty set.
pub fn trace(nfa: &Nfa, word: &[Column], budget: &Budget) -> Result<Vec<Vec<State>>, Limit> {
    let mut runner = Runner::new(nfa);
    let mut meter = budget.meter();

    let mut sets = vec![runner.sorted_states()];
    for &column in word {
        if runner.states().is_empty() {
            break;
        }
        runner.read(&[column], &mut meter)?;

        // The meter has counted one step for each state that is kept.
        budget.allow(0, meter.work() as usize * size_of::<State>())?;
        sets.push(runner.sorted_states());
    }
    Ok(sets)
}

/// One transition taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub from: State,
    pub column: Column,
    pub to: State,
}

/// One path that reads `word` as far as `sets`, its [`trace`], goes; an accepting one if there is any.
/// Returns its steps, empty moves included, and its last state.
pub fn path(nfa: &Nfa, word: &[Column], sets: &[Vec<State>]) -> Option<(Vec<Step>, State)> {
    let last = sets.iter().rposition(|set| !set.is_empty())?;
    let accepting = sets[last].iter().copied().find(|&state| nfa.accepts_at(state));
    let end = accepting.unwrap_or(sets[last][0]);

    // Walk backwards: at each position through the empty moves, and then over the step that read a column.
    let mut steps = Vec::new();
    let mut state = end;
    for position in (0..=last).rev() {
        let first_step_into = first_steps(nfa, word, sets, position);
        while let Some(step) = first_step_into[&state] {
            steps.push(step);
            state = step.from;
            if step.column != EPSILON {
                break;
            }
        }
    }

    steps.reverse();
    Some((steps, end))
}

/// The step by which each state of `sets[position]` is first entered. A start state needs none.
fn first_steps(nfa: &Nfa, word: &[Column], sets: &[Vec<State>], position: usize) -> FxHashMap<State, Option<Step>> {
    let steps_on = |from, column| nfa.edges_on(from, column).iter().map(move |edge| Step { from, column, to: edge.to });

    let mut arrivals = VecDeque::new();
    if position == 0 {
        arrivals.extend(nfa.starts().iter().map(|&start| (start, None)));
    } else {
        for &from in &sets[position - 1] {
            arrivals.extend(steps_on(from, word[position - 1]).map(|step| (step.to, Some(step))));
        }
    }

    let mut first_step_into = FxHashMap::default();
    while let Some((state, step)) = arrivals.pop_front() {
        if let Entry::Vacant(entry) = first_step_into.entry(state) {
            entry.insert(step);
            arrivals.extend(steps_on(state, EPSILON).map(|step| (step.to, Some(step))));
        }
    }
    first_step_into
}

#[cfg(test)]
mod tests {
    use super::super::{NfaBuilder, naive, ops};
    use super::*;

    #[test]
    fn a_run_without_marks_agrees_where_it_ends() {
        naive::for_seeds(200, |rng| {
            // States that no run meets allow it more steps.
            let spare = NfaBuilder::with_states(rng.usize(..40));
            let small = naive::random_nfa(rng, 6);
            let nfa = ops::side_by_side(&[small.clone(), spare.finish(small.width())]);

            for word in naive::words(nfa.width(), 3) {
                assert_eq!(accepts(&nfa, &word, &Budget::default()), Ok(naive::accepts(&small, &word)));
            }
        });
    }
}
