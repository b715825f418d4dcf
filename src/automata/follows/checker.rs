//! The comparison with one form: finds the matching of states that leaves the fewest wrong cells.

use super::cells::{CellTable, shared_columns};
use super::forms::StandardForm;
use super::isomorphism::find_isomorphism;
use super::matching::StateMatching;
use super::naming::{Naming, naming};
use super::verdict::{CellScore, TableCheck, WrongCell};
use crate::automata::{Budget, Label, Limit, StateDiagram, StateId};
use rustc_hash::FxHashMap;

/// Up to this many states, swaps are tried that would put the blame on fewer cells.
const MAX_STATES_TO_SWAP: usize = 16;

/// In a wrong table, this many traps are tried as the one that stands for several dead states.
const MAX_SPARES_TO_TRY: usize = 4;

pub struct TableChecker<'a> {
    diagram: &'a StateDiagram,
    form: StandardForm,
    given: CellTable,
    wanted: CellTable,
    columns: Vec<Label>,
    naming: Vec<Naming>,
    budget: &'a Budget,
}

/// The cells of the construction under one matching.
#[derive(Default)]
struct CellTally {
    right: usize,
    wrong: usize,
    /// The right cells of the start and the matched rows, dead ones too.
    written_right: usize,
    first_wrong: Option<WrongCell>,
}

