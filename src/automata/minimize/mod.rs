//! Minimization. Cheap hashing settles most automata and is checked exactly; Hopcroft's algorithm
//! finishes the rest, so the worst case is O(m log n).

mod hashing;
mod hopcroft;
mod rounds;

pub use rounds::rounds;

use crate::automata::containers::prefetch::{batch_at, prefetch};
use crate::automata::{Budget, DEAD, Dfa, Limit, Move, Rows, StateId, weighted};
use hashing::{Colouring, Hashes};
use std::sync::Arc;

/// Coloured states are rare when fewer than one in this many: ten rounds would not reach the rest.
const RARE: usize = 1024;

/// For each state, the first state that no word tells from it, or [`DEAD`].
pub fn leaders(dfa: &Dfa, colour: &impl Colouring, budget: &Budget) -> Result<Vec<StateId>, Limit> {
    budget.check_size(0, weighted([(dfa.heap_bytes(), 1), (dfa.len(), 32)]))?;
    let mut hashes = Hashes::new(dfa, colour);
    // A round tells apart only states near a coloured one, so if those are rare, go back from them
    // first.
    let coloured = dfa.states().filter(|&state| colour(state) != 0).count();
    if (hashes.absorb_if_forward(colour) || coloured >= dfa.len() / RARE)
        && let Some(leaders) = hashes.settle(colour, budget)?
    {
        return Ok(leaders);
    }
    budget.check_size(0, weighted([(dfa.heap_bytes(), 1), (dfa.len(), 56), (dfa.size(), 8)]))?;
    let sources = Rows::gather(dfa.len(), |rows| {
        for from in dfa.states() {
            dfa.each_move(from, |class, to| rows.add(to, Move { class, target: from }));
        }
    });
    let live = hashes.absorb_shortest_words(&sources, colour, budget)?;
    if let Some(leaders) = hashes.settle(colour, budget)? {
        return Ok(leaders);
    }
    let guess = hashes.leaders();
    drop(hashes);
    let key = |state: StateId| live[state].then(|| (guess[state], colour(state)));
    hopcroft::refine(dfa, &sources, key, budget)
}

/// The reachable states in search order, and the old number of each.
pub fn searched(dfa: &Dfa, budget: &Budget) -> Result<(Dfa, Vec<StateId>), Limit> {
    budget.check_size(0, weighted([(dfa.heap_bytes(), 2), (dfa.len(), 8)]))?;
    let mut numbers = vec![DEAD; dfa.len()];
    let mut order = Vec::with_capacity(dfa.len());
    let mut result = dfa.blank();
    let mut row = Vec::new();
    result.reserve(dfa.len());
    numbers[dfa.start] = StateId::ZERO;
    order.push(dfa.start);
    while let Some(&state) = order.get(result.len()) {
        if let Some(batch) = batch_at(result.len(), order.len()) {
            let rows = || order[batch.clone()].iter().filter_map(|&state| dfa.full_row(state));
            prefetch(rows().filter_map(|row| row.first()).map(|target| target.index()));
            prefetch(
                rows()
                    .flatten()
                    .filter_map(|&target| numbers.get(target.index()))
                    .map(|id| id.index()),
            );
        }
        dfa.copy_row(state, &mut row);
        for edge in &mut row {
            let number = &mut numbers[edge.target];
            if *number == DEAD {
                *number = StateId::new(order.len());
                order.push(edge.target);
            }
            edge.target = *number;
        }
        result.push_state(dfa.accepts_in(state), &row);
        budget.tick(1 + row.len())?;
    }
    result.mark_in_search_order();
    Ok((result, order))
}

/// Merges each state into its leader, and says which states remain. The first states of the blocks
/// keep their order, so an automaton in search order stays in it.
pub fn quotient(dfa: &Dfa, mut leaders: Vec<StateId>) -> (Dfa, Vec<StateId>) {
    let mut kept = Vec::new();
    for state in dfa.states() {
        leaders[state] = match leaders[state] {
            DEAD => DEAD,
            leader if leader == state => {
                kept.push(state);
                StateId::new(kept.len() - 1)
            }
            leader => leaders[leader],
        };
    }
    let numbers = leaders;
    let mut result = dfa.blank();
    let mut row = Vec::new();
    result.reserve(kept.len());
    for &state in &kept {
        row.clear();
        dfa.each_move(state, |class, target| match numbers[target] {
            DEAD => {}
            target => row.push(Move { class, target }),
        });
        result.push_state(dfa.accepts_in(state), &row);
    }
    if dfa.is_in_search_order() {
        result.mark_in_search_order();
    }
    (result, kept)
}

/// The minimal DFA in search order, which is canonical. Its dead state is left implicit, unless
/// that is its only state.
pub fn minimize(dfa: &Arc<Dfa>, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
    if !dfa.accepting.contains(&true) {
        return Ok(Arc::new(Dfa::constant(dfa.classes.clone(), false)));
    }
    let dfa =
        if dfa.is_in_search_order() { dfa.clone() } else { Arc::new(searched(dfa, budget)?.0) };
    let leaders = leaders(&dfa, &|state| u32::from(dfa.accepts_in(state)), budget)?;
    Ok(if leaders[0] == DEAD {
        Arc::new(Dfa::constant(dfa.classes.clone(), false))
    } else if leaders.iter().copied().eq(dfa.states()) {
        dfa
    } else {
        Arc::new(quotient(&dfa, leaders).0)
    })
}

#[cfg(test)]
mod tests;
