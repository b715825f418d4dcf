//! A layout as SVG. Arrowheads are plain shapes, because markers need ids.

use super::geometry::{Circle, Point, Segment, decimal};
use super::layout::Layout;
use super::sketch::{RING_GAP, SketchState};
use super::stroke::Curve;
use super::text::{FONT_SIZE, LINE_HEIGHT, Text};
use crate::render::escape::html;

pub const FONTS: &str = "'Times New Roman', Times, 'Liberation Serif', 'Nimbus Roman', serif";
const HEAD_LENGTH: f64 = 9.5;
const HEAD_WIDTH: f64 = 7.0;

pub fn write(layout: &Layout) -> String {
    let Layout { sketch, circles, arrows, bounds } = layout;
    let left = number(bounds.min.x.floor());
    let top = number(bounds.min.y.floor());
    let width = number(bounds.size().x.ceil());
    let height = number(bounds.size().y.ceil());
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"{left} {top} {width} {height}\" font-family=\"{FONTS}\" \
         font-size=\"{FONT_SIZE}\" text-anchor=\"middle\" stroke-width=\"1.1\">\n<rect \
         x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    );
    for (node, &circle) in sketch.nodes.iter().zip(circles) {
        out += &state(node, circle);
    }
    for arrow in arrows {
        let (class, label) = match arrow.label {
            Some((link, spot)) => ("edge", text(&sketch.links[link].text, spot.area.centre())),
            None => ("start", String::new()),
        };
        out += &format!("<g class=\"{class}\">{}{label}</g>\n", line_and_head(arrow.stroke.curve));
    }
    out + "</svg>\n"
}

fn number(value: f64) -> String {
    decimal(value, 1)
}

fn pair(point: Point) -> String {
    format!("{},{}", number(point.x), number(point.y))
}

fn state(node: &SketchState, Circle { centre, radius }: Circle) -> String {
    let ring = |radius| {
        let x = number(centre.x);
        let y = number(centre.y);
        let radius = number(radius);
        format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" fill=\"none\" stroke=\"black\"/>")
    };
    let inner = if node.accepting { ring(radius - RING_GAP) } else { String::new() };
    format!("<g class=\"state\">{}{inner}{}</g>\n", ring(radius), text(&node.text, centre))
}

/// Each line of `text`, with the middle of its baseline. Baselines are worked out here, since
/// viewers disagree about `dominant-baseline`.
pub fn baselines(text: &Text, centre: Point) -> impl Iterator<Item = (&str, Point)> {
    let first = centre.y - text.size.y / 2.0 + 0.77 * FONT_SIZE;
    let anchor = move |index: usize| Point::new(centre.x, first + LINE_HEIGHT * index as f64);
    text.lines.iter().enumerate().map(move |(index, line)| (line.trim_end(), anchor(index)))
}

fn text(text: &Text, centre: Point) -> String {
    let line = |(line, at): (&str, Point)| {
        format!("<text x=\"{}\" y=\"{}\">{}</text>", number(at.x), number(at.y), html(line))
    };
    baselines(text, centre).map(line).collect()
}

fn line_and_head(curve: Curve) -> String {
    let (path, head) = path_and_head(curve);
    let corners = head.map(pair).join(" ");
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"black\"/><polygon points=\"{corners}\"/>")
}

/// The `d` of an arrow's line, and the corners of its head, from the tip round.
pub fn path_and_head(curve: Curve) -> (String, [Point; 4]) {
    // The line stops at the notch of the head, which so follows even a tight loop.
    let tip = curve.at(1.0);
    let mut outside = 0.5;
    let mut inside = 1.0;
    for _ in 0..20 {
        let middle = (outside + inside) / 2.0;
        if curve.at(middle).distance(tip) < 0.7 * HEAD_LENGTH {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    let notch = curve.at(outside);
    let ahead = (tip - notch).unit();
    let base = tip - ahead * HEAD_LENGTH;
    let wing = ahead.left() * (HEAD_WIDTH / 2.0);
    (path(curve.until(outside)), [tip, base + wing, notch - ahead * 0.5, base - wing])
}

fn path(curve: Curve) -> String {
    match curve {
        Curve::Line(Segment(first, last)) => format!("M{} L{}", pair(first), pair(last)),
        Curve::Cubic([first, rest @ ..]) => {
            format!("M{} C{}", pair(first), rest.map(pair).join(" "))
        }
        Curve::Arc { circle, sweep, .. } => {
            let first = pair(curve.at(0.0));
            let last = pair(curve.at(1.0));
            let radius = number(circle.radius);
            let is_long = u8::from(sweep > 180.0);
            format!("M{first} A{radius},{radius} 0 {is_long} 1 {last}")
        }
    }
}
