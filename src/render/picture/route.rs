//! Fits arrows and labels round states that are already placed. Each arrow in turn takes the shape
//! and label spot that cost least beside all the others, until none can do better.

use super::aesthetics::{
    LOOP_SHAPES, ONE_WAY_SHAPES, START_SHAPES, TWO_WAY_SHAPES, detour, tangle,
};
use super::geometry::{Circle, Rect};
use super::sketch::{Link, Sketch};
use super::stroke::{ArrowShape, Spot, Stroke};
use crate::automata::{Budget, Limit};
use std::rc::Rc;

/// The cost of what must not happen: an arrow through a state, or anything on a label.
const FLAW: f64 = 1000.0;

/// A label this near to another arrow could be taken for that arrow's.
const AMBIGUOUS: f64 = 9.0;
const AMBIGUITY: f64 = 9.0;

/// Past this many arrows, crossings are too many to avoid and too slow to count.
pub const MAX_TIDY_ARROWS: usize = 160;
const PASSES: usize = 4;

#[derive(Clone, Debug)]
pub struct RoutedArrow {
    pub from: usize,
    pub to: usize,
    pub stroke: Rc<Stroke>,
    /// The link's place in the sketch and its label's on the page; a start arrow has neither.
    pub label: Option<(usize, Spot)>,
}

pub struct Routes {
    pub circles: Vec<Circle>,
    pub arrows: Vec<RoutedArrow>,
    /// The cost of all that is untidy, flaws aside.
    pub cost: f64,
    /// How many arrows have a [`FLAW`].
    pub flawed: usize,
}

#[derive(Clone, Copy)]
enum ArrowKind {
    Start(usize),
    Link(usize),
}

/// The arrows in the order of their routing.
fn jobs(sketch: &Sketch, circles: &[Circle]) -> Vec<ArrowKind> {
    // Short edges have the best claim to a straight line, and loops fit in wherever there is room.
    let urgency = |link: &Link| match link.from == link.to {
        true => f64::INFINITY,
        false => circles[link.from].centre.distance(circles[link.to].centre).round(),
    };
    let mut links: Vec<_> = (0..sketch.links.len()).collect();
    links.sort_by(|&a, &b| urgency(&sketch.links[a]).total_cmp(&urgency(&sketch.links[b])));
    let starts =
        (0..circles.len()).filter(|&state| sketch.nodes[state].start).map(ArrowKind::Start);
    starts.chain(links.into_iter().map(ArrowKind::Link)).collect()
}

/// One arrow's search.
struct ArrowSearch {
    job: ArrowKind,
    /// By the place of its shape, each stroke tried so far and its cost beside the states alone.
    tried: Vec<Option<(Rc<Stroke>, f64)>>,
    /// The place of the present shape, and its cost beside everything.
    shape: usize,
    cost: f64,
    /// How many changes there had been when it was last routed.
    seen: usize,
}

pub struct Router<'a> {
    sketch: &'a Sketch,
    pub circles: Vec<Circle>,
    slots: Vec<ArrowSearch>,
    arrows: Vec<Option<RoutedArrow>>,
    /// How often an arrow or a label has been put down or moved.
    changes: usize,
    tidy: bool,
    budget: &'a Budget,
}

