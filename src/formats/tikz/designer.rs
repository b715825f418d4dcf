//! The LaTeX that Evan Wallace's FSM designer exports. It has no nodes to join, so the automaton is
//! found from where its circles, strokes, arrowheads and texts lie.

use super::automaton::{DrawnAutomaton, is_start_caption, label_text, state_text};
use super::placement::Centimetres;
use super::strokes::{PlainShape, PlainStroke, TextSide, bearing, distance};
use super::text::Author;
use crate::automata::{State, StateId};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::{EdgeSite, position};
use crate::formats::messages::{FileMessage, FormatError, echo, no_start};

/// The radius of a state in the designer. The distances below are in such radii.
const RADIUS_IN_PIXELS: f64 = 30.0;

/// Points this near are one: coordinates are rounded, and an arc ends slightly inside a rim.
const TOLERANCE: f64 = 0.1;

/// An end this near a rim, but not on it, may be meant to touch it.
const NEAR_MISS: f64 = 0.4;

/// The cosine of the widest angle between two directions that count as the same.
const SAME_BEARING: f64 = 0.9;

/// How far a label stands from the middle of its edge, at most, and what a character adds sideways.
const LABEL_REACH: f64 = 0.75;
const REACH_PER_CHARACTER: f64 = 0.3;

fn in_doubt(message: impl Into<String>, line: usize) -> FileMessage {
    let help = "export the drawing from the FSM designer again, with its states well apart, and do \
                not edit its coordinates";
    FileMessage::new(Code::UnsupportedTikz, message, help).at(line)
}

fn is_same_bearing(first: Centimetres, second: Centimetres) -> bool {
    first.0 * second.0 + first.1 * second.1 >= SAME_BEARING
}

/// A shape, with its place among the picture's commands and its line in the file.
struct Placed<T> {
    shape: T,
    order: usize,
    line: usize,
}

struct StateCircle {
    centre: Centimetres,
    radius: f64,
    inner_radius: Option<f64>,
    name: Option<String>,
}

struct LooseText {
    at: Centimetres,
    side: TextSide,
    text: String,
}

/// A stroke that is turned to run from its tail to its arrowhead.
struct DesignerArrow {
    stroke: PlainStroke,
    from: Option<StateId>,
    to: StateId,
}

/// For each part, the owner that it `fits`, if any. Where it fits several, it belongs to the one
/// drawn just before it, provided that this holds for all parts, as it does in an export.
fn owners<P, O>(
    parts: &[Placed<P>],
    candidates: &[Placed<O>],
    fits: impl Fn(&P, &O) -> bool,
    noun: &str,
) -> Result<Vec<Option<usize>>, FileMessage> {
    let just_before = |part: &Placed<P>| {
        let index = candidates.partition_point(|owner| owner.order < part.order).checked_sub(1)?;
        fits(&part.shape, &candidates[index].shape).then_some(index)
    };
    let by_order = Vec::from_iter(parts.iter().map(just_before));
    if !by_order.contains(&None) && by_order.is_sorted_by(|first, second| first < second) {
        return Ok(by_order);
    }
    let mut is_taken = vec![false; candidates.len()];
    let by_place = |part: &Placed<P>| {
        let mut fitting =
            (0..candidates.len()).filter(|&index| fits(&part.shape, &candidates[index].shape));
        let Some(index) = fitting.next() else { return Ok(None) };
        if fitting.next().is_some() || std::mem::replace(&mut is_taken[index], true) {
            return Err(in_doubt(
                format!("it is not certain which line this {noun} belongs to"),
                part.line,
            ));
        }
        Ok(Some(index))
    };
    parts.iter().map(by_place).collect()
}

#[derive(Default)]
struct DesignerPicture {
    circles: Vec<StateCircle>,
    strokes: Vec<Placed<PlainStroke>>,
    /// The tip and the bearing of each.
    heads: Vec<Placed<(Centimetres, Centimetres)>>,
    labels: Vec<Placed<LooseText>>,
    /// The radius of the largest state.
    unit: f64,
}

impl DesignerPicture {
    fn circle_at(&mut self, point: Centimetres) -> Option<&mut StateCircle> {
        self.circles
            .iter_mut()
            .find(|circle| distance(circle.centre, point) <= TOLERANCE * circle.radius)
    }

