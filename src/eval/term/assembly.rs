//! Builds one automaton for a whole tree of unions, concatenations, stars and reversals, as Thompson's construction does.

use std::sync::Arc;

use super::{Op, Term};
use crate::automata::{Budget, EPSILON, Language, NfaBuilder, State, ops};
use crate::model::Stop;

/// The words of `term`, or their mirror images, are to lead from `entry` to `exit`.
#[derive(Clone, Copy)]
struct Gap<'a> {
    term: &'a Arc<Term>,
    entry: State,
    exit: State,
    is_reversed: bool,
}

/// The tree is made of the terms from `root` down that are not computed. Each has one of those four operations.
pub(super) fn assembled(root: &Arc<Term>, budget: &Budget) -> Result<Language, Stop> {
    let mut builder = NfaBuilder::default();
    let entry = builder.state(false);
    let exit = builder.state(true);
    builder.starts.push(entry);

    let mut leaves = Vec::new();
    let mut gaps = vec![Gap { term: root, entry, exit, is_reversed: false }];
    while let Some(gap) = gaps.pop() {
        if gap.term.is_computed() {
            leaves.push(gap);
        } else {
            divide(gap, &mut builder, &mut gaps);
        }
    }

    let mut languages = Vec::new();
    for leaf in &leaves {
        languages.push(leaf.term.language_over(&root.alphabet, budget)?);
    }
    let (columns, nfas) = Language::aligned(&languages, budget)?;
    ops::allow_copies(&nfas, budget)?;
    for (leaf, nfa) in leaves.iter().zip(nfas) {
        let part = if leaf.is_reversed { ops::reverse(&nfa) } else { nfa };
        ops::splice(&mut builder, leaf.entry, &part, leaf.exit);
    }
    Ok(Language { nfa: builder.finish(columns.count()), columns })
}

/// Adds to `gaps` those that the operands must fill.
fn divide<'a>(gap: Gap<'a>, builder: &mut NfaBuilder, gaps: &mut Vec<Gap<'a>>) {
    let operands = &gap.term.operands;
    match gap.term.op {
        Op::Union => {
            for term in operands {
                gaps.push(Gap { term, ..gap });
            }
        }
        Op::Concat => {
            let mut in_order: Vec<&Arc<Term>> = operands.iter().collect();
            if gap.is_reversed {
                in_order.reverse();
            }

            let mut entry = gap.entry;
            for (position, term) in in_order.into_iter().enumerate() {
                let exit = if position + 1 == operands.len() { gap.exit } else { builder.state(false) };
                gaps.push(Gap { term, entry, exit, ..gap });
                entry = exit;
            }
        }
        Op::Star => {
            // The loop needs a state of its own, since other gaps share the entry and the exit.
            let hub = builder.state(false);
            builder.edge(gap.entry, EPSILON, hub);
            builder.edge(hub, EPSILON, gap.exit);
            gaps.push(Gap { term: &operands[0], entry: hub, exit: hub, ..gap });
        }
        Op::Reverse => gaps.push(Gap { term: &operands[0], is_reversed: !gap.is_reversed, ..gap }),
        _ => unreachable!("no other operation is put off"),
    }
}
