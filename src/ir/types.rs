//! Types: what is known of a value before it is worked out.

use super::proof::ProofKind;
use crate::automata::{DiagramKind, SymbolSet};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Language(Shape),
    Machine(DiagramKind),
    Word,
    Number,
    Truth,
    Proof(ProofKind),
    Unknown,
}

/// What a language is besides its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Stands for its Thompson automaton.
    Regex,
    /// Regexes and words joined by `|`, `.` and repetition.
    Rational,
    Dfa,
    /// An automaton that may or may not be deterministic.
    Nfa,
    Grammar,
    /// Only its words are promised.
    Opaque,
}

impl Type {
    /// Words count as languages.
    pub fn shape(self) -> Option<Shape> {
        match self {
            Type::Language(shape) => Some(shape),
            Type::Word => Some(Shape::Rational),
            _ => None,
        }
    }

    pub fn is_automaton(self) -> bool {
        matches!(self, Type::Language(Shape::Dfa | Shape::Nfa))
    }

    pub fn is_regex(self) -> bool {
        matches!(self.shape(), Some(Shape::Regex | Shape::Rational))
    }

    pub fn described(self) -> &'static str {
        match self {
            Type::Language(Shape::Regex) => "a regex",
            Type::Language(Shape::Dfa) => "a DFA",
            Type::Language(Shape::Nfa) => "an NFA",
            Type::Language(Shape::Grammar) => "a grammar",
            Type::Language(_) => "a language",
            Type::Machine(DiagramKind::Moore) => "a Moore machine",
            Type::Machine(_) => "a Mealy machine",
            Type::Word => "a word",
            Type::Number => "a number",
            Type::Truth => "a truth value",
            Type::Proof(kind) => kind.described(),
            Type::Unknown => "unknown",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    pub symbols: Arc<SymbolSet>,
    /// False if some symbols are there only because they were mentioned.
    pub declared: bool,
}

/// An alphabet may hold thousands of names, and is hashed for every node.
impl Hash for Alphabet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.declared, self.symbols.heap_bytes(), self.symbols.first()).hash(state);
    }
}
