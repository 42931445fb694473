//! An automaton with an alphabet, state names, and a way back to its source.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Alphabet, StateNames, Stop};
use crate::automata::{
    Budget, Column, ColumnWord, Columns, Dfa, DfaLanguage, EPSILON, Language, Limit, Nfa, NfaBuilder, State, Stretch,
    Symbol, Word, bisimulation, determinize, minimize, ops,
};
use crate::source::{Code, Diagnostic, Place, text};
use crate::support::Ordered;

/// Something that an automaton's source may spell out, by name, so that it survives renumbering.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    Start,
    /// Where the state is defined.
    State(&'a str),
    /// `symbol` is `None` for an empty move.
    Edge {
        from: &'a str,
        symbol: Option<&'a str>,
        to: &'a str,
    },
}

/// Finds parts in the source. It is asked only for a diagnostic, so it may search rather than keep a table.
pub trait Origin: Send + Sync {
    fn find(&self, part: Part) -> Option<Place>;

    /// Where the author placed a state on a canvas: in pixels, to the right and downwards.
    fn position(&self, _state: &str) -> Option<(f64, f64)> {
        None
    }
}

#[derive(Clone)]
pub struct Machine {
    pub alphabet: Arc<Alphabet>,
    /// Over a listed alphabet each symbol has its own column. Over a larger one, a column is a block of symbols.
    pub columns: Arc<Columns>,
    pub nfa: Nfa,
    pub names: StateNames,
    pub origin: Option<Arc<dyn Origin>>,
}

/// `determinize` names a state by its subset, unless the names would take more than this many members in all.
const MOST_NAMED_MEMBERS: usize = 1_000_000;

/// A format without classes gets an edge for each symbol, if there are no more symbols than this.
const MOST_SPELLED_OUT: usize = 1 << 16;

/// A longer class is shown with its middle left out.
const LONGEST_SHOWN_BLOCK: usize = 60;

impl Machine {
    /// With states called `q0`, `q1`, …
    pub fn numbered(alphabet: Arc<Alphabet>, language: &Language, budget: &Budget) -> Result<Self, Limit> {
        let Language { nfa, columns } =
            if alphabet.is_listed() { language.expanded(budget)? } else { language.merged(budget)? };
        Ok(Machine { alphabet, columns, names: StateNames::numbered("q", nfa.state_count()), nfa, origin: None })
    }

    /// The minimal complete DFA, given the result of [`Language::minimal`].
    pub fn minimal(alphabet: Arc<Alphabet>, minimal: &DfaLanguage, budget: &Budget) -> Result<Self, Limit> {
        let complete = minimal.with(minimize::completed(&minimal.dfa, budget)?);
        Machine::numbered(alphabet, &complete.language(), budget)
    }

    /// As [`Machine::minimal`], but without the sink. The other states keep their names.
    pub fn trimmed_minimal(alphabet: Arc<Alphabet>, minimal: &DfaLanguage, budget: &Budget) -> Result<Self, Limit> {
        let mut machine = Machine::numbered(alphabet, &minimal.language(), budget)?;
        if let Some(sink) = minimize::place_of_sink(&minimal.dfa) {
            let with_sink = machine.nfa.state_count() + 1;
            let others: Vec<State> = State::all(with_sink).filter(|&state| state != sink).collect();
            machine.names = StateNames::numbered("q", with_sink).restricted(&others);
        }
        Ok(machine)
    }

    /// The least symbol of a column, or `None` for an empty move.
    #[inline]
    pub fn symbol_of(&self, column: Column) -> Option<Symbol> {
        if column == EPSILON { None } else { Some(self.columns.least(column)) }
    }

    /// The columns of a word over the machine's alphabet.
    pub fn read(&self, word: &[Symbol]) -> ColumnWord {
        self.columns.read(word)
    }

    /// The least word that these columns read. An empty move adds nothing to it.
    pub fn spell(&self, columns: &[Column]) -> Word {
        columns.iter().filter_map(|&column| self.symbol_of(column)).collect()
    }

