//! The automaton under the cursor, and its drawing.

use super::analysis::Analysis;
use crate::automata::{Budget, StateDiagram};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::ir::{Action, NodeId, Step, Type};
use crate::lower::{Definition, ReferenceKind};
use crate::render::picture::svg;
use crate::source::Span;
use crate::spelling::printable;
use crate::syntax::ast::{BlockKind, Statement, StatementKind};
use std::sync::Arc;
#[cfg(any(feature = "web", test))]
use {
    crate::formats::Format,
    crate::render::picture::{scene, scene::Scene, tikz},
};

/// A larger picture cannot be read beside a text, nor laid out between two keys.
const MAX_DRAWN_STATES: usize = 120;

/// A language or machine that a text defines or shows.
#[derive(Clone, Debug, PartialEq)]
pub struct Focus {
    /// Its name, or its expression cut short.
    pub title: String,
    /// Its name, or its whole expression.
    pub expression: String,
    pub is_named: bool,
    /// The statement that defines or shows it, which may be in an imported script.
    pub statement: Span,
    /// Only a block of this text has a kind, and gestures can edit only those.
    pub kind: Option<BlockKind>,
    /// Unknown for a block that has errors.
    pub(super) value: NodeId,
}

fn if_small(diagram: Arc<StateDiagram>) -> Result<Arc<StateDiagram>, Diagnostic> {
    let count = diagram.states.len();
    if count > MAX_DRAWN_STATES {
        let message =
            format!("it has {count} states, and at most {MAX_DRAWN_STATES} are drawn here");
        return Err(Diagnostic::error(Code::SizeLimit, message));
    }
    Ok(diagram)
}

impl Analysis {
    fn can_be_drawn(&self, value: NodeId) -> bool {
        let program = self.session.program();
        matches!(program.node(value).ty, Type::Language(_) | Type::Machine(_))
            && !program.is_open(value)
    }

    fn focus_on_definition(&self, definition: &Definition) -> Option<Focus> {
        let value = definition.value()?;
        let defines_it = |statement: &&Statement| statement.span == definition.statement;
        let kind = self.script.statements.iter().find(defines_it).and_then(|statement| {
            match &statement.kind {
                StatementKind::Automaton(block) => Some(block.kind),
                _ => None,
            }
        });
        (kind.is_some() || self.can_be_drawn(value)).then(|| Focus {
            title: printable(&definition.name),
            expression: definition.name.clone(),
            is_named: true,
            statement: definition.statement,
            kind,
            value,
        })
    }

    /// What the names in `span` stand for, from left to right.
    fn named_in(&self, span: Span) -> Vec<(Span, Focus)> {
        let mut names: Vec<_> = (self.script.references.iter())
            .filter(|reference| {
                reference.kind == ReferenceKind::Name && span.contains(reference.site)
            })
            .collect();
        names.sort_by_key(|reference| reference.site);
        (names.into_iter())
            .filter_map(|&reference| {
                Some((reference.site, self.focus_on_definition(self.definition_of(reference)?)?))
            })
            .collect()
    }

    /// What a statement is about: what it defines or shows, else the first block or language in it.
    fn focus_of(&self, statement: Span) -> Option<Focus> {
        let defined =
            self.session.all_definitions().find(|definition| definition.statement == statement);
        if let Some(focus) = defined.and_then(|definition| self.focus_on_definition(definition)) {
            return Some(focus);
        }
        let step = self.script.steps.iter().find(|step| step.statement == statement);
        let focus_on = |value, span, title| {
            let expression = self.sources().text(span).to_owned();
            Focus { title, expression, is_named: false, statement, kind: None, value }
        };
        if let Some(Step { action: Action::Save { path, .. }, value, span, .. }) = step {
            let title = printable(&path.file_stem().unwrap_or_default().to_string_lossy());
            return Some(focus_on(*value, *span, title));
        }
        let mut named = self.named_in(statement);
        named.sort_by_key(|(_, focus)| focus.kind.is_none());
        let unnamed = |(value, span): (NodeId, Span)| {
            let title = brief(&printable(self.sources().text(span)));
            self.can_be_drawn(value).then(|| focus_on(value, span, title))
        };
        let is_a_name = |span: Span| named.iter().any(|(site, _)| *site == span);
        let shown = step.filter(|step| !is_a_name(step.span));
        let is_law = |action: &Action| matches!(action, Action::Assert { variables, .. } if !variables.is_empty());
        let operand = || {
            let step = step.filter(|step| !is_law(&step.action))?;
            let program = self.session.program();
            let mut operands = program.node(step.value).operands.iter();
            operands.find_map(|&id| unnamed((id, step.site(program, id, step.span))))
        };
        (shown.and_then(|step| unnamed((step.value, step.span))))
            .or_else(|| named.into_iter().next().map(|(_, focus)| focus))
            .or_else(operand)
    }

