//! Repairs: a change that makes a wrong automaton or regex right, in words and as edits of its
//! text.

mod automata;
mod hint;

pub mod patch;
mod regexes;
mod search;
mod too_few_states;

pub use hint::{Hint, HintSearch};

pub use too_few_states::too_few_states;
