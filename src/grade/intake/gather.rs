//! Gathers submitted files from paths, folders and zips.

use std::path::{Path, PathBuf};

use super::archive;
use super::entry::{Content, Entry, is_zip};
use crate::files::read_bytes;
use crate::source::{Diagnostic, SourceFile, folder};
use crate::support::Ordered;

/// The files, sorted by path. A path that was named must be readable. What is found inside it gets a result of its
/// own, whatever it is.
pub fn gather(paths: &[PathBuf]) -> Result<Vec<Entry>, Diagnostic> {
    let mut entries = Vec::new();
    for path in paths {
        if path.is_dir() {
            entries.extend(in_folder(path)?);
        } else if !path.exists() {
            // Reading it gives the error, with a did-you-mean.
            read_bytes(path, 0)?;
        } else if is_zip(&SourceFile::name_of(path)) {
            entries.extend(archive::open(path)?);
        } else {
            entries.push(Entry::of_file(path));
        }
    }

    entries.order_by(|a, b| a.path.cmp(&b.path));
    // A file may be named twice. Two entries of a zip that have one name are still two files.
    entries.dedup_by(|a, b| a.path == b.path && matches!(a.content, Content::OnDisk(_)));
    Ok(entries)
}

fn in_folder(path: &Path) -> Result<Vec<Entry>, Diagnostic> {
    let listing = folder::walk(path, |_| true)?;

    let mut entries = Vec::new();
    for file in &listing.files {
        let name = SourceFile::name_of(file);
        if !is_zip(&name) {
            entries.push(Entry::of_file(file));
            continue;
        }
        match archive::open(file) {
            Ok(unpacked) => entries.extend(unpacked),
            Err(error) => entries.push(Entry { path: name, content: Content::Refused(error) }),
        }
    }
    for empty in &listing.empty_folders {
        entries.push(Entry::of_empty_folder(&SourceFile::name_of(empty)));
    }
    Ok(entries)
}