impl<'a> TableChecker<'a> {
    pub fn new(
        diagram: &'a StateDiagram,
        form: StandardForm,
        budget: &'a Budget,
    ) -> Result<TableChecker<'a>, Limit> {
        let columns = shared_columns([&form.diagram, diagram], budget)?;
        let wanted = CellTable::new(&form.diagram, &columns, budget)?;
        let given = CellTable::new(diagram, &columns, budget)?;
        let naming = naming(diagram, &given, &form);
        Ok(TableChecker { diagram, form, given, wanted, columns, naming, budget })
    }

    /// What a state in a cell stands for. One with a wrong name stands for nothing.
    fn meaning(&self, row: StateId, matching: &StateMatching) -> Option<StateId> {
        matching.meaning(row).filter(|&meaning| self.naming[row].allows(meaning))
    }

    /// For each state of the construction, whether the spare may stand for it: it is dead, and
    /// neither it nor any state after it has a row. So two traps never stand for one state.
    fn absorbed(&self, matching: &StateMatching) -> Vec<bool> {
        let mut absorbed = Vec::from_iter(self.wanted.live.iter().map(|&is_live| !is_live));
        let states = self.wanted.search_order();
        let mut pending = Vec::from_iter(states.filter(|&state| matching.row(state).is_some()));
        while let Some(state) = pending.pop() {
            if std::mem::take(&mut absorbed[state]) {
                pending.extend(self.wanted.sources.row(state).iter().map(|&(from, _)| from));
            }
        }
        absorbed
    }

    /// `found` and `due` are in order.
    fn is_right(
        &self,
        found: &[StateId],
        due: &[StateId],
        matching: &StateMatching,
        absorbed: &[bool],
    ) -> bool {
        let belongs = |&row: &StateId| match self.meaning(row, matching) {
            Some(meaning) => due.binary_search(&meaning).is_ok(),
            None if matching.spare != Some(row) => false,
            None if due.is_empty() => self.wanted.is_deterministic,
            None => due.iter().any(|&state| absorbed[state]),
        };
        let is_present = |&state: &StateId| {
            !self.wanted.live[state]
                || matching.row(state).is_some_and(|row| found.binary_search(&row).is_ok())
        };
        found.iter().all(belongs) && due.iter().all(is_present)
    }

    fn tally(&self, matching: &StateMatching) -> Result<CellTally, Limit> {
        let width = self.columns.len() + 1;
        self.budget.tick(16 * self.wanted.reached.len() * width)?;
        let absorbed = matching.spare.map_or(Vec::new(), |_| self.absorbed(matching));
        let mut tally = CellTally::default();
        if self.is_right(&self.given.starts, &self.wanted.starts, matching, &absorbed) {
            tally.right += 1;
            tally.written_right += 1;
        } else {
            tally.wrong += 1;
            tally.first_wrong = Some(WrongCell::Start { due: self.wanted.starts.clone() });
        }
        for state in self.wanted.search_order() {
            let is_live = self.wanted.live[state];
            let Some(row) = matching.row(state) else {
                // The cell that should lead to a missing row is already wrong.
                tally.wrong += if is_live { width } else { 0 };
                continue;
            };
            // A dead state may be left out, so its cells count only when they are wrong.
            let mut record = |is_right: bool, cell: &dyn Fn() -> WrongCell| {
                tally.right += usize::from(is_live && is_right);
                tally.written_right += usize::from(is_right);
                if !is_right {
                    tally.wrong += 1;
                    tally.first_wrong.get_or_insert_with(cell);
                }
            };
            record(self.given.accepting[row] == self.wanted.accepting[state], &|| {
                WrongCell::Acceptance { row, state }
            });
            for (index, column) in self.columns.iter().enumerate() {
                let found = &self.given.rows[row][index];
                let due = &self.wanted.rows[state][index];
                let cell = || WrongCell::Targets {
                    row,
                    state,
                    column: column.clone(),
                    found: found.clone(),
                    due: due.clone(),
                };
                record(self.is_right(found, due, matching, &absorbed), &cell);
            }
        }
        Ok(tally)
    }

    fn wrong_cells(&self, matching: &StateMatching) -> Result<usize, Limit> {
        Ok(self.tally(matching)?.wrong)
    }

    fn right_by_guessing(&self) -> usize {
        let live =
            Vec::from_iter(self.wanted.search_order().filter(|&state| self.wanted.live[state]));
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
        let is_free = |row: StateId| !matches!(self.naming[row], Naming::Of(_));
        let mut fewest = self.wrong_cells(&matching)?;
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for state in self.wanted.search_order() {
                for row in self.diagram.state_ids().filter(|&row| is_free(row)) {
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

    fn by_meanings(&self) -> StateMatching {
        self.with_meanings(StateMatching::new(&self.given, &self.wanted))
    }

    /// `matching`, and the pairs that sets and pairs in names call for.
    fn with_meanings(&self, mut matching: StateMatching) -> StateMatching {
        for row in self.given.search_order().chain(self.diagram.state_ids()) {
            if let Naming::Of(state) = self.naming[row]
                && matching.are_free(row, state)
            {
                matching.join(row, state);
            }
        }
        matching
    }

    /// The pairs that meanings call for, and those of states that are called alike.
    fn by_names(&self) -> StateMatching {
        let mut matching = self.by_meanings();
        let named = |state| (self.form.diagram.name(state), state);
        let states = FxHashMap::from_iter(self.wanted.search_order().map(named));
        for row in self.diagram.state_ids() {
            if let Some(&state) = states.get(self.diagram.name(row))
                && matching.are_free(row, state)
            {
                matching.join(row, state);
            }
        }
        matching
    }

    /// `partial`, extended cell by cell with the best choice of a spare, and its wrong cells.
    fn extended(&self, partial: &StateMatching) -> Result<(StateMatching, usize), Limit> {
        let with_spare = |spare: Option<StateId>| {
            let mut matching = partial.clone();
            spare.into_iter().for_each(|trap| matching.release(trap));
            matching.spare = spare;
            matching.extend(&self.given, &self.wanted);
            self.wrong_cells(&matching).map(|wrong| (matching, wrong))
        };
        let mut best = with_spare(None)?;
        let rows = self.given.search_order();
        let traps = rows.filter(|&row| self.naming[row] == Naming::Free && self.given.is_trap(row));
        for trap in traps.take(if best.1 == 0 { 0 } else { MAX_SPARES_TO_TRY }) {
            best = std::cmp::min_by_key(best, with_spare(Some(trap))?, |(_, wrong)| *wrong);
        }
        Ok(best)
    }

    /// A matching with no wrong cell, if there is one.
    pub fn right_matching(&self) -> Result<Option<StateMatching>, Limit> {
        for start in [TableChecker::by_meanings, TableChecker::by_names] {
            if let (matching, 0) = self.extended(&start(self))? {
                return Ok(Some(matching));
            }
        }
        // A row that is named as a dead state is checked even if no cell leads to it.
        let is_right = |matching: &StateMatching| {
            Ok(self.wrong_cells(&self.with_meanings(matching.clone()))? == 0)
        };
        find_isomorphism(&self.given, &self.wanted, &self.naming, is_right, self.budget)
    }

    /// A matching with few wrong cells.
    pub fn near_matching(&self) -> Result<StateMatching, Limit> {
        let by_names = self.extended(&self.by_names())?;
        let by_cells = self.extended(&self.by_meanings())?;
        let (best, _) = std::cmp::min_by_key(by_names, by_cells, |(_, wrong)| *wrong);
        let is_small = self.given.rows.len().max(self.wanted.reached.len()) <= MAX_STATES_TO_SWAP;
        if is_small { self.improve(best) } else { Ok(best) }
    }

    pub fn verdict(self, matching: &StateMatching) -> Result<TableCheck, Limit> {
        let CellTally { right, wrong, written_right, first_wrong } = self.tally(matching)?;
        let has_part = |row: &StateId| {
            let is_reached = |state| self.wanted.reached.contains_key(&state);
            self.given.reached.contains_key(row) || matching.meaning(*row).is_some_and(is_reached)
        };
        let width = self.columns.len() + 1;
        let rightly_named =
            |state| matching.row(state).filter(|&row| self.meaning(row, matching).is_some());
        Ok(TableCheck {
            score: CellScore { right, by_guessing: self.right_by_guessing(), all: right + wrong },
            written_cells: 1 + width * self.diagram.state_ids().filter(has_part).count(),
            written_right: written_right + matching.spare.map_or(0, |_| width),
            first_wrong,
            rows: self.form.diagram.state_ids().map(rightly_named).collect(),
            form: self.form,
        })
    }
}
