//! The matrix of prefixes by suffixes.

use std::collections::BTreeSet;

use super::lesson::{Done, Lesson, access_words};
use super::notation::{headed, name, read_word};
use super::settings::usage;
use crate::automata::{ColumnWord, Dfa, State, Word, analysis, shortlex};
use crate::check::matrix::{row, words_of};
use crate::lower::{Loaded, Scope, operands};
use crate::model::{Alphabet, Measure, Stop};
use crate::source::text;
use crate::support::Ordered;
use crate::theory::pair_table::PairTable;

impl Lesson<'_> {
    pub(super) fn matrix(&mut self, subject: &Loaded) -> Done {
        let alphabet = &subject.term.alphabet;
        let [prefixes, suffixes] = self.rows_and_columns(subject)?;

        let mut rows: Vec<Vec<u8>> = Vec::new();
        for prefix in &prefixes {
            let cells = row(&subject.term, prefix, &suffixes, alphabet, self.budget)?;
            rows.push(cells.into_iter().map(u8::from).collect());
        }

        let mut table = vec![headed("", suffixes.iter().map(|suffix| alphabet.show_bare(suffix)))];
        for (prefix, row) in prefixes.iter().zip(&rows) {
            table.push(headed(alphabet.show_bare(prefix), row.iter().map(u8::to_string)));
        }
        self.document.say("A cell is 1 when its row's prefix, followed by its column's suffix, is in the language.");
        self.document.table(table);

        let twins = twins(&rows, &prefixes, alphabet);
        if !twins.is_empty() {
            self.document.say(format!("These suffixes leave equal rows: {}.", twins.join("; ")));
        }

        let distinct = rows.len() - twins.len();
        self.document.say(format!(
            "Words with different rows must lead to different states, so a complete DFA for {} has at least {}.",
            name(subject),
            text::counted(distinct, "state")
        ));
        if self.settings.prefixes.is_none() && twins.is_empty() {
            self.compare_with_minimum(subject, distinct);
        } else {
            self.document.say(
                "That is a lower bound. To prove a language irregular, show that the rows differ however far the \
                 matrix is continued.",
            );
        }

        let spelled = |words: &[Word]| words.iter().map(|word| alphabet.spell(word)).collect::<Vec<_>>();
        self.record("prefixes", spelled(&prefixes));
        self.record("suffixes", spelled(&suffixes));
        self.record("rows", rows);
        self.record("lower_bound", distinct);
        Ok(())
    }

    /// Those that were given. The minimal DFA supplies the others.
    fn rows_and_columns(&mut self, subject: &Loaded) -> Result<[Vec<Word>; 2], Stop> {
        let given = |written: &Option<String>| written.as_ref().map(|words| self.given_words(words, subject));
        let prefixes = given(&self.settings.prefixes).transpose()?;
        let suffixes = given(&self.settings.suffixes).transpose()?;
        if let (Some(prefixes), Some(suffixes)) = (&prefixes, &suffixes) {
            return Ok([prefixes.clone(), suffixes.clone()]);
        }

        if subject.term.opaque.is_some() {
            return Err(usage(
                "this set has no automaton to take the rows and columns from",
                "give both, as in `--prefixes '/a*/' --suffixes '/b*/' --up-to 4`, or try `autc explain nonregular`",
            ));
        }
        let (minimal, dfa) = self.minimal_dfa(subject)?;

        let prefixes = prefixes.unwrap_or_else(|| {
            self.document.say(format!(
                "The rows are the least words that lead to each state of the minimal DFA over {}.",
                subject.term.alphabet.summary()
            ));
            access_words(&dfa).iter().flatten().map(|word| minimal.spell(word)).collect()
        });
        let suffixes = suffixes.unwrap_or_else(|| few_suffixes(&dfa).iter().map(|word| minimal.spell(word)).collect());
        Ok([prefixes, suffixes])
    }

    fn compare_with_minimum(&mut self, subject: &Loaded, minimum: usize) {
        self.document.say("A DFA with that many exists, so that is the minimum.");

        let Some(own) = subject.term.written_machine().filter(|own| own.nfa.is_deterministic()) else { return };
        let size = own.nfa.state_count() + usize::from(!own.nfa.is_complete());
        let sink = if own.nfa.is_complete() { "" } else { " with its implicit sink" };
        let verdict = if size == minimum { "minimal" } else { "not minimal" };
        self.document.say(format!("{} has {size}{sink}, so as a complete DFA it is {verdict}.", name(subject)));
    }

    fn given_words(&self, written: &str, subject: &Loaded) -> Result<Vec<Word>, Stop> {
        let alphabet = &subject.term.alphabet;
        let listed: Result<Vec<Word>, _> = written.split(',').map(|word| read_word(word.trim(), alphabet)).collect();

        let words = match listed {
            Err(_) if is_expression(written) => self.words_of_expression(written, subject)?,
            listed => listed?,
        };
        if words.len() > self.settings.max_explain { Err(self.too_large(Measure::Words)) } else { Ok(words) }
    }

    fn words_of_expression(&self, written: &str, subject: &Loaded) -> Result<Vec<Word>, Stop> {
        let alphabet = &subject.term.alphabet;
        let mut scope = Scope::default();
        scope.alphabet = Some(alphabet.clone());
        let term = operands::evaluate(&scope, written, Vec::new()).map_err(|mut errors| errors.swap_remove(0))?.term;

        if self.settings.up_to.is_none() && !analysis::is_finite(&term.language(self.budget)?.nfa) {
            let message = format!("{} has infinitely many words", text::code(written));
            return Err(usage(message, "bound their length with `--up-to N`"));
        }
        words_of(&term, self.settings.up_to.map(|bound| bound as usize), alphabet, self.budget)
    }
}

