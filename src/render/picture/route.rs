//! Fits arrows and labels round states that are already placed. Each arrow in turn takes the shape
//! and label spot that cost least beside all the others, until none can do better.

use super::geometry::{Circle, Rect};
use super::sketch::{Link, Sketch};
use super::stroke::{Shape, Spot, Stroke};
use super::taste::{bend_shapes, detour, loop_shapes, start_shapes, tangle};
use crate::automata::{Budget, Limit};

/// The cost of what must not happen: an arrow through a state, or anything on a label.
const FLAW: f64 = 1000.0;

/// A label this near to another arrow could be taken for that arrow's.
const AMBIGUOUS: f64 = 9.0;
const AMBIGUITY: f64 = 9.0;

/// Past this many arrows, crossings are too many to avoid and too slow to count.
pub const MAX_TIDY_ARROWS: usize = 160;
const PASSES: usize = 4;

#[derive(Clone, Debug)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub stroke: Stroke,
    /// The link's place in the sketch and its label's on the page; a start arrow has neither.
    pub label: Option<(usize, Spot)>,
}

pub struct Routes {
    pub arrows: Vec<Arrow>,
    /// Of all that is untidy, flaws aside.
    pub cost: f64,
    /// How many arrows have a [`FLAW`].
    pub flawed: usize,
}

#[derive(Clone, Copy)]
enum Job {
    Start(usize),
    Link(usize),
}

pub fn route(sketch: &Sketch, circles: &[Circle], budget: &Budget) -> Result<Routes, Limit> {
    // Short edges have the best claim to a straight line, and loops fit in wherever there is room.
    let urgency = |link: &Link| match link.from == link.to {
        true => f64::INFINITY,
        false => circles[link.from].centre.distance(circles[link.to].centre).round(),
    };
    let mut links: Vec<_> = (0..sketch.links.len()).collect();
    links.sort_by(|&a, &b| urgency(&sketch.links[a]).total_cmp(&urgency(&sketch.links[b])));
    let starts = (0..circles.len()).filter(|&state| sketch.nodes[state].start).map(Job::Start);
    let jobs: Vec<_> = starts.chain(links.into_iter().map(Job::Link)).collect();

    let tidy = jobs.len() <= MAX_TIDY_ARROWS;
    let mut page = Page { sketch, circles, arrows: vec![None; jobs.len()], tidy, budget };
    let mut costs = vec![f64::INFINITY; jobs.len()];
    for _ in 0..if tidy { PASSES } else { 2 } {
        let mut settled = true;
        for (index, &job) in jobs.iter().enumerate() {
            page.arrows[index] = None;
            let (arrow, cost) = page.cheapest(job)?;
            settled &= cost == costs[index];
            page.arrows[index] = arrow;
            costs[index] = cost;
        }
        if settled {
            break;
        }
    }
    Ok(Routes {
        arrows: page.arrows.into_iter().flatten().collect(),
        cost: costs.iter().map(|cost| cost % FLAW).sum(),
        flawed: costs.iter().filter(|&&cost| cost >= FLAW).count(),
    })
}

struct Page<'a> {
    sketch: &'a Sketch,
    circles: &'a [Circle],
    arrows: Vec<Option<Arrow>>,
    tidy: bool,
    budget: &'a Budget,
}

impl Page<'_> {
    fn cheapest(&self, job: Job) -> Result<(Option<Arrow>, f64), Limit> {
        let (from, to, shapes) = match job {
            Job::Start(state) => (state, state, start_shapes()),
            Job::Link(index) => match self.sketch.links[index] {
                Link { from, to, .. } if from == to => (from, to, loop_shapes()),
                Link { from, to, two_way, .. } => (from, to, bend_shapes(two_way)),
            },
        };
        let mut best = None;
        let mut least = f64::INFINITY;
        for (shape, mut cost) in shapes {
            if cost >= least {
                continue;
            }
            let stroke = Stroke::new(shape, self.circles[from], self.circles[to]);
            self.budget.tick(stroke.pieces.len() * (self.circles.len() + self.arrows.len()))?;
            let mut arrow = Arrow { from, to, stroke, label: None };
            cost += detour(&arrow.stroke) + self.cost_of_states(&arrow);
            if cost < least {
                cost += self.cost_of_arrows(&arrow.stroke);
            }
            if let (Job::Link(index), true) = (job, cost < least) {
                let (spot, extra) = self.cheapest_spot(&arrow.stroke, index, least - cost)?;
                arrow.label = spot.map(|spot| (index, spot));
                cost += extra;
            }
            if cost < least {
                best = Some(arrow);
                least = cost;
            }
        }
        Ok((best, least))
    }

    fn cost_of_states(&self, arrow: &Arrow) -> f64 {
        const TOUCHING: f64 = 5.0;
        const COMFORTABLE: f64 = 16.0;
        let reach = arrow.stroke.bounds.grown(COMFORTABLE);
        (self.circles.iter().enumerate())
            .filter(|&(state, _)| state != arrow.from && state != arrow.to)
            .filter(|(_, circle)| reach.meets(circle.bounds()))
            .map(|(_, circle)| arrow.stroke.distance(circle.centre) - circle.radius)
            // Worse than a spoilt label, as the arrow would seem to end there.
            .map(|gap| if gap < TOUCHING { 4.0 * FLAW } else { (COMFORTABLE - gap).max(0.0) })
            .sum()
    }

    fn cost_of_arrows(&self, stroke: &Stroke) -> f64 {
        let mut flaws = 0.0;
        let mut untidiness = 0.0;
        for other in self.arrows.iter().flatten() {
            if let Some((_, spot)) = other.label {
                flaws += f64::from(stroke.meets(spot.area.grown(2.0))) * FLAW;
                untidiness += f64::from(stroke.meets(spot.area.grown(AMBIGUOUS))) * AMBIGUITY;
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
            Shape::Bend { angle, .. } => {
                let ahead = stroke.ends.direction();
                let left_is_above = if ahead.x.abs() < 1.0 { ahead.y > 0.0 } else { ahead.x > 0.0 };
                let times = &[0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.14];
                (times, if angle == 0.0 { left_is_above } else { angle > 0.0 })
            }
            _ => (&[0.5, 0.33, 0.67], true),
        };
        let other_side = match stroke.shape {
            Shape::Bend { angle: 0.0, .. } => 0.5,
            Shape::Bend { .. } => 4.0,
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
