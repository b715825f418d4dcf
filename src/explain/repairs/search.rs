//! The way in to the searches for a repair.

use super::hint::{HintSearch, Repairs};
use crate::eval::{EvalError, Evaluator};
use crate::explain::written::WrittenRegex;
use crate::ir::{ConstantValue, NodeId};
use crate::source::Span;

impl HintSearch<'_> {
    /// How to give `subject`, which is mentioned at `place`, the wanted language, if it is written
    /// out or loaded and little is wrong.
    pub fn repairs(
        &self,
        evaluator: &mut Evaluator,
        subject: NodeId,
        place: Span,
    ) -> Result<Repairs, EvalError> {
        let program = evaluator.program;
        if let Some(regex) = WrittenRegex::of(evaluator, subject, place, self.sources)? {
            return Ok(self.regex_repairs(&regex)?);
        }
        let Some(constant) = program.as_constant(subject) else { return Ok(Repairs::default()) };
        let is_declared = program.node(program.unwidened(subject)).alphabet.declared;
        Ok(match &constant.value {
            ConstantValue::Grammar(grammar) if self.wants_advice => {
                let hint = self.grammar_hint(constant, grammar, is_declared)?;
                Repairs { credited_edits: None, hint }
            }
            _ => self.automaton_repairs(constant, is_declared)?,
        })
    }
}
