//! Requests as the page sends them.

use serde_json::{Value, json};

use super::Playground;
use super::lessons::TOPICS;
use crate::automata::Clock;

const HOMEWORK: &str = include_str!("../../examples/homework.aut");
const MINIMIZATION: &str = include_str!("../../examples/minimization.aut");
const EXERCISE: &str = include_str!("../../examples/course/contains-aba.aut");
const JFLAP: &str = include_str!("../../examples/course/contains-aba.answers/forgets-aa.jff");

fn document(name: &str, text: &str) -> Value {
    json!({ "name": name, "text": text, "files": {} })
}

fn reply(document: Value, question: Value) -> Value {
    let request = json!({ "document": document, "question": question }).to_string();
    serde_json::from_str(&Playground::new(Clock::NONE).answer(request.as_bytes())).unwrap()
}

fn answer(text: &str, question: Value) -> Value {
    let reply = reply(document("test.aut", text), question);
    assert!(reply.get("answer").is_some(), "{reply}");
    reply["answer"].clone()
}

fn converted(name: &str, text: &str) -> String {
    let reply = reply(document(name, text), json!({ "convert": {} }));
    reply["answer"]["text"].as_str().unwrap_or_else(|| panic!("{reply}")).into()
}

#[test]
fn a_failure_has_its_word_its_automaton_and_its_repair() {
    let checked = answer(HOMEWORK, json!({ "check": { "effort": "quick" } }));
    assert_eq!(checked["problems"], json!([]));
    assert_eq!(checked["verdicts"][0]["status"], "pass");

    let failure = &checked["verdicts"][1];
    assert_eq!(failure["words"][0]["shown"], "\"abbabb\"");
    assert_eq!(failure["subject"], "Mine");
    assert_eq!(failure["findings"][0]["fix"]["edits"][0]["newText"], "q3: a -> q1, b -> q0");
}

#[test]
fn a_run_follows_empty_moves_and_says_where_it_is_stuck() {
    let text = "alphabet {a, b}  nfa M { start p; accept r; p: ε -> q; q: a -> r }";
    let run = answer(text, json!({ "run": { "subject": "M", "word": { "typed": "abb" } } }));

    assert_eq!(run["isAccepted"], false);
    assert_eq!(run["steps"][0]["arrows"], json!([["p", "q"]]));
    assert_eq!(run["steps"][1]["sentence"], "On `a` it goes from {p, q} to r.");
    assert_eq!(run["steps"][2]["sentence"], "It is stuck: r has no arrow for `b`.");
}

#[test]
fn one_regex_under_two_alphabets_is_two_subjects() {
    let reading = answer("alphabet {a}\nassert finite /./\nalphabet {a, b}\nassert finite /./", json!({ "read": {} }));
    assert_eq!(reading["subjects"][0]["name"], "/./");
    assert_eq!(reading["subjects"][1]["name"], "/./ on line 4");
}

#[cfg(feature = "cli")]
#[test]
fn every_topic_of_the_command_is_offered() {
    use clap::ValueEnum;
    assert_eq!(TOPICS.map(|(_, topic)| topic), crate::explain::Topic::value_variants());
}

#[test]
fn both_kinds_of_steps_end_in_the_same_classes() {
    let steps =
        |topic| answer(MINIMIZATION, json!({ "explain": { "topic": topic, "subjects": ["A"] } }))["stepping"].take();
    let table = &steps(TOPICS[0].0)["steps"]["table"];
    let rounds = &steps(TOPICS[1].0)["steps"]["rounds"];

    assert_eq!(table["blocks"], json!([[0], [1, 2], [3, 4], [5]]));
    assert_eq!(table["marks"].as_array().unwrap().len(), 13);
    assert_eq!(rounds[0]["blocks"], json!([[0, 1, 2], [3, 4, 5]]));
    assert_eq!(rounds.as_array().unwrap().last().unwrap()["blocks"], table["blocks"]);
}

#[test]
fn a_jflap_file_keeps_its_arrangement_on_the_way_in_and_out() {
    let offsets = |text: &str| {
        let scene = answer(text, json!({ "scene": { "subject": "A" } }));
        let states = scene["states"].as_array().unwrap();
        let offset = |state: &Value, axis: &str| state[axis].as_i64().unwrap() - states[0][axis].as_i64().unwrap();
        states.iter().map(|state| (offset(state, "x"), offset(state, "y"))).collect::<Vec<_>>()
    };

    let spec = converted("answer.jff", JFLAP);
    assert!(spec.contains("// layout:"));
    let saved = answer(&spec, json!({ "export": { "subject": "A", "format": "jff" } }));
    assert_eq!(offsets(&converted("saved.jff", saved.as_str().unwrap())), offsets(&spec));
}

#[test]
fn states_that_nobody_drew_are_explained() {
    let warnings =
        |text: &str| reply(document("a.jff", text), json!({ "convert": {} }))["answer"]["warnings"].to_string();
    assert_eq!(warnings(JFLAP), "[]");
    assert!(warnings(&JFLAP.replacen("<read>a<", "<read>ab<", 1)).contains("a chain of states"));
}

#[test]
fn a_regex_file_keeps_its_regex() {
    assert_eq!(converted("r.txt", "(a+b)*a\n"), "alphabet {a, b}\n\nlet A = textbook(\"(a+b)*a\")\n");
    assert!(converted("r.regex", "/a|b/\n").ends_with("let A = /a|b/\n"));

    let jflap = "<structure><type>re</type><expression>a+!</expression></structure>";
    assert!(converted("r.jff", jflap).ends_with("let A = textbook(\"a+!\")\n"));
}

#[test]
fn feedback_holds_only_what_its_level_allows() {
    let spec = converted("answer.jff", JFLAP);
    let told = |hints| {
        answer(&spec, json!({ "grade": { "exercise": document("e.aut", EXERCISE), "hints": hints } })).to_string()
    };

    let secrets = ["aaba", "the run on", "to mend it"];
    for (allowed, hints) in ["none", "words", "location", "repair"].into_iter().enumerate() {
        let feedback = told(hints);
        for (level, secret) in secrets.iter().enumerate() {
            assert_eq!(feedback.contains(secret), level < allowed, "{hints}: {feedback}");
        }
        assert!(!feedback.contains("Goal"));
    }
}

#[test]
fn neither_a_task_nor_a_broken_exercise_shows_the_solution() {
    let task = answer(EXERCISE, json!({ "pose": { "shown": [] } }));
    assert_eq!(task["starter"], "alphabet {a, b}\n\ndfa S {\n}\n");
    assert!(!task.to_string().contains("Goal"));

    let broken = reply(document("e.aut", &format!("{EXERCISE}assert empty Goal")), json!({ "pose": { "shown": [] } }));
    assert!(broken.get("refusal").is_some() && !broken.to_string().contains("Goal"));
}
