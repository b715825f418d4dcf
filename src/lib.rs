//! A small language, compiler and REPL for finite automata and regexes.
//!
//! The binary `fa` is the usual way in. To run scripts from Rust, use a [`Session`].

mod automata;
mod cli;
mod diagnostic;
mod eval;
mod explain;
mod files;
mod formats;
mod grade;
mod ir;
mod lower;
mod render;
mod session;
mod source;
mod spelling;
mod syntax;

pub use automata::Limits;
pub use session::{Report, Session};

/// The whole of the `fa` command. It is here only for the binary to call.
#[doc(hidden)]
pub use cli::main as command_line;
