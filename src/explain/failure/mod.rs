//! The report of a claim that does not hold.

mod languages;
mod others;

use super::difference::optional;
use super::notation_hint;
use super::{Difference, Explainer, Hint, Mention, Run, shown_word};
use crate::automata::{Symbol, Word};
use crate::diagnostic::{Code, Diagnostic, Severity, backticked};
use crate::eval::Fault;
use crate::ir::{Action, Comparison, Content, Op, Type};
use crate::spelling::printable;

/// Steps for each extra that a report may do without.
const EXTRA_STEPS: u64 = 50_000_000;

#[derive(Debug)]
pub struct Failure {
    pub diagnostic: Diagnostic,
    /// Of the comparison of languages that is to blame.
    pub difference: Option<Difference>,
    /// Of the comparison of machines that is to blame.
    pub outputs: Option<Outputs>,
    pub hints: Vec<Hint>,
}

/// The first input that tells two machines apart, and what each writes if it can read it.
#[derive(Debug)]
pub struct Outputs {
    pub input: Word,
    pub written: [Option<Word>; 2],
}

impl Explainer<'_> {
    /// Why the statement's value is false. Never fails, since the verdict stands without the reasons.
    pub fn failure(&mut self, with_hints: bool) -> Failure {
        let diagnostic = Diagnostic::new(Severity::Failure, Code::Assertion, "this does not hold");
        let mut failure =
            Failure { diagnostic, difference: None, outputs: None, hints: Vec::new() };
        if let Err(fault) = self.find_reasons(&mut failure, with_hints) {
            let why = fault.into_diagnostic(self.step.span).message;
            failure
                .diagnostic
                .notes
                .push(format!("the rest of this report was left undone: {why}"));
        }
        if failure.diagnostic.labels.is_empty() {
            failure.diagnostic.labels.push((self.step.span, "this is false".to_owned()));
        }
        if let Action::Assert { message: Some(message), .. } = &self.step.action {
            let finding = std::mem::replace(&mut failure.diagnostic.message, printable(message));
            failure.diagnostic.notes.insert(0, finding);
        }
        failure
    }

    /// The innermost claim to blame, and whether it is true though it should be false.
    fn culprit(&mut self) -> Result<(Mention, bool), Fault> {
        let (mut claim, mut holds) = (self.whole(), false);
        loop {
            let operands = self.operands(claim);
            claim = match self.program().node(claim.id).op {
                Op::Not => {
                    holds = !holds;
                    operands[0]
                }
                Op::And | Op::Or if self.evaluator.truth(operands[0].id)? == holds => operands[0],
                Op::And | Op::Or => operands[1],
                _ => return Ok((claim, holds)),
            };
        }
    }

    fn find_reasons(&mut self, failure: &mut Failure, with_hints: bool) -> Result<(), Fault> {
        let (claim, holds) = self.culprit()?;
        let other_notation =
            notation_hint(&self.evaluator, self.step.value, |other| other.truth(self.step.value))?;
        let with_hints = with_hints && other_notation.is_none();
        let (operands, report) = (self.operands(claim), &mut failure.diagnostic);
        if !self.step.span.contains(claim.span) {
            report.labels.push((self.step.span, "this is false".to_owned()));
        }
        report.message = format!("{} is {holds}", self.name(claim));
        let types: Vec<_> =
            operands.iter().map(|operand| self.program().node(operand.id).ty).collect();
        match (&self.program().node(claim.id).op, &types[..]) {
            (Op::Compare(_), [Type::Machine(_), _]) => self.machines(claim, &operands, failure)?,
            (Op::Compare(_), [Type::Number, _] | [Type::Word, Type::Word]) => {
                self.plain_values(&operands, failure)?
            }
            (Op::Compare(comparison), _) => {
                self.languages(claim, &operands, failure)?;
                if with_hints
                    && (*comparison, holds) == (Comparison::Equal, false)
                    && !self.is_law()
                {
                    self.add_hints(&operands, failure)?;
                }
            }
            (Op::Member, _) => {
                let (word, verb) = (
                    self.evaluator.word(operands[0].id)?,
                    if holds { "accepts" } else { "rejects" },
                );
                report.message = format!("{} {verb} {}", self.name(operands[1]), shown_word(&word));
                report.labels.push((operands[1].span, format!("{verb} it")));
                self.add_run(operands[1], &word, true, report)?;
            }
            (Op::Call(builtin), _) => self.property(claim, *builtin, holds, operands[0], report)?,
            _ => {}
        }
        if let Some(advice) = other_notation {
            failure.diagnostic.help = advice;
        }
        Ok(())
    }

    /// Tells how `word` runs through `side`, if that is an automaton of the user's own.
    fn add_run(
        &self,
        side: Mention,
        word: &[Symbol],
        labelled: bool,
        report: &mut Diagnostic,
    ) -> Result<(), Fault> {
        let Some(given) = self.program().as_given(side.id) else { return Ok(()) };
        let (Content::NamedAutomaton(diagram), budget) = (&given.content, self.evaluator.budget)
        else {
            return Ok(());
        };
        if let Some(run) = optional(EXTRA_STEPS, budget, || Run::of(diagram, word, budget))? {
            let indent = if report.notes.is_empty() { "" } else { "  " };
            report.notes.push(format!("{indent}in {}: {}", backticked(&given.name), run.story()));
            report.labels.extend(
                given.written.iter().filter(|_| labelled).flat_map(|written| run.labels(written)),
            );
        }
        Ok(())
    }
}
