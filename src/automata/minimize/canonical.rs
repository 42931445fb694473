//! Merges the states of a DFA and numbers the result breadth first, in one pass.

use crate::automata::{Edge, NONE, Nfa, Rows, State};

/// Rows are fetched this many at a time, and only then renumbered, so that their cache misses overlap.
const BATCH: usize = 256;

/// Whether every state is reachable, and the states are in shortlex order of their least access words.
pub fn is_canonical(dfa: &Nfa) -> bool {
    let mut found = 1;
    let is_in_order = |state: State| {
        state < found
            && dfa.row(state).iter().all(|edge| {
                found += u32::from(edge.to == found);
                edge.to < found
            })
    };
    dfa.starts() == [0] && dfa.states().all(is_in_order)
}

/// The reachable part, with each state replaced by its leader, and without the leader `dropped`, which is not the start's.
pub fn quotient(dfa: &Nfa, leader_of: Option<&[State]>, dropped: Option<State>) -> Nfa {
    let start = leader_of.map_or(dfa.starts()[0], |leader_of| leader_of[dfa.starts()[0] as usize]);
    let (mut number, mut order) = (vec![NONE; dfa.state_count()], vec![start; dfa.state_count() + 1]);
    let (mut rows, mut done, mut found) = (Rows::new(dfa.width()), 0, 1);
    number[start as usize] = 0;
    while done < found {
        let (batch, first_edge) = (done..found.min(done + BATCH), rows.edge_count());
        done = batch.end;
        let touch =
            |&state: &State| dfa.row(state).first().map_or(0, |edge| edge.to) ^ u32::from(dfa.accepts_at(state));
        std::hint::black_box(order[batch.clone()].iter().map(touch).fold(0, |all, one| all ^ one));
        for &state in &order[batch] {
            match dropped {
                None => rows.edges(dfa.row(state)),
                Some(dropped) => {
                    let is_kept =
                        |edge: &&Edge| leader_of.map_or(edge.to, |leader_of| leader_of[edge.to as usize]) != dropped;
                    dfa.row(state).iter().filter(is_kept).for_each(|edge| rows.edge(edge.label, edge.to));
                }
            }
            rows.end_row(dfa.accepts_at(state));
        }
        let edges = rows.edges_from(first_edge);
        if let Some(leader_of) = leader_of {
            edges.iter_mut().for_each(|edge| edge.to = leader_of[edge.to as usize]);
        }
        std::hint::black_box(edges.iter().fold(0, |all, edge| all ^ number[edge.to as usize]));
        for edge in edges {
            // Whether a state is new cannot be guessed, so nothing branches on it.
            let slot = &mut number[edge.to as usize];
            let is_new = *slot == NONE;
            (order[found], *slot) = (edge.to, (*slot).min(found as State));
            edge.to = *slot;
            found += usize::from(is_new);
        }
    }
    drop((number, order));
    rows.finish(vec![0])
}
