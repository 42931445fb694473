//! A pass over the tags before the XML parser sees them.

use std::borrow::Cow;
use std::sync::Arc;

use crate::source::{DEEPEST_NESTING, Diagnostic, SourceFile};

/// The text with the no-break spaces and curly quotes that pasting leaves in tags made plain, and every offset kept.
/// Refuses deep nesting, since the parser recurses once for each level.
pub fn prepared(file: &Arc<SourceFile>) -> Result<Cow<'_, str>, Diagnostic> {
    let (whole, mut plain) = (file.text.as_str(), Cow::from(&file.text));
    let (mut depth, mut done) = (0usize, 0);
    while let Some(start) = whole[done..].find('<').map(|at| done + at) {
        let tag = &whole[start..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>")].into_iter().find(|(open, _)| tag.starts_with(open));
        let mend = |at: usize, new: &str| plain.to_mut().replace_range(start + at..start + at + new.len(), new);
        let Some(end) = skipped.map_or_else(|| end_of_tag(tag, mend), |(_, close)| tag.find(close)) else { break };
        if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if skipped.is_none() && !tag.starts_with("<?") && !tag[..end].ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST_NESTING {
            return Err(Diagnostic::too_deep(file.place_of(&tag[..=end])));
        }
        done = start + end;
    }
    Ok(plain)
}

/// Calls `mend` with the offset of each odd character, and a plain text of its length.
fn end_of_tag(tag: &str, mut mend: impl FnMut(usize, &str)) -> Option<usize> {
    let mut closers = "";
    for (at, c) in tag.char_indices() {
        match (closers, c) {
            ("", '>') => return Some(at),
            ("", '"') => closers = "\"",
            ("", '\'') => closers = "'",
            ("", '\u{a0}') => mend(at, "  "),
            ("", '“' | '”') => {
                closers = "“”\"";
                mend(at, "  \"");
            }
            _ if closers.contains(c) => {
                closers = "";
                if !c.is_ascii() {
                    mend(at, "\"  ");
                }
            }
            _ => {}
        }
    }
    None
}
