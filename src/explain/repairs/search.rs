//! The way in to the searches for a repair.

use super::hint::{HintSearch, Repairs};
use crate::automata::Term;
use crate::eval::{EvalError, Evaluator};
use crate::explain::written::WrittenRegex;
use crate::ir::{ConstantValue, NodeId};
use crate::source::Span;

impl HintSearch<'_> {
    /// How to give `subject`, which is mentioned at `place`, the language `wanted`, if it is written
    /// out or loaded and little is wrong.
    pub fn repairs(
        &self,
        evaluator: &mut Evaluator,
        subject: NodeId,
        place: Span,
        wanted: &Term,
    ) -> Result<Repairs, EvalError> {
        let (program, budget) = (evaluator.program, evaluator.budget);
        let notation = self.notation.unwrap_or_default();
        if let Some(regex) = WrittenRegex::of(evaluator, subject, place, self.sources, notation)? {
            return Ok(self.regex_repairs(&regex, wanted, budget)?);
        }
        let Some(constant) = program.as_constant(subject) else { return Ok(Repairs::default()) };
        Ok(match &constant.value {
            ConstantValue::Grammar(grammar) if self.wants_advice => {
                let hint = self.grammar_hint(constant, grammar, wanted, budget)?;
                Repairs { credited_edits: None, hint }
            }
            _ => {
                let is_declared = program.node(program.unwidened(subject)).alphabet.declared;
                self.automaton_repairs(constant, is_declared, wanted, budget)?
            }
        })
    }
}
