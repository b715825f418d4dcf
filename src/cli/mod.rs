//! The `fa` command: arguments, terminals and signals. It holds no algorithms.

mod app;
mod arguments;
mod commands;
mod console;
mod formatting;
mod grading;
mod handouts;
mod lsp;
mod matching;
mod progress;
mod repl;
#[cfg(windows)]
mod wildcards;

pub use commands::main;
