//! The outline: what a text defines, in order.

use super::analysis::Analysis;
use crate::source::Span;
use crate::spelling::printable;
use crate::syntax::ast::{Statement, StatementKind};
use rustc_hash::FxHashMap;

/// A longer list of states is no outline.
const MAX_STATES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadingKind {
    Block,
    State,
    Value,
    Function,
    Problem,
}

pub struct OutlineHeading {
    pub name: String,
    pub kind: HeadingKind,
    /// Its type, its parameters or a problem's title.
    pub detail: String,
    pub name_span: Span,
    pub span: Span,
    pub parts: Vec<OutlineHeading>,
}

impl Analysis {
    pub fn outline(&self) -> Vec<OutlineHeading> {
        let program = self.session.program();
        let details: FxHashMap<_, _> = (self.session.all_definitions())
            .map(|definition| {
                let described = definition.value().map(|value| program.node(value).ty.described());
                (definition.name_span, described.map_or_else(|| definition.usage(), str::to_owned))
            })
            .collect();
        let statements = self.script.statements.iter();
        statements.filter_map(|statement| self.heading(statement, &details)).collect()
    }

    fn heading(
        &self,
        statement: &Statement,
        details: &FxHashMap<Span, String>,
    ) -> Option<OutlineHeading> {
        let (name, kind, detail) = match &statement.kind {
            StatementKind::Problem { name, title, .. } => {
                (name, HeadingKind::Problem, title.as_ref().map(|title| &title.text))
            }
            other => {
                let kind = match other {
                    StatementKind::Automaton(_) | StatementKind::Grammar { .. } => {
                        HeadingKind::Block
                    }
                    StatementKind::Let { parameters: Some(_), .. } => HeadingKind::Function,
                    _ => HeadingKind::Value,
                };
                let name = statement.defined_name()?;
                (name, kind, details.get(&name.span))
            }
        };
        let state = |&span: &Span| OutlineHeading {
            name: printable(self.sources().text(span)),
            kind: HeadingKind::State,
            detail: String::new(),
            name_span: span,
            span,
            parts: Vec::new(),
        };
        let states = self.block_of(statement.span).map_or(&[][..], |block| &block.layout.states);
        let written = states.iter().filter(|span| !span.range().is_empty());
        Some(OutlineHeading {
            name: printable(&name.text),
            kind,
            detail: detail.map(|detail| printable(detail)).unwrap_or_default(),
            name_span: name.span,
            span: statement.span,
            parts: written.take(MAX_STATES).map(state).collect(),
        })
    }
}
