//! The shapes of arrows and the places of their labels. Each is one that TikZ can name, and is
//! computed as TikZ computes it, so the TikZ output is short and easy to adjust by hand.

use super::geometry::{Circle, Point, Rect, Segment};

pub const START_LENGTH: f64 = 28.0;
/// Between a label's text and the point that it hangs from.
pub const LABEL_PADDING: f64 = 3.0;

/// How far TikZ puts a control point from its end, as a share of the distance between the ends.
const CONTROL_REACH: f64 = 0.3915;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ArrowShape {
    /// Leaves `angle` degrees to the left of the straight line. Less looseness is flatter.
    Bend { angle: f64, looseness: f64 },
    /// On the side of its state that `angle` points to.
    Loop { angle: f64 },
    /// Comes in from the side that `angle` points to.
    Start { angle: f64 },
}

#[derive(Clone, Copy, Debug)]
pub enum Curve {
    Line(Segment),
    Cubic([Point; 4]),
    /// Clockwise, for `sweep` degrees.
    Arc {
        circle: Circle,
        start: f64,
        sweep: f64,
    },
}

impl Curve {
    fn of(shape: ArrowShape, from: Circle, to: Circle) -> Curve {
        match shape {
            ArrowShape::Start { angle } => {
                Curve::Line(Segment(to.at(angle) + Point::polar(angle, START_LENGTH), to.at(angle)))
            }
            ArrowShape::Loop { angle } => Curve::round_loop(from, angle),
            ArrowShape::Bend { angle, looseness } => {
                let heading = (to.centre - from.centre).angle();
                let first = from.at(heading + angle);
                let last = to.at(heading + 180.0 - angle);
                if angle == 0.0 {
                    return Curve::Line(Segment(first, last));
                }
                let chord = (last - first).angle();
                let reach = CONTROL_REACH * looseness * first.distance(last);
                let leave = chord + angle;
                let enter = chord + 180.0 - angle;
                let controls =
                    (first + Point::polar(leave, reach), last + Point::polar(enter, reach));
                Curve::Cubic([first, controls.0, controls.1, last])
            }
        }
    }

    /// The part of a small circle that lies outside `state`.
    fn round_loop(state: Circle, angle: f64) -> Curve {
        let radius = (0.5 * state.radius).clamp(13.0, 18.0);
        let apart = state.radius + 0.5 * radius;
        let cosine =
            (radius.powi(2) + apart.powi(2) - state.radius.powi(2)) / (2.0 * radius * apart);
        let half_sweep = 180.0 - libm::acos(cosine).to_degrees();
        let circle = Circle { centre: state.centre + Point::polar(angle, apart), radius };
        Curve::Arc { circle, start: angle + half_sweep, sweep: 2.0 * half_sweep }
    }

    /// The point at `time`, which runs from 0 at the tail to 1 at the tip.
    pub fn at(self, time: f64) -> Point {
        match self.until(time) {
            Curve::Line(Segment(_, last)) | Curve::Cubic([.., last]) => last,
            Curve::Arc { circle, start, sweep } => circle.at(start - sweep),
        }
    }

    /// The part before `time`.
    pub fn until(self, time: f64) -> Curve {
        match self {
            Curve::Line(Segment(a, b)) => Curve::Line(Segment(a, a.towards(b, time))),
            Curve::Arc { circle, start, sweep } => {
                Curve::Arc { circle, start, sweep: sweep * time }
            }
            Curve::Cubic([a, b, c, d]) => {
                let ab = a.towards(b, time);
                let bc = b.towards(c, time);
                let cd = c.towards(d, time);
                let abc = ab.towards(bc, time);
                let bcd = bc.towards(cd, time);
                Curve::Cubic([a, ab, abc, abc.towards(bcd, time)])
            }
        }
    }
}

/// A curve, with the straight pieces that stand in for it in collision tests.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub shape: ArrowShape,
    pub curve: Curve,
    pub pieces: Vec<Segment>,
    pub ends: Segment,
    pub middle: Point,
    pub bounds: Rect,
}

impl Stroke {
    pub fn new(shape: ArrowShape, from: Circle, to: Circle) -> Stroke {
        let curve = Curve::of(shape, from, to);
        let ends = Segment(curve.at(0.0), curve.at(1.0));
        let count = match curve {
            Curve::Line(_) => 1,
            // The error of a piece grows with the curve and falls with the square of their number.
            _ => ends.direction().length().sqrt().clamp(14.0, 80.0) as u32 / 2 * 2 - 5,
        };
        let points: Vec<_> =
            (0..=count).map(|i| curve.at(f64::from(i) / f64::from(count))).collect();
        let pieces = points.windows(2).map(|pair| Segment(pair[0], pair[1])).collect();
        Stroke {
            shape,
            curve,
            pieces,
            ends,
            middle: curve.at(0.5),
            bounds: Rect::of_points(&points),
        }
    }

    pub fn length(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.direction().length()).sum()
    }

    /// The distance to `point`, or `far` if that is less.
    pub fn distance_up_to(&self, point: Point, far: f64) -> f64 {
        let reach = Rect { min: point, max: point }.grown(far);
        if !reach.meets(self.bounds) {
            return far;
        }
        let near = self.pieces.iter().filter(|piece| reach.meets(piece.bounds()));
        near.map(|piece| piece.distance(point)).fold(far, f64::min)
    }

    pub fn meets(&self, rect: Rect) -> bool {
        rect.meets(self.bounds) && self.pieces.iter().any(|&piece| rect.meets_segment(piece))
    }
}

/// Where a label is.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    /// The time on the curve that it hangs from.
    pub time: f64,
    /// Which way it lies from there: each coordinate is -1, 0 or 1.
    pub side: Point,
    pub area: Rect,
}

impl Spot {
    pub fn beside(curve: Curve, time: f64, on_left: bool, size: Point) -> Spot {
        let ahead = (curve.at(time + 0.01) - curve.at(time - 0.01)).unit();
        let normal = ahead.left() * if on_left { 1.0 } else { -1.0 };
        // A label sits squarely over a slope only if its corner still clears the line.
        let sign = |part: f64, extent: f64| {
            if part.abs() * extent / 2.0 < LABEL_PADDING / 2.0 { 0.0 } else { part.signum() }
        };
        let side = Point::new(sign(normal.x, size.x.max(8.0)), sign(normal.y, size.y));
        let padding = Spot::padding(side);
        let offset =
            Point::new(side.x * (size.x / 2.0 + padding), side.y * (size.y / 2.0 + padding));
        Spot { time, side, area: Rect::around(curve.at(time) + offset, size) }
    }

    /// A corner is further from the letters than an edge is, so it needs less.
    pub fn padding(side: Point) -> f64 {
        if side.x == 0.0 || side.y == 0.0 { LABEL_PADDING } else { LABEL_PADDING / 2.0 }
    }
}
