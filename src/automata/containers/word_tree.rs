//! Parent links: the word by which a search came to each of its nodes.

use crate::automata::{ClassId, bytes_of};

/// A word, as its place in a [`WordTree`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WordId(u32);

impl WordId {
    pub const EMPTY: WordId = WordId(0);

    /// The word that was added at this turn, counting from 1.
    pub fn new(turn: usize) -> WordId {
        WordId(turn as u32)
    }
}

/// Words as a tree, each one class longer than its parent.
#[derive(Default)]
pub struct WordTree {
    links: Vec<(WordId, ClassId)>,
}

impl WordTree {
    pub fn extend(&mut self, word: WordId, class: ClassId) -> WordId {
        self.links.push((word, class));
        WordId::new(self.links.len())
    }

    pub fn path(&self, mut word: WordId) -> Vec<ClassId> {
        let mut path = Vec::new();
        while word != WordId::EMPTY {
            let (parent, class) = self.links[word.0 as usize - 1];
            path.push(class);
            word = parent;
        }
        path.reverse();
        path
    }

    pub fn heap_bytes(&self) -> usize {
        bytes_of(&self.links)
    }
}
