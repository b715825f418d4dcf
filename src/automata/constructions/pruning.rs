//! Subsumption in the subset construction: a set drops each state whose words another member has.
//! Sets with the same language then coincide far more often.

use crate::automata::containers::bits::{Bits, each_one};
use crate::automata::{Rows, StateId};

/// Up to this size, testing each pair of members beats clearing a table of marks.
const SMALL_SET: usize = 6;

#[derive(Debug)]
pub struct Pruning {
    /// For each state, others whose words are all its words too: a strict partial order.
    below: Vec<Bits>,
    /// The same as the places and values of the words that are not 0, which are usually few.
    words_below: Rows<(usize, u64)>,
    lower: Bits,
}

impl Pruning {
    /// `None` if no state is below another.
    pub fn new(below: Vec<Bits>) -> Option<Pruning> {
        let mut words_below = Rows::default();
        for bits in &below {
            words_below.push(bits.words.iter().copied().enumerate().filter(|word| word.1 != 0));
        }
        let lower = Bits::empty(below.len());
        (!words_below.items().is_empty()).then_some(Pruning { below, words_below, lower })
    }

    /// Marks the states below `state`, and returns the work done.
    #[inline]
    fn mark_below(&mut self, state: StateId) -> usize {
        // Those below a marked state are marked already.
        if self.lower.contains(state) {
            return 1;
        }
        let words = self.words_below.row(state);
        words.iter().for_each(|&(place, word)| self.lower.words[place] |= word);
        1 + words.len() / 2
    }

    /// Prunes a set of bits, and returns the work done.
    #[inline]
    pub fn prune_bits(&mut self, set: &mut [u64]) -> usize {
        let mut work = 1;
        each_one(set, |state| work += self.mark_below(state));
        for (word, lower) in set.iter_mut().zip(&mut self.lower.words) {
            *word &= !std::mem::take(lower);
        }
        work
    }

    /// Replaces `pruned` by what is left of `set`, and returns the work done.
    #[inline]
    pub fn prune_list(&mut self, set: &[StateId], pruned: &mut Vec<StateId>) -> usize {
        pruned.clear();
        if set.len() <= SMALL_SET {
            let is_lower = |state| set.iter().any(|&other| self.below[other].contains(state));
            pruned.extend(set.iter().filter(|&&state| !is_lower(state)));
            return set.len();
        }
        let work: usize = set.iter().map(|&state| self.mark_below(state)).sum();
        pruned.extend(set.iter().filter(|&&state| !self.lower.contains(state)));
        self.lower.words.fill(0);
        work + self.lower.words.len() / 8
    }

    pub fn heap_bytes(&self) -> usize {
        self.below.len() * self.below.len() / 8 + self.words_below.heap_bytes()
    }
}
