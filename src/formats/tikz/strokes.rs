//! Commands that draw one plain shape by its coordinates, which is all that the FSM designer writes.

use super::options::{is_decorative, parse_options};
use super::placement::{Centimetres, arc_shape, coordinates, length};
use super::tokens::{TexCursor, TexToken, source_text};

/// A line or an arc.
#[derive(Clone, Copy)]
pub struct PlainStroke {
    pub ends: [Centimetres; 2],
    /// At each end, a unit vector that points along the stroke and out of it.
    pub bearings: [Centimetres; 2],
    pub middle: Centimetres,
}

/// On which side of its point a text stands.
#[derive(Clone, Copy, PartialEq)]
pub enum TextSide {
    Centred,
    AboveOrBelow,
    LeftOrRight,
}

pub enum PlainShape<'a> {
    Circle {
        centre: Centimetres,
        radius: f64,
    },
    Stroke(PlainStroke),
    /// A filled triangle. Its first corner is the tip.
    Arrowhead {
        tip: Centimetres,
        bearing: Centimetres,
    },
    Text {
        at: Centimetres,
        side: TextSide,
        tokens: Vec<TexToken<'a>>,
    },
}

pub fn distance(from: Centimetres, to: Centimetres) -> f64 {
    libm::hypot(to.0 - from.0, to.1 - from.1)
}

/// The unit vector from one point towards another.
pub fn bearing(from: Centimetres, to: Centimetres) -> Centimetres {
    let length = distance(from, to);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

fn midpoint(from: Centimetres, to: Centimetres) -> Centimetres {
    (from.0.midpoint(to.0), from.1.midpoint(to.1))
}

impl PlainStroke {
    fn line(from: Centimetres, to: Centimetres) -> PlainStroke {
        let bearings = [bearing(to, from), bearing(from, to)];
        PlainStroke { ends: [from, to], bearings, middle: midpoint(from, to) }
    }

    fn arc(from: Centimetres, degrees: [f64; 2], radius: f64) -> PlainStroke {
        let [first, last] = degrees.map(f64::to_radians);
        let point = |angle| {
            let across = libm::cos(angle) - libm::cos(first);
            (from.0 + radius * across, from.1 + radius * (libm::sin(angle) - libm::sin(first)))
        };
        let tangent = |angle, turn: f64| (-libm::sin(angle) * turn, libm::cos(angle) * turn);
        let turn = (last - first).signum();
        PlainStroke {
            ends: [from, point(last)],
            bearings: [tangent(first, -turn), tangent(last, turn)],
            middle: point(first.midpoint(last)),
        }
    }
}

fn parenthesised(cursor: &mut TexCursor) -> Option<String> {
    cursor.enclosed("(", ")").map(source_text)
}

fn point(cursor: &mut TexCursor) -> Option<Centimetres> {
    coordinates(&parenthesised(cursor)?).filter(|(x, y)| x.is_finite() && y.is_finite())
}

/// The options that come next, unless one of them does more than colour or align.
fn plain_options(cursor: &mut TexCursor) -> Option<Vec<String>> {
    let options = parse_options(cursor.enclosed("[", "]").unwrap_or_default());
    let is_plain = |key: &str| key != "fill" && is_decorative(key);
    options
        .into_iter()
        .map(|option| (option.value.is_empty() && is_plain(&option.key)).then_some(option.key))
        .collect()
}

/// What `command` draws with `tokens`, if that is one plain shape.
pub fn plain_shape<'a>(command: &str, tokens: &[TexToken<'a>]) -> Option<PlainShape<'a>> {
    let cursor = &mut TexCursor::new(tokens);
    plain_options(cursor)?;
    let first = point(cursor)?;
    let mut next_corner = || cursor.eat("--").then(|| point(cursor)).flatten();
    let shape = if command == "\\fill" {
        let base = midpoint(next_corner()?, next_corner()?);
        _ = cursor.eat("--") && cursor.eat("cycle");
        PlainShape::Arrowhead { tip: first, bearing: bearing(base, first) }
    } else if command != "\\draw" {
        return None;
    } else if cursor.eat("--") {
        PlainShape::Stroke(PlainStroke::line(first, point(cursor)?))
    } else if cursor.eat("circle") {
        let radius = length(&parenthesised(cursor)?).filter(|radius| radius.is_normal())?;
        PlainShape::Circle { centre: first, radius: radius.abs() }
    } else if cursor.eat("arc") {
        let (degrees, radius) = arc_shape(&parenthesised(cursor)?)?;
        PlainShape::Stroke(PlainStroke::arc(first, degrees, radius?))
    } else if cursor.eat("node") {
        let side = match Vec::from_iter(plain_options(cursor)?.iter().map(String::as_str))[..] {
            [] => TextSide::Centred,
            ["above" | "below"] => TextSide::AboveOrBelow,
            ["left" | "right"] => TextSide::LeftOrRight,
            _ => return None,
        };
        PlainShape::Text { at: first, side, tokens: cursor.enclosed("{", "}")?.to_vec() }
    } else {
        return None;
    };
    cursor.peek().is_none().then_some(shape)
}
