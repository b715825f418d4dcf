//! What it means for a line to match.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchMode {
    /// The line is a word of the language.
    Whole,
    /// Some stretch of the line is.
    Search,
}
