//! A partial bijection between the states of a hand-made table and those of the construction.

use super::cells::CellTable;
use crate::automata::StateId;

#[derive(Clone)]
pub struct StateMatching {
    /// For each state of the hand-made table, the construction's.
    meanings: Vec<Option<StateId>>,
    /// For each state of the construction, the hand-made table's.
    rows: Vec<Option<StateId>>,
    /// A hand-made trap with no meaning of its own. It stands for the dead states that have no row.
    pub spare: Option<StateId>,
}

impl StateMatching {
    pub fn new(given: &CellTable, wanted: &CellTable) -> StateMatching {
        StateMatching {
            meanings: vec![None; given.rows.len()],
            rows: vec![None; wanted.rows.len()],
            spare: None,
        }
    }

    pub fn meaning(&self, given: StateId) -> Option<StateId> {
        self.meanings[given]
    }

    pub fn row(&self, wanted: StateId) -> Option<StateId> {
        self.rows[wanted]
    }

    pub fn are_free(&self, given: StateId, wanted: StateId) -> bool {
        self.meanings[given].is_none() && self.rows[wanted].is_none() && self.spare != Some(given)
    }

    /// Pairs the two. Their former partners, if both had one, become a pair too.
    pub fn join(&mut self, given: StateId, wanted: StateId) {
        self.spare.take_if(|spare| *spare == given);
        let old_meaning = self.meanings[given];
        let old_row = self.rows[wanted];
        if let Some(old) = old_meaning {
            self.rows[old] = old_row;
        }
        if let Some(old) = old_row {
            self.meanings[old] = old_meaning;
        }
        self.meanings[given] = Some(wanted);
        self.rows[wanted] = Some(given);
    }

    /// Makes a hand-made state stand for nothing.
    pub fn release(&mut self, given: StateId) {
        self.spare.take_if(|spare| *spare == given);
        if let Some(wanted) = self.meanings[given].take() {
            self.rows[wanted] = None;
        }
    }

    fn join_free(&mut self, givens: &[StateId], wanteds: &[StateId], pending: &mut Vec<StateId>) {
        for &wanted in wanteds {
            if let Some(&given) = givens.iter().find(|&&given| self.are_free(given, wanted)) {
                self.join(given, wanted);
                pending.push(wanted);
            }
        }
    }

    /// Pairs the free states that stand in the same cells, from the start on.
    pub fn extend(&mut self, given: &CellTable, wanted: &CellTable) {
        let mut pending: Vec<_> =
            wanted.search_order().filter(|&state| self.rows[state].is_some()).collect();
        self.join_free(&given.starts, &wanted.starts, &mut pending);
        let mut done = 0;
        while let Some(&state) = pending.get(done) {
            done += 1;
            let Some(row) = self.rows[state] else { continue };
            for (found, due) in given.rows[row].iter().zip(&wanted.rows[state]) {
                self.join_free(found, due, &mut pending);
            }
        }
    }
}