/// Whether `--prefixes` or `--suffixes` holds more than a list of words.
pub fn is_expression(written: &str) -> bool {
    written.contains(['/', '{', '('])
}

/// Each prefix that has the row of an earlier one, named together with the first such.
fn twins(rows: &[Vec<u8>], prefixes: &[Word], alphabet: &Alphabet) -> Vec<String> {
    let mut twins = Vec::new();
    for (later, row) in rows.iter().enumerate() {
        if let Some(earlier) = rows[..later].iter().position(|other| other == row) {
            twins.push(format!("{} and {}", alphabet.show(&prefixes[earlier]), alphabet.show(&prefixes[later])));
        }
    }
    twins
}

/// The empty word, and then always the suffix that makes the most rows differ, until all do.
fn few_suffixes(minimal: &Dfa) -> Vec<ColumnWord> {
    let table = PairTable::fill(minimal);
    let mut candidates = Vec::new();
    for later in minimal.states() {
        candidates.extend(State::all(later.index()).filter_map(|earlier| table.word(later, earlier)));
    }
    candidates.order_by(|left, right| shortlex(left, right));
    candidates.dedup();

    let column_of = |suffix: &ColumnWord| -> Vec<bool> {
        let accepts = |state| minimal.walk(state, suffix).is_some_and(|end| minimal.accepts_at(end));
        minimal.states().map(accepts).collect()
    };
    let columns: Vec<(&ColumnWord, Vec<bool>)> = candidates.iter().map(|word| (word, column_of(word))).collect();

    let mut chosen = vec![ColumnWord::new()];
    let mut rows: Vec<Vec<bool>> = minimal.states().map(|state| vec![minimal.accepts_at(state)]).collect();
    while rows.iter().collect::<BTreeSet<_>>().len() < rows.len() {
        // Of equally good columns the last is taken, so the least word comes last.
        let distinct_with = |column: &[bool]| rows.iter().zip(column).collect::<BTreeSet<_>>().len();
        let Some((word, best)) = columns.iter().rev().max_by_key(|(_, column)| distinct_with(column)) else { break };

        for (row, &cell) in rows.iter_mut().zip(best) {
            row.push(cell);
        }
        chosen.push((*word).clone());
    }

    chosen.order_by(|left, right| shortlex(left, right));
    chosen
}
