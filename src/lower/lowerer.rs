//! The lowerer, and the few operations by which it makes nodes and reports.

use super::compiler::Compiler;
use super::scope::{Scope, Uses};
use super::unit::{Reference, ReferenceKind, Unit};
use crate::automata::{Budget, Limit, SymbolSet};
use crate::diagnostic::Diagnostic;
use crate::ir::{Alphabet, Node, NodeId, Op, Type};
use crate::source::Span;
use std::sync::Arc;

/// Functions can double a script with each line, so the operations that one makes are counted.
const MAX_OPERATIONS: usize = 2_000_000;

/// A lowered operand and its place.
pub type Operand = (NodeId, Span);

/// A parameter, or the variable of a law, set-builder or quantifier.
pub struct Local {
    pub name: String,
    pub value: NodeId,
    pub definition: Span,
}

pub struct Lowerer<'a> {
    pub(super) compiler: &'a mut Compiler,
    pub(super) unit: &'a mut Unit,
    pub(super) scope: &'a mut Scope,
    pub(super) budget: &'a Budget,
    /// The innermost last.
    pub(super) locals: Vec<Local>,
    /// The outermost call being expanded.
    pub(super) call_site: Option<Span>,
    pub(super) depth: usize,
    pub(super) statement: Span,
    pub(super) sites: Vec<(NodeId, Span)>,
    pub(super) uses: Uses,
    /// The values of the loops round the statement, each like `k = 3`.
    pub(super) loop_values: Vec<String>,
}

/// The union, which counts as declared if declared alphabets cover it.
fn joined(mut parts: Vec<&Alphabet>) -> Alphabet {
    parts.dedup_by(|a, b| a.declared == b.declared && Arc::ptr_eq(&a.symbols, &b.symbols));
    let union = |sets: Vec<&Arc<SymbolSet>>| {
        let widest = *sets.iter().max_by_key(|set| set.len())?;
        if sets.iter().all(|set| Arc::ptr_eq(set, widest) || set.is_subset(widest)) {
            return Some(widest.clone());
        }
        Some(Arc::new(SymbolSet::union_of(sets.into_iter().map(Arc::as_ref))))
    };
    let symbols = union(parts.iter().map(|part| &part.symbols).collect()).unwrap_or_default();
    let declared = parts.iter().filter(|part| part.declared).map(|part| &part.symbols);
    Alphabet { declared: union(declared.collect()).as_ref() == Some(&symbols), symbols }
}

impl<'a> Lowerer<'a> {
    pub fn new(
        compiler: &'a mut Compiler,
        unit: &'a mut Unit,
        scope: &'a mut Scope,
        budget: &'a Budget,
    ) -> Self {
        Lowerer {
            compiler,
            unit,
            scope,
            budget,
            locals: Vec::new(),
            call_site: None,
            depth: 0,
            statement: Span::default(),
            sites: Vec::new(),
            uses: Uses::default(),
            loop_values: Vec::new(),
        }
    }

    /// A lowerer for a function's body or another file.
    pub(super) fn inner<'b>(&'b mut self, scope: &'b mut Scope) -> Lowerer<'b> {
        Lowerer {
            depth: self.depth + 1,
            call_site: self.call_site,
            statement: self.statement,
            ..Lowerer::new(self.compiler, self.unit, scope, self.budget)
        }
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        self.compiler.program.node(id)
    }

    pub(super) fn text(&self, span: Span) -> &str {
        self.compiler.sources.text(span)
    }

    pub(super) fn error_count(&self) -> usize {
        self.unit.diagnostics.error_count()
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.unit.diagnostics.push(match self.call_site {
            Some(span) if !diagnostic.is_warning() => diagnostic.at(span, "in this call"),
            _ => diagnostic,
        });
    }

    pub(super) fn fail(&mut self, diagnostic: Diagnostic) -> NodeId {
        self.report(diagnostic);
        NodeId::UNKNOWN
    }

    /// Reports a limit. What follows is not checked, so that it is not reported again and again.
    pub(super) fn give_up(&mut self, limit: Limit, span: Span) -> NodeId {
        if !std::mem::replace(&mut self.unit.exhausted, true) {
            self.report(Diagnostic::limit(limit).at(span, "while reading this"));
        }
        NodeId::UNKNOWN
    }

    pub(super) fn refer(&mut self, kind: ReferenceKind, site: Span, definition: Span) {
        self.unit.references.insert(Reference { kind, site, definition });
    }

    /// Counts one operation; false if there have been too many.
    pub(super) fn spend(&mut self, span: Span) -> bool {
        self.unit.operations += 1;
        let outcome = if self.unit.operations > MAX_OPERATIONS {
            Err(Limit::Size("operations in a script", MAX_OPERATIONS))
        } else {
            self.budget.tick(64).and(self.budget.check_size(0, self.compiler.program.heap_bytes()))
        };
        if let Err(limit) = outcome {
            self.give_up(limit, span);
        }
        !self.unit.exhausted
    }

    /// The alphabet of something written here that mentions these symbols.
    pub(super) fn alphabet_here(&self, mentioned: impl FnOnce() -> SymbolSet) -> Alphabet {
        match &self.scope.setting.alphabet {
            Some(symbols) => Alphabet { symbols: symbols.clone(), declared: true },
            None => Alphabet { symbols: Arc::new(mentioned()), declared: false },
        }
    }

    pub(super) fn leaf(&mut self, op: Op, ty: Type, alphabet: Alphabet, span: Span) -> NodeId {
        self.compiler.program.intern(Node { op, operands: Vec::new(), ty, alphabet }, span)
    }

    pub(super) fn add_node(&mut self, node: Node, span: Span) -> NodeId {
        if node.operands.contains(&NodeId::UNKNOWN)
            || !self.spend(span)
            || !self.check_open_operands(&node, span)
        {
            return NodeId::UNKNOWN;
        }
        let id = self.compiler.program.intern(node, span);
        self.sites.push((id, span));
        id
    }

    /// An operation, over the alphabets of its operands and `extra`.
    pub(super) fn apply_over(
        &mut self,
        op: Op,
        operands: Vec<NodeId>,
        ty: Type,
        extra: Option<Alphabet>,
        span: Span,
    ) -> NodeId {
        let has_symbols = |ty| !matches!(ty, Type::Number | Type::Truth);
        let nodes = operands.iter().map(|&id| self.node(id));
        let parts = nodes.filter(|node| has_symbols(node.ty)).map(|node| &node.alphabet);
        let alphabet = if has_symbols(ty) {
            joined(parts.chain(&extra).collect())
        } else {
            Alphabet::default()
        };
        self.add_node(Node { op, operands, ty, alphabet }, span)
    }

    pub(super) fn claim_of(&mut self, op: Op, operands: &[NodeId], span: Span) -> NodeId {
        self.apply(op, operands.to_vec(), Type::Truth, span)
    }

    pub(super) fn number_of(&mut self, op: Op, operands: &[NodeId], span: Span) -> NodeId {
        self.apply(op, operands.to_vec(), Type::Number, span)
    }

    pub(super) fn apply(&mut self, op: Op, operands: Vec<NodeId>, ty: Type, span: Span) -> NodeId {
        self.apply_over(op, operands, ty, None, span)
    }
}
