//! Sheets: the problems of a key, or of a handout that has no answers, as tasks to work on.

mod controls;
mod hand_in;
mod tasks;

pub use controls::Control;
pub use tasks::{Sheet, SheetTask, ShownDefinition};