impl<'a> Router<'a> {
    pub fn new(sketch: &'a Sketch, circles: Vec<Circle>, budget: &'a Budget) -> Router<'a> {
        let slot = |job| ArrowSearch { job, tried: Vec::new(), shape: 0, cost: 0.0, seen: 0 };
        let slots: Vec<_> = jobs(sketch, &circles).into_iter().map(slot).collect();
        let arrows = vec![None; slots.len()];
        let tidy = slots.len() <= MAX_TIDY_ARROWS;
        Router { sketch, circles, slots, arrows, changes: 0, tidy, budget }
    }

    /// Routes each arrow beside the earlier ones only, and gives the cost of that, flaws aside. It
    /// gives up when that passes `ceiling`.
    pub fn first_pass(&mut self, ceiling: f64) -> Result<Option<f64>, Limit> {
        let mut cost = 0.0;
        for index in 0..self.slots.len() {
            self.reroute(index)?;
            cost += self.slots[index].cost % FLAW;
            if cost > ceiling {
                return Ok(None);
            }
        }
        Ok(Some(cost))
    }

    /// The passes after the first.
    pub fn settle(mut self) -> Result<Routes, Limit> {
        for _ in 1..if self.tidy { PASSES } else { 2 } {
            for index in 0..self.slots.len() {
                if self.slots[index].seen != self.changes {
                    self.reroute(index)?;
                }
            }
        }
        Ok(Routes {
            circles: self.circles,
            arrows: self.arrows.into_iter().flatten().collect(),
            cost: self.slots.iter().map(|slot| slot.cost % FLAW).sum(),
            flawed: self.slots.iter().filter(|slot| slot.cost >= FLAW).count(),
        })
    }

    /// Gives an arrow its cheapest shape. The present one goes first, to cut the others short.
    fn reroute(&mut self, index: usize) -> Result<(), Limit> {
        let ArrowSearch { job, shape: present, .. } = self.slots[index];
        let (from, to, shapes) = match job {
            ArrowKind::Start(state) => (state, state, &START_SHAPES),
            ArrowKind::Link(link) => match self.sketch.links[link] {
                Link { from, to, .. } if from == to => (from, to, &LOOP_SHAPES),
                Link { from, to, two_way: true, .. } => (from, to, &TWO_WAY_SHAPES),
                Link { from, to, .. } => (from, to, &ONE_WAY_SHAPES),
            },
        };
        let old = self.arrows[index].take();
        let mut tried = std::mem::take(&mut self.slots[index].tried);
        tried.resize(shapes.len(), None);
        let mut best = None;
        let mut least = f64::INFINITY;
        for place in [present].into_iter().chain((0..shapes.len()).filter(|&at| at != present)) {
            let (shape, shape_cost) = shapes[place];
            if shape_cost >= least {
                continue;
            }
            let (stroke, fixed_cost) = tried[place].get_or_insert_with(|| {
                let stroke = Stroke::new(shape, self.circles[from], self.circles[to]);
                let cost = shape_cost + detour(&stroke) + self.cost_of_states(&stroke, [from, to]);
                (Rc::new(stroke), cost)
            });
            self.budget.tick(stroke.pieces.len() * (self.circles.len() + self.arrows.len()))?;
            let mut cost = *fixed_cost + self.cost_of_arrows(stroke, least - *fixed_cost);
            let mut label = None;
            if let ArrowKind::Link(link) = job
                && cost < least
            {
                let (spot, extra) = self.cheapest_spot(stroke, link, least - cost)?;
                label = spot.map(|spot| (link, spot));
                cost += extra;
            }
            if cost < least {
                best = Some(RoutedArrow { from, to, stroke: stroke.clone(), label });
                least = cost;
                self.slots[index].shape = place;
            }
        }
        let look =
            |arrow: &RoutedArrow| (arrow.stroke.shape, arrow.label.map(|(_, spot)| spot.area.min));
        self.changes += usize::from(best.as_ref().map(look) != old.as_ref().map(look));
        self.arrows[index] = best;
        let slot = &mut self.slots[index];
        slot.tried = tried;
        slot.cost = least;
        slot.seen = self.changes;
        Ok(())
    }

    fn cost_of_states(&self, stroke: &Stroke, ends: [usize; 2]) -> f64 {
        const TOUCHING: f64 = 5.0;
        const COMFORTABLE: f64 = 16.0;
        let reach = stroke.bounds.grown(COMFORTABLE);
        (self.circles.iter().enumerate())
            .filter(|(state, _)| !ends.contains(state))
            .filter(|(_, circle)| reach.meets(circle.bounds()))
            .map(|(_, circle)| {
                stroke.distance_up_to(circle.centre, circle.radius + COMFORTABLE) - circle.radius
            })
            // Worse than a spoilt label, as the arrow would seem to end there.
            .map(|gap| if gap < TOUCHING { 4.0 * FLAW } else { (COMFORTABLE - gap).max(0.0) })
            .sum()
    }

    /// Stops counting at `enough`.
    fn cost_of_arrows(&self, stroke: &Stroke, enough: f64) -> f64 {
        let mut flaws = 0.0;
        let mut untidiness = 0.0;
        for other in self.arrows.iter().flatten() {
            if flaws + f64::min(untidiness, FLAW / 2.0) >= enough {
                break;
            }
            if let Some((_, spot)) = other.label
                && stroke.meets(spot.area.grown(AMBIGUOUS))
            {
                flaws += f64::from(stroke.meets(spot.area.grown(2.0))) * FLAW;
                untidiness += AMBIGUITY;
            }
            if self.tidy {
                untidiness += tangle(stroke, &other.stroke);
            }
        }
        flaws + untidiness.min(FLAW / 2.0)
    }

    /// The best place for a link's label, if any costs less than `least`.
    fn cheapest_spot(
        &self,
        stroke: &Stroke,
        link: usize,
        mut least: f64,
    ) -> Result<(Option<Spot>, f64), Limit> {
        let size = self.sketch.links[link].text.size;
        let (times, left_first): (&[f64], _) = match stroke.shape {
            ArrowShape::Bend { angle, .. } => {
                let ahead = stroke.ends.direction();
                let left_is_above = if ahead.x.abs() < 1.0 { ahead.y > 0.0 } else { ahead.x > 0.0 };
                let times = &[0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.14];
                (times, if angle == 0.0 { left_is_above } else { angle > 0.0 })
            }
            _ => (&[0.5, 0.33, 0.67], true),
        };
        let other_side = match stroke.shape {
            ArrowShape::Bend { angle: 0.0, .. } => 0.5,
            ArrowShape::Bend { .. } => 4.0,
            _ => f64::INFINITY,
        };
        let mut best = None;
        for &time in times {
            for (on_left, side_cost) in [(left_first, 0.0), (!left_first, other_side)] {
                let mut cost = side_cost + 12.0 * (time - 0.5).abs();
                if cost < least {
                    self.budget.tick(self.circles.len() + 2 * self.arrows.len())?;
                    let spot = Spot::beside(stroke.curve, time, on_left, size);
                    cost += f64::from(stroke.meets(spot.area)) * FLAW;
                    cost += self.cost_of_label(spot.area, least - cost);
                    if cost < least {
                        best = Some(spot);
                        least = cost;
                    }
                }
            }
        }
        Ok((best, if best.is_some() { least } else { f64::INFINITY }))
    }

    /// Stops counting at `enough`.
    fn cost_of_label(&self, area: Rect, enough: f64) -> f64 {
        let touching = area.grown(2.0);
        let near = area.grown(AMBIGUOUS);
        let on_state = |circle: &Circle| area.distance(circle.centre) < circle.radius + 2.0;
        let mut cost = f64::from(self.circles.iter().any(on_state)) * FLAW;
        for other in self.arrows.iter().flatten() {
            if cost >= enough {
                break;
            }
            if other.stroke.meets(near) {
                cost += if other.stroke.meets(touching) { FLAW } else { AMBIGUITY };
            }
            if let Some((_, spot)) = other.label.filter(|(_, spot)| spot.area.meets(near)) {
                cost += if spot.area.meets(touching) { FLAW } else { AMBIGUITY };
            }
        }
        cost
    }
}
