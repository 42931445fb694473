//! What the searches are asked, in the form that suits them.

use crate::automata::{Budget, Dfa, Limit, Nfa, bisimulation, minimize, ops};

/// So many edges to a sink are cheap to add.
const FEW_EDGES: usize = 1 << 16;

/// The end of a word at which a search begins.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Asks for a word that all of `required` accept and `forbidden` does not. None of them has an empty move.
#[derive(Clone)]
pub struct Question {
    /// At least one.
    pub required: Vec<Nfa>,
    pub forbidden: Nfa,
}

impl Question {
    /// A tuple multiplies whatever redundancy its parts have, so each automaton is made small first.
    pub fn lean(required: &[Nfa], forbidden: &[Nfa], budget: &Budget) -> Result<Self, Limit> {
        let budget = &budget.shared(required.len() + forbidden.len());
        let mut required = required.iter().map(|nfa| made_small(nfa, budget)).collect::<Result<Vec<_>, _>>()?;

        // The first has no state, and stands there for the case that no other is left.
        let mut still_forbidden = vec![ops::useful(&ops::nothing(required[0].width()))];
        for nfa in forbidden {
            let nfa = made_small(nfa, budget)?;
            // A required automaton can end a search early, so a complement is better where it comes cheaply.
            match Dfa::of(&nfa) {
                Some(dfa) if dfa.state_count().saturating_mul(dfa.width()) <= 2 * dfa.edge_count() + FEW_EDGES => {
                    let complement = ops::complement(&dfa, budget)?;
                    required.push(ops::useful(&complement));
                }
                _ => still_forbidden.push(nfa),
            }
        }
        Ok(Question { required, forbidden: ops::side_by_side(&still_forbidden) })
    }

    /// The automata that read words in this direction. Their states keep their numbers.
    pub fn facing(&self, direction: Direction) -> Self {
        match direction {
            Direction::Forward => self.clone(),
            Direction::Backward => Question {
                required: self.required.iter().map(ops::reverse).collect(),
                forbidden: ops::reverse(&self.forbidden),
            },
        }
    }

    /// The required automata, and then the forbidden one.
    pub fn parts(&self) -> impl Iterator<Item = &Nfa> {
        self.required.iter().chain([&self.forbidden])
    }
}

fn made_small(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    if nfa.is_deterministic() {
        return Ok(ops::useful(nfa));
    }
    if let Some(minimal) = small_dfa(nfa, budget) {
        return Ok(ops::useful(&minimal));
    }

    let useful = ops::useful(&ops::remove_epsilon(nfa, budget)?);
    if useful.starts().is_empty() {
        return Ok(useful);
    }
    let (merged, _) = bisimulation::quotient(&useful, budget)?;
    Ok(merged)
}

/// The minimal DFA, if it is found quickly and is no larger.
pub fn small_dfa(nfa: &Nfa, budget: &Budget) -> Option<Nfa> {
    let size = nfa.state_count();
    match minimize::of_nfa(nfa, &budget.modest(2 * size + 64, nfa.bytes())) {
        Ok(minimal) if minimal.state_count() <= size => Some(minimal.into()),
        // If a limit of the user's was met, the next step meets it too.
        _ => None,
    }
}
