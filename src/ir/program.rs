//! The graph of nodes, with hash consing: equal expressions are one node.

use super::constant::Constant;
use super::node::{ConstantId, Node, NodeId, Op};
use super::types::{Alphabet, Type};
use crate::automata::to_regex::Operators;
use crate::source::Span;
use crate::spelling::Notation;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::sync::Arc;

/// The bound words that a node speaks of, which stand for nothing outside their claims.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FreeVariable {
    None,
    One(NodeId),
    Several,
}

#[derive(Clone, Copy, Debug)]
struct NodeFacts {
    /// Where it was first written.
    span: Span,
    free: FreeVariable,
}

#[derive(Clone, Debug)]
pub struct Program {
    nodes: IndexMap<Node, NodeFacts, FxBuildHasher>,
    constants: Vec<Arc<Constant>>,
    bytes: usize,
}

impl Default for Program {
    fn default() -> Program {
        let mut program = Program { nodes: IndexMap::default(), constants: Vec::new(), bytes: 0 };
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
        if let Some(index) = self.nodes.get_index_of(&node) {
            return NodeId(index as u32);
        }
        let id = NodeId(self.nodes.len() as u32);
        let free = match node.op {
            Op::Bound(_) => FreeVariable::One(id),
            Op::SetBuilder => FreeVariable::None,
            Op::Quantified(..) => self.free(node.operands[1]),
            _ => self.free_in(&node.operands),
        };
        let symbols = &node.alphabet.symbols;
        let own_symbols = if Arc::strong_count(symbols) == 1 { symbols.heap_bytes() } else { 0 };
        self.bytes += 3 * size_of::<Node>() + 4 * node.operands.len() + own_symbols;
        self.nodes.insert(node, NodeFacts { span, free });
        id
    }

    fn free_in(&self, operands: &[NodeId]) -> FreeVariable {
        operands.iter().fold(FreeVariable::None, |all, &operand| match (all, self.free(operand)) {
            (FreeVariable::None, only) | (only, FreeVariable::None) => only,
            (left, right) if left == right => left,
            _ => FreeVariable::Several,
        })
    }

    pub fn free(&self, id: NodeId) -> FreeVariable {
        self.nodes[id.0 as usize].free
    }

    /// Whether it speaks of a bound word, and so has no value by itself.
    pub fn is_open(&self, id: NodeId) -> bool {
        self.free(id) != FreeVariable::None
    }

    pub fn add_constant(&mut self, constant: Constant) -> Op {
        self.bytes += constant.value.heap_bytes();
        self.constants.push(Arc::new(constant));
        Op::Constant(ConstantId(self.constants.len() - 1))
    }

    pub fn constant(&self, id: ConstantId) -> &Arc<Constant> {
        &self.constants[id.0]
    }

    pub fn node(&self, id: NodeId) -> &Node {
        self.nodes.get_index(id.0 as usize).expect("ids come from this program").0
    }

    /// Where it was first written.
    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id.0 as usize].span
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
    pub fn as_constant(&self, id: NodeId) -> Option<&Arc<Constant>> {
        match self.node(self.unwidened(id)).op {
            Op::Constant(constant) => Some(self.constant(constant)),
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

    /// The operands of a chain of one operator that groups to the left, from left to right.
    pub fn chained(&self, id: NodeId) -> Vec<NodeId> {
        let mut parts = Vec::new();
        let mut first = id;
        while let [left, right] = self.node(first).operands[..]
            && self.node(first).op == self.node(id).op
        {
            parts.push(right);
            first = left;
        }
        parts.push(first);
        parts.reverse();
        parts
    }

    /// The languages that a node joins, if it is a union, concatenation or repetition of more than
    /// regexes.
    pub fn joined_languages(&self, id: NodeId) -> Option<&[NodeId]> {
        let node = self.node(id);
        match node.op {
            _ if node.ty.is_regex() => None,
            Op::Union | Op::Concat | Op::Repeat(_) | Op::Regex(_) => Some(&node.operands),
            Op::RepeatBy { .. } | Op::Over => Some(&node.operands[..1]),
            _ => None,
        }
    }

    /// `root` and what it joins, at any depth and operands first. It does not look inside the nodes
    /// that `is_whole` picks.
    pub fn joined_parts(&self, root: NodeId, is_whole: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        self.gather([root], |id| self.joined_languages(id).filter(|_| !is_whole(id)).unwrap_or(&[]))
    }

    /// The roots and all that they use, operands first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        self.gather(roots, |id| &self.node(id).operands)
    }

    fn gather<'a>(
        &self,
        roots: impl IntoIterator<Item = NodeId>,
        next: impl Fn(NodeId) -> &'a [NodeId],
    ) -> Vec<NodeId> {
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(roots);
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                pending.extend(next(id));
            }
        }
        let mut ids = Vec::from_iter(seen);
        ids.sort_unstable();
        ids
    }
}
