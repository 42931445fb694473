//! The language server, over real standard input and output.

use std::io::BufReader;
use std::process::{Child, ChildStdout};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

struct Editor {
    sandbox: Sandbox,
    server: Child,
    replies: BufReader<ChildStdout>,
    text: String,
    diagnostics: Vec<Value>,
}

impl Editor {
    fn open(text: &str) -> Self {
        let sandbox = Sandbox::new();
        let mut server = sandbox.write("my work/lib.txt", "a*").command("lsp").spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor { sandbox, server, replies, text: text.into(), diagnostics: Vec::new() };
        editor.request("initialize", json!({"capabilities": {}}));
        editor.notify("initialized", json!({}));
        editor.notify("textDocument/didOpen", json!({"textDocument": {"uri": editor.uri(), "text": text}}));
        editor.ask("hover", "");
        editor
    }

    fn uri(&self) -> String {
        format!("file://{}", self.sandbox.path("my%20work/a.aut").display())
    }

    fn notify(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.into(), params)).write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// The whole response.
    fn request(&mut self, method: &str, params: Value) -> Value {
        Message::from(Request::new(1.into(), method.into(), params))
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
        loop {
            match Message::read(&mut self.replies).unwrap().unwrap() {
                Message::Notification(note) => {
                    self.diagnostics = note.params["diagnostics"].as_array().unwrap().clone()
                }
                response => return serde_json::to_value(response).unwrap(),
            }
        }
    }

    /// The position just after the first `before`.
    fn after(&self, before: &str) -> Value {
        let head = &self.text[..self.text.find(before).unwrap() + before.len()];
        json!({"line": head.matches('\n').count(), "character": head.rsplit('\n').next().unwrap().encode_utf16().count()})
    }

    fn ask_with(&mut self, method: &str, before: &str, new_name: &str) -> Value {
        let at = self.after(before);
        let params = json!({"textDocument": {"uri": self.uri()}, "position": at, "range": {"start": at, "end": at}, "newName": new_name});
        self.request(&format!("textDocument/{method}"), params)
    }

    fn ask(&mut self, method: &str, before: &str) -> Value {
        self.ask_with(method, before, "")["result"].clone()
    }

    fn apply(&mut self, edits: &Value) {
        let offset = |position: &Value| {
            let lines = self.text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
            lines.map(|line| line.encode_utf16().count()).sum::<usize>()
                + position["character"].as_u64().unwrap() as usize
        };
        let mut edits: Vec<_> = edits
            .as_array()
            .unwrap()
            .iter()
            .map(|edit| (offset(&edit["range"]["start"]), offset(&edit["range"]["end"]), &edit["newText"]))
            .collect();
        edits.sort_by_key(|edit| std::cmp::Reverse(edit.0));
        let mut units: Vec<u16> = self.text.encode_utf16().collect();
        edits
            .into_iter()
            .for_each(|(start, end, new)| _ = units.splice(start..end, new.as_str().unwrap().encode_utf16()));
        self.text = String::from_utf16(&units).unwrap();
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": self.uri()}, "contentChanges": [{"text": self.text}]}),
        );
        self.ask("hover", "");
    }

    fn fix(&mut self, before: &str) {
        let edits = self.ask("codeAction", before)[0]["edit"]["changes"][self.uri()].clone();
        self.apply(&edits);
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.request("shutdown", Value::Null);
            self.notify("exit", Value::Null);
            assert!(self.server.wait().unwrap().success());
        }
    }
}

const SPEC: &str = "alphabet {a, \"😀\"}\r\nimport R from \"lib.txt\"\r\n\
    dfa Even { start even; accept even; even: \"😀\" -> even, a -> odd; odd: _ -> odd }\r\n\
    assert /😀*/ <= Evne\r\nassert Even == /(😀|a😀*a)*/ and Even.odd != R\r\n";

