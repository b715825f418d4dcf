//! Placements in columns, from left to right.

use super::grid::GridCell;
use super::skeleton::Skeleton;
use crate::automata::{Budget, Limit};

/// A column for each distance from the start. Linear in the diagram.
pub fn by_distance(skeleton: &Skeleton) -> Vec<GridCell> {
    let mut cells = vec![GridCell::default(); skeleton.len()];
    let mut heights = vec![0; skeleton.len()];
    for &state in &skeleton.breadth_first {
        let column = skeleton.parents[state].map_or(0, |parent| cells[parent].column + 2);
        let height = &mut heights[column as usize / 2];
        cells[state] = GridCell { column, row: 2 * *height };
        *height += 1;
    }
    cells.iter_mut().for_each(|cell| cell.row -= heights[cell.column as usize / 2] - 1);
    cells
}

/// One row with the trap under it, if each step from the start finds just one new state, as in
/// automata that look for a word.
pub fn in_a_row(skeleton: &Skeleton) -> Option<Vec<GridCell>> {
    let (traps, row): (Vec<usize>, Vec<usize>) =
        skeleton.breadth_first.iter().partition(|&&state| skeleton.is_trap[state]);
    if traps.len() > 1 || row.windows(2).any(|pair| skeleton.parents[pair[1]] != Some(pair[0])) {
        return None;
    }
    let mut cells = vec![GridCell::default(); skeleton.len()];
    (0..).zip(&row).for_each(|(place, &state)| cells[state].column = 2 * place);
    for trap in traps {
        let sources = row.iter().filter(|&&state| skeleton.successors[state].contains(&trap));
        let columns: Vec<_> = sources.map(|&state| cells[state].column).collect();
        let first = columns.first()?;
        let last = columns.last()?;
        cells[trap] = GridCell { column: (first + last) / 2, row: 2 + (last - first) / 6 };
    }
    Some(cells)
}

/// Every edge runs to the right unless it closes a cycle. Branches fan out from the state where
/// they part and come back to its row where they join, which draws chains, trees and Thompson's
/// automata as books do.
pub fn by_flow(skeleton: &Skeleton, budget: &Budget) -> Result<Vec<GridCell>, Limit> {
    let flow = Flow::of(skeleton, budget)?;
    let root = skeleton.len();
    let mut heights = vec![0; root + 1];
    for &state in flow.order.iter().rev().chain([&root]) {
        let total = |states: &[usize]| states.iter().map(|&state| heights[state]).sum::<i32>();
        let branches = &flow.branches[state];
        let joins = &flow.joins[state];
        // A join after a single branch is reached by an arc round it, which needs room too.
        let arcs = if branches.len() == 1 && !joins.is_empty() { 1 } else { 0 };
        heights[state] = (total(branches) + arcs).max(total(joins)).max(2);
    }
    // In quarter steps, since a band of odd height has its middle between two rows.
    let mut middles = vec![0; root + 1];
    for &state in [&root].into_iter().chain(&flow.order) {
        for group in [&flow.branches[state], &flow.joins[state]] {
            let mut top = middles[state] - group.iter().map(|&next| heights[next]).sum::<i32>();
            for &next in group {
                middles[next] = top + heights[next];
                top += 2 * heights[next];
            }
        }
    }
    let cell =
        |state: usize| GridCell { column: flow.columns[state], row: middles[state].div_euclid(2) };
    Ok(pushed_apart((0..root).map(cell).collect()))
}

/// The diagram without the edges that close cycles, as a tree of dominators. Its root is an extra
/// state that leads to those that nothing else does.
struct Flow {
    /// Every edge that is left runs forwards in this order.
    order: Vec<usize>,
    columns: Vec<i32>,
    /// The states that only this one leads to.
    branches: Vec<Vec<usize>>,
    /// The states where paths that parted at this one meet.
    joins: Vec<Vec<usize>>,
}

impl Flow {
    fn of(skeleton: &Skeleton, budget: &Budget) -> Result<Flow, Limit> {
        let root = skeleton.len();
        let (entered, mut order) = skeleton.depth_first();
        order.reverse();
        let mut ranks = vec![0; root + 1];
        (1..).zip(&order).for_each(|(rank, &state)| ranks[state] = rank);
        let mut columns = vec![0; root];
        let mut entries = vec![0; root];
        let mut dominators = vec![root; root];
        for &from in &order {
            for &to in skeleton.successors[from].iter().filter(|&&to| ranks[from] < ranks[to]) {
                budget.tick(root)?;
                columns[to] = columns[to].max(columns[from] + 2);
                let mut one = from;
                let mut other = if entries[to] == 0 { from } else { dominators[to] };
                while one != other {
                    let later = if ranks[one] > ranks[other] { &mut one } else { &mut other };
                    *later = dominators[*later];
                }
                dominators[to] = one;
                entries[to] += 1;
            }
        }
        let mut branches = vec![Vec::new(); root + 1];
        let mut joins = vec![Vec::new(); root + 1];
        for state in entered {
            let groups = if entries[state] > 1 { &mut joins } else { &mut branches };
            groups[dominators[state]].push(state);
        }
        Ok(Flow { order, columns, branches, joins })
    }
}

fn pushed_apart(mut cells: Vec<GridCell>) -> Vec<GridCell> {
    let mut order: Vec<_> = (0..cells.len()).collect();
    order.sort_by_key(|&state| (cells[state].column, cells[state].row));
    for pair in order.windows(2) {
        let above = cells[pair[0]];
        let cell = &mut cells[pair[1]];
        if above.column == cell.column {
            cell.row = cell.row.max(above.row + 2);
        }
    }
    cells
}
