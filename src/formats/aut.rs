//! Writes an automaton as a whole spec, in the formatter's layout.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::automata::{Column, EPSILON, Edge, State};
use crate::model::Machine;
use crate::support::parallel;
use crate::syntax::format::layout::{self, MOST_ALIGNED_ROWS, Row, Table};

/// With this few symbols, an arm for each makes the rows a table.
const MOST_TABULATED: usize = 3;

pub fn write(machine: &Machine, name: &str, is_parallel: bool) -> String {
    // The language wants a start state, and a foreign file may have none.
    let machine = &if machine.nfa.starts().is_empty() { machine.with_one_start() } else { machine.clone() };
    let with_rows: Vec<State> = machine.nfa.states().filter(|&state| !machine.nfa.row(state).is_empty()).collect();

    let mut table = Table::default();
    let is_aligned = with_rows.len() <= MOST_ALIGNED_ROWS;
    if is_aligned {
        let mut writer = RowWriter::new(machine);
        for &state in &with_rows {
            table.measure(writer.fill(state));
        }
    }

    let append_rows = |mut out: String, states: &[State]| {
        let mut writer = RowWriter::new(machine);
        for &state in states {
            table.write(&mut out, writer.fill(state));
            out.push('\n');
        }
        out
    };
    // Rows fix the order of states only where every state has one.
    let head = || head(machine, name, with_rows.len() < machine.nfa.state_count());
    if is_aligned || !is_parallel {
        return append_rows(head(), &with_rows) + "}\n";
    }

    // The first thread writes the head too, so it gets fewer rows.
    let (first, second) = with_rows.split_at(with_rows.len() * 2 / 5);
    let (first, second) = parallel::join(|| append_rows(head(), first), || append_rows(String::new(), second));
    first + &second + "}\n"
}

fn head(machine: &Machine, name: &str, lists_states: bool) -> String {
    let nfa = &machine.nfa;
    let mut out = String::new();
    if let Some(name) = machine.alphabet.name() {
        out += &format!("alphabet {name}\n");
    } else {
        let symbols = machine.show_columns(&nfa.columns().collect::<Vec<_>>());
        layout::list(&mut out, "alphabet {", &symbols, |text, symbol| *text += symbol, "}");
    }

    out += &format!("\n{} {name} {{\n", machine.kind());
    let lists = [
        ("  states ", if lists_states { nfa.states().collect() } else { Vec::new() }),
        ("  start ", nfa.starts().to_vec()),
        ("  accept ", nfa.accepting_states().collect()),
    ];
    for (keyword, states) in lists {
        if !states.is_empty() {
            layout::list(&mut out, keyword, states, |text, state| machine.write_state(text, state), "");
        }
    }
    out
}

/// One state's row, without indentation.
pub fn row(machine: &Machine, state: State) -> String {
    let mut line = String::new();
    Table::default().write(&mut line, RowWriter::new(machine).fill(state));
    line.trim_start().into()
}

struct RowWriter<'a> {
    machine: &'a Machine,
    symbols: Vec<Cow<'a, str>>,
    row: Row,
    /// The last state that was seen to have an edge to each state.
    last_source: Vec<State>,
}

impl<'a> RowWriter<'a> {
    fn new(machine: &'a Machine) -> Self {
        let symbols = machine.nfa.columns().map(|column| machine.show_column(column)).collect();
        let may_merge = machine.alphabet.len() > MOST_TABULATED;
        RowWriter {
            machine,
            symbols,
            row: Row::default(),
            last_source: vec![State::NONE; if may_merge { machine.nfa.state_count() } else { 0 }],
        }
    }

    fn fill(&mut self, state: State) -> &Row {
        let machine = self.machine;
        self.row.clear();
        self.row.cell(|text| machine.write_state(text, state));

        if machine.alphabet.is_listed() && !self.may_merge_arms(state) {
            self.arm_for_each_symbol(state);
        } else {
            self.merged_arms(state);
        }
        &self.row
    }

    /// Whether two edges of a state share a target, and the alphabet is large enough for that to matter.
    #[inline]
    fn may_merge_arms(&mut self, state: State) -> bool {
        if self.last_source.is_empty() {
            return false;
        }
        for edge in self.machine.nfa.row(state) {
            if self.last_source[edge.to] == state {
                return true;
            }
            self.last_source[edge.to] = state;
        }
        false
    }

    #[inline]
    fn arm_for_each_symbol(&mut self, state: State) {
        for edges in self.machine.nfa.row(state).chunk_by(|a, b| a.column == b.column) {
            // The column of empty moves lies past all the symbols.
            let symbol = self.symbols.get(edges[0].column.index()).map_or("ε", |symbol| symbol);
            self.row.cell(|text| *text += symbol);
            self.targets(edges);
        }
    }

    fn merged_arms(&mut self, state: State) {
        let machine = self.machine;
        let mut arms = arms(machine, state);

        // Where the arms name all of Unicode between them, the widest is better written as `_`.
        let mut others = None;
        if !machine.alphabet.is_listed() && machine.nfa.missing_columns(state).next().is_none() {
            let width = |arm: &Arm| match arm.columns.last() {
                Some(&EPSILON) => 0,
                _ => arm.columns.iter().map(|&column| machine.columns.size(column)).sum::<usize>(),
            };
            let widest = (0..arms.len()).max_by_key(|&arm| width(&arms[arm]));
            others = widest.filter(|&arm| width(&arms[arm]) > 0).map(|arm| arms.remove(arm));
        }

        for arm in arms {
            self.row.cell(|text| *text += &machine.show_columns(&arm.columns).join(", "));
            self.targets(arm.edges);
        }
        if let Some(arm) = others {
            self.row.cell(|text| text.push('_'));
            self.targets(arm.edges);
        }
    }

    #[inline]
    fn targets(&mut self, edges: &[Edge]) {
        let machine = self.machine;
        if let [only] = edges {
            return self.row.cell(|text| machine.write_state(text, only.to));
        }
        let names: Vec<String> = edges.iter().map(|edge| machine.spelled(edge.to)).collect();
        self.row.cell(|text| *text += &format!("{{{}}}", names.join(", ")));
    }
}

/// The columns on which a state has the same targets.
struct Arm<'a> {
    columns: Vec<Column>,
    /// Those of the first column.
    edges: &'a [Edge],
}

fn arms(machine: &Machine, state: State) -> Vec<Arm<'_>> {
    let mut arms = Vec::new();
    let mut arm_with_targets = FxHashMap::default();
    for edges in machine.nfa.row(state).chunk_by(|a, b| a.column == b.column) {
        let targets: Vec<State> = edges.iter().map(|edge| edge.to).collect();
        let index = *arm_with_targets.entry(targets).or_insert(arms.len());
        if index == arms.len() {
            arms.push(Arm { columns: Vec::new(), edges });
        }
        arms[index].columns.push(edges[0].column);
    }
    arms
}
