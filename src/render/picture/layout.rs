//! Routes each proposed placement, keeps the clearest, and spreads it until nothing touches.

use super::geometry::{Circle, Point, Rect};
use super::place::{self, Proposal};
use super::route::{Arrow, MAX_TIDY_ARROWS, Routes, route};
use super::sketch::Sketch;
use crate::automata::{Budget, Limit, StateDiagram};

const MARGIN: f64 = 10.0;

pub struct Layout {
    pub sketch: Sketch,
    pub circles: Vec<Circle>,
    pub arrows: Vec<Arrow>,
    /// Holds everything, with a margin.
    pub bounds: Rect,
}

impl Layout {
    pub fn of(graph: &StateDiagram, budget: &Budget) -> Result<Layout, Limit> {
        let sketch = Sketch::of(graph, budget)?;
        let mut proposals = place::proposals(graph, &sketch, budget)?;
        if sketch.links.len() > MAX_TIDY_ARROWS {
            // Routing is slow at this size, and would tell little more than straight lines do.
            let ink = |Proposal { centres, .. }: &Proposal| -> f64 {
                sketch.links.iter().map(|link| centres[link.from].distance(centres[link.to])).sum()
            };
            proposals.sort_by(|a, b| ink(a).total_cmp(&ink(b)));
            proposals.truncate(1);
        }
        let mut drafts = Vec::new();
        for proposal in proposals {
            let draft = Draft::new(&sketch, &proposal.centres, 1.0, budget)?;
            drafts.push((draft.ugliness() + proposal.handicap, proposal, draft));
        }
        let best = drafts.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let Draft { circles, routes } = match best {
            Some((_, proposal, draft)) => draft.spread(&sketch, &proposal, budget)?,
            None => Draft::new(&sketch, &[], 1.0, budget)?,
        };
        let arrows = routes.arrows;
        let states = circles.iter().map(|circle| circle.bounds());
        let strokes = arrows.iter().map(|arrow| arrow.stroke.bounds);
        let labels = arrows.iter().filter_map(|arrow| Some(arrow.label?.1.area));
        let bounds = Rect::enclosing(states.chain(strokes).chain(labels)).grown(MARGIN);
        Ok(Layout { sketch, circles, arrows, bounds })
    }
}

struct Draft {
    circles: Vec<Circle>,
    routes: Routes,
}

impl Draft {
    fn new(
        sketch: &Sketch,
        centres: &[Point],
        scale: f64,
        budget: &Budget,
    ) -> Result<Draft, Limit> {
        let circles: Vec<_> = (centres.iter().zip(&sketch.nodes))
            .map(|(&centre, node)| Circle { centre: centre * scale, radius: node.radius })
            .collect();
        Ok(Draft { routes: route(sketch, &circles, budget)?, circles })
    }

    /// A flaw counts for little here, because spreading will mend it.
    fn ugliness(&self) -> f64 {
        let ink: f64 = self.routes.arrows.iter().map(|arrow| arrow.stroke.length()).sum();
        self.routes.cost + 40.0 * self.routes.flawed as f64 + ink / 25.0
    }

    /// Moves the states apart while that mends flaws or much of the clutter. States and labels keep
    /// their size, so there is ever more room between them.
    fn spread(self, sketch: &Sketch, proposal: &Proposal, budget: &Budget) -> Result<Draft, Limit> {
        let arrows = self.routes.arrows.len();
        let (tries, growth): (_, f64) =
            if arrows <= MAX_TIDY_ARROWS { (14, 1.16) } else { (3, 1.6) };
        let mut best = self;
        for step in 1..=tries {
            let is_flawless = best.routes.flawed == 0;
            if is_flawless && (proposal.is_given || best.routes.cost < 4.0 * arrows as f64) {
                break;
            }
            let wider = Draft::new(sketch, &proposal.centres, growth.powi(step), budget)?;
            let is_clearer = wider.routes.flawed == 0 && wider.ugliness() < 0.92 * best.ugliness();
            if wider.routes.flawed < best.routes.flawed || is_clearer {
                best = wider;
            } else if is_flawless {
                break;
            }
        }
        Ok(best)
    }
}
