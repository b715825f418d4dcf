//! Languages as set-builders describe them, regular or not. Three methods read one predicate, and
//! tests hold them against a plain generator: `matching` tests one word, `compile` builds an
//! automaton, and `translation` gives the arithmetic that holds of a whole family of words.

// What a description says.
mod one_word;
mod predicate;
mod terms;
mod values;

// The three methods.
mod block_words;
mod compile;
mod construct;
mod matching;
mod piecewise;
mod residuals;
mod translation;

// Questions about a language that has no automaton.
mod cover;
mod listing;
mod regularity;
mod witness;

pub use matching::Membership;
pub use predicate::{Description, Predicate};
pub use terms::{Gauge, NumberTerm, Substitute, Variable, WordPart, WordPattern};
pub use translation::{Obstacle, Translator};
pub use values::{Assigned, Assignment};
pub use witness::WordSearch;
