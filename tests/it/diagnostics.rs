//! Every diagnostic as the user sees it. Each snapshot shows a source above its output.

use std::path::Path;

use crate::sandbox::{ROOT, Sandbox, files_below};

/// A file of `tests/diagnostics` holds cases between blank lines. In a case, `--- NAME` begins a file and `$ ARGUMENTS`
/// runs the command. Text before any name is `a.aut`, and a case without a command is checked.
fn play(case: &str) -> String {
    let (sandbox, mut name, mut content, mut commands) = (Sandbox::new(), "a.aut", String::new(), Vec::new());
    for line in case.lines().chain(["--- "]) {
        if let Some(next) = line.strip_prefix("--- ") {
            sandbox.write(name, std::mem::take(&mut content));
            name = next;
        } else if let Some(arguments) = line.strip_prefix("$ ") {
            commands.push(arguments);
        } else {
            content += &format!("{line}\n");
        }
    }
    let source: String = case.lines().filter(|line| !line.starts_with("$ ")).map(|line| format!("{line}\n")).collect();
    format!("{source}\n{}", sandbox.transcript(if commands.is_empty() { &["check a.aut"] } else { &commands }))
}

#[test]
fn each_case() {
    for path in files_below(&Path::new(ROOT).join("tests/diagnostics")) {
        let played: Vec<String> = std::fs::read_to_string(&path).unwrap().split("\n\n").map(play).collect();
        snapshot!(path.file_stem().unwrap().to_str().unwrap(), played.join(&format!("{}\n", "=".repeat(40))));
    }
}

#[test]
fn files_that_are_not_plain_text() {
    let sandbox = Sandbox::new();
    sandbox
        .write("junk.aut", [0x89, b'P', b'N', b'G', 0, 0, 0, 13, 1, 2, 3, 4, 5, 6])
        .write("old.aut", b"alphabet {\xe9}\nassert empty {}");
    sandbox.write("deep.aut", format!("let L = {}{{}}{}", "(".repeat(300), ")".repeat(300)));
    sandbox.write("escape.aut", "alphabet {a}\nassert empty\t\"\u{1b}[2J\" // \u{202e}\u{b}");
    snapshot!(sandbox.transcript(&[
        "check junk.aut",
        "check old.aut",
        "fmt old.aut",
        "check deep.aut",
        "check escape.aut --ascii"
    ]));
}

#[test]
fn every_documented_code_has_a_snapshot() {
    let read = |path: &Path| std::fs::read_to_string(path).unwrap();
    let snapshots: String =
        files_below(&Path::new(ROOT).join("tests/it/snapshots")).iter().map(|path| read(path)).collect();
    let manual = read(&Path::new(ROOT).join("docs/diagnostics.md"));
    let codes: Vec<&str> = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let lacking: Vec<_> = codes
        .iter()
        .filter(|code| !snapshots.contains(&format!("[{code}]")) && !snapshots.contains(&format!("title={code}")))
        .collect();
    assert!(codes.len() > 30 && lacking.is_empty(), "{lacking:?}");
}
