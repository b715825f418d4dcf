//! The explainer, which speaks of the values of one statement in the statement's own words.

use super::written::WrittenRegex;
use crate::diagnostic::brief;
use crate::eval::{EvalError, Evaluator};
use crate::ir::{NodeId, Program, Step};
use crate::source::{Sources, Span};

pub struct Explainer<'a> {
    pub evaluator: Evaluator<'a>,
    pub sources: &'a Sources,
    pub step: &'a Step,
}

/// A node, and its place in the statement or else where it was written.
#[derive(Clone, Copy)]
pub struct Subexpr {
    pub id: NodeId,
    pub span: Span,
}

impl<'a> Explainer<'a> {
    pub(super) fn program(&self) -> &'a Program {
        self.evaluator.program
    }

    pub(super) fn whole(&self) -> Subexpr {
        Subexpr { id: self.step.value, span: self.step.span }
    }

    /// The operands of `parent`. Of two that are one node, the first stands to the left.
    pub(super) fn operands(&self, parent: Subexpr) -> Vec<Subexpr> {
        let mut rest = parent.span;
        let mention = |&id: &NodeId| {
            let span = self.step.site(self.program(), id, rest);
            if rest.contains(span) {
                rest.start = span.end;
            }
            Subexpr { id, span }
        };
        self.program().node(parent.id).operands.iter().map(mention).collect()
    }

    pub(super) fn written_regex(
        &mut self,
        mention: Subexpr,
    ) -> Result<Option<WrittenRegex>, EvalError> {
        WrittenRegex::of(&mut self.evaluator, mention.id, mention.span, self.sources)
    }

    pub(super) fn name(&self, mention: Subexpr) -> String {
        format!("`{}`", self.text(mention))
    }

    /// How the script writes it, cut to fit a sentence.
    pub(super) fn text(&self, mention: Subexpr) -> String {
        let words: Vec<_> =
            self.sources.text(mention.span).lines().take(8).map(str::trim).collect();
        let given = self.program().as_constant(mention.id).filter(|given| !given.is_file);
        match given {
            Some(given) if self.program().span(mention.id) == mention.span => brief(&given.name),
            _ => brief(&words.join(" ")),
        }
    }
}
