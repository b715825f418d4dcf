//! Boolean combinations of automata, and the ways to walk or build them.

pub mod build;
pub mod lockstep;
pub mod term;
