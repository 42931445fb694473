//! The least pumping length, and the fate of each split of a word.

use serde::Serialize;

use super::lesson::{Done, Lesson};
use super::notation::read_word;
use super::settings::usage;
use crate::automata::{DfaLanguage, Word, minimize};
use crate::check::pumping::{Split, each_split};
use crate::lower::Loaded;
use crate::model::{Alphabet, Measure, Stop};
use crate::source::text;
use crate::theory::pumping;

/// How often a split is pumped where nothing can be proved of every `i`, and `--up-to` is not given.
const USUAL_REPEATS: u32 = 4;

#[derive(Serialize)]
struct SplitRecord {
    x: Vec<String>,
    y: Vec<String>,
    z: Vec<String>,
    /// A number of repeats that leaves the language.
    escape: Option<usize>,
}

impl SplitRecord {
    fn of(split: &Split, alphabet: &Alphabet) -> Self {
        let [x, y, z] = split.parts.map(|part| alphabet.spell(part));
        SplitRecord { x, y, z, escape: split.escape }
    }
}

impl Lesson<'_> {
    pub(super) fn pumping(&mut self, subject: &Loaded) -> Done {
        self.document.say(
            "p is a pumping length if every word of the language with at least p symbols can be split as xyz, with y \
             not empty and |xy| ≤ p, so that x yⁱ z is in the language for every i ≥ 0.",
        );
        let word = match &self.settings.word {
            Some(written) => Some(read_word(written, &subject.term.alphabet)?),
            None => None,
        };
        if let (Some(word), Some(length)) = (&word, self.settings.length) {
            return self.splits(subject, word, length);
        }

        if subject.term.opaque.is_some() {
            return Err(usage(
                "this set has no automaton, so its pumping length cannot be computed",
                "try one word, as in `--word aabb --length 2`",
            ));
        }
        let (length, stubborn) = self.least_length(subject)?;
        match (word, stubborn) {
            (Some(word), _) => self.splits(subject, &word, length),
            (None, Some(stubborn)) => self.splits(subject, &stubborn, length - 1),
            (None, None) => Ok(()),
        }
    }

    /// The least pumping length, and a word that one less cannot pump.
    fn least_length(&mut self, subject: &Loaded) -> Result<(usize, Option<Word>), Stop> {
        let minimal = subject.term.minimal(self.budget)?;
        let size = minimal.dfa.state_count();
        if size > self.settings.max_explain {
            return Err(self.too_large(Measure::States));
        }

        // The search tries each column, so those that behave alike are merged.
        let minimal = DfaLanguage::known(minimal.language().compressed(self.budget)?);
        let complete = minimize::completed(&minimal.dfa, self.budget)?;
        let (length, stubborn) = pumping::least_length(&complete, self.budget)?;
        let stubborn = stubborn.map(|word| minimal.columns.spell(&word));

        self.document.heading("The least pumping length");
        let states = text::counted(size, "state");
        self.document.say(format!(
            "A DFA with {states} accepts the language, so each of its words of length {size} or more repeats a state \
             and can be pumped there."
        ));
        if let Some(word) = &stubborn {
            let word = subject.term.alphabet.show(word);
            let too_short = length - 1;
            self.document.say(format!(
                "The least pumping length is {length}: with p = {too_short}, the word {word} cannot be pumped."
            ));
        } else {
            self.document.say("The least pumping length is 1.");
        }

        self.record("pumping_length", length);
        Ok((length, stubborn))
    }

    fn splits(&mut self, subject: &Loaded, word: &Word, length: usize) -> Done {
        if length.min(word.len()) > self.settings.max_explain {
            return Err(self.too_large(Measure::SymbolsOfWord));
        }
        let term = &subject.term;
        let alphabet = &term.alphabet;

        let splits_up_to = |most_repeats: Option<u32>| -> Result<Vec<Split>, Stop> {
            let mut splits = Vec::new();
            each_split(term, word, length, most_repeats.map(|most| most as usize), self.budget, |split| {
                splits.push(split);
                true
            })?;
            Ok(splits)
        };

        let mut most_repeats = self.settings.up_to;
        let splits = match splits_up_to(most_repeats) {
            Err(stop) if stop.unproved().is_some() => {
                most_repeats = Some(USUAL_REPEATS);
                splits_up_to(most_repeats)?
            }
            result => result?,
        };
        let every = most_repeats.map_or("every i".into(), |most| format!("every i up to {most}"));

        let mut rows = vec![["x", "y", "z", "x yⁱ z"].map(String::from).to_vec()];
        for split in &splits {
            let [x, y, z] = split.parts.map(|part| alphabet.show_bare(part));
            let fate = match split.escape {
                Some(i) => format!("i = {i} gives {}, which is out", alphabet.show_bare(&split.pumped(i))),
                None => format!("stays in for {every}"),
            };
            rows.push(vec![x, y, z, fate]);
        }
        self.document.heading(format!("The splits of {} with p = {length}", alphabet.show(word)));
        self.document.table(rows);

        let survivor = splits.iter().find(|split| split.escape.is_none());
        self.document.say(match survivor {
            Some(split) => format!("With {} the word can be pumped for {every}.", split.show(alphabet)),
            None => format!(
                "Every split can be pumped out, so {length} is not a pumping length. That rules out this p and no \
                 larger one."
            ),
        });

        self.record("word", alphabet.spell(word));
        self.record("length", length);
        self.record("pumpable", survivor.is_some());
        self.record("splits", splits.iter().map(|split| SplitRecord::of(split, alphabet)).collect::<Vec<_>>());
        Ok(())
    }
}
