//! Boolean combinations of automata, and the ways to walk or build them.

pub mod bottom_up;
pub mod build;
mod circuit;
pub mod lockstep;
pub mod term;
