//! Table filling one pair at a time, and partition refinement one round at a time.
//!
//! States are given by their numbers, which are their indices in the scene.

use serde::Serialize;

use crate::automata::{Budget, Dfa, Limit, State};
use crate::model::Machine;
use crate::picture::document::{Block, Document};
use crate::source::text;
use crate::theory::pair_table::PairTable;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Steps {
    Table { marks: Vec<Mark>, conclusion: String, blocks: Vec<Vec<usize>> },
    Rounds(Vec<Round>),
}

/// The marking of one pair.
#[derive(Serialize)]
pub struct Mark {
    pair: [usize; 2],
    round: u32,
    word: String,
    /// The pair of the round before that a symbol leads to, state by state.
    cause: Option<[usize; 2]>,
    sentence: String,
}

#[derive(Serialize)]
pub struct Round {
    blocks: Vec<Vec<usize>>,
    sentences: Vec<String>,
}

/// The complete DFA that a worked solution makes of an automaton, and its table.
pub fn filled_table(mut machine: Machine, budget: &Budget) -> Result<(Machine, PairTable), Limit> {
    if !machine.nfa.is_deterministic() {
        machine = machine.determinized(budget)?;
    }
    let machine = machine.with_sink(budget)?;
    let table = PairTable::fill(&Dfa::known(machine.nfa.clone()));
    Ok((machine, table))
}

pub fn of_table(machine: &Machine, table: &PairTable) -> Steps {
    let mut marks: Vec<Mark> = table.pairs().filter_map(|(p, q)| mark(machine, table, p, q)).collect();
    marks.sort_by_key(|mark| mark.round);

    let classes = table.blocks(table.last_round());
    let merged: Vec<String> =
        classes.iter().filter(|class| class.len() > 1).map(|class| machine.state_set(class, usize::MAX)).collect();
    let conclusion = if merged.is_empty() {
        "Every pair is marked, so no two states are equivalent.".into()
    } else {
        format!("No more pairs can be marked. The states within {} are equivalent.", text::joined(merged, "and"))
    };

    Steps::Table { marks, conclusion, blocks: numbered(&classes) }
}

/// `None` for a pair that is never marked.
fn mark(machine: &Machine, table: &PairTable, p: State, q: State) -> Option<Mark> {
    let word = table.word(p, q)?;
    let reason = table.reason(p, q);
    let pair = |p, q| format!("({}, {})", machine.state(p), machine.state(q));

    let why = match &reason {
        Some(next) => {
            format!("{} leads to {}, which is marked", machine.show_column(next.column), pair(next.p, next.q))
        }
        None => {
            let accepting_first = if machine.nfa.accepts_at(p) { [p, q] } else { [q, p] };
            let [accepting, other] = accepting_first.map(|state| machine.state(state));
            format!("{accepting} accepts and {other} does not")
        }
    };

    Some(Mark {
        pair: [p.index(), q.index()],
        round: table.round(p, q)?,
        word: machine.show_bare_word(&word),
        cause: reason.map(|next| [next.p.index(), next.q.index()]),
        sentence: format!("Mark {}, since {why}. So {} tells them apart.", pair(p, q), machine.show_word(&word)),
    })
}

/// The sentences are those of the worked solution, whose first outline has each round with its reasons below it.
pub fn of_rounds(machine: &Machine, table: &PairTable, solution: &Document) -> Steps {
    let outline = solution.blocks.iter().find_map(|block| match block {
        Block::Outline(entries) => Some(entries),
        _ => None,
    });

    let mut rounds: Vec<Round> = Vec::new();
    for (depth, sentence) in outline.into_iter().flatten() {
        if *depth == 0 {
            rounds.push(Round { blocks: numbered(&table.blocks(rounds.len() as u32)), sentences: Vec::new() });
        } else if let Some(round) = rounds.last_mut() {
            round.sentences.push(sentence.clone());
        }
    }

    if let Some(last) = rounds.last_mut() {
        let blocks = text::counted(last.blocks.len(), "block");
        let states = text::counted(machine.nfa.state_count(), "state");
        last.sentences.push(format!("Nothing splits any more, which leaves {blocks} for the {states}."));
    }
    Steps::Rounds(rounds)
}

fn numbered(blocks: &[Vec<State>]) -> Vec<Vec<usize>> {
    blocks.iter().map(|block| block.iter().map(|state| state.index()).collect()).collect()
}
