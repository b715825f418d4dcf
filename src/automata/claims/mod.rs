//! Claims about one word, as set-builders state them, and the exact DFA of the words that satisfy
//! one.

mod claim;
mod compile;
mod counter;
mod monitor;
mod scanning;
mod table;

pub use claim::{Claim, Pieces, Quantity, Signs, Sum, numeral_value, occurrences};
pub use compile::{ending_dfa, language_of};
