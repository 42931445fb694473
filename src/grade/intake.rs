//! Gathers submitted files from paths, folders and zips.

use std::path::{Path, PathBuf};

use super::archive;
use crate::source::{Diagnostic, SourceFile, folder, read_bytes};

/// A drawn automaton takes a few kilobytes.
pub const LARGEST_SUBMISSION: u64 = 1 << 20;

pub struct Entry {
    /// With `/` between its parts. A zip counts as a folder.
    pub path: String,
    pub content: Content,
}

pub enum Content {
    OnDisk(PathBuf),
    InMemory(Vec<u8>),
    Refused(Diagnostic),
    /// A folder with nothing in it: a student who handed in nothing. The entry's path ends with `/`.
    Nothing,
}

impl Entry {
    pub fn of_file(path: &Path) -> Self {
        Entry { path: SourceFile::name_of(path), content: Content::OnDisk(path.into()) }
    }

    pub fn file_name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    pub fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        match &self.content {
            Content::OnDisk(path) => read_bytes(path, LARGEST_SUBMISSION).map_err(|mut error| {
                // Feedback goes to the student, who needs no path of the teacher's.
                error.message = error.message.replace(&self.path, self.file_name());
                error.about(self.file_name())
            }),
            Content::InMemory(bytes) => Ok(bytes.clone()),
            Content::Refused(error) => Err(error.clone()),
            Content::Nothing => Ok(Vec::new()),
        }
    }
}

pub(super) fn is_zip(name: &str) -> bool {
    name.to_lowercase().ends_with(".zip")
}

/// A path that was named must be readable. What is found inside it gets a result of its own, whatever it is.
pub fn gather(paths: &[PathBuf]) -> Result<Vec<Entry>, Diagnostic> {
    let mut entries = Vec::new();
    for path in paths {
        let name = SourceFile::name_of(path);
        if path.is_dir() {
            let listing = folder::walk(path, |_| true)?;
            for file in &listing.files {
                let name = SourceFile::name_of(file);
                let unpacked = is_zip(&name).then(|| {
                    archive::open(file)
                        .unwrap_or_else(|error| vec![Entry { path: name, content: Content::Refused(error) }])
                });
                entries.extend(unpacked.unwrap_or_else(|| vec![Entry::of_file(file)]));
            }
            let empty = |folder: &PathBuf| Entry {
                path: SourceFile::name_of(folder).trim_end_matches('/').to_string() + "/",
                content: Content::Nothing,
            };
            entries.extend(listing.empty_folders.iter().map(empty));
        } else if is_zip(&name) {
            entries.extend(archive::open(path)?);
        } else if path.exists() {
            entries.push(Entry::of_file(path));
        } else {
            read_bytes(path, 0)?;
        }
    }
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    entries.dedup_by(|a, b| a.path == b.path && matches!(a.content, Content::OnDisk(_)));
    Ok(entries)
}
