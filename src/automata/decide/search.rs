//! What the scheduler asks of each method.

use crate::automata::{Budget, ClassId, Limit};

pub enum SearchStatus {
    Working,
    NoWord,
    Word(Vec<ClassId>),
}

/// A search that can be put down and taken up again.
pub trait Search {
    /// Does one small piece of work.
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit>;

    /// The states and bytes that it holds.
    fn footprint(&self) -> (usize, usize);
}
