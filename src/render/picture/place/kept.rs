//! Positions that the author chose, and places for the states that have none.

use crate::automata::{Budget, Limit, State, StateDiagram};
use crate::render::picture::geometry::{Circle, Point, Rect, Segment};
use crate::render::picture::sketch::{MIN_RADIUS, Sketch};

/// Room for an arrowhead and a little of its line.
const MIN_GAP: f64 = 36.0;
/// Two states dropped on one spot should not blow up the whole picture.
const MAX_GROWTH: f64 = 3.0;
const MAX_EXTENT: f64 = 50_000.0;
/// Far enough below the largest number that distances can be squared.
const MAX_COORDINATE: f64 = 1e12;

/// Two states nearer than this seem to touch.
const TOUCHING: f64 = 10.0;

/// A new state is tried in so many directions from each neighbour.
const DIRECTIONS: u32 = 12;
/// More neighbours than this add work, and hardly a new place.
const MAX_ANCHORS: usize = 4;
/// In pixels of edge length, what it costs to cross an edge, to touch one, and to go back.
const CROSSING: f64 = 150.0;
const THROUGH_STATE: f64 = 300.0;
const BACKWARDS: f64 = 20.0;

/// The position of each state that has a usable one.
pub fn given(diagram: &StateDiagram) -> Vec<Option<Point>> {
    let usable = |&(x, y): &(f64, f64)| x.abs() < MAX_COORDINATE && y.abs() < MAX_COORDINATE;
    let position = |state: &State| state.position.filter(usable).map(|(x, y)| Point::new(x, y));
    diagram.states.iter().map(position).collect()
}

/// Whether the states can be drawn just where they are.
pub fn are_roomy(centres: &[Point], sketch: &Sketch) -> bool {
    let are_apart = |a: usize, b: usize| {
        centres[a].distance(centres[b]) > sketch.nodes[a].radius + sketch.nodes[b].radius + TOUCHING
    };
    (0..centres.len()).all(|a| centres[a].length() < MAX_EXTENT && (0..a).all(|b| are_apart(a, b)))
}

/// Puts each state that has no position, in `order`, at the best free place near its neighbours.
pub fn completed(
    mut centres: Vec<Option<Point>>,
    order: &[usize],
    sketch: &Sketch,
    budget: &Budget,
) -> Result<Vec<Point>, Limit> {
    for &state in order {
        if centres[state].is_none() {
            centres[state] = Some(best_place(state, &centres, sketch, budget)?);
        }
    }
    Ok(centres.into_iter().flatten().collect())
}

fn best_place(
    state: usize,
    centres: &[Option<Point>],
    sketch: &Sketch,
    budget: &Budget,
) -> Result<Point, Limit> {
    let radius = sketch.nodes[state].radius;
    let placed = centres.iter().zip(&sketch.nodes);
    let circles: Vec<_> = placed
        .filter_map(|(&at, node)| Some(Circle { centre: at?, radius: node.radius }))
        .collect();
    let mut edges = Vec::new();
    let mut neighbours = Vec::new();
    for link in sketch.links.iter().filter(|link| link.from != link.to) {
        match (centres[link.from], centres[link.to]) {
            (Some(from), Some(to)) => edges.push(Segment(from, to)),
            (Some(centre), None) if link.to == state => neighbours.push(centre),
            (None, Some(centre)) if link.from == state => neighbours.push(centre),
            _ => {}
        }
    }
    let bounds = Rect::enclosing(circles.iter().map(|circle| circle.bounds()));
    let step = 2.0 * radius + 2.0 * MIN_GAP;
    let anchors = if neighbours.is_empty() { &[bounds.centre()][..] } else { &neighbours };
    let cost = |at: Point| {
        let touched = edges.iter().filter(|edge| edge.distance(at) < radius + TOUCHING).count();
        let mut cost = THROUGH_STATE * touched as f64;
        for &end in anchors {
            let line = Segment(at, end);
            let is_crossed = |edge: &&Segment| edge.0 != end && edge.1 != end && edge.crosses(line);
            let is_touched = |c: &&Circle| c.centre != end && line.distance(c.centre) < c.radius;
            cost += at.distance(end) + BACKWARDS * (end - at).unit().x;
            cost += CROSSING * edges.iter().filter(is_crossed).count() as f64;
            cost += THROUGH_STATE * circles.iter().filter(is_touched).count() as f64;
        }
        cost
    };
    // The place to the right of everything is always free.
    let mut best = Point::new(bounds.max.x + step, anchors[0].y);
    let mut least = cost(best);
    for &anchor in anchors.iter().take(MAX_ANCHORS) {
        for (turn, distance) in (0..DIRECTIONS).flat_map(|turn| [(turn, step), (turn, 2.0 * step)])
        {
            budget.tick(anchors.len() * (edges.len() + circles.len()))?;
            let offset = Point::polar(360.0 * f64::from(turn) / f64::from(DIRECTIONS), distance);
            let at = anchor + Point::new(offset.x.round(), offset.y.round());
            if circles.iter().all(|c| c.centre.distance(at) >= c.radius + radius + 1.5 * MIN_GAP) {
                let cost_here = cost(at);
                if cost_here < least {
                    best = at;
                    least = cost_here;
                }
            }
        }
    }
    Ok(best)
}

/// The positions scaled up, and nudged where that is not enough, until the states fit.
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
