//! A diagram without its labels and loops, and the order in which a reader meets its states.

use super::grid::GridCell;
use crate::automata::{Budget, Limit, StateDiagram, sorted_set, weighted};
use rustc_hash::FxHashSet;

pub struct Skeleton {
    pub successors: Vec<Vec<usize>>,
    pub starts: Vec<usize>,
    /// Every state, breadth first from the starts and then from each state not yet reached.
    pub breadth_first: Vec<usize>,
    /// The state from which that search reached each.
    pub parents: Vec<Option<usize>>,
    /// Rejecting states with several ways in and none out, which books put beside the main line.
    pub is_trap: Vec<bool>,
}

impl Skeleton {
    pub fn of(diagram: &StateDiagram, budget: &Budget) -> Result<Skeleton, Limit> {
        let count = diagram.states.len();
        budget.check_size(0, weighted([(count, 96), (diagram.edges.len(), 32)]))?;
        let mut successors = vec![Vec::new(); count];
        let mut seen = FxHashSet::default();
        for edge in &diagram.edges {
            budget.tick(16)?;
            if edge.from != edge.to && seen.insert((edge.from, edge.to)) {
                successors[edge.from].push(edge.to.index());
            }
        }
        let starts: Vec<_> = diagram.starts.iter().map(|&start| start.index()).collect();
        let mut order = Vec::new();
        let mut parents = vec![None; count];
        let mut met = vec![false; count];
        let mut meet = |state: usize| !std::mem::replace(&mut met[state], true);
        order.extend(starts.iter().filter(|&&start| meet(start)));
        let mut others = 0..count;
        for next in 0..count {
            if next == order.len() {
                order.extend(others.find(|&state| meet(state)));
            }
            let from: usize = order[next];
            for &to in successors[from].iter().filter(|&&to| meet(to)) {
                parents[to] = Some(from);
                order.push(to);
            }
        }
        let mut entries = vec![0; count];
        successors.iter().flatten().for_each(|&to| entries[to] += 1);
        let is_dead =
            |state: usize| !diagram.states[state].accepting && successors[state].is_empty();
        let is_trap = (0..count).map(|state| entries[state] > 1 && is_dead(state)).collect();
        Ok(Skeleton { successors, starts, breadth_first: order, parents, is_trap })
    }

    pub fn len(&self) -> usize {
        self.successors.len()
    }

    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (self.successors.iter().enumerate())
            .flat_map(|(from, next)| next.iter().map(move |&to| (from, to)))
    }

    /// The states in the order that a depth-first search enters them, and that it leaves them.
    pub fn depth_first(&self) -> (Vec<usize>, Vec<usize>) {
        let mut entered = Vec::new();
        let mut left = Vec::new();
        let mut met = vec![false; self.len()];
        let mut path = vec![(None, self.breadth_first.iter())];
        while let Some((state, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !met[next]) {
                met[next] = true;
                entered.push(next);
                path.push((Some(next), self.successors[next].iter()));
            } else {
                left.extend(*state);
                path.pop();
            }
        }
        (entered, left)
    }

    /// Whether so many pairs are joined that no placement could avoid many crossings.
    pub fn is_nearly_complete(&self) -> bool {
        self.len() >= 5 && 4 * self.edges().count() >= 3 * self.len() * (self.len() - 1)
    }

    /// Whether each state in `order` leads to the next, and the last to the first.
    pub fn is_cycle(&self, order: &[usize]) -> bool {
        let following = order.iter().cycle().skip(1);
        order.iter().zip(following).all(|(&from, to)| self.successors[from].contains(to))
    }

    /// The pairs of states with an edge either way.
    pub fn lines(&self) -> Vec<(usize, usize)> {
        sorted_set(self.edges().map(|(a, b)| (a.min(b), a.max(b))))
    }

    /// How far `cells` are from reading left to right, beginning at the start.
    pub fn against_reading_order(&self, cells: &[GridCell]) -> f64 {
        let cost = |(state, cell): (usize, &GridCell)| {
            let parent = self.parents[state].filter(|_| !self.is_trap[state]);
            let step = parent.map_or(0.0, |parent| step_cost(cell.column - cells[parent].column));
            let later = self.starts.iter().filter(|&&start| cell.column < cells[start].column);
            step + BEFORE_START * later.count() as f32 / self.starts.len().max(1) as f32
        };
        cells.iter().enumerate().map(cost).sum::<f32>().into()
    }
}

/// The cost of a state to the left of the start.
pub const BEFORE_START: f32 = 3.0;

/// The cost of a reader's step by so many half steps to the right: nothing from a whole step on.
#[inline]
pub fn step_cost(columns: i32) -> f32 {
    [1.2, 0.6, 0.3, 0.0][(columns.clamp(-1, 2) + 1) as usize]
}
