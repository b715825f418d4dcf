//! Checked scripts: a graph of typed operations in which equal expressions are one node.

mod builtins;
mod given;
mod listing;
mod pattern;
mod steps;
mod types;

pub use builtins::{Builtin, Parameter, Returns};
pub use given::{Content, Given, Written, WrittenLine, WrittenPart};
pub use listing::listing;
pub use pattern::{Literal, Pattern, PatternKind};
pub use steps::{Action, Feedback, Form, Problem, Setting, Step};
pub use types::{Alphabet, Shape, Type};

pub use crate::syntax::ast::{Comparison, Times};

use crate::automata::to_regex::Operators;
use crate::automata::{Connective, Symbol, SymbolSet, Word};
use crate::source::Span;
use crate::spelling::Notation;
use indexmap::IndexMap;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::sync::Arc;

/// A node's operands have smaller ids than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// Stands for whatever could not be checked, and makes no further errors.
    pub const UNKNOWN: NodeId = NodeId(0);
}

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
    /// A variable of `forall`, read as a symbol that nothing else uses.
    Variable(String),
    /// The last operand of `regex` and `simplify`, whose results depend on the notation in force.
    Notation(Notation),
    /// Its operands are the languages that it names.
    Regex(Arc<Literal>),
    /// An index for [`Program::given`].
    Given(usize),
    Union,
    Concat,
    Repeat(Times),
    /// Intersection or difference.
    Combine(Connective),
    Complement,
    /// Its operand, over the node's alphabet.
    Over,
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
            Op::Given(_) => Some((*self.alphabet.symbols).clone()),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    /// Each with the place where it was first written.
    nodes: IndexMap<Node, Span, FxBuildHasher>,
    givens: Vec<Arc<Given>>,
    bytes: usize,
}

impl Default for Program {
    fn default() -> Program {
        let mut program = Program { nodes: IndexMap::default(), givens: Vec::new(), bytes: 0 };
        let unknown = Node {
            op: Op::Unknown,
            operands: Vec::new(),
            ty: Type::Unknown,
            alphabet: Alphabet::default(),
        };
        program.intern(unknown, Span::default());
        program
    }
}

impl Program {
    pub fn intern(&mut self, node: Node, span: Span) -> NodeId {
        let entry = self.nodes.entry(node);
        if let indexmap::map::Entry::Vacant(new) = &entry {
            let Node { operands, alphabet, .. } = new.key();
            let own_symbols = if Arc::strong_count(&alphabet.symbols) == 1 {
                alphabet.symbols.heap_bytes()
            } else {
                0
            };
            self.bytes += 3 * size_of::<Node>() + 4 * operands.len() + own_symbols;
        }
        let id = NodeId(entry.index() as u32);
        entry.or_insert(span);
        id
    }

    pub fn add_given(&mut self, given: Given) -> Op {
        self.bytes += given.content.heap_bytes();
        self.givens.push(Arc::new(given));
        Op::Given(self.givens.len() - 1)
    }

    pub fn given(&self, index: usize) -> &Arc<Given> {
        &self.givens[index]
    }

    pub fn node(&self, id: NodeId) -> &Node {
        self.nodes.get_index(id.0 as usize).expect("ids come from this program").0
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id.0 as usize]
    }

    pub fn heap_bytes(&self) -> usize {
        self.bytes
    }

    /// The node under any `over`.
    pub fn unwidened(&self, mut id: NodeId) -> NodeId {
        while self.node(id).op == Op::Over {
            id = self.node(id).operands[0];
        }
        id
    }

    /// The block or file that a node is, if it is nothing more.
    pub fn as_given(&self, id: NodeId) -> Option<&Arc<Given>> {
        match self.node(self.unwidened(id)).op {
            Op::Given(index) => Some(self.given(index)),
            _ => None,
        }
    }

    /// The operators that a call of `regex` or `simplify` may use.
    pub fn operators_for(&self, call: NodeId) -> Operators {
        let is_textbook = |&id: &NodeId| self.node(id).op == Op::Notation(Notation::Textbook);
        if self.node(call).operands.iter().any(is_textbook) {
            Operators::Basic
        } else {
            Operators::All
        }
    }

    /// The roots and all that they use, operands first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(&self.node(id).operands);
            }
        }
        let mut ids = Vec::from_iter(seen);
        ids.sort_unstable();
        ids
    }
}