    /// Every block and named language of this text, in order.
    pub fn named_focuses(&self) -> Vec<Focus> {
        let local = self
            .session
            .all_definitions()
            .filter(|definition| definition.statement.source == self.source);
        local.filter_map(|definition| self.focus_on_definition(definition)).collect()
    }

    /// What the name or statement at `offset` is about. Failing that, the nearest block above, or
    /// the first thing that can be drawn.
    pub fn focus_at(&self, offset: usize) -> Option<Focus> {
        let name =
            self.reference_at(offset).filter(|reference| reference.kind == ReferenceKind::Name);
        let nearby = || {
            let named = self.named_focuses();
            let blocks = || named.iter().filter(|focus| focus.kind.is_some());
            let above = blocks().rfind(|focus| focus.statement.start as usize <= offset);
            above.or(blocks().next()).or(named.first()).cloned()
        };
        (name.and_then(|name| self.focus_on_definition(self.definition_of(name)?)))
            .or_else(|| self.focus_of(self.statement_at(offset)?.span))
            .or_else(nearby)
            .or_else(|| self.script.steps.iter().find_map(|step| self.focus_of(step.statement)))
    }

    /// A block as far as it could be read, and for anything else what `save` would draw.
    pub fn diagram(&mut self, focus: &Focus) -> Result<Arc<StateDiagram>, Diagnostic> {
        if let Some(block) = self.block_of(focus.statement) {
            return Ok(block.diagram.clone());
        }
        self.check_known(focus)?;
        self.session.diagram_of(focus.value, self.workspace.effort.per_statement, focus.statement)
    }

    pub(super) fn small_diagram(&mut self, focus: &Focus) -> Result<Arc<StateDiagram>, Diagnostic> {
        self.diagram(focus).and_then(if_small)
    }

    fn drawing_budget(&self) -> Budget {
        self.session.budget().capped(self.workspace.effort.per_script)
    }

    /// As SVG.
    pub fn picture(&mut self, focus: &Focus) -> Result<String, Diagnostic> {
        svg(&*self.small_diagram(focus)?, &self.drawing_budget()).map_err(Diagnostic::limit)
    }

    /// A `tikzpicture` environment.
    #[cfg(any(feature = "web", test))]
    pub fn tikz(&mut self, focus: &Focus) -> Result<String, Diagnostic> {
        tikz(&*self.small_diagram(focus)?, &self.session.budget()).map_err(Diagnostic::limit)
    }

    #[cfg(any(feature = "web", test))]
    pub fn drawing(&mut self, focus: &Focus) -> Result<Scene, Diagnostic> {
        scene(&*self.small_diagram(focus)?, &self.drawing_budget()).map_err(Diagnostic::limit)
    }

    #[cfg(any(feature = "web", test))]
    pub(super) fn drawing_of(&mut self, value: NodeId) -> Result<Scene, Diagnostic> {
        let steps = self.workspace.effort.per_statement;
        let diagram = self.session.diagram_of(value, steps, self.sources().whole(self.source))?;
        scene(&*if_small(diagram)?, &self.drawing_budget()).map_err(Diagnostic::limit)
    }

    pub(super) fn check_known(&self, focus: &Focus) -> Result<(), Diagnostic> {
        if focus.value != NodeId::UNKNOWN {
            return Ok(());
        }
        let is_its_error = |diagnostic: &&Diagnostic| {
            !diagnostic.is_warning()
                && diagnostic.span().is_some_and(|span| focus.statement.contains(span))
        };
        let error = self.checks.iter().find(is_its_error).cloned();
        Err(error.unwrap_or_else(|| Diagnostic::error(Code::Syntax, "the script has an error")))
    }

    /// What `save` would write.
    #[cfg(any(feature = "web", test))]
    pub fn exported(&mut self, focus: &Focus, format: Format) -> Result<String, Diagnostic> {
        self.check_known(focus)?;
        let step = self.script.steps.iter().find(|step| step.statement == focus.statement);
        let setting = step.map_or(self.session.setting(), |step| &step.setting).clone();
        self.session.exported(focus.value, format, &focus.title, &setting, focus.statement)
    }
}
