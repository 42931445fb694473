//! Lists folders in a fixed order, without the litter of editors and operating systems.

use std::path::{Path, PathBuf};

use super::{Code, Diagnostic, SourceFile};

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
    let (mut listing, mut pending) = (Listing::default(), vec![root.to_path_buf()]);
    while let Some(folder) = pending.pop() {
        let entries =
            std::fs::read_dir(&folder).and_then(|entries| entries.collect::<Result<Vec<_>, _>>()).map_err(|error| {
                let name = SourceFile::name_of(&folder);
                Diagnostic::error(Code::Unreadable, format!("cannot list `{name}`: {error}"))
                    .about(&name)
                    .help("check that you may read the folder")
            })?;
        let entries: Vec<_> =
            entries.into_iter().filter(|entry| !is_junk(&entry.file_name().to_string_lossy())).collect();
        listing.empty_folders.extend(entries.is_empty().then_some(folder));
        for entry in entries {
            let path = entry.path().strip_prefix(".").map_or_else(|_| entry.path(), PathBuf::from);
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => pending.extend(enters(&path).then_some(path)),
                Ok(kind) if kind.is_file() || path.is_file() => listing.files.push(path),
                _ => {}
            }
        }
    }
    listing.files.sort();
    Ok(listing)
}
