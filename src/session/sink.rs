//! Sinks: where the results of a run go, as data and as they come.

use crate::automata::{Budget, Limit};
use crate::diagnostic::{Diagnostic, Severity};
use crate::explain::document::Block;
use crate::explain::{Failure, Relation};
use crate::source::{Sources, Span};

/// The outcome of one assertion.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub statement: Span,
    /// How its two languages relate, if it compares two and that is known.
    pub relation: Option<Relation>,
    pub failure: Option<Failure>,
}

pub trait Sink {
    /// What the statement now running prints. Drawing its pictures is work, and takes the budget.
    fn document(&mut self, blocks: &[Block], budget: &Budget) -> Result<(), Limit>;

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
    /// Counts a diagnostic, and hands it to `sink`.
    pub fn report(&mut self, diagnostic: &Diagnostic, sources: &Sources, sink: &mut dyn Sink) {
        match diagnostic.severity {
            Severity::Warning => self.warnings += 1,
            Severity::Failure => self.failed += 1,
            Severity::Limit => self.limits += 1,
            Severity::Error => self.errors += 1,
        }
        sink.diagnostic(diagnostic, sources);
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
        match self {
            Tally { errors: 1.., .. } => 2,
            Tally { limits: 1.., .. } => 3,
            Tally { failed: 1.., .. } => 1,
            _ => 0,
        }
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

/// One run of one script or operand: its budget, its sink, and how it has gone so far.
pub(super) struct Execution<'a> {
    pub budget: Budget,
    pub sink: &'a mut dyn Sink,
    pub tally: Tally,
}

impl<'a> Execution<'a> {
    pub fn new(budget: Budget, sink: &'a mut dyn Sink) -> Execution<'a> {
        Execution { budget, sink, tally: Tally::default() }
    }

    pub fn emit(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>, sources: &Sources) {
        for diagnostic in diagnostics {
            self.tally.report(&diagnostic, sources, self.sink);
        }
    }
}
