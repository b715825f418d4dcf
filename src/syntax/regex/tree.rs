//! The tokens and the syntax tree of a regex.

use crate::automata::{Symbol, SymbolSet};
use crate::spelling::Times;
use crate::stack::{MAX_NESTING, nested};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub enum RegexToken {
    Operand(RegexOperand),
    Times(Times),
    Union,
    Concat,
    Open,
    Close,
}

#[derive(Clone, Debug)]
pub struct RegexLexeme {
    pub token: RegexToken,
    pub place: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RegexOperand {
    Symbol(Symbol),
    Epsilon,
    /// `∅` is the class of nothing, and `.` its negation.
    Class {
        members: SymbolSet,
        negated: bool,
    },
    Reference(String),
}

impl RegexOperand {
    pub fn nothing() -> RegexOperand {
        RegexOperand::Class { members: SymbolSet::default(), negated: false }
    }

    pub fn any() -> RegexOperand {
        RegexOperand::Class { members: SymbolSet::default(), negated: true }
    }
}

#[derive(Debug)]
pub struct RegexTree {
    pub kind: RegexTreeKind,
    pub place: Range<usize>,
    depth: usize,
}

#[derive(Debug)]
pub enum RegexTreeKind {
    Operand(RegexOperand),
    Union(Vec<RegexTree>),
    Concat(Vec<RegexTree>),
    Repeat(Box<RegexTree>, Times),
}

impl Drop for RegexTree {
    fn drop(&mut self) {
        if self.depth > 1 {
            nested(|| self.kind = RegexTreeKind::Operand(RegexOperand::Epsilon));
        }
    }
}

impl RegexTree {
    /// A tree that is too deep loses its parts but keeps its depth.
    pub fn new(mut kind: RegexTreeKind, place: Range<usize>) -> RegexTree {
        let depth = 1 + match &kind {
            RegexTreeKind::Operand(_) => 0,
            RegexTreeKind::Union(parts) | RegexTreeKind::Concat(parts) => {
                parts.iter().map(|part| part.depth).max().unwrap_or(0)
            }
            RegexTreeKind::Repeat(inner, _) => inner.depth,
        };
        if depth > MAX_NESTING {
            kind = RegexTreeKind::Operand(RegexOperand::Epsilon);
        }
        RegexTree { kind, place, depth }
    }

    pub fn joined(
        kind: fn(Vec<RegexTree>) -> RegexTreeKind,
        first: RegexTree,
        mut rest: Vec<RegexTree>,
        place: Range<usize>,
    ) -> RegexTree {
        if rest.is_empty() {
            return first;
        }
        rest.insert(0, first);
        RegexTree::new(kind(rest), place)
    }

    pub fn is_too_deep(&self) -> bool {
        self.depth > MAX_NESTING
    }
}
