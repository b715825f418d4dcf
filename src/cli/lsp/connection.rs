//! The main loop. One thread reads messages. The other answers all that are waiting, and only then
//! works out diagnostics, which any more typing interrupts.

use super::diagnostics::diagnostics;
use super::documents::Documents;
use super::params::{Params, TextDocument};
use super::requests::{TextRequest, capabilities, handler};
use super::uris::path_of;
use crate::ide::Analysis;
use crate::session::Options;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};

/// A server runs all day beside other programs.
const MAX_MEMORY: usize = 256 << 20;

const DID_CHANGE: &str = "textDocument/didChange";

struct LanguageServer {
    documents: Documents,
    /// The analysis of each text whose diagnostics are up to date, by its URI.
    analyses: FxHashMap<String, Analysis>,
    /// Set when a change, or a request for completions, comes in.
    is_overtaken: Arc<AtomicBool>,
    is_shut_down: bool,
}

fn read_messages(messages: &Sender<Message>, is_overtaken: &AtomicBool) -> Option<()> {
    loop {
        let message = match Message::read(&mut io::stdin().lock()) {
            Ok(message) => message?,
            Err(error) if error.kind() == io::ErrorKind::InvalidData => continue,
            Err(_) => return None,
        };
        let is_typing = match &message {
            Message::Notification(notification) => notification.method == DID_CHANGE,
            Message::Request(request) => request.method == "textDocument/completion",
            Message::Response(_) => false,
        };
        messages.send(message).ok()?;
        is_overtaken.fetch_or(is_typing, Ordering::SeqCst);
    }
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

fn publish(uri: &str, version: Option<i64>, diagnostics: Value) -> io::Result<()> {
    let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
    if let Some(version) = version {
        params["version"] = version.into();
    }
    send(Notification::new("textDocument/publishDiagnostics".to_owned(), params))
}

/// Serves an editor until it leaves, and says whether it shut the server down first.
pub fn serve(mut options: Options) -> io::Result<bool> {
    options.limits.max_memory = options.limits.max_memory.min(MAX_MEMORY);
    let mut server = LanguageServer {
        documents: Documents::new(options),
        analyses: FxHashMap::default(),
        is_overtaken: Arc::default(),
        is_shut_down: false,
    };
    let (sender, messages) = channel();
    let is_overtaken = server.is_overtaken.clone();
    std::thread::Builder::new().spawn(move || read_messages(&sender, &is_overtaken))?;
    while let Some(message) = server.next_message(&messages)? {
        match message {
            Message::Request(request) => send(server.respond(request)?)?,
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.take_note(notification)?,
            Message::Response(_) => {}
        }
    }
    Ok(server.is_shut_down)
}

impl LanguageServer {
    /// While none is waiting, brings the diagnostics up to date.
    fn next_message(&mut self, messages: &Receiver<Message>) -> io::Result<Option<Message>> {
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

    fn take_note(&mut self, notification: Notification) -> io::Result<()> {
        let Ok(Params { text_document, mut content_changes, .. }) =
            Params::read(notification.params)
        else {
            return Ok(());
        };
        match &*notification.method {
            "textDocument/didOpen" => self.documents.set(text_document),
            DID_CHANGE => {
                if let Some(change) = content_changes.pop() {
                    self.documents.set(TextDocument { text: change.text, ..text_document });
                }
            }
            "textDocument/didClose" => {
                self.documents.close(&text_document.uri);
                publish(&text_document.uri, None, json!([]))?;
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.documents.note_changed_file();
            }
            _ => {}
        }
        self.analyses.retain(|uri, _| {
            self.documents.open.get(uri).is_some_and(|document| !document.is_stale)
        });
        Ok(())
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> io::Result<Response> {
        let outcome = match Params::read(params) {
            _ if self.is_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server has been shut down".to_owned()))
            }
            Err(error) => Err((ErrorCode::InvalidParams, error.to_string())),
            Ok(params) => {
                // Repairs come from running the script.
                let uri = &params.text_document.uri;
                if method == "textDocument/codeAction"
                    && self.documents.open.get(uri).is_some_and(|document| document.is_stale)
                {
                    self.diagnose(uri)?;
                }
                self.result(&method, params)
            }
        };
        Ok(match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        })
    }

    fn result(&mut self, method: &str, params: Params) -> Result<Value, (ErrorCode, String)> {
        if method == "initialize" {
            let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri);
            self.documents.folders =
                folders.chain(params.root_uri).map(|uri| path_of(&uri)).collect();
            return Ok(capabilities());
        } else if method == "shutdown" {
            self.is_shut_down = true;
            return Ok(Value::Null);
        }
        let unknown = || (ErrorCode::MethodNotFound, format!("there is no method {method}"));
        let handler = handler(method).ok_or_else(unknown)?;
        let uri = &params.text_document.uri;
        let mut unrun =
            if self.analyses.contains_key(uri) { None } else { self.documents.checked(uri) };
        let Some(analysis) = self.analyses.get_mut(uri).or(unrun.as_mut()) else {
            return Ok(Value::Null);
        };
        let result = handler(&mut TextRequest::new(analysis, &self.documents, &params));
        result.map(Option::unwrap_or_default).map_err(|reason| (ErrorCode::RequestFailed, reason))
    }
}
