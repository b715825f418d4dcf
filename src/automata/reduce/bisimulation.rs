//! Bisimulation quotient: merges the states of an NFA that mirror each other move for move. Two
//! automata that differ only by copied or renamed states become one.

use crate::automata::containers::interner::SliceInterner;
use crate::automata::{Budget, Limit, Move, Nfa, NfaBuilder, Rows, StateId, sort_as_set};

/// The block of each state under the coarsest bisimulation that keeps states of different kinds
/// apart. A round looks again only at states with a successor that changed block in the last one.
pub fn blocks(
    moves: &Rows<Move>,
    kind: impl Fn(StateId) -> u32,
    budget: &Budget,
) -> Result<Vec<StateId>, Limit> {
    let count = moves.len();
    let sources = Rows::gather(count, |rows| {
        for from in StateId::range(count) {
            moves.row(from).iter().for_each(|edge| rows.add(edge.target, from));
        }
    });
    let mut blocks = vec![StateId::ZERO; count];
    let mut sizes = vec![count];
    let mut doubtful = Vec::from_iter(StateId::range(count));
    let mut is_doubtful = vec![false; count];
    let mut signature = Vec::new();
    while !doubtful.is_empty() {
        let mut signatures = SliceInterner::default();
        let mut groups = Vec::new();
        for state in doubtful.drain(..) {
            is_doubtful[state] = false;
            let block = blocks[state];
            if sizes[block] > 1 {
                signature.clear();
                let packed =
                    |e: &Move| (e.class.index() as u64) << 32 | blocks[e.target].index() as u64;
                signature.extend(moves.row(state).iter().map(packed));
                budget.tick(8 + 2 * signature.len())?;
                sort_as_set(&mut signature);
                signature.push((block.index() as u64) << 32 | u64::from(kind(state)));
                groups.push((block, signatures.intern(&signature), state));
            }
        }
        groups.sort_unstable();
        for members in groups.chunk_by(|a, b| a.0 == b.0) {
            let block = members[0].0.index();
            let parts = || members.chunk_by(|a, b| a.1 == b.1);
            // States that were not in doubt keep the block; failing any, its largest part does.
            let largest =
                parts().max_by_key(|part| part.len()).filter(|_| members.len() == sizes[block]);
            for part in parts().filter(|part| largest.is_none_or(|largest| largest[0] != part[0])) {
                for &(_, _, state) in part {
                    blocks[state] = StateId::new(sizes.len());
                    let unseen =
                        |source: &&StateId| !std::mem::replace(&mut is_doubtful[**source], true);
                    doubtful.extend(sources.row(state).iter().filter(unseen));
                }
                sizes[block] -= part.len();
                sizes.push(part.len());
            }
        }
    }
    Ok(blocks)
}

/// Most automata need a few dozen passes, and a long chain needs one for each state.
const MAX_PASSES: u64 = 200;
const FREE_STEPS: u64 = 10_000;

/// The merged automaton, and the state of it that each old state became. It is only a shortcut, so
/// it gives up, and merges nothing, rather than cost many passes.
pub fn reduce(nfa: Nfa, budget: &Budget) -> Result<(Nfa, Vec<StateId>), Limit> {
    let refine = || blocks(&nfa.moves, |state| u32::from(nfa.accepts_in(state)), budget);
    let Some(blocks) = budget.attempt(FREE_STEPS + MAX_PASSES * nfa.size() as u64, refine)? else {
        let unchanged = nfa.states().collect();
        return Ok((nfa, unchanged));
    };
    let count = blocks.iter().max().map_or(0, |last| last.index() + 1);
    let mut merged = NfaBuilder::with_states(count);
    let mut done = vec![false; count];
    for (state, &block) in nfa.states().zip(&blocks) {
        if !std::mem::replace(&mut done[block], true) {
            merged.accepting[block] = nfa.accepts_in(state);
            for edge in nfa.moves.row(state) {
                merged.add_move(block, edge.class, blocks[edge.target]);
            }
        }
    }
    Ok((merged.build(nfa.classes), blocks))
}
