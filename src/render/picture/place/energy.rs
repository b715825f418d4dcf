//! The energy that annealing lowers: long edges, crossings, edges through states, narrow angles,
//! and steps against the reading order.
//!
//! States are lifted off the board and put back one at a time, so a move costs only the terms of
//! the state that moves. The tests against all edges and states run on eight 16-bit lanes at once.

use super::grid::GridCell;
use super::skeleton::{BEFORE_START, Skeleton, step_cost};

const LANES: usize = 8;
type Lanes = [i16; LANES];

/// Cells stay this near to the origin, so that products of their differences fit 16 bits.
pub const REACH: i32 = 63;

// Only the ratios of the costs matter. An edge of one whole step costs about 1.
const CROSSING: f32 = 8.0;
const THROUGH_STATE: f32 = 10.0;
const NEAR_STATE: f32 = 1.5;
const SLANT: f32 = 0.2;
const NARROW_ANGLE: f32 = 2.5;
/// Pages are wider than figures are tall, and unconnected states must not drift away.
const HEIGHT: f32 = 0.3;
const WIDTH: f32 = 0.05;

/// The squares of the distances, in half steps, at which an edge passes through or near a state.
const THROUGH_SQUARED: f32 = 0.5;
const NEAR_SQUARED: f32 = 1.1;

/// The tangent of the narrowest angle that still has room for a label, in tenths.
const NARROW_TENTHS: i32 = 7;

/// A straight edge. One of no length touches nothing, and stands for an edge that is not there.
#[derive(Clone, Copy, Default)]
struct Chord {
    x: i16,
    y: i16,
    dx: i16,
    dy: i16,
    squared: i16,
    /// The bounds on the cross product with the way to a state that it passes through, or near.
    through: i16,
    near: i16,
}

impl Chord {
    #[inline]
    fn new(from: GridCell, to: GridCell) -> Chord {
        let dx = (to.column - from.column) as i16;
        let dy = (to.row - from.row) as i16;
        let squared = dx * dx + dy * dy;
        // The greatest whole number below the true bound.
        let bound = |distance: f32| ((distance * f32::from(squared)).sqrt() - 1e-3) as i16;
        let x = from.column as i16;
        let y = from.row as i16;
        Chord { x, y, dx, dy, squared, through: bound(THROUGH_SQUARED), near: bound(NEAR_SQUARED) }
    }

    /// Positive on one side of the line, and negative on the other.
    #[inline(always)]
    fn side(self, x: i16, y: i16) -> i16 {
        self.dx * (y - self.y) - self.dy * (x - self.x)
    }

    #[inline(always)]
    fn parts(self, other: Chord) -> bool {
        let one = self.side(other.x, other.y);
        let two = self.side(other.x + other.dx, other.y + other.dy);
        (one.min(two) < 0) & (one.max(two) > 0)
    }

    /// Whether it passes through a state at this place, and whether through or near it.
    #[inline(always)]
    fn passes(self, x: i16, y: i16) -> (bool, bool) {
        let along = self.dx * (x - self.x) + self.dy * (y - self.y);
        let is_beside = (along > 0) & (along < self.squared);
        let across = self.side(x, y).abs();
        (is_beside & (across <= self.through), is_beside & (across <= self.near))
    }
}

#[derive(Clone, Copy, Default)]
struct ChordBlock {
    x: Lanes,
    y: Lanes,
    dx: Lanes,
    dy: Lanes,
    squared: Lanes,
    through: Lanes,
    near: Lanes,
}

impl ChordBlock {
    #[inline(always)]
    fn get(&self, lane: usize) -> Chord {
        Chord {
            x: self.x[lane],
            y: self.y[lane],
            dx: self.dx[lane],
            dy: self.dy[lane],
            squared: self.squared[lane],
            through: self.through[lane],
            near: self.near[lane],
        }
    }

