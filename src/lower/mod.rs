//! From the tree to the IR: resolves names, checks types and alphabets, and warns of likely slips.

mod blocks;
mod calls;
mod edges;
mod expressions;
mod inputs;
mod laws;
mod libraries;
mod lints;
mod names;
mod operators;
mod problems;
mod regexes;
mod statements;
mod symbols;

pub use inputs::{read_script, unreadable};
pub use regexes::read_pattern;
pub use statements::format_to_write;

use crate::automata::{Budget, Limit, SymbolSet};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::files::Files;
use crate::formats::Commas;
use crate::ir::{Alphabet, Node, NodeId, Op, Problem, Program, Setting, Step, Type};
use crate::source::{Sources, Span};
use crate::syntax::ast::Expr;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::path::PathBuf;
use std::sync::Arc;

/// Functions can double a script with each line, so the operations that one makes are counted.
const MAX_OPERATIONS: usize = 2_000_000;

/// An index into [`Compiler::definitions`].
pub type DefinitionId = usize;

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub name_span: Span,
    pub statement: Span,
    pub meaning: Meaning,
    pub setting: Setting,
    pub mentions: Mentions,
}

/// What a statement refers to outside itself, and where.
#[derive(Clone, Debug, Default)]
pub struct Mentions {
    pub names: Vec<(Span, DefinitionId)>,
    pub paths: Vec<(Span, PathBuf)>,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Value(NodeId),
    Function(Arc<Function>),
}

/// Expanded at each call, in the scope where it was written.
#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<String>,
    body: Expr,
    scope: Scope,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub setting: Setting,
    pub names: IndexMap<String, DefinitionId, FxBuildHasher>,
    /// An `alphabet` or `import` failed, so what seems to be missing may not be.
    doubtful: bool,
}

impl Scope {
    pub fn new(setting: Setting) -> Scope {
        Scope { setting, ..Scope::default() }
    }
}

/// What lasts from one script or entry to the next.
#[derive(Clone, Default)]
pub struct Compiler {
    pub sources: Sources,
    pub program: Program,
    pub definitions: Vec<Definition>,
    pub files: Files,
    pub commas: Commas,
    /// What each file starts with.
    pub defaults: Setting,
}

/// What lowering one script keeps from statement to statement.
#[derive(Default)]
pub struct Unit {
    pub diagnostics: Diagnostics,
    pub steps: Vec<Step>,
    pub problems: Vec<Problem>,
    /// Names may be defined again, as in the REPL.
    pub redefines: bool,
    /// The first definition that this unit made: earlier ones may always be replaced.
    pub first_definition: DefinitionId,
    /// The script loads a file that it saves, so each statement must be lowered just before it runs.
    pub reads_own_output: bool,
    /// Files that steps not yet run will write.
    unsaved: FxHashSet<PathBuf>,
    loaded: FxHashMap<(PathBuf, Option<Arc<SymbolSet>>), NodeId>,
    libraries: FxHashMap<PathBuf, Scope>,
    /// The scripts being read, each from the one before.
    pub reading: Vec<PathBuf>,
    expansions: FxHashMap<(DefinitionId, Vec<NodeId>), NodeId>,
    /// The file states a notation, or has been warned that it does not.
    pub notation_settled: bool,
    operations: usize,
    exhausted: bool,
}

impl Unit {
    /// To be called once the steps so far have run, and may have changed files.
    pub fn forget_files(&mut self) {
        self.unsaved.clear();
        self.loaded.clear();
        self.libraries.clear();
        self.expansions.clear();
    }
}

pub struct Lowerer<'a> {
    compiler: &'a mut Compiler,
    unit: &'a mut Unit,
    scope: &'a mut Scope,
    budget: &'a Budget,
    /// Parameters or `forall` variables.
    locals: Vec<(String, NodeId)>,
    /// The outermost call being expanded.
    call_site: Option<Span>,
    depth: usize,
    sites: Vec<(NodeId, Span)>,
    mentions: Mentions,
}

impl<'a> Lowerer<'a> {
    pub fn new(
        compiler: &'a mut Compiler,
        unit: &'a mut Unit,
        scope: &'a mut Scope,
        budget: &'a Budget,
    ) -> Self {
        let (locals, sites, mentions) = Default::default();
        Lowerer {
            compiler,
            unit,
            scope,
            budget,
            locals,
            call_site: None,
            depth: 0,
            sites,
            mentions,
        }
    }

