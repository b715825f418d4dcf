//! Subsumption in the subset construction: a set drops each state whose words another member has.
//! Sets with the same language then coincide far more often.

use crate::automata::StateId;
use crate::automata::containers::bits::{Bits, each_one};

#[derive(Debug)]
pub struct Pruning {
    /// For each state, others whose words are all its words too. No two are below each other.
    below: Vec<Bits>,
    /// The states that have any below them.
    high: Bits,
    lower: Bits,
}

impl Pruning {
    /// `None` if no state is below another.
    pub fn new(below: Vec<Bits>) -> Option<Pruning> {
        let count = below.len();
        let high = Bits::of(count, StateId::range(count).filter(|&state| below[state].len() > 0));
        (high.len() > 0).then(|| Pruning { below, high, lower: Bits::empty(count) })
    }

    /// Prunes a set of bits, and returns the work done.
    #[inline]
    pub fn prune_bits(&mut self, set: &mut [u64]) -> usize {
        let mut work = 1;
        self.lower.words.fill(0);
        each_one(set, |state| {
            self.lower.add_all(&self.below[state]);
            work += 1;
        });
        set.iter_mut().zip(&self.lower.words).for_each(|(word, lower)| *word &= !lower);
        work
    }

    /// Replaces `pruned` by what is left of `set`, and returns the work done.
    #[inline]
    pub fn prune_list(&mut self, set: &[StateId], pruned: &mut Vec<StateId>) -> usize {
        let mut work = set.len();
        pruned.clear();
        pruned.extend_from_slice(set);
        for &state in set.iter().filter(|&&state| self.high.contains(state)) {
            let below = &self.below[state];
            work += pruned.len() / 2;
            pruned.retain(|&other| !below.contains(other));
        }
        work
    }

    pub fn heap_bytes(&self) -> usize {
        self.below.len() * self.below.len() / 8
    }
}