    #[inline]
    fn set(&mut self, lane: usize, chord: Chord) {
        self.x[lane] = chord.x;
        self.y[lane] = chord.y;
        self.dx[lane] = chord.dx;
        self.dy[lane] = chord.dy;
        self.squared[lane] = chord.squared;
        self.through[lane] = chord.through;
        self.near[lane] = chord.near;
    }
}

#[derive(Clone, Copy, Default)]
struct StateBlock {
    x: Lanes,
    y: Lanes,
    /// 1 for a state that is on the board.
    present: Lanes,
}

/// The sum of `count` over all lanes of all blocks.
#[inline(always)]
fn count_lanes<B>(blocks: &[B], count: impl Fn(&B, usize) -> i16) -> i16 {
    let mut sums = Lanes::default();
    for block in blocks {
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum += count(block, lane);
        }
    }
    sums.iter().sum()
}

/// The result of [`Chord::passes`] in halves of a unit of cost, so that it can be summed in lanes.
#[inline(always)]
fn obstruction((through, near): (bool, bool)) -> i16 {
    i16::from(through) * (2.0 * (THROUGH_STATE - NEAR_STATE)) as i16
        + i16::from(near) * (2.0 * NEAR_STATE) as i16
}

#[derive(Clone, Copy)]
struct Neighbour {
    state: usize,
    chord: usize,
    /// 1 if a reader comes here from the neighbour, -1 if to it from here, and otherwise 0.
    reading: i32,
}

#[derive(Clone)]
pub struct Board {
    neighbours: Vec<Vec<Neighbour>>,
    starts: Vec<usize>,
    cells: Vec<Option<GridCell>>,
    states: Vec<StateBlock>,
    chords: Vec<ChordBlock>,
}

impl Board {
    /// With all states lifted. `lines` are the pairs of states with an edge either way.
    pub fn new(skeleton: &Skeleton, lines: &[(usize, usize)]) -> Board {
        let leads = |from, to: usize| skeleton.parents[to] == Some(from) && !skeleton.is_trap[to];
        let mut neighbours = vec![Vec::new(); skeleton.len()];
        for (chord, &(a, b)) in lines.iter().enumerate() {
            let reading = i32::from(leads(b, a)) - i32::from(leads(a, b));
            neighbours[a].push(Neighbour { state: b, chord, reading });
            neighbours[b].push(Neighbour { state: a, chord, reading: -reading });
        }
        Board {
            neighbours,
            starts: skeleton.starts.clone(),
            cells: vec![None; skeleton.len()],
            states: vec![StateBlock::default(); skeleton.len().div_ceil(LANES)],
            chords: vec![ChordBlock::default(); lines.len().div_ceil(LANES)],
        }
    }

    #[inline]
    pub fn cell(&self, state: usize) -> Option<GridCell> {
        self.cells[state]
    }

    pub fn cells(&self) -> Vec<GridCell> {
        self.cells.iter().flatten().copied().collect()
    }

    /// Takes a state and its edges off the board, and says where it was.
    pub fn lift(&mut self, state: usize) -> GridCell {
        self.states[state / LANES].present[state % LANES] = 0;
        for &Neighbour { chord, .. } in &self.neighbours[state] {
            self.chords[chord / LANES].set(chord % LANES, Chord::default());
        }
        self.cells[state].take().expect("the state is on the board")
    }

    pub fn put(&mut self, state: usize, cell: GridCell) {
        let block = &mut self.states[state / LANES];
        block.x[state % LANES] = cell.column as i16;
        block.y[state % LANES] = cell.row as i16;
        block.present[state % LANES] = 1;
        self.cells[state] = Some(cell);
        for &Neighbour { state: other, chord, .. } in &self.neighbours[state] {
            if let Some(end) = self.cells[other] {
                self.chords[chord / LANES].set(chord % LANES, Chord::new(cell, end));
            }
        }
    }

    /// The states on the board that are less than a whole step from `cell` both ways.
    #[inline]
    pub fn crowding(&self, cell: GridCell) -> impl Iterator<Item = usize> {
        (0..self.cells.len())
            .filter(move |&state| self.cells[state].is_some_and(|at| at.crowds(cell)))
    }

