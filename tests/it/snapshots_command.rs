//! `autc test`.

use crate::sandbox::{Sandbox, files_below};

#[test]
fn the_life_of_a_snapshot() {
    let sandbox = Sandbox::new();
    sandbox.write("a.aut", "alphabet {a, b}\nassert /a*/ == /a*b?/\nassert finite /a/");
    let mut transcript = sandbox.transcript(&["test", "test --update", "test"]);
    sandbox.write("a.aut", "// Moved and respaced.\nalphabet {a, b}\nassert /a*/==/a*b?/\nassert finite /a*/");
    transcript +=
        &format!("\n{}", sandbox.transcript(&["test a.aut", "test a.aut --update", "test a.aut --format json"]));
    snapshot!(transcript);
}

/// These snapshots are stored ones of format version 1, which every release must still pass.
#[test]
fn the_example_course_passes_from_any_folder_and_with_crlf() {
    let sandbox = Sandbox::with("examples/course");
    sandbox.run("test course").expect(0, "8 passed, 0 failed");
    for file in files_below(&sandbox.path("course")) {
        std::fs::write(&file, std::fs::read_to_string(&file).unwrap().replace('\n', "\r\n")).unwrap();
    }
    for (folder, arguments) in
        [("course", "test"), ("course/minimize.answers", "test .."), ("course", "test ./minimize.aut")]
    {
        assert!(
            sandbox.command(arguments).current_dir(sandbox.path(folder)).output().unwrap().status.success(),
            "{arguments}"
        );
    }
}

#[test]
fn errors_and_limits_are_never_recorded() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.aut", "assert empty L").write("hard.aut", "alphabet {a, b} assert classes(/.*a.{12}/) > 0");
    sandbox.run("test broken.aut --update").expect(2, "no results");
    sandbox.run("test hard.aut --update --max-states 100").expect(3, "no results");
    assert_eq!(files_below(&sandbox.path("")).len(), 2);
}
