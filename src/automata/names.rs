//! Where the states of a constructed automaton came from. A name is spelt only when it is shown.

use super::interner::unpack;
use super::subsets::Subsets;
use super::{NameList, StateId, bytes_of};
use std::cmp::Ordering;
use std::sync::Arc;

/// Names built from names can double with each step; past either cap the states are just numbered.
const MAX_NESTING: usize = 64;
const MAX_PARTS: usize = 1 << 22;

#[derive(Debug)]
pub struct Names {
    origin: Origin,
    nesting: usize,
    /// At most this many plain names make up one name.
    parts: usize,
}

#[derive(Debug)]
pub enum Origin {
    Listed(NameList),
    Subsets {
        of: Arc<Names>,
        states: usize,
        sets: Box<Subsets>,
    },
    Pairs {
        left: Arc<Names>,
        right: Arc<Names>,
        pairs: Vec<u64>,
    },
    /// Some states of another automaton.
    Kept {
        of: Arc<Names>,
        states: Vec<StateId>,
    },
    /// The first `count` states of another automaton, and one more.
    WithLast {
        of: Arc<Names>,
        count: usize,
        last: String,
    },
}

impl Names {
    pub fn new(origin: Origin) -> Arc<Names> {
        let (nesting, parts) = match &origin {
            Origin::Listed(_) => (0, 1),
            Origin::Subsets { of, states, .. } => {
                (of.nesting + 1, of.parts.saturating_mul(*states))
            }
            Origin::Pairs { left, right, .. } => {
                (left.nesting.max(right.nesting) + 1, left.parts + right.parts)
            }
            Origin::Kept { of, .. } | Origin::WithLast { of, .. } => (of.nesting + 1, of.parts),
        };
        if nesting > MAX_NESTING || parts > MAX_PARTS {
            return Names::numbers();
        }
        Arc::new(Names { origin, nesting, parts })
    }

    pub fn numbers() -> Arc<Names> {
        Names::new(Origin::Listed(NameList::Counted("")))
    }

    pub fn name(&self, state: StateId) -> String {
        match &self.origin {
            Origin::Listed(list) => list.name(state),
            Origin::Subsets { of, sets, .. } => {
                let mut members = Vec::new();
                sets.copy_members(state, &mut members);
                of.set_name(&members)
            }
            Origin::Pairs { left, right, pairs } => {
                let (p, q) = unpack(pairs[state]);
                format!("({},{})", left.name(p), right.name(q))
            }
            Origin::Kept { of, states } => of.name(states[state]),
            Origin::WithLast { count, last, .. } if state.index() == *count => last.clone(),
            Origin::WithLast { of, .. } => of.name(state),
        }
    }

    /// `{0,2,10}`, in natural order, or `∅`.
    pub fn set_name(&self, states: &[StateId]) -> String {
        let mut names: Vec<_> = states.iter().map(|&state| self.name(state)).collect();
        names.sort_by(|a, b| natural_order(a, b));
        if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
    }

    /// What this level alone holds.
    pub fn heap_bytes(&self) -> usize {
        match &self.origin {
            Origin::Listed(list) => list.heap_bytes(),
            Origin::Subsets { sets, .. } => sets.heap_bytes(),
            Origin::Pairs { pairs, .. } => bytes_of(pairs),
            Origin::Kept { states, .. } => bytes_of(states),
            Origin::WithLast { .. } => 0,
        }
    }
}

/// Compares runs of digits as numbers, so that `q2` comes before `q10`.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    fn keys(text: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|run| {
            let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
            if run[0].is_ascii_digit() { (b'0', digits.len(), digits) } else { (run[0], 0, run) }
        })
    }
    keys(left).cmp(keys(right)).then_with(|| left.cmp(right))
}
