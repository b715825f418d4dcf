//! Whether an answer is in the form that its problem asks for.

use crate::diagnostic::counted;
use crate::eval::{Evaluator, Fault};
use crate::ir::{Content, Form, NodeId, Op, Problem, Program};

fn is_written_regex(program: &Program, value: NodeId) -> bool {
    program.reachable([value]).into_iter().all(|id| match &program.node(id).op {
        Op::Given(index) => matches!(program.given(*index).content, Content::Regex(_)),
        op => matches!(op, Op::Regex(_) | Op::Over),
    })
}

/// What is wrong with the form of an answer, if anything.
pub fn wrong_form(
    evaluator: &mut Evaluator,
    value: NodeId,
    problem: &Problem,
) -> Result<Option<String>, Fault> {
    let (program, ty) = (evaluator.program, evaluator.program.node(value).ty);
    let content = program.as_given(value).map(|given| &given.content);
    let written =
        if let Some(Content::NamedAutomaton(diagram)) = content { Some(diagram) } else { None };
    let (wanted, fits) = match problem.submit {
        Form::Dfa => {
            ("a DFA, written out", written.is_some_and(|diagram| diagram.is_deterministic()))
        }
        Form::Nfa => ("an NFA, written out", written.is_some()),
        Form::Regex => ("a regex, written out", is_written_regex(program, value)),
        Form::Any if problem.max_states.is_some() => ("an automaton", ty.is_automaton()),
        Form::Any => ("a language", ty.shape().is_some()),
    };
    if !fits {
        let is_computed =
            ty.shape().is_some() && written.is_none() && !is_written_regex(program, value);
        let found = match written {
            Some(_) if problem.submit == Form::Dfa => "not deterministic",
            _ if matches!(content, Some(Content::Words(_))) => "a list of words",
            _ if is_computed => "computed by an expression",
            _ => ty.described(),
        };
        return Ok(Some(format!("This problem asks for {wanted}, but the answer is {found}.")));
    }
    let Some(most) = problem.max_states else { return Ok(None) };
    let states = evaluator.diagram(value)?.state_count();
    Ok((states > most).then(|| {
        format!("This problem allows {}, but the answer has {states}.", counted(most, "state"))
    }))
}
