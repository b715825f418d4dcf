//! Lexing and parsing: from text to a tree with spans. It knows nothing of what anything means.

pub mod ast;
mod block_tokens;
mod builder;
mod counts;
mod lexer;
pub mod math;
mod math_tokens;
mod mistakes;
mod normal;
mod parser;
pub mod regex;
mod table_lines;
mod table_rows;
mod tables;
pub mod token;

pub use parser::{Parsed, lex, parse, quoted_atom, without_comments};
