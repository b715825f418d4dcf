//! Mathematical notation: set-builders and patterns as they are typed, or pasted from a PDF or from
//! LaTeX. Like a regex, such a text is parsed late, once the alphabet and the names are known.

mod extent;
mod glyphs;
mod lexer;
mod parser;
mod phrases;
mod roles;
mod scripts;
mod signs;
mod token;
pub mod tree;

pub use extent::{builder_extent, comments, mentioned_names, pattern_length};
pub use lexer::Vocabulary;
pub use parser::{parse_builder, parse_pattern};