    fn add_circle(
        &mut self,
        centre: Centimetres,
        radius: f64,
        line: usize,
    ) -> Result<(), FileMessage> {
        self.unit = self.unit.max(radius);
        if let Some(circle) = self.circle_at(centre) {
            let (inner, outer) = (radius.min(circle.radius), radius.max(circle.radius));
            if circle.inner_radius.replace(inner).is_some() || inner > 0.98 * outer {
                return Err(in_doubt("one state is drawn on top of another", line));
            }
            circle.radius = outer;
        } else if self
            .circles
            .iter()
            .any(|circle| distance(circle.centre, centre) < radius.max(circle.radius))
        {
            return Err(in_doubt(
                "one circle is drawn inside another, but not at its centre",
                line,
            ));
        } else {
            self.circles.push(StateCircle { centre, radius, inner_radius: None, name: None });
        }
        Ok(())
    }

    fn new(shapes: &[(PlainShape, usize)]) -> Result<DesignerPicture, FileMessage> {
        let mut picture = DesignerPicture::default();
        for (shape, line) in shapes {
            if let &PlainShape::Circle { centre, radius } = shape {
                picture.add_circle(centre, radius, *line)?;
            }
        }
        for (order, &(ref shape, line)) in shapes.iter().enumerate() {
            match *shape {
                PlainShape::Circle { .. } => {}
                PlainShape::Stroke(shape) => picture.strokes.push(Placed { shape, order, line }),
                PlainShape::Arrowhead { tip, bearing } => {
                    picture.heads.push(Placed { shape: (tip, bearing), order, line })
                }
                PlainShape::Text { at, side, ref tokens } => {
                    match picture.circle_at(at).filter(|_| side == TextSide::Centred) {
                        Some(StateCircle { name: Some(_), .. }) => {
                            return Err(in_doubt("a state has two names", line));
                        }
                        Some(circle) => {
                            circle.name = Some(state_text(tokens, "", Author::Person, line)?)
                        }
                        None => {
                            let text = label_text(tokens, Author::Person, line)?;
                            let label = Placed { shape: LooseText { at, side, text }, order, line };
                            picture.labels.extend((!label.shape.text.is_empty()).then_some(label));
                        }
                    }
                }
            }
        }
        Ok(picture)
    }

    /// The state on whose rim a stroke ends, if it ends near any. It must point at the centre.
    fn state_at(
        &self,
        stroke: &Placed<PlainStroke>,
        end: usize,
    ) -> Result<Option<StateId>, FileMessage> {
        let (point, heading) = (stroke.shape.ends[end], stroke.shape.bearings[end]);
        let gap = |circle: &StateCircle| distance(circle.centre, point) / circle.radius - 1.0;
        let is_met = |circle: &StateCircle| {
            let inwards = bearing(point, circle.centre);
            // A tight arc bends away within the radius that it is cut short by.
            gap(circle).abs() <= TOLERANCE && inwards.0 * heading.0 + inwards.1 * heading.1 >= 0.7
        };
        let mut met = StateId::enumerate(&self.circles).filter(|(_, circle)| is_met(circle));
        match (met.next(), met.next()) {
            (Some((state, _)), None) => Ok(Some(state)),
            (None, _) if self.circles.iter().all(|circle| gap(circle) > NEAR_MISS) => Ok(None),
            // A short start arrow begins near the state that it points to.
            (None, _) if end == 0 && self.is_short_start(&stroke.shape) => Ok(None),
            _ => Err(in_doubt("it is not certain at which state a line ends", stroke.line)),
        }
    }

    fn is_short_start(&self, stroke: &PlainStroke) -> bool {
        let is_near = |circle: &&StateCircle| {
            distance(circle.centre, stroke.ends[0]) <= (1.0 + NEAR_MISS) * circle.radius
        };
        let is_target = |circle: &StateCircle| {
            is_same_bearing(bearing(stroke.ends[0], circle.centre), stroke.bearings[1])
        };
        self.circles.iter().filter(is_near).all(is_target)
    }

