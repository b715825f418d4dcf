//! The assessment of proofs that a language is not regular, and of automata that are offered for one.

use super::assessor::Assessor;
use super::{Assessment, wrong_verdict};
use crate::automata::descriptions::{Description, WordSearch};
use crate::automata::proofs::{ProofFlaw, ProofVerdict};
use crate::automata::{Connective, Limit};
use crate::diagnostic::sentence;
use crate::eval::{EvalError, SEARCH_STEPS};
use crate::explain::flaws::{Prospect, flaw_report, prospect, short_word};

impl Assessor<'_> {
    /// Whether the language is regular is never said, since that may be the question.
    pub(super) fn proof(
        &mut self,
        language: &Description,
        is_regular: bool,
    ) -> Result<Assessment, EvalError> {
        let checked = self.evaluator.checked_proof(self.value, language)?;
        let flaw = match &checked.verdict {
            ProofVerdict::Proved => return Ok(Assessment::right()),
            ProofVerdict::Tested(_) if is_regular => &ProofFlaw::LanguageIsRegular,
            &ProofVerdict::Tested(last) => {
                return Ok(Assessment { tested_up_to: Some(last), ..Assessment::right() });
            }
            ProofVerdict::Refuted(flaw) => flaw,
        };
        let report = flaw_report(&checked, flaw)?;
        let has_good_word = self.wants_advice
            && matches!(
                prospect(&checked, flaw, self.evaluator.budget),
                Ok(Prospect::OtherCounts(_))
            );
        let advice = if has_good_word {
            "the word is a good one, so think again about how many copies of y to take"
        } else {
            report.advice
        };
        let details = report.details.iter().map(|detail| sentence(detail)).collect();
        Ok(Assessment {
            advice: vec![sentence(advice).into()],
            ..Assessment::wrong(report.finding, details)
        })
    }

    /// For a language of which `fa` has no automaton.
    pub(super) fn automaton_for_proof(
        &mut self,
        language: &Description,
        is_refuted: bool,
    ) -> Result<Assessment, EvalError> {
        let budget = self.evaluator.budget;
        let answer = self.evaluator.description(self.value)?;
        let differing = answer.combine(Connective::Xor, language, budget)?;
        let summary = match differing.find_word(SEARCH_STEPS, budget)? {
            WordSearch::Nothing => return Ok(Assessment::right()),
            WordSearch::Shortest(word) | WordSearch::Some(word) => {
                format!("it {}", wrong_verdict(&short_word(&word), answer.accepts(&word, budget)?))
            }
            WordSearch::NothingBelow(_) if is_refuted => {
                "it is wrong about some long word".to_owned()
            }
            WordSearch::NothingBelow(_) => return Err(Limit::Steps.into()),
        };
        Ok(Assessment::wrong(summary, Vec::new()))
    }
}
