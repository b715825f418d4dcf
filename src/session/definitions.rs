//! Definitions as they were written, and values that are derived from others without any text.

use super::Session;
use crate::ir::{Builtin, NodeId, Setting};
use crate::lower::Unit;
use crate::source::SourceId;
use crate::syntax::ast::{Statement, StatementKind};
use crate::syntax::{parse, without_comments};

/// An expression as its author wrote it, less its comments.
pub struct WrittenExpression {
    pub text: String,
    /// The definitions that it may refer to, and `load` if it reads a file.
    pub needs: Vec<String>,
    /// That of its definition, if it has one.
    pub setting: Option<Setting>,
}

impl Session {
    /// The body of the `let` that `text` names, or else `text` itself. A block has none.
    pub(crate) fn written_expression(&self, text: &str) -> Option<WrittenExpression> {
        let definition = self.scope.names.get(text).map(|&id| self.compiler.definition(id));
        let text = definition.map_or(text, |definition| self.sources().text(definition.statement));
        let parsed = parse(SourceId::default(), text, &self.budget()).ok()?;
        let body = match &parsed.statements[..] {
            [Statement { kind: StatementKind::Let { body, .. }, .. }] => &**body,
            [Statement { kind: StatementKind::Bare(body), .. }] => body,
            _ => return None,
        };
        let is_defined = |name: &String| {
            name == "load" || self.all_definitions().any(|definition| definition.name == *name)
        };
        Some(WrittenExpression {
            text: without_comments(&text[body.outer.range()]),
            needs: body.names().into_iter().filter(is_defined).collect(),
            setting: definition.map(|definition| definition.setting.clone()),
        })
    }

    /// The result of these functions on `value`, one after another, unless one does not take it.
    pub(crate) fn derived(
        &mut self,
        value: NodeId,
        functions: &[Builtin],
        setting: &Setting,
    ) -> Option<NodeId> {
        let (budget, span) = (self.budget(), self.program().span(value));
        let mut unit = Unit::new(None, self.compiler.next_definition(), false);
        let outer = std::mem::replace(&mut self.scope.setting, setting.clone());
        let mut lowerer = self.lowerer(&mut unit, &budget);
        let result = functions
            .iter()
            .fold(value, |value, &function| lowerer.call_builtin(function, &[(value, span)], span));
        self.scope.setting = outer;
        unit.is_sound().then_some(result)
    }
}
