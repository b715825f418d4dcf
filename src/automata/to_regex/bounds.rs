//! What a result may be written with, and how large it may be.

use crate::automata::Limit;

/// Nobody could use a longer regex.
pub const MAX_SYMBOLS: usize = 1_000_000;
pub const TOO_LARGE: Limit = Limit::Size("symbols in a regex", MAX_SYMBOLS);

/// What a result may be written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operators {
    /// Union, concatenation, star, ε and classes.
    Basic,
    /// The basic operators, and also `+`, `?` and counts.
    All,
}
