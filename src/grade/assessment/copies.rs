//! Answers that hand back a part of the question, or that reach the right language by another method.

use super::Assessment;
use crate::automata::decide::any_difference;
use crate::automata::{Budget, Limit, StateDiagram, Term};
use crate::diagnostic::backticked;
use crate::eval::{EvalError, Evaluator};
use crate::ir::{NodeId, Op, Problem, Program, Type};
use crate::source::Sources;

const COMPARING_STEPS: u64 = 30_000_000;
const MAX_OPERANDS: usize = 8;

/// The number of states of a drawing, and of its edges counted symbol by symbol.
#[derive(Clone, Copy)]
struct DrawnSize {
    states: usize,
    edges: usize,
}

/// A language that the student has seen, or probably has.
pub struct QuestionPart {
    name: String,
    term: Term,
    size: Option<DrawnSize>,
    /// It has the language that is asked for, so only the form is left to the student.
    is_right: bool,
}

fn drawn_size(program: &Program, value: NodeId) -> Option<DrawnSize> {
    let StateDiagram { states, edges, .. } = &**program.as_constant(value)?.value.drawn()?;
    let edges = edges.iter().map(|edge| edge.label.first_symbols().len().max(1)).sum();
    Some(DrawnSize { states: states.len(), edges })
}

fn are_equal(left: &Term, right: &Term, budget: &Budget) -> Result<bool, Limit> {
    Ok(budget.optional(COMPARING_STEPS, || any_difference(left, right, budget))? == Some(None))
}

/// The languages that the key's answer is made from, with what to call each.
fn operands(program: &Program, answer: NodeId, sources: &Sources) -> Vec<(String, NodeId)> {
    let direct = &program.node(program.unwidened(answer)).operands;
    let is_operand = |&id: &NodeId| {
        let node = program.node(id);
        let is_written = matches!(node.op, Op::Constant(_) | Op::Regex(_));
        matches!(node.ty, Type::Language(_))
            && id != program.unwidened(answer)
            && !program.is_open(id)
            && (is_written || direct.contains(&id) && !node.operands.is_empty())
    };
    let named = |id| match program.as_constant(id) {
        Some(constant) => (constant.name.clone(), id),
        None => (sources.text(program.span(id)).to_owned(), id),
    };
    program
        .reachable([answer])
        .into_iter()
        .filter(is_operand)
        .take(MAX_OPERANDS)
        .map(named)
        .collect()
}

/// What is `given`, or else the operands of the answer, whose language is `wanted`.
pub fn question_parts(
    evaluator: &mut Evaluator,
    sources: &Sources,
    problem: &Problem,
    wanted: &Term,
) -> Result<Vec<QuestionPart>, Limit> {
    let (program, budget) = (evaluator.program, evaluator.budget);
    let values = if problem.given.is_empty() {
        operands(program, problem.answer, sources)
    } else {
        problem.given.iter().map(|given| (given.name.clone(), given.value)).collect()
    };
    let mut parts = Vec::new();
    for (name, value) in values.into_iter().filter(|&(_, id)| program.node(id).ty.shape().is_some())
    {
        // One that has no automaton, or too large a one, is not what a student hands in.
        if let Some(Ok(term)) = budget.optional(COMPARING_STEPS, || Ok(evaluator.term(value)))? {
            let is_right = are_equal(&term, wanted, budget)?;
            parts.push(QuestionPart {
                name: backticked(&name),
                term,
                size: drawn_size(program, value),
                is_right,
            });
        }
    }
    Ok(parts)
}

/// Notes in the assessment of an answer that is not correct which part of the question it is.
pub fn look_for_copy(
    evaluator: &mut Evaluator,
    answer: NodeId,
    parts: &[QuestionPart],
    wanted: &Term,
    assessment: &mut Assessment,
) -> Result<(), EvalError> {
    let budget = evaluator.budget;
    let term = evaluator.term(answer)?;
    let size = drawn_size(evaluator.program, answer);
    for part in parts {
        let sizes = size.zip(part.size);
        let has_its_states = sizes.is_some_and(|(size, given)| size.states == given.states);
        let has_its_edges = sizes.is_some_and(|(size, given)| size.edges == given.edges);
        let is_same = are_equal(&term, &part.term, budget)?;
        // Where only the form was to change, the right language shows no copying by itself.
        if is_same && (!part.is_right || has_its_states && has_its_edges) {
            assessment.copy_of = Some(part.name.clone());
            return Ok(());
        }
        // Deleting the edges that spoil the form leaves an automaton that is few edits from right.
        let has_fewer_edges = sizes.is_some_and(|(size, given)| size.edges < given.edges);
        assessment.is_pruned_copy |= part.is_right && has_its_states && has_fewer_edges;
    }
    assessment.uses_other_method = !assessment.is_right && are_equal(&term, wanted, budget)?;
    Ok(())
}
