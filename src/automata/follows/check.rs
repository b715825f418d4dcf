//! The comparison itself: finds the matching of states that leaves the fewest wrong cells.

use super::cells::{CellTable, shared_columns};
use super::isomorphism::find_isomorphism;
use super::matching::StateMatching;
use super::state_names::structured;
use crate::automata::{Budget, Label, Limit, StateDiagram, StateId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Up to this many states, swaps are tried that would put the blame on fewer cells.
const MAX_STATES_TO_SWAP: usize = 16;

/// The result of a construction.
#[derive(Clone, Debug)]
pub struct Construction {
    pub diagram: Arc<StateDiagram>,
    /// For each state, the sets or pairs that rightly name it, the usual one first. None at all, if
    /// the construction gives its states no such meaning.
    pub names: Vec<Vec<String>>,
    /// Whether it merges the states that accept the same words.
    pub minimizes: bool,
}

/// `row` is a state of the hand-made table, and `due` are states of the construction.
#[derive(Clone, Debug)]
pub enum WrongCell {
    Start { due: Vec<StateId> },
    Acceptance { row: StateId },
    Targets { row: StateId, column: Label, found: Vec<StateId>, due: Vec<StateId> },
}

#[derive(Clone, Debug)]
pub struct TableCheck {
    /// The start, and for each state its acceptance and its targets in each column.
    pub cells: usize,
    pub right: usize,
    /// How many cells would be right with one state in them all, and the commoner mark on each row.
    pub right_by_guessing: usize,
    /// In the order in which the construction fills them. `None` if the table follows it.
    pub first_wrong: Option<WrongCell>,
    /// For each state of the construction, the hand-made state that rightly stands for it.
    pub rows: Vec<Option<StateId>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Naming {
    Free,
    /// The set or pair of this state of the construction.
    Of(StateId),
    /// A set or pair that the construction does not reach.
    Wrong,
}

struct TableChecker<'a> {
    given: CellTable,
    wanted: CellTable,
    columns: Vec<Label>,
    order: Vec<StateId>,
    naming: Vec<Naming>,
    budget: &'a Budget,
}

fn naming(given: &StateDiagram, construction: &Construction) -> Vec<Naming> {
    let mut meanings = FxHashMap::default();
    for (state, names) in StateId::enumerate(&construction.names) {
        meanings.extend(names.iter().filter_map(|name| Some((structured(name)?, state))));
    }
    let of = |name: String| match meanings.get(&name) {
        Some(&state) => Naming::Of(state),
        None if meanings.is_empty() || name == "∅" => Naming::Free,
        None => Naming::Wrong,
    };
    given.states.iter().map(|state| structured(&state.name).map_or(Naming::Free, of)).collect()
}

impl TableChecker<'_> {
    /// What a state in a cell stands for. One with a wrong name stands for nothing.
    fn meaning(&self, state: StateId, matching: &StateMatching) -> Option<StateId> {
        let meaning = matching.meaning(state)?;
        [Naming::Free, Naming::Of(meaning)].contains(&self.naming[state]).then_some(meaning)
    }

    fn is_right(&self, found: &[StateId], due: &[StateId], matching: &StateMatching) -> bool {
        let has_dead = due.iter().any(|&state| !self.wanted.live[state]);
        // One trap may stand for every dead state, but two may not stand for one.
        let is_spare = |state: StateId| {
            let is_second = matching.meaning(state).is_none()
                && due
                    .iter()
                    .any(|&due| matching.row(due).is_some_and(|row| self.given.is_trap(row)));
            self.naming[state] == Naming::Free
                && self.given.is_trap(state)
                && matching.meaning(state).is_none_or(|meaning| !self.wanted.live[meaning])
                && (has_dead && !is_second || due.is_empty() && self.wanted.is_deterministic)
        };
        let belongs = |&state: &StateId| {
            self.meaning(state, matching).is_some_and(|meaning| due.contains(&meaning))
                || is_spare(state)
        };
        let is_present = |&state: &StateId| {
            !self.wanted.live[state] || matching.row(state).is_some_and(|row| found.contains(&row))
        };
        found.iter().all(belongs) && due.iter().all(is_present)
    }

    fn check(&self, matching: &StateMatching) -> Result<TableCheck, Limit> {
        self.budget.tick(16 * self.order.len() * (self.columns.len() + 1))?;
        let mut check = TableCheck {
            cells: 1,
            right: 0,
            right_by_guessing: 0,
            first_wrong: None,
            rows: Vec::new(),
        };
        if self.is_right(&self.given.starts, &self.wanted.starts, matching) {
            check.right += 1;
        } else {
            check.first_wrong = Some(WrongCell::Start { due: self.wanted.starts.clone() });
        }
        for &state in &self.order {
            let is_live = self.wanted.live[state];
            let Some(row) = matching.row(state) else {
                // The cell that should lead to a missing row is already wrong.
                check.cells += if is_live { self.columns.len() + 1 } else { 0 };
                continue;
            };
            // A dead state may be left out, so its cells count only when they are wrong.
            let mut record = |is_right: bool, cell: &dyn Fn() -> WrongCell| {
                check.cells += usize::from(is_live || !is_right);
                check.right += usize::from(is_live && is_right);
                if !is_right {
                    check.first_wrong.get_or_insert_with(cell);
                }
            };
            record(self.given.accepting[row] == self.wanted.accepting[state], &|| {
                WrongCell::Acceptance { row }
            });
            for (index, column) in self.columns.iter().enumerate() {
                let found = &self.given.rows[row][index];
                let due = &self.wanted.rows[state][index];
                let cell = || WrongCell::Targets {
                    row,
                    column: column.clone(),
                    found: found.clone(),
                    due: due.clone(),
                };
                record(self.is_right(found, due, matching), &cell);
            }
        }
        Ok(check)
    }

    fn wrong_cells(&self, matching: &StateMatching) -> Result<usize, Limit> {
        self.check(matching).map(|check| check.cells - check.right)
    }

    fn right_by_guessing(&self) -> usize {
        let live: Vec<_> =
            self.order.iter().copied().filter(|&state| self.wanted.live[state]).collect();
        let mut counts = FxHashMap::<Vec<StateId>, usize>::default();
        for cell in live.iter().flat_map(|&state| &self.wanted.rows[state]) {
            let targets = cell.iter().copied().filter(|&target| self.wanted.live[target]);
            *counts.entry(targets.collect()).or_default() += 1;
        }
        let accepting = live.iter().filter(|&&state| self.wanted.accepting[state]).count();
        1 + accepting.max(live.len() - accepting) + counts.into_values().max().unwrap_or(0)
    }

    /// Hill climbing: one mistake early in a renamed table would otherwise shift every later row.
    fn improve(&self, mut matching: StateMatching) -> Result<StateMatching, Limit> {
        let is_free = |state: StateId| !matches!(self.naming[state], Naming::Of(_));
        let mut fewest = self.wrong_cells(&matching)?;
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for &state in &self.order {
                for row in StateId::range(self.given.rows.len()).filter(|&row| is_free(row)) {
                    if matching.row(state).is_some_and(|old| !is_free(old)) {
                        continue;
                    }
                    let mut swapped = matching.clone();
                    swapped.join(row, state);
                    let wrong = self.wrong_cells(&swapped)?;
                    if wrong < fewest {
                        fewest = wrong;
                        matching = swapped;
                        has_improved = true;
                    }
                }
            }
        }
        Ok(matching)
    }

    fn best_matching(
        &self,
        given: &StateDiagram,
        wanted: &StateDiagram,
    ) -> Result<StateMatching, Limit> {
        let mut fixed = StateMatching::new(&self.given, &self.wanted);
        for row in self.given.search_order().into_iter().chain(given.state_ids()) {
            if let Naming::Of(state) = self.naming[row]
                && fixed.are_free(row, state)
            {
                fixed.join(row, state);
            }
        }
        let mut by_cells = fixed.clone();
        by_cells.extend(&self.given, &self.wanted);
        if self.wrong_cells(&by_cells)? == 0 {
            return Ok(by_cells);
        }
        let is_right = |matching: &StateMatching| Ok(self.wrong_cells(matching)? == 0);
        if !self.wanted.is_deterministic
            && let Some(exact) =
                find_isomorphism(&self.given, &self.wanted, &fixed, is_right, self.budget)?
        {
            return Ok(exact);
        }
        let mut by_names = fixed;
        let states: FxHashMap<_, _> =
            self.order.iter().map(|&state| (wanted.name(state), state)).collect();
        for row in given.state_ids() {
            if let Some(&state) = states.get(given.name(row))
                && by_names.are_free(row, state)
            {
                by_names.join(row, state);
            }
        }
        by_names.extend(&self.given, &self.wanted);
        let best = if self.wrong_cells(&by_names)? <= self.wrong_cells(&by_cells)? {
            by_names
        } else {
            by_cells
        };
        let is_small = given.states.len().max(self.order.len()) <= MAX_STATES_TO_SWAP;
        if is_small { self.improve(best) } else { Ok(best) }
    }
}

/// A dead state may be left out, unreachable rows are allowed, and states may be renamed. Names
/// that are sets or pairs must be right.
pub fn check_table(
    given: &StateDiagram,
    construction: &Construction,
    budget: &Budget,
) -> Result<TableCheck, Limit> {
    let columns = shared_columns([&construction.diagram, given], budget)?;
    let wanted = CellTable::new(&construction.diagram, &columns, budget)?;
    let checker = TableChecker {
        given: CellTable::new(given, &columns, budget)?,
        order: wanted.search_order(),
        naming: naming(given, construction),
        wanted,
        columns,
        budget,
    };
    let matching = checker.best_matching(given, &construction.diagram)?;
    let rightly_named =
        |state| matching.row(state).filter(|&row| checker.meaning(row, &matching).is_some());
    Ok(TableCheck {
        right_by_guessing: checker.right_by_guessing(),
        rows: construction.diagram.state_ids().map(rightly_named).collect(),
        ..checker.check(&matching)?
    })
}
