//! The hint that a regex would be right in the other notation.

use crate::automata::Limit;
use crate::eval::{EvalError, Evaluator};
use crate::explain::difference::optional;
use crate::ir::{NodeId, Op};
use crate::spelling::Notation;

const NOTATION_STEPS: u64 = 50_000_000;

/// The advice to give if `holds` is true once the regexes in `subject` are read the other way.
pub fn notation_hint(
    evaluator: &Evaluator,
    subject: NodeId,
    holds: impl FnOnce(&mut Evaluator) -> Result<bool, EvalError>,
) -> Result<Option<String>, Limit> {
    let other_notation = |id| match &evaluator.program.node(id).op {
        Op::Regex(literal) if literal.other_reading.is_some() => Some(literal.notation.other()),
        _ => None,
    };
    let Some(other) = evaluator.program.reachable([subject]).into_iter().find_map(other_notation)
    else {
        return Ok(None);
    };
    let meaning = match other {
        Notation::Textbook => "`+` is union and `.` is concatenation",
        Notation::Unix => "`+` is one or more and `.` is any symbol",
    };
    let verdict = optional(NOTATION_STEPS, evaluator.budget, || {
        Ok(evaluator.in_other_notation(holds).unwrap_or(false))
    })?;
    let advice =
        format!("it would be right after a line `notation {}`, where {meaning}", other.name());
    Ok((verdict == Some(true)).then_some(advice))
}
