//! Hints, and what a search for one is given.

use crate::automata::repair::RepairScope;
use crate::diagnostic::Help;
use crate::source::{Sources, Span};

#[derive(Clone, Debug)]
pub struct Hint {
    pub edits: usize,
    /// The fewest edits of the kinds that earn credit, if some were found.
    pub credited_edits: Option<usize>,
    /// It has no fix if the answer is a file.
    pub help: Help,
    pub labels: Vec<(Span, String)>,
    /// The whole repaired block or regex.
    pub source: String,
}

#[derive(Clone, Copy)]
pub struct HintSearch<'a> {
    pub sources: &'a Sources,
    pub scope: RepairScope,
    /// If not, only the edits that earn credit are looked for.
    pub wants_advice: bool,
}
