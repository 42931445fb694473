//! A regular language: an automaton that reads columns, and the symbols in each column.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Budget, Columns, EPSILON, Label, Limit, NONE, Nfa, Rows, Word, minimize, ops, run};

#[derive(Clone, Debug)]
pub struct Language {
    pub nfa: Nfa,
    pub columns: Arc<Columns>,
}

/// With this few labels, merging them cannot repay a pass over the edges.
const FEW_LABELS: u32 = 4;

impl Language {
    /// The language of an automaton that reads symbols.
    pub fn of(nfa: Nfa) -> Self {
        Language { columns: Arc::new(Columns::identity(nfa.width())), nfa }
    }

    pub fn everything(symbol_count: u32) -> Self {
        let columns = Columns::by_key(symbol_count, |_| ());
        Language { nfa: ops::everything(columns.count()), columns: Arc::new(columns) }
    }

    pub fn of_words(words: &[Word], symbol_count: u32) -> Self {
        let used: FxHashSet<Label> = words.iter().flatten().copied().collect();
        let columns = Columns::by_key(symbol_count, |symbol| used.get(&symbol));
        Language {
            nfa: ops::words(words.iter().map(|word| columns.read(word)), columns.count()),
            columns: Arc::new(columns),
        }
    }

    /// Applies a construction to languages over one alphabet.
    pub fn combined(
        languages: &[Language],
        construction: impl FnOnce(&[Nfa], &Budget) -> Result<Nfa, Limit>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (columns, nfas) = Language::aligned(languages, budget)?;
        Ok(Language { nfa: construction(&nfas, budget)?, columns })
    }

    /// The language of another automaton over the same columns.
    pub fn with(&self, nfa: Nfa) -> Self {
        Language { nfa, columns: self.columns.clone() }
    }

    pub fn contains(&self, word: &[Label], budget: &Budget) -> Result<bool, Limit> {
        run::accepts(&self.nfa, &self.columns.read(word), budget)
    }

    /// The same language, with columns that behave alike merged.
    pub fn compressed(&self, budget: &Budget) -> Result<Self, Limit> {
        if self.nfa.width() <= FEW_LABELS {
            return Ok(self.clone());
        }
        let alike = Columns::alike_in(&self.nfa);
        if alike.is_identity() {
            return Ok(self.clone());
        }
        let columns = Columns::by_key(self.columns.symbol_count(), |symbol| alike.of(self.columns.of(symbol)));
        let nfa = self.relabelled(&columns, |symbol| symbol, budget)?;
        Ok(Language { nfa, columns: Arc::new(columns) })
    }

    /// The minimal DFA without its sink, in canonical order.
    pub fn minimal(&self, budget: &Budget) -> Result<Self, Limit> {
        if self.nfa.is_deterministic() {
            return Ok(self.with(minimize::minimize(&self.nfa, budget)?));
        }
        let compressed = self.compressed(budget)?;
        Ok(compressed.with(minimize::of_nfa(&compressed.nfa, budget)?))
    }

    /// The minimal DFA, if it is found quickly and is no larger; otherwise the same automaton.
    pub fn tidied(&self, budget: &Budget) -> Self {
        let size = self.nfa.state_count();
        let minimal = self.minimal(&budget.modest(2 * size + 64, self.nfa.bytes())).ok();
        minimal.filter(|minimal| minimal.nfa.state_count() <= size).unwrap_or_else(|| self.clone())
    }

    /// An automaton with the same states that reads symbols.
    pub fn expanded(&self, budget: &Budget) -> Result<Nfa, Limit> {
        self.relabelled(&Columns::identity(self.columns.symbol_count()), |symbol| symbol, budget)
    }

    /// The same words over another alphabet, whose symbol `s` is our `old_symbol[s]`, or [`NONE`] if it is new.
    pub fn rebased(&self, old_symbol: &[Label], budget: &Budget) -> Result<Self, Limit> {
        let old = |symbol: Label| old_symbol[symbol as usize];
        let key = |symbol| (old(symbol) != NONE).then(|| self.columns.of(old(symbol)));
        let columns = Columns::by_key(old_symbol.len() as u32, key);
        Ok(Language { nfa: self.relabelled(&columns, old, budget)?, columns: Arc::new(columns) })
    }

    /// Automata for languages over one alphabet, which all read the returned columns.
    pub fn aligned(languages: &[Language], budget: &Budget) -> Result<(Arc<Columns>, Vec<Nfa>), Limit> {
        let mut shared = languages[0].columns.clone();
        for Language { columns, .. } in &languages[1..] {
            if *columns != shared && !shared.is_identity() {
                shared = Arc::new(Columns::by_key(shared.symbol_count(), |s| (shared.of(s), columns.of(s))));
            }
        }
        let nfas = languages.iter().map(|language| language.relabelled(&shared, |symbol| symbol, budget));
        Ok((shared.clone(), nfas.collect::<Result<_, _>>()?))
    }

    /// Gives each of `columns` the edges of its least symbol.
    fn relabelled(&self, columns: &Columns, old: impl Fn(Label) -> Label, budget: &Budget) -> Result<Nfa, Limit> {
        let mut images = vec![Vec::new(); self.nfa.width() as usize];
        for column in 0..columns.count() {
            let symbol = old(columns.least(column));
            if symbol != NONE {
                images[self.columns.of(symbol) as usize].push(column);
            }
        }
        if columns.count() == self.nfa.width() && (0..).zip(&images).all(|(label, image)| *image == [label]) {
            return Ok(self.nfa.clone());
        }
        let image = |label: Label| images.get(label as usize).map_or(&[EPSILON][..], Vec::as_slice);
        let edge_count: usize = self.nfa.edges().map(|(_, edge)| image(edge.label).len()).sum();
        budget.allow(0, edge_count.saturating_mul(8))?;
        let mut rows = Rows::new(columns.count());
        for state in self.nfa.states() {
            for edge in self.nfa.row(state) {
                image(edge.label).iter().for_each(|&label| rows.edge(label, edge.to));
            }
            rows.end_row(self.nfa.accepts_at(state));
        }
        Ok(rows.finish(self.nfa.starts().to_vec()))
    }
}
