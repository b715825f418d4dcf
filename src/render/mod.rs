//! Turns data into text for terminals, programs, pages and printers. It holds no algorithms on
//! automata.

pub mod diagnostics;
pub mod documents;
pub mod escape;
mod frame;
pub mod json;
pub mod paint;
pub mod picture;
pub mod program;
pub mod wrap;
