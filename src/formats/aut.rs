//! Writes an automaton as a whole spec, in the formatter's layout.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Edge, Label, State};
use crate::model::Machine;
use crate::syntax::format::layout::{self, Row, Table};

/// With this few symbols, an arm for each makes the rows a table.
const MOST_TABULATED: u32 = 3;

pub fn write(machine: &Machine, name: &str) -> String {
    // The language wants a start state, and a foreign file may have none.
    let machine = &if machine.nfa.starts().is_empty() { machine.with_one_start() } else { machine.clone() };
    let (nfa, mut out) = (&machine.nfa, String::new());
    let labels: Vec<Label> = (0..nfa.width()).collect();
    layout::list(&mut out, "alphabet {", machine.alphabet.show_labels(&labels), "}");
    out += &format!("\n{} {name} {{\n", machine.kind());
    // Rows fix the order of states only where every state has one.
    let lacks_row = nfa.states().any(|state| nfa.row(state).is_empty());
    let lists = [
        ("  states ", if lacks_row { nfa.states().collect() } else { Vec::new() }),
        ("  start ", nfa.starts().to_vec()),
        ("  accept ", nfa.accepting_states().collect()),
    ];
    for (head, states) in lists.into_iter().filter(|(_, states)| !states.is_empty()) {
        layout::list(&mut out, head, states.into_iter().map(|state| machine.spelled(state)), "");
    }
    let (mut writer, mut table) = (RowWriter::new(machine), Table::default());
    let with_rows = || nfa.states().filter(|&state| !nfa.row(state).is_empty());
    with_rows().for_each(|state| table.measure(writer.fill(state)));
    for state in with_rows() {
        table.write(&mut out, writer.fill(state));
        out.push('\n');
    }
    out + "}\n"
}

/// One state's row, without indentation.
pub fn row(machine: &Machine, state: State) -> String {
    let (mut writer, mut table, mut line) = (RowWriter::new(machine), Table::default(), String::new());
    table.measure(writer.fill(state));
    table.write(&mut line, &writer.row);
    line.trim_start().into()
}

struct RowWriter<'a> {
    machine: &'a Machine,
    symbols: Vec<Cow<'a, str>>,
    row: Row,
    /// The targets of the row in hand.
    seen: FxHashSet<State>,
}

impl<'a> RowWriter<'a> {
    fn new(machine: &'a Machine) -> Self {
        let symbols = (0..machine.nfa.width()).map(|label| machine.alphabet.show_label(label)).collect();
        RowWriter { machine, symbols, row: Row::default(), seen: FxHashSet::default() }
    }

    fn fill(&mut self, state: State) -> &Row {
        let (machine, edges) = (self.machine, self.machine.nfa.row(state));
        self.row.clear();
        machine.write_state(&mut self.row.text, state);
        self.row.end_cell();
        let runs = edges.chunk_by(|a, b| a.label == b.label);
        self.seen.clear();
        if machine.alphabet.len() <= MOST_TABULATED || edges.iter().all(|edge| self.seen.insert(edge.to)) {
            for run in runs {
                self.row.text += self.symbols.get(run[0].label as usize).map_or("ε", |symbol| symbol);
                self.targets(run);
            }
            return &self.row;
        }
        let (mut arms, mut arm_of) = (Vec::<(Vec<Label>, &[Edge])>::new(), FxHashMap::default());
        for run in runs {
            let index = *arm_of.entry(run.iter().map(|edge| edge.to).collect::<Vec<_>>()).or_insert(arms.len());
            arms.extend((index == arms.len()).then_some((Vec::new(), run)));
            arms[index].0.push(run[0].label);
        }
        for (labels, run) in arms {
            self.row.text += &machine.alphabet.show_labels(&labels).join(", ");
            self.targets(run);
        }
        &self.row
    }

    /// Ends the cell of symbols, and adds that of the targets.
    fn targets(&mut self, run: &[Edge]) {
        self.row.end_cell();
        match run {
            [only] => self.machine.write_state(&mut self.row.text, only.to),
            _ => {
                self.row.text += &format!(
                    "{{{}}}",
                    run.iter().map(|edge| self.machine.spelled(edge.to)).collect::<Vec<_>>().join(", ")
                )
            }
        }
        self.row.end_cell();
    }
}
