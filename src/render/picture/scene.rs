//! A laid-out picture as plain data, for a page that draws it and lets its states be dragged.
//!
//! Coordinates are SVG's, in pixels, and are the same as those of `State::position`: a state with a
//! position has its centre exactly there, and a centre can be stored as a position.

use super::geometry::{Point, Rect};
use super::layout::Layout;
use super::sketch::RING_GAP;
use super::svg::{FONTS, baselines, path_and_head};
use super::text::{FONT_SIZE, Text};
use crate::automata::StateId;

#[derive(Clone, Debug)]
pub struct Scene {
    /// Holds everything, with a margin: the `viewBox`.
    pub bounds: Rect,
    pub font_family: &'static str,
    pub font_size: f64,
    pub states: Vec<SceneState>,
    pub arrows: Vec<SceneArrow>,
}

#[derive(Clone, Debug)]
pub struct SceneState {
    pub centre: Point,
    pub radius: f64,
    /// An accepting state has a second circle, of this radius.
    pub inner_radius: Option<f64>,
    pub name: Vec<SceneText>,
    /// The name is to be scaled by this about the centre.
    pub name_scale: f64,
}

/// All edges from one state to another, or the mark of a start state.
#[derive(Clone, Debug)]
pub struct SceneArrow {
    /// `None` for the mark of a start state.
    pub from: Option<StateId>,
    pub to: StateId,
    /// The `d` of an SVG path.
    pub path: String,
    /// The corners of the arrowhead, from the tip round.
    pub head: [Point; 4],
    pub label: Vec<SceneText>,
}

/// One line of text, not escaped.
#[derive(Clone, Debug)]
pub struct SceneText {
    pub text: String,
    /// The middle of its baseline, for `text-anchor="middle"`.
    pub anchor: Point,
}

fn lines(text: &Text, centre: Point) -> Vec<SceneText> {
    baselines(text, centre)
        .map(|(text, anchor)| SceneText { text: text.to_owned(), anchor })
        .collect()
}

impl Scene {
    pub(super) fn of(layout: &Layout) -> Scene {
        let Layout { sketch, circles, arrows, bounds } = layout;
        let states = sketch.nodes.iter().zip(circles).map(|(node, circle)| SceneState {
            centre: circle.centre,
            radius: circle.radius,
            inner_radius: node.accepting.then_some(circle.radius - RING_GAP),
            name: lines(&node.text, circle.centre),
            name_scale: node.name_scale(),
        });
        let arrows = arrows.iter().map(|arrow| {
            let (path, head) = path_and_head(arrow.stroke.curve);
            let label =
                arrow.label.map(|(link, spot)| lines(&sketch.links[link].text, spot.area.centre()));
            let from = label.is_some().then_some(StateId::new(arrow.from));
            SceneArrow {
                from,
                to: StateId::new(arrow.to),
                path,
                head,
                label: label.unwrap_or_default(),
            }
        });
        Scene {
            bounds: *bounds,
            font_family: FONTS,
            font_size: FONT_SIZE,
            states: states.collect(),
            arrows: arrows.collect(),
        }
    }
}
