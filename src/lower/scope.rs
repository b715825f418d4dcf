//! Definitions, and the scopes that name them.

use crate::ir::{NodeId, Setting};
use crate::source::Span;
use crate::syntax::ast::{Atom, Expr};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::path::PathBuf;
use std::sync::Arc;

/// Later definitions have greater ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId(pub(super) usize);

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub name_span: Span,
    pub statement: Span,
    pub kind: DefinitionKind,
    pub setting: Setting,
    pub uses: Uses,
}

/// What a statement refers to outside itself, and where.
#[derive(Clone, Debug, Default)]
pub struct Uses {
    pub names: Vec<(Span, DefinitionId)>,
    pub paths: Vec<(Span, PathBuf)>,
}

#[derive(Clone, Debug)]
pub enum DefinitionKind {
    Value(NodeId),
    Function(Arc<Function>),
}

impl Definition {
    pub fn value(&self) -> Option<NodeId> {
        match self.kind {
            DefinitionKind::Value(value) => Some(value),
            DefinitionKind::Function(_) => None,
        }
    }

    /// Its name, with the parameters of a function.
    pub fn usage(&self) -> String {
        let DefinitionKind::Function(function) = &self.kind else { return self.name.clone() };
        let parameters: Vec<_> = function.parameters.iter().map(|atom| &*atom.text).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }
}

/// Expanded at each call, in the scope where it was written.
#[derive(Debug)]
pub struct Function {
    pub(super) parameters: Vec<Atom>,
    pub(super) body: Arc<Expr>,
    pub(super) scope: Scope,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub setting: Setting,
    pub names: IndexMap<String, DefinitionId, FxBuildHasher>,
    /// An `alphabet` or `import` failed, so what seems to be missing may not be.
    pub(super) is_incomplete: bool,
}

impl Scope {
    pub fn new(setting: Setting) -> Scope {
        Scope { setting, ..Scope::default() }
    }
}
