//! The subset construction, which can be put down and taken up again.

use super::pruning::Pruning;
use super::subsets::Subsets;
use crate::automata::{Budget, Dfa, Limit, Move, Nfa};
use std::sync::Arc;

pub struct Determinizer {
    subsets: Subsets,
    dfa: Dfa,
    row: Vec<Move>,
    batch: Vec<u64>,
}

impl Determinizer {
    pub fn new(
        nfa: &Arc<Nfa>,
        pruning: Option<Pruning>,
        budget: &Budget,
    ) -> Result<Determinizer, Limit> {
        let mut subsets = Subsets::new(nfa.clone(), budget)?;
        subsets.prune_by(pruning);
        subsets.intern(&nfa.starts, budget)?;
        let dfa = Dfa::new(nfa.classes.clone());
        Ok(Determinizer { subsets, dfa, row: Vec::new(), batch: Vec::new() })
    }

    /// The sets met so far.
    pub fn len(&self) -> usize {
        self.subsets.len()
    }

    pub fn heap_bytes(&self) -> usize {
        self.subsets.heap_bytes() + self.dfa.heap_bytes()
    }

    /// Works for about `steps`, and says whether the DFA is complete.
    pub fn advance(&mut self, steps: u64, budget: &Budget) -> Result<bool, Limit> {
        let end = budget.steps().saturating_add(steps);
        while self.dfa.len() < self.len() && budget.steps() < end {
            self.subsets.expand_next(&mut self.dfa, &mut self.row, &mut self.batch, budget)?;
            budget.check_size(self.len(), self.heap_bytes())?;
        }
        Ok(self.dfa.len() == self.len())
    }

    pub fn finish(mut self, budget: &Budget) -> Result<(Dfa, Subsets), Limit> {
        self.advance(u64::MAX, budget)?;
        self.dfa.mark_in_search_order();
        Ok((self.dfa, self.subsets))
    }
}

/// The reachable subsets, and the set behind each state. The empty set is left implicit unless it
/// is the start.
pub fn determinize(nfa: &Arc<Nfa>, budget: &Budget) -> Result<(Dfa, Subsets), Limit> {
    Determinizer::new(nfa, None, budget)?.finish(budget)
}
