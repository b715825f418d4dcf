//! Failed claims of `proves` and `regular`.

use crate::automata::proofs::{ProofVerdict, Regularity};
use crate::diagnostic::Diagnostic;
use crate::eval::EvalError;
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::flaws::{Prospect, flaw_report, prospect};
use crate::spelling;

impl Explainer<'_> {
    pub(super) fn failed_proof(
        &mut self,
        operands: &[Subexpr],
        report: &mut Diagnostic,
    ) -> Result<(), EvalError> {
        let language = self.evaluator.description(operands[1].id)?;
        let checked = self.evaluator.checked_proof(operands[0].id, &language)?;
        let ProofVerdict::Refuted(flaw) = &checked.verdict else { return Ok(()) };
        let found = flaw_report(&checked, flaw)?;
        report.message = format!("{} is not a proof: {}", self.name(operands[0]), found.finding);
        report.add_label(operands[0].span, "this proof fails");
        report.notes.extend(found.details.into_iter().map(Into::into));
        report.help.text = found.advice.to_owned();
        match prospect(&checked, flaw, self.evaluator.budget)? {
            Prospect::OtherCounts(counts) => {
                let counts = Vec::from_iter(counts.iter().map(usize::to_string)).join(", ");
                report.help.text = format!(
                    "the word is a good one, but it is pumped the wrong way: `pump {counts}` proves it"
                );
            }
            Prospect::LanguageIsRegular if checked.block.closures.is_empty() => {
                let name = self.name(operands[1]);
                report.help.text = format!(
                    "{name} is regular, so no proof can work; to see its DFA: explain regular({})",
                    self.text(operands[1])
                );
            }
            Prospect::LanguageIsRegular => {
                report.help.text = "after its `complement` and `intersect` lines the language is regular, so no word can work".to_owned();
            }
            Prospect::Unknown => {}
        }
        Ok(())
    }

    pub(super) fn regular_or_not(
        &mut self,
        language: Subexpr,
        report: &mut Diagnostic,
    ) -> Result<(), EvalError> {
        let name = self.name(language);
        report.message = format!("{name} is regular");
        report.help.text = format!("to see why: explain regular({})", self.text(language));
        if let Regularity::NotRegular(set) = self.evaluator.regularity(language.id)? {
            report.message = format!("{name} is not regular");
            report.add_note(spelling::fooling_argument(&set));
        }
        Ok(())
    }
}
