//! Layout: routes each proposed placement, keeps the clearest, and spreads it until nothing
//! touches.

use super::geometry::{Circle, Point, Rect};
use super::place::{self, Placement};
use super::route::{MAX_TIDY_ARROWS, RoutedArrow, Router, Routes};
use super::sketch::Sketch;
use crate::automata::{Budget, Limit, StateDiagram};

const MARGIN: f64 = 10.0;

/// A flaw counts for little in a choice of placement, because spreading will fix it.
const FLAW: f64 = 40.0;
const PIXELS_PER_COST: f64 = 25.0;

/// A first pass sees each clash from one side and the finished routes from both, so a placement
/// seldom ends at less than this many times the cost of its first pass.
const LEAST_GROWTH: f64 = 1.5;

/// Spreading for tidiness alone is tried from this cost for each arrow, and must leave at most this
/// share of the ugliness.
const CLUTTERED: f64 = 4.0;
const CLEARER: f64 = 0.92;

pub struct Layout {
    pub sketch: Sketch,
    pub circles: Vec<Circle>,
    pub arrows: Vec<RoutedArrow>,
    /// Holds everything, with a margin.
    pub bounds: Rect,
}

impl Layout {
    /// States that have a position are there, unless something would then touch. In that case all
    /// positions are scaled up.
    pub fn of(diagram: &StateDiagram, budget: &Budget) -> Result<Layout, Limit> {
        let sketch = Sketch::of(diagram, budget)?;
        let routes = match place::positioned(diagram, &sketch, budget)? {
            Some(centres) => with_room(&sketch, centres, budget)?,
            None => clearest(diagram, &sketch, budget)?,
        };
        Ok(Layout::new(sketch, routes))
    }

    /// States that have a position are there, whatever touches.
    #[cfg(any(feature = "web", test))]
    pub fn exact(diagram: &StateDiagram, budget: &Budget) -> Result<Layout, Limit> {
        let sketch = Sketch::snug(diagram, budget)?;
        let routes = match place::positioned(diagram, &sketch, budget)? {
            Some(centres) => route(&sketch, &centres, 1.0, budget)?,
            None => clearest(diagram, &sketch, budget)?,
        };
        Ok(Layout::new(sketch, routes))
    }

    fn new(sketch: Sketch, Routes { circles, arrows, .. }: Routes) -> Layout {
        let states = circles.iter().map(|circle| circle.bounds());
        let strokes = arrows.iter().map(|arrow| arrow.stroke.bounds);
        let labels = arrows.iter().filter_map(|arrow| Some(arrow.label?.1.area));
        let bounds = Rect::enclosing(states.chain(strokes).chain(labels)).grown(MARGIN);
        Layout { sketch, circles, arrows, bounds }
    }
}

fn router<'a>(sketch: &'a Sketch, centres: &[Point], scale: f64, budget: &'a Budget) -> Router<'a> {
    let nodes = centres.iter().zip(&sketch.nodes);
    let circles =
        nodes.map(|(&centre, node)| Circle { centre: centre * scale, radius: node.radius });
    Router::new(sketch, circles.collect(), budget)
}

fn route(sketch: &Sketch, centres: &[Point], scale: f64, budget: &Budget) -> Result<Routes, Limit> {
    let mut router = router(sketch, centres, scale, budget);
    router.first_pass(f64::INFINITY)?;
    router.settle()
}

fn ugliness(routes: &Routes) -> f64 {
    let ink: f64 = routes.arrows.iter().map(|arrow| arrow.stroke.length()).sum();
    routes.cost + FLAW * routes.flawed as f64 + ink / PIXELS_PER_COST
}

/// The length of the edges, were they straight.
fn straight_ink(sketch: &Sketch, centres: &[Point]) -> f64 {
    let gap = |from: usize, to: usize| {
        centres[from].distance(centres[to]) - sketch.nodes[from].radius - sketch.nodes[to].radius
    };
    sketch.links.iter().map(|link| gap(link.from, link.to).max(0.0)).sum()
}

fn with_room(sketch: &Sketch, centres: Vec<Point>, budget: &Budget) -> Result<Routes, Limit> {
    if place::are_roomy(&centres, sketch) {
        let exact = route(sketch, &centres, 1.0, budget)?;
        if exact.flawed == 0 {
            return Ok(exact);
        }
    }
    let centres = place::uncrowded(centres, sketch, budget)?;
    spread(route(sketch, &centres, 1.0, budget)?, sketch, &centres, f64::INFINITY, budget)
}

fn clearest(diagram: &StateDiagram, sketch: &Sketch, budget: &Budget) -> Result<Routes, Limit> {
    let mut proposals = place::proposals(diagram, sketch, budget)?;
    if sketch.links.len() > MAX_TIDY_ARROWS {
        // Routing is slow at this size, and would tell little more than straight lines do.
        let ink = |proposal: &Placement| straight_ink(sketch, &proposal.centres);
        proposals.sort_by(|a, b| ink(a).total_cmp(&ink(b)));
        proposals.truncate(1);
    }
    let mut best = None;
    let mut least = f64::INFINITY;
    for Placement { centres, handicap } in proposals {
        let room = least - handicap - straight_ink(sketch, &centres) / PIXELS_PER_COST;
        let mut router = router(sketch, &centres, 1.0, budget);
        if router.first_pass(room / LEAST_GROWTH)?.is_none() {
            continue;
        }
        let routes = router.settle()?;
        if ugliness(&routes) + handicap < least {
            least = ugliness(&routes) + handicap;
            best = Some((routes, centres));
        }
    }
    match best {
        Some((routes, centres)) => spread(routes, sketch, &centres, CLUTTERED, budget),
        None => route(sketch, &[], 1.0, budget),
    }
}

/// Moves the states apart while that fixes flaws, or much of a cost of over `cluttered` for each
/// arrow. States and labels keep their size, so there is ever more room between them.
fn spread(
    mut best: Routes,
    sketch: &Sketch,
    centres: &[Point],
    cluttered: f64,
    budget: &Budget,
) -> Result<Routes, Limit> {
    let arrows = best.arrows.len();
    let (tries, growth): (_, f64) = if arrows <= MAX_TIDY_ARROWS { (14, 1.16) } else { (3, 1.6) };
    for step in 1..=tries {
        let is_flawless = best.flawed == 0;
        if is_flawless && best.cost <= cluttered * arrows.max(1) as f64 {
            break;
        }
        let wider = route(sketch, centres, growth.powi(step), budget)?;
        let is_clearer = wider.flawed == 0 && ugliness(&wider) < CLEARER * ugliness(&best);
        if wider.flawed < best.flawed || is_clearer {
            best = wider;
        } else if is_flawless {
            break;
        }
    }
    Ok(best)
}
