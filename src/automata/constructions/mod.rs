//! The constructions that make an automaton from regexes or from other automata.

pub mod compile;
pub mod lazy_subsets;
pub mod operations;
pub mod product;
pub mod subsets;
pub mod thompson;
