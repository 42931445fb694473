//! From automaton to regular expression: one equation per state, solved by Arden's lemma and substitution.
//!
//! Each state but the start is eliminated in turn. Arden's lemma takes the state out of its own equation, and that is
//! then put into every equation that still mentions it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::expression::{EMPTY_WORD, Expression, Expressions, NOTHING};
use crate::automata::{Budget, Column, EPSILON, Limit, Nfa, State};

/// Deeper expressions would not read back, and this bounds the recursion over them.
const DEEPEST: usize = 190;
/// About what it costs to build and simplify one term of an equation.
pub const STEPS_FOR_A_TERM: usize = 256;
const BYTES_FOR_A_TERM: usize = 64;
/// How many times as large as their automaton the equations are.
const BULK: usize = 40;
/// A state with more neighbours than this goes last, without a look at the cost.
const MOST_WEIGHED_NEIGHBOURS: usize = 256;

/// The words accepted from a state: the union of `coefficient · X(state)` over `terms`, and `constant`.
#[derive(Clone, Debug, PartialEq)]
pub struct Equation {
    pub terms: BTreeMap<State, Expression>,
    pub constant: Expression,
}

impl Equation {
    /// The equation that the edges of `state` give.
    pub fn of(nfa: &Nfa, state: State, all: &mut Expressions) -> Self {
        let mut columns_to = BTreeMap::<State, Vec<Column>>::new();
        for edge in nfa.row(state) {
            columns_to.entry(edge.to).or_default().push(edge.column);
        }

        let mut terms = BTreeMap::new();
        for (target, mut columns) in columns_to {
            let has_empty_move = columns.pop_if(|column| *column == EPSILON).is_some();
            let symbols = all.one_of(columns);
            let coefficient = if has_empty_move { all.choice(&[EMPTY_WORD, symbols]) } else { symbols };
            terms.insert(target, coefficient);
        }

        let constant = if nfa.accepts_at(state) { EMPTY_WORD } else { NOTHING };
        Equation { terms, constant }
    }

    /// The letters on its right side.
    pub fn size(&self, all: &Expressions) -> u64 {
        self.terms.values().chain([&self.constant]).map(|&part| all.size(part) as u64).sum()
    }

    /// Makes its parts fit for any use, after [`Equation::substitute`] has added to them.
    pub fn settle(&mut self, all: &mut Expressions) {
        for part in self.terms.values_mut().chain([&mut self.constant]) {
            *part = all.settled(*part);
        }
    }

    /// Turns `X = A X + B` into `X = A* B`, where `X` is `own`. Says whether there was such a term.
    pub fn apply_arden(&mut self, own: State, all: &mut Expressions) -> bool {
        self.settle(all);
        let Some(own_coefficient) = self.terms.remove(&own) else { return false };
        let repeats = all.star(own_coefficient);

        for coefficient in self.terms.values_mut() {
            *coefficient = all.sequence(&[repeats, *coefficient]);
        }
        self.constant = all.sequence(&[repeats, self.constant]);
        true
    }

    /// Puts the right side of `solved`, the equation of `state`, in the place of that state.
    ///
    /// `check` sees each coefficient before and after its change.
    pub fn substitute<Error>(
        &mut self,
        state: State,
        solved: &Equation,
        all: &mut Expressions,
        mut check: impl FnMut(Expression, Expression, &Expressions) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(factor) = self.terms.remove(&state) else { return Ok(()) };
        let factor = all.settled(factor);
        let mut add = |sum: &mut Expression, onward: Expression| {
            let through = all.sequence(&[factor, onward]);
            let before = *sum;
            *sum = all.added(before, through);
            check(before, *sum, all)
        };

        for (&target, &coefficient) in &solved.terms {
            add(self.terms.entry(target).or_insert(NOTHING), coefficient)?;
        }
        add(&mut self.constant, solved.constant)
    }

