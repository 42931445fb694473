//! Writes a file that JFLAP 7 and both of our readings take alike.

use std::fmt::Write;

use crate::model::{Machine, check_symbols, empty_word};
use crate::picture;
use crate::picture::diagram::{self, Emphasis};
use crate::source::{Diagnostic, text};

/// Keeps the start arrow and the loops inside JFLAP's window.
const MARGIN: f64 = 40.0;
const GRID_STEP: f64 = 120.0;

pub fn write(machine: &Machine, emphasis: &Emphasis) -> Result<String, Diagnostic> {
    // JFLAP's characters are UTF-16 code units.
    let is_writable =
        |symbol: &str| text::single_char(symbol).is_some_and(|c| !text::is_unprintable(c) && c.len_utf16() == 1);
    check_symbols(machine, "a JFLAP file, whose symbols are single characters,", is_writable)?;
    let machine = machine.with_one_start();

    let mut out = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>fa</type>\n\t<automaton>\n",
    );
    for (state, (x, y)) in machine.nfa.states().zip(positions(&machine, emphasis)) {
        _ = writeln!(out, "\t\t<state id=\"{state}\" name=\"{}\">", picture::xml_text(&machine.names.get(state)));
        _ = writeln!(out, "\t\t\t<x>{:.1}</x>\n\t\t\t<y>{:.1}</y>", x + MARGIN, y + MARGIN);
        if machine.nfa.starts() == [state] {
            out += "\t\t\t<initial/>\n";
        }
        if machine.nfa.accepts_at(state) {
            out += "\t\t\t<final/>\n";
        }
        out += "\t\t</state>\n";
    }

    for (from, edge) in machine.nfa.edges() {
        let read = match machine.symbol_text(edge.column).as_deref() {
            None => "<read/>".into(),
            // As a range of one, these mean themselves to every reader.
            Some(special) if special == "[" || empty_word::is_spelling(special) => {
                format!("<read>[{special}-{special}]</read>")
            }
            Some(symbol) => format!("<read>{}</read>", picture::xml_text(symbol)),
        };
        _ = writeln!(
            out,
            "\t\t<transition>\n\t\t\t<from>{from}</from>\n\t\t\t<to>{}</to>\n\t\t\t{read}\n\t\t</transition>",
            edge.to
        );
    }
    Ok(out + "\t</automaton>\n</structure>\n")
}

/// The author's places if `emphasis` keeps them, or else the picture's layout, or a square grid where that is too large.
fn positions(machine: &Machine, emphasis: &Emphasis) -> Vec<(f64, f64)> {
    if let Ok(diagram) = diagram::of(machine, emphasis) {
        let places: Option<Vec<_>> = diagram.nodes.iter().map(|node| node.position).collect();
        return places.unwrap_or_else(|| picture::positions(&diagram));
    }

    let count = machine.nfa.state_count();
    let side = count.isqrt();
    (0..count).map(|state| ((state % side) as f64 * GRID_STEP, (state / side) as f64 * GRID_STEP)).collect()
}
