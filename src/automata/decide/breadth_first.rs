//! The plain method: walk the term's DFA breadth-first. It wins when little is nondeterministic.

use super::scheduler::{Progress, Question, Search};
use super::trail::Trail;
use crate::automata::lockstep::Lockstep;
use crate::automata::{Budget, Limit, Move, StateId};

pub struct BreadthFirst {
    dfa: Lockstep,
    /// States and crumbs are both numbered in order of discovery, so each state is its own crumb.
    trail: Trail,
    next: StateId,
    row: Vec<Move>,
}

impl BreadthFirst {
    pub fn new(question: &Question) -> BreadthFirst {
        let dfa = Lockstep::new(question.term.clone(), question.classes.clone());
        BreadthFirst { dfa, trail: Trail::default(), next: 0, row: Vec::new() }
    }
}

impl Search for BreadthFirst {
    fn step(&mut self, budget: &Budget) -> Result<Progress, Limit> {
        let (state, mut fresh) = (self.next, self.dfa.len() as StateId);
        if state == fresh {
            return Ok(Progress::NoWord);
        }
        if state == 0 && self.dfa.accepts_in(0) {
            return Ok(Progress::Word(Vec::new()));
        }
        self.row.clear();
        self.dfa.expand(state, &mut self.row, budget)?;
        for edge in &self.row {
            if edge.target == fresh {
                self.trail.extend(state, edge.class);
                if self.dfa.accepts_in(fresh) {
                    return Ok(Progress::Word(self.trail.path(fresh)));
                }
                fresh += 1;
            }
        }
        self.next += 1;
        Ok(Progress::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        (self.dfa.len(), self.dfa.heap_bytes() + self.trail.heap_bytes())
    }
}
