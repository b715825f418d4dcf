//! TikZ pictures of automata in LaTeX files. This is no TeX engine: it follows the file's own macros
//! and styles, and refuses a picture that it cannot read whole.
//!
//! Data flows from `tokens` through `macros` and `document` (which picture), `commands` and `paths`
//! (which draw a `picture`, with `options` and `placement`), to `read` (what that means, with `text`
//! and `labels`).

mod commands;
mod document;
mod labels;
mod macros;
mod options;
mod paths;
mod picture;
mod placement;
mod read;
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
    let help = "write each state as `\\node[state] (p) {$p$};` and each edge as \
                `\\path (p) edge node {a} (q);`";
    FileMessage::new(Code::UnsupportedTikz, message, help).at(line)
}
