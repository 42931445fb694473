//! A file's text, and positions in it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start: start as u32, end: end as u32 }
    }

    /// The place of `part`, a slice of `whole`.
    pub fn of(part: &str, whole: &str) -> Self {
        let start = part.as_ptr() as usize - whole.as_ptr() as usize;
        Span::new(start, start + part.len())
    }

    pub fn to(self, last: Span) -> Self {
        Span { start: self.start, end: last.end }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The empty span just after this one.
    pub fn after(self) -> Self {
        Span { start: self.end, end: self.end }
    }
}

/// Text in which every line ends with `\n`, however it was saved.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    /// The path as it is shown, with `/` on every platform.
    pub name: String,
    pub text: String,
    pub had_crlf: bool,
    /// Built on first use, so that a large file that passes is never indexed.
    line_starts: OnceLock<Vec<u32>>,
    /// The width of the text before each multiple of [`STRIDE`] bytes. Only a longer line than that needs them.
    widths: OnceLock<Vec<Width>>,
}

const STRIDE: usize = if cfg!(test) { 4 } else { 256 };

/// How long some text is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Width {
    pub characters: u32,
    pub utf16_units: u32,
}

impl Width {
    /// With these bytes added. A character counts where it begins.
    fn plus(mut self, bytes: &[u8]) -> Width {
        for &byte in bytes {
            let begins_character = !(0x80..0xc0).contains(&byte);
            let needs_two_units = byte >= 0xf0;
            self.characters += u32::from(begins_character);
            self.utf16_units += u32::from(begins_character) + u32::from(needs_two_units);
        }
        self
    }
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, mut text: String) -> Arc<Self> {
        if text.starts_with('\u{feff}') {
            text.drain(..'\u{feff}'.len_utf8());
        }
        // DOS programs end a file with Ctrl-Z.
        text.truncate(text.trim_end_matches('\u{1a}').len());

        let mut had_crlf = false;
        if memchr::memchr(b'\r', text.as_bytes()).is_some() {
            had_crlf = text.contains("\r\n");
            text = with_line_feeds(&text);
        }
        let path = path.into();
        Arc::new(SourceFile {
            name: Self::name_of(&path),
            path,
            text,
            had_crlf,
            line_starts: OnceLock::new(),
            widths: OnceLock::new(),
        })
    }

    pub fn name_of(path: &Path) -> String {
        path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }

    #[inline]
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn place(self: &Arc<Self>, span: Span) -> Place {
        Place { file: self.clone(), span }
    }

    /// The place of a slice of the text.
    pub fn place_of(self: &Arc<Self>, part: &str) -> Place {
        self.place(Span::of(part, &self.text))
    }

    fn line_starts(&self) -> &[u32] {
        let after_breaks = || memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at as u32 + 1);
        self.line_starts.get_or_init(|| std::iter::once(0).chain(after_breaks()).collect())
    }

    /// Counts from 0.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    /// The width of a span, in time that does not depend on its length.
    pub fn width(&self, span: Span) -> Width {
        if span.range().len() <= STRIDE {
            return Width::default().plus(self.slice(span).as_bytes());
        }
        let start = self.width_before(span.start as usize);
        let end = self.width_before(span.end as usize);
        Width { characters: end.characters - start.characters, utf16_units: end.utf16_units - start.utf16_units }
    }

    fn width_before(&self, offset: usize) -> Width {
        let bytes = self.text.as_bytes();
        let widths = self.widths.get_or_init(|| {
            let mut widths = vec![Width::default()];
            for stride in bytes.chunks(STRIDE) {
                widths.push(widths[widths.len() - 1].plus(stride));
            }
            widths
        });
        widths[offset / STRIDE].plus(&bytes[offset - offset % STRIDE..offset])
    }

    /// A line without its ending. Past the last line, the end of the file.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let file_end = self.text.len() as u32;

        let start = starts.get(line).copied().unwrap_or(file_end);
        let end = starts.get(line + 1).map_or(file_end, |next| next - 1);
        Span { start, end }
    }
}

fn with_line_feeds(text: &str) -> String {
    // A file that was converted to CRLF twice has no more lines for it.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    if !text.contains('\n') {
        return text.replace('\r', "\n");
    }

    // Where lines end otherwise, a carriage return alone in quotes is a symbol: Graphviz libraries write it so.
    let symbol = "\"\r\"";
    let parts: Vec<String> = text.split(symbol).map(|part| part.replace('\r', "\n")).collect();
    parts.join(symbol)
}

/// A span, together with its file.
#[derive(Clone, Debug)]
pub struct Place {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

impl Place {
    /// Counts from 1.
    pub fn line(&self) -> usize {
        self.file.line_of(self.span.start) + 1
    }

    /// Counts characters from 1.
    pub fn column(&self) -> usize {
        let start = self.file.line_span(self.line() - 1).start;
        self.file.width(Span { start, end: self.span.start }).characters as usize + 1
    }

    pub fn text(&self) -> &str {
        self.file.slice(self.span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_span_is_as_wide_as_its_text() {
        let file = SourceFile::new("wide.aut", "aé→𝜀 b𝜀𝜀é→→ cdefg".into());
        let bounds: Vec<usize> = (0..=file.text.len()).filter(|&at| file.text.is_char_boundary(at)).collect();

        for (index, &start) in bounds.iter().enumerate() {
            for &end in &bounds[index..] {
                let text = &file.text[start..end];
                let width = file.width(Span::new(start, end));
                assert_eq!(width.characters as usize, text.chars().count());
                assert_eq!(width.utf16_units as usize, text.encode_utf16().count());
            }
        }
    }
}