    /// The bare text of a column's least symbol, or `None` for an empty move.
    #[inline]
    pub fn symbol_text(&self, column: Column) -> Option<Cow<'_, str>> {
        self.symbol_of(column).map(|symbol| self.alphabet.symbol(symbol))
    }

    /// All the symbols that some columns read, in order.
    pub fn stretches(&self, columns: &[Column]) -> Vec<Stretch> {
        let reading = columns.iter().filter(|&&column| column != EPSILON);
        let mut stretches: Vec<Stretch> = reading.flat_map(|&column| self.columns.stretches(column)).collect();
        stretches.order_by_key(|stretch| stretch.start);
        stretches
    }

    /// A column for a reader: a symbol, a class or `ε`.
    pub fn show_column(&self, column: Column) -> Cow<'_, str> {
        match self.symbol_of(column) {
            None => "ε".into(),
            Some(symbol) if self.columns.size(column) == 1 => self.alphabet.show_symbol(symbol),
            Some(_) => {
                let block = self.alphabet.show_block(&self.stretches(&[column]));
                text::shortened(&block, LONGEST_SHOWN_BLOCK).into_owned().into()
            }
        }
    }

    /// Sorted columns as a row of a spec writes them: `a`, `0..9`, `ε`.
    pub fn show_columns(&self, columns: &[Column]) -> Vec<String> {
        let mut shown = if self.alphabet.is_listed() {
            self.alphabet.show_symbols(&self.spell(columns))
        } else if self.alphabet.name().is_some() {
            self.alphabet.write_characters(&self.stretches(columns))
        } else {
            vec![self.alphabet.show_block(&self.stretches(columns))]
        };
        if columns.last() == Some(&EPSILON) {
            shown.push("ε".into());
        }
        shown
    }

    /// A word of columns for a sentence: `"abb"` or `ε`.
    pub fn show_word(&self, word: &[Column]) -> String {
        self.alphabet.show(&self.spell(word))
    }

    /// A word of columns for a table: `abb` or `ε`.
    pub fn show_bare_word(&self, word: &[Column]) -> String {
        self.alphabet.show_bare(&self.spell(word))
    }

    /// Its automaton, if that is deterministic.
    pub fn dfa(&self) -> Option<Dfa> {
        Dfa::of(&self.nfa)
    }

    /// `dfa`, `partial dfa` or `nfa`, by what the automaton is rather than how it was declared.
    pub fn kind(&self) -> &'static str {
        match (self.nfa.is_deterministic(), self.nfa.is_complete()) {
            (true, true) => "dfa",
            (true, false) => "partial dfa",
            (false, _) => "nfa",
        }
    }

    pub fn language(&self) -> Language {
        Language { nfa: self.nfa.clone(), columns: self.columns.clone() }
    }

    /// A state's name for a reader: as a spec writes it, but `{p,q}` and `[ab]` need no quotes.
    pub fn state(&self, state: State) -> String {
        let name = self.names.get(state);
        let is_bracketed = name.starts_with('{') && name.ends_with('}') || name.starts_with('[') && name.ends_with(']');
        if is_bracketed { text::visible(&name).into() } else { text::name(&name).into() }
    }

    /// A state's name as a spec writes it.
    pub fn spelled(&self, state: State) -> String {
        let mut name = String::new();
        self.write_state(&mut name, state);
        name
    }

    #[inline]
    pub fn write_state(&self, out: &mut String, state: State) {
        let start = out.len();
        self.names.write(out, state);
        if !self.names.is_plain(state) {
            let plain = out.split_off(start);
            *out += &text::name(&plain);
        }
    }

    /// `{p, q}` or `∅`, cut short past `most` states.
    pub fn state_set(&self, states: &[State], most: usize) -> String {
        match states {
            [] => "∅".into(),
            _ => format!("{{{}}}", self.state_list(states, most)),
        }
    }

    pub fn state_list(&self, states: &[State], most: usize) -> String {
        let name = |(index, &state)| if index < most { self.state(state) } else { String::new() };
        text::listed(states.iter().enumerate().map(name), most)
    }

    pub fn place_of_start(&self) -> Option<Place> {
        self.origin.as_ref()?.find(Part::Start)
    }

    pub fn place_of_state(&self, state: State) -> Option<Place> {
        self.origin.as_ref()?.find(Part::State(&self.names.get(state)))
    }

    /// Where its author placed a state. A state inside a label of several symbols was never drawn.
    pub fn position_of(&self, state: State) -> Option<(f64, f64)> {
        self.origin.as_ref()?.position(&self.names.get(state))
    }

    pub fn place_of_edge(&self, from: State, column: Column, to: State) -> Option<Place> {
        let symbol = self.symbol_text(column);
        self.origin.as_ref()?.find(Part::Edge {
            from: &self.names.get(from),
            symbol: symbol.as_deref(),
            to: &self.names.get(to),
        })
    }

    /// The first thing that keeps it from being deterministic, and its place.
    pub fn nondeterminism(&self) -> Option<(String, Option<Place>)> {
        if self.nfa.starts().len() != 1 {
            return Some((
                format!("there are {}", text::counted(self.nfa.starts().len(), "start state")),
                self.place_of_start(),
            ));
        }
        self.nfa.states().find_map(|state| {
            let run = self
                .nfa
                .row(state)
                .chunk_by(|a, b| a.column == b.column)
                .find(|run| run.len() > 1 || run[0].column == EPSILON)?;
            let (name, last) = (self.state(state), run[run.len() - 1]);
            let targets = self.state_list(&run.iter().map(|edge| edge.to).collect::<Vec<_>>(), 6);
            let reason = match last.column {
                EPSILON => format!("{name} has an empty move"),
                column => format!("{name} has several targets on {}: {targets}", self.show_column(column)),
            };
            Some((reason, self.place_of_edge(state, last.column, last.to)))
        })
    }

    /// The edges out of a state, gathered by target, in the order of their first columns.
    pub fn arrows(&self, state: State) -> Vec<(State, Vec<Column>)> {
        let mut edges: Vec<_> = self.nfa.row(state).iter().map(|edge| (edge.to, edge.column)).collect();
        edges.sort_unstable();
        let arrow = |run: &[(State, Column)]| (run[0].0, run.iter().map(|edge| edge.1).collect::<Vec<_>>());
        let mut arrows: Vec<_> = edges.chunk_by(|a, b| a.0 == b.0).map(arrow).collect();
        arrows.order_by_key(|(_, columns)| columns[0]);
        arrows
    }

    /// The same states with other edges, starts or acceptance.
    pub fn with(&self, nfa: Nfa) -> Self {
        Machine { nfa, ..self.clone() }
    }

    /// The same automaton over an alphabet that has all the symbols it uses.
    pub fn over(&self, alphabet: &Arc<Alphabet>, budget: &Budget) -> Result<Self, Limit> {
        if *alphabet == self.alphabet {
            return Ok(self.clone());
        }
        let adopted = alphabet.adopt(&self.language(), &self.alphabet, budget)?;
        let Language { nfa, columns } = if alphabet.is_listed() { adopted.expanded(budget)? } else { adopted };
        Ok(Machine { alphabet: alphabet.clone(), columns, ..self.with(nfa) })
    }

    /// The same automata over one alphabet and with the same columns, so that their tables can be compared.
    pub fn aligned(machines: &[Machine], budget: &Budget) -> Result<Vec<Machine>, Stop> {
        let alphabets = machines.iter().map(|machine| machine.alphabet.clone());
        let alphabet = alphabets.reduce(|left, right| left.union(&right)).unwrap_or_default();

        let mut languages = Vec::new();
        for machine in machines {
            alphabet.check_can_meet(&machine.alphabet)?;
            languages.push(machine.over(&alphabet, budget)?.language());
        }
        let (columns, nfas) = Language::aligned(&languages, budget)?;

        let rebuilt = |(machine, nfa): (&Machine, Nfa)| Machine {
            alphabet: alphabet.clone(),
            columns: columns.clone(),
            ..machine.with(nfa)
        };
        Ok(machines.iter().zip(nfas).map(rebuilt).collect())
    }

    /// The same automaton over a list of the symbols that it uses, for a `format` that has no classes.
    pub fn spelled_out(&self, format: &str, budget: &Budget) -> Result<Self, Stop> {
        if self.alphabet.is_listed() {
            return Ok(self.clone());
        }
        let used = self.used_columns();
        let count: usize = used.iter().map(|&column| self.columns.size(column)).sum();
        if count > MOST_SPELLED_OUT {
            let message =
                format!("{format} has no classes, and this automaton reads {}", text::counted(count, "symbol"));
            let help = "give a smaller alphabet with `--alphabet`, drop a sink with `--trim`, or use `--to table`";
            return Err(Diagnostic::error(Code::Inexpressible, message).help(help).into());
        }

        let mut symbols: Vec<Symbol> = used.iter().flat_map(|&column| self.columns.members(column)).collect();
        symbols.sort_unstable();
        let mut listed = Alphabet::default();
        for symbol in symbols {
            listed.add(&self.alphabet.symbol(symbol));
        }
        Ok(self.over(&Arc::new(listed), budget)?)
    }

    pub fn trimmed(&self) -> Self {
        let (nfa, kept) = ops::trim(&self.nfa);
        Machine { names: self.names.restricted(&kept), ..self.with(nfa) }
    }

    pub fn with_sink(&self, budget: &Budget) -> Result<Self, Limit> {
        let nfa = ops::with_sink(&self.nfa, budget)?;
        let has_grown = nfa.state_count() > self.nfa.state_count();
        Ok(Machine {
            names: if has_grown { self.names.with_new("sink") } else { self.names.clone() },
            ..self.with(nfa)
        })
    }

    pub fn without_epsilon(&self, budget: &Budget) -> Result<Self, Limit> {
        Ok(self.with(ops::remove_epsilon(&self.nfa, budget)?))
    }

    /// Each class of bisimilar states takes the name of its first member.
    pub fn reduced(&self, budget: &Budget) -> Result<Self, Limit> {
        let (nfa, leaders) = bisimulation::quotient(&ops::remove_epsilon(&self.nfa, budget)?, budget)?;
        Ok(Machine { names: self.names.restricted(&leaders), origin: None, ..self.with(nfa) })
    }

    /// The subset automaton, with states called `{p,q}`.
    pub fn determinized(&self, budget: &Budget) -> Result<Self, Limit> {
        let (dfa, subsets) = determinize::with_subsets(&self.nfa, budget)?;
        let names = StateNames::numbered("q", dfa.state_count());
        let mut machine = Machine { names, origin: None, ..self.with(dfa.into()) };
        if subsets.iter().map(Vec::len).sum::<usize>() <= MOST_NAMED_MEMBERS {
            let name =
                |subset: &Vec<State>| subset.iter().map(|&state| self.names.get(state)).collect::<Vec<_>>().join(",");
            machine.names = StateNames::listed(subsets.iter().map(|subset| format!("{{{}}}", name(subset))));
        }
        Ok(machine)
    }

    /// With one start state, for formats that have no more. A new one leads to the old ones by empty moves.
    pub fn with_one_start(&self) -> Self {
        if self.nfa.starts().len() == 1 {
            return self.clone();
        }
        let mut builder = NfaBuilder::default();
        builder.append(&self.nfa);
        let start = builder.state(false);
        self.nfa.starts().iter().for_each(|&old| builder.edge(start, EPSILON, old));
        builder.starts.push(start);
        Machine { names: self.names.with_new("start"), ..self.with(builder.finish(self.nfa.width())) }
    }

    /// The columns that some edge reads.
    pub fn used_columns(&self) -> Vec<Column> {
        let mut is_used = vec![false; self.nfa.width()];
        let mut unused = is_used.len();
        for (_, edge) in self.nfa.edges() {
            if edge.column != EPSILON && !is_used[edge.column] {
                is_used[edge.column] = true;
                unused -= 1;
            }
            if unused == 0 {
                break;
            }
        }
        self.nfa.columns().filter(|&column| is_used[column]).collect()
    }

    /// The least symbol of each column that some edge reads: over a listed alphabet, every symbol that is used.
    pub fn used_symbols(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.used_columns().into_iter().filter_map(|column| self.symbol_text(column))
    }
}

