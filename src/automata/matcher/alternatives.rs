//! Literal extraction: a few texts of which every word of a language contains one.
//!
//! Take some states near the start, none of them accepting. Every accepting run leaves them for a
//! last time, and what it reads next is one of the texts. Growing that region steps over a
//! beginning like `[a-z]+`, and the same from the other end steps over an ending.

use crate::automata::{Budget, Limit, Nfa, StateId, Symbol, SymbolSet, sort_as_set};
use std::sync::Arc;

/// The vector search slows down with more texts than this.
const MAX_TEXTS: usize = 64;

/// Longer texts are hardly rarer, and wider classes use up the texts too soon.
const MAX_SYMBOLS: usize = 16;
const MAX_CLASS_WIDTH: usize = 10;

/// The vector search looks at the first few bytes only, so a text this long is as good as any.
pub const LONG_ENOUGH: usize = 3;

/// How many times the region grows.
const MAX_SKIPPED: usize = 4;

/// The texts for `nfa` whose shortest is longest, if any are found.
pub fn best_alternatives(nfa: Arc<Nfa>, budget: &Budget) -> Result<Option<Vec<String>>, Limit> {
    let nfa = nfa.epsilon_free(budget)?.trimmed();
    let mut found = alternatives(&nfa, budget)?;
    for backwards in alternatives(&nfa.reversed(), budget)? {
        found.push(backwards.iter().map(|text| text.chars().rev().collect()).collect());
    }
    let worth =
        |texts: &Vec<String>| texts.iter().map(String::len).min().unwrap_or(0).min(LONG_ENOUGH);
    // The first of equals, since whole words, which need no second look, come first.
    Ok(found.into_iter().rev().max_by_key(worth).filter(|texts| worth(texts) > 0))
}

/// The texts for each size of the region.
fn alternatives(nfa: &Nfa, budget: &Budget) -> Result<Vec<Vec<String>>, Limit> {
    let mut found = Vec::new();
    let mut region = nfa.starts.clone();
    while found.len() <= MAX_SKIPPED && !region.iter().any(|&state| nfa.accepts_in(state)) {
        found.push(texts_leaving(nfa, &region, budget)?);
        let edges = region.iter().flat_map(|&state| nfa.moves.row(state));
        let next: Vec<_> = edges.map(|edge| edge.target).collect();
        region.extend(next);
        sort_as_set(&mut region);
    }
    Ok(found)
}

/// Lengthens the texts breadth-first, each with the states outside `region` that it leads to.
fn texts_leaving(nfa: &Nfa, region: &[StateId], budget: &Budget) -> Result<Vec<String>, Limit> {
    let mut finished = Vec::new();
    let mut open = std::collections::VecDeque::from([(String::new(), region.to_vec())]);
    while let Some((text, states)) = open.pop_front() {
        let mut moves: Vec<_> = states.iter().flat_map(|&state| nfa.moves.row(state)).collect();
        budget.tick(16 + 4 * moves.len())?;
        moves.retain(|edge| region.binary_search(&edge.target).is_err());
        sort_as_set(&mut moves);
        let groups = || moves.chunk_by(|a, b| a.class == b.class);
        let sets = || groups().map(|group| nfa.classes.set(group[0].class));
        let longer: usize = sets().map(SymbolSet::len).sum();
        if states.iter().any(|&state| nfa.accepts_in(state))
            || text.chars().count() == MAX_SYMBOLS
            || finished.len() + open.len() + longer > MAX_TEXTS
            || !sets().all(is_narrow)
        {
            finished.push(text);
            continue;
        }
        for (group, set) in groups().zip(sets()) {
            let targets: Vec<_> = group.iter().map(|edge| edge.target).collect();
            open.extend(set.iter().map(|symbol| (format!("{text}{symbol}"), targets.clone())));
        }
    }
    Ok(finished)
}

fn is_narrow(set: &SymbolSet) -> bool {
    let is_in_lines = |symbol| matches!(symbol, Symbol::Char(c) if c != '\n' && c != '\r');
    set.len() <= MAX_CLASS_WIDTH && set.iter().all(is_in_lines)
}
