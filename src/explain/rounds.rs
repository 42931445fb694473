//! Shows the partitions ≡₀, ≡₁, … of a DFA's states.
//!
//! Nothing is refined here. Two states part in the round in which table filling marks their pair, so
//! [`PairTable::blocks`] gives each partition, and the table also knows the reason for each split.

use super::lesson::{Done, Lesson};
use super::notation::{bare_blocks, headed, set, sets, subscript};
use crate::automata::words::Words;
use crate::automata::{Column, Language, State, Word, shortlex};
use crate::lower::Loaded;
use crate::model::{Machine, Stop};
use crate::source::text;
use crate::support::Ordered;
use crate::theory::pair_table::PairTable;

/// With more suffixes than this, only those that tell some pair apart are shown.
const MOST_SUFFIXES: usize = 15;

/// The blocks of one round.
type Blocks = Vec<Vec<State>>;

impl Lesson<'_> {
    pub(super) fn rounds(&mut self, subject: &Loaded) -> Done {
        let (machine, dfa) = self.shown_dfa(subject)?;
        let table = PairTable::fill(&dfa);
        let last = table.last_round();
        let rounds: Vec<Blocks> = (0..=last).map(|round| table.blocks(round)).collect();

        // Each line has a depth: 0 for a partition, and 1 for the reasons under it.
        let mut outline = vec![(0, format!("≡₀: {}", sets(&machine, &rounds[0])))];
        if rounds[0].len() > 1 {
            outline.push((1, "Accepting states part from the others.".into()));
        }
        for round in 1..=last {
            let before = &rounds[round as usize - 1];
            let after = &rounds[round as usize];
            outline.push((0, format!("≡{}: {}", subscript(round), sets(&machine, after))));
            for block in before {
                if let Some(reason) = reason_for_split(&machine, &table, block, before, after) {
                    outline.push((1, reason));
                }
            }
        }
        let end = format!("≡{} is ≡{} again, so nothing will split any more.", subscript(last + 1), subscript(last));
        outline.push((0, end));

        self.document.heading("The rounds");
        self.document.say("In round k, two states share a block when no word of length at most k tells them apart.");
        self.document.outline(outline);
        self.record("rounds", rounds.iter().map(|blocks| bare_blocks(&machine, blocks)).collect::<Vec<_>>());

        if self.settings.words {
            self.acceptance_by_suffix(&machine, &table)?;
        }
        self.merge(&machine, &table);
        Ok(())
    }

    fn acceptance_by_suffix(&mut self, machine: &Machine, table: &PairTable) -> Done {
        self.document.heading("Acceptance by suffix");
        self.document.say(
            "A cell gives the state that the suffix leads to, with * if it accepts. Equivalent states have their stars \
             in the same columns.",
        );
        let suffixes = self.suffixes_to_show(machine, table)?;

        let dfa = table.dfa();
        let mut rows = vec![headed("", suffixes.iter().map(|suffix| machine.alphabet.show_bare(suffix)))];
        let mut acceptance = Vec::new();
        for state in dfa.states() {
            let mut row = vec![machine.state(state)];
            let mut bits = Vec::new();
            for suffix in &suffixes {
                let end = dfa.walk(state, &machine.read(suffix)).expect("the DFA is complete");
                let star = if dfa.accepts_at(end) { "*" } else { "" };
                row.push(machine.state(end) + star);
                bits.push(u8::from(dfa.accepts_at(end)));
            }
            rows.push(row);
            acceptance.push(bits);
        }
        self.document.table(rows);

        self.record("suffixes", suffixes.iter().map(|suffix| machine.alphabet.spell(suffix)).collect::<Vec<_>>());
        self.record_by_state("acceptance", machine, acceptance);
        Ok(())
    }

    /// All words that the rounds have looked at, if they are few.
    fn suffixes_to_show(&mut self, machine: &Machine, table: &PairTable) -> Result<Vec<Word>, Stop> {
        let everything = Language::everything(machine.alphabet.len());
        let words = Words::new(&everything, table.last_round() as usize, self.budget);
        let first_words: Vec<Word> = words.take(MOST_SUFFIXES + 1).collect::<Result<_, _>>()?;
        if first_words.len() <= MOST_SUFFIXES {
            return Ok(first_words);
        }

        self.document.say("Only the suffixes that are the least to tell some pair apart are shown.");
        let telling = table.pairs().filter_map(|(p, q)| table.word(p, q));
        let mut suffixes: Vec<Word> = telling.map(|word| machine.spell(&word)).collect();
        suffixes.order_by(|a, b| shortlex(a, b));
        suffixes.dedup();
        Ok(suffixes)
    }
}

/// Why a block of `before` is several in `after`, if it is.
fn reason_for_split(
    machine: &Machine,
    table: &PairTable,
    block: &[State],
    before: &Blocks,
    after: &Blocks,
) -> Option<String> {
    let parts: Vec<&Vec<State>> = after.iter().filter(|part| block.contains(&part[0])).collect();
    if parts.len() == 1 {
        return None;
    }

    // The states of a part move alike, so its first can stand for it.
    let mut telling_columns = Vec::<Column>::new();
    for (index, part) in parts.iter().enumerate() {
        for earlier in &parts[..index] {
            let reason = table.reason(part[0], earlier[0]).expect("the two part after round 0");
            telling_columns.push(reason.column);
        }
    }
    telling_columns.sort_unstable();
    telling_columns.dedup();

    // Each of those columns gets a clause, which names the earlier block that it leads each part into.
    let mut clauses = Vec::new();
    for column in telling_columns {
        let mut moves = Vec::new();
        for part in &parts {
            let target = table.dfa().next(part[0], column).expect("the DFA is complete");
            let target_block = before.iter().find(|block| block.contains(&target)).expect("each state is in a block");
            moves.push(format!("{} into {}", set(machine, part), set(machine, target_block)));
        }
        clauses.push(format!("{} leads {}", machine.show_column(column), text::joined(moves, "and")));
    }
    Some(format!("{} splits: {}.", set(machine, block), clauses.join("; ")))
}
