//! What every reader works with: the caller's options, a budget, and the warnings so far.

use super::messages::FileMessage;
use super::options::ReadOptions;
use crate::automata::{Budget, StateId};
use crate::diagnostic::Code;
use indexmap::IndexMap;
use std::cell::RefCell;

/// The most warnings of one code from one file.
const MAX_ALIKE: usize = 5;

pub struct ReadContext<'a> {
    pub options: &'a ReadOptions,
    pub budget: &'a Budget,
    /// The first few of each code.
    warnings: RefCell<Vec<FileMessage>>,
    counts: RefCell<IndexMap<Code, usize>>,
}

impl<'a> ReadContext<'a> {
    pub fn new(options: &'a ReadOptions, budget: &'a Budget) -> ReadContext<'a> {
        ReadContext { options, budget, warnings: RefCell::default(), counts: RefCell::default() }
    }

    pub fn add_warning(&self, warning: FileMessage) {
        let count =
            *self.counts.borrow_mut().entry(warning.code).and_modify(|n| *n += 1).or_insert(1);
        self.warnings.borrow_mut().extend((count <= MAX_ALIKE).then_some(warning));
    }

    pub fn warn(&self, code: Code, message: &str, help: &str, line: impl Into<Option<usize>>) {
        self.add_warning(FileMessage::new(code, message, help).at(line));
    }

    /// For a warning about the whole file, which more cases would only repeat.
    pub fn warn_once(&self, code: Code, message: &str, help: &str, line: Option<usize>) {
        if !self.counts.borrow().contains_key(&code) {
            self.warn(code, message, help, line);
        }
    }

    pub fn warn_of_weights(&self, line: Option<usize>) {
        let help = "a word is accepted whatever its weight";
        self.warn_once(Code::IgnoredWeights, "weights were ignored", help, line);
    }

    /// The start of a file that has this many `states` and marks none of them, or else `error`.
    pub fn start_or(&self, states: usize, error: FileMessage) -> Result<StateId, FileMessage> {
        self.options.assumed_start.filter(|&index| index < states).map(StateId::new).ok_or(error)
    }

    pub fn into_warnings(self) -> Vec<FileMessage> {
        let mut warnings = self.warnings.into_inner();
        for (code, count) in self.counts.into_inner().into_iter().filter(|&(_, n)| n > MAX_ALIKE) {
            let last = warnings.iter_mut().rfind(|warning| warning.code == code);
            last.expect("the first few are kept").message +=
                &format!(" (and {} more like it)", count - MAX_ALIKE);
        }
        warnings
    }
}
