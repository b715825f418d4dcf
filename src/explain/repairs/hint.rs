//! Hints, and what a search for one is given.

use crate::automata::repair::RepairScope;
use crate::ir::RegexReader;
use crate::source::{Sources, Span, TextEdit};

#[derive(Clone, Debug)]
pub struct Hint {
    pub edits: usize,
    /// The fewest edits of the kinds that earn credit, if some were found.
    pub credited_edits: Option<usize>,
    /// What to change; for a block, with the lines as they are and as they should be.
    pub advice: String,
    pub labels: Vec<(Span, String)>,
    /// The whole repaired block or regex.
    pub source: String,
    /// None for a file.
    pub fix: Vec<TextEdit>,
}

#[derive(Clone, Copy)]
pub struct HintSearch<'a> {
    pub sources: &'a Sources,
    /// Each change of a regex is made to its text and read afresh, so the advice means what it
    /// says.
    pub read_regex: RegexReader,
    pub scope: RepairScope,
    /// If not, only the edits that earn credit are looked for.
    pub wants_advice: bool,
}
