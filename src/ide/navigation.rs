//! Definitions and references, across scripts. Each analysis numbers its sources in its own way, so
//! what several scripts share is known by its file and its bytes.

use super::analysis::{Analysis, touches};
use crate::lower::{Reference, ReferenceKind};
use crate::source::{SourceId, Span};
use crate::syntax::ast::{Expr, ExprKind, Quoting, Statement, StatementKind};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The functions that take an automaton and then the names of its states, in quotes.
const TAKE_STATES: [&str; 3] = ["words_to", "words_from", "regex"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FilePlace {
    /// A true path.
    pub file: PathBuf,
    pub bytes: Range<usize>,
}

fn expressions(statement: &Statement) -> Vec<&Expr> {
    use StatementKind::*;
    match &statement.kind {
        Let { body, .. } => vec![body],
        Assert { claim: value, .. } | Bare(value) | Explain(value) | Save { value, .. } => {
            vec![value]
        }
        Print(values) => values.iter().collect(),
        For { values, body, .. } => {
            [values].into_iter().chain(body.iter().flat_map(expressions)).collect()
        }
        Problem { fields, .. } => fields.iter().flatten().map(|field| &field.value).collect(),
        Alphabet(_) | Notation(_) | Automaton(_) | Grammar { .. } | Import(_) | Broken(_) => {
            Vec::new()
        }
    }
}

impl Analysis {
    /// The true path of this text, or of one that it imports.
    pub fn file_of(&self, source: SourceId) -> PathBuf {
        if source == self.source {
            return self.workspace.store.true_path(&self.workspace.path);
        }
        self.workspace.store.true_path(Path::new(&self.sources().get(source).name))
    }

    pub fn file_place(&self, span: Span) -> FilePlace {
        FilePlace { file: self.file_of(span.source), bytes: span.range() }
    }

    /// The `"q"` of `words_to(A, "q")`, where `A` is the name of a block.
    fn states_in_call(&self, call: &Expr) -> Option<Vec<Reference>> {
        let ExprKind::Call(function, arguments) = &call.kind else { return None };
        let (automaton, names) = arguments.split_first()?;
        let reference_to =
            |site| self.script.references.iter().find(|reference| reference.site == site);
        if !TAKE_STATES.contains(&&*function.text) || reference_to(function.span).is_some() {
            return None;
        }
        let definition = self.definition_of(*reference_to(automaton.as_atom()?.span)?)?;
        let block = self.block_of(definition.statement)?;
        let quoted = names.iter().filter_map(Expr::as_atom);
        let references = quoted.filter(|name| name.quoting == Quoting::Double).filter_map(|name| {
            let index = block.diagram.states.iter().position(|state| state.name == name.text)?;
            let definition = *block.layout.states.get(index)?;
            Some(Reference { kind: ReferenceKind::State, site: name.span, definition })
        });
        Some(references.collect())
    }

    /// Every mention in this text of a name, parameter or state, in order.
    pub(super) fn mentions(&self) -> Vec<Reference> {
        let local =
            self.script.references.iter().filter(|reference| reference.site.source == self.source);
        let mut mentions: Vec<_> = local.copied().collect();
        let mut pending: Vec<_> = self.script.statements.iter().flat_map(expressions).collect();
        while let Some(expr) = pending.pop() {
            mentions.extend(self.states_in_call(expr).into_iter().flatten());
            pending.extend(expr.kind.parts());
        }
        mentions.sort_by_key(|mention| mention.site);
        mentions.dedup();
        mentions
    }

    /// The innermost mention at `offset`.
    pub fn mention_at(&self, offset: usize) -> Option<Reference> {
        let here = self.mentions().into_iter().filter(|mention| touches(mention.site, offset));
        here.min_by_key(|mention| (mention.site.end as usize == offset, mention.site.range().len()))
    }

    /// The mentions in this text of what is defined at `definition`, in order.
    pub fn mentions_of(&self, definition: &FilePlace) -> Vec<Reference> {
        let mut mentions = self.mentions();
        mentions.retain(|mention| mention.definition.range() == definition.bytes);
        let mut sources: Vec<_> =
            mentions.iter().map(|mention| mention.definition.source).collect();
        sources.dedup();
        sources.retain(|&source| self.file_of(source) == definition.file);
        mentions.retain(|mention| sources.contains(&mention.definition.source));
        mentions
    }

    /// The file that an `import` at `offset` names.
    pub fn import_at(&self, offset: usize) -> Option<PathBuf> {
        let StatementKind::Import(name) = &self.statement_at(offset)?.kind else { return None };
        let path = self.sources().get(self.source).folder.join(&name.text);
        self.workspace.store.is_file(&path).then(|| self.workspace.store.true_path(&path))
    }

    /// Whether this text is `file`, or imports it.
    pub fn depends_on(&self, file: &Path) -> bool {
        self.file_of(self.source) == file
            || self.session.files().inputs().iter().any(|input| input == file)
    }
}
