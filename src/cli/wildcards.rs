//! Expands `*` and `?` in paths, which the shells of Windows leave to each program.
//!
//! Only lists of paths are expanded, since in an operand or a word these signs mean something else. Brackets stand for
//! themselves, as they do in Windows' own commands.

use std::path::{Component, Path, PathBuf};

use super::args::Command;
use crate::source::{Code, Diagnostic, SourceFile};
use crate::support::Ordered;

pub fn expand_in(command: &mut Command) -> Result<(), Diagnostic> {
    // Elsewhere the shell has done this, and what is left is part of a file's name.
    if !cfg!(windows) {
        return Ok(());
    }

    let paths = match command {
        Command::Check(args) => &mut args.paths,
        Command::Test(args) => &mut args.paths,
        Command::Fmt(args) => &mut args.paths,
        Command::Grade(args) => &mut args.submissions,
        _ => return Ok(()),
    };

    for pattern in std::mem::take(paths) {
        paths.extend(expand(&pattern)?);
    }
    Ok(())
}

/// The paths that a pattern matches, in order. A path without wildcards is itself, whether or not it exists.
fn expand(pattern: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if pattern.components().all(|component| wildcard_name(component).is_none()) {
        return Ok(vec![pattern.into()]);
    }

    let mut paths = vec![PathBuf::new()];
    for component in pattern.components() {
        let mut longer = Vec::new();
        for path in &paths {
            match wildcard_name(component) {
                Some(wanted) => longer.extend(matching_entries(path, wanted)?),
                None => longer.push(path.join(component)),
            }
        }
        paths = longer;
    }

    paths.retain(|path| path.exists());
    paths.order();
    if paths.is_empty() {
        let name = SourceFile::name_of(pattern);
        let error = Diagnostic::error(Code::Unreadable, format!("no file matches `{name}`"));
        return Err(error.about(&name).help("check the folder and the ending"));
    }
    Ok(paths)
}

/// The `?` of a prefix such as `\\?\C:` is no wildcard.
fn wildcard_name(component: Component<'_>) -> Option<&str> {
    let Component::Normal(name) = component else { return None };
    name.to_str().filter(|name| name.contains(['*', '?']))
}

fn matching_entries(folder: &Path, wanted: &str) -> Result<Vec<PathBuf>, Diagnostic> {
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    if !listed.is_dir() {
        return Ok(Vec::new());
    }

    // To pass over a folder in silence could leave a student ungraded.
    let unlistable = |error: std::io::Error| {
        let message = format!("cannot list `{}`: {error}", SourceFile::name_of(listed));
        Diagnostic::error(Code::Unreadable, message).help("check that you may read the folder")
    };

    let mut found = Vec::new();
    for entry in std::fs::read_dir(listed).map_err(unlistable)? {
        let name = entry.map_err(unlistable)?.file_name();
        if matches(wanted, &name.to_string_lossy()) {
            found.push(folder.join(name));
        }
    }
    Ok(found)
}

/// Case does not matter, and as in other shells only a dot matches the dot that begins a hidden name.
fn matches(pattern: &str, name: &str) -> bool {
    if name.starts_with('.') && !pattern.starts_with('.') {
        return false;
    }
    let name: Vec<char> = name.to_lowercase().chars().collect();

    // `reached[n]` says whether the pattern so far matches the first `n` characters.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for sign in pattern.to_lowercase().chars() {
        let mut next = vec![false; name.len() + 1];
        next[0] = sign == '*' && reached[0];
        for (n, &c) in name.iter().enumerate() {
            next[n + 1] = match sign {
                '*' => reached[n + 1] || next[n],
                '?' => reached[n],
                _ => reached[n] && sign == c,
            };
        }
        reached = next;
    }
    reached[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_as_on_windows() {
        for (pattern, name) in [("*.aut", "A.AUT"), ("hw?[1]*", "hwé[1]"), ("*a*b", "abab"), (".*", ".hidden")] {
            assert!(matches(pattern, name), "{pattern} {name}");
        }
        for (pattern, name) in [("*.aut", "a.aut.snap"), ("hw?", "hw"), ("[ab]*", "a"), ("*.aut", "._a.aut")] {
            assert!(!matches(pattern, name), "{pattern} {name}");
        }
    }

    #[test]
    fn wildcards_may_stand_in_any_component() {
        let root = tempfile::tempdir().unwrap();
        let at = |name: &str| root.path().join(name);
        for folder in ["b/hw", "a/hw", "c/other"] {
            std::fs::create_dir_all(at(folder)).unwrap();
        }
        std::fs::write(at("file"), "").unwrap();

        assert_eq!(expand(&at("*/hw")).unwrap(), [at("a/hw"), at("b/hw")]);
        assert_eq!(expand(&at("*/o*")).unwrap(), [at("c/other")]);
        assert_eq!(expand(&at("missing")).unwrap(), [at("missing")]);
        assert!(expand(&at("*/missing")).unwrap_err().message.starts_with("no file matches"));
    }
}
