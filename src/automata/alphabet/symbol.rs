//! Symbols and words.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

/// One letter of an alphabet. Build one from text with [`Symbol::new`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Char(char),
    /// Never exactly one character long, so that each symbol has one form.
    Name(Arc<str>),
}

pub type Word = Vec<Symbol>;

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        let mut chars = text.chars();
        match (chars.next(), chars.next()) {
            (Some(only), None) => Symbol::Char(only),
            _ => Symbol::Name(text.into()),
        }
    }

    fn text<'a>(&'a self, buffer: &'a mut [u8; 4]) -> &'a str {
        match self {
            Symbol::Char(c) => c.encode_utf8(buffer),
            Symbol::Name(name) => name,
        }
    }
}

/// The word with a symbol for each character.
pub fn word_of(text: &str) -> Word {
    text.chars().map(Symbol::Char).collect()
}

/// The order of words: by length, then by symbol.
pub fn shortlex<T: Ord>(left: &[T], right: &[T]) -> Ordering {
    left.len().cmp(&right.len()).then_with(|| left.cmp(right))
}

impl Ord for Symbol {
    fn cmp(&self, other: &Symbol) -> Ordering {
        self.text(&mut [0; 4]).cmp(other.text(&mut [0; 4]))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Symbol) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The bare text, with no quotes or escapes.
impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.text(&mut [0; 4]))
    }
}
