//! Bottom-up minimization of a term: every leaf and every partial product is minimized before it is
//! used. It wins when the parts are far smaller than their tuples of subsets.

use super::term::Term;
use crate::automata::constructions::product::product;
use crate::automata::constructions::reduced_subsets::ReducedSubsets;
use crate::automata::minimize::minimize;
use crate::automata::{Automaton, Budget, Connective, Dfa, Limit};
use std::sync::Arc;

/// An unfinished leaf is kept while it takes no more than this fraction of the memory, so that it
/// does not crowd out the methods that it takes turns with.
const KEPT_FRACTION: usize = 8;

enum BuildStep {
    Leaf(Automaton),
    /// Replaces the last two parts by their product.
    Product(Connective),
}

/// Finished parts are kept from one turn to the next.
pub struct BottomUp {
    /// The step to take next is the last one.
    pending: Vec<BuildStep>,
    parts: Vec<Arc<Dfa>>,
    /// The leaf that is next, as far as earlier turns have got with it.
    begun: Option<ReducedSubsets>,
    /// The steps for one part. It doubles whenever it is too little.
    allowance: u64,
}

impl BottomUp {
    /// The leaves of `term` must be over the same classes.
    pub fn new(term: &Term, allowance: u64) -> BottomUp {
        let mut pending = Vec::new();
        let mut subterms = vec![term];
        while let Some(term) = subterms.pop() {
            pending.push(match term {
                Term::Leaf(automaton) => BuildStep::Leaf(automaton.clone()),
                Term::Pair(pair) => {
                    subterms.extend([&pair.left, &pair.right]);
                    BuildStep::Product(pair.connective)
                }
            });
        }
        BottomUp { pending, parts: Vec::new(), begun: None, allowance }
    }

    /// Tries the next part, but puts a leaf down after `steps`. Gives the minimal DFA of the term
    /// once there is no part left.
    pub fn step(&mut self, steps: u64, budget: &Budget) -> Result<Option<Arc<Dfa>>, Limit> {
        let Some(next) = self.pending.last() else { return Ok(self.parts.last().cloned()) };
        let begun = self.begun.take();
        let _held = budget.hold(self.heap_bytes());
        let operands = if let BuildStep::Leaf(_) = next { 0 } else { 2 };
        let first = self.parts.len() - operands;
        let built = match next {
            BuildStep::Leaf(Automaton::Dfa(dfa)) => Some(dfa.clone()),
            BuildStep::Leaf(Automaton::Nfa(nfa)) => {
                let mut subsets = begun.map_or_else(|| ReducedSubsets::new(nfa, budget), Ok)?;
                if subsets.advance(self.allowance.min(steps), budget)? {
                    Some(Arc::new(subsets.finish(budget)?))
                } else {
                    let fits = subsets.heap_bytes() <= budget.limits().max_memory / KEPT_FRACTION;
                    self.begun = fits.then_some(subsets);
                    None
                }
            }
            BuildStep::Product(connective) => budget.within_steps(self.allowance, || {
                let (left, right) = (&self.parts[first], &self.parts[first + 1]);
                Ok(Arc::new(product(*connective, left, right, budget)?.0))
            })?,
        };
        match built {
            Some(dfa) => {
                self.parts.truncate(first);
                // Minimizing costs about as much as building did, so it needs no cap of its own.
                self.parts.push(minimize(&dfa, budget)?);
                self.pending.pop();
            }
            None => self.allowance = self.allowance.saturating_mul(2),
        }
        Ok(self.parts.last().filter(|_| self.pending.is_empty()).cloned())
    }

    /// Works for about `steps`.
    pub fn advance(&mut self, steps: u64, budget: &Budget) -> Result<Option<Arc<Dfa>>, Limit> {
        let end = budget.steps().saturating_add(steps);
        while budget.steps() < end {
            if let Some(dfa) = self.step(end - budget.steps(), budget)? {
                return Ok(Some(dfa));
            }
        }
        Ok(None)
    }

    /// Takes all the steps that are left, with no other method to wait for.
    pub fn finish(mut self, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
        self.allowance = u64::MAX;
        self.advance(u64::MAX, budget)?.ok_or(Limit::Steps)
    }

    /// Whether only the last product is left.
    pub fn has_both_operands(&self) -> bool {
        self.pending.len() == 1
    }

    pub fn heap_bytes(&self) -> usize {
        let begun = self.begun.as_ref().map_or(0, ReducedSubsets::heap_bytes);
        begun + self.parts.iter().map(|part| part.heap_bytes()).sum::<usize>()
    }
}
