//! Keys: scripts that set problems.

use super::Session;
use super::running::StepToRun;
use super::scripts::Script;
use super::sink::{Execution, Sink, Tally};
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::assessment::Solution;
use crate::ir::Action;

impl Session {
    /// The problems of a key with their answers worked out, unless it has an error. If it
    /// `checks_assertions`, one that fails is an error too. Its other statements never run.
    pub(crate) fn solutions(
        &mut self,
        key: &Script,
        checks_assertions: bool,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<Vec<Solution>>) {
        let checked = self.check(key, sink);
        let mut execution = Execution::new(self.budget(), sink);
        execution.tally = checked.tally;
        if execution.tally.is_sound() && checks_assertions {
            let mut assertions =
                checked.steps.iter().filter(|step| matches!(step.action, Action::Assert { .. }));
            _ = assertions
                .try_for_each(|step| self.run_step(StepToRun::alone(step), &mut execution));
        }
        let bad_key =
            |message: &str, help: &str| [Diagnostic::error(Code::BadKey, message).help(help)];
        if execution.tally.failed > 0 {
            execution.emit(
                bad_key("an assertion of the key fails", "fix it before grading with this key"),
                self.sources(),
            );
        } else if execution.tally.is_sound() && checked.problems.is_empty() {
            let help = "add a block like `problem Ends01 { answer /(0|1)*01/ }`";
            execution.emit(bad_key("the key has no problems", help), self.sources());
        }
        if !execution.tally.is_sound() {
            return (execution.tally, None);
        }
        let budget = self.budget();
        let mut solutions = Vec::new();
        for problem in &checked.problems {
            match Solution::of(&mut self.evaluator(&budget), problem) {
                Ok((solution, warning)) => {
                    solutions.push(solution);
                    execution.emit(warning, self.sources());
                }
                Err(error) => execution.emit([error.into_diagnostic(problem.span)], self.sources()),
            }
        }
        (execution.tally, execution.tally.is_sound().then_some(solutions))
    }
}
