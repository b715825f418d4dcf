//! Simulated annealing on the grid, for placements whose straight edges are short, cross little
//! and miss other states. The seeds are fixed, so a diagram always gets the same picture.

use super::energy::{Board, REACH};
use super::grid::GridCell;
use super::layers;
use super::skeleton::Skeleton;
use crate::automata::{Budget, Limit};
use fastrand::Rng;

/// A sweep lifts each state in turn and tries so many places for it.
const SWEEPS: usize = 24;
const TRIES: usize = 6;

/// A diagram with more states takes longer to untangle, and gets more sweeps.
const SMALL: usize = 12;
const SWEEPS_OF_LARGE: usize = 60;

/// At first a crossing is often accepted, and at last hardly a slant.
const HOT: f32 = 4.5;
const COLD: f32 = 0.06;

/// Many short runs find fewer crossings than a few long ones in the same time.
const MAX_RUNS: usize = 12;

/// After this share of the sweeps the crossings are mostly decided, so each sweep drops the worst
/// run, until only the finalists are left.
const FROZEN: f32 = 0.35;
const FINALISTS: usize = 5;

/// Tests of one edge against another edge or a state, over all runs: some tens of milliseconds.
const EFFORT: usize = 40_000_000;

/// The results of the best runs, best first; none if the diagram is too large to search.
pub fn search(skeleton: &Skeleton, budget: &Budget) -> Result<Vec<Vec<GridCell>>, Limit> {
    let lines = skeleton.lines();
    let count = skeleton.len();
    let tests_per_try = (4 * lines.len() / count.max(1) + 2).saturating_mul(lines.len() + count);
    let tests_per_sweep = tests_per_try.saturating_mul(TRIES * count);
    let sweeps = if count <= SMALL { SWEEPS } else { SWEEPS_OF_LARGE };
    let affordable = EFFORT / tests_per_sweep.saturating_mul(sweeps).max(1);
    let runs = affordable.min(MAX_RUNS).min(2 * count.saturating_sub(1));
    let mut first = layers::by_distance(skeleton);
    let middle = first.iter().map(|cell| cell.column).max().unwrap_or(0) / 2;
    first.iter_mut().for_each(|cell| cell.column -= middle);
    if runs == 0 || !first.iter().all(|&cell| is_in_reach(cell)) {
        return Ok(Vec::new());
    }
    let empty = Board::new(skeleton, &lines);
    // Exponential draws: a move is accepted if it costs less than one of these times the
    // temperature.
    let tolerances = std::array::from_fn(|index| -libm::logf((index as f32 + 0.5) / 256.0));
    let begin = |seed: usize| {
        let board = filled(&empty, &first).0;
        Annealing { board, count, rng: Rng::with_seed(seed as u64), tolerances: &tolerances }
    };
    let mut runs: Vec<_> = (0..runs).map(begin).collect();
    for sweep in 0..sweeps {
        let progress = sweep as f32 / (sweeps - 1) as f32;
        let temperature = HOT * libm::powf(COLD / HOT, progress);
        for run in &mut runs {
            budget.tick(tests_per_sweep / 16)?;
            (0..count).for_each(|state| run.resettle(state, temperature));
        }
        if progress >= FROZEN && runs.len() > FINALISTS || sweep + 1 == sweeps {
            // The bits of a positive number are in its order.
            runs.sort_by_cached_key(|run| filled(&empty, &run.board.cells()).1.to_bits());
            runs.truncate(FINALISTS.max(runs.len() - 1));
        }
    }
    let upright = |run: &Annealing| {
        let mut cells = run.board.cells();
        turn_upright(&mut cells, skeleton);
        cells
    };
    Ok(runs.iter().map(upright).collect())
}

fn is_in_reach(cell: GridCell) -> bool {
    cell.column.abs().max(cell.row.abs()) <= REACH
}

/// The board with each state in its cell, and its energy.
fn filled(empty: &Board, cells: &[GridCell]) -> (Board, f32) {
    let mut board = empty.clone();
    let mut energy = 0.0;
    for (state, &cell) in cells.iter().enumerate() {
        energy += board.cost(state, cell, f32::INFINITY);
        board.put(state, cell);
    }
    (board, energy)
}

/// Mirror images cost the same: choose the one with the earlier states on top.
fn turn_upright(cells: &mut [GridCell], skeleton: &Skeleton) {
    let rows = || skeleton.breadth_first.iter().map(|&state| cells[state].row);
    let twice_middle = rows().min().unwrap_or(0) + rows().max().unwrap_or(0);
    if rows().find(|row| 2 * row != twice_middle).is_some_and(|row| 2 * row > twice_middle) {
        cells.iter_mut().for_each(|cell| cell.row = -cell.row);
    }
}

struct Annealing<'a> {
    board: Board,
    count: usize,
    rng: Rng,
    tolerances: &'a [f32; 256],
}

impl Annealing<'_> {
    /// A cell near `own` or near another state.
    fn any_target(&mut self, home: GridCell) -> GridCell {
        // Drawn as 32 bits, so that the sequence is the same on every platform.
        let [kind, other, across, down] = self.rng.u32(..).to_le_bytes().map(i32::from);
        let other = self.board.cell(other as usize * self.count / 256).filter(|_| kind % 2 == 0);
        let reach = if other.is_some() || kind % 4 == 1 { 2 } else { 1 };
        let offset = |byte: i32| byte * (2 * reach + 1) / 256 - reach;
        let near = other.unwrap_or(home);
        GridCell { column: near.column + offset(across), row: near.row + offset(down) }
    }

    /// Tries to move a state, or to swap it with one that is in the way.
    fn resettle(&mut self, state: usize, temperature: f32) {
        let mut home = self.board.lift(state);
        let mut cost = self.board.cost(state, home, f32::INFINITY);
        for _ in 0..TRIES {
            let target = self.any_target(home);
            if target == home || !is_in_reach(target) {
                continue;
            }
            let enough = cost + temperature * self.tolerances[usize::from(self.rng.u8(..))];
            let moved = match self.board.crowding_count(target) {
                0 => {
                    Some((target, self.board.cost(state, target, enough))).filter(|m| m.1 < enough)
                }
                1 => self.try_swap(state, home, target, enough),
                _ => None,
            };
            if let Some((cell, its_cost)) = moved {
                home = cell;
                cost = its_cost;
            }
        }
        self.board.put(state, home);
    }

    /// Moves the state that crowds `target` to `own`, if the lifted `state` then does well enough
    /// in its place. Gives that place, and the cost of `state` there.
    fn try_swap(
        &mut self,
        state: usize,
        home: GridCell,
        target: GridCell,
        enough: f32,
    ) -> Option<(GridCell, f32)> {
        let board = &mut self.board;
        let partner = board.crowding(target).next()?;
        let theirs = board.cell(partner)?;
        // A swap that the lengths alone speak against is hardly ever worth working out.
        let lengthening = board.springs(partner, home) - board.springs(partner, theirs);
        if board.springs(state, theirs) + lengthening > enough {
            return None;
        }
        board.lift(partner);
        let mut enough = enough + board.cost(partner, theirs, f32::INFINITY);
        enough -= board.cost(partner, home, enough);
        if enough > 0.0 {
            board.put(partner, home);
            let cost = board.cost(state, theirs, enough);
            if cost < enough {
                return Some((theirs, cost));
            }
        }
        board.put(partner, theirs);
        None
    }
}
