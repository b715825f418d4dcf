//! Errors, warnings and failed assertions, as data.

mod code;
mod list;
mod phrases;

pub use code::Code;
pub use list::{Diagnostics, MAX_DIAGNOSTICS};
pub use phrases::{backticked, brief, closest, counted, cut, some_of};

use crate::automata::Limit;
use crate::source::{Span, TextEdit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    /// An assertion that does not hold.
    Failure,
    Limit,
    Error,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// The first is the place of the diagnostic itself.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// May run to several lines.
    pub help: String,
    /// The edits that carry out the help, if a program can.
    pub fix: Box<[TextEdit]>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: String::new(),
            fix: Box::default(),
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
        Diagnostic::new(Severity::Limit, code, message).help(help)
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.labels.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = help.into();
        self
    }

    /// Adds an edit to the fix.
    pub fn edit(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.fix = self.fix.into_iter().chain([TextEdit::new(span, text)]).collect();
        self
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
