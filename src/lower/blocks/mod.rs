//! The blocks of automata and machines, as state diagrams with the place of each part.

mod builder;
mod edges;
mod lines;
mod lints;
mod positions;
mod states;
mod tables;

#[cfg(any(feature = "web", test))]
pub use states::state_name;