    #[inline]
    pub fn crowding_count(&self, cell: GridCell) -> i16 {
        let x = cell.column as i16;
        let y = cell.row as i16;
        count_lanes(&self.states, |block, lane| {
            let apart = (block.x[lane] - x).abs().max((block.y[lane] - y).abs());
            block.present[lane] & i16::from(apart < 2)
        })
    }

    /// The part of [`Board::cost`] that comes from the lengths and directions of the state's edges.
    #[inline]
    pub fn springs(&self, state: usize, cell: GridCell) -> f32 {
        let mut cost = 0.0;
        for next in &self.neighbours[state] {
            if let Some(end) = self.cells[next.state] {
                let step = step_cost(next.reading * (cell.column - end.column));
                cost += stretch(cell, end) + step * (next.reading * next.reading) as f32;
            }
        }
        cost
    }

    /// What putting a lifted state at `cell` would add to the energy. The cheap terms come first,
    /// and counting stops at `enough`.
    pub fn cost(&self, state: usize, cell: GridCell, enough: f32) -> f32 {
        let neighbours = &self.neighbours[state];
        let placed = || neighbours.iter().filter_map(|next| Some((next, self.cells[next.state]?)));
        let mut cost = self.springs(state, cell);
        if cost >= enough {
            return cost;
        }
        let x = cell.column as i16;
        let y = cell.row as i16;
        let halves =
            count_lanes(&self.chords, |block, lane| obstruction(block.get(lane).passes(x, y)));
        cost += f32::from(halves) / 2.0;
        for (_, end) in placed() {
            if cost >= enough {
                return cost;
            }
            let chord = Chord::new(cell, end);
            let crossings = count_lanes(&self.chords, |block, lane| {
                i16::from(chord.parts(block.get(lane)) & block.get(lane).parts(chord))
            });
            let halves = count_lanes(&self.states, |block, lane| {
                block.present[lane] * obstruction(chord.passes(block.x[lane], block.y[lane]))
            });
            cost += CROSSING * f32::from(crossings) + f32::from(halves) / 2.0;
        }
        if cost >= enough {
            return cost;
        }
        for (index, (next, end)) in placed().enumerate() {
            cost += placed().take(index).map(|other| narrowness(cell, end, other.1)).sum::<f32>();
            let beyond = self.neighbours[next.state].iter().filter_map(|far| self.cells[far.state]);
            cost += beyond.map(|far| narrowness(end, cell, far)).sum::<f32>();
        }
        cost + self.before_start(state, cell) + self.sprawl(cell)
    }

    fn before_start(&self, state: usize, cell: GridCell) -> f32 {
        let mut count = 0;
        for &start in &self.starts {
            count += match self.cells[start] {
                Some(at) => i16::from(cell.column < at.column),
                None if start == state => count_lanes(&self.states, |block, lane| {
                    block.present[lane] & i16::from(block.x[lane] < cell.column as i16)
                }),
                None => 0,
            };
        }
        BEFORE_START * f32::from(count) / self.starts.len().max(1) as f32
    }

    /// How far `cell` lies outside the box round the states on the board.
    fn sprawl(&self, cell: GridCell) -> f32 {
        let outside = |at: i32, of: fn(&StateBlock) -> &Lanes| {
            let mut above = [i16::MAX; LANES];
            let mut below = [i16::MAX; LANES];
            for block in &self.states {
                for lane in 0..LANES {
                    let offset = at as i16 - of(block)[lane];
                    let is_present = block.present[lane] == 1;
                    above[lane] = above[lane].min(if is_present { offset } else { i16::MAX });
                    below[lane] = below[lane].min(if is_present { -offset } else { i16::MAX });
                }
            }
            let least = |lanes: Lanes| lanes.into_iter().fold(i16::MAX, i16::min);
            let gap = least(above).max(least(below)).max(0);
            if gap == i16::MAX { 0.0 } else { f32::from(gap) }
        };
        WIDTH * outside(cell.column, |block| &block.x)
            + HEIGHT * outside(cell.row, |block| &block.y)
    }
}

