//! Checks a table that was made by hand against the result of a construction, cell by cell.

mod cells;
mod check;
mod isomorphism;
mod matching;
mod state_names;

pub use check::{Construction, TableCheck, WrongCell, check_table};
