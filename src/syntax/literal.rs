//! The text that a name or a quoted literal stands for.

use std::borrow::Cow;
use std::sync::Arc;

use crate::source::{Code, Diagnostic, SourceFile, Span, text};

#[inline]
pub fn is_quoted(written: &str) -> bool {
    !written.as_bytes().first().is_some_and(u8::is_ascii_alphanumeric)
        && written.starts_with(['"', '\'', '“', '”', '„', '‘', '’'])
}

/// Composes accents, straightens primes, and removes quotes and escapes.
#[inline]
pub fn text_of(file: &Arc<SourceFile>, span: Span) -> Result<Cow<'_, str>, Diagnostic> {
    let written = file.slice(span);
    if written.bytes().all(|byte| byte.is_ascii_alphanumeric()) { Ok(written.into()) } else { unusual(file, written) }
}

fn unusual<'a>(file: &Arc<SourceFile>, written: &'a str) -> Result<Cow<'a, str>, Diagnostic> {
    let mut inner = written.chars();
    if is_quoted(written) {
        inner.next();
        inner.next_back();
    }
    text::unescaped(inner.as_str()).map_err(|escape| {
        Diagnostic::error(Code::BadEscape, format!("`{escape}` is not a valid escape"))
            .label(file.place_of(escape), "here")
            .help(r#"write `\\` for a backslash; the other escapes are `\"`, `\'`, `\n`, `\t`, `\r` and `\u{3b5}`"#)
    })
}
