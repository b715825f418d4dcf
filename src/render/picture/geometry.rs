//! Points, segments and rectangles, in pixels with y growing downwards. Angles are in degrees,
//! anticlockwise on the page from the right, as in TikZ.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    #[inline]
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    #[inline]
    pub fn polar(angle: f64, length: f64) -> Point {
        let (sin, cos) = libm::sincos(angle.to_radians());
        Point::new(length * cos, -length * sin)
    }

    #[inline]
    pub fn angle(self) -> f64 {
        libm::atan2(-self.y, self.x).to_degrees()
    }

    #[inline]
    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    pub fn distance(self, other: Point) -> f64 {
        (self - other).length()
    }

    #[inline]
    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// A quarter turn anticlockwise on the page.
    #[inline]
    pub fn left(self) -> Point {
        Point::new(self.y, -self.x)
    }

    #[inline]
    pub fn towards(self, other: Point, share: f64) -> Point {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Point;
    #[inline]
    fn add(self, other: Point) -> Point {
        Point { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Point;
    #[inline]
    fn sub(self, other: Point) -> Point {
        Point { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Point;
    #[inline]
    fn mul(self, factor: f64) -> Point {
        Point { x: self.x * factor, y: self.y * factor }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
}

impl Circle {
    #[inline]
    pub fn at(self, angle: f64) -> Point {
        self.centre + Point::polar(angle, self.radius)
    }

    #[inline]
    pub fn bounds(self) -> Rect {
        Rect::around(self.centre, Point::default()).grown(self.radius)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Segment(pub Point, pub Point);

impl Segment {
    #[inline]
    pub fn direction(self) -> Point {
        self.1 - self.0
    }

    #[inline]
    pub fn bounds(self) -> Rect {
        let Segment(a, b) = self;
        Rect {
            min: Point::new(lesser(a.x, b.x), lesser(a.y, b.y)),
            max: Point::new(greater(a.x, b.x), greater(a.y, b.y)),
        }
    }

    #[inline]
    pub fn distance(self, point: Point) -> f64 {
        let along = self.direction();
        let share = (point - self.0).dot(along) / along.dot(along).max(1e-9);
        point.distance(self.0 + along * share.clamp(0.0, 1.0))
    }

    /// A point on a line counts as lying on one side of it, so that two paths that cross just at a
    /// joint cross once.
    #[inline]
    pub fn crosses(self, other: Segment) -> bool {
        let splits = |line: Segment, ends: Segment| {
            let side = |point: Point| line.direction().cross(point - line.0) > 1e-6;
            side(ends.0) != side(ends.1)
        };
        splits(self, other) && splits(other, self)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    #[inline]
    pub fn around(centre: Point, size: Point) -> Rect {
        Rect { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    #[inline]
    pub fn enclosing(parts: impl IntoIterator<Item = Rect>) -> Rect {
        let join = |a: Rect, b: Rect| Rect {
            min: Segment(a.min, b.min).bounds().min,
            max: Segment(a.max, b.max).bounds().max,
        };
        parts.into_iter().reduce(join).unwrap_or_default()
    }

    #[inline]
    pub fn of_points(points: &[Point]) -> Rect {
        Rect::enclosing(points.iter().map(|&point| Rect { min: point, max: point }))
    }

    #[inline]
    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    #[inline]
    pub fn size(self) -> Point {
        self.max - self.min
    }

    #[inline]
    pub fn grown(self, margin: f64) -> Rect {
        let margin = Point::new(margin, margin);
        Rect { min: self.min - margin, max: self.max + margin }
    }

    #[inline]
    pub fn meets(self, other: Rect) -> bool {
        // No short cuts, since none of these can be predicted.
        (self.min.x < other.max.x)
            & (other.min.x < self.max.x)
            & (self.min.y < other.max.y)
            & (other.min.y < self.max.y)
    }

    #[inline]
    pub fn meets_segment(self, segment: Segment) -> bool {
        self.meets(segment.bounds()) && {
            let normal = segment.direction().left();
            let half = self.size() * 0.5;
            let reach = normal.x.abs() * half.x + normal.y.abs() * half.y;
            normal.dot(self.centre() - segment.0).abs() <= reach
        }
    }

    #[inline]
    pub fn distance(self, point: Point) -> f64 {
        let outside = |low: f64, at: f64, high: f64| (low - at).max(at - high).max(0.0);
        let x = outside(self.min.x, point.x, self.max.x);
        Point::new(x, outside(self.min.y, point.y, self.max.y)).length()
    }
}

/// Unlike `f64::min`, which must allow for NaN, this is one instruction.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// `value` with at most `places` decimals and no needless characters.
pub fn decimal(value: f64, places: i32) -> String {
    let scale = 10f64.powi(places);
    // Adding zero turns -0 into 0.
    ((value * scale).round() / scale + 0.0).to_string()
}
