//! Breadth-first search of the term's DFA. It wins when little is nondeterministic.

use super::query::Query;
use super::search::{Search, SearchStatus};
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::terms::lockstep::Lockstep;
use crate::automata::{Budget, Limit, Move, StateId};

pub struct BreadthFirst {
    dfa: Lockstep,
    /// Words and states are both numbered in order of discovery, so their numbers agree.
    word_tree: WordTree,
    next: StateId,
    row: Vec<Move>,
}

impl BreadthFirst {
    pub fn new(query: &Query, budget: &Budget) -> Result<BreadthFirst, Limit> {
        let dfa = Lockstep::new(query.term.clone(), &query.classes, budget)?;
        Ok(BreadthFirst {
            dfa,
            word_tree: WordTree::default(),
            next: StateId::ZERO,
            row: Vec::new(),
        })
    }
}

impl Search for BreadthFirst {
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit> {
        let state = self.next;
        let mut fresh = StateId::new(self.dfa.len());
        if state == fresh {
            return Ok(SearchStatus::NoWord);
        }
        if state == StateId::ZERO && self.dfa.accepts_in(StateId::ZERO) {
            return Ok(SearchStatus::Word(Vec::new()));
        }
        self.row.clear();
        self.dfa.expand(state, &mut self.row, budget)?;
        for edge in &self.row {
            if edge.target == fresh {
                self.word_tree.extend(WordId::new(state.index()), edge.class);
                if self.dfa.accepts_in(fresh) {
                    return Ok(SearchStatus::Word(self.word_tree.path(WordId::new(fresh.index()))));
                }
                fresh = fresh.shifted(1);
            }
        }
        self.next = state.shifted(1);
        Ok(SearchStatus::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        (self.dfa.len(), self.dfa.heap_bytes() + self.word_tree.heap_bytes())
    }
}
