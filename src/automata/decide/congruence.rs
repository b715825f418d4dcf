//! Bonchi and Pous's search up to congruence. Every claim, checked or still waiting, is also a
//! rule: a set that holds its right side may take in its left. A claim that the others imply
//! through such rules is dropped, which proves some equalities whose subsets explode both ways.

use super::inclusions::Inclusions;
use super::search::{Search, SearchStatus};
use crate::automata::containers::bits::Bits;
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::tables::stepper::Stepper;
use crate::automata::{Budget, Limit, Rows, StateId, bytes_of};
use std::rc::Rc;

/// A forward search only.
pub struct Congruence {
    problem: Rc<Inclusions>,
    stepper: Stepper,
    lefts: Rows<StateId>,
    rights: Rows<StateId>,
    words: Vec<WordId>,
    dropped: Vec<bool>,
    /// Each rule waits on one state of its right side, and is looked at only when that one arrives.
    watchers: Vec<Vec<usize>>,
    word_tree: WordTree,
    next: usize,
    marks: Bits,
}

impl Congruence {
    pub fn new(problem: Rc<Inclusions>) -> Congruence {
        let mut search = Congruence {
            stepper: Stepper::new(&problem.nfa),
            lefts: Rows::default(),
            rights: Rows::default(),
            words: Vec::new(),
            dropped: Vec::new(),
            watchers: vec![Vec::new(); problem.nfa.len()],
            word_tree: WordTree::default(),
            next: 0,
            marks: Bits::empty(problem.nfa.len()),
            problem: problem.clone(),
        };
        problem.claims.iter().for_each(|[left, right]| search.claim(left, right, WordId::EMPTY));
        search
    }

    fn claim(&mut self, left: &[StateId], right: &[StateId], word: WordId) {
        if let Some(&watched) = right.last() {
            self.watchers[watched].push(self.words.len());
        }
        self.lefts.push(left.iter().copied());
        self.rights.push(right.iter().copied());
        self.words.push(word);
        self.dropped.push(false);
    }

    /// Whether the other claims imply this one, and the work of finding out.
    fn is_implied(&mut self, claim: usize) -> (bool, usize) {
        let mut closure = self.rights.row(claim).to_vec();
        closure.iter().for_each(|&state| _ = self.marks.insert(state));
        let mut missing = self.lefts.row(claim);
        let mut next = 0;
        let mut work = 8;
        loop {
            missing =
                &missing[missing.iter().take_while(|&&state| self.marks.contains(state)).count()..];
            let Some(&state) = closure.get(next).filter(|_| !missing.is_empty()) else { break };
            let mut rules = std::mem::take(&mut self.watchers[state]);
            rules.retain(|&rule| {
                if rule == claim || self.dropped[rule] {
                    return rule == claim;
                }
                let right = self.rights.row(rule);
                let absent = right.iter().position(|&state| !self.marks.contains(state));
                work += 4 + absent.unwrap_or(right.len() + self.lefts.row(rule).len());
                match absent {
                    Some(index) => self.watchers[right[index]].push(rule),
                    None => closure
                        .extend(self.lefts.row(rule).iter().filter(|&&s| self.marks.insert(s))),
                }
                absent.is_none()
            });
            self.watchers[state] = rules;
            next += 1;
        }
        self.marks.forget(&closure);
        (missing.is_empty(), work + 2 * closure.len())
    }
}

impl Search for Congruence {
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit> {
        let claim = self.next;
        let Some(&word) = self.words.get(claim) else { return Ok(SearchStatus::NoWord) };
        self.next += 1;
        if self.problem.accepts_in(self.lefts.row(claim))
            && !self.problem.accepts_in(self.rights.row(claim))
        {
            return Ok(SearchStatus::Word(self.word_tree.path(word)));
        }
        let (implied, mut work) = self.is_implied(claim);
        self.dropped[claim] = implied;
        if !implied {
            let mut successors = [Vec::new(), Vec::new()];
            for (side, found) in [&self.lefts, &self.rights].into_iter().zip(&mut successors) {
                let keep = |class, set: &[StateId]| found.push((class, set.to_vec()));
                self.stepper.successors(&self.problem.nfa, side.row(claim), budget, keep)?;
            }
            let [lefts, rights] = successors;
            for (class, left) in lefts {
                let found = rights.binary_search_by_key(&class, |right| right.0);
                let word = self.word_tree.extend(word, class);
                self.claim(&left, found.map_or(&[], |index| &rights[index].1), word);
                work += 24;
            }
        }
        budget.tick(work)?;
        Ok(SearchStatus::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        let rules = self.lefts.heap_bytes() + self.rights.heap_bytes() + 6 * bytes_of(&self.words);
        (self.words.len(), rules + bytes_of(&self.watchers) + self.word_tree.heap_bytes())
    }
}
