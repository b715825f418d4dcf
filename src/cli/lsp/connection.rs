//! The main loop. One thread reads messages. The other answers all that are waiting, and only then
//! works out diagnostics, which any more typing interrupts.

use super::diagnostics::diagnostics;
use super::documents::Documents;
use super::messages::{ClientMessage, ResponseError, notify, parameter, receive, respond};
use super::requests::{TextRequest, capabilities, handler};
use super::uris::path_of;
use crate::ide::Analysis;
use crate::session::Options;
use gen_lsp_types::{Diagnostic, ErrorCodes, PublishDiagnosticsParams, TextDocumentIdentifier};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

/// A server runs all day beside other programs.
const MAX_MEMORY: usize = 256 << 20;

const DID_CHANGE: &str = "textDocument/didChange";

#[derive(Clone, Copy, PartialEq, Eq)]
enum ServerPhase {
    Uninitialized,
    Serving,
    ShutDown,
}

struct LanguageServer {
    documents: Documents,
    /// The analysis of each text whose diagnostics are up to date, by its URI.
    analyses: FxHashMap<String, Analysis>,
    /// Set when a change, or a request for completions, comes in.
    is_overtaken: Arc<AtomicBool>,
    phase: ServerPhase,
}

fn read_messages(messages: &Sender<ClientMessage>, is_overtaken: &AtomicBool) -> Option<()> {
    loop {
        let message = receive(&mut io::stdin().lock())?;
        let is_typing = matches!(
            &message,
            ClientMessage::Notification { method, .. } | ClientMessage::Request { method, .. }
                if method == DID_CHANGE || method == "textDocument/completion"
        );
        messages.send(message).ok()?;
        is_overtaken.fetch_or(is_typing, Ordering::SeqCst);
    }
}

fn publish(uri: &str, version: Option<i32>, diagnostics: Vec<Diagnostic>) -> io::Result<()> {
    let params = PublishDiagnosticsParams { uri: uri.into(), version, diagnostics };
    notify("textDocument/publishDiagnostics", params)
}

/// Serves an editor until it leaves, and says whether it shut the server down first.
pub fn serve(mut options: Options) -> io::Result<bool> {
    options.limits.max_memory = options.limits.max_memory.min(MAX_MEMORY);
    let mut server = LanguageServer {
        documents: Documents::new(options),
        analyses: FxHashMap::default(),
        is_overtaken: Arc::default(),
        phase: ServerPhase::Uninitialized,
    };
    let (sender, messages) = channel();
    let is_overtaken = server.is_overtaken.clone();
    std::thread::Builder::new().spawn(move || read_messages(&sender, &is_overtaken))?;
    while let Some(message) = server.next_message(&messages)? {
        match message {
            ClientMessage::Request { id, method, params } => {
                // Repairs come from running the script.
                if method == "textDocument/codeAction"
                    && let Some(uri) = params["textDocument"]["uri"].as_str()
                    && server.documents.open.get(uri).is_some_and(|document| document.is_stale)
                {
                    server.diagnose(uri)?;
                }
                respond(id, server.result(&method, &params))?;
            }
            ClientMessage::Notification { method, .. } if method == "exit" => break,
            ClientMessage::Notification { method, params } => server.take_note(&method, &params)?,
            ClientMessage::Malformed { id, error } => respond(id, Err(error))?,
            ClientMessage::Response => {}
        }
    }
    Ok(server.phase == ServerPhase::ShutDown)
}

impl LanguageServer {
    /// While none is waiting, brings the diagnostics up to date.
    fn next_message(
        &mut self,
        messages: &Receiver<ClientMessage>,
    ) -> io::Result<Option<ClientMessage>> {
        loop {
            self.is_overtaken.store(false, Ordering::SeqCst);
            match messages.try_recv() {
                Err(TryRecvError::Empty) => {}
                waiting => return Ok(waiting.ok()),
            }
            match self.documents.next_stale() {
                Some(uri) => self.diagnose(&uri)?,
                None => return Ok(messages.recv().ok()),
            }
        }
    }

    /// If typing overtakes the work, nothing is sent and the text stays stale.
    fn diagnose(&mut self, uri: &str) -> io::Result<()> {
        let document = &self.documents.open[uri];
        let workspace = self.documents.workspace(&document.path);
        let Some(analysis) = Analysis::unless(&self.is_overtaken, &workspace, &document.text)
        else {
            return Ok(());
        };
        publish(uri, document.version, diagnostics(&analysis, &self.documents))?;
        self.documents.open[uri].is_stale = false;
        self.analyses.insert(uri.to_owned(), analysis);
        Ok(())
    }

    /// A notification that is early, late or malformed is dropped, since it can have no reply.
    fn take_note(&mut self, method: &str, params: &Value) -> io::Result<()> {
        if self.phase != ServerPhase::Serving {
            return Ok(());
        }
        let document = &params["textDocument"];
        let last_change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        let text = last_change.unwrap_or(document)["text"].as_str();
        match (method, document["uri"].as_str(), text) {
            ("textDocument/didOpen" | DID_CHANGE, Some(uri), Some(text)) => {
                self.documents.set(uri, parameter(document, "version").ok(), text);
            }
            ("textDocument/didClose", Some(uri), _) => {
                self.documents.close(uri);
                publish(uri, None, Vec::new())?;
            }
            ("textDocument/didSave" | "workspace/didChangeWatchedFiles", ..) => {
                self.documents.note_changed_file();
            }
            _ => {}
        }
        let open = &self.documents.open;
        self.analyses.retain(|uri, _| open.get(uri).is_some_and(|document| !document.is_stale));
        Ok(())
    }

    fn result(&mut self, method: &str, params: &Value) -> Result<Value, ResponseError> {
        let refusal = |code, message| Err(ResponseError::new(code, message));
        match (self.phase, method) {
            (ServerPhase::Uninitialized, "initialize") => {
                let folders = params["workspaceFolders"].as_array().into_iter().flatten();
                let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
                self.documents.folders = uris.filter_map(Value::as_str).map(path_of).collect();
                self.phase = ServerPhase::Serving;
                Ok(json!(capabilities()))
            }
            (ServerPhase::Uninitialized, _) => {
                refusal(ErrorCodes::ServerNotInitialized, "send `initialize` first")
            }
            (ServerPhase::Serving, "initialize") => {
                refusal(ErrorCodes::InvalidRequest, "the server has been initialized already")
            }
            (ServerPhase::Serving, "shutdown") => {
                self.phase = ServerPhase::ShutDown;
                Ok(Value::Null)
            }
            (ServerPhase::Serving, _) => self.about_a_text(method, params),
            (ServerPhase::ShutDown, _) => {
                refusal(ErrorCodes::InvalidRequest, "the server has been shut down")
            }
        }
    }

    fn about_a_text(&mut self, method: &str, params: &Value) -> Result<Value, ResponseError> {
        let unknown = || {
            ResponseError::new(ErrorCodes::MethodNotFound, format!("there is no method {method}"))
        };
        let handler = handler(method).ok_or_else(unknown)?;
        let TextDocumentIdentifier { uri } = parameter(params, "textDocument")?;
        let uri = &uri.to_string();
        let mut unrun =
            if self.analyses.contains_key(uri) { None } else { self.documents.checked(uri) };
        let Some(analysis) = self.analyses.get_mut(uri).or(unrun.as_mut()) else {
            return Ok(Value::Null);
        };
        handler(&mut TextRequest { analysis, documents: &self.documents, params })
    }
}
