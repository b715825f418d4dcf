//! Flat containers with no allocation for each state.

pub mod bits;
pub mod interner;
pub mod pairs;
pub mod prefetch;
pub mod rows;
pub mod sorted;
pub mod word_tree;
