//! Where states might go. No one method suits every automaton, so several each make a proposal.

mod anneal;
mod energy;
mod grid;
mod kept;
mod layers;
mod pairs;
mod ring;
mod skeleton;

pub use kept::{are_roomy, uncrowded};

use super::geometry::{Point, Rect};
use super::sketch::Sketch;
use crate::automata::{Budget, Label, Limit, StateDiagram};
use grid::GridCell;
use skeleton::Skeleton;

// Handicaps for each state. For scale, one crossing costs about 50.
const AGAINST_READING_ORDER: f64 = 14.0;
const RING_HANDICAP: f64 = 9.0;
const CYCLE_BONUS: f64 = 2.0;
const ROW_BONUS: f64 = 14.0;

pub struct Placement {
    pub centres: Vec<Point>,
    /// What it gives up against a reader's habits, in the units of routing costs.
    pub handicap: f64,
}

/// A centre for each state, if any has a position. Those that have one are exactly there.
pub fn positioned(
    diagram: &StateDiagram,
    sketch: &Sketch,
    budget: &Budget,
) -> Result<Option<Vec<Point>>, Limit> {
    let given = kept::given(diagram);
    if given.iter().all(Option::is_none) {
        return Ok(None);
    }
    kept::completed(given, &Skeleton::of(diagram, budget)?.breadth_first, sketch, budget).map(Some)
}

/// The likelier come first.
pub fn proposals(
    diagram: &StateDiagram,
    sketch: &Sketch,
    budget: &Budget,
) -> Result<Vec<Placement>, Limit> {
    let skeleton = Skeleton::of(diagram, budget)?;
    let on_grid = |cells: Vec<GridCell>, bonus: f64| Placement {
        centres: grid::centres(&cells, sketch),
        handicap: AGAINST_READING_ORDER * skeleton.against_reading_order(&cells) - bonus,
    };
    if let Some(cells) = pairs::as_grid(diagram, &skeleton.breadth_first) {
        return Ok(vec![on_grid(cells, 0.0)]);
    } else if is_like_thompson(diagram, &skeleton) {
        return Ok(vec![on_grid(layers::by_flow(&skeleton, budget)?, 0.0)]);
    }
    let count = skeleton.len() as f64;
    let on_ring = |order: Vec<usize>| Placement {
        centres: ring::centres(&order, sketch),
        handicap: count * if skeleton.is_cycle(&order) { -CYCLE_BONUS } else { RING_HANDICAP },
    };
    let rings: Vec<_> = ring::orders(&skeleton).into_iter().map(on_ring).collect();
    if skeleton.is_nearly_complete() && !rings.is_empty() {
        return Ok(rings);
    }
    let is_bare_cycle =
        skeleton.edges().count() == skeleton.len() && skeleton.is_cycle(&skeleton.breadth_first);
    let row = layers::in_a_row(&skeleton).filter(|_| !is_bare_cycle);
    let mut proposals = Vec::from_iter(row.map(|cells| on_grid(cells, ROW_BONUS * count)));
    let layered = [layers::by_flow(&skeleton, budget)?, layers::by_distance(&skeleton)];
    for cells in anneal::search(&skeleton, budget)?.into_iter().chain(layered) {
        let proposal = on_grid(cells, 0.0);
        if proposals.iter().all(|earlier| earlier.centres != proposal.centres) {
            proposals.push(proposal);
        }
    }
    proposals.extend(rings);
    Ok(proposals)
}

/// Centres that suit straight edges and small states, at a cost linear in a large diagram.
pub fn for_editor(diagram: &StateDiagram, budget: &Budget) -> Result<Vec<Point>, Limit> {
    const HALF_STEP: Point = Point { x: 70.0, y: 55.0 };
    const CORNER: Point = Point { x: 80.0, y: 80.0 };
    let given = kept::given(diagram);
    let known: Vec<_> = given.iter().flatten().copied().collect();
    if known.len() == given.len() {
        return Ok(known);
    }
    let skeleton = Skeleton::of(diagram, budget)?;
    let searched = anneal::search(&skeleton, budget)?.into_iter().next();
    let cells = searched.unwrap_or_else(|| layers::by_distance(&skeleton));
    let scaled = |cell: &GridCell| {
        Point::new(HALF_STEP.x * f64::from(cell.column), HALF_STEP.y * f64::from(cell.row))
    };
    let centres: Vec<_> = cells.iter().map(scaled).collect();
    // The states with no position go below those that have one.
    let shift =
        CORNER + Point::new(0.0, Rect::of_points(&known).max.y) - Rect::of_points(&centres).min;
    Ok(given
        .into_iter()
        .zip(centres)
        .map(|(given, centre)| given.unwrap_or(centre + shift))
        .collect())
}

/// Readers know these in one shape only, the one that mirrors the regex, however long it gets.
fn is_like_thompson(diagram: &StateDiagram, skeleton: &Skeleton) -> bool {
    let mut reading = diagram.edges.iter().filter(|edge| edge.label != Label::Epsilon);
    reading.all(|edge| skeleton.successors[edge.from] == [edge.to.index()])
        && diagram.edges.iter().any(|edge| edge.label == Label::Epsilon)
        && skeleton.successors.iter().all(|next| next.len() <= 2)
        && diagram.edges.iter().all(|edge| !diagram.starts.contains(&edge.to))
}