/// Squaring the length centres a state between its neighbours.
#[inline]
fn stretch(from: GridCell, to: GridCell) -> f32 {
    let squared = ((to.column - from.column).pow(2) + (to.row - from.row).pow(2)) as f32;
    let is_slanted = (from.row != to.row) & (from.column != to.column);
    0.35 * squared.sqrt() + 0.04 * squared + SLANT * f32::from(is_slanted)
}

/// Of the angle at `corner`. Edges on one line are left to the test for edges through states.
#[inline]
fn narrowness(corner: GridCell, one: GridCell, other: GridCell) -> f32 {
    let [x, y] = [one.column - corner.column, one.row - corner.row];
    let [u, v] = [other.column - corner.column, other.row - corner.row];
    let dot = x * u + y * v;
    let cross = (x * v - y * u).abs();
    let is_narrow = (cross != 0) & (10 * cross < NARROW_TENTHS * dot);
    if is_narrow { NARROW_ANGLE * (1.0 - cross as f32 / dot as f32) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Budget;
    use crate::automata::testing::{for_seeds, random_nfa};
    use crate::render::picture::geometry::{Point, Segment};

    /// All terms at once, in plain geometry.
    fn plain_energy(skeleton: &Skeleton, lines: &[(usize, usize)], cells: &[GridCell]) -> f32 {
        let at = |state: usize| Point::new(cells[state].column.into(), cells[state].row.into());
        let extent = |of: fn(&GridCell) -> i32| {
            (cells.iter().map(of).max().unwrap() - cells.iter().map(of).min().unwrap()) as f32
        };
        let mut energy = WIDTH * extent(|cell| cell.column) + HEIGHT * extent(|cell| cell.row);
        energy += skeleton.against_reading_order(cells) as f32;
        for (index, &(a, b)) in lines.iter().enumerate() {
            let line = Segment(at(a), at(b));
            energy += stretch(cells[a], cells[b]);
            for point in (0..cells.len()).map(at) {
                let along = line.direction().dot(point - at(a));
                if along > 0.0 && along < line.direction().dot(line.direction()) {
                    energy += match line.distance(point).powi(2) as f32 + 1e-5 {
                        ..THROUGH_SQUARED => THROUGH_STATE,
                        ..NEAR_SQUARED => NEAR_STATE,
                        _ => 0.0,
                    };
                }
            }
            for &(c, d) in &lines[..index] {
                let side = |p, q, r| (at(q) - at(p)).cross(at(r) - at(p));
                let parts = |p, q, r, s| side(p, q, r) * side(p, q, s) < 0.0;
                energy += CROSSING * f32::from(parts(a, b, c, d) && parts(c, d, a, b));
                for (corner, one) in [(a, b), (b, a)].into_iter().filter(|p| p.0 == c || p.0 == d) {
                    energy += narrowness(cells[corner], cells[one], cells[c + d - corner]);
                }
            }
        }
        energy
    }

    #[test]
    fn putting_the_states_down_in_any_order_adds_up_to_the_whole_energy() {
        for_seeds(200, |rng| {
            let skeleton = Skeleton::of(&random_nfa(rng, 12), &Budget::default()).unwrap();
            let lines = skeleton.lines();
            let reach = [3, 8, REACH][rng.usize(..3)];
            let mut any = || rng.i32(-reach..=reach);
            let cells: Vec<_> =
                (0..skeleton.len()).map(|_| GridCell { column: any(), row: any() }).collect();
            let mut order: Vec<_> = (0..cells.len()).collect();
            rng.shuffle(&mut order);
            let mut board = Board::new(&skeleton, &lines);
            let mut energy = 0.0;
            for state in order {
                energy += board.cost(state, cells[state], f32::INFINITY);
                board.put(state, cells[state]);
            }
            let plain = plain_energy(&skeleton, &lines, &cells);
            assert!((energy - plain).abs() <= 1e-4 * plain, "{energy} against {plain}");
        });
    }
}
