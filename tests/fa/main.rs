//! Tests of the product as its users meet it: the binary, the REPL and the exported session.

mod boundaries;
mod claims;
mod classes;
mod command;
mod downloads;
mod exports;
mod expressions;
mod files;
mod fixes;
mod formatting;
mod gradebooks;
mod grading;
mod guards;
mod handouts;
mod kinds;
mod language_server;
mod library;
mod limits;
mod manual;
mod patterns;
mod proofs;
mod regexes;
mod repairs;
#[cfg(unix)]
mod repl;
mod reports;
mod review_list;
mod settings;
mod steps;
mod support;
mod tables;
mod verdicts;
#[cfg(windows)]
mod windows;
