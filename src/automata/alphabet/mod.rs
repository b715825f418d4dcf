//! Symbols, sets of them, and their classes.

pub mod classes;
pub mod symbol;
pub mod symbol_set;
