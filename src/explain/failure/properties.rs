//! Failed claims about one language or automaton: `empty`, `deterministic` and the like.

use super::Failure;
use super::reasons::{EXTRA_STEPS, Labels};
use crate::automata::{Connective, Term};
use crate::diagnostic::{Diagnostic, brief_word, counted};
use crate::eval::EvalError;
use crate::explain::difference::best_word;
use crate::explain::explainer::{Explainer, Subexpr};
use crate::explain::runs::{shown_word, verb_for};
use crate::explain::structure::{Flaw, mismatch, nondeterminism, redundancy};
use crate::ir::Builtin;

impl Explainer<'_> {
    pub(super) fn property(
        &mut self,
        claim: Subexpr,
        builtin: Builtin,
        operands: &[Subexpr],
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let subject = operands[0];
        let name = self.name(subject);
        let budget = self.evaluator.budget;
        let report = &mut failure.diagnostic;
        let flaw = match builtin {
            Builtin::Empty | Builtin::Universal => {
                return self.extreme(claim, builtin, subject, failure);
            }
            Builtin::Finite => {
                report.message = format!("{name} has infinitely many words");
                return Ok(());
            }
            Builtin::Deterministic => {
                let automaton = self.evaluator.automaton(subject.id)?;
                report.message = format!("{name} is not deterministic");
                report.help.text =
                    format!("`determinize({})` makes a DFA of it", self.text(subject));
                budget
                    .search(EXTRA_STEPS, || Ok(nondeterminism(&*automaton.to_diagram(budget)?)))?
            }
            Builtin::Minimal => {
                let automaton = self.evaluator.automaton(subject.id)?;
                report.message = format!("{name} is not minimal");
                report.add_label(
                    subject.span,
                    format!("has {}", counted(automaton.state_count(), "state")),
                );
                report.help.text =
                    format!("to see all the steps: explain minimize({})", self.text(subject));
                budget.search(EXTRA_STEPS, || redundancy(&automaton, budget))?
            }
            Builtin::Isomorphic => {
                let sides = [
                    &self.evaluator.automaton(subject.id)?,
                    &self.evaluator.automaton(operands[1].id)?,
                ];
                let other = self.name(operands[1]);
                report.message = format!("{name} and {other} are not isomorphic");
                let sizes = operands.iter().zip(sides);
                report.labels.extend(sizes.map(|(side, automaton)| {
                    (side.span, format!("has {}", counted(automaton.state_count(), "state")))
                }));
                budget.search(EXTRA_STEPS, || mismatch(sides, [&name, &other], budget))?
            }
            _ => None,
        };
        if let Some(flaw) = flaw {
            self.add_flaw(subject, &flaw, report);
        }
        Ok(())
    }

    fn add_flaw(&self, subject: Subexpr, flaw: &Flaw, report: &mut Diagnostic) {
        report.message += &format!(": {}", flaw.sentence);
        if report.labels.is_empty() {
            report.add_label(subject.span, "this automaton");
        }
        if let Some(constant) = self.program().as_constant(subject.id)
            && let (Some(layout), Some(diagram)) = (&constant.layout, constant.value.drawn())
        {
            report.labels.extend(
                flaw.places(layout, diagram).into_iter().map(|span| (span, "here".to_owned())),
            );
        }
    }

    /// A false `empty` or `universal`, with the first word that shows it.
    fn extreme(
        &mut self,
        claim: Subexpr,
        builtin: Builtin,
        subject: Subexpr,
        failure: &mut Failure,
    ) -> Result<(), EvalError> {
        let budget = self.evaluator.budget;
        let verb = verb_for(builtin == Builtin::Empty);
        let mut word = self.evaluator.witness(claim.id).cloned();
        if !self.evaluator.is_described(subject.id)? {
            let mut words = self.evaluator.term(subject.id)?;
            if builtin == Builtin::Universal {
                let all =
                    Term::everything(&self.program().node(subject.id).alphabet.symbols, budget)?;
                words = Term::pair(Connective::Minus, &all, &words);
            }
            word = best_word(&words, word.as_ref(), budget)?.0;
        }
        let word = failure.word.insert(word.unwrap_or_default());
        let report = &mut failure.diagnostic;
        report.message = format!(
            "{} is not {}: it {verb} {}",
            self.name(subject),
            builtin.name(),
            shown_word(word)
        );
        report.add_label(subject.span, format!("{verb} {}", brief_word(word)));
        self.add_story(subject, word, Labels::All, report)
    }
}
