//! Exact isomorphism of automata: colour refinement, and backtracking where refinement cannot decide.
//!
//! Connected parts are matched one by one, because backtracking across many similar parts would take exponential time.
//! Edges that every renaming within the colours keeps, such as those of a hub, do not count as connections.

mod colouring;

use rustc_hash::FxHashMap;

use super::graph::Incoming;
use super::{Budget, Edge, Limit, Meter, Nfa, Rows, State, ops};
use colouring::Colouring;

/// What prevents an isomorphism.
#[derive(Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// This state, of side 0 or 1, looks like fewer states on the other side than on its own.
    Unmatched { side: usize, state: State },
    /// The connected part of the left automaton with this state and this many states has no copy on the right.
    Part { state: State, size: usize },
}

/// The state of `right` for each state of `left`, where both read the same columns.
pub fn find(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Result<Vec<State>, Obstacle>, Limit> {
    let both = ops::side_by_side(&[left.clone(), right.clone()]);
    let first_right = State::new(left.state_count());
    let mut meter = budget.meter();

    // At first there are four colours: a state starts or not, and accepts or not.
    let is_start = |state: State| both.starts().binary_search(&state).is_ok();
    let first_colour = |state: State| 2 * u32::from(is_start(state)) + u32::from(both.accepts_at(state));
    let first_colours: Vec<u32> = both.states().map(first_colour).collect();
    let mut colouring = Colouring::new(&both, &first_colours, 4, first_right);

    if let Some(state) = colouring.refine((0..4).collect(), &mut meter)? {
        let obstacle = if state < first_right {
            Obstacle::Unmatched { side: 0, state }
        } else {
            Obstacle::Unmatched { side: 1, state: state.minus(left.state_count()) }
        };
        return Ok(Err(obstacle));
    }

    let colours = colouring.partition.into_blocks();
    PartMatcher::new(&both, &colours, &mut meter, 0).match_all(first_right)
}

/// Parts are taken apart again only so many times, which bounds the recursion.
const DEEPEST: usize = 8;

/// Finds for each connected part of the left automaton a copy on the right.
struct PartMatcher<'a> {
    both: &'a Nfa,
    /// They are stable, and know which states start and accept.
    colours: &'a [u32],
    /// Scratch space: each state's number within the two parts in hand.
    number: Vec<State>,
    meter: &'a mut Meter,
    depth: usize,
}

/// The parts of the right automaton that have the same colours, and no partner yet. They are taken from the end.
#[derive(Default)]
struct Candidates<'a> {
    untried: Vec<&'a [State]>,
    /// Those that were once of no use, with copies of each other in one list. One try then speaks for a whole list.
    rejected: Vec<Vec<&'a [State]>>,
}

/// Each state with its partner, if all have one.
type Pairs = Option<Vec<[State; 2]>>;

impl<'a> PartMatcher<'a> {
    fn new(both: &'a Nfa, colours: &'a [u32], meter: &'a mut Meter, depth: usize) -> Self {
        PartMatcher { both, colours, number: vec![State::NONE; both.state_count()], meter, depth }
    }

    fn match_all(mut self, first_right: State) -> Result<Result<Vec<State>, Obstacle>, Limit> {
        let parts = connected_parts(self.both, &Incoming::of(self.both));
        let (left_parts, right_parts) = parts.split_at(parts.partition_point(|part| part[0] < first_right));

        let mut unused = FxHashMap::<Vec<u32>, Candidates>::default();
        for part in right_parts.iter().rev() {
            unused.entry(self.sorted_colours(part)).or_default().untried.push(part);
        }

        let mut renaming = vec![State::NONE; first_right.index()];
        for part in left_parts {
            let candidates = unused.entry(self.sorted_colours(part)).or_default();
            let Some(pairs) = self.take_copy(part, candidates)? else {
                return Ok(Err(Obstacle::Part { state: part[0], size: part.len() }));
            };
            for [left, right] in pairs {
                renaming[left] = right.minus(first_right.index());
            }
        }
        Ok(Ok(renaming))
    }

    fn sorted_colours(&self, part: &[State]) -> Vec<u32> {
        let mut colours: Vec<u32> = part.iter().map(|&state| self.colours[state]).collect();
        colours.sort_unstable();
        colours
    }

