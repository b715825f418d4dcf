//! The names of many states, with no allocation for each.

use crate::automata::{Rows, StateId, bytes_of};

#[derive(Clone, Debug)]
pub enum NameList {
    /// A prefix and the state's own number.
    Counted(&'static str),
    /// A prefix and the number listed for the state.
    Numbered(&'static str, Vec<u32>),
    /// UTF-8 text.
    Spelt(Rows<u8>),
}

impl NameList {
    pub fn name(&self, state: StateId) -> String {
        match self {
            NameList::Counted(prefix) => format!("{prefix}{state}"),
            NameList::Numbered(prefix, numbers) => format!("{prefix}{}", numbers[state]),
            NameList::Spelt(texts) => String::from_utf8_lossy(texts.row(state)).into_owned(),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            NameList::Counted(_) => 0,
            NameList::Numbered(_, numbers) => bytes_of(numbers),
            NameList::Spelt(texts) => texts.heap_bytes(),
        }
    }
}
