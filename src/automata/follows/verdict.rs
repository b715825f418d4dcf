//! What a check finds.

use super::forms::StandardForm;
use crate::automata::{Label, StateId};

/// `row` and `found` are states of the hand-made table, and `state` and `due` are states of the
/// construction.
#[derive(Clone, Debug)]
pub enum WrongCell {
    Start { due: Vec<StateId> },
    Acceptance { row: StateId, state: StateId },
    Targets { row: StateId, state: StateId, column: Label, found: Vec<StateId>, due: Vec<StateId> },
}

/// Counts of the construction's cells: the start, and for each state its acceptance and its targets
/// in each column.
#[derive(Clone, Copy, Debug)]
pub struct CellScore {
    pub right: usize,
    /// How many would be right with one state in them all, and the commoner mark on each row.
    pub by_guessing: usize,
    pub all: usize,
}

impl CellScore {
    /// From 0 for what a guess gets, which is at least half, to 1 for all.
    pub fn above_chance(self) -> f64 {
        let all = self.all as f64;
        let chance = (self.by_guessing as f64).max(all / 2.0);
        if all > chance { ((self.right as f64 - chance) / (all - chance)).max(0.0) } else { 0.0 }
    }

    pub(super) fn wrong(self) -> usize {
        self.all - self.right
    }
}

#[derive(Clone, Debug)]
pub struct TableCheck {
    /// The form that the table follows, or else the one with the fewest wrong cells.
    pub form: StandardForm,
    /// Against that form or the usual one, whichever is kinder.
    pub score: CellScore,
    /// How many cells the hand-made table has, but for rows that have no part in the construction.
    pub written_cells: usize,
    /// How many of those are right.
    pub written_right: usize,
    /// Cells are taken in the order of the construction. This is `None` if the table follows it.
    pub first_wrong: Option<WrongCell>,
    /// For each state of the form, the hand-made state that rightly stands for it.
    pub rows: Vec<Option<StateId>>,
}
