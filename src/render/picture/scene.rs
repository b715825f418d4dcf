//! A laid-out picture as plain data, for a page that draws it and lets its states be dragged.
//!
//! Coordinates are SVG's, in pixels, and are the same as those of `State::position`: a state with a
//! position has its centre exactly there, and a centre can be stored as a position.

use super::geometry::{Point, Rect};
use super::layout::Layout;
use super::sketch::RING_GAP;
use super::svg::{FONTS, baselines, path_and_head};
use super::text::{FONT_SIZE, Text};
use crate::automata::{DiagramKind, StateDiagram, StateId};
use crate::spelling::block::{label_between, moore_output};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Picture"))]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    pub kind: DiagramKind,
    /// Holds everything, with a margin: the `viewBox`.
    pub bounds: SceneBox,
    pub font_family: &'static str,
    pub font_size: f64,
    pub states: Vec<SceneState>,
    pub arrows: Vec<SceneArrow>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Box"))]
pub struct SceneBox {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "State"))]
#[serde(rename_all = "camelCase")]
pub struct SceneState {
    pub name: String,
    pub start: bool,
    /// Only a Moore state has one.
    pub output: Option<String>,
    pub x: f64,
    pub y: f64,
    pub radius: f64,
    /// Only an accepting state has a second circle.
    pub inner_radius: Option<f64>,
    pub caption: Vec<CaptionLine>,
    /// A long name is set smaller.
    pub caption_scale: f64,
}

/// All edges from one state to another, or the mark of a start state.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Arrow"))]
pub struct SceneArrow {
    /// The mark of a start state comes from no state.
    pub from: Option<String>,
    pub to: String,
    /// The label as it would be typed.
    pub label: String,
    /// The `d` of an SVG path.
    pub path: String,
    /// The corners of the arrowhead, from the tip round.
    pub head: [(f64, f64); 4],
    pub caption: Vec<CaptionLine>,
}

/// One line of text, not escaped, with the middle of its baseline.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CaptionLine {
    pub x: f64,
    pub y: f64,
    pub text: String,
}

fn caption(text: &Text, centre: Point) -> Vec<CaptionLine> {
    let line = |(text, Point { x, y }): (&str, Point)| CaptionLine { x, y, text: text.to_owned() };
    baselines(text, centre).map(line).collect()
}

impl Scene {
    pub(super) fn of(diagram: &StateDiagram, layout: &Layout) -> Scene {
        let Layout { sketch, circles, arrows, bounds: Rect { min, max } } = layout;
        let is_moore = diagram.kind == DiagramKind::Moore;
        let nodes = StateId::enumerate(&sketch.nodes).zip(circles);
        let states = nodes.map(|((id, node), circle)| SceneState {
            name: diagram.name(id).to_owned(),
            start: diagram.starts.contains(&id),
            output: is_moore.then(|| moore_output(&diagram.states[id])),
            x: circle.centre.x,
            y: circle.centre.y,
            radius: circle.radius,
            inner_radius: node.accepting.then_some(circle.radius - RING_GAP),
            caption: caption(&node.text, circle.centre),
            caption_scale: node.name_scale(),
        });
        let arrows = arrows.iter().map(|arrow| {
            let (path, head) = path_and_head(arrow.stroke.curve);
            let (from, to) =
                (arrow.label.map(|_| StateId::new(arrow.from)), StateId::new(arrow.to));
            let lines = arrow
                .label
                .map(|(link, spot)| caption(&sketch.links[link].text, spot.area.centre()));
            SceneArrow {
                from: from.map(|from| diagram.name(from).to_owned()),
                to: diagram.name(to).to_owned(),
                label: from.map(|from| label_between(diagram, from, to)).unwrap_or_default(),
                path,
                head: head.map(|corner| (corner.x, corner.y)),
                caption: lines.unwrap_or_default(),
            }
        });
        Scene {
            kind: diagram.kind,
            bounds: SceneBox { x: min.x, y: min.y, width: max.x - min.x, height: max.y - min.y },
            font_family: FONTS,
            font_size: FONT_SIZE,
            states: states.collect(),
            arrows: arrows.collect(),
        }
    }
}
