//! The constructions that make an automaton from regexes or from other automata.

pub mod compile;
pub mod determinize;
pub mod lazy_subsets;
pub mod operations;
pub mod product;
pub mod pruning;
pub mod reduced_subsets;
pub mod subsets;
pub mod thompson;
