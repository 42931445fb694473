//! Reads a file, wherever it comes from, or says why it cannot be read.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::{Disk, FileKind, Files};
use crate::source::{Code, Diagnostic, LARGEST_FILE, SourceFile, text};
use crate::support::Ordered;

impl dyn Files {
    /// The bytes of a file that has at most `largest`.
    pub(crate) fn bytes(&self, path: &Path, largest: u64) -> Result<Vec<u8>, Diagnostic> {
        let name = || SourceFile::name_of(path);
        match self.read(path, largest) {
            Ok(bytes) if bytes.len() as u64 <= largest => Ok(bytes),
            Err(error) if error.kind() != io::ErrorKind::FileTooLarge => {
                Err(self.unreadable(path, &error).about(&name()))
            }
            _ => Err(Diagnostic::file_too_large(&name(), largest)),
        }
    }

    /// The decoded text of a file.
    pub(crate) fn source(&self, path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Arc<SourceFile>, Diagnostic> {
        SourceFile::decode(path, self.bytes(path, LARGEST_FILE)?, warnings)
    }

    fn unreadable(&self, path: &Path, error: &io::Error) -> Diagnostic {
        let name = SourceFile::name_of(path);
        if self.kind(path) == Some(FileKind::Folder) {
            let message = format!("`{name}` is a folder, not a file");
            return Diagnostic::error(Code::Unreadable, message).help("name a file inside it");
        }

        let (cause, similar) = match error.kind() {
            io::ErrorKind::NotFound => ("there is no such file".into(), self.similar_file(path)),
            _ => (error.to_string(), None),
        };
        let help = similar.unwrap_or("check the path, and that you may read the file".into());
        Diagnostic::error(Code::Unreadable, format!("cannot read `{name}`: {cause}")).help(help)
    }

    /// A did-you-mean for a file that does not exist, from the names beside it.
    fn similar_file(&self, path: &Path) -> Option<String> {
        let wanted = path.file_name()?.to_str()?;
        let folder = match path.parent() {
            Some(parent) if !parent.as_os_str().is_empty() => parent,
            _ => Path::new("."),
        };

        let mut names = self.names_in(folder);
        names.order();

        let only_adds_ending = |name: &&String| name.strip_prefix(wanted).is_some_and(|ending| ending.starts_with('.'));
        if let Some(name) = names.iter().find(only_adds_ending) {
            return Some(format!("did you mean `{name}`?"));
        }
        text::did_you_mean(wanted, &names)
    }
}

/// Reads from the disk. That is for commands: the library reads from the files of its options.
pub fn read_bytes(path: &Path, largest: u64) -> Result<Vec<u8>, Diagnostic> {
    <dyn Files>::bytes(&Disk, path, largest)
}

impl SourceFile {
    /// Reads from the disk, as [`read_bytes`] does.
    pub fn read(path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<Arc<Self>, Diagnostic> {
        <dyn Files>::source(&Disk, path, warnings)
    }
}
