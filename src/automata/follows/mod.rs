//! Checks a table that was made by hand against the result of a construction, cell by cell.

mod cells;
mod check;
mod checker;
mod forms;
mod isomorphism;
mod matching;
mod naming;
mod reasons;
mod state_names;
#[cfg(test)]
mod tests;
mod verdict;

pub use check::{check_table, follows};
pub use forms::{Closing, Construction, FormVariant, Recipe};
pub use reasons::{CellReason, find_reason};
pub use verdict::{CellScore, TableCheck, WrongCell};
