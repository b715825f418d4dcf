//! The graph of nodes, with hash consing: equal expressions are one node.

use super::builtins::Builtin;
use super::constant::Constant;
use super::node::{ConstantId, Node, NodeId, Op};
use super::types::{Alphabet, Type};
use crate::automata::sort_as_set;
use crate::automata::to_regex::Operators;
use crate::source::Span;
use crate::spelling::Notation;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Debug)]
struct NodeFacts {
    /// The place where the node was first written.
    span: Span,
    /// The variables that it speaks of and does not bind, in order.
    free: Vec<NodeId>,
    is_one_word: bool,
}

#[derive(Clone, Debug)]
pub struct Program {
    nodes: IndexMap<Node, NodeFacts, FxBuildHasher>,
    constants: Vec<Arc<Constant>>,
    /// From each name of a regex literal to the earlier place that it stands for.
    aliases: FxHashMap<Span, Span>,
    bytes: usize,
}

impl Default for Program {
    fn default() -> Program {
        let mut program = Program {
            nodes: IndexMap::default(),
            constants: Vec::new(),
            aliases: FxHashMap::default(),
            bytes: 0,
        };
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
        let mut free: Vec<_> =
            node.operands.iter().flat_map(|&operand| self.free(operand)).copied().collect();
        let bound = self.bound_by(&node);
        free.retain(|variable| !bound.contains(variable));
        free.extend(matches!(node.op, Op::Bound(_)).then_some(id));
        sort_as_set(&mut free);
        let is_one_word = match node.op {
            _ if node.ty == Type::Word => true,
            Op::Concat => node.operands.iter().all(|&operand| self.is_one_word(operand)),
            Op::Repeat(times) => times.max == Some(times.min) && self.is_one_word(node.operands[0]),
            Op::RepeatBy { is_open } => {
                !is_open && node.operands.len() == 2 && self.is_one_word(node.operands[0])
            }
            Op::Call(Builtin::Reverse) => self.is_one_word(node.operands[0]),
            _ => false,
        };
        let symbols = &node.alphabet.symbols;
        let unshared_symbols =
            if Arc::strong_count(symbols) == 1 { symbols.heap_bytes() } else { 0 };
        self.bytes += 3 * size_of::<Node>() + 4 * node.operands.len() + unshared_symbols;
        self.nodes.insert(node, NodeFacts { span, free, is_one_word });
        id
    }

    /// The variables that a node binds.
    pub fn bound_by(&self, node: &Node) -> Vec<NodeId> {
        let candidates = match node.op {
            Op::SetBuilder | Op::Exists => &node.operands[..],
            Op::Quantified(..) => &node.operands[..1],
            Op::Proof(_) => &node.operands[..2],
            _ => &[],
        };
        candidates.iter().copied().filter(|&id| matches!(self.node(id).op, Op::Bound(_))).collect()
    }

    pub fn free(&self, id: NodeId) -> &[NodeId] {
        &self.nodes[id.0 as usize].free
    }

    /// Whether it speaks of a variable, and so has no value by itself.
    pub fn is_open(&self, id: NodeId) -> bool {
        !self.free(id).is_empty()
    }

    /// Whether it is a word, or words that are joined, reversed or repeated an exact number of times.
    pub fn is_one_word(&self, id: NodeId) -> bool {
        self.nodes[id.0 as usize].is_one_word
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

    /// Notes that the name at `mention` stands for what is at `origin`, if `id` is a regex literal.
    /// Equal literals are one node, so only this tells which of them a name means.
    pub fn add_alias(&mut self, id: NodeId, mention: Span, origin: Span) {
        if matches!(self.node(self.unwidened(id)).op, Op::Regex(_)) {
            self.bytes += 4 * size_of::<Span>();
            self.aliases.insert(mention, origin);
        }
    }

    /// Where the names that begin at `mention` lead.
    pub fn written_at(&self, mention: Span) -> Span {
        let origins =
            std::iter::successors(Some(mention), |place| self.aliases.get(place).copied());
        origins.take(self.aliases.len() + 1).last().unwrap_or(mention)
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
