//! Reads a zip in memory. Nothing is ever written, so an entry's name is only text.

use std::io;
use std::path::Path;

use super::entry::{Content, Entry, LARGEST_SUBMISSION, is_zip, size_limit};
use crate::files::zip::{Member, Zip};
use crate::source::{Code, Diagnostic, SourceFile, folder, text};
use crate::support::Ordered;

const MOST_UNPACKED: u64 = 256 << 20;
/// One student's zip must not use up the room of the others.
const MOST_UNPACKED_OF_ONE: u64 = 4 * LARGEST_SUBMISSION;
/// Every entry takes some room, so that a zip of countless empty or broken ones meets the limit too.
const COST_OF_ENTRY: u64 = 256;
const COST_OF_REFUSAL: u64 = 1 << 16;

pub fn open(path: &Path) -> Result<Vec<Entry>, Diagnostic> {
    let name = SourceFile::name_of(path);
    let file = std::fs::File::open(path).map_err(|error| {
        let error = Diagnostic::error(Code::Unreadable, format!("cannot read `{name}`: {error}"));
        error.about(&name).help("check the path, and that you may read the file")
    })?;

    let mut unpacker = Unpacker { room: MOST_UNPACKED, opens_inner_zips: true };
    let entries = unpacker.unpack(Zip::of_file(file), &name)?;

    let is_oversized =
        |entry: &Entry| matches!(&entry.content, Content::Refused(error) if error.code == Code::TooLarge);
    let has_nothing_else = entries.iter().all(|entry| is_oversized(entry) || entry.is_empty_folder());
    if has_nothing_else && entries.iter().any(is_oversized) {
        return Err(too_large(&name));
    }
    Ok(entries)
}

struct Unpacker {
    /// The bytes that may still be unpacked.
    room: u64,
    /// A student's own zip inside a platform's is unpacked too, but no deeper one.
    opens_inner_zips: bool,
}

impl Unpacker {
    fn unpack(&mut self, opened: io::Result<Zip>, name: &str) -> Result<Vec<Entry>, Diagnostic> {
        let zip = opened.map_err(|error| unreadable(name, error))?;

        let mut entries = Vec::new();
        for member in &zip.members {
            let written = &member.name;
            let parts: Vec<&str> = written.split('/').filter(|part| !matches!(*part, "" | "." | "..")).collect();
            let Some(&file_name) = parts.last() else { continue };
            if parts.iter().any(|part| folder::is_junk(part)) {
                continue;
            }

            let path = format!("{name}/{}", parts.join("/"));
            if written.ends_with('/') {
                entries.push(Entry::of_empty_folder(&path));
                continue;
            }

            // The scans and reports of a large class would not fit the limit, and nothing is to be read from them.
            if is_never_text(file_name) {
                self.spend(COST_OF_ENTRY, name)?;
                entries.push(Entry { path, content: Content::Refused(not_text(file_name)) });
                continue;
            }

            let bytes = read_member(&zip, member, file_name, self.size_limit(&parts));
            self.spend(bytes.as_ref().map_or(COST_OF_REFUSAL, |bytes| bytes.len() as u64 + COST_OF_ENTRY), name)?;

            match bytes {
                Ok(bytes) if self.opens_inner_zips && is_zip(file_name) => {
                    entries.extend(self.unpack_inner(bytes, path, file_name))
                }
                Ok(bytes) => entries.push(Entry { path, content: Content::InMemory(bytes) }),
                Err(error) => entries.push(Entry { path, content: Content::Refused(error) }),
            }
        }
        Ok(without_filled_folders(entries))
    }

    fn spend(&mut self, cost: u64, name: &str) -> Result<(), Diagnostic> {
        self.room = self.room.checked_sub(cost).ok_or_else(|| too_large(name))?;
        Ok(())
    }

    /// A file gets the room of Gradescope's list only where Gradescope puts that, and not in a student's folder.
    fn size_limit(&self, parts: &[&str]) -> u64 {
        match parts {
            [name] if self.opens_inner_zips => size_limit(name),
            [folder, name] if self.opens_inner_zips && folder.ends_with("_export") => size_limit(name),
            _ => LARGEST_SUBMISSION,
        }
    }

    /// What a student's zip holds, or one entry that says why it cannot be read.
    fn unpack_inner(&mut self, bytes: Vec<u8>, path: String, file_name: &str) -> Vec<Entry> {
        let mut inner = Unpacker { room: MOST_UNPACKED_OF_ONE, opens_inner_zips: false };
        let unpacked = inner.unpack(Zip::of_bytes(bytes), &path);
        self.room = self.room.saturating_sub(MOST_UNPACKED_OF_ONE - inner.room);

        let error = match unpacked {
            Ok(entries) if !entries.is_empty() => return entries,
            Ok(_) => unreadable(file_name, "it is empty"),
            Err(error) if error.code == Code::TooLarge => too_large(file_name),
            Err(_) => unreadable(file_name, "it is damaged"),
        };
        vec![Entry { path, content: Content::Refused(error) }]
    }
}

fn read_member(zip: &Zip, member: &Member, name: &str, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    if member.size > limit {
        return Err(Diagnostic::file_too_large(name, limit));
    }
    zip.unpack(member).map_err(|error| match error.kind() {
        // The declared size was a lie.
        io::ErrorKind::FileTooLarge => Diagnostic::file_too_large(name, limit),
        _ => unreadable(name, error),
    })
}

/// A zip lists a folder whether or not it is empty.
fn without_filled_folders(mut entries: Vec<Entry>) -> Vec<Entry> {
    entries.order_by(|a, b| a.path.cmp(&b.path));

    let mut kept: Vec<Entry> = Vec::new();
    for entry in entries {
        // What lies in a folder sorts right after it.
        if kept.last().is_some_and(|last| last.is_empty_folder() && entry.path.starts_with(&last.path)) {
            kept.pop();
        }
        kept.push(entry);
    }
    kept
}

fn is_never_text(file_name: &str) -> bool {
    const ENDINGS: [&str; 12] =
        ["pdf", "png", "jpg", "jpeg", "heic", "gif", "bmp", "doc", "docx", "odt", "pptx", "jar"];
    file_name.rsplit_once('.').is_some_and(|(_, ending)| ENDINGS.contains(&ending.to_lowercase().as_str()))
}

fn not_text(name: &str) -> Diagnostic {
    Diagnostic::error(Code::NotText, format!("`{name}` is a picture or a document, and not a text file"))
        .about(name)
        .help("hand in the .jff file from JFLAP, or plain text")
}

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