/// Refuses a symbol that `format` has no way to write.
pub fn check_symbols(machine: &Machine, format: &str, is_writable: impl Fn(&str) -> bool) -> Result<(), Diagnostic> {
    // Readers compose accents, so a symbol that is not composed would come back as another.
    let bad = machine.used_symbols().find(|symbol| !is_writable(symbol) || text::nfc(symbol) != *symbol);
    bad.map_or(Ok(()), |symbol| {
        let message = format!("{format} cannot write the symbol {}", text::code(&text::symbol(&symbol)));
        Err(Diagnostic::error(Code::Inexpressible, message).help("rename the symbol, or use `--to aut`"))
    })
}

/// The error for a name that is not among the `known` states.
pub fn unknown_state<S: AsRef<str>>(name: &str, known: impl Iterator<Item = S>, place: Place) -> Diagnostic {
    let known: Vec<S> = known.take(10_000).collect();
    let similar = text::closest(name, &known).map(|similar| text::name(&similar).into_owned());
    let states =
        known.iter().take(12).map(|state| text::name(state.as_ref()).into_owned()).collect::<Vec<_>>().join(", ");
    Diagnostic::error(Code::UnknownState, format!("there is no state {}", text::code(&text::name(name))))
        .label(place, "not a state")
        .suggest(similar, format!("the states are {states}{}", if known.len() > 12 { ", …" } else { "" }))
}
