//! Bottom-up minimization of a term: every leaf and every partial product is minimized before it is
//! used. It wins when the parts are far smaller than their tuples of subsets.

use super::term::Term;
use crate::automata::constructions::product::product;
use crate::automata::constructions::reduced_subsets::reduced_subsets;
use crate::automata::minimize::minimize;
use crate::automata::{Automaton, Budget, Connective, Dfa, Limit};
use std::sync::Arc;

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
        BottomUp { pending, parts: Vec::new(), allowance }
    }

    /// Tries the next part. Gives the minimal DFA of the term once there is none left.
    pub fn step(&mut self, budget: &Budget) -> Result<Option<Arc<Dfa>>, Limit> {
        let Some(next) = self.pending.last() else { return Ok(self.parts.last().cloned()) };
        let _held = budget.hold(self.heap_bytes());
        let operands = if let BuildStep::Leaf(_) = next { 0 } else { 2 };
        let first = self.parts.len() - operands;
        let build = || {
            let dfa = match next {
                BuildStep::Leaf(Automaton::Dfa(dfa)) => dfa.clone(),
                BuildStep::Leaf(Automaton::Nfa(nfa)) => Arc::new(reduced_subsets(nfa, budget)?),
                BuildStep::Product(connective) => Arc::new(
                    product(*connective, &self.parts[first], &self.parts[first + 1], budget)?.0,
                ),
            };
            Ok(dfa)
        };
        match budget.within_steps(self.allowance, build)? {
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
            if let Some(dfa) = self.step(budget)? {
                return Ok(Some(dfa));
            }
        }
        Ok(None)
    }

    pub fn heap_bytes(&self) -> usize {
        self.parts.iter().map(|part| part.heap_bytes()).sum()
    }
}
