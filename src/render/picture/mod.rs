//! Pictures of automata.
//!
//! A [`Sketch`] says what is to be drawn, `place` proposes where the states might go, `route` fits
//! edges and labels round them, and [`Layout`] keeps the best, for SVG and TikZ to write out.

mod aesthetics;
mod cache;
mod caption;
mod geometry;
mod layout;
mod mermaid;
mod place;
mod route;
#[cfg(test)]
mod samples;
#[cfg(any(feature = "web", test))]
pub mod scene;
mod sketch;
mod stroke;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod tikz;

pub use cache::PictureCache;
pub use mermaid::size_warning as mermaid_size_warning;

pub use tikz::TIKZ_PREAMBLE;

use crate::automata::{Budget, Limit, StateDiagram};
use layout::Layout;
use sketch::Sketch;

/// A centre for each state, in pixels, for an editor that draws its own straight edges. A state
/// that has a position keeps it.
pub fn positions(diagram: &StateDiagram, budget: &Budget) -> Result<Vec<(f64, f64)>, Limit> {
    let centres = place::for_editor(diagram, budget)?;
    Ok(centres.into_iter().map(|centre| (centre.x, centre.y)).collect())
}

/// One `<svg>` element with no ids or style sheet, so that a page can hold many.
pub fn svg(diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(svg::write(&Layout::of(diagram, budget)?))
}

/// The picture as plain data. Unlike [`svg`], it never moves a state that has a position.
#[cfg(any(feature = "web", test))]
pub fn scene(diagram: &StateDiagram, budget: &Budget) -> Result<scene::Scene, Limit> {
    Ok(scene::Scene::of(diagram, &Layout::exact(diagram, budget)?))
}

/// A `tikzpicture` environment.
pub fn tikz(diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(tikz::write(diagram, &Layout::of(diagram, budget)?))
}

/// A LaTeX document of one page, the size of the picture.
pub fn tikz_document(diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(tikz::document(&tikz(diagram, budget)?))
}

/// A Mermaid flowchart, which its viewer lays out.
pub fn mermaid(diagram: &StateDiagram, budget: &Budget) -> Result<String, Limit> {
    Ok(mermaid::write(&Sketch::of(diagram, budget)?))
}
