//! How a search came to each of its nodes.

use crate::automata::{ClassId, bytes_of};

/// A word, as its place in a [`Trail`].
pub type Crumb = u32;

/// Words as a tree, each one class longer than its parent.
#[derive(Default)]
pub struct Trail {
    links: Vec<(Crumb, ClassId)>,
}

impl Trail {
    pub const EMPTY_WORD: Crumb = 0;

    /// Crumbs count up from 1.
    pub fn extend(&mut self, word: Crumb, class: ClassId) -> Crumb {
        self.links.push((word, class));
        self.links.len() as Crumb
    }

    pub fn path(&self, mut word: Crumb) -> Vec<ClassId> {
        let mut path = Vec::new();
        while word != Trail::EMPTY_WORD {
            let (parent, class) = self.links[word as usize - 1];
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
