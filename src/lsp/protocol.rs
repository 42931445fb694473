//! Positions and file names as the protocol has them: lines from 0, columns in UTF-16 code units, and URIs.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::source::{Place, SourceFile, Span};

pub fn width(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}

pub fn position(file: &SourceFile, offset: u32) -> Value {
    let line = file.line_of(offset);
    json!({"line": line, "character": width(file.slice(Span { start: file.line_span(line).start, end: offset }))})
}

/// A position past the end of its line is that end.
pub fn offset(file: &SourceFile, position: &Value) -> u32 {
    let number = |key: &str| position[key].as_u64().unwrap_or(0).min(u32::MAX.into()) as usize;
    let (line, mut units) = (file.line_span(number("line")), 0);
    let is_past = |(_, c): &(usize, char)| {
        units += c.len_utf16();
        units > number("character")
    };
    file.slice(line).char_indices().find(is_past).map_or(line.end, |(at, _)| line.start + at as u32)
}

pub fn range(place: &Place) -> Value {
    json!({"start": position(&place.file, place.span.start), "end": position(&place.file, place.span.end)})
}

pub fn edit(place: &Place, new: &str) -> Value {
    json!({"range": range(place), "newText": new.replace('\n', if place.file.had_crlf { "\r\n" } else { "\n" })})
}

pub fn path_of(uri: &str) -> PathBuf {
    let mut parts = uri.strip_prefix("file://").unwrap_or(uri).split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([&[byte], &part.as_bytes()[2..]].concat()),
            None => bytes.extend([b"%", part.as_bytes()].concat()),
        }
    }
    let path = String::from_utf8_lossy(&bytes);
    // On Windows, `/c:/file` means `c:/file`.
    path.strip_prefix('/').filter(|rest| cfg!(windows) && rest.get(1..2) == Some(":")).unwrap_or(&path).into()
}

pub fn uri_of(path: &Path) -> String {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) {
            char::from(byte).into()
        } else {
            format!("%{byte:02X}")
        }
    };
    format!("file:///{}", SourceFile::name_of(path).trim_start_matches('/').bytes().map(encode).collect::<String>())
}
