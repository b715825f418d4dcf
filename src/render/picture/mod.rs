//! Pictures of automata.
//!
//! A [`Sketch`] says what is to be drawn, `place` proposes where the states might go, `route` fits
//! edges and labels round them, and [`Layout`] keeps the best, for SVG and TikZ to write out.

mod caption;
mod geometry;
mod layout;
mod mermaid;
mod place;
mod route;
#[cfg(test)]
mod samples;
mod sketch;
mod stroke;
mod svg;
mod taste;
#[cfg(test)]
mod tests;
mod text;
mod tikz;

pub use mermaid::size_warning as mermaid_size_warning;

use crate::automata::{Budget, Limit, StateDiagram};
use layout::Layout;
use sketch::Sketch;

/// What a LaTeX document needs before it can hold the result of [`tikz`].
pub const TIKZ_PREAMBLE: &str =
    "\\usepackage{tikz}\n\\usetikzlibrary{automata, arrows.meta, bending}\n";

/// A centre for each state, in pixels, for an editor that draws its own straight edges. If every
/// state has a position, those are the result.
pub fn positions(graph: &StateDiagram, budget: &Budget) -> Result<Vec<(f64, f64)>, Limit> {
    let centres = match place::given(graph) {
        Some(given) => given,
        None => place::for_editor(graph, budget)?,
    };
    Ok(centres.into_iter().map(|centre| (centre.x, centre.y)).collect())
}

/// One `<svg>` element with no ids or style sheet, so that a page can hold many.
pub fn svg(graph: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(svg::write(&Layout::of(graph, budget)?))
}

/// A `tikzpicture` environment.
pub fn tikz(graph: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(tikz::write(graph, &Layout::of(graph, budget)?))
}

/// A LaTeX document of one page, the size of the picture.
pub fn tikz_document(graph: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(tikz::document(&tikz(graph, budget)?))
}

/// A Mermaid flowchart, which its viewer lays out.
pub fn mermaid(graph: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(mermaid::write(&Sketch::of(graph, budget)?))
}
