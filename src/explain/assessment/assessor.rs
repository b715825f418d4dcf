//! The assessor: checks an answer's form, and hands it to the comparison for its kind.

use super::Assessment;
use super::form::{form_fault, is_comparable};
use super::solution::{Expected, Solution};
use crate::automata::Limit;
use crate::eval::{EvalError, Evaluator};
use crate::ir::NodeId;
use crate::source::{Sources, Span};

pub struct Assessor<'a> {
    pub evaluator: Evaluator<'a>,
    pub sources: &'a Sources,

    pub solution: &'a Solution,
    /// The answer, and its place.
    pub value: NodeId,
    pub span: Span,
    /// The most steps for a verdict. What follows the verdict has steps of its own.
    pub steps: u64,
    pub wants_advice: bool,
}

impl Assessor<'_> {
    pub(super) fn within_steps<T>(
        &mut self,
        work: impl FnOnce(&mut Evaluator) -> Result<T, EvalError>,
    ) -> Result<T, EvalError> {
        let budget = self.evaluator.budget;
        budget.within_steps(self.steps, || Ok(work(&mut self.evaluator)))?.ok_or(Limit::Steps)?
    }

    fn compare(&mut self, expected: &Expected) -> Result<Assessment, EvalError> {
        let value = self.value;
        match expected {
            _ if !is_comparable(self.evaluator.program.node(value).ty, expected) => {
                Ok(Assessment::default())
            }
            Expected::Language(wanted) => self.language(wanted),
            Expected::Machine(wanted) => {
                self.within_steps(|own| super::others::machine(own, value, wanted))
            }
            Expected::Construction { result, inputs } => {
                self.within_steps(|own| super::others::construction(own, value, result, inputs))
            }
            Expected::SomeWords { language, count } => {
                self.within_steps(|own| super::others::some_words(own, value, language, *count))
            }
            Expected::Ticks { members, others } => {
                self.within_steps(|own| super::others::ticks(own, value, members, others))
            }
            Expected::Number(wanted) => {
                self.within_steps(|own| Ok(super::others::plain(own.number(value)?, wanted)))
            }
            Expected::Truth(wanted) => {
                self.within_steps(|own| Ok(super::others::plain(own.truth(value)?, wanted)))
            }
        }
    }

    /// One assessment for each reading of the task, up to the first by which the answer is right.
    pub fn assess(&mut self) -> Result<Vec<Assessment>, EvalError> {
        let solution = self.solution;
        let value = self.value;
        let fault = self
            .within_steps(|own| form_fault(own, value, &solution.problem, &solution.readings[0]))?;
        let mut assessments: Vec<Assessment> = Vec::new();
        for expected in &solution.readings {
            let assessment = match self.compare(expected) {
                // The verdict on its form stands, whether or not the rest can be worked out.
                Err(_) if fault.is_some() => Assessment::default(),
                outcome => outcome?,
            };
            if assessments.push_mut(Assessment { form_fault: fault.clone(), ..assessment }).is_right
            {
                break;
            }
        }
        Ok(assessments)
    }
}
