//! A class: its download, the worker processes that mark it, and its overrides and gradebook.

// What was handed in.
mod archive;
mod download;
mod handin;
mod layouts;
mod receipts;
mod shape;
mod unpacking;

// Marking it.
mod process;
mod protocol;
mod run;
mod student;

// The instructor's spreadsheets.
mod gradebook;
mod overrides;
mod people;
mod spreadsheet;

pub use download::{looks_like_class, read_download};
pub use gradebook::Roster;
pub use handin::{Handin, number_namesakes};
pub use overrides::Overrides;
pub use process::WorkerCommand;
pub use protocol::serve;
pub use run::{ClassRun, many_missing};
pub use spreadsheet::as_cell;
