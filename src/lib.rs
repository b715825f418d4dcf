//! A small language, compiler and REPL for finite automata and regexes.
//!
//! The binary `fa` is the usual way in. To run scripts from Rust, use a [`Session`], and to mark
//! a submission, an [`AnswerKey`]. `examples/course_grader.rs` does both.

// Without the command, what only the command uses is unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod automata;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod embed;
mod eval;
mod explain;
mod formats;
mod formatter;
mod grade;
mod ide;
mod ir;
mod lower;
mod render;
mod session;
mod source;
mod spelling;
mod stack;
mod store;
mod syntax;
#[cfg(any(feature = "web", test))]
mod wasm;

pub use automata::Limits;
pub use embed::{AnswerKey, Canceller, MemoryFiles, ProblemMark};
pub use explain::Relation;
pub use grade::Status;
pub use session::{Assertion, Report, Session};

/// The whole of the `fa` command. It is here only for the binary to call.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command_line;
