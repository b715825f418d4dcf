//! The formatter. It changes only white space, and keeps the author's line breaks: the tokens are
//! spaced, set out in lines and aligned in columns.

mod columns;
mod layout;
mod pieces;
mod tables;
#[cfg(test)]
mod tests;

pub use layout::formatted;
