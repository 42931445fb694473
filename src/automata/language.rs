//! A regular language: an automaton that reads columns, and the symbols in each column.

use std::sync::Arc;

use super::{Budget, Column, Columns, Dfa, EPSILON, Edge, Limit, Nfa, Rows, Stretch, Symbol, Word, minimize, ops, run};

#[derive(Clone, Debug)]
pub struct Language {
    pub nfa: Nfa,
    pub columns: Arc<Columns>,
}

/// A [`Language`] whose automaton is known to be deterministic.
#[derive(Clone, Debug)]
pub struct DfaLanguage {
    pub dfa: Dfa,
    pub columns: Arc<Columns>,
}

/// With this few columns, merging them cannot repay a pass over the edges.
const FEW_COLUMNS: usize = 4;

impl Language {
    /// The language of an automaton with one column for each symbol.
    #[cfg(test)]
    pub fn of(nfa: Nfa) -> Self {
        Language { columns: Arc::new(Columns::identity(nfa.width())), nfa }
    }

    pub fn everything(symbol_count: usize) -> Self {
        let columns = Columns::singling_out(symbol_count, []);
        Language { nfa: ops::everything(columns.count()).into(), columns: Arc::new(columns) }
    }

    pub fn of_words(words: &[Word], symbol_count: usize) -> Self {
        let columns = Columns::singling_out(symbol_count, words.iter().flatten().copied());
        let tree = ops::words(words.iter().map(|word| columns.read(word)), columns.count());
        Language { nfa: tree.into(), columns: Arc::new(columns) }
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
        assert_eq!(nfa.width(), self.columns.count(), "the automaton reads these columns");
        Language { nfa, columns: self.columns.clone() }
    }

    /// The same language, if its automaton is deterministic.
    pub fn deterministic(&self) -> Option<DfaLanguage> {
        Some(DfaLanguage { dfa: Dfa::of(&self.nfa)?, columns: self.columns.clone() })
    }

    pub fn contains(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
        run::accepts(&self.nfa, &self.columns.read(word), budget)
    }

    /// The same language, with columns that behave alike merged.
    pub fn compressed(&self, budget: &Budget) -> Result<Self, Limit> {
        if self.nfa.width() <= FEW_COLUMNS {
            return Ok(self.clone());
        }
        self.merged(budget)
    }

    /// As [`Language::compressed`], however few the columns are.
    pub fn merged(&self, budget: &Budget) -> Result<Self, Limit> {
        match self.columns.merged_for(&self.nfa) {
            Some(columns) => self.regrouped(&Arc::new(columns), Some, budget),
            None => Ok(self.clone()),
        }
    }

    /// The minimal DFA without its sink, in canonical order.
    pub fn minimal(&self, budget: &Budget) -> Result<DfaLanguage, Limit> {
        if let Some(dfa) = Dfa::of(&self.nfa) {
            return Ok(DfaLanguage { dfa: minimize::minimize(&dfa, budget)?, columns: self.columns.clone() });
        }
        let Language { nfa, columns } = self.compressed(budget)?;
        Ok(DfaLanguage { dfa: minimize::of_nfa(&nfa, budget)?, columns })
    }

    /// The minimal DFA, if it is found quickly and is no larger; otherwise the same automaton.
    pub fn tidied(&self, budget: &Budget) -> Self {
        match self.minimal(&self.tidying_budget(budget)) {
            Ok(minimal) if minimal.dfa.state_count() <= self.nfa.state_count() => minimal.language(),
            _ => self.clone(),
        }
    }

    /// The part of `budget` that is in proportion to the automaton.
    pub fn tidying_budget(&self, budget: &Budget) -> Budget {
        budget.modest(2 * self.nfa.state_count() + 64, self.nfa.bytes())
    }

    /// The same states, with one column for each symbol.
    pub fn expanded(&self, budget: &Budget) -> Result<Self, Limit> {
        if self.columns.is_identity() {
            return Ok(self.clone());
        }
        self.regrouped(&Arc::new(Columns::identity(self.columns.symbol_count())), Some, budget)
    }

    /// Automata for languages over one alphabet, which all read the returned columns.
    pub fn aligned(languages: &[Language], budget: &Budget) -> Result<(Arc<Columns>, Vec<Nfa>), Limit> {
        let shared = shared_columns(languages);

        let mut nfas = Vec::new();
        for language in languages {
            nfas.push(language.over_finer(&shared, budget)?);
        }
        Ok((shared, nfas))
    }

