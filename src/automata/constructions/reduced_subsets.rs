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

pub fn reduced_subsets(nfa: &Arc<Nfa>, budget: &Budget) -> Result<Dfa, Limit> {
    let mut subsets = Determinizer::new(nfa, None, budget)?;
    let mut steps = FIRST_STEPS + FIRST_PASSES * nfa.size() as u64;
    while nfa.len() <= simulation::MAX_STATES && !subsets.advance(steps, budget)? {
        steps = steps.saturating_mul(2);
        if subsets.len() < EXPLOSION * nfa.len() {
            continue;
        }
        let reduce = || {
            let _held = budget.hold(subsets.heap_bytes());
            let trim = nfa.clone().epsilon_free(budget)?.trimmed();
            Ok((simulation_quotient::reduce(&trim, budget)?, trim.size()))
        };
        // A failed attempt is lost, so it gets fewer steps than the next turn of the subsets.
        if let Some((reduced, old_size)) = budget.attempt(steps / 2, reduce)? {
            let pruning = Pruning::new(reduced.below);
            if pruning.is_some() || reduced.nfa.size() < old_size || nfa.epsilon.is_some() {
                subsets = Determinizer::new(&Arc::new(reduced.nfa), pruning, budget)?;
            }
            break;
        }
    }
    Ok(subsets.finish(budget)?.0)
}
