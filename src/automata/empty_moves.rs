//! Removes empty moves.
//!
//! Following the empty moves from each state anew would walk a long chain once for each of its states. Here the states of
//! a cycle of empty moves share one row, and each row is joined from the finished rows that one empty move leads to.
//! Where those overlap so much that the walk is shorter after all, it is the walk that is taken.

use super::graph::Marks;
use super::{Budget, EPSILON, Edge, Limit, Meter, Nfa, Rows, State};

/// The same states; each takes over the edges and the acceptance of its closure.
pub fn remove_epsilon(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    if !nfa.has_epsilon() {
        return Ok(nfa.clone());
    }
    let mut meter = budget.meter();
    let mut closures = Closures {
        component: only_empty_moves(nfa).components(),
        edges: Vec::new(),
        offsets: vec![0],
        accepting: Vec::new(),
        visited: Marks::new(nfa.state_count()),
    };

    // An empty move never leads to a higher component, so the rows that one needs come before it.
    let mut states: Vec<State> = nfa.states().collect();
    states.sort_by_key(|&state| closures.component[state]);
    let mut rest = &states[..];
    while let Some(&first) = rest.first() {
        let size = rest.iter().take_while(|&&state| closures.component[state] == closures.component[first]).count();
        closures.add(&rest[..size], nfa, &mut meter)?;
        rest = &rest[size..];
    }

    let mut rows = Rows::new(nfa.width());
    for state in nfa.states() {
        let component = closures.component[state] as usize;
        rows.edges(closures.row(component));
        rows.end_row(closures.accepting[component]);
        meter.tick(1 + closures.row(component).len())?;
        budget.allow(0, rows.bytes())?;
    }
    drop(closures);
    Ok(rows.finish(nfa.starts().to_vec()))
}

fn only_empty_moves(nfa: &Nfa) -> Nfa {
    let mut rows = Rows::new(nfa.width());
    for state in nfa.states() {
        rows.edges(nfa.edges_on(state, EPSILON));
        rows.end_row(false);
    }
    rows.finish(Vec::new())
}

/// The edges and the acceptance of each closure. States that reach each other by empty moves make one component.
struct Closures {
    /// For each state.
    component: Vec<u32>,
    /// The rows of the components, one after another.
    edges: Vec<Edge>,
    offsets: Vec<usize>,
    accepting: Vec<bool>,
    /// Scratch space of a walk.
    visited: Marks,
}

impl Closures {
    fn row(&self, component: usize) -> &[Edge] {
        &self.edges[self.offsets[component]..self.offsets[component + 1]]
    }

    /// Adds the row of the next component, which has these members.
    fn add(&mut self, members: &[State], nfa: &Nfa, meter: &mut Meter) -> Result<(), Limit> {
        let own = self.accepting.len();
        let mut accepts = false;
        let mut row = Vec::new();
        let mut reached = Vec::new();
        for &member in members {
            accepts |= nfa.accepts_at(member);
            for &edge in nfa.row(member) {
                if edge.column != EPSILON {
                    row.push(edge);
                } else if self.component[edge.to] as usize != own {
                    reached.push(self.component[edge.to] as usize);
                }
            }
        }
        reached.sort_unstable();
        reached.dedup();

        accepts |= reached.iter().any(|&other| self.accepting[other]);

        let steps_to_join: usize = reached.iter().map(|&other| self.row(other).len()).sum();
        let walked = if reached.len() > 1 { self.walk(members[0], nfa, steps_to_join, meter)? } else { None };
        let mut row = match walked {
            Some(row) => row,
            None => self.joined(row, &reached, meter)?,
        };
        drop_repeats(&mut row);

        self.edges.append(&mut row);
        self.offsets.push(self.edges.len());
        self.accepting.push(accepts);
        // The result will hold each of these edges once more.
        meter.budget.allow(0, 2 * size_of_val(&self.edges[..]))
    }

    /// `row`, and the rows of the components `reached`.
    fn joined(&self, mut row: Vec<Edge>, reached: &[usize], meter: &mut Meter) -> Result<Vec<Edge>, Limit> {
        // Repeats are dropped whenever the row has doubled, so that many equal rows do not fill the memory.
        let mut distinct = row.len();
        for &other in reached {
            row.extend_from_slice(self.row(other));
            meter.tick(1 + self.row(other).len())?;
            if row.len() > 2 * distinct {
                drop_repeats(&mut row);
                distinct = row.len();
            }
        }
        Ok(row)
    }

    /// The edges of the closure of `start`, unless it takes a look at more than `most` edges to find them.
    fn walk(&mut self, start: State, nfa: &Nfa, most: usize, meter: &mut Meter) -> Result<Option<Vec<Edge>>, Limit> {
        self.visited.set(&[start]);
        let mut pending = vec![start];
        let mut row = Vec::new();
        let mut steps = 0;

        while let Some(state) = pending.pop() {
            steps += nfa.row(state).len();
            if steps > most {
                return Ok(None);
            }
            meter.tick(1 + nfa.row(state).len())?;

            for &edge in nfa.row(state) {
                if edge.column != EPSILON {
                    row.push(edge);
                } else if self.visited.insert(edge.to) {
                    pending.push(edge.to);
                }
            }
        }
        Ok(Some(row))
    }
}

fn drop_repeats(row: &mut Vec<Edge>) {
    // This sort merges the sorted runs that the row consists of.
    row.sort();
    row.dedup();
}

#[cfg(test)]
mod tests {
    use super::super::run::Runner;
    use super::super::{Column, NfaBuilder, naive};
    use super::*;

    fn by_each_closure(nfa: &Nfa) -> Nfa {
        let mut rows = Rows::new(nfa.width());
        let mut closure = Runner::new(nfa);
        for state in nfa.states() {
            closure.restart(&[state]);
            for edge in closure.states().iter().flat_map(|&member| nfa.row(member)) {
                if edge.column != EPSILON {
                    rows.edge(edge.column, edge.to);
                }
            }
            rows.end_row(closure.is_accepting());
        }
        rows.finish(nfa.starts().to_vec())
    }

    #[test]
    fn agrees_with_following_the_moves_from_each_state() {
        naive::for_seeds(500, |rng| {
            let base = naive::random_nfa(rng, 12);
            let size = base.state_count();
            let mut builder = NfaBuilder { starts: base.starts().to_vec(), ..NfaBuilder::default() };
            builder.append(&base);
            for _ in 0..rng.usize(..2 * size) {
                builder.edge(naive::random_state(rng, size), EPSILON, naive::random_state(rng, size));
            }
            let nfa = builder.finish(base.width());

            assert_eq!(remove_epsilon(&nfa, &Budget::default()).unwrap(), by_each_closure(&nfa));
        });
    }

    #[test]
    fn closures_that_overlap_are_not_copied_one_by_one() {
        // Each state of the first layer leads to each of the second, and those all to a hub with a wide row.
        const SIZE: usize = 60;
        let hub = State::new(2 * SIZE);
        let mut builder = NfaBuilder::with_states(2 * SIZE + 1);
        for state in State::all(SIZE) {
            for other in State::all(SIZE) {
                builder.edge(state, EPSILON, other.plus(SIZE));
            }
            builder.edge(state.plus(SIZE), EPSILON, hub);
            builder.edge(hub, Column::FIRST, state);
        }
        let nfa = builder.finish(1);

        let square = Budget::default().in_steps(10 * (SIZE * SIZE) as u64);
        assert_eq!(remove_epsilon(&nfa, &square), Ok(by_each_closure(&nfa)));
    }
}
