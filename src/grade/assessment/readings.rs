//! An answer under each reading of its task: its form, then the comparison for its kind.

use super::Assessment;
use super::assessor::Assessor;
use super::copies::look_for_copy;
use super::form::{is_comparable, is_computed};
use super::others::plain;
use super::solution::Expected;
use crate::eval::EvalError;
use crate::grade::credit::score_in_any_form;
use crate::ir::Type;

impl Assessor<'_> {
    fn compare(&mut self, expected: &Expected) -> Result<Assessment, EvalError> {
        let value = self.value;
        let ty = self.evaluator.program.node(value).ty;
        let is_proof = matches!(ty, Type::Proof(_));
        if !is_comparable(ty, expected) {
            return Ok(Assessment::default());
        } else if let Some(wanted) = expected.language().filter(|_| !is_proof) {
            return self.language(wanted);
        }
        self.within_steps(|assessor| match expected {
            Expected::Proof { language, automaton, .. } if is_proof => {
                assessor.proof(language, automaton.is_some())
            }
            Expected::Proof { language, is_refuted, .. } => {
                assessor.automaton_for_proof(language, *is_refuted)
            }
            Expected::Machine { machine, is_start_free } => {
                assessor.machine(machine, *is_start_free)
            }
            Expected::Construction { result, inputs } => assessor.construction(result, inputs),
            Expected::SomeWords { language, count } => assessor.some_words(language, *count),
            Expected::Ticks { members, others } => assessor.ticks(members, others),
            Expected::Number(wanted) => Ok(plain(assessor.evaluator.number(value)?, wanted)),
            Expected::Truth(wanted) => Ok(plain(assessor.evaluator.truth(value)?, wanted)),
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
            let parts = &solution.question_parts;
            _ = self.within_steps(|assessor| {
                look_for_copy(&mut assessor.evaluator, value, parts, wanted, &mut assessment)
            });
        }
        Ok(assessment)
    }

    /// Of several readings of the task the kindest counts, and of equals the first.
    fn kindest_reading(&mut self) -> Result<Assessment, EvalError> {
        let solution = self.solution;
        let fault = self.within_steps(Assessor::form_fault)?;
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
