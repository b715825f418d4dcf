//! Aesthetic criteria: the shapes that an arrow may take, and what each costs in the eye of a
//! reader. Only the ratios of the costs matter.

use super::geometry::{Point, Segment};
use super::stroke::{ArrowShape, Stroke};
use std::sync::LazyLock;

/// The yardstick for the other costs.
const CROSSING: f64 = 24.0;

/// Lines nearer than this are hard to tell apart, and arrowheads merge.
const CROWDED: f64 = 10.0;

/// The same angle makes a wider swing on a longer edge.
pub fn detour(stroke: &Stroke) -> f64 {
    const LONG: f64 = 220.0;
    let Point { x, y } = stroke.ends.direction();
    match stroke.shape {
        // A long way back between rows would be taken for part of the flow to the right.
        ArrowShape::Bend { angle: 0.0, .. } if x < -LONG && y.abs() < 1.0 => 1.5 * CROSSING,
        ArrowShape::Bend { .. } => {
            ((stroke.length() - stroke.ends.direction().length()) / 5.0).min(2.0 * CROSSING)
        }
        _ => 0.0,
    }
}

/// How much two strokes get in each other's way.
pub fn tangle(one: &Stroke, other: &Stroke) -> f64 {
    if !one.bounds.grown(CROWDED).meets(other.bounds) {
        return 0.0;
    }
    let mut cost = 0.0;
    let mut crossed = false;
    let near = other.bounds.grown(1.0);
    for &piece in one.pieces.iter().filter(|piece| piece.bounds().meets(near)) {
        for theirs in other.pieces.iter().filter(|theirs| piece.crosses(**theirs)) {
            let shallowness = piece.direction().unit().dot(theirs.direction().unit()).powi(4);
            cost += CROSSING * (1.0 + shallowness);
            crossed = true;
        }
    }
    let crowding = |stroke: &Stroke, by: &Stroke| {
        let Segment(tail, tip) = stroke.ends;
        let closeness = |point| {
            let nearness = 1.0 - by.distance_up_to(point, CROWDED) / CROWDED;
            nearness * nearness.sqrt()
        };
        let middle = if crossed { 0.0 } else { closeness(stroke.middle) };
        10.0 * closeness(tail) + 30.0 * closeness(tip) + 60.0 * middle
    };
    // Loops and start arrows are so small that a line across one hides it.
    let are_edges =
        [one, other].iter().all(|stroke| matches!(stroke.shape, ArrowShape::Bend { .. }));
    cost * if are_edges { 1.0 } else { 2.5 } + crowding(one, other) + crowding(other, one)
}

/// The shapes that one kind of arrow may take, each with its cost.
type Shapes = LazyLock<Vec<(ArrowShape, f64)>>;

pub static START_SHAPES: Shapes = LazyLock::new(start_shapes);
pub static LOOP_SHAPES: Shapes = LazyLock::new(loop_shapes);
pub static ONE_WAY_SHAPES: Shapes = LazyLock::new(|| bend_shapes(false));
pub static TWO_WAY_SHAPES: Shapes = LazyLock::new(|| bend_shapes(true));

fn start_shapes() -> Vec<(ArrowShape, f64)> {
    let sides = [(180, 0), (135, 40), (225, 41), (90, 60), (270, 70), (45, 90), (315, 91), (0, 95)];
    sides.map(|(angle, cost)| (ArrowShape::Start { angle: angle.into() }, cost.into())).to_vec()
}

fn loop_shapes() -> Vec<(ArrowShape, f64)> {
    let square = [(90, 0), (270, 2), (0, 3), (180, 4)];
    let diagonal = [(45, 6), (135, 6), (315, 7), (225, 7)];
    let between = (0..8).map(|eighth| (22 + 45 * eighth, 10));
    (square.into_iter().chain(diagonal).chain(between))
        .map(|(angle, cost)| (ArrowShape::Loop { angle: angle.into() }, cost.into()))
        .collect()
}

/// Bending left puts forward edges above a row and backward ones below, and parts a two-way pair.
fn bend_shapes(two_way: bool) -> Vec<(ArrowShape, f64)> {
    let round = [20, 0, 12, 30, 40, 50, 65, 80].map(|angle| (f64::from(angle), 1.0));
    let flat = [(45.0, 0.6), (60.0, 0.6), (75.0, 0.6), (60.0, 0.3)];
    let mut shapes = Vec::new();
    for (size, looseness) in round.into_iter().chain(flat) {
        for angle in if size == 0.0 { vec![0.0] } else { vec![size, -size] } {
            let bending = match (two_way, size == 0.0) {
                (false, true) => 0.0,
                (true, true) => 7.0,
                (false, false) => 4.0 + (size - 24.0).abs() / 8.0,
                (true, false) => (size - 20.0).abs() / 8.0,
            };
            let cost = bending + f64::from(angle < 0.0) + 4.0 * (1.0 - looseness);
            shapes.push((ArrowShape::Bend { angle, looseness }, cost));
        }
    }
    shapes.sort_by(|a, b| a.1.total_cmp(&b.1));
    shapes
}