#[test]
fn quick_fixes_mend_a_name_and_then_the_automaton() {
    let mut editor = Editor::open(SPEC);
    assert_eq!(
        editor.diagnostics[0]["range"],
        json!({"start": {"line": 3, "character": 16}, "end": {"line": 3, "character": 20}})
    );
    editor.fix("Evne");
    assert_eq!((editor.diagnostics.len(), &editor.diagnostics[0]["code"]), (1, &json!("assertion-failed")));
    editor.fix("Even ==");
    assert!(
        editor.diagnostics.is_empty() && editor.text.contains("odd: a -> even, \"😀\" -> odd }"),
        "{}",
        editor.text
    );
}

#[test]
fn a_repair_may_add_a_state() {
    let mut editor =
        Editor::open("alphabet {a, b}\npartial dfa A {\n  states p\n  start p\n  p: a -> p\n}\nassert A == /a*b.*/");
    editor.fix("assert A");
    assert_eq!(editor.diagnostics, [] as [Value; 0], "{}", editor.text);
}

#[test]
fn names_and_states_can_be_followed_and_renamed() {
    let mut editor = Editor::open(SPEC);
    assert_eq!(editor.ask("definition", "Even.o")["range"]["start"], editor.after("odd; "));
    assert_eq!(editor.ask("definition", "assert Ev")["range"]["start"], editor.after("dfa "));
    assert!(editor.ask("hover", "dfa E")["contents"]["value"].as_str().unwrap().contains("dfa with 2 states"));
    assert!(editor.ask("hover", "-> od")["contents"]["value"].as_str().unwrap().contains("reached by: \"a\", \"aa\""));
    assert!(editor.ask_with("rename", "Even.o", "even")["error"]["message"].as_str().unwrap().contains("in use"));
    for (before, new) in [("Even.o", "two words"), ("!= R", "Stars")] {
        let edits = editor.ask_with("rename", before, new)["result"]["changes"][editor.uri()].clone();
        editor.apply(&edits);
    }
    assert!(
        editor.text.matches("\"two words\"").count() == 4
            && editor.text.contains("import R as Stars")
            && editor.text.contains("!= Stars")
    );
}

#[test]
fn completion_knows_its_place() {
    let mut editor =
        Editor::open("alphabet {x}\nnfa A {\n  start p\n  q: x -> \n}\nnfa B { start r }\nassert B.\nassert ");
    let mut labels = |before| {
        editor
            .ask("completion", before)
            .as_array()
            .unwrap()
            .iter()
            .map(|item| item["label"].as_str().unwrap().to_string())
            .collect::<Vec<_>>()
    };
    assert!(labels("-> ").starts_with(&["p".to_string()]));
    assert_eq!(labels("B."), ["r"]);
    assert!(["A", "minimal", "star"].iter().all(|label| labels(".\nassert ").contains(&label.to_string())));
}

#[test]
fn tokens_and_formatting() {
    let mut editor = Editor::open("alphabet{\"😀\"} // c\nnfa A{start start}");
    let expected =
        [0, 0, 8, 0, 0, 0, 9, 4, 2, 0, 0, 6, 4, 1, 0, 1, 0, 3, 0, 0, 0, 4, 1, 6, 0, 0, 2, 5, 0, 0, 0, 6, 5, 7, 0];
    assert_eq!(editor.ask("semanticTokens/full", "")["data"], json!(expected[..]));
    let edits = editor.ask("formatting", "");
    editor.apply(&edits);
    assert_eq!(editor.text, "alphabet {\"😀\"}  // c\nnfa A {\n  start start\n}\n");
}

#[test]
fn a_hard_assertion_is_left_to_the_command() {
    let editor = Editor::open("alphabet {a, b}\nassert classes(/.*a.{60}/) > 1");
    assert_eq!((&editor.diagnostics[0]["code"], &editor.diagnostics[0]["severity"]), (&json!("undecided"), &json!(3)));
}
