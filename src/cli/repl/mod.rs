//! The REPL: reads entries, and runs each through the same pipeline as a script.

mod catalogue;
mod commands;
mod completion;
mod editor;
mod entries;
mod help;
