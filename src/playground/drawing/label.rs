//! What an arrow reads.

use super::super::refusal::Refusal;
use crate::model::{Alphabet, ListItem, empty_word, first_list_item, read_symbol_list};
use crate::source::text;

/// With this many typed at once, a range was meant to be another.
const MOST_NEW_SYMBOLS: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Symbol(String),
    /// A range as it is written, where its symbols cannot be listed.
    Range(String),
    /// `_`, likewise.
    Others,
    Empty,
}

/// Labels as a row writes them, in the alphabet's order.
pub fn written(labels: &[&Label], alphabet: Option<&Alphabet>) -> Vec<String> {
    let mut known = Vec::new();
    let mut others = Vec::new();
    for &label in labels {
        match (label, alphabet) {
            (Label::Symbol(symbol), Some(alphabet)) if alphabet.find(symbol).is_some() => {
                known.extend(alphabet.find(symbol))
            }
            _ => others.push(label),
        }
    }
    known.sort_unstable();
    others.sort_unstable();

    let mut entries = alphabet.map(|alphabet| alphabet.show_symbols(&known)).unwrap_or_default();
    for label in others {
        entries.push(match label {
            Label::Symbol(symbol) => text::symbol(symbol).into_owned(),
            Label::Range(range) => range.clone(),
            Label::Others => "_".into(),
            Label::Empty => "ε".into(),
        });
    }
    entries
}

/// All the symbols of an alphabet, as its declaration lists them.
pub fn all_of(alphabet: &Alphabet) -> String {
    let symbols: Vec<_> = alphabet.listed().filter_map(|symbol| alphabet.find(symbol)).collect();
    alphabet.show_symbols(&symbols).join(", ")
}

/// Reads an alphabet that was typed, with or without its braces.
pub fn read_alphabet(typed: &str) -> Result<Alphabet, Refusal> {
    let typed = typed.trim();
    let list = typed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(typed);

    let mut symbols = Vec::new();
    read_symbol_list(list, text::is_epsilon, &mut symbols)?;
    if symbols.iter().any(String::is_empty) {
        return Err(Refusal::new("`ε` is the empty word, not a symbol").help("any arrow can read it all the same"));
    }
    if symbols.is_empty() || symbols.len() > MOST_NEW_SYMBOLS {
        return Err(Refusal::new(format!("list from 1 to {MOST_NEW_SYMBOLS} symbols, such as `0, 1`")));
    }

    let mut alphabet = Alphabet::default();
    for symbol in &symbols {
        alphabet.add(symbol);
    }
    Ok(alphabet)
}

/// Reads what was typed on an arrow, such as `a, b`. New symbols join the alphabet if they may.
pub fn read(typed: &str, alphabet: Option<&mut Alphabet>, may_extend: bool) -> Result<Vec<Label>, Refusal> {
    let typed = typed.trim();
    if typed.is_empty() {
        return Err(Refusal::new("an arrow needs a symbol").help("type `ε` for an empty move"));
    }
    let Some(alphabet) = alphabet else { return read_unlisted(typed) };

    let mut symbols = Vec::new();
    read_symbol_list(typed, |written| empty_word::is_meant(written, Some(alphabet)), &mut symbols)?;

    let unknown: Vec<&String> = symbols.iter().filter(|it| !it.is_empty() && alphabet.find(it).is_none()).collect();
    if !unknown.is_empty() && (!may_extend || unknown.len() > MOST_NEW_SYMBOLS) {
        return Err(not_in_alphabet(&unknown, alphabet));
    }
    for symbol in unknown {
        alphabet.add(symbol);
    }

    Ok(symbols.into_iter().map(|symbol| if symbol.is_empty() { Label::Empty } else { Label::Symbol(symbol) }).collect())
}

fn not_in_alphabet(unknown: &[&String], alphabet: &Alphabet) -> Refusal {
    let first = unknown[0];
    let shown = text::code(&text::symbol(first));

    let pieces: Vec<String> = first.chars().filter(|c| !c.is_whitespace()).map(String::from).collect();
    if pieces.len() > 1 && pieces.iter().all(|piece| alphabet.find(piece).is_some()) {
        let list = text::code(&pieces.join(", "));
        return Refusal::new("an arrow reads one symbol at a time").help(format!("for either symbol, write {list}"));
    }

    let refusal = Refusal::new(format!("{shown} is not in the alphabet {}", alphabet.summary()));
    Refusal { needs_symbols: unknown.len() <= MOST_NEW_SYMBOLS, ..refusal }
}

/// Over a large alphabet, entries go into the text as they are, and checking it says whether they are symbols.
fn read_unlisted(typed: &str) -> Result<Vec<Label>, Refusal> {
    let mut labels = Vec::new();
    let mut rest = typed;
    while !rest.trim().is_empty() {
        let (item, after) = first_list_item(rest)?;
        labels.push(match item {
            ListItem::Bare(bare) if bare == "_" => Label::Others,
            ListItem::Bare(bare) if text::is_epsilon(&bare) => Label::Empty,
            ListItem::Bare(symbol) | ListItem::Quoted(symbol) => Label::Symbol(symbol),
            ListItem::Range(first, last) => Label::Range(format!("{}..{}", text::symbol(&first), text::symbol(&last))),
        });
        rest = after;
    }
    Ok(labels)
}
