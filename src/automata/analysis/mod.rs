//! What can be measured of a language or a DFA, beyond whether it has a word.

pub mod closeness;
pub mod counting;
mod enumeration;
pub mod learn;
pub mod nerode;
mod numbers;
pub mod output_closeness;
pub mod recurrence;
pub mod sampling;
pub mod structure;
mod w_method;
