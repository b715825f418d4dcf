//! The simulation preorder: which states can match every move of which others. A state accepts all
//! the words of any state that it simulates. It takes a bit for each pair of states.

use crate::automata::containers::bits::Bits;
use crate::automata::{Budget, Limit, Nfa, StateId};
use std::collections::VecDeque;

/// The relation takes a bit for each pair of states.
pub const MAX_STATES: usize = 1 << 15;

/// For each state of an ε-free NFA with no dead state, the states that it simulates, itself among
/// them.
pub fn simulated(nfa: &Nfa, budget: &Budget) -> Result<Vec<Bits>, Limit> {
    let count = nfa.len();
    let words = nfa.len().div_ceil(64);
    if count > MAX_STATES {
        return Err(Limit::Size("states in a simulation", MAX_STATES));
    }
    budget.check_size(0, (2 * count + nfa.classes.len()).saturating_mul(8 * words))?;
    let sources = nfa.reversed();
    let mut can_read = vec![Bits::empty(count); nfa.classes.len()];
    for state in nfa.states() {
        nfa.moves.row(state).iter().for_each(|edge| _ = can_read[edge.class].insert(state));
    }
    let everyone = Bits::of(count, nfa.states());
    let accepting = Bits::of(count, sources.starts.clone());
    let mut above = Vec::with_capacity(count);
    for state in nfa.states() {
        let mut candidates =
            if nfa.accepts_in(state) { accepting.clone() } else { everyone.clone() };
        for moves in nfa.moves.row(state).chunk_by(|a, b| a.class == b.class) {
            budget.tick(2 + words / 4)?;
            candidates.keep_only(&can_read[moves[0].class]);
        }
        above.push(candidates);
    }

    // Whatever is above the source of an edge needs a like edge to something above its target.
    // Working back from acceptance lets each state's news reach its sources in the same pass.
    let mut pending: VecDeque<StateId> = nearest_first(&sources).into();
    let mut is_pending = vec![true; count];
    let mut able = can_read;
    let mut wanted = vec![false; nfa.classes.len()];
    while let Some(target) = pending.pop_front() {
        is_pending[target] = false;
        let entering = sources.moves.row(target);
        for moves in entering.chunk_by(|a, b| a.class == b.class) {
            able[moves[0].class].words.fill(0);
            wanted[moves[0].class] = true;
        }
        let mut work = (1 + entering.len()) * (2 + words / 4);
        above[target].each(|higher| {
            work += 1 + sources.moves.row(higher).len() / 2;
            for edge in sources.moves.row(higher).iter().filter(|edge| wanted[edge.class]) {
                able[edge.class].insert(edge.target);
            }
        });
        for edge in entering {
            wanted[edge.class] = false;
            let source = edge.target.index();
            if above[source].keep_only(&able[edge.class])
                && !std::mem::replace(&mut is_pending[source], true)
            {
                pending.push_back(edge.target);
            }
        }
        budget.tick(work)?;
    }
    let mut below = vec![Bits::empty(count); count];
    for (state, higher) in StateId::enumerate(&above) {
        higher.each(|higher| _ = below[higher].insert(state));
    }
    Ok(below)
}

/// The states of `nfa`, which are all reachable, in breadth-first order.
fn nearest_first(nfa: &Nfa) -> Vec<StateId> {
    let mut order = nfa.starts.clone();
    let mut seen = Bits::of(nfa.len(), order.clone());
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        order.extend(
            nfa.moves.row(state).iter().map(|edge| edge.target).filter(|&to| seen.insert(to)),
        );
        next += 1;
    }
    order
}
