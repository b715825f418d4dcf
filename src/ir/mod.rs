//! Checked scripts: a graph of typed operations in which equal expressions are one node.

mod builtins;
mod given;
mod listing;
mod pattern;

pub use builtins::{Builtin, Parameter, Returns};
pub use given::{Content, Given, Written, WrittenLine, WrittenPart};
pub use listing::listing;
pub use pattern::{Literal, Pattern, PatternKind};

pub use crate::syntax::ast::{Comparison, Times};

use crate::automata::to_regex::Operators;
use crate::automata::{Connective, GraphKind, Symbol, SymbolSet, Word};
use crate::source::Span;
use crate::spelling::{Notation, RegexStyle};
use indexmap::IndexMap;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::{Hash, Hasher};
use std::path::PathBuf;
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Language(Shape),
    Machine(GraphKind),
    Word,
    Number,
    Truth,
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
            Type::Language(_) => "a language",
            Type::Machine(GraphKind::Moore) => "a Moore machine",
            Type::Machine(_) => "a Mealy machine",
            Type::Word => "a word",
            Type::Number => "a number",
            Type::Truth => "a truth value",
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

/// The alphabet and notation in force at some point of a script.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Setting {
    pub alphabet: Option<Arc<SymbolSet>>,
    pub notation: Option<Notation>,
}

impl Setting {
    pub fn style(&self) -> RegexStyle<'_> {
        RegexStyle {
            notation: self.notation.unwrap_or_default(),
            alphabet: self.alphabet.as_deref(),
        }
    }
}

/// A statement that does something when it runs.
#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    pub value: NodeId,
    /// The place of the value.
    pub span: Span,
    /// The place of the whole statement.
    pub statement: Span,
    /// Where each node stands in this statement, operands before operators.
    pub sites: Vec<(NodeId, Span)>,
    pub setting: Setting,
}

#[derive(Clone, Debug)]
pub enum Action {
    Assert {
        variables: Vec<String>,
        message: Option<String>,
    },
    Print,
    /// An expression on its own.
    Show,
    Explain,
    Save {
        path: PathBuf,
        span: Span,
    },
}

impl Step {
    /// Where `id` stands within `parent`, or failing that, where it was written.
    pub fn site(&self, program: &Program, id: NodeId, parent: Span) -> Span {
        let sites = || self.sites.iter().filter(|site| site.0 == id).map(|site| site.1);
        let inside = |outer: Span| {
            sites()
                .filter(|&span| outer.contains(span))
                .reduce(|best, span| if span.contains(best) { span } else { best })
        };
        inside(parent).or_else(|| inside(self.span)).unwrap_or_else(|| program.span(id))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Dfa,
    Nfa,
    Regex,
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Feedback {
    None,
    Words,
    Repair,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub name: String,
    pub span: Span,
    pub title: String,
    pub answer: NodeId,
    pub points: f64,
    pub submit: Form,
    pub max_states: Option<usize>,
    pub feedback: Feedback,
    pub setting: Setting,
}
