//! Some DFA for an NFA, when only its language matters. The plain subset construction runs first.
//! If it explodes, it takes turns with the search for a simulation, and starts again on the
//! reduced NFA, with pruned sets, once that is found.

use super::determinize::Determinizer;
use super::pruning::Pruning;
use crate::automata::reduce::{simulation, simulation_quotient};
use crate::automata::{Budget, Dfa, Limit, Nfa};
use std::sync::Arc;

/// The first turn: what coursework needs, and a few passes over the edges.
const FIRST_STEPS: u64 = 20_000;
const FIRST_PASSES: u64 = 8;

/// The subsets explode when there are this many for each state of the NFA. With fewer, no
/// reduction would repay its cost.
const EXPLOSION: usize = 2;

/// The construction, which can be put down and taken up again.
pub struct ReducedSubsets {
    nfa: Arc<Nfa>,
    subsets: Determinizer,
    /// The steps of the subsets' next turn, while there may be a simulation to find.
    turn: Option<u64>,
}

impl ReducedSubsets {
    pub fn new(nfa: &Arc<Nfa>, budget: &Budget) -> Result<ReducedSubsets, Limit> {
        let first_turn = FIRST_STEPS + FIRST_PASSES * nfa.size() as u64;
        let turn = (nfa.len() <= simulation::MAX_STATES).then_some(first_turn);
        Ok(ReducedSubsets {
            nfa: nfa.clone(),
            subsets: Determinizer::new(nfa, None, budget)?,
            turn,
        })
    }

    /// Works for about `steps`, and says whether the DFA is complete.
    pub fn advance(&mut self, steps: u64, budget: &Budget) -> Result<bool, Limit> {
        let end = budget.steps().saturating_add(steps);
        while budget.steps() < end {
            let steps_left = end - budget.steps();
            let Some(turn) = self.turn else { return self.subsets.advance(steps_left, budget) };
            if self.subsets.advance(turn.min(steps_left), budget)? {
                return Ok(true);
            }
            self.turn = Some(turn.saturating_mul(2));
            if self.subsets.len() >= EXPLOSION * self.nfa.len() {
                // A failed attempt is lost, so it gets fewer steps than the next turn of the subsets.
                self.try_to_reduce(turn, budget)?;
            }
        }
        Ok(false)
    }

    fn try_to_reduce(&mut self, steps: u64, budget: &Budget) -> Result<(), Limit> {
        let reduce = || {
            let _held = budget.hold(self.heap_bytes());
            let trim = self.nfa.clone().epsilon_free(budget)?.trimmed();
            Ok((simulation_quotient::reduce(&trim, budget)?, trim.size()))
        };
        if let Some((reduced, old_size)) = budget.attempt(steps, reduce)? {
            let pruning = Pruning::new(reduced.below);
            if pruning.is_some() || reduced.nfa.size() < old_size || self.nfa.epsilon.is_some() {
                self.subsets = Determinizer::new(&Arc::new(reduced.nfa), pruning, budget)?;
            }
            self.turn = None;
        }
        Ok(())
    }

    pub fn finish(mut self, budget: &Budget) -> Result<Dfa, Limit> {
        self.advance(u64::MAX, budget)?;
        Ok(self.subsets.finish(budget)?.0)
    }

    pub fn heap_bytes(&self) -> usize {
        self.subsets.heap_bytes()
    }
}
