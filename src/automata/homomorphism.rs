//! Homomorphisms: maps that put a word in the place of each symbol.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::run::Runner;
use super::{Budget, Column, ColumnWord, Columns, EPSILON, Language, Limit, NfaBuilder, Rows, Symbol, Word, ops};

/// A homomorphism from the words over an alphabet to words over the same. A symbol without an image stays as it is.
#[derive(Clone, Debug, Default)]
pub struct Homomorphism {
    pub images: BTreeMap<Symbol, Word>,
}

impl Homomorphism {
    pub fn apply(&self, word: &[Symbol]) -> Word {
        let mut result = Vec::new();
        for symbol in word {
            match self.images.get(symbol) {
                Some(image) => result.extend(image),
                None => result.push(*symbol),
            }
        }
        result
    }

    /// The images of the words of `language`. Each edge becomes a path that reads the image of its symbol.
    pub fn image(&self, language: &Language, budget: &Budget) -> Result<Language, Limit> {
        let (language, images) = self.on_columns(language, budget)?;
        let nfa = &language.nfa;

        let mut builder = NfaBuilder { accepting: nfa.acceptance().to_vec(), ..NfaBuilder::default() };
        builder.starts = nfa.starts().to_vec();
        let mut meter = budget.meter();
        for (source, edge) in nfa.edges() {
            let image: &[Column] = if edge.column == EPSILON { &[] } else { &images[edge.column] };
            let Some((&last, before_last)) = image.split_last() else {
                builder.edge(source, EPSILON, edge.to);
                continue;
            };

            let mut state = source;
            for &column in before_last {
                let next = builder.state(false);
                builder.edge(state, column, next);
                state = next;
            }
            builder.edge(state, last, edge.to);

            budget.allow(builder.accepting.len(), builder.bytes())?;
            meter.tick(image.len())?;
        }
        Ok(language.with(builder.finish(nfa.width())))
    }

    /// The words whose images are in `language`. The states stay, and each symbol leads where its image does.
    pub fn preimage(&self, language: &Language, budget: &Budget) -> Result<Language, Limit> {
        let (language, images) = self.on_columns(language, budget)?;
        let nfa = ops::remove_epsilon(&language.nfa, budget)?;

        // A state need try only the columns whose images are empty, or begin with what it reads.
        let mut erased = Vec::new();
        let mut beginning_with = vec![Vec::new(); nfa.width()];
        for column in nfa.columns() {
            match images[column].first() {
                Some(&first) => beginning_with[first].push(column),
                None => erased.push(column),
            }
        }

        let mut rows = Rows::new(nfa.width());
        let mut runner = Runner::new(&nfa);
        let mut meter = budget.meter();
        for state in nfa.states() {
            let readable = nfa.edges_by_column(state).flat_map(|edges| &beginning_with[edges[0].column]);
            for &column in readable.chain(&erased) {
                runner.restart(&[state]);
                runner.read(&images[column], &mut meter)?;
                meter.tick(images[column].len())?;
                for &target in runner.states() {
                    rows.edge(column, target);
                }
            }
            rows.end_row(nfa.accepts_at(state));

            budget.allow(0, rows.bytes())?;
            meter.tick(1 + nfa.row(state).len() + erased.len())?;
        }
        Ok(language.with(rows.finish(nfa.starts().to_vec())))
    }

    /// The same language with a column of its own for each symbol that the map mentions, and each column's image.
    ///
    /// All other symbols stay as they are, so a whole column of them is its own image.
    fn on_columns(&self, language: &Language, budget: &Budget) -> Result<(Language, Vec<ColumnWord>), Limit> {
        let mentioned = self.images.keys().chain(self.images.values().flatten()).copied();
        let singles = Columns::singling_out(language.columns.symbol_count(), mentioned);
        let columns = Arc::new(language.columns.refined_by(&singles));

        let images = columns.all().map(|column| columns.read(&self.apply(&[columns.least(column)]))).collect();
        Ok((language.regrouped(&columns, Some, budget)?, images))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::super::{State, naive};
    use super::*;

    const SYMBOLS: usize = 4;

    /// A language in which some symbols may share a column, and a map that names some symbols.
    fn random_case(rng: &mut naive::Rng) -> (Language, Homomorphism) {
        let columns = Columns::by_key(SYMBOLS, Symbol::all(SYMBOLS), |_| rng.u8(..3));
        let language = Language { nfa: naive::random_over(rng, 4, columns.count()), columns: Arc::new(columns) };

        let mut map = Homomorphism::default();
        for symbol in Symbol::all(SYMBOLS) {
            if rng.bool() {
                map.images.insert(symbol, (0..rng.usize(..3)).map(|_| Symbol::new(rng.usize(..SYMBOLS))).collect());
            }
        }
        (language, map)
    }

    fn has(language: &Language, word: &[Symbol]) -> bool {
        naive::accepts(&language.nfa, &language.columns.read(word))
    }

    /// Tries every way to read a word of the language, symbol by symbol, whose image is `word`.
    fn is_an_image(language: &Language, map: &Homomorphism, word: &[Symbol]) -> bool {
        let nfa = &language.nfa;
        let mut pending: Vec<(State, usize)> = nfa.starts().iter().map(|&start| (start, 0)).collect();
        let mut seen = BTreeSet::new();
        while let Some((state, covered)) = pending.pop() {
            if !seen.insert((state, covered)) {
                continue;
            }
            pending.extend(nfa.edges_on(state, EPSILON).iter().map(|edge| (edge.to, covered)));
            for symbol in Symbol::all(SYMBOLS) {
                let image = map.apply(&[symbol]);
                if word[covered..].starts_with(&image) {
                    let edges = nfa.edges_on(state, language.columns.of(symbol));
                    pending.extend(edges.iter().map(|edge| (edge.to, covered + image.len())));
                }
            }
        }
        nfa.accepting_states().any(|state| seen.contains(&(state, word.len())))
    }

    #[test]
    fn image_and_preimage_have_the_words_of_their_definitions() {
        naive::for_seeds(100, |rng| {
            let (language, map) = random_case(rng);
            let image = map.image(&language, &Budget::default()).unwrap();
            let preimage = map.preimage(&language, &Budget::default()).unwrap();

            for word in naive::symbol_words(SYMBOLS, 3) {
                assert_eq!(has(&preimage, &word), has(&language, &map.apply(&word)));
                assert_eq!(has(&image, &word), is_an_image(&language, &map, &word));
                assert!(!has(&language, &word) || has(&image, &map.apply(&word)));
            }
        });
    }
}
