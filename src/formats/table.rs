//! A transition table, and the text layout of any table.

use unicode_width::UnicodeWidthStr;

use crate::automata::{Budget, Column, EPSILON, State};
use crate::model::{Machine, Stop};

/// About what a cell takes as a string of its own, and again in its line.
const BYTES_FOR_A_CELL: usize = 64;
/// A wider cell sticks out, rather than padding every other row to its width.
const WIDEST_ALIGNED: usize = 400;

pub(super) fn write(machine: &Machine, budget: &Budget) -> Result<String, Stop> {
    let cells_in_a_row = 2 + machine.nfa.width();
    budget.allow(0, machine.nfa.state_count().saturating_mul(BYTES_FOR_A_CELL * cells_in_a_row))?;

    // A plain arrow keeps the columns in line under `--ascii` too.
    let mut rows = cells(machine);
    for row in &mut rows {
        row[0] = row[0].replace('→', "->");
    }
    Ok(aligned(&rows).into_iter().map(|line| line + "\n").collect())
}

/// A header, then a row for each state, marked `→` if it starts and `*` if it accepts.
pub fn cells(machine: &Machine) -> Vec<Vec<String>> {
    let mut columns: Vec<Column> = machine.nfa.columns().collect();
    if machine.nfa.has_epsilon() {
        columns.push(EPSILON);
    }

    let mut header = vec![String::new(), String::new()];
    header.extend(columns.iter().map(|&column| machine.show_column(column).into_owned()));

    let mut rows = vec![header];
    for state in machine.nfa.states() {
        let mut row = vec![marks(machine, state), machine.state(state)];
        row.extend(columns.iter().map(|&column| targets(machine, state, column)));
        rows.push(row);
    }
    rows
}

fn targets(machine: &Machine, state: State, column: Column) -> String {
    match machine.nfa.edges_on(state, column) {
        [] => "-".into(),
        [only] if machine.nfa.is_deterministic() => machine.state(only.to),
        edges => machine.state_set(&edges.iter().map(|edge| edge.to).collect::<Vec<_>>(), usize::MAX),
    }
}

pub fn marks(machine: &Machine, state: State) -> String {
    let start = if machine.nfa.starts().binary_search(&state).is_ok() { "→" } else { "" };
    format!("{start}{}", if machine.nfa.accepts_at(state) { "*" } else { "" })
}

/// Lines with the cells in columns, two spaces apart.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            if cell.width() <= WIDEST_ALIGNED {
                *width = cell.width().max(*width);
            }
        }
    }

    let mut lines = Vec::new();
    for row in rows {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line += cell;
            line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
        }
        lines.push(line.trim_end().to_string());
    }
    lines
}