    /// The automaton over columns that tell apart all that ours do, in time that does not depend on unread ones.
    fn over_finer(&self, finer: &Columns, budget: &Budget) -> Result<Nfa, Limit> {
        if finer.count() == self.columns.count() {
            return Ok(self.nfa.clone());
        }

        // For each of our columns that is read, the finer ones that it consists of.
        let mut heirs = vec![Vec::new(); self.nfa.width()];
        let mut edge_count = 0usize;
        for (_, edge) in self.nfa.edges() {
            if edge.column == EPSILON {
                continue;
            }
            if heirs[edge.column].is_empty() {
                let stretches: Vec<Stretch> = self.columns.stretches(edge.column).collect();
                heirs[edge.column] = finer.meeting(&stretches);
            }
            edge_count += heirs[edge.column].len();
        }
        self.with_heirs(&heirs, finer.count(), edge_count, budget)
    }

    /// Gives the edges of each column to its `heirs`, which makes about `edge_count`.
    fn with_heirs(
        &self,
        heirs: &[Vec<Column>],
        width: usize,
        edge_count: usize,
        budget: &Budget,
    ) -> Result<Nfa, Limit> {
        budget.allow(0, edge_count.saturating_mul(size_of::<Edge>()))?;
        let mut meter = budget.meter();
        let mut rows = Rows::new(width);
        for state in self.nfa.states() {
            let edges_before = rows.edge_count();
            for edge in self.nfa.row(state) {
                let columns = if edge.column == EPSILON { &[EPSILON][..] } else { &heirs[edge.column] };
                for &column in columns {
                    rows.edge(column, edge.to);
                }
            }
            rows.end_row(self.nfa.accepts_at(state));
            meter.tick(rows.edge_count() - edges_before)?;
        }
        Ok(rows.finish(self.nfa.starts().to_vec()))
    }

    /// The same states over other `columns`, perhaps of another alphabet. Each gets the edges of its least symbol, which
    /// `own_symbol` finds in our alphabet, so none may hold symbols that we tell apart.
    pub fn regrouped(
        &self,
        columns: &Arc<Columns>,
        own_symbol: impl Fn(Symbol) -> Option<Symbol>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        // For each of our columns, the new ones that take its edges.
        let mut heirs = vec![Vec::new(); self.nfa.width()];
        for column in columns.all() {
            if let Some(symbol) = own_symbol(columns.least(column)) {
                heirs[self.columns.of(symbol)].push(column);
            }
        }

        let is_own_heir = |column: Column| heirs[column] == [column];
        if columns.count() == self.nfa.width() && columns.all().all(is_own_heir) {
            return Ok(Language { nfa: self.nfa.clone(), columns: columns.clone() });
        }

        let heir_count = |column: Column| if column == EPSILON { 1 } else { heirs[column].len() };
        let edge_count = self.nfa.edges().map(|(_, edge)| heir_count(edge.column)).sum();
        Ok(Language { nfa: self.with_heirs(&heirs, columns.count(), edge_count, budget)?, columns: columns.clone() })
    }
}

/// The fewest columns that tell apart whatever those of any of `languages` do.
fn shared_columns(languages: &[Language]) -> Arc<Columns> {
    if let [only] = languages {
        return only.columns.clone();
    }

    // By halves, since refining by one after another would copy the growing columns each time.
    let (first_half, second_half) = languages.split_at(languages.len() / 2);
    let left = shared_columns(first_half);
    let right = shared_columns(second_half);
    if left == right || left.is_identity() {
        left
    } else if right.is_identity() {
        right
    } else {
        Arc::new(left.refined_by(&right))
    }
}

impl DfaLanguage {
    /// The same, for what takes any language. This shares the edges.
    pub fn language(&self) -> Language {
        Language { nfa: self.dfa.clone().into(), columns: self.columns.clone() }
    }

    /// The language of another DFA over the same columns.
    pub fn with(&self, dfa: Dfa) -> Self {
        assert_eq!(dfa.width(), self.columns.count(), "the automaton reads these columns");
        DfaLanguage { dfa, columns: self.columns.clone() }
    }

    /// Without unreachable and dead states, but for the bare start state of the empty language.
    pub fn trimmed(&self) -> Self {
        self.with(Dfa::known(ops::trim(&self.dfa).0))
    }

    pub fn complement(&self, budget: &Budget) -> Result<Self, Limit> {
        Ok(self.with(ops::complement(&self.dfa, budget)?))
    }

    /// The result of a change of columns, which keeps a DFA deterministic.
    pub fn known(language: Language) -> Self {
        DfaLanguage { dfa: Dfa::known(language.nfa), columns: language.columns }
    }
}
