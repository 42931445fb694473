//! Removes empty moves, in about the time that it takes to write the result.
//!
//! Following the empty moves from each state anew would walk a long chain once for each of its states. Here the states of
//! a cycle of empty moves share one row, and each row is joined from the finished rows that one empty move leads to.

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

        // Repeats are dropped whenever the row has doubled, so that many equal rows do not fill the memory.
        let mut distinct = row.len();
        for other in reached {
            accepts |= self.accepting[other];
            row.extend_from_slice(self.row(other));
            meter.tick(1 + self.row(other).len())?;
            if row.len() > 2 * distinct {
                drop_repeats(&mut row);
                distinct = row.len();
            }
        }
        drop_repeats(&mut row);

        self.edges.append(&mut row);
        self.offsets.push(self.edges.len());
        self.accepting.push(accepts);
        // The result will hold each of these edges once more.
        meter.budget.allow(0, 2 * size_of_val(&self.edges[..]))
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
    use super::super::{NfaBuilder, naive};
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
}
