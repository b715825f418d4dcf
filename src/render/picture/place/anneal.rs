//! Searches the grid, by simulated annealing, for placements whose straight edges are short, cross
//! little and miss other states. The seeds are fixed, so a graph always gets the same picture.

use super::grid::Cell;
use super::layers;
use super::skeleton::Skeleton;
use crate::automata::{Budget, Limit};
use fastrand::Rng;

const MOVES_PER_STATE: usize = 500;
const MAX_RUNS: usize = 8;
/// Tests of one edge against another edge or a state, over all runs.
const EFFORT: usize = 40_000_000;

const CROSSING: f64 = 5.0;
const THROUGH_STATE: f64 = 7.0;

/// The result of each run, best first; none if the graph is too large to search.
pub fn search(skeleton: &Skeleton, budget: &Budget) -> Result<Vec<Vec<Cell>>, Limit> {
    let mut lines: Vec<_> = skeleton.edges().map(|(a, b)| (a.min(b), a.max(b))).collect();
    lines.sort_unstable();
    lines.dedup();
    let count = skeleton.len();
    let tests_per_move = (4 * lines.len() / count.max(1) + 2).saturating_mul(lines.len() + count);
    let runs = EFFORT / tests_per_move.saturating_mul(MOVES_PER_STATE * count).max(1);
    let mut results = Vec::new();
    for seed in 0..runs.min(MAX_RUNS).min(count.saturating_sub(1)) {
        let mut board = Board { skeleton, lines: &lines, cells: layers::by_distance(skeleton) };
        let mut rng = Rng::with_seed(seed as u64);
        let moves = MOVES_PER_STATE * count;
        for done in 0..moves {
            budget.tick(tests_per_move)?;
            board.try_move(3.0 * libm::pow(0.015, done as f64 / moves as f64), &mut rng);
        }
        board.turn_upright();
        results.push((board.cost(|_| true), board.cells));
    }
    results.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(results.into_iter().map(|(_, cells)| cells).collect())
}

struct Board<'a> {
    skeleton: &'a Skeleton,
    /// The pairs of states with an edge either way.
    lines: &'a [(usize, usize)],
    cells: Vec<Cell>,
}

impl Board<'_> {
    /// Moves a state a little or next to another, and swaps it with any that is in the way.
    fn try_move(&mut self, temperature: f64, rng: &mut Rng) {
        // Drawn as 32 bits, so that the sequence is the same on every platform.
        let mut any_state = || rng.u32(..self.cells.len() as u32) as usize;
        let state = any_state();
        let other = any_state();
        let (near, reach) = if rng.bool() { (state, rng.i32(1..=2)) } else { (other, 2) };
        let old = self.cells[state];
        let near = self.cells[near];
        let column = near.column + rng.i32(-reach..=reach);
        let target = Cell { column, row: near.row + rng.i32(-reach..=reach) };
        let mut in_the_way =
            (0..self.cells.len()).filter(|&at| at != state && self.cells[at].crowds(target));
        let partner = match (in_the_way.next(), in_the_way.next()) {
            (None, _) => state,
            (Some(only), None) => only,
            _ => return,
        };
        let moved = |at| at == state || at == partner;
        let before = self.cost(moved);
        let theirs = self.cells[partner];
        self.cells[partner] = old;
        self.cells[state] = if partner == state { target } else { theirs };
        if rng.f64() >= libm::exp((before - self.cost(moved)) / temperature) {
            self.cells[partner] = theirs;
            self.cells[state] = old;
        }
    }

    /// Mirror images cost the same: choose the one with the earlier states on top.
    fn turn_upright(&mut self) {
        let mut rows = self.skeleton.breadth_first.iter().map(|&state| self.cells[state].row);
        let first = rows.next().unwrap_or(0);
        let middle = rows.clone().fold(first, i32::min) + rows.clone().fold(first, i32::max);
        if rows
            .fold(2 * first - middle, |lean, row| if lean == 0 { 2 * row - middle } else { lean })
            > 0
        {
            self.cells.iter_mut().for_each(|cell| cell.row = -cell.row);
        }
    }

    /// Every part of the cost that depends on where the `moved` states are.
    fn cost(&self, moved: impl Fn(usize) -> bool) -> f64 {
        let cells = &self.cells[..];
        let mut cost = self.skeleton.against_reading_order(cells) + sprawl(cells);
        let movers: Vec<_> = (0..cells.len()).filter(|&state| moved(state)).collect();
        for (index, &(a, b)) in self.lines.iter().enumerate() {
            let line = (cells[a], cells[b]);
            if !moved(a) && !moved(b) {
                cost += movers.iter().map(|&state| obstruction(line, cells[state])).sum::<f64>();
                continue;
            }
            cost += stretch(line) + cells.iter().map(|&cell| obstruction(line, cell)).sum::<f64>();
            for (other, &(c, d)) in self.lines.iter().enumerate() {
                if other > index || !(moved(c) || moved(d)) {
                    cost += conflict(line, (cells[c], cells[d]));
                }
            }
        }
        cost
    }
}

type Line = (Cell, Cell);

/// The dot and cross products of the ways from `corner` to `one` and to `other`.
fn products(corner: Cell, one: Cell, other: Cell) -> (f64, f64) {
    let x = f64::from(one.column - corner.column);
    let y = f64::from(one.row - corner.row);
    let u = f64::from(other.column - corner.column);
    let v = f64::from(other.row - corner.row);
    (x * u + y * v, x * v - y * u)
}

/// Pages are wider than figures are tall, and unconnected states must not drift away.
fn sprawl(cells: &[Cell]) -> f64 {
    let extent = |of: fn(&Cell) -> i32| {
        f64::from(cells.iter().map(of).max().unwrap_or(0) - cells.iter().map(of).min().unwrap_or(0))
    };
    0.3 * extent(|cell| cell.row) + 0.05 * extent(|cell| cell.column)
}

/// Squaring the length centres a state between its neighbours.
fn stretch((from, to): Line) -> f64 {
    let squared = products(from, to, to).0;
    let is_slanted = from.row != to.row && from.column != to.column;
    0.35 * squared.sqrt() + 0.04 * squared + if is_slanted { 0.2 } else { 0.0 }
}

fn obstruction((from, to): Line, state: Cell) -> f64 {
    let (squared, (along, across)) = (products(from, to, to).0, products(from, to, state));
    if along <= 0.0 || along >= squared {
        return 0.0;
    }
    match across * across / squared {
        ..0.5 => THROUGH_STATE,
        ..1.1 => 1.5,
        _ => 0.0,
    }
}

/// Lines that cross, or that leave one state at too narrow an angle to hold a label.
fn conflict((a, b): Line, (c, d): Line) -> f64 {
    let (dot, cross) = match () {
        _ if a == c => products(a, b, d),
        _ if a == d => products(a, b, c),
        _ if b == c => products(b, a, d),
        _ if b == d => products(b, a, c),
        _ => {
            let splits = |p, q, r, s| products(p, q, r).1 * products(p, q, s).1 < 0.0;
            return if splits(a, b, c, d) && splits(c, d, a, b) { CROSSING } else { 0.0 };
        }
    };
    if cross != 0.0 && cross.abs() < 0.7 * dot { 2.5 * (1.0 - cross.abs() / dot) } else { 0.0 }
}
