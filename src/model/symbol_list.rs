//! Ranges of symbols, and lists of symbols outside a spec: on an arrow, or on the command line.

use super::alphabet::{LARGEST_ALPHABET, too_many_symbols};
use crate::source::{Code, Diagnostic, text};

/// The symbols of `first..last`: by value between numbers, and by code point between characters.
pub fn symbol_range(first: &str, last: &str) -> Result<Box<dyn Iterator<Item = String>>, Diagnostic> {
    let is_number = |symbol: &str| text::is_digits(symbol) && (symbol == "0" || !symbol.starts_with('0'));
    let value = |symbol: &str| symbol.parse::<u64>().unwrap_or(u64::MAX);
    let (low, high, symbols): (_, _, Box<dyn Iterator<Item = String>>) =
        match (text::single_char(first), text::single_char(last)) {
            _ if is_number(first) && is_number(last) => {
                (value(first), value(last), Box::new((value(first)..=value(last)).map(|number| number.to_string())))
            }
            (Some(first), Some(last)) => (first.into(), last.into(), Box::new((first..=last).map(String::from))),
            _ => {
                let error =
                    Diagnostic::error(Code::BadRange, "a range runs between two numbers or two single characters");
                return Err(error.help("write it like `a..z` or `0..255`, or list the symbols"));
            }
        };
    if low > high {
        let help = format!("write `{}..{}`", text::symbol(last), text::symbol(first));
        return Err(Diagnostic::error(Code::BadRange, "this range runs backwards").help(help));
    }
    if high == u64::MAX || high - low >= LARGEST_ALPHABET as u64 {
        return Err(too_many_symbols());
    }
    Ok(symbols)
}

/// Appends the symbols of `a, b`, `0..9` or `","`, with the empty string for an empty move. One character is itself.
pub fn read_symbol_list(
    list: &str,
    is_empty_move: impl Fn(&str) -> bool,
    symbols: &mut Vec<String>,
) -> Result<(), Diagnostic> {
    if text::single_char(list).is_some() && !is_empty_move(list) {
        symbols.push(text::nfc(list).into());
        return Ok(());
    }
    let mut rest = list;
    while !rest.trim().is_empty() {
        let (first, is_quoted, after) = entry(rest);
        rest = after;
        if let Some((last, _, after)) = rest.strip_prefix("..").map(entry) {
            symbols.extend(symbol_range(&first, &last)?);
            rest = after;
        } else if first.is_empty() {
            return Err(Diagnostic::error(Code::BadSymbol, "this list has an empty entry")
                .help("write a comma in double quotes"));
        } else {
            symbols.push(if !is_quoted && is_empty_move(&first) { String::new() } else { first });
        }
        if symbols.len() > LARGEST_ALPHABET {
            return Err(too_many_symbols());
        }
        rest = rest.strip_prefix([',', '\n']).unwrap_or(rest);
    }
    Ok(())
}

/// One symbol, whether it was quoted, and the text after it.
fn entry(written: &str) -> (String, bool, &str) {
    let written = written.trim_start();
    if let Some(length) = written.strip_prefix('"').and_then(|rest| text::closing_quote(rest, "\""))
        && let Ok(symbol) = text::unescaped(&written[1..=length])
    {
        return (symbol.into_owned(), true, written[length + 2..].trim_start());
    }
    let whole = written.split([',', '\n']).next().unwrap_or("");
    let end = whole.find("..").filter(|&at| at > 0 && at + 2 < whole.len()).unwrap_or(whole.len());
    (text::nfc(written[..end].trim_end()).into_owned(), false, &written[end..])
}
