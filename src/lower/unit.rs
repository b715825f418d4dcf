//! The compilation unit: what lowering one script keeps from statement to statement, and gives
//! back.

use super::scope::{DefinitionId, Scope};
use crate::automata::{StateDiagram, SymbolSet};
use crate::diagnostic::Diagnostics;
use crate::ir::{BlockLayout, NodeId, Problem, Step};
use crate::source::{Span, TextEdit};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ReferenceKind {
    /// A value or function.
    Name,
    /// A parameter, or the variable of a law, set-builder or quantifier.
    Parameter,
    /// A state, or a variable of a grammar.
    State,
}

/// One mention of something, and the mention that defines it. A definition refers to itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    pub kind: ReferenceKind,
    pub site: Span,
    pub definition: Span,
}

/// Text that has a second reading.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    /// What would say the other reading.
    pub edit: TextEdit,
    /// That reading, to follow "for".
    pub intent: &'static str,
}

/// The block of an automaton or machine, as far as it could be read.
#[derive(Clone, Debug)]
pub struct WrittenBlock {
    /// It may lack a start state, or have choices that its kind forbids.
    pub diagram: Arc<StateDiagram>,
    pub layout: BlockLayout,
    #[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page reads it"))]
    pub has_declared_alphabet: bool,
}

#[derive(Default)]
pub struct Unit {
    pub diagnostics: Diagnostics,
    pub steps: Vec<Step>,
    pub problems: Vec<Problem>,
    pub references: IndexSet<Reference, FxBuildHasher>,
    pub doubts: Vec<Doubt>,
    /// Empty unless the options ask for them.
    pub blocks: Vec<WrittenBlock>,
    /// The script loads a file that it saves, so each statement must be lowered just before it
    /// runs.
    pub reads_own_output: bool,
    /// Names may be defined again, as in the REPL.
    pub(super) redefines: bool,
    /// The first definition that this unit made: earlier ones may always be replaced.
    pub(super) first_definition: DefinitionId,
    /// Files that steps not yet run will write.
    pub(super) unsaved: FxHashSet<PathBuf>,
    pub(super) loaded: FxHashMap<(PathBuf, Option<Arc<SymbolSet>>), NodeId>,
    pub(super) libraries: FxHashMap<PathBuf, Scope>,
    /// The scripts being read, each from the one before.
    pub(super) reading: Vec<PathBuf>,
    pub(super) expansions: FxHashMap<(DefinitionId, Vec<NodeId>), NodeId>,
    /// No more needs saying about a `+` in this file.
    pub(super) notation_settled: bool,
    pub(super) operations: usize,
    pub(super) exhausted: bool,
}

impl Unit {
    /// For a script whose true path is `file`.
    pub fn new(file: Option<PathBuf>, first_definition: DefinitionId, redefines: bool) -> Unit {
        Unit { reading: Vec::from_iter(file), first_definition, redefines, ..Unit::default() }
    }

    pub fn is_sound(&self) -> bool {
        self.diagnostics.error_count() == 0
    }

    /// To be called once the steps so far have run, and may have changed files.
    pub fn forget_files(&mut self) {
        self.unsaved.clear();
        self.loaded.clear();
        self.libraries.clear();
        self.expansions.clear();
    }
}
