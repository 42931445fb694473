//! Claims about an automaton's states and transitions.

use std::sync::Arc;

use super::finding::{Counted, Finding, SmallestDfa, Verdict};
use crate::automata::{Budget, Column, Nfa, State, isomorphism, minimize};
use crate::lower::Operand;
use crate::model::{Machine, Stop};
use crate::source::{Code, Diagnostic, Place};

/// Both operands as automata over one alphabet.
pub fn pair(left: &Operand, right: &Operand, budget: &Budget) -> Result<[Machine; 2], Stop> {
    let machines = [left.term.machine(budget)?, right.term.machine(budget)?];
    let aligned = Machine::aligned(&machines, budget)?;
    Ok([aligned[0].clone(), aligned[1].clone()])
}

/// The states that add no word, in order.
pub struct Useless {
    pub unreachable: Vec<State>,
    /// Reachable, but with no way to an accepting state.
    pub dead: Vec<State>,
}

impl Useless {
    pub fn of(nfa: &Nfa) -> Useless {
        let is_reachable = nfa.reachable();
        let is_live = nfa.live();
        // The empty language needs its start state.
        let is_bare = nfa.state_count() == 1 && nfa.edge_count() == 0;

        let mut useless = Useless { unreachable: Vec::new(), dead: Vec::new() };
        for state in nfa.states() {
            if !is_reachable[state] {
                useless.unreachable.push(state);
            } else if !is_live[state] && !is_bare {
                useless.dead.push(state);
            }
        }
        useless
    }
}

pub fn minimal(automaton: &Operand, claim_place: &Place, budget: &Budget) -> Result<Verdict, Stop> {
    let name = automaton.name();
    let machine = automaton.term.machine(budget)?;
    let Some(dfa) = machine.dfa() else {
        return Err(not_a_dfa(&name, &machine, claim_place).into());
    };

    let minimal = &automaton.term.minimal(budget)?.dfa;
    let smallest = SmallestDfa {
        with_sink: minimize::class_count(minimal),
        without_sink: minimal.state_count(),
        is_empty: !minimal.has_accepting_state(),
    };

    // A DFA either has its sink and every transition, or neither the sink nor a transition that is of no use.
    let size = dfa.state_count();
    let needed = if dfa.is_complete() { smallest.with_sink } else { smallest.without_sink };
    let has_useless_edge = !dfa.is_complete() && smallest.is_empty && dfa.edge_count() > 0;

    if size == needed && !has_useless_edge {
        Ok(Verdict::holds(Finding::Minimal { name, size }))
    } else {
        Ok(Verdict::fails(Finding::NotMinimal { name, size, needed, smallest }))
    }
}

fn not_a_dfa(name: &str, machine: &Machine, claim_place: &Place) -> Diagnostic {
    let (reason, place) = machine.nondeterminism().unwrap_or_default();
    let message = format!("{name} is not deterministic, and only a DFA can be called minimal");
    Diagnostic::error(Code::Nondeterministic, message)
        .label(claim_place.clone(), "here")
        .label_if(place, reason)
        .note("a language has one minimal DFA, but may have many smallest NFAs")
        .help("claim it of `determinize(…)`, or bound the size with `states(…) <= N`")
}

pub fn deterministic(automaton: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let name = automaton.name();
    match automaton.term.machine(budget)?.nondeterminism() {
        None => Ok(Verdict::holds(Finding::Deterministic { name })),
        Some((reason, _)) => Ok(Verdict::fails(Finding::Nondeterministic { name, reason })),
    }
}

/// The states that lack a transition.
pub fn lacking(nfa: &Nfa) -> impl Iterator<Item = State> {
    nfa.states().filter(|&state| nfa.missing_columns(state).next().is_some())
}

pub fn missing_symbols(machine: &Machine, state: State) -> Vec<String> {
    let columns: Vec<Column> = machine.nfa.missing_columns(state).collect();
    machine.show_columns(&columns)
}

pub fn complete(automaton: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let name = automaton.name();
    let machine = automaton.term.machine(budget)?;

    let first_lacking = if machine.nfa.is_complete() { None } else { lacking(&machine.nfa).next() };
    let Some(first) = first_lacking else {
        return Ok(Verdict::holds(Finding::Complete { name }));
    };
    let symbols = missing_symbols(&machine, first);
    Ok(Verdict::fails(Finding::Incomplete { name, state: machine.state(first), symbols }))
}

pub fn trimmed(automaton: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let name = automaton.name();
    let Useless { unreachable, dead } = Useless::of(&automaton.term.machine(budget)?.nfa);

    if unreachable.is_empty() && dead.is_empty() {
        return Ok(Verdict::holds(Finding::Trimmed { name }));
    }
    Ok(Verdict::fails(Finding::Untrimmed { name, unreachable: unreachable.len(), dead: dead.len() }))
}

pub fn isomorphic(left: &Operand, right: &Operand, budget: &Budget) -> Result<Verdict, Stop> {
    let machines = Arc::new(pair(left, right, budget)?);
    let names = [left.name(), right.name()];

    for of in [Counted::States, Counted::Transitions, Counted::StartStates, Counted::AcceptingStates] {
        let counts = machines.each_ref().map(|machine| count(&machine.nfa, of));
        if counts[0] != counts[1] {
            return Ok(Verdict::fails(Finding::UnequalCounts { names, of, counts }));
        }
    }

    match isomorphism::find(&machines[0].nfa, &machines[1].nfa, budget)? {
        Ok(partners) => Ok(Verdict::holds(Finding::Renaming { names, machines, partners })),
        Err(obstacle) => Ok(Verdict::fails(Finding::NoRenaming { names, machines, obstacle: obstacle.into() })),
    }
}

fn count(nfa: &Nfa, of: Counted) -> usize {
    match of {
        Counted::States => nfa.state_count(),
        Counted::Transitions => nfa.edge_count(),
        Counted::StartStates => nfa.starts().len(),
        Counted::AcceptingStates => nfa.accepting_states().count(),
    }
}
