//! The one place where bytes become text.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Code, Diagnostic, SourceFile, Span, text};

pub const LARGEST_FILE: u64 = 1 << 30;

const LEAST_SHARED: u64 = 4 << 20;

/// Reads a file of at most `largest` bytes.
pub fn read_bytes(path: &Path, largest: u64) -> Result<Vec<u8>, Diagnostic> {
    let name = SourceFile::name_of(path);
    let unreadable = |error: std::io::Error| {
        let (cause, help) = match error.kind() {
            std::io::ErrorKind::NotFound => ("there is no such file".into(), similar_file(path)),
            _ => (error.to_string(), None),
        };
        let help = help.unwrap_or("check the path, and that you may read the file".into());
        Diagnostic::error(Code::Unreadable, format!("cannot read `{name}`: {cause}")).about(&name).help(help)
    };
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    if metadata.is_dir() {
        let message = format!("`{name}` is a folder, not a file");
        return Err(Diagnostic::error(Code::Unreadable, message).about(&name).help("name a file inside it"));
    }
    let mut bytes = Vec::new();
    if metadata.len() <= largest {
        let mut file = File::open(path).map_err(unreadable)?;
        if metadata.is_file() && metadata.len() >= LEAST_SHARED {
            bytes = read_halves(path, &mut file, metadata.len() as usize).map_err(unreadable)?;
        }
        file.take(largest + 1 - bytes.len() as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    if metadata.len().max(bytes.len() as u64) > largest {
        return Err(Diagnostic::file_too_large(&name, largest));
    }
    Ok(bytes)
}

/// Most of the time goes into touching fresh memory, which two threads do in half of it. Leaves `file` at `length`.
fn read_halves(path: &Path, file: &mut File, length: usize) -> std::io::Result<Vec<u8>> {
    // The spare byte lets the check for the end of the file do without a copy.
    let mut bytes = vec![0; length + 1];
    bytes.pop();
    let (first, second) = bytes.split_at_mut(length / 2);
    file.seek(SeekFrom::Start(first.len() as u64))?;
    let (first, second) = rayon::join(|| File::open(path)?.read_exact(first), || file.read_exact(second));
    first.and(second).map(|()| bytes)
}

fn similar_file(path: &Path) -> Option<String> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let names = std::fs::read_dir(folder).ok()?.flatten().filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> = names.collect();
    names.sort();
    let wanted = path.file_name()?.to_str()?;
    let with_ending = names.iter().find(|name| name.strip_prefix(wanted).is_some_and(|ending| ending.starts_with('.')));
    with_ending.map(|name| format!("did you mean `{name}`?")).or_else(|| text::did_you_mean(wanted, &names))
}

impl SourceFile {
    pub fn read(path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Arc<Self>, Diagnostic> {
        Self::decode(path, read_bytes(path, LARGEST_FILE)?, warnings)
    }

    /// Takes UTF-8 and UTF-16, and with a warning Windows-1252.
    pub fn decode(path: &Path, bytes: Vec<u8>, warnings: &mut Vec<Diagnostic>) -> Result<Arc<Self>, Diagnostic> {
        let not_text = || {
            let name = Self::name_of(path);
            let error = Diagnostic::error(Code::NotText, format!("`{name}` is not a text file")).about(&name);
            error.help("save it as plain UTF-8 text, or from JFLAP as a .jff file")
        };
        let bytes = match wide_encoding(&bytes) {
            Some(encoding) => {
                // A Ctrl-Z may have been appended as a single byte.
                let whole = bytes.strip_suffix(&[0x1a]).filter(|rest| rest.len() % 2 == 0).unwrap_or(&bytes);
                let text = encoding.decode_without_bom_handling_and_without_replacement(whole).ok_or_else(not_text)?;
                text.into_owned().into_bytes()
            }
            None => bytes,
        };
        if memchr::memchr(0, &bytes).is_some() {
            return Err(not_text());
        }
        let error = match String::from_utf8(bytes) {
            Ok(text) => return Ok(Self::new(path, text)),
            Err(error) => error,
        };
        let bytes = error.as_bytes();
        let controls = bytes.iter().filter(|&&byte| byte < 0x20 && !b"\t\n\r\x0c\x1a".contains(&byte)).count();
        if controls > bytes.len() / 50 {
            return Err(not_text());
        }
        let file = Self::new(path, decode_mixed(bytes));
        let before = Self::new(path, decode_mixed(&bytes[..error.utf8_error().valid_up_to()]));
        let at = file.text.floor_char_boundary(before.text.len());
        let first = Span::new(at, file.text.ceil_char_boundary(at + 1));
        warnings.push(
            Diagnostic::warning(Code::LegacyEncoding, "this file is not UTF-8, so it is read as Windows-1252")
                .label(file.place(first), "check that this is the character you meant")
                .help("save the file as UTF-8"),
        );
        Ok(file)
    }
}

/// UTF-16, by its byte-order mark or by the zero halves of its ASCII characters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let head = &bytes[..bytes.len().min(512)];
    let mostly_zero =
        |half: usize| head.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count() > head.len() / 4;
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// Line by line, so that one pasted Windows-1252 line does not garble a UTF-8 file.
fn decode_mixed(bytes: &[u8]) -> String {
    let line =
        |line| std::str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into);
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).split_inclusive(|&byte| byte == b'\n').map(line).collect()
}
