//! The parts of an automaton that are to blame when it is not minimal, deterministic, complete or trimmed.

use super::finding::Finding;
use super::optional::{self, if_affordable};
use super::states::{self, Useless};
use crate::automata::{Budget, Dfa, Limit, State, minimize};
use crate::lower::{Claim, Test};
use crate::model::Machine;
use crate::support::Ordered;

/// So many states, and so many groups of them, are named.
pub const MOST_NAMED: usize = 8;
/// Each state that is pointed at costs a search of the source.
const MOST_BLAMED: usize = 16;

#[derive(Clone)]
pub struct Faults {
    pub machine: Machine,
    pub list: Vec<Fault>,
}

/// No list of states is empty.
#[derive(Clone)]
pub enum Fault {
    Unreachable(Vec<State>),
    Dead(Vec<State>),
    /// States that could be merged.
    Equivalent(Vec<State>),
    Lacking {
        state: State,
        symbols: Vec<String>,
    },
    /// The machine itself knows where.
    Nondeterminism,
}

impl Faults {
    pub fn find(claim: &Claim, finding: &Finding, budget: &Budget) -> Option<Faults> {
        let (Test::Minimal { automaton }
        | Test::Deterministic { automaton }
        | Test::Complete { automaton }
        | Test::Trimmed { automaton }) = &claim.test
        else {
            return None;
        };
        // The verdict has built it already.
        let machine = if_affordable(automaton.term.machine(&optional::budget(budget)))?;

        let list = match finding {
            Finding::NotMinimal { .. } => redundancy(&machine.dfa()?, budget),
            Finding::Untrimmed { .. } => to_drop(Useless::of(&machine.nfa)),
            Finding::Nondeterministic { .. } => vec![Fault::Nondeterminism],
            Finding::Incomplete { .. } => {
                let fault = |state| Fault::Lacking { state, symbols: states::missing_symbols(&machine, state) };
                states::lacking(&machine.nfa).take(MOST_NAMED).map(fault).collect()
            }
            _ => return None,
        };
        Some(Faults { machine, list })
    }

    /// The first few states to point at, each with its fault.
    pub fn blamed(&self) -> Vec<(State, &Fault)> {
        let mut blamed = Vec::new();
        for fault in &self.list {
            let states = match fault {
                Fault::Unreachable(states) | Fault::Dead(states) | Fault::Equivalent(states) => &states[..],
                Fault::Lacking { state, .. } => std::slice::from_ref(state),
                Fault::Nondeterminism => &[],
            };
            for &state in states.iter().take(MOST_NAMED) {
                if blamed.len() == MOST_BLAMED {
                    return blamed;
                }
                blamed.push((state, fault));
            }
        }
        blamed
    }
}

fn to_drop(useless: Useless) -> Vec<Fault> {
    let mut faults = Vec::new();
    if !useless.unreachable.is_empty() {
        faults.push(Fault::Unreachable(useless.unreachable));
    }
    if !useless.dead.is_empty() {
        faults.push(Fault::Dead(useless.dead));
    }
    faults
}

/// The states to drop, and those to merge.
fn redundancy(dfa: &Dfa, budget: &Budget) -> Vec<Fault> {
    let mut useless = Useless::of(dfa);
    // A complete DFA needs one of its dead states, so they are merged instead.
    if dfa.is_complete() {
        useless.dead.clear();
    }

    let is_dropped =
        |state: &State| useless.unreachable.binary_search(state).is_ok() || useless.dead.binary_search(state).is_ok();
    let kept = dfa.states().filter(|state| !is_dropped(state)).collect();
    let groups = if_affordable(equivalent_groups(dfa, kept, &optional::budget_for(dfa, budget)));

    let mut faults = to_drop(useless);
    faults.extend(groups.unwrap_or_default());
    faults
}

fn equivalent_groups(dfa: &Dfa, mut states: Vec<State>, budget: &Budget) -> Result<Vec<Fault>, Limit> {
    let class_of = minimize::equivalence_classes(dfa, budget)?;
    states.order_by_key(|&state| class_of[state]);

    let mut groups = Vec::new();
    for class in states.chunk_by(|&p, &q| class_of[p] == class_of[q]) {
        if class.len() > 1 {
            groups.push(Fault::Equivalent(class.to_vec()));
        }
    }
    Ok(groups)
}
