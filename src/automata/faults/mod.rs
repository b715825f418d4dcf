//! Faults: provable facts about why an answer has the wrong language, short of a repair.

mod classic;
mod pieces;
mod splitting;
mod states;
#[cfg(test)]
mod tests;

pub use classic::{
    ClassicError, classic_error, differ_only_on_empty_word, is_swapped_complement, wrong_words,
};
pub use pieces::{Anchor, missing_piece};
pub use splitting::{Splitting, split};
pub use states::{Confusion, StateFault, machine_confusion, state_fault};
