//! Errors, warnings and failed assertions, as data.

mod code;
mod list;
mod phrases;

pub use code::Code;
pub use list::{Diagnostics, MAX_DIAGNOSTICS};
pub use phrases::{
    backticked, backticked_symbol, brief, brief_word, closest, counted, cut, sentence, some_of,
    state_names,
};

use crate::automata::Limit;
use crate::source::{Span, TextEdit};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Warning,
    /// An assertion that does not hold.
    Failure,
    Limit,
    Error,
}

/// A sentence, with the sentences that belong under it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Note {
    pub text: String,
    pub details: Vec<String>,
}

impl<T: Into<String>> From<T> for Note {
    fn from(text: T) -> Note {
        Note { text: text.into(), details: Vec::new() }
    }
}

impl Note {
    /// Its sentences as lines of plain text, with the details indented.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        let details = self.details.iter().map(|detail| format!("  {detail}"));
        [self.text.clone()].into_iter().chain(details)
    }
}

/// A line under a help: one of the user's that a fix changes, or a command to copy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "text", rename_all = "lowercase")]
pub enum HelpLine {
    Removed(String),
    Added(String),
    Command(String),
}

impl std::fmt::Display for HelpLine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            HelpLine::Removed(line) => write!(formatter, "- {line}"),
            HelpLine::Added(line) => write!(formatter, "+ {line}"),
            HelpLine::Command(line) => formatter.write_str(line),
        }
    }
}

/// What to do about a diagnostic.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Help {
    /// One line, which is empty if there is no advice.
    pub text: String,

    pub lines: Vec<HelpLine>,
    /// The edits that carry out the advice, if a program can.
    pub fix: Vec<TextEdit>,
    /// The text says nothing but what the fix writes, and so is wrong if that is.
    pub is_proposal: bool,
    /// The advice is to set a flag, which only a user of the command can do.
    pub needs_flag: bool,
}

/// The advice, and then its lines.
impl std::fmt::Display for Help {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.text)?;
        self.lines.iter().try_for_each(|line| write!(formatter, "\n{line}"))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The first is the place of the diagnostic itself.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<Note>,
    pub help: Box<Help>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Box::default(),
        }
    }

    pub fn error(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message)
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, message)
    }

    /// What stopped the work, and how to allow more.
    pub fn limit(limit: Limit) -> Diagnostic {
        let (code, message, help) = match limit {
            Limit::States(cap) => (
                Code::StateLimit,
                format!("this needs more than {cap} states"),
                "raise the limit with `--max-states N`",
            ),
            Limit::Memory(cap) => (
                Code::MemoryLimit,
                format!("this needs more than {} of memory", byte_size(cap)),
                "raise the limit with `--max-memory SIZE`, such as `--max-memory 8G`",
            ),
            Limit::Time(cap) => (
                Code::TimeLimit,
                format!("the run took more than {} s", cap.as_secs_f64()),
                "raise the limit with `--timeout SECONDS`",
            ),
            Limit::Steps => (
                Code::StepLimit,
                "this needs too many steps".to_owned(),
                "try a smaller or simpler form of it",
            ),
            Limit::Size(what, cap) => (
                Code::SizeLimit,
                format!("this passes the limit of {cap} {what}"),
                "this limit is fixed: make it smaller, or split it up",
            ),
            Limit::Interrupted => {
                (Code::Interrupted, "interrupted".to_owned(), "nothing after this point was run")
            }
        };
        let mut diagnostic = Diagnostic::new(Severity::Limit, code, message).help(help);
        diagnostic.help.needs_flag =
            matches!(limit, Limit::States(_) | Limit::Memory(_) | Limit::Time(_));
        diagnostic
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.labels.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<Note>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.text = help.into();
        self
    }

    pub fn command(mut self, command: &str) -> Diagnostic {
        self.help.lines.push(HelpLine::Command(command.to_owned()));
        self
    }

    /// Adds an edit to the fix.
    pub fn edit(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.help.fix.push(TextEdit::new(span, text));
        self
    }

    /// A fix, with the help that shows its text after `lead`.
    pub fn propose(mut self, lead: &str, span: Span, text: &str) -> Diagnostic {
        self.help.is_proposal = true;
        self.help(format!("{lead} {}", backticked(text.trim()))).edit(span, text)
    }

    /// A fix that writes `text`, which is how the name `near` is spelt.
    pub fn did_you_mean(self, near: &str, span: Span, text: &str) -> Diagnostic {
        self.propose("", span, text).help(format!("did you mean {}?", backticked(near)))
    }

    pub fn add_label(&mut self, span: Span, label: impl Into<String>) {
        self.labels.push((span, label.into()));
    }

    pub fn add_note(&mut self, note: impl Into<Note>) {
        self.notes.push(note.into());
    }

    /// Adds a sentence under the last note, or as a note if there is none.
    pub fn add_detail(&mut self, detail: String) {
        match self.notes.last_mut() {
            Some(note) => note.details.push(detail),
            None => self.notes.push(detail.into()),
        }
    }

    pub fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.0)
    }
}

fn byte_size(bytes: usize) -> String {
    let unit =
        [(30, "GB"), (20, "MB"), (10, "KB")].into_iter().find(|(shift, _)| bytes >> shift > 0);
    let (shift, name) = unit.unwrap_or((0, "bytes"));
    format!("{} {name}", (bytes as f64 / (1u64 << shift) as f64 * 10.0).round() / 10.0)
}
