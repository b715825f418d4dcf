//! Tests of the product as its users meet it: the binary, the REPL and the exported session.

mod command;
mod expressions;
mod files;
mod formatting;
mod grading;
mod guards;
mod language_server;
mod limits;
mod manual;
mod repairs;
#[cfg(unix)]
mod repl;
mod reports;
mod support;
#[cfg(windows)]
mod windows;
