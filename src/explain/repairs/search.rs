//! The way in to the searches for a repair.

use super::hint::{Hint, HintSearch};
use crate::automata::Term;
use crate::eval::{EvalError, Evaluator};
use crate::ir::{NodeId, Op};
use crate::source::Span;

impl HintSearch<'_> {
    /// How to give `subject`, which stands at `place`, the language `wanted`, if it is written out
    /// or loaded and little is wrong.
    pub fn hint(
        &self,
        evaluator: &mut Evaluator,
        subject: NodeId,
        place: Span,
        wanted: &Term,
    ) -> Result<Option<Hint>, EvalError> {
        let program = evaluator.program;
        let subject = program.unwidened(subject);
        let node = program.node(subject);
        match &node.op {
            Op::Regex(literal) => {
                // Equal literals are one node, which knows only where the first of them stands.
                let place = if self.sources.text(place) == literal.text {
                    place
                } else {
                    program.span(subject)
                };
                let operands = node.operands.iter().map(|&operand| evaluator.regex(operand));
                let operands = operands.collect::<Result<Vec<_>, _>>()?;
                Ok(self.regex_hint(literal, place, &operands, wanted, evaluator.budget)?)
            }
            Op::Constant(id) => Ok(self.automaton_hint(
                program.constant(*id),
                node.alphabet.declared,
                wanted,
                evaluator.budget,
            )?),
            _ => Ok(None),
        }
    }
}