    /// What eliminating `own`, whose equation this is, would cost (after Delgado and Morais).
    ///
    /// `incoming` are its coefficients in the other equations.
    pub fn cost(&self, own: State, incoming: impl Iterator<Item = Expression>, all: &Expressions) -> Cost {
        let outgoing = self.terms.iter().filter(|&(&target, _)| target != own).map(|(_, &coefficient)| coefficient);
        let ins = Tally::of(incoming, all);
        let outs = Tally::of(outgoing.chain([self.constant]), all);
        let loop_size = self.terms.get(&own).map_or(0, |&coefficient| all.size(coefficient) as u64);

        // Each way in is joined to each way out, with the loop between them.
        let written = ins.size * outs.count + outs.size * ins.count + loop_size * ins.count * outs.count;
        let erased = ins.size + outs.size + loop_size;
        Cost { growth: written.saturating_sub(erased), written }
    }
}

/// Growth decides. Among equals the shorter goes first, so that a long chain is joined evenly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// By how many letters the equations would grow.
    pub growth: u64,
    written: u64,
}

/// The ways into a state, or out of it.
struct Tally {
    count: u64,
    size: u64,
}

impl Tally {
    fn of(ways: impl Iterator<Item = Expression>, all: &Expressions) -> Self {
        let mut tally = Tally { count: 0, size: 0 };
        for way in ways.filter(|&way| way != NOTHING) {
            tally.count += 1;
            tally.size += all.size(way) as u64;
        }
        tally
    }
}

/// How an equation came to be as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrite {
    /// The automaton gave it.
    Given,
    /// `X = A X + B` became `X = A* B`.
    Arden,
    /// This state's equation was put in.
    Substitute(State),
}

/// Which state is eliminated next.
#[derive(Clone, Copy, PartialEq)]
pub enum Strategy {
    /// The one that adds the fewest letters.
    Cheapest,
    /// Every other one in breadth-first order, and then every other of the rest. That is longer, but less deeply nested.
    Halving,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsolved {
    Limit(Limit),
    TooDeep,
}

impl From<Limit> for Unsolved {
    fn from(limit: Limit) -> Self {
        Unsolved::Limit(limit)
    }
}

/// Solves for the start state, of which there is at most one. `watch` sees each equation whenever it changes.
///
/// The size of an expression counts against the limit on states, since that is what reading it back would create.
pub fn solve(
    nfa: &Nfa,
    strategy: Strategy,
    all: &mut Expressions,
    budget: &Budget,
    mut watch: impl FnMut(Rewrite, State, &Equation),
) -> Result<Expression, Unsolved> {
    assert!(nfa.starts().len() <= 1, "several start states are joined first");
    let Some(&start) = nfa.starts().first() else { return Ok(NOTHING) };
    budget.allow(0, nfa.bytes().saturating_mul(BULK))?;

    let mut system = System::of(nfa, all, budget);
    for state in nfa.states() {
        watch(Rewrite::Given, state, &system.equations[state]);
    }

    let mut queue = Queue::new(nfa, strategy);
    for state in nfa.states().filter(|&state| state != start) {
        queue.insert(state, system.cost(state));
    }
    while let Some(state) = queue.pop() {
        for neighbour in system.eliminate(state, &mut watch)? {
            if queue.remove(neighbour) {
                queue.insert(neighbour, system.cost(neighbour));
            }
        }
    }

    // Only the start is left.
    let mut last = system.equations.swap_remove(start.index());
    if last.apply_arden(start, all) {
        watch(Rewrite::Arden, start, &last);
    }
    check(last.constant, all, budget, 0)?;
    Ok(last.constant)
}

fn check(expression: Expression, all: &Expressions, budget: &Budget, terms_made: usize) -> Result<(), Unsolved> {
    budget.allow(all.size(expression), all.bytes() + BYTES_FOR_A_TERM * terms_made)?;
    budget.spend(STEPS_FOR_A_TERM)?;
    if all.depth(expression) > DEEPEST { Err(Unsolved::TooDeep) } else { Ok(()) }
}

struct System<'a> {
    all: &'a mut Expressions,
    budget: &'a Budget,
    equations: Vec<Equation>,
    /// For each state, the others whose equations mention it.
    users: Vec<BTreeSet<State>>,
    terms_made: usize,
    /// In all the equations that are left.
    letters: u64,
}

