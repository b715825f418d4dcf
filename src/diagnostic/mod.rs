//! Errors, warnings and failed assertions, as data.

mod code;
mod phrases;

pub use code::Code;
pub use phrases::{backticked, brief, closest, counted, cut, some_of};

use crate::automata::Limit;
use crate::source::Span;
use rustc_hash::FxHashSet;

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

/// The most errors, and the most warnings, that one script reports.
pub const MAX_DIAGNOSTICS: usize = 50;

/// Gathers the diagnostics of checking, once each and up to the cap.
#[derive(Debug, Default)]
pub struct Diagnostics {
    pending: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Option<Span>, String)>,
    kept: [usize; 2],
    dropped: [usize; 2],
    /// Counts repeats and dropped errors too, so that it shows whether some stretch of work failed.
    pub errors: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let is_error = diagnostic.severity > Severity::Warning;
        self.errors += usize::from(is_error);
        if self.kept[usize::from(is_error)] == MAX_DIAGNOSTICS {
            self.dropped[usize::from(is_error)] += 1;
        } else if self.seen.insert((diagnostic.code, diagnostic.span(), diagnostic.message.clone()))
        {
            self.kept[usize::from(is_error)] += 1;
            self.pending.push(diagnostic);
        }
    }

    /// Whether another error would be shown, and so is worth the search for a suggestion.
    pub fn has_room(&self) -> bool {
        self.kept[1] < MAX_DIAGNOSTICS
    }

    /// Those not yet taken, in the order of the text.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        let mut taken = std::mem::take(&mut self.pending);
        taken.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.source, span.start)));
        for (dropped, noun) in
            std::mem::take(&mut self.dropped).into_iter().zip(["warning", "error"])
        {
            if dropped > 0 {
                let message = format!(
                    "{} not shown: the limit is {MAX_DIAGNOSTICS}",
                    counted(dropped, &format!("more {noun}"))
                );
                taken.push(
                    Diagnostic::warning(Code::TooManyDiagnostics, message)
                        .help("mend those above and run again"),
                );
            }
        }
        taken
    }
}
