//! TikZ pictures of automata in LaTeX files. This is no TeX engine: it follows the file's own
//! macros and styles, and refuses a picture that it cannot read whole. The stages are:
//!
//! 1. `tokens`, `macros` and `document` find the picture.
//! 2. `commands` and `paths`, with `options` and `placement`, draw its nodes and lines.
//! 3. `automaton` tells states and edges among those, and `text` what is written on them.
//!    `designer` does so for a picture that has only the plain shapes of `strokes`.
//! 4. `respelling` and `read` give that text its meaning.

mod automaton;
mod commands;
mod designer;
mod document;
mod macros;
mod options;
mod paths;
mod picture;
mod placement;
mod read;
mod respelling;
mod strokes;
mod text;
mod tokens;

pub use read::read;
pub use text::typeset;

use crate::diagnostic::Code;
use crate::formats::messages::FileMessage;

/// Whether `head` begins like a LaTeX file.
pub fn opens_document(head: &str) -> bool {
    let mut lines = head.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('%')).unwrap_or_default();
    first.starts_with("\\documentclass") || first.starts_with("\\begin{tikzpicture}")
}

/// For what TeX would refuse too.
fn malformed(message: impl Into<String>, line: usize) -> FileMessage {
    FileMessage::new(Code::MalformedTikz, message, "check that LaTeX compiles the file").at(line)
}

/// For what TeX would draw, but cannot be read here with certainty.
fn unsupported_tikz(message: impl Into<String>, line: usize) -> FileMessage {
    let help = "write each state as `\\node[state] (p) {$p$};` and each edge as `\\path (p) edge \
                node {a} (q);`";
    FileMessage::new(Code::UnsupportedTikz, message, help).at(line)
}
