//! Small helpers for users' text and for the sentences around it.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_normalization::{UnicodeNormalization, is_nfc};

pub fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect::<String>().into() }
}

/// Whether a character could steer a terminal, break a line or reorder the text around it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// One line that is safe to print: unprintable characters are spelled out.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spelled = |c: char| if is_unprintable(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(spelled).collect::<String>().into()
}

/// At most about `most` characters, with the middle left out.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return text.into();
    }
    let head = text.char_indices().nth(most * 2 / 3).map_or(0, |(at, _)| at);
    let tail = text.char_indices().nth_back(most / 3).map_or(text.len(), |(at, _)| at);
    format!("{}…{}", &text[..head], &text[tail..]).into()
}

/// Users' text as it is quoted in a sentence.
pub fn code(text: &str) -> String {
    format!("`{}`", shortened(text, 60))
}

/// The candidate that `wrong` is most likely a slip for. Of equally close ones, the first.
pub fn closest<S: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    let fold = |text: &str| text.to_lowercase().replace('0', "o").replace(['1', 'i'], "l");
    let (length, folded) = (wrong.chars().count(), fold(wrong));
    if length > 64 {
        return None;
    }
    let distance = |other: &str| {
        let is_near = other != wrong && other.len().abs_diff(wrong.len()) <= 8;
        let distance = is_near.then(|| strsim::osa_distance(&folded, &fold(other)))?;
        (distance <= length.max(other.chars().count()) / 3).then_some(distance)
    };
    let scored = candidates.into_iter().take(20_000).filter_map(|other| Some((distance(other.as_ref())?, other)));
    scored.min_by_key(|(distance, _)| *distance).map(|(_, other)| other.as_ref().to_string())
}

pub fn did_you_mean<S: AsRef<str>>(wrong: &str, candidates: impl IntoIterator<Item = S>) -> Option<String> {
    closest(wrong, candidates).map(|similar| format!("did you mean `{similar}`?"))
}

/// `1 state`, `2,000 states`.
pub fn counted(count: usize, noun: &str) -> String {
    let ending = match (count, noun.ends_with('s') || noun.ends_with('x')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

pub fn bytes(count: u64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.into_iter().find(|&(shift, _)| count >> shift > 0 && count.trailing_zeros() >= shift) {
        Some((shift, unit)) => format!("{} {unit}", count >> shift),
        None => counted(count as usize, "byte"),
    }
}

/// `a, b, c`, or `a, b and 7 more` past `most` items.
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {} more", shown.join(", "), grouped(more)),
    }
}

/// `a, b and c`, with `and` or another last word.
pub fn joined<T: Display>(items: impl IntoIterator<Item = T>, last_word: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {last_word} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Whether a character may stand in a name without quotes.
pub fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && (c.is_alphanumeric() || is_mark(c))
}

pub fn is_mark(c: char) -> bool {
    unicode_normalization::char::is_combining_mark(c)
}

/// A state's name as the `.aut` language writes it: bare where it can be.
pub fn name(text: &str) -> Cow<'_, str> {
    let stem = text.trim_end_matches('\'');
    let is_bare = !stem.is_empty() && stem.chars().all(is_name_char) && !stem.starts_with(is_mark) && is_nfc(text);
    if is_bare { text.into() } else { quoted(text).into() }
}

/// Whether a bare name stands for the empty word.
pub fn is_epsilon(text: &str) -> bool {
    matches!(text, "ε" | "λ" | "eps")
}

/// A symbol as the `.aut` language writes it.
pub fn symbol(text: &str) -> Cow<'_, str> {
    if text == "_" || is_epsilon(text) { quoted(text).into() } else { name(text) }
}

/// A string literal that reads back as `text`.
pub fn quoted(text: &str) -> String {
    let (mut literal, is_normal) = (String::from('"'), is_nfc(text));
    for (at, c) in text.char_indices() {
        let would_change =
            "“”„‘’′".contains(c) || !c.is_ascii() && (!is_normal || c.is_whitespace()) || at == 0 && is_mark(c);
        match c {
            '"' | '\\' | '\n' | '\t' | '\r' => literal.extend(c.escape_default()),
            _ if is_unprintable(c) || would_change => literal.extend(c.escape_unicode()),
            _ => literal.push(c),
        }
    }
    literal + "\""
}

/// A literal without its first and last characters, which may be curly quotes of several bytes.
pub fn inside(literal: &str) -> &str {
    let mut chars = literal.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}

/// The offset of the first of `closers` that no backslash escapes.
pub fn closing_quote(rest: &str, closers: &str) -> Option<usize> {
    let mut is_escaped = false;
    rest.find(|c: char| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && c == '\\';
        !was_escaped && closers.contains(c)
    })
}

/// Composes accents and straightens curly quotes.
pub fn normalized(text: &str) -> String {
    nfc(text).replace(['‘', '’', '′'], "'").replace(['“', '”', '„'], "\"")
}

/// What the inside of a string literal stands for, or its first bad escape.
pub fn unescaped(mut rest: &str) -> Result<Cow<'_, str>, &str> {
    if rest.is_ascii() && !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut value = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let written = &rest[before.len()..][..1 + after.chars().next().map_or(0, char::len_utf8)];
        let (character, length) = escape(after).ok_or(written)?;
        value += &normalized(before);
        // What an escape spells is taken as it is, so that every string can be written.
        value.push(character);
        rest = &after[length..];
    }
    Ok((value + &normalized(rest)).into())
}

/// The character that follows a backslash stands for, and how many bytes spell it.
fn escape(after: &str) -> Option<(char, usize)> {
    let first = after.chars().next()?;
    let character = match first {
        '\\' => '\\',
        '"' | '“' | '”' => '"',
        '\'' | '‘' | '’' => '\'',
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'u' => {
            let (digits, _) = after.strip_prefix("u{")?.split_once('}')?;
            return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 3));
        }
        _ => return None,
    };
    Some((character, first.len_utf8()))
}

/// The value of a number written without leading zeros.
#[inline]
pub fn plain_number(text: &str) -> Option<u32> {
    let is_plain = matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && text.len() <= 9;
    let digit = |value: u32, byte: u8| byte.is_ascii_digit().then(|| value * 10 + u32::from(byte - b'0'));
    if is_plain { text.bytes().try_fold(0, digit) } else { None }
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The character, if the text is exactly one.
pub fn single_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}
