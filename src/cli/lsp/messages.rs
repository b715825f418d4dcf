//! JSON-RPC messages, each after a header that gives its length.

use gen_lsp_types::{ErrorCodes, LspErrorCodes};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

/// Twice the longest script, to leave room for JSON's escapes.
const MAX_MESSAGE_BYTES: u64 = 128 << 20;
const MAX_HEADER_BYTES: u64 = 1 << 20;

pub enum ClientMessage {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The id is null if it could not be read.
    Malformed {
        id: Value,
        error: ResponseError,
    },
    Response,
}

#[derive(Serialize)]
pub struct ResponseError {
    code: ErrorCodes,
    message: String,
}

impl ResponseError {
    pub fn new(code: ErrorCodes, message: impl Into<String>) -> ResponseError {
        ResponseError { code, message: message.into() }
    }

    /// The request was well formed, but cannot be carried out.
    pub fn failed(reason: impl Into<String>) -> ResponseError {
        ResponseError::new(ErrorCodes::Custom(LspErrorCodes::RequestFailed.into()), reason)
    }
}

/// One parameter. Those that the server does not need are never read, so they cannot be wrong.
pub fn parameter<T: DeserializeOwned>(params: &Value, name: &str) -> Result<T, ResponseError> {
    T::deserialize(&params[name])
        .map_err(|error| ResponseError::new(ErrorCodes::InvalidParams, format!("{name}: {error}")))
}

fn classified(mut message: Value) -> ClientMessage {
    let is_response = message.get("result").or(message.get("error")).is_some();
    let [id, method, params] =
        ["id", "method", "params"].map(|key| message.get_mut(key).map(Value::take));
    let params = params.unwrap_or(Value::Null);
    let is_id = |id: &Value| id.is_number() || id.is_string();
    match (id, method) {
        (None | Some(Value::Null), Some(Value::String(method))) => {
            ClientMessage::Notification { method, params }
        }
        (Some(id), Some(Value::String(method))) if is_id(&id) => {
            ClientMessage::Request { id, method, params }
        }
        (_, None) if is_response => ClientMessage::Response,
        (id, _) => {
            let message = "a request needs a method, and a number or a string as its id";
            let error = ResponseError::new(ErrorCodes::InvalidRequest, message);
            ClientMessage::Malformed { id: id.filter(is_id).into(), error }
        }
    }
}

/// `None` at the end of the input.
pub fn receive(input: &mut impl BufRead) -> Option<ClientMessage> {
    let unparsed = |message| ClientMessage::Malformed {
        id: Value::Null,
        error: ResponseError::new(ErrorCodes::ParseError, message),
    };
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input
            .take(MAX_HEADER_BYTES)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The body of a message that was refused runs on into the next header.
        match line.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse().ok(),
            None if line.trim().is_empty() => break,
            None => {}
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_MESSAGE_BYTES) else {
        return Some(unparsed(format!(
            "Content-Length must be a number up to {MAX_MESSAGE_BYTES}"
        )));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_or_else(|error| unparsed(error.to_string()), classified))
}

fn send(mut message: Value) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    // Edits are kept in a hash map, whose order would differ from run to run.
    message.sort_all_objects();
    let body = message.to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

pub fn respond(id: Value, outcome: Result<Value, ResponseError>) -> io::Result<()> {
    send(match outcome {
        Ok(result) => json!({ "id": id, "result": result }),
        Err(error) => json!({ "id": id, "error": error }),
    })
}

pub fn notify(method: &str, params: impl Serialize) -> io::Result<()> {
    send(json!({ "method": method, "params": params }))
}
