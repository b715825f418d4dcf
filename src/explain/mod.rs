//! Why a claim fails, what would mend it and how a construction goes, as data for the renderers.

mod difference;
pub mod document;
mod failure;
mod hints;
mod patch;
mod printing;
mod regex_hint;
mod runs;
mod steps;
mod tables;

pub use difference::{Difference, Relation, optional};
pub use failure::Failure;
pub use hints::{Hint, hint, notation_hint};
pub use runs::{Run, shown_word};

use crate::diagnostic::backticked;
use crate::eval::Evaluator;
use crate::ir::{NodeId, Program, Step};
use crate::source::{Sources, Span};

/// Speaks of the values of one statement in the statement's own words.
pub struct Explainer<'a> {
    pub evaluator: Evaluator<'a>,
    pub sources: &'a Sources,
    pub step: &'a Step,
}

/// A node, and its place in the statement or else where it was written.
#[derive(Clone, Copy)]
struct Mention {
    id: NodeId,
    span: Span,
}

impl<'a> Explainer<'a> {
    fn program(&self) -> &'a Program {
        self.evaluator.program
    }

    fn whole(&self) -> Mention {
        Mention { id: self.step.value, span: self.step.span }
    }

    /// The operands of `parent`. Of two that are one node, the first stands to the left.
    fn operands(&self, parent: Mention) -> Vec<Mention> {
        let mut rest = parent.span;
        let mention = |&id: &NodeId| {
            let span = self.step.site(self.program(), id, rest);
            if rest.contains(span) {
                rest.start = span.end;
            }
            Mention { id, span }
        };
        self.program().node(parent.id).operands.iter().map(mention).collect()
    }

    /// How the script writes it, in backticks.
    fn name(&self, mention: Mention) -> String {
        let words: Vec<_> =
            self.sources.text(mention.span).split('\n').take(8).map(str::trim).collect();
        let given = self.program().as_given(mention.id).filter(|given| given.written.is_some());
        match given {
            Some(given) if self.program().span(mention.id) == mention.span => {
                backticked(&given.name)
            }
            _ => backticked(&words.join(" ")),
        }
    }
}
