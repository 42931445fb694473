//! Finds the specs that paths stand for, and writes files whole or not at all.

use std::fs::{File, Permissions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use super::portable;
use crate::formats::{self, Format};
use crate::source::{Code, Diagnostic, SourceFile, folder};

/// The ending of the folder that holds an exercise's sample answers.
pub const ANSWERS: &str = "answers";

/// Each path, or for a folder the specs in it. Sample answers and Aldebaran files are not specs.
pub fn specs(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut specs = Vec::new();
    for path in paths {
        if !path.is_dir() {
            specs.push(path.clone());
            continue;
        }
        let enters = |folder: &Path| !folder.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(ANSWERS));
        let found: Vec<PathBuf> = folder::walk(path, enters)?.files.into_iter().filter(|file| is_spec(file)).collect();
        if found.is_empty() {
            let name = SourceFile::name_of(path);
            return Err(Diagnostic::error(Code::Usage, format!("`{name}` holds no spec"))
                .about(&name)
                .help("a spec's name ends in `.aut`"));
        }
        specs.extend(found);
    }
    let mut seen = FxHashSet::default();
    specs.retain(|spec| seen.insert(spec.clone()));
    Ok(specs)
}

fn is_spec(path: &Path) -> bool {
    let is_aldebaran = || {
        let mut head = Vec::new();
        std::fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut head)).ok()?;
        Some(formats::detect(&*SourceFile::decode(path, head, &mut Vec::new()).ok()?) == Some(Format::Aldebaran))
    };
    Format::of_ending(path) == Some(Format::Aut) && is_aldebaran() != Some(true)
}

pub fn unwritable(name: &str, error: &std::io::Error) -> Diagnostic {
    let help = match error.kind() {
        std::io::ErrorKind::ResourceBusy => "close it there and try again, or write to another file",
        _ => "check that the folder exists, that you may write there, and that the disk has room",
    };
    Diagnostic::error(Code::Unwritable, format!("cannot write {name}: {error}")).help(help)
}

pub fn unwritable_path(path: &Path, error: &std::io::Error) -> Diagnostic {
    unwritable(&format!("`{}`", SourceFile::name_of(path)), error)
}

pub fn create_folder(path: &Path) -> Result<(), Diagnostic> {
    std::fs::create_dir_all(path).map_err(|error| unwritable_path(path, &error))
}

/// Refuses to write over a file that was read.
pub fn check_not_inputs(outputs: &[impl AsRef<Path>], inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let read: FxHashSet<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let is_input = |output: &&Path| output.canonicalize().is_ok_and(|real| read.contains(&real));
    if let Some(output) = outputs.iter().map(AsRef::as_ref).find(is_input) {
        let error = Diagnostic::error(
            Code::Unwritable,
            format!("`{}` is an input, so it is not overwritten", SourceFile::name_of(output)),
        );
        return Err(error.help("write to another file"));
    }
    Ok(())
}

/// Puts a file's content into it.
type Fill<'a> = &'a dyn Fn(&mut File) -> io::Result<()>;

/// Replaces a file that the user named, or the one that it links to.
pub fn write(path: &Path, content: &[u8]) -> Result<(), Diagnostic> {
    write_named(path, &|file| file.write_all(content), true)
}

/// As [`write`], for a result that the same command would make again. It does not wait for the disk.
pub fn write_result(path: &Path, fill: Fill) -> Result<(), Diagnostic> {
    write_named(path, fill, false)
}

fn write_named(path: &Path, fill: Fill, waits_for_disk: bool) -> Result<(), Diagnostic> {
    // A device or a pipe cannot be replaced, and has no old content to lose.
    if portable::leads_to_device(path) || path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        // Nor can it be truncated on Windows, as creating it would try.
        let written = File::options().write(true).open(path).and_then(|mut device| fill(&mut device));
        return written.map_err(|error| unwritable_path(path, &error));
    }

    // Only a link is resolved, so that a message has the path as the user wrote it.
    let target = if path.is_symlink() { path.canonicalize().ok() } else { None };
    let path = target.as_deref().unwrap_or(path);
    replace_whole(path, fill, waits_for_disk).map_err(|error| unwritable_path(path, &error))
}

/// For a file whose name autc chose, and which it can make again. A link is replaced, not followed.
pub fn replace(path: &Path, content: &[u8]) -> Result<(), Diagnostic> {
    replace_whole(path, &|file| file.write_all(content), false).map_err(|error| unwritable_path(path, &error))
}

/// Writes beside the file and then renames, so that a full disk or an interrupt leaves the old file whole.
fn replace_whole(path: &Path, fill: Fill, waits_for_disk: bool) -> io::Result<()> {
    let permissions = match path.symlink_metadata() {
        Ok(old) if old.is_file() => Some(old.permissions()),
        _ => None,
    };
    if permissions.as_ref().is_some_and(Permissions::readonly) {
        return Err(io::Error::other("the file is read-only"));
    }

    let (draft_path, draft) = create_draft(path.parent().unwrap_or(Path::new("")))?;
    let result =
        fill_draft(draft, fill, permissions, waits_for_disk).and_then(|()| portable::rename_over(&draft_path, path));
    if result.is_err() {
        // The first error is the one to report.
        _ = std::fs::remove_file(&draft_path);
    }
    result
}

/// A new hidden file in a folder.
fn create_draft(folder: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    loop {
        let path = folder.join(format!(".autc-{}-{}", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed)));
        match File::create_new(&path) {
            // An interrupted run had the same process id.
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((path, created?)),
        }
    }
}

fn fill_draft(mut draft: File, fill: Fill, permissions: Option<Permissions>, waits_for_disk: bool) -> io::Result<()> {
    if let Some(permissions) = permissions {
        draft.set_permissions(permissions)?;
    }
    fill(&mut draft)?;
    if waits_for_disk {
        draft.sync_all()?;
    }
    Ok(())
}
