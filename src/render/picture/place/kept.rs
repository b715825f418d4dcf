//! Positions that the author chose, changed no more than it takes to fit the states in.

use crate::automata::{Budget, Limit, StateDiagram};
use crate::render::picture::geometry::{Point, Rect};
use crate::render::picture::sketch::{MIN_RADIUS, Sketch};

/// Room for an arrowhead and a little of its line.
const MIN_GAP: f64 = 36.0;
/// Two states dropped on one spot should not blow up the whole picture.
const MAX_GROWTH: f64 = 3.0;
const MAX_EXTENT: f64 = 50_000.0;
/// Far enough below the largest number that distances can be squared.
const MAX_COORDINATE: f64 = 1e12;

/// The position of every state, if all have a usable one.
pub fn given(graph: &StateDiagram) -> Option<Vec<Point>> {
    let usable = |&(x, y): &(f64, f64)| x.abs() < MAX_COORDINATE && y.abs() < MAX_COORDINATE;
    (graph.states.iter())
        .map(|state| state.position.filter(usable).map(|(x, y)| Point::new(x, y)))
        .collect()
}

pub fn uncrowded(given: Vec<Point>, sketch: &Sketch, budget: &Budget) -> Result<Vec<Point>, Limit> {
    let room = |a: usize, b: usize| sketch.nodes[a].radius + sketch.nodes[b].radius + MIN_GAP;
    let pairs = (0..given.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let widest = sketch.nodes.iter().map(|node| node.radius).fold(0.0, f64::max);
    let most = MAX_GROWTH * widest / MIN_RADIUS;
    let wanted = pairs.map(|(a, b)| room(a, b) / given[a].distance(given[b]));
    let bounds = Rect::of_points(&given);
    let scale = wanted.filter(|&scale| scale <= most).fold(1.0, f64::max);
    let scale = scale.min(MAX_EXTENT / bounds.size().length());

    let mut centres: Vec<Point> = Vec::new();
    for (state, &position) in given.iter().enumerate() {
        let home = (position - bounds.min) * scale;
        let mut centre = home;
        // A sunflower spiral visits the places near home evenly, nearest first.
        for turn in (1..u32::MAX).map(f64::from) {
            budget.tick(centres.len())?;
            if (0..state).all(|other| centres[other].distance(centre) + 0.5 >= room(state, other)) {
                break;
            }
            centre = home + Point::polar(137.5 * turn, widest * turn.sqrt());
        }
        centres.push(centre);
    }
    Ok(centres)
}
