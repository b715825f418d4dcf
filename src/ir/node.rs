//! Nodes. A node holds everything that its value depends on, so equal nodes have equal values.

use super::builtins::Builtin;
use super::pattern::RegexLiteral;
use super::proof::ProofBlock;
use super::types::{Alphabet, Type};
use crate::automata::claims::Pieces;
use crate::automata::{Connective, Symbol, SymbolSet, Word};
use crate::source::Span;
use crate::spelling::{Arithmetic, Comparison, Notation, Quantifier, Times};
use num_bigint::BigUint;
use std::sync::Arc;

/// A node's operands have smaller ids than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// Stands for whatever could not be checked, and makes no further errors.
    pub const UNKNOWN: NodeId = NodeId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(pub(super) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Unknown,
    Word(Word),
    Number(BigUint),
    Truth(bool),
    /// The one-symbol words of a set.
    Symbols(SymbolSet),
    /// The one-symbol words of the node's alphabet.
    Any,
    /// A variable of a law, read as a symbol that nothing else uses.
    Variable(String),
    /// A variable of a set-builder or a quantifier, known by the place that binds it.
    Bound(Span),
    /// The last operand of `regex` and `simplify`, whose results depend on the notation in force.
    Notation(Notation),
    /// Its operands are the languages that it names.
    Regex(Arc<RegexLiteral>),
    Constant(ConstantId),
    Union,
    Concat,
    Repeat(Times),
    /// Its operands are a language and one or two counts. An open one has no upper count.
    RepeatBy {
        is_open: bool,
    },
    /// Intersection or difference.
    Combine(Connective),
    Complement,
    /// Its operand, over the node's alphabet.
    Over,
    /// Its operands are a head, a claim, and their variables, but for a head that is one.
    SetBuilder,
    /// Its operands are a claim, and variables that have values that meet it.
    Exists,
    /// The one word of a language that is made of words.
    AsWord,
    /// The symbol of a word at a position, counted from 1, or from the end if it is negative.
    At,
    /// Whether the first word is such a piece of the second.
    IsPiece(Pieces),
    Proof(Arc<ProofBlock>),
    IsPrime,
    Factorial,
    /// Its operands are a bound word, the word whose pieces that ranges over, and a claim.
    Quantified(Quantifier, Pieces),
    Arithmetic(Arithmetic),
    Negative,
    Compare(Comparison),
    Member,
    Not,
    And,
    Or,
    Call(Builtin),
}

/// The symbol that [`Op::Variable`] stands for. It begins with a noncharacter, which no text holds.
pub fn variable_symbol(name: &str) -> Symbol {
    Symbol::new(&format!("\u{FDD0}{name}"))
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub operands: Vec<NodeId>,
    pub ty: Type,
    /// For a machine, its inputs and outputs.
    pub alphabet: Alphabet,
}

impl Node {
    /// The symbols that a leaf or a regex literal names itself.
    pub fn mentioned_symbols(&self) -> Option<SymbolSet> {
        match &self.op {
            Op::Word(word) => Some(word.iter().cloned().collect()),
            Op::Symbols(set) => Some(set.clone()),
            Op::Regex(literal) => Some(literal.pattern.symbols()),
            Op::Constant(_) => Some((*self.alphabet.symbols).clone()),
            _ => None,
        }
    }
}
