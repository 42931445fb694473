//! The files of the computer that autc runs on.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use super::{FileKind, Files, without_dots};
use crate::support::parallel;

/// A file of this many bytes or more is read by two threads.
const LEAST_SHARED: u64 = 4 << 20;

/// The computer's own files, which the library reads by default.
///
/// ```
/// use autc::{Disk, Files};
///
/// let bytes = Disk.read("examples/tour.aut".as_ref(), 1 << 20)?;
/// assert!(String::from_utf8_lossy(&bytes).contains("assert"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, largest: u64) -> io::Result<Vec<u8>> {
        let metadata = std::fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if metadata.len() > largest {
            return Err(io::ErrorKind::FileTooLarge.into());
        }

        let mut file = File::open(path)?;
        let mut bytes = Vec::new();
        if metadata.is_file() && metadata.len() >= LEAST_SHARED {
            bytes = read_halves(path, &mut file, metadata.len() as usize)?;
        }

        // A pipe, or a file that grows, holds more than its length says. One byte past the limit shows that it is passed.
        let allowance = largest.saturating_add(1) - bytes.len() as u64;
        file.take(allowance).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > largest {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(bytes)
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        let metadata = path.metadata().ok()?;
        if metadata.is_file() {
            Some(FileKind::Regular)
        } else if metadata.is_dir() {
            Some(FileKind::Folder)
        } else {
            Some(FileKind::Stream)
        }
    }

    /// Follows links as far as the path exists, so that a file has one identity before and after it is first saved.
    fn identity(&self, path: &Path) -> PathBuf {
        // Joining leaves an absolute path as it is, and gives any other an ancestor that exists.
        let path = Path::new(".").join(path);
        for ancestor in path.ancestors() {
            if let Ok(real) = ancestor.canonicalize()
                && let Ok(rest) = path.strip_prefix(ancestor)
            {
                return without_dots(&real.join(rest));
            }
        }
        without_dots(&path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let Ok(entries) = std::fs::read_dir(folder) else { return Vec::new() };
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

/// Most of the time goes into touching fresh memory, which two threads do in half of it. Leaves `file` at `length`.
fn read_halves(path: &Path, file: &mut File, length: usize) -> io::Result<Vec<u8>> {
    // The spare byte lets the check for the end of the file do without a copy.
    let mut bytes = vec![0; length + 1];
    bytes.pop();

    let (first, second) = bytes.split_at_mut(length / 2);
    file.seek(SeekFrom::Start(first.len() as u64))?;
    let (first_read, second_read) = parallel::join(|| File::open(path)?.read_exact(first), || file.read_exact(second));
    first_read?;
    second_read?;
    Ok(bytes)
}
