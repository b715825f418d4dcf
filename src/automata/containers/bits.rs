//! Bit sets of states.

use crate::automata::StateId;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bits {
    pub words: Vec<u64>,
}

impl Bits {
    pub fn empty(states: usize) -> Bits {
        Bits { words: vec![0; states.div_ceil(64)] }
    }

    pub fn of(states: usize, members: impl IntoIterator<Item = StateId>) -> Bits {
        let mut bits = Bits::empty(states);
        members.into_iter().for_each(|state| _ = bits.insert(state));
        bits
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.words[state.index() / 64] >> (state.index() % 64) & 1 == 1
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `state` is new.
    #[inline]
    pub fn insert(&mut self, state: StateId) -> bool {
        let word = &mut self.words[state.index() / 64];
        let before = *word;
        *word |= 1 << (state.index() % 64);
        *word != before
    }

    /// Empties a set that holds nothing but `members`, in time for those alone.
    #[inline]
    pub fn forget(&mut self, members: &[StateId]) {
        members.iter().for_each(|&state| self.words[state.index() / 64] = 0);
    }

    pub fn add_all(&mut self, other: &Bits) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    /// Whether anything was removed.
    pub fn keep_only(&mut self, other: &Bits) -> bool {
        let mut removed = 0;
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            removed |= *word & !other;
            *word &= other;
        }
        removed != 0
    }

    #[inline]
    pub fn each(&self, visit: impl FnMut(StateId)) {
        each_one(&self.words, visit);
    }
}

#[inline]
pub fn each_one(words: &[u64], mut visit: impl FnMut(StateId)) {
    for (index, &word) in words.iter().enumerate() {
        ones(word).for_each(|bit| visit(bit.shifted(64 * index)));
    }
}

#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = StateId> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(StateId::new(bit as usize))
    })
}
