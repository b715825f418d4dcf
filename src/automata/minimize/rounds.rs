//! Moore's refinement as a textbook does it, one round at a time, for worked steps.

use crate::automata::{Budget, Dfa, Limit, weighted};
use indexmap::IndexSet;

/// For each round, the block of each state. Round 0 is by `colours`, and the last is the first
/// that another round would not change. Blocks are numbered by their first states.
pub fn rounds(dfa: &Dfa, colours: &[u32], budget: &Budget) -> Result<Vec<Vec<u32>>, Limit> {
    let mut distinct = IndexSet::new();
    let mut rounds =
        vec![Vec::from_iter(colours.iter().map(|colour| distinct.insert_full(colour).0 as u32))];
    loop {
        let blocks = &rounds[rounds.len() - 1];
        let mut signatures = IndexSet::new();
        let signature = |state| {
            let mut targets = Vec::new();
            dfa.each_move(state, |class, to| targets.push((class, blocks[to])));
            signatures.insert_full((blocks[state], targets)).0 as u32
        };
        budget.tick(dfa.size().saturating_mul(16))?;
        budget.check_size(0, weighted([(dfa.len(), 4 * rounds.len()), (dfa.size(), 64)]))?;
        let finer: Vec<_> = dfa.states().map(signature).collect();
        if finer == *blocks {
            return Ok(rounds);
        }
        rounds.push(finer);
    }
}