impl<'a> System<'a> {
    fn of(nfa: &Nfa, all: &'a mut Expressions, budget: &'a Budget) -> Self {
        let equations: Vec<Equation> = nfa.states().map(|state| Equation::of(nfa, state, all)).collect();
        let letters = equations.iter().map(|equation| equation.size(all)).sum();

        let mut users = vec![BTreeSet::new(); nfa.state_count()];
        for (from, edge) in nfa.edges() {
            if edge.to != from {
                users[edge.to].insert(from);
            }
        }
        System { all, budget, equations, users, terms_made: nfa.edge_count(), letters }
    }

    fn cost(&self, state: State) -> Cost {
        let equation = &self.equations[state];
        let users = &self.users[state];
        if users.len() + equation.terms.len() > MOST_WEIGHED_NEIGHBOURS {
            return Cost { growth: u64::MAX, written: 0 };
        }
        equation.cost(state, users.iter().map(|&user| self.equations[user].terms[&state]), self.all)
    }

    /// Takes `state` out of every equation, and returns the states whose cost may have changed.
    fn eliminate(
        &mut self,
        state: State,
        watch: &mut impl FnMut(Rewrite, State, &Equation),
    ) -> Result<Vec<State>, Unsolved> {
        let spent = Equation { terms: BTreeMap::new(), constant: NOTHING };
        let mut solved = std::mem::replace(&mut self.equations[state], spent);
        self.letters -= solved.size(self.all);
        if solved.apply_arden(state, self.all) {
            watch(Rewrite::Arden, state, &solved);
        }

        let users = std::mem::take(&mut self.users[state]);
        for &user in &users {
            let equation = &mut self.equations[user];
            self.letters -= self.all.size(equation.terms[&state]) as u64;
            equation.substitute(state, &solved, self.all, |before, sum, all| {
                self.terms_made += 1;
                self.letters = self.letters + all.size(sum) as u64 - all.size(before) as u64;

                // Every coefficient ends up in the result, and factoring seldom saves half. So a hopeless case is
                // seen long before any one of them is too large.
                self.budget.allow(usize::try_from(self.letters / 2).unwrap_or(usize::MAX), 0)?;
                check(sum, all, self.budget, self.terms_made)
            })?;
            watch(Rewrite::Substitute(state), user, &self.equations[user]);
        }

        // Those who used this state now use its targets.
        for &target in solved.terms.keys() {
            self.users[target].remove(&state);
            self.users[target].extend(users.iter().filter(|&&user| user != target));
        }
        Ok(users.into_iter().chain(solved.terms.into_keys()).collect())
    }
}

/// The states that wait for their elimination: by stage, then by cost, and among equals the last first.
struct Queue {
    waiting: BTreeSet<(u32, Cost, Reverse<State>)>,
    stage_of: Vec<u32>,
    cost_of: Vec<Cost>,
}

impl Queue {
    fn new(nfa: &Nfa, strategy: Strategy) -> Self {
        let mut stage_of = vec![0; nfa.state_count()];
        if strategy == Strategy::Halving {
            for (position, state) in nfa.breadth_first().into_iter().enumerate() {
                stage_of[state] = position.trailing_zeros();
            }
        }

        let cost_of = vec![Cost { growth: 0, written: 0 }; nfa.state_count()];
        Queue { waiting: BTreeSet::new(), stage_of, cost_of }
    }

    fn insert(&mut self, state: State, cost: Cost) {
        self.cost_of[state] = cost;
        self.waiting.insert((self.stage_of[state], cost, Reverse(state)));
    }

    /// Says whether the state was waiting.
    fn remove(&mut self, state: State) -> bool {
        self.waiting.remove(&(self.stage_of[state], self.cost_of[state], Reverse(state)))
    }

    fn pop(&mut self) -> Option<State> {
        let (_, _, Reverse(state)) = self.waiting.pop_first()?;
        Some(state)
    }
}
