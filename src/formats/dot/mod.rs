//! Graphviz's DOT. It has no standard for automata, so the reader goes by how a drawing looks.

mod attributes;
mod escapes;
mod graph;
mod markers;
mod read;
mod syntax;
mod tool;
mod write;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    grammar,
    "/dot.rs"
);

pub use read::read;
pub use syntax::opens_graph;
pub use write::write;
