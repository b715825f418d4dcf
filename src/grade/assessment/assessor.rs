//! The assessor: one answer, and what it is measured against.

use super::solution::Solution;
use crate::automata::Limit;
use crate::eval::{EvalError, Evaluator};
use crate::ir::NodeId;
use crate::source::{Sources, Span};

pub struct Assessor<'a> {
    pub evaluator: Evaluator<'a>,
    pub sources: &'a Sources,
    pub solution: &'a Solution,
    /// The answer, and its place.
    pub value: NodeId,
    pub span: Span,
    /// The most steps for a verdict. What follows the verdict has steps of its evaluator.
    pub steps: u64,
    pub wants_advice: bool,
}

impl Assessor<'_> {
    pub(super) fn within_steps<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, EvalError>,
    ) -> Result<T, EvalError> {
        let budget = self.evaluator.budget;
        budget.within_steps(self.steps, || Ok(work(self)))?.ok_or(Limit::Steps)?
    }
}
