//! A list of diagnostics without repeats, and with a cap.

use super::phrases::counted;
use super::{Code, Diagnostic};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// The most errors, and the most warnings, that one script reports.
pub const MAX_DIAGNOSTICS: usize = 50;

#[derive(Debug, Default)]
struct Quota {
    kept: usize,
    dropped: usize,
}

#[derive(Debug, Default)]
pub struct Diagnostics {
    pending: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Option<Span>, String)>,
    warnings: Quota,
    errors: Quota,
    error_count: usize,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let quota = if diagnostic.is_warning() {
            &mut self.warnings
        } else {
            self.error_count += 1;
            &mut self.errors
        };
        if quota.kept == MAX_DIAGNOSTICS {
            quota.dropped += 1;
        } else if self.seen.insert((diagnostic.code, diagnostic.span(), diagnostic.message.clone()))
        {
            quota.kept += 1;
            self.pending.push(diagnostic);
        }
    }

    /// Counts repeats and dropped errors too, so that it shows whether some stretch of work failed.
    pub fn error_count(&self) -> usize {
        self.error_count
    }

    /// Whether another error would be shown, and so is worth the search for a suggestion.
    pub fn has_room(&self) -> bool {
        self.errors.kept < MAX_DIAGNOSTICS
    }

    pub fn pending(&mut self) -> &mut [Diagnostic] {
        &mut self.pending
    }

    /// Those not yet taken, in the order of the text.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        let mut taken = std::mem::take(&mut self.pending);
        taken.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.source, span.start)));
        for (quota, noun) in
            [(&mut self.warnings, "more warning"), (&mut self.errors, "more error")]
        {
            let dropped = std::mem::take(&mut quota.dropped);
            if dropped > 0 {
                let rest = counted(dropped, noun);
                let message = format!("{rest} not shown: the limit is {MAX_DIAGNOSTICS}");
                let notice = Diagnostic::warning(Code::TooManyDiagnostics, message);
                taken.push(notice.help("fix those above and run again"));
            }
        }
        taken
    }
}
