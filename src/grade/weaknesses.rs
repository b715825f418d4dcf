//! Problems that ask for less than their author meant.

use super::assessment::Solution;
use super::checking::weigh_given;
use crate::automata::decide::any_word;
use crate::automata::{Budget, Connective, Limit, Term};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::eval::EvalError;
use crate::ir::{Form, NodeId, Problem, Type};
use crate::session::Session;

/// Checking a script is meant to be quick, so a problem that takes more steps goes unexamined.
const STEPS_PER_PROBLEM: u64 = 100_000_000;

fn weak(problem: &Problem, message: String, label: &str, help: &str) -> Diagnostic {
    Diagnostic::warning(Code::WeakProblem, message).at(problem.span, label).help(help)
}

/// Those that take working the answer out.
fn of_answer(
    session: &mut Session,
    problem: &Problem,
    budget: &Budget,
) -> Result<Vec<Diagnostic>, EvalError> {
    let name = backticked(&problem.name);
    let (mut evaluator, sources) = session.evaluator_and_sources(budget);
    let (mut solution, impossible) = Solution::of(&mut evaluator, sources, problem)?;
    let mut warnings = Vec::from_iter(impossible);
    let answer = evaluator.program.node(problem.answer);
    if answer.ty.shape().is_some() && !evaluator.is_described(problem.answer)? {
        let words = evaluator.term(problem.answer)?;
        let everything = Term::everything(&answer.alphabet.symbols, budget)?;
        let others = Term::pair(Connective::Minus, &everything, &words);
        let has_no_word = any_word(&words, budget)?.is_none();
        if has_no_word || answer.alphabet.declared && any_word(&others, budget)?.is_none() {
            let message = format!(
                "the answer of {name} has {} word",
                if has_no_word { "no" } else { "every" }
            );
            let help = "check the answer against the task, with `print`";
            warnings.push(weak(problem, message, "a trivial answer is right", help));
        }
    }
    weigh_given(session, &mut solution, budget)?;
    warnings.extend(solution.given.answer.map(|given| {
        let message = format!("{} is given, and already answers {name}", backticked(&given));
        let help = "ask for another form with `submit`, or add `require` or `max_states`";
        weak(problem, message, "a copy earns full marks", help)
    }));
    Ok(warnings)
}

/// For a script that has no errors.
pub fn weaknesses(session: &mut Session, problems: &[Problem]) -> Vec<Diagnostic> {
    let budget = session.budget();
    let mut warnings = Vec::new();
    for problem in problems
        .iter()
        .filter(|problem| problem.answer != NodeId::UNKNOWN && problem.submit != Form::Manual)
    {
        if !problem.has_submit_line
            && !matches!(session.program().node(problem.answer).ty, Type::Number | Type::Truth)
        {
            let message = format!("{} has no `submit` line", backticked(&problem.name));
            let label = "an expression that `fa` works out earns full marks";
            let help = "add a line like `submit dfa`, or `submit any` if that is meant";
            warnings.push(weak(problem, message, label, help));
        }
        let found = budget.optional(STEPS_PER_PROBLEM, || {
            of_answer(session, problem, &budget)
                .map_err(|error| error.limit().unwrap_or(Limit::Steps))
        });
        warnings.extend(found.ok().flatten().into_iter().flatten());
    }
    warnings
}