    /// Removes a copy of `part` from `candidates`, and pairs the two off.
    fn take_copy(&mut self, part: &[State], candidates: &mut Candidates) -> Result<Pairs, Limit> {
        for copies in &mut candidates.rejected {
            if let Some(candidate) = copies.last()
                && let Some(pairs) = self.pair_off(part, candidate)?
            {
                copies.pop();
                return Ok(Some(pairs));
            }
        }

        while let Some(candidate) = candidates.untried.pop() {
            if let Some(pairs) = self.pair_off(part, candidate)? {
                return Ok(Some(pairs));
            }
            self.reject(candidate, &mut candidates.rejected)?;
        }
        Ok(None)
    }

    /// Puts `part` into the list of its copies.
    fn reject<'b>(&mut self, part: &'b [State], rejected: &mut Vec<Vec<&'b [State]>>) -> Result<(), Limit> {
        rejected.retain(|copies| !copies.is_empty());
        for copies in rejected.iter_mut() {
            if self.pair_off(part, copies[0])?.is_some() {
                copies.push(part);
                return Ok(());
            }
        }
        rejected.push(vec![part]);
        Ok(())
    }

    /// Searches in a copy of just the two parts, so that the cost does not depend on the others.
    fn pair_off(&mut self, left: &[State], right: &[State]) -> Result<Pairs, Limit> {
        // The colour of a lone state says all about it.
        if let (&[p], &[q]) = (left, right) {
            return Ok(Some(vec![[p, q]]));
        }
        let states = [left, right].concat();
        let first_right = State::new(left.len());

        let mut new_colour = FxHashMap::default();
        let mut colours = Vec::with_capacity(states.len());
        for (new, &old) in states.iter().enumerate() {
            self.number[old] = State::new(new);
            let next = new_colour.len() as u32;
            colours.push(*new_colour.entry(self.colours[old]).or_insert(next));
        }

        // Where each state has a colour of its own, as in a DFA, the colours give the pairs. They number the left part.
        if new_colour.len() == left.len() {
            let pair = |(&state, &colour): (&State, &u32)| [left[colour as usize], state];
            return Ok(Some(right.iter().zip(&colours[left.len()..]).map(pair).collect()));
        }

        let (copy, has_lost_edges) = self.telling_edges(&states, &colours, new_colour.len())?;
        let pairs = if has_lost_edges && self.depth < DEEPEST {
            let renaming = PartMatcher::new(&copy, &colours, self.meter, self.depth + 1).match_all(first_right)?;
            let Ok(renaming) = renaming else { return Ok(None) };
            Some(State::all(left.len()).map(|p| [p, renaming[p].plus(left.len())]).collect())
        } else {
            Colouring::new(&copy, &colours, new_colour.len(), first_right).search(self.meter)?
        };
        Ok(pairs.map(|pairs| pairs.into_iter().map(|[p, q]| [states[p], states[q]]).collect()))
    }

    /// The edges among `states`, two parts with equal `colours`, but for those that lead to all states of a colour in their
    /// part. Any renaming that keeps the colours keeps those too. Also says whether there were any.
    fn telling_edges(&mut self, states: &[State], colours: &[u32], colour_count: usize) -> Result<(Nfa, bool), Limit> {
        let mut size_in_a_part = vec![0; colour_count];
        for &colour in &colours[..states.len() / 2] {
            size_in_a_part[colour as usize] += 1;
        }

        let mut rows = Rows::new(self.both.width());
        let mut has_lost_edges = false;
        let mut row = Vec::new();
        for &old in states {
            row.clear();
            row.extend(self.both.row(old).iter().map(|edge| Edge { column: edge.column, to: self.number[edge.to] }));
            let kind = |edge: &Edge| (edge.column, colours[edge.to]);
            row.sort_unstable_by_key(kind);

            for alike in row.chunk_by(|a, b| kind(a) == kind(b)) {
                if alike.len() == size_in_a_part[colours[alike[0].to] as usize] {
                    has_lost_edges = true;
                } else {
                    rows.edges(alike);
                }
            }
            rows.end_row(false);
            self.meter.tick(1 + row.len())?;
        }
        Ok((rows.finish(Vec::new()), has_lost_edges))
    }
}

