//! Where the states of a constructed automaton came from. A name is spelt only when it is shown.

use crate::automata::constructions::subsets::Subsets;
use crate::automata::containers::interner::unpack;
use crate::automata::{Budget, Limit, Limits, NameList, StateId, bytes_of};
use std::cmp::Ordering;
use std::sync::Arc;

/// Names built from names can double with each step; past either cap the states are just numbered.
const MAX_NESTING: usize = 64;
const MAX_PARTS: usize = 1 << 22;

/// The most memory for a name that is only to be shown, which no table could hold anyway.
const MAX_SHOWN_BYTES: usize = 1 << 20;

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

    /// The whole name, which can be far longer than the automaton is large.
    pub fn spell(&self, state: StateId, budget: &Budget) -> Result<String, Limit> {
        let name = match &self.origin {
            Origin::Listed(list) => list.name(state),
            Origin::Subsets { of, sets, .. } => {
                let mut members = Vec::new();
                sets.copy_members(state, &mut members);
                of.spell_set(&members, budget)?
            }
            Origin::Pairs { left, right, pairs } => {
                let (p, q) = unpack(pairs[state]);
                let left = left.spell(p, budget)?;
                let _held = budget.hold(2 * left.len());
                format!("({left},{})", right.spell(q, budget)?)
            }
            Origin::Kept { of, states } => return of.spell(states[state], budget),
            Origin::WithLast { count, last, .. } if state.index() == *count => last.clone(),
            Origin::WithLast { of, .. } => return of.spell(state, budget),
        };
        budget.tick(16 + name.len() / 8)?;
        // Room for the name, and for the larger name that is about to be made from it.
        budget.check_size(0, name.len().saturating_mul(2))?;
        Ok(name)
    }

    pub fn spell_set(&self, states: &[StateId], budget: &Budget) -> Result<String, Limit> {
        let mut names = Vec::new();
        let mut bytes = 0;
        for &state in states {
            let _held = budget.hold(bytes);
            let name = self.spell(state, budget)?;
            bytes += size_of::<String>() + 3 * name.len();
            names.push(name);
        }
        Ok(set_name(names))
    }

    /// [`Names::spell`] for showing: a name that is too long for that is `…`.
    pub fn name(&self, state: StateId) -> String {
        shown(|budget| self.spell(state, budget))
    }

    /// The same for [`Names::spell_set`].
    pub fn set_name(&self, states: &[StateId]) -> String {
        shown(|budget| self.spell_set(states, budget))
    }

    /// The name, if it is text that was given rather than a number, a set or a pair.
    pub fn given_text(&self, state: StateId) -> Option<&[u8]> {
        match &self.origin {
            Origin::Listed(NameList::Spelt(texts)) => Some(texts.row(state)),
            Origin::Listed(_) | Origin::Subsets { .. } | Origin::Pairs { .. } => None,
            Origin::Kept { of, states } => of.given_text(states[state]),
            Origin::WithLast { count, last, .. } if state.index() == *count => {
                Some(last.as_bytes())
            }
            Origin::WithLast { of, .. } => of.given_text(state),
        }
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

fn shown(spell: impl FnOnce(&Budget) -> Result<String, Limit>) -> String {
    let limits = Limits { max_memory: MAX_SHOWN_BYTES, ..Limits::default() };
    spell(&Budget::new(limits, Arc::default())).unwrap_or_else(|_| "…".to_owned())
}

/// `{0,2,10}`, in natural order, or `∅`.
pub fn set_name(mut members: Vec<String>) -> String {
    members.sort_by(|a, b| natural_order(a, b));
    if members.is_empty() { "∅".to_owned() } else { format!("{{{}}}", members.join(",")) }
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
