//! What can be measured of a language or a DFA, beyond whether it has a word.

pub mod closeness;
pub mod counting;
pub mod learn;
pub mod structure;
