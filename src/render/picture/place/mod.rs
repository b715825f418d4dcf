//! Where states might go. No one method suits every automaton, so several each make a proposal.

mod anneal;
mod grid;
mod kept;
mod layers;
mod ring;
mod skeleton;

pub use kept::given;

use super::geometry::{Point, Rect};
use super::sketch::Sketch;
use crate::automata::{Budget, Graph, Label, Limit};
use skeleton::Skeleton;

pub struct Proposal {
    pub centres: Vec<Point>,
    /// What it gives up against a reader's habits, in the units of routing costs.
    pub handicap: f64,
    /// Whether the author chose it.
    pub is_given: bool,
}

pub fn proposals(graph: &Graph, sketch: &Sketch, budget: &Budget) -> Result<Vec<Proposal>, Limit> {
    if let Some(given) = given(graph) {
        let centres = kept::uncrowded(given, sketch, budget)?;
        return Ok(vec![Proposal { centres, handicap: 0.0, is_given: true }]);
    }
    let skeleton = Skeleton::of(graph, budget)?;
    let mut grids = vec![layers::by_flow(&skeleton, budget)?];
    let mut rings = Vec::new();
    if !is_like_thompson(graph, &skeleton) {
        grids.push(layers::by_distance(&skeleton));
        grids.extend(anneal::search(&skeleton, budget)?);
        rings = ring::orders(&skeleton);
    }
    let mut proposals: Vec<Proposal> = Vec::new();
    for cells in grids {
        let centres = grid::centres(&cells, sketch);
        if proposals.iter().all(|earlier| earlier.centres != centres) {
            let handicap = 6.0 * skeleton.against_reading_order(&cells);
            proposals.push(Proposal { centres, handicap, is_given: false });
        }
    }
    for order in rings {
        let handicap = if skeleton.is_cycle(&order) { 0.0 } else { 4.0 * order.len() as f64 };
        proposals.push(Proposal {
            centres: ring::centres(&order, sketch),
            handicap,
            is_given: false,
        });
    }
    Ok(proposals)
}

/// Centres that suit straight edges and small states, at a cost linear in a large graph.
pub fn for_editor(graph: &Graph, budget: &Budget) -> Result<Vec<Point>, Limit> {
    const HALF_STEP: Point = Point { x: 70.0, y: 55.0 };
    const CORNER: Point = Point { x: 80.0, y: 80.0 };
    let skeleton = Skeleton::of(graph, budget)?;
    let searched = anneal::search(&skeleton, budget)?.into_iter().next();
    let cells = searched.unwrap_or_else(|| layers::by_distance(&skeleton));
    let scaled = |cell: &grid::Cell| {
        Point::new(HALF_STEP.x * f64::from(cell.column), HALF_STEP.y * f64::from(cell.row))
    };
    let centres: Vec<_> = cells.iter().map(scaled).collect();
    let shift = CORNER - Rect::of_points(&centres).min;
    Ok(centres.into_iter().map(|centre| centre + shift).collect())
}

/// Readers know these in one shape only, the one that mirrors the regex, however long it gets.
fn is_like_thompson(graph: &Graph, skeleton: &Skeleton) -> bool {
    let mut reading = graph.edges.iter().filter(|edge| edge.label != Label::Epsilon);
    reading.all(|edge| skeleton.successors[edge.from as usize] == [edge.to as usize])
        && graph.edges.iter().any(|edge| edge.label == Label::Epsilon)
        && skeleton.successors.iter().all(|next| next.len() <= 2)
        && graph.edges.iter().all(|edge| !graph.starts.contains(&edge.to))
}
