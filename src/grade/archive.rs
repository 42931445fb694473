//! Reads a zip in memory. Nothing is ever written, so an entry's name is only text.

use std::io::{Cursor, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use super::intake::{Content, Entry, LARGEST_SUBMISSION, is_zip};
use crate::source::{Code, Diagnostic, SourceFile, folder, read_bytes, text};

const MOST_UNPACKED: u64 = 256 << 20;

fn unreadable(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Unreadable, format!("cannot unpack `{name}`: {cause}"))
        .about(name)
        .help("export or pack it again, as a plain zip without a password")
}

fn too_large(name: &str) -> Diagnostic {
    let message = format!(
        "`{name}` unpacks to more than the limits allow: {} for a file, {} in all",
        text::bytes(LARGEST_SUBMISSION),
        text::bytes(MOST_UNPACKED)
    );
    Diagnostic::error(Code::TooLarge, message)
        .about(name)
        .help("check that this is the right file, or grade it in parts")
}

pub fn open(path: &Path) -> Result<Vec<Entry>, Diagnostic> {
    let name = SourceFile::name_of(path);
    let file = std::fs::File::open(path)
        .map_err(|error| read_bytes(path, 0).err().unwrap_or_else(|| unreadable(&name, error)))?;
    let entries = unpack(std::io::BufReader::new(file), &name, true, &mut MOST_UNPACKED.clone())?;
    let is_oversized =
        |entry: &Entry| matches!(&entry.content, Content::Refused(error) if error.code == Code::TooLarge);
    let is_refused = entries.iter().any(is_oversized)
        && entries.iter().all(|entry| is_oversized(entry) || matches!(entry.content, Content::Nothing));
    if is_refused { Err(too_large(&name)) } else { Ok(entries) }
}

/// A student's own zip inside a platform's is unpacked too, but no deeper one.
fn unpack(reader: impl Read + Seek, name: &str, is_outermost: bool, room: &mut u64) -> Result<Vec<Entry>, Diagnostic> {
    let mut archive = ZipArchive::new(reader).map_err(|error| unreadable(name, error))?;
    let (mut entries, mut folders) = (Vec::<Entry>::new(), Vec::new());
    for index in 0..archive.len() {
        let written = archive
            .by_index_raw(index)
            .ok()
            .and_then(|entry| entry.name().ok().map(|name| name.replace('\\', "/")))
            .unwrap_or_else(|| format!("entry {index}"));
        let parts: Vec<&str> = written.split('/').filter(|part| !matches!(*part, "" | "." | "..")).collect();
        let (path, file_name) = (format!("{name}/{}", parts.join("/")), parts.last().copied().unwrap_or_default());
        if parts.is_empty() || parts.iter().any(|part| folder::is_junk(part)) {
            continue;
        }
        if written.ends_with('/') {
            folders.push(path + "/");
            continue;
        }
        let bytes = read_entry(&mut archive, index, file_name);
        *room = room
            .checked_sub(bytes.as_ref().map_or(1 << 16, |bytes| bytes.len() as u64 + 256))
            .ok_or_else(|| too_large(name))?;
        let content = match bytes {
            Ok(bytes) if is_outermost && is_zip(file_name) => {
                // One student's zip must not use up the room of the others.
                let mut own_room = 4 * LARGEST_SUBMISSION;
                let inner = unpack(Cursor::new(bytes), &path, false, &mut own_room);
                *room = room.saturating_sub(4 * LARGEST_SUBMISSION - own_room);
                match inner {
                    Ok(inner) if !inner.is_empty() => {
                        entries.extend(inner);
                        continue;
                    }
                    Ok(_) => Content::Refused(unreadable(file_name, "it is empty")),
                    Err(error) => Content::Refused(if error.code == Code::TooLarge {
                        too_large(file_name)
                    } else {
                        unreadable(file_name, "it is damaged")
                    }),
                }
            }
            Ok(bytes) => Content::InMemory(bytes),
            Err(error) => Content::Refused(error),
        };
        entries.push(Entry { path, content });
    }
    entries.extend(folders.into_iter().map(|path| Entry { path, content: Content::Nothing }));
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    // What lies in a folder sorts right after it.
    let is_filled: Vec<bool> = entries
        .windows(2)
        .map(|pair| pair[0].path.ends_with('/') && pair[1].path.starts_with(&pair[0].path))
        .chain([false])
        .collect();
    Ok(entries.into_iter().zip(is_filled).filter(|(_, is_filled)| !is_filled).map(|(entry, _)| entry).collect())
}

/// The size that an entry declares may be a lie, so the reading is cut off too.
fn read_entry(archive: &mut ZipArchive<impl Read + Seek>, index: usize, name: &str) -> Result<Vec<u8>, Diagnostic> {
    let (entry, mut bytes) = (archive.by_index(index).map_err(|error| unreadable(name, error))?, Vec::new());
    let declared = entry.size();
    if declared <= LARGEST_SUBMISSION {
        entry.take(declared + 1).read_to_end(&mut bytes).map_err(|error| unreadable(name, error))?;
    }
    if bytes.len() as u64 == declared { Ok(bytes) } else { Err(Diagnostic::file_too_large(name, LARGEST_SUBMISSION)) }
}
