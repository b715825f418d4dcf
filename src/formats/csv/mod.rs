//! Transition tables in CSV or TSV: a row for each state and a column for each symbol.
//!
//! `grid` cuts the text into cells, `layout` finds the heading and the states among them, and
//! `read` makes the edges.

mod delimiter;
mod grid;
mod layout;
mod read;

pub use delimiter::delimiter_of;
pub use read::read;

use crate::diagnostic::Code;
use crate::formats::messages::FileMessage;

fn malformed(message: impl Into<String>, line: usize) -> FileMessage {
    let help = "a table has the symbols in its first row, like `state,0,1`, and then a row for \
                each state, like `->*p,p,q`";
    FileMessage::new(Code::MalformedTable, message, help).at(line)
}
