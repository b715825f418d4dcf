//! Regex literals as they were written. Places are byte offsets from the opening slash.

mod classes;
mod doubts;
mod lexer;
mod parser;
mod tree;

pub use doubts::{RegexDoubt, symbol_runs};
pub use parser::{ParsedRegex, parse_regex};
pub use tree::{RegexOperand, RegexToken, RegexTree, RegexTreeKind};
