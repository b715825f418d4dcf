//! An instructor's key, checked and worked out once for the whole class.

use super::assessment::Solution;
use super::checking::weigh_given;
use super::marks::total;
use super::names::ProblemNames;
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::Problem;
use crate::session::{CheckedScript, Options, Script, Session, Sink, Tally};
use std::path::PathBuf;

pub struct Key {
    pub(super) solutions: Vec<Solution>,
    pub(super) names: ProblemNames,
    /// The options under which each answer is checked.
    pub(super) options: Options,
    /// The true paths of the key and of all that it reads, which no submission may see.
    pub files: Vec<PathBuf>,
}

/// The solutions that could be worked out, and all that there is to say of the problems.
pub fn solve(session: &mut Session, problems: &[Problem]) -> (Vec<Solution>, Vec<Diagnostic>) {
    let budget = session.budget();
    let mut solutions = Vec::new();
    let mut diagnostics = Vec::new();
    for problem in problems {
        let (mut evaluator, sources) = session.evaluator_and_sources(&budget);
        let solved =
            Solution::of(&mut evaluator, sources, problem).and_then(|(mut solution, warning)| {
                weigh_given(session, &mut solution, &budget)?;
                Ok((solution, warning))
            });
        match solved {
            Ok((solution, warning)) => {
                solutions.push(solution);
                diagnostics.extend(warning);
            }
            Err(error) => diagnostics.push(error.into_diagnostic(problem.span)),
        }
    }
    (solutions, diagnostics)
}

impl Key {
    /// Each answer may take `answer_memory`, and otherwise has the options of `session`. If it
    /// `checks_assertions`, one that fails is an error. The key's other statements never run.
    pub fn read(
        session: &mut Session,
        script: &Script,
        answer_memory: usize,
        checks_assertions: bool,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<Key>) {
        let checked = session.check(script, sink);
        let mut tally = checked.tally;
        let is_lacking = |problem: &&Problem| checked.tally.is_sound() && problem.lacks_answer();
        for problem in checked.problems.iter().filter(is_lacking) {
            let error = Diagnostic::error(Code::BadProblem, "a problem needs an answer")
                .at(problem.span, "in this problem")
                .help("add a line like `answer /(0|1)*1/`");
            tally.report(&error, session.sources(), sink);
        }
        if tally.is_sound() && checks_assertions {
            tally += session.run_assertions(&checked, sink);
        }
        Key::of_checked(session, &checked, tally, answer_memory, sink)
    }

    /// Like [`Key::read`], but a problem may lack its answer. What is handed in for such a problem
    /// is never right, and its mark says only what is wrong with its form.
    #[cfg(any(feature = "web", test))]
    pub fn read_sheet(session: &mut Session, script: &Script, sink: &mut dyn Sink) -> Option<Key> {
        let checked = session.check(script, sink);
        let memory = session.options().limits.max_memory;
        Key::of_checked(session, &checked, checked.tally, memory, sink).1
    }

    fn of_checked(
        session: &mut Session,
        checked: &CheckedScript,
        mut tally: Tally,
        answer_memory: usize,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<Key>) {
        let bad_key = |message: &str, help: &str| {
            (Vec::new(), vec![Diagnostic::error(Code::BadKey, message).help(help)])
        };
        let (solutions, diagnostics) = if tally.failed > 0 {
            bad_key("an assertion of the key fails", "fix it before grading with this key")
        } else if !tally.is_sound() {
            return (tally, None);
        } else if checked.problems.is_empty() {
            let help = "add a block like `problem Ends01 { answer /(0|1)*01/ }`";
            bad_key("the key has no problems", help)
        } else {
            solve(session, &checked.problems)
        };
        for diagnostic in &diagnostics {
            tally.report(diagnostic, session.sources(), sink);
        }
        let mut options = Options { sandboxed: false, ..session.options().clone() };
        options.limits.max_memory = answer_memory;
        let key = tally.is_sound().then(|| Key {
            names: ProblemNames::new(solutions.iter().map(|solution| &solution.problem)),
            solutions,
            options,
            files: session.files().inputs(),
        });
        (tally, key)
    }

    pub fn problems(&self) -> impl ExactSizeIterator<Item = &Problem> {
        self.solutions.iter().map(|solution| &solution.problem)
    }

    pub fn problem(&self, index: usize) -> &Problem {
        &self.solutions[index].problem
    }

    pub fn max_score(&self) -> f64 {
        total(self.problems().map(|problem| problem.points))
    }
}
