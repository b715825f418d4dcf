//! Errors, warnings and failed assertions, as data.

use crate::automata::Limit;
use crate::source::Span;
use crate::spelling::printable;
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
    /// Stable, for programs and for looking up in the manual.
    pub code: &'static str,
    pub message: String,
    /// The first is the place of the diagnostic itself.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// May run to several lines.
    pub help: String,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: String::new(),
        }
    }

    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message)
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, code, message)
    }

    /// What stopped the work, and how to allow more.
    pub fn limit(limit: Limit) -> Diagnostic {
        let (code, message, help) = match limit {
            Limit::States(cap) => (
                "state-limit",
                format!("this needs more than {cap} states"),
                "raise the limit with `--max-states N`",
            ),
            Limit::Memory(cap) => (
                "memory-limit",
                format!("this needs more than {} of memory", byte_size(cap)),
                "raise the limit with `--max-memory SIZE`, such as `--max-memory 8G`",
            ),
            Limit::Time(cap) => (
                "time-limit",
                format!("the run took more than {} s", cap.as_secs_f64()),
                "raise the limit with `--timeout SECONDS`",
            ),
            Limit::Steps => (
                "step-limit",
                "this needs too many steps".to_owned(),
                "try a smaller or simpler form of it",
            ),
            Limit::Size(what, cap) => (
                "size-limit",
                format!("this passes the limit of {cap} {what}"),
                "this limit is fixed: make it smaller, or split it up",
            ),
            Limit::Interrupted => {
                ("interrupted", "interrupted".to_owned(), "nothing after this point was run")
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
    seen: FxHashSet<(&'static str, Option<Span>, String)>,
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
                    Diagnostic::warning("too-many-diagnostics", message)
                        .help("mend those above and run again"),
                );
            }
        }
        taken
    }
}

/// `1 state`, `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A user's text, cut to fit a sentence.
pub fn brief(text: &str) -> String {
    cut(text, 48)
}

/// At most this many characters of a user's text, safe to show.
pub fn cut(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A user's text in backticks, cut to fit a sentence.
pub fn code(text: &str) -> String {
    format!("`{}`", brief(text))
}

/// The first few items with commas between, and a count of the rest.
pub fn some_of(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = name.to_lowercase();
    let tolerance =
        |candidate: &str| name.chars().count().max(candidate.chars().count()).min(12) / 3;
    let comparable =
        |candidate: &&str| name.len() <= 64 && candidate.len().abs_diff(name.len()) <= 8;
    (candidates.into_iter().filter(comparable))
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|(distance, candidate)| *distance <= tolerance(candidate))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
