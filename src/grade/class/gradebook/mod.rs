//! The gradebook that goes back to the course system. A cell is filled only when both its column
//! and its student are certain.

// Which column.
mod columns;
mod exports;
mod worksheet;

// Which row.
mod logins;
mod matching;

// Filling it.
mod mismatches;
mod roster;

pub use roster::Roster;
