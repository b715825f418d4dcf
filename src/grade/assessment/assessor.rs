//! The assessor: checks an answer's form, and hands it to the comparison for its kind.

use super::copies::look_for_copy;
use super::form::{form_fault, is_comparable, is_computed};
use super::solution::{Expected, Solution};
use super::{Assessment, others, proofs};
use crate::automata::Limit;
use crate::eval::{EvalError, Evaluator};
use crate::grade::credit::score_in_any_form;
use crate::ir::{NodeId, Type};
use crate::source::{Sources, Span};

pub struct Assessor<'a> {
    pub evaluator: Evaluator<'a>,
    pub sources: &'a Sources,

    pub solution: &'a Solution,
    /// The answer, and its place.
    pub value: NodeId,
    pub span: Span,
    /// The most steps for a verdict. What follows the verdict has steps of its evaluator.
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
        let (value, wants_advice, sources) = (self.value, self.wants_advice, self.sources);
        let ty = self.evaluator.program.node(value).ty;
        let is_proof = matches!(ty, Type::Proof(_));
        if !is_comparable(ty, expected) {
            return Ok(Assessment::default());
        } else if let Some(wanted) = expected.language().filter(|_| !is_proof) {
            return self.language(wanted);
        }
        self.within_steps(|evaluator| match expected {
            Expected::Proof { language, automaton, .. } if is_proof => {
                proofs::proof(evaluator, value, language, automaton.is_some(), wants_advice)
            }
            Expected::Proof { language, is_refuted, .. } => {
                proofs::automaton(evaluator, value, language, *is_refuted)
            }
            Expected::Machine { machine, is_start_free } => {
                let advice_from = wants_advice.then_some(sources);
                others::machine(evaluator, value, machine, *is_start_free, advice_from)
            }
            Expected::Construction { result, inputs } => {
                others::construction(evaluator, value, result, inputs)
            }
            Expected::SomeWords { language, count } => {
                others::some_words(evaluator, value, language, *count)
            }
            Expected::Ticks { members, others } => others::ticks(evaluator, value, members, others),
            Expected::Number(wanted) => Ok(others::plain(evaluator.number(value)?, wanted)),
            Expected::Truth(wanted) => Ok(others::plain(evaluator.truth(value)?, wanted)),
            Expected::Language(_) | Expected::Withheld => unreachable!("it has been dealt with"),
        })
    }

    pub fn assess(&mut self) -> Result<Assessment, EvalError> {
        let (solution, value, program) = (self.solution, self.value, self.evaluator.program);
        let mut assessment = self.kindest_reading()?;
        assessment.is_computed = is_computed(program, value);
        if let Some(wanted) = &solution.language
            && program.node(value).ty.shape().is_some()
            && !assessment.is_correct()
        {
            // The verdict stands, whether or not this can be worked out.
            _ = self.within_steps(|evaluator| {
                look_for_copy(evaluator, value, &solution.question_parts, wanted, &mut assessment)
            });
        }
        Ok(assessment)
    }

    /// Of several readings of the task the kindest counts, and of equals the first.
    fn kindest_reading(&mut self) -> Result<Assessment, EvalError> {
        let solution = self.solution;
        let value = self.value;
        let fault = self.within_steps(|evaluator| {
            form_fault(evaluator, value, &solution.problem, &solution.readings[0])
        })?;
        let mut kindest: Option<Assessment> = None;
        for expected in &solution.readings {
            let assessment = match self.compare(expected) {
                // The verdict on its form stands, whether or not the rest can be worked out.
                Err(_) if fault.is_some() => Assessment::default(),
                outcome => outcome?,
            };
            if assessment.is_right {
                return Ok(Assessment { form_fault: fault, ..assessment });
            }
            let earned = |assessment| score_in_any_form(assessment, solution);
            if kindest.as_ref().is_none_or(|best| earned(&assessment) > earned(best)) {
                kindest = Some(assessment);
            }
        }
        Ok(Assessment { form_fault: fault, ..kindest.expect("a problem has a reading") })
    }
}
