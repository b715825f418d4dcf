//! An instructor's key, checked and worked out once for the whole class.

use super::marks::total;
use super::names::ProblemNames;
use crate::explain::assessment::Solution;
use crate::ir::Problem;
use crate::session::{Options, Script, Session, Sink, Tally};
use std::path::PathBuf;

pub struct Key {
    pub(super) solutions: Vec<Solution>,
    pub(super) names: ProblemNames,
    /// For each answer by itself.
    pub(super) options: Options,
    /// The true paths of the key and of all that it reads, which no submission may see.
    pub files: Vec<PathBuf>,
}

impl Key {
    /// Each answer may take `answer_memory`, and otherwise has the options of `session`.
    pub fn read(
        session: &mut Session,
        script: &Script,
        answer_memory: usize,
        checks_assertions: bool,
        sink: &mut dyn Sink,
    ) -> (Tally, Option<Key>) {
        let (tally, solutions) = session.solutions(script, checks_assertions, sink);
        let mut options = Options { sandboxed: false, ..session.options().clone() };
        options.limits.max_memory = answer_memory;
        let key = solutions.map(|solutions| Key {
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
