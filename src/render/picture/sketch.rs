//! What a picture holds, before anything has a place: a circle for each state and one labelled
//! arrow for each ordered pair of states that has edges.

use super::caption;
use super::text::Text;
use crate::automata::{Budget, Edge, Limit, StateDiagram};
use indexmap::IndexMap;

/// Nobody could read a larger picture, and routing is quadratic.
const MAX_STATES: usize = 500;
const MAX_LINKS: usize = 2500;

pub const MIN_RADIUS: f64 = 20.0;
/// Between the two circles of an accepting state.
pub const RING_GAP: f64 = 3.5;
/// On a screen, a long name is set smaller to stay within this radius, but by no more than this.
#[cfg(any(feature = "web", test))]
const SNUG_RADIUS: f64 = 36.0;
#[cfg(any(feature = "web", test))]
const LEAST_NAME_SCALE: f64 = 0.55;
/// Between a name and its circle.
const NAME_MARGIN: f64 = RING_GAP + 2.0;
const LABEL_WIDTH: f64 = 150.0;

pub struct Sketch {
    pub nodes: Vec<SketchState>,
    pub links: Vec<Link>,
}

pub struct SketchState {
    pub text: Text,
    pub radius: f64,
    pub start: bool,
    pub accepting: bool,
}

#[cfg(any(feature = "web", test))]
impl SketchState {
    /// How much smaller than other text its name must be to fit.
    pub fn name_scale(&self) -> f64 {
        (2.0 * (self.radius - NAME_MARGIN) / self.text.size.length()).min(1.0)
    }
}

pub struct Link {
    pub from: usize,
    pub to: usize,
    pub text: Text,
    /// Whether another link joins the same two states the other way.
    pub two_way: bool,
}

impl Sketch {
    pub fn of(diagram: &StateDiagram, budget: &Budget) -> Result<Sketch, Limit> {
        Sketch::with_names(diagram, budget, |name| {
            let text = Text::compact(name);
            (text.size.length() / 2.0, text)
        })
    }

    /// With states that stay small, for a writer that heeds [`SketchState::name_scale`].
    #[cfg(any(feature = "web", test))]
    pub fn snug(diagram: &StateDiagram, budget: &Budget) -> Result<Sketch, Limit> {
        Sketch::with_names(diagram, budget, |name| {
            let text = Text::tight(name);
            let reach = text.size.length() / 2.0;
            (reach.min(SNUG_RADIUS - NAME_MARGIN).max(LEAST_NAME_SCALE * reach), text)
        })
    }

    /// `set` gives the radius that a name takes, and its lines.
    fn with_names(
        diagram: &StateDiagram,
        budget: &Budget,
        set: fn(String) -> (f64, Text),
    ) -> Result<Sketch, Limit> {
        if diagram.states.len() > MAX_STATES {
            return Err(Limit::Size("states in a picture", MAX_STATES));
        }
        budget.tick(32 * diagram.edges.len())?;
        let links = links(diagram, budget)?;
        // In a dense diagram, the rim of a state needs room for the ends of many arrows.
        let ends = 2 * links.iter().filter(|link| link.from != link.to).count();
        let least_radius = (3.6 * ends as f64 / diagram.states.len().max(1) as f64).round();
        Ok(Sketch {
            nodes: nodes(diagram, least_radius.clamp(MIN_RADIUS, 2.0 * MIN_RADIUS), set),
            links,
        })
    }
}

fn nodes(
    diagram: &StateDiagram,
    least_radius: f64,
    set: fn(String) -> (f64, Text),
) -> Vec<SketchState> {
    let mut nodes: Vec<_> = (diagram.states.iter())
        .map(|state| {
            let (reach, text) = set(caption::of_state(diagram, state));
            let radius = (reach + NAME_MARGIN).ceil().max(least_radius);
            SketchState { text, radius, start: false, accepting: state.accepting }
        })
        .collect();
    diagram.starts.iter().for_each(|&start| nodes[start].start = true);

    // Circles of one size look best, but one long name should not blow up all the others.
    let mut radii: Vec<_> = nodes.iter().map(|node| node.radius).collect();
    radii.sort_by(f64::total_cmp);
    let cap = 1.6 * radii.get(radii.len() / 2).unwrap_or(&MIN_RADIUS);
    let common = radii.into_iter().rfind(|&radius| radius <= cap).unwrap_or(MIN_RADIUS);
    nodes.iter_mut().for_each(|node| node.radius = node.radius.max(common));
    nodes
}

fn links(diagram: &StateDiagram, budget: &Budget) -> Result<Vec<Link>, Limit> {
    let mut pairs: IndexMap<_, Vec<Edge>> = IndexMap::new();
    for edge in diagram.merged_edges() {
        pairs.entry((edge.from.index(), edge.to.index())).or_default().push(edge);
    }
    if pairs.len() > MAX_LINKS {
        return Err(Limit::Size("edges in a picture", MAX_LINKS));
    }
    (pairs.iter())
        .map(|(&(from, to), edges)| {
            budget.tick(edges.len() * (256 + diagram.alphabet.heap_bytes()))?;
            let text = Text::wrapped(&caption::of_edges(diagram, edges), LABEL_WIDTH);
            Ok(Link { from, to, text, two_way: from != to && pairs.contains_key(&(to, from)) })
        })
        .collect()
}
