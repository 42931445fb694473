//! Lists folders in a fixed order, without the litter of editors and operating systems.

use std::path::{Path, PathBuf};

use super::{Code, Diagnostic, SourceFile};
use crate::support::Ordered;

#[derive(Default)]
pub struct Listing {
    pub files: Vec<PathBuf>,
    pub empty_folders: Vec<PathBuf>,
}

/// Hidden files, backups, and what archivers and file managers leave behind.
pub fn is_junk(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with('.')
        || name.starts_with("~$")
        || name.starts_with('#') && name.ends_with('#')
        || ["~", ".bak", ".swp", ".orig", ".tmp", ":zone.identifier"].iter().any(|ending| name.ends_with(ending))
        || ["__macosx", "thumbs.db", "desktop.ini", "icon\r"].contains(&name.as_str())
}

/// The regular files below `root`, in the folders that `enters` allows. Links to folders are not followed.
pub fn walk(root: &Path, enters: impl Fn(&Path) -> bool) -> Result<Listing, Diagnostic> {
    let mut listing = Listing::default();
    let mut pending = vec![root.to_path_buf()];

    while let Some(folder) = pending.pop() {
        let entries = entries_of(&folder).map_err(|error| unlistable(&folder, &error))?;
        if entries.is_empty() {
            listing.empty_folders.push(folder);
        }

        for entry in entries {
            let Ok(kind) = entry.file_type() else { continue };
            let path = without_leading_dot(entry.path());
            if kind.is_dir() {
                if enters(&path) {
                    pending.push(path);
                }
            } else if kind.is_file() || path.is_file() {
                // The second test follows a link.
                listing.files.push(path);
            }
        }
    }

    listing.files.order();
    Ok(listing)
}

/// What a folder holds, but for junk.
fn entries_of(folder: &Path) -> std::io::Result<Vec<std::fs::DirEntry>> {
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        if !is_junk(&entry.file_name().to_string_lossy()) {
            entries.push(entry);
        }
    }
    Ok(entries)
}

fn unlistable(folder: &Path, error: &std::io::Error) -> Diagnostic {
    let name = SourceFile::name_of(folder);
    Diagnostic::error(Code::Unreadable, format!("cannot list `{name}`: {error}"))
        .about(&name)
        .help("check that you may read the folder")
}

/// `a.aut` for `./a.aut`.
fn without_leading_dot(path: PathBuf) -> PathBuf {
    match path.strip_prefix(".") {
        Ok(rest) => rest.into(),
        Err(_) => path,
    }
}