/// The parts that edges hold together, whichever way they point. Each begins with its least state, and they are in that order.
fn connected_parts(nfa: &Nfa, incoming: &Incoming) -> Vec<Vec<State>> {
    let mut seen = vec![false; nfa.state_count()];
    let mut parts = Vec::new();
    for root in nfa.states() {
        if seen[root] {
            continue;
        }
        seen[root] = true;

        let mut part = vec![root];
        let mut done = 0;
        while let Some(&state) = part.get(done) {
            for edge in nfa.row(state).iter().chain(incoming.row(state)) {
                if !seen[edge.to] {
                    seen[edge.to] = true;
                    part.push(edge.to);
                }
            }
            done += 1;
        }
        parts.push(part);
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::super::{Column, NfaBuilder, naive};
    use super::*;

    fn by_every_order(left: &Nfa, right: &Nfa, order: &mut Vec<State>) -> bool {
        if order.len() == right.state_count() {
            return right.restricted(order) == *left;
        }
        right.states().any(|state| {
            !order.contains(&state) && {
                order.push(state);
                let found = by_every_order(left, right, order);
                order.pop();
                found
            }
        })
    }

    /// Every state has two edges in and two out, so refinement alone sees nothing.
    fn regular(rng: &mut naive::Rng, size: usize) -> Nfa {
        let mut builder = NfaBuilder::with_states(size);
        for column in [Column::FIRST, naive::random_column(rng, 2)] {
            let mut targets: Vec<State> = State::all(size).collect();
            rng.shuffle(&mut targets);
            for (from, to) in State::all(size).zip(targets) {
                builder.edge(from, column, to);
            }
        }
        builder.finish(2)
    }

    #[test]
    fn agrees_with_trying_every_renaming() {
        naive::for_seeds(600, |rng| {
            let (left, right) =
                if rng.bool() { naive::random_pair(rng, 5) } else { (regular(rng, 5), regular(rng, 5)) };
            let expected = left.state_count() == right.state_count() && by_every_order(&left, &right, &mut vec![]);
            let found = find(&left, &right, &Budget::default()).unwrap();
            assert_eq!(found.is_ok(), expected);
            assert!(found.iter().all(|renaming| right.restricted(renaming) == left));
        });
    }

    /// A hub with an edge to each state of some cycles.
    fn wheels(lengths: &[usize]) -> Nfa {
        let mut builder = NfaBuilder::with_states(1);
        for &length in lengths {
            let cycle: Vec<State> = (0..length).map(|_| builder.state(false)).collect();
            for (position, &state) in cycle.iter().enumerate() {
                builder.edge(State::FIRST, Column::FIRST, state);
                builder.edge(state, Column::FIRST, cycle[(position + 1) % length]);
            }
        }
        builder.finish(1)
    }

    #[test]
    fn cycles_at_a_hub_are_matched_without_trying_every_order() {
        naive::for_seeds(50, |rng| {
            let lengths: Vec<usize> = (0..30).map(|_| rng.usize(1..5)).collect();
            let left = wheels(&[&lengths[..], &[6]].concat());
            let same = naive::shuffled(rng, &left);
            let other = naive::shuffled(rng, &wheels(&[&lengths[..], &[3, 3]].concat()));
            let budget = Budget::default().in_steps(100_000);

            assert_eq!(same.restricted(&find(&left, &same, &budget).unwrap().unwrap()), left);
            assert!(find(&left, &other, &budget).unwrap().is_err());
        });
    }

    #[test]
    fn copies_are_found_among_parts_that_look_alike() {
        naive::for_seeds(100, |rng| {
            let kinds = [regular(rng, 4), regular(rng, 4), regular(rng, 4)];
            let parts: Vec<Nfa> = (0..12).map(|_| rng.choice(&kinds).unwrap().clone()).collect();
            let left = ops::side_by_side(&parts);
            let right = naive::shuffled(rng, &left);

            assert_eq!(right.restricted(&find(&left, &right, &Budget::default()).unwrap().unwrap()), left);
        });
    }

    #[test]
    fn backtracking_finds_a_shuffled_copy() {
        naive::for_seeds(200, |rng| {
            let left = regular(rng, 24);
            let right = naive::shuffled(rng, &left);
            assert_eq!(right.restricted(&find(&left, &right, &Budget::default()).unwrap().unwrap()), left);
        });
    }
}