    fn arrows(&self) -> Result<Vec<Placed<DesignerArrow>>, FileMessage> {
        let end_with = |&(tip, heading): &(Centimetres, Centimetres), stroke: &PlainStroke| {
            (0..2).find(|&end| {
                distance(stroke.ends[end], tip) <= TOLERANCE * self.unit
                    && is_same_bearing(stroke.bearings[end], heading)
            })
        };
        let fits = |head: &_, stroke: &_| end_with(head, stroke).is_some();
        let mut head_ends = vec![None; self.strokes.len()];
        for (head, owner) in
            self.heads.iter().zip(owners(&self.heads, &self.strokes, fits, "arrowhead")?)
        {
            let owner = owner
                .ok_or_else(|| in_doubt("an arrowhead is at the end of no line", head.line))?;
            head_ends[owner] = end_with(&head.shape, &self.strokes[owner].shape);
        }
        let arrow = |(placed, head_end): (&Placed<PlainStroke>, Option<usize>)| {
            let Placed { shape: mut stroke, order, line } = *placed;
            if head_end.ok_or_else(|| in_doubt("a line has no arrowhead", line))? == 0 {
                stroke.ends.reverse();
                stroke.bearings.reverse();
            }
            let turned = Placed { shape: stroke, order, line };
            let from = self.state_at(&turned, 0)?;
            let to = self
                .state_at(&turned, 1)?
                .ok_or_else(|| in_doubt("an arrow points to no state", line))?;
            Ok(Placed { shape: DesignerArrow { stroke, from, to }, order, line })
        };
        self.strokes.iter().zip(head_ends).map(arrow).collect()
    }

    /// The text of a start arrow stands at its tail, and that of an edge at its middle.
    fn is_beside(&self, label: &LooseText, arrow: &DesignerArrow) -> bool {
        let point = if arrow.from.is_some() { arrow.stroke.middle } else { arrow.stroke.ends[0] };
        let slide = match label.side {
            TextSide::LeftOrRight => 0.0,
            TextSide::AboveOrBelow | TextSide::Centred => {
                REACH_PER_CHARACTER * label.text.chars().count() as f64
            }
        };
        let (across, up) = (label.at.0 - point.0, label.at.1 - point.1);
        let outwards = arrow.stroke.bearings[0];
        // A text along a start arrow is more likely the label of an edge that misses its state.
        let is_along =
            arrow.from.is_none() && across * outwards.0 + up * outwards.1 < -NEAR_MISS * self.unit;
        !is_along
            && across.abs() <= (LABEL_REACH + slide) * self.unit
            && up.abs() <= LABEL_REACH * self.unit
    }
}

/// `shapes` have their lines in the file, and `line` is where the picture begins.
pub fn find_automaton(
    shapes: &[(PlainShape, usize)],
    line: usize,
    context: &ReadContext,
) -> Result<DrawnAutomaton, FormatError> {
    // Each shape may be compared with each other.
    for _ in shapes {
        context.budget.tick(8 * shapes.len())?;
    }
    let picture = DesignerPicture::new(shapes)?;
    let arrows = picture.arrows()?;
    let is_beside = |label: &_, arrow: &_| picture.is_beside(label, arrow);
    let mut texts = vec![String::new(); arrows.len()];
    for (label, owner) in
        picture.labels.iter().zip(owners(&picture.labels, &arrows, is_beside, "label")?)
    {
        let stray = || {
            in_doubt(format!("the text {} is beside no edge", echo(&label.shape.text)), label.line)
        };
        texts[owner.ok_or_else(stray)?].clone_from(&label.shape.text);
    }
    let scale = RADIUS_IN_PIXELS / picture.unit;
    let state = |circle: &StateCircle| State {
        accepting: circle.inner_radius.is_some(),
        position: position(Some(scale * circle.centre.0), Some(0.0 - scale * circle.centre.1)),
        ..State::named(circle.name.as_deref().unwrap_or(""))
    };
    let states = picture.circles.iter().map(state).collect();
    let mut drawn = DrawnAutomaton { states, ..DrawnAutomaton::default() };
    for (Placed { shape: DesignerArrow { from, to, .. }, line, .. }, text) in
        arrows.into_iter().zip(texts)
    {
        if let Some(from) = from {
            drawn.edges.push((EdgeSite { from, to, line: Some(line) }, text));
            continue;
        }
        drawn.starts.push(to);
        if !is_start_caption(&text) {
            let message = format!("the text {} on a start arrow was ignored", echo(&text));
            let help = "if the arrow is an edge, draw it from a state";
            context.warn(Code::IgnoredElement, &message, help, line);
        }
    }
    if drawn.starts.is_empty() {
        let error = no_start("shift-drag from an empty spot to the start state").at(line);
        drawn.starts.push(context.start_or(drawn.states.len(), error)?);
    }
    Ok(drawn)
}
