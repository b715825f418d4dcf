//! Errors and warnings about files, and safe echoes of their text.

use crate::automata::Limit;
use crate::diagnostic::{Code, cut};

/// The most characters of a file's text that one echo repeats.
const MAX_ECHO: usize = 40;

/// A warning or an error about a file, but for the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileMessage {
    pub code: Code,
    pub message: String,
    pub help: String,
    pub line: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FormatError {
    Refused(FileMessage),
    Limit(Limit),
}

impl From<Limit> for FormatError {
    fn from(limit: Limit) -> FormatError {
        FormatError::Limit(limit)
    }
}

impl From<FileMessage> for FormatError {
    fn from(message_line: FileMessage) -> FormatError {
        FormatError::Refused(message_line)
    }
}

impl FileMessage {
    pub(super) fn new(
        code: Code,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> FileMessage {
        FileMessage { code, message: message.into(), help: help.into(), line: None }
    }

    pub(super) fn at(self, line: impl Into<Option<usize>>) -> FileMessage {
        FileMessage { line: line.into(), ..self }
    }
}

pub fn no_start(help: &str) -> FileMessage {
    FileMessage::new(Code::NoStartState, "the automaton has no start state", help)
}

/// `what` is a noun with its article.
pub fn unsupported(what: &str) -> FileMessage {
    let help = "only finite automata, regexes, and Moore and Mealy machines can be read";
    FileMessage::new(Code::UnsupportedKind, format!("the file holds {what}"), help)
}

pub fn cannot_hold(format: &str, what: &str) -> FormatError {
    let help = "`.fa` and `.dot` hold every automaton and machine";
    FileMessage::new(Code::CannotHold, format!("{format} cannot hold {what}"), help).into()
}

pub fn empty_symbol() -> FileMessage {
    let help = "a symbol has at least one character";
    FileMessage::new(Code::UnsupportedSymbol, "the file has an empty symbol", help)
}

pub fn several_automata() -> FileMessage {
    let help = "put each in a file of its own";
    FileMessage::new(Code::SeveralAutomata, "the file holds several automata", help)
}

/// `text` cut short, cleaned for a terminal, and in backticks.
pub fn echo(text: &str) -> String {
    format!("`{}`", cut(text, MAX_ECHO))
}
