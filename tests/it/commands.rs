//! The commands' output formats and conventions.

use std::io::{BufRead, BufReader, Read};

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn inspecting() {
    snapshot!(Sandbox::with("examples").transcript(&[
        "compare examples/homework.aut:Mine examples/homework.aut:Spec",
        "compare '/a*/' 'textbook(\"(a+b)*b\")' --format json",
        "compare '{ a^n b^n }' '/(ab)?/' --up-to 3",
        "info examples/tour.aut:EndsIn01",
        "run examples/tour.aut:EndsIn01 001 ''",
        "minimize 'examples/tour.aut:determinize(EndsIn01)'",
        "minimize '/ab|[c-z]/' --trim",
        "show 'examples/tour.aut:determinize(EndsIn01)' --to table",
        "show examples/tour.aut:Even --to dot --word 0",
    ]));
}

#[test]
fn reports_for_machines_keep_users_text_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("a,b.aut", "alphabet {\"<\"}\ndfa A { start \"&%\"; \"&%\": _ -> \"&%\" }\nassert A == /<*/ else \"one\\n::two]]>\"\nassert B == A");
    snapshot!(sandbox.transcript(&[
        "check a,b.aut --format json",
        "check a,b.aut --format github",
        "check a,b.aut --format junit"
    ]));
    let junit = sandbox.run("check a,b.aut --format junit").stdout;
    assert_eq!(
        roxmltree::Document::parse(&junit).unwrap().descendants().filter(|node| node.has_tag_name("testcase")).count(),
        3
    );
    let page = sandbox.run("check a,b.aut --format html").stdout;
    assert!(page.contains("<svg") && page.contains("/&lt;*/") && !page.contains("/<*/"));
}

#[test]
fn json_is_given_for_bad_input_and_usage_too() {
    for arguments in
        ["info nowhere.jff --format json", "compare /a/ --format json", "explain table '/(/' --format=json"]
    {
        let report = Sandbox::new().run(arguments).expect(2, "").json();
        assert_eq!((&report["version"], &report["diagnostics"][0]["severity"]), (&json!(1), &json!("error")));
    }
}

#[test]
fn counts_are_exact_in_json() {
    let info = Sandbox::new().run("info '/.*/' --alphabet 0..999 --format json").json();
    assert_eq!(info["counts"][8].to_string(), format!("1{}", "0".repeat(24)));
}

#[test]
fn equal_languages_minimize_to_the_same_bytes() {
    let sandbox = Sandbox::with("examples");
    let written = sandbox.run("minimize examples/tour.aut:Even").stdout;
    assert_eq!(sandbox.run("minimize '/(1|01*0)*/'").stdout, written);
    sandbox.pipe("compare - examples/tour.aut:Even", &written).expect(0, "equal");
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let sandbox = Sandbox::with("tests/cases");
    assert_eq!(
        sandbox.run("check cases --verbose --jobs 1").stdout,
        sandbox.run("check cases --verbose --jobs 4").stdout
    );
}

#[test]
fn colour_and_ascii_follow_their_flags() {
    let sandbox = Sandbox::with("examples");
    assert!(!sandbox.run("check examples").stdout.contains('\x1b'));
    assert!(sandbox.run("check examples --color always").stdout.contains("\x1b[1;31merror"));
    for arguments in [
        "check examples --verbose",
        "explain rounds examples/minimization.aut --words",
        "grade examples/course examples/class",
    ] {
        assert!(sandbox.run(&format!("{arguments} --ascii")).stdout.is_ascii(), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = Sandbox::new().command("minimize '/.*a.{12}|b/' --alphabet a,b").current_dir("/").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn fmt_rewrites_only_what_it_should() {
    let (sandbox, broken) = (Sandbox::new(), "let   L =");
    sandbox
        .write("crlf.aut", "alphabet{a}\r\nlet  L=/a/ //note\r\n")
        .write("broken.aut", broken)
        .write("lts.aut", "des (0,0,1)");
    sandbox.run("fmt --check crlf.aut").expect(1, "out of date");
    sandbox.run("fmt .").expect(2, "crlf.aut: formatted");
    assert_eq!(sandbox.read("crlf.aut"), "alphabet {a}\r\nlet L = /a/  //note\r\n");
    assert_eq!((sandbox.read("broken.aut").as_str(), sandbox.read("lts.aut").as_str()), (broken, "des (0,0,1)"));
    sandbox.run("fmt --check crlf.aut").expect(0, "");
    assert_eq!(sandbox.pipe("fmt -", "alphabet{a}").stdout, "alphabet {a}\n");
}

#[test]
fn formatting_keeps_every_verdict() {
    let sandbox = Sandbox::with("tests/cases");
    let folders = "cases/core cases/theory cases/sets/regular.aut cases/sets/opaque.aut";
    sandbox.run(&format!("test --update {folders}")).expect(0, "");
    sandbox.run(&format!("fmt {folders}")).expect(0, "formatted");
    sandbox.run(&format!("test {folders}")).expect(0, "11 passed");
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let sandbox = Sandbox::new();
    let spec = format!("alphabet{{a}}\n{}", "assert  /a/==/a/\n".repeat(200));
    sandbox.write("a.aut", &spec).write("a.aut.snap", "autc snapshot 1\n").write("out.aut", "old");
    for arguments in ["fmt a.aut", "test --update a.aut", "show '/a{900}/' -o out.aut"] {
        // With its signal ignored, a limit on the size of files acts like a full disk.
        let script = format!("trap '' XFSZ; ulimit -f 1; exec '{}' {arguments}", env!("CARGO_BIN_EXE_autc"));
        let output =
            std::process::Command::new("sh").args(["-c", &script]).current_dir(sandbox.path("")).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
    }
    assert_eq!(["a.aut", "a.aut.snap", "out.aut"].map(|name| sandbox.read(name)), [&spec, "autc snapshot 1\n", "old"]);
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[test]
fn watch_follows_imports() {
    let sandbox = Sandbox::new();
    sandbox.write("a.aut", "alphabet {a}\nimport R from \"r.txt\"\nassert R == /a*/").write("r.txt", "a");
    let mut child = sandbox.command("check --watch a.aut").spawn().unwrap();
    let mut summaries = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap)
        .filter(|line| line.starts_with("a.aut:"));
    assert_eq!(summaries.next().unwrap(), "a.aut: 0 passed, 1 failed");
    sandbox.write("new.txt", "a*");

    // Windows refuses to replace a file at the moment when the watcher looks at it, so try again as an editor does.
    let mut tries_left = 100;
    while let Err(error) = std::fs::rename(sandbox.path("new.txt"), sandbox.path("r.txt")) {
        tries_left -= 1;
        assert!(tries_left > 0, "{error}");
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert_eq!(summaries.next().unwrap(), "a.aut: 1 passed, 0 failed");
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn the_example_in_each_help_works() {
    let sandbox = Sandbox::with("examples");
    let help = sandbox.run("--help").stdout;
    let commands =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = commands.filter(|command| !["help", "lsp"].contains(command)).collect();
    assert_eq!(commands.len(), 13);
    for command in commands {
        let help = sandbox.run(&format!("{command} --help")).stdout;
        let example = help.lines().find_map(|line| line.strip_prefix("Example: autc ")).unwrap();
        assert_eq!(sandbox.run(example).code, i32::from(command == "compare"), "{example}");
    }
}
