//! A small language, compiler and REPL for finite automata and regexes.
//!
//! The binary `fa` is the usual way in. To run scripts from Rust, use a [`Session`].

// Without the command, what only the command uses is unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod automata;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod eval;
mod explain;
mod formats;
mod formatter;
mod grade;
#[allow(dead_code, unused_imports, reason = "each door uses a part of it")]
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
#[cfg(feature = "web")]
mod wasm;

pub use automata::Limits;
pub use session::{Report, Session};

/// The whole of the `fa` command. It is here only for the binary to call.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command_line;
