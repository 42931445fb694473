//! The language server. Each change is analysed afresh under small limits, which at the size of a spec is instant.

mod analysis;
mod completion;
mod fixes;
mod hover;
mod names;
mod protocol;
mod tokens;

use std::collections::BTreeMap;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::lower::Options;
use crate::syntax::format::format;
use analysis::Analysis;

struct Document {
    text: String,
    /// `None` until it is needed.
    analysis: Option<Analysis>,
    is_published: bool,
}

struct Server {
    connection: Connection,
    options: Options,
    documents: BTreeMap<String, Document>,
}

/// Serves until the editor leaves, and says whether it left in order.
pub fn serve(options: Options) -> bool {
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "completionProvider": {"triggerCharacters": ["."]},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "documentFormattingProvider": true,
        "semanticTokensProvider": {"legend": {"tokenTypes": tokens::TYPES, "tokenModifiers": []}, "full": true},
    });
    let is_orderly = connection.initialize(capabilities).is_ok()
        && Server { connection, options: analysis::modest(options), documents: BTreeMap::new() }.run();
    // After anything else, the reading thread may be waiting for input that never comes.
    is_orderly && threads.join().is_ok()
}

impl Server {
    fn run(mut self) -> bool {
        while let Ok(message) = self.connection.receiver.recv() {
            match message {
                Message::Request(request) if request.method == "shutdown" => {
                    return self.connection.handle_shutdown(&request).is_ok();
                }
                Message::Request(request) => {
                    let response = self.answer(&request).map_or_else(
                        |(code, message)| Response::new_err(request.id.clone(), code as i32, message),
                        |result| Response::new_ok(request.id.clone(), result),
                    );
                    _ = self.connection.sender.send(response.into());
                }
                Message::Notification(notification) if notification.method == "exit" => return false,
                Message::Notification(notification) => self.take_note(&notification),
                Message::Response(_) => {}
            }
            // While keystrokes are waiting, results for the old text would only be in the way.
            if self.connection.receiver.is_empty() {
                self.publish();
            }
        }
        false
    }

    fn take_note(&mut self, Notification { method, params }: &Notification) {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let last_change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        match (method.as_str(), last_change.unwrap_or(&params["textDocument"])["text"].as_str()) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                self.documents.insert(uri.into(), Document { text: text.into(), analysis: None, is_published: false });
            }
            ("textDocument/didClose", _) => {
                self.documents.remove(uri);
                send_diagnostics(&self.connection, uri, json!([]));
            }
            // Any document may import what was saved.
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", _) => {
                self.documents
                    .values_mut()
                    .for_each(|document| (document.analysis, document.is_published) = (None, false));
            }
            _ => {}
        }
    }

    fn publish(&mut self) {
        for (uri, document) in self.documents.iter_mut().filter(|(_, document)| !document.is_published) {
            send_diagnostics(&self.connection, uri, document.analysed(uri, &self.options).diagnostics());
            document.is_published = true;
        }
    }

    fn answer(&mut self, Request { method, params, .. }: &Request) -> Result<Value, (ErrorCode, String)> {
        // An editor expects the diagnostics of a text before any answer about it.
        self.publish();
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let unknown = || (ErrorCode::MethodNotFound, format!("autc does not serve {method}"));
        let Some(document) = self.documents.get_mut(uri) else {
            return if uri.is_empty() { Err(unknown()) } else { Ok(Value::Null) };
        };
        let analysis = document.analysed(uri, &self.options);
        let at = |position: &Value| protocol::offset(&analysis.spec.file, position);
        let offset = at(&params["position"]);
        Ok(match method.as_str() {
            "textDocument/hover" => analysis.hover(offset, &self.options).into(),
            "textDocument/definition" => analysis.definition(offset).into(),
            "textDocument/references" => analysis.references(offset),
            "textDocument/rename" => analysis
                .rename(offset, params["newName"].as_str().unwrap_or_default())
                .map_err(|message| (ErrorCode::RequestFailed, message))?,
            "textDocument/completion" => analysis.completions(offset),
            "textDocument/codeAction" => {
                analysis.quick_fixes(at(&params["range"]["start"]), at(&params["range"]["end"]))
            }
            "textDocument/semanticTokens/full" => analysis.semantic_tokens(),
            "textDocument/formatting" => formatting(analysis).into(),
            _ => return Err(unknown()),
        })
    }
}

impl Document {
    fn analysed(&mut self, uri: &str, options: &Options) -> &Analysis {
        self.analysis.get_or_insert_with(|| Analysis::of(uri, &self.text, options))
    }
}

fn send_diagnostics(connection: &Connection, uri: &str, diagnostics: Value) {
    _ = connection.sender.send(
        Notification::new("textDocument/publishDiagnostics".into(), json!({"uri": uri, "diagnostics": diagnostics}))
            .into(),
    );
}

fn formatting(analysis: &Analysis) -> Option<Value> {
    let file = &analysis.spec.file;
    let formatted = format(file).ok()?;
    let whole = (formatted != file.text).then(|| protocol::edit(&file.place_of(&file.text), &formatted));
    Some(whole.into_iter().collect())
}
