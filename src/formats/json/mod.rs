//! Automata in JSON, in the layouts of three tools.

mod automata_lib;
mod designer;
mod read;
mod simulator;
mod values;

pub use read::read;
