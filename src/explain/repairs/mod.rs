//! Repairs: a change that makes a wrong answer right, in words and as edits of its text.

mod automata;
mod grammars;
mod hint;
mod machines;
pub mod patch;
mod proposals;
mod regex_changes;
mod regex_rewrites;
mod regexes;
mod search;
mod too_few_states;

pub use hint::{Hint, HintSearch, Repairs};
pub use machines::machine_hint;
pub use too_few_states::too_few_states;
