//! Where the results of a run go, as they come.

use crate::diagnostic::{Diagnostic, Severity};
use crate::explain::{Failure, Relation};
use crate::source::{Sources, Span};

pub struct Verdict {
    pub statement: Span,
    /// What an assertion that passed has shown.
    pub relation: Option<Relation>,
    pub failure: Option<Failure>,
}

pub trait Sink {
    fn output(&mut self, text: &str);

    fn diagnostic(&mut self, diagnostic: &Diagnostic, sources: &Sources);

    fn verdict(&mut self, verdict: &Verdict, sources: &Sources);

    /// Work on a statement begins.
    fn begin(&mut self, _statement: Span, _sources: &Sources) {}

    /// False once nobody reads the output, which is then not worked out.
    fn wants_output(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub warnings: usize,
    pub errors: usize,
    pub limits: usize,
}

impl Tally {
    pub fn count(&mut self, severity: Severity) {
        *match severity {
            Severity::Warning => &mut self.warnings,
            Severity::Failure => &mut self.failed,
            Severity::Limit => &mut self.limits,
            Severity::Error => &mut self.errors,
        } += 1;
    }

    /// Errors and reached limits alike: each stops some of the work.
    pub fn stops(self) -> usize {
        self.errors + self.limits
    }

    /// Whether nothing has stopped the work.
    pub fn is_sound(self) -> bool {
        self.stops() == 0
    }

    pub fn exit_status(self) -> u8 {
        [(self.errors, 2), (self.limits, 3), (self.failed, 1)]
            .into_iter()
            .find(|(count, _)| *count > 0)
            .map_or(0, |(_, status)| status)
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.passed += other.passed;
        self.failed += other.failed;
        self.warnings += other.warnings;
        self.errors += other.errors;
        self.limits += other.limits;
    }
}
