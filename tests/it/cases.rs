//! Inputs whose right answers are written beside them.

use std::path::Path;

use autc::{Options, Status};
use serde_json::{Value, json};

use crate::sandbox::{ROOT, Sandbox, files_below};

/// An assertion passes unless its comment says `fails`. `shows "a b"` gives its witness, and `error: TEXT` asks for an error.
#[test]
fn specs_give_what_their_comments_say() {
    let specs = files_below(&Path::new(ROOT).join("tests/cases"));
    assert!(specs.len() > 20);
    for path in specs {
        let (report, text) = (autc::check_file(&path, &Options::default()), std::fs::read_to_string(&path).unwrap());
        let tag = |line: usize| text.lines().nth(line - 1).unwrap().split_once("// ").map_or("", |(_, tag)| tag);
        let wanted: Vec<usize> = (1..=text.lines().count()).filter(|&line| tag(line).starts_with("error: ")).collect();
        let errors: Vec<usize> =
            report.problems().iter().filter(|problem| problem.is_error).filter_map(|problem| problem.line).collect();
        assert_eq!(errors, wanted, "{}", report.to_diagnostics());
        let said: Value = serde_json::from_str(&report.to_json()).unwrap();
        for error in
            said["files"][0]["diagnostics"].as_array().unwrap().iter().filter(|found| found["severity"] == "error")
        {
            let words = tag(error["line"].as_u64().unwrap() as usize).trim_start_matches("error: ");
            assert!(format!("{} {}", error["message"], error["help"]).contains(words), "{error}");
        }
        for assertion in report.assertions().into_iter().filter(|_| wanted.is_empty()) {
            let tag = tag(assertion.line);
            assert_eq!(
                assertion.status,
                if tag.starts_with("fails") { Status::Fail } else { Status::Pass },
                "{}",
                assertion.text
            );
            if let Some((_, word)) = tag.split_once("shows ") {
                assert_eq!(assertion.witness.unwrap().join(" "), word.trim_matches('"'), "{}", assertion.text);
            }
        }
    }
}

#[test]
fn odd_jflap_files_are_read_as_expected() {
    let sandbox = Sandbox::with("tests/jflap");
    let characters = |text: &str| {
        serde_json::from_str::<Option<String>>(text)
            .unwrap()
            .map(|text| text.chars().map(String::from).collect::<Vec<_>>())
    };
    for row in sandbox.read("jflap/expected.tsv").lines().skip(1) {
        let [file, reading, kind, alphabet, classes, shortest, counts, _] = row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let ran = sandbox.run(&format!(
            "info --format json jflap/{file} {}",
            if reading == "jflap" { "--jflap-strict" } else { "" }
        ));
        match kind {
            // JFLAP refuses `a!`, but it can only mean `a`.
            "refuse:regex-lambda-concatenated" => assert_eq!(ran.json()["shortest"], json!(["a"])),
            _ if kind.starts_with("refuse") => assert_eq!(ran.code, 2, "{row}"),
            _ => {
                let info = ran.json();
                assert_eq!(
                    (&info["alphabet"], &info["shortest"]),
                    (&json!(characters(alphabet)), &json!(characters(shortest))),
                    "{row}"
                );
                assert_eq!(format!("{} {}", info["classes"], info["counts"]), format!("{classes} [{counts}]"), "{row}");
            }
        }
    }
}
