//! The grid that keeps states in line, and its size in pixels.

use crate::render::picture::geometry::Point;
use crate::render::picture::sketch::{MIN_RADIUS, Sketch};

/// The least room between neighbouring states.
pub const GAP: f64 = 54.0;

/// Counted in half steps, so that a state can be centred beside or over two others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GridCell {
    pub column: i32,
    pub row: i32,
}

impl GridCell {
    /// Whether two states here would be less than a whole step apart both ways.
    pub fn crowds(self, other: GridCell) -> bool {
        (self.column - other.column).abs() < 2 && (self.row - other.row).abs() < 2
    }
}

/// Columns and rows are evenly spaced, except where a large state or label needs more.
pub fn centres(cells: &[GridCell], sketch: &Sketch) -> Vec<Point> {
    let radius = |state: usize| sketch.nodes[state].radius;
    let usual = (0..cells.len()).map(radius).reduce(f64::min).unwrap_or(MIN_RADIUS);
    let half_step = usual + GAP / 2.0 + (usual - MIN_RADIUS) / 4.0;
    let mut columns = Axis::new(cells.iter().map(|cell| cell.column), half_step);
    let mut rows = Axis::new(cells.iter().map(|cell| cell.row), half_step);
    for (state, cell) in cells.iter().enumerate() {
        let room = 2.0 * half_step + radius(state) - usual;
        for side in [-2, 2] {
            columns.widen(cell.column, cell.column + side, room);
            rows.widen(cell.row, cell.row + side, room);
        }
    }
    for link in &sketch.links {
        let from = cells[link.from];
        let to = cells[link.to];
        let size = link.text.size;
        let room = radius(link.from) + radius(link.to) + 30.0;
        if (from.column - to.column).abs() >= 2 {
            columns.widen(from.column, to.column, room + size.x);
        } else {
            rows.widen(from.row, to.row, room + size.y);
        }
    }
    cells.iter().map(|cell| Point::new(columns.at(cell.column), rows.at(cell.row))).collect()
}

struct Axis {
    first: i32,
    /// The width of each half step.
    steps: Vec<f64>,
}

impl Axis {
    fn new(lines: impl Iterator<Item = i32> + Clone, half_step: f64) -> Axis {
        let first = lines.clone().min().unwrap_or(0);
        let last = lines.max().unwrap_or(0);
        Axis { first, steps: vec![half_step; (last - first) as usize] }
    }

    /// Puts at least `room` between two lines, if both are in use.
    fn widen(&mut self, one: i32, other: i32, room: f64) {
        let Ok(low) = usize::try_from(one.min(other) - self.first) else { return };
        if let Some(steps) = self.steps.get_mut(low..low + one.abs_diff(other) as usize) {
            let share = room / steps.len().max(1) as f64;
            steps.iter_mut().for_each(|step| *step = step.max(share));
        }
    }

    fn at(&self, line: i32) -> f64 {
        self.steps[..(line - self.first) as usize].iter().sum::<f64>().round()
    }
}
