//! Points, segments and rectangles, in pixels with y growing downwards. Angles are in degrees,
//! anticlockwise on the page from the right, as in TikZ.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn polar(angle: f64, length: f64) -> Point {
        let (sin, cos) = libm::sincos(angle.to_radians());
        Point::new(length * cos, -length * sin)
    }

    pub fn angle(self) -> f64 {
        libm::atan2(-self.y, self.x).to_degrees()
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Point) -> f64 {
        (self - other).length()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// A quarter turn anticlockwise on the page.
    pub fn left(self) -> Point {
        Point::new(self.y, -self.x)
    }

    pub fn towards(self, other: Point, share: f64) -> Point {
        self + (other - self) * share
    }
}

impl Add for Point {
    type Output = Point;
    fn add(self, other: Point) -> Point {
        Point { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Point;
    fn sub(self, other: Point) -> Point {
        Point { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Point;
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
    pub fn at(self, angle: f64) -> Point {
        self.centre + Point::polar(angle, self.radius)
    }

    pub fn bounds(self) -> Rect {
        Rect::around(self.centre, Point::default()).grown(self.radius)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Segment(pub Point, pub Point);

impl Segment {
    pub fn direction(self) -> Point {
        self.1 - self.0
    }

    pub fn bounds(self) -> Rect {
        let Segment(a, b) = self;
        Rect {
            min: Point::new(a.x.min(b.x), a.y.min(b.y)),
            max: Point::new(a.x.max(b.x), a.y.max(b.y)),
        }
    }

    pub fn distance(self, point: Point) -> f64 {
        let along = self.direction();
        let share = (point - self.0).dot(along) / along.dot(along).max(1e-9);
        point.distance(self.0 + along * share.clamp(0.0, 1.0))
    }

    /// A point on a line counts as lying on one side of it, so that two paths that cross just at a
    /// joint cross once.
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
    pub fn around(centre: Point, size: Point) -> Rect {
        Rect { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    pub fn enclosing(parts: impl IntoIterator<Item = Rect>) -> Rect {
        let join = |a: Rect, b: Rect| Rect {
            min: Segment(a.min, b.min).bounds().min,
            max: Segment(a.max, b.max).bounds().max,
        };
        parts.into_iter().reduce(join).unwrap_or_default()
    }

    pub fn of_points(points: &[Point]) -> Rect {
        Rect::enclosing(points.iter().map(|&point| Rect { min: point, max: point }))
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn grown(self, margin: f64) -> Rect {
        let margin = Point::new(margin, margin);
        Rect { min: self.min - margin, max: self.max + margin }
    }

    pub fn meets(self, other: Rect) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    pub fn meets_segment(self, segment: Segment) -> bool {
        self.meets(segment.bounds()) && {
            let normal = segment.direction().left();
            let half = self.size() * 0.5;
            let reach = normal.x.abs() * half.x + normal.y.abs() * half.y;
            normal.dot(self.centre() - segment.0).abs() <= reach
        }
    }

    pub fn distance(self, point: Point) -> f64 {
        let outside = |low: f64, at: f64, high: f64| (low - at).max(at - high).max(0.0);
        let x = outside(self.min.x, point.x, self.max.x);
        Point::new(x, outside(self.min.y, point.y, self.max.y)).length()
    }
}

/// `value` with at most `places` decimals and no needless characters.
pub fn decimal(value: f64, places: i32) -> String {
    let scale = 10f64.powi(places);
    // Adding zero turns -0 into 0.
    ((value * scale).round() / scale + 0.0).to_string()
}
