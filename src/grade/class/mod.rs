//! A class: its download, the worker processes that mark it, and its overrides and gradebook.

// What was handed in.
mod archive;
mod download;
mod handin;
mod layouts;
mod unpacking;

// Marking it.
mod process;
mod protocol;
mod run;
mod student;

// The instructor's spreadsheets.
mod columns;
mod overrides;
mod roster;
mod spreadsheet;

pub use download::{looks_like_class, read_download};
pub use handin::Handin;
pub use overrides::Overrides;
pub use process::WorkerCommand;
pub use protocol::serve;
pub use roster::Roster;
pub use run::{ClassRun, many_missing};
pub use spreadsheet::as_cell;
