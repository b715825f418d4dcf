//! The plain method: walk the term's DFA breadth-first. It wins when little is nondeterministic.

use super::scheduler::{Progress, Question, Search};
use super::trail::{Trail, WordId};
use crate::automata::lockstep::Lockstep;
use crate::automata::{Budget, Limit, Move, StateId};

pub struct BreadthFirst {
    dfa: Lockstep,
    /// Words and states are both numbered in order of discovery, so their numbers agree.
    trail: Trail,
    next: StateId,
    row: Vec<Move>,
}

impl BreadthFirst {
    pub fn new(question: &Question) -> BreadthFirst {
        let dfa = Lockstep::new(question.term.clone(), question.classes.clone());
        BreadthFirst { dfa, trail: Trail::default(), next: StateId::ZERO, row: Vec::new() }
    }
}

impl Search for BreadthFirst {
    fn step(&mut self, budget: &Budget) -> Result<Progress, Limit> {
        let (state, mut fresh) = (self.next, StateId::new(self.dfa.len()));
        if state == fresh {
            return Ok(Progress::NoWord);
        }
        if state == StateId::ZERO && self.dfa.accepts_in(StateId::ZERO) {
            return Ok(Progress::Word(Vec::new()));
        }
        self.row.clear();
        self.dfa.expand(state, &mut self.row, budget)?;
        for edge in &self.row {
            if edge.target == fresh {
                self.trail.extend(WordId::new(state.index()), edge.class);
                if self.dfa.accepts_in(fresh) {
                    return Ok(Progress::Word(self.trail.path(WordId::new(fresh.index()))));
                }
                fresh = fresh.shifted(1);
            }
        }
        self.next = state.shifted(1);
        Ok(Progress::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        (self.dfa.len(), self.dfa.heap_bytes() + self.trail.heap_bytes())
    }
}