    /// A lowerer for a function's body or another file.
    fn inner<'b>(&'b mut self, scope: &'b mut Scope) -> Lowerer<'b> {
        let (depth, call_site) = (self.depth + 1, self.call_site);
        Lowerer { depth, call_site, ..Lowerer::new(self.compiler, self.unit, scope, self.budget) }
    }

    fn node(&self, id: NodeId) -> &Node {
        self.compiler.program.node(id)
    }

    fn text(&self, span: Span) -> &str {
        self.compiler.sources.text(span)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let caller =
            self.call_site.filter(|_| diagnostic.severity > crate::diagnostic::Severity::Warning);
        self.unit.diagnostics.push(match caller {
            Some(span) => diagnostic.at(span, "in this call"),
            None => diagnostic,
        });
    }

    fn fail(&mut self, diagnostic: Diagnostic) -> NodeId {
        self.report(diagnostic);
        NodeId::UNKNOWN
    }

    /// Reports a limit. What follows is not checked, so that it is not reported again and again.
    fn give_up(&mut self, limit: Limit, span: Span) -> NodeId {
        if !std::mem::replace(&mut self.unit.exhausted, true) {
            self.report(Diagnostic::limit(limit).at(span, "while reading this"));
        }
        NodeId::UNKNOWN
    }

    /// Counts one operation; false if there have been too many.
    fn spend(&mut self, span: Span) -> bool {
        self.unit.operations += 1;
        let within_cap = if self.unit.operations > MAX_OPERATIONS {
            Err(Limit::Size("operations in a script", MAX_OPERATIONS))
        } else {
            Ok(())
        };
        if let Err(limit) = within_cap
            .and(self.budget.tick(64))
            .and(self.budget.check_size(0, self.compiler.program.heap_bytes()))
        {
            self.give_up(limit, span);
        }
        !self.unit.exhausted
    }

    /// The alphabet of something written here that mentions these symbols.
    fn alphabet_here(&self, mentioned: impl FnOnce() -> SymbolSet) -> Alphabet {
        match &self.scope.setting.alphabet {
            Some(symbols) => Alphabet { symbols: symbols.clone(), declared: true },
            None => Alphabet { symbols: Arc::new(mentioned()), declared: false },
        }
    }

    fn leaf(&mut self, op: Op, ty: Type, alphabet: Alphabet, span: Span) -> NodeId {
        self.compiler.program.intern(Node { op, operands: Vec::new(), ty, alphabet }, span)
    }

    /// An operation, over the alphabets of its operands and `own`.
    fn apply_over(
        &mut self,
        op: Op,
        operands: Vec<NodeId>,
        ty: Type,
        own: Option<Alphabet>,
        span: Span,
    ) -> NodeId {
        if operands.contains(&NodeId::UNKNOWN) || !self.spend(span) {
            return NodeId::UNKNOWN;
        }
        let has_symbols = |node: &&Node| !matches!(node.ty, Type::Number | Type::Truth);
        let parts =
            operands.iter().map(|&id| self.node(id)).filter(has_symbols).map(|node| &node.alphabet);
        let alphabet = if matches!(ty, Type::Number | Type::Truth) {
            Alphabet::default()
        } else {
            joined(parts.chain(&own).collect())
        };
        let id = self.compiler.program.intern(Node { op, operands, ty, alphabet }, span);
        self.sites.push((id, span));
        id
    }

    fn apply(&mut self, op: Op, operands: Vec<NodeId>, ty: Type, span: Span) -> NodeId {
        self.apply_over(op, operands, ty, None, span)
    }
}

/// The union, which counts as declared if declared alphabets cover it.
fn joined(mut parts: Vec<&Alphabet>) -> Alphabet {
    parts.dedup_by(|a, b| a.declared == b.declared && Arc::ptr_eq(&a.symbols, &b.symbols));
    let union = |parts: &mut dyn Iterator<Item = &&Alphabet>| {
        let sets: Vec<_> = parts.map(|part| &part.symbols).collect();
        let widest = *sets.iter().max_by_key(|set| set.len())?;
        let covers = sets.iter().all(|set| Arc::ptr_eq(set, widest) || set.is_subset(widest));
        Some(if covers {
            widest.clone()
        } else {
            Arc::new(SymbolSet::union_of(sets.iter().map(|set| &***set)))
        })
    };
    let symbols = union(&mut parts.iter()).unwrap_or_default();
    let declared = union(&mut parts.iter().filter(|part| part.declared))
        .is_some_and(|declared| declared == symbols);
    Alphabet { symbols, declared }
}
