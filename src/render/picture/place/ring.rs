//! States round a circle, which suits cycles and diagrams too dense to untangle.

use super::grid::GAP;
use super::skeleton::Skeleton;
use crate::render::picture::geometry::Point;
use crate::render::picture::sketch::Sketch;
use std::f64::consts::PI;

/// Past this, only a cycle is worth the empty space inside.
const MAX_WITHOUT_CYCLE: usize = 12;

/// The orders worth trying, each from the start: as a search meets the states, and as written.
pub fn orders(skeleton: &Skeleton) -> Vec<Vec<usize>> {
    if skeleton.len() < 3 {
        return Vec::new();
    }
    let mut written: Vec<_> = (0..skeleton.len()).collect();
    written.rotate_left(skeleton.breadth_first[0]);
    let mut orders = vec![skeleton.depth_first().0, written];
    orders.dedup();
    orders.retain(|order| order.len() <= MAX_WITHOUT_CYCLE || skeleton.is_cycle(order));
    orders
}

/// Clockwise from the left; four states make an upright square.
pub fn centres(order: &[usize], sketch: &Sketch) -> Vec<Point> {
    let count = order.len() as f64;
    let widest = sketch.nodes.iter().map(|node| node.radius).fold(0.0, f64::max);
    // Edges across the middle need room for their labels.
    let density = (sketch.links.len() as f64 / count / 2.8).clamp(1.0, 3.0);
    let radius = density * (2.0 * widest + GAP + 10.0) / (2.0 * libm::sin(PI / count));
    let first = if order.len() == 4 { 135.0 } else { 180.0 };
    let mut centres = vec![Point::default(); order.len()];
    for (place, &state) in order.iter().enumerate() {
        centres[state] = Point::polar(first - 360.0 * place as f64 / count, radius);
    }
    centres
}
