//! Blame: finds the part of a claim that fails, and hands it to the report for its kind.

use super::Failure;
use crate::automata::Symbol;
use crate::diagnostic::{Code, Diagnostic, Severity, backticked};
use crate::eval::EvalError;
use crate::explain::explainer::{Explainer, Subexpr};

use crate::explain::runs::{Run, derivation_story, shown_word, verb_for};
use crate::ir::{Action, Builtin, Op, Shape, Type};
use crate::spelling::{Comparison, printable};

/// Steps for each extra that a report may do without.
pub const EXTRA_STEPS: u64 = 50_000_000;

/// What a story labels in the source.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Labels {
    None,
    /// The part of a set-builder that decides.
    OfClaims,
    /// That, or the end of a run.
    All,
}

impl Explainer<'_> {
    /// Why the statement's value is false. Never fails, since the verdict stands without the
    /// reasons.
    pub fn failure(&mut self, with_hints: bool) -> Failure {
        let diagnostic = Diagnostic::new(Severity::Failure, Code::Assertion, "this does not hold");
        let mut failure =
            Failure { diagnostic, difference: None, outputs: None, word: None, hint: None };
        if let Err(error) = self.find_reasons(&mut failure, with_hints) {
            let why = error.into_diagnostic(self.step.span).message;
            failure.diagnostic.add_note(format!("the rest of this report was left undone: {why}"));
        }
        if failure.diagnostic.labels.is_empty() {
            failure.diagnostic.add_label(self.step.span, "this is false");
        }
        if let Action::Assert { message: Some(message), .. } = &self.step.action {
            let finding = std::mem::replace(&mut failure.diagnostic.message, printable(message));
            failure.diagnostic.notes.insert(0, finding.into());
        }
        if !self.step.loop_values.is_empty() {
            let message = &mut failure.diagnostic.message;
            *message = format!("for {}: {message}", self.step.loop_values.join(", "));
        }
        failure
    }

    /// The innermost claim to blame, and whether it is true though it should be false.
    fn culprit(&mut self) -> Result<(Subexpr, bool), EvalError> {
        let mut claim = self.whole();
        let mut holds = false;
        // Finding a place takes a look at the whole statement, so the way down goes without.
        let mut parent = claim.id;
        let mut id = claim.id;
        loop {
            let node = self.program().node(id);
            let next = match node.op {
                Op::Not => {
                    holds = !holds;
                    node.operands[0]
                }
                Op::And | Op::Or if self.evaluator.truth(node.operands[0])? == holds => {
                    node.operands[0]
                }
                Op::And | Op::Or => node.operands[1],
                _ => break,
            };
            parent = std::mem::replace(&mut id, next);
        }
        if id != claim.id {
            let around = self.step.site(self.program(), parent, claim.span);
            claim = Subexpr { id, span: self.step.site(self.program(), id, around) };
        }
        Ok((claim, holds))
    }

    fn find_reasons(&mut self, failure: &mut Failure, with_hints: bool) -> Result<(), EvalError> {
        let (claim, holds) = self.culprit()?;
        let operands = self.operands(claim);
        let report = &mut failure.diagnostic;
        if !self.step.span.contains(claim.span) {
            report.add_label(self.step.span, "this is false");
        }
        report.message = format!("{} is {holds}", self.name(claim));
        let types: Vec<_> =
            operands.iter().map(|operand| self.program().node(operand.id).ty).collect();
        match (&self.program().node(claim.id).op, &types[..]) {
            (Op::Compare(_), [Type::Machine(_), _]) => {
                self.machines(claim, &operands, with_hints, failure)?
            }
            (Op::Compare(_), [Type::Number, _] | [Type::Word, Type::Word]) => {
                self.plain_values(&operands, failure)?
            }
            (Op::Compare(comparison), _) => {
                let must_be_equal = *comparison == Comparison::Equal && !holds && !self.is_law();
                self.languages(claim, &operands, with_hints && must_be_equal, failure)?
            }
            (Op::Member, _) => {
                let word = self.evaluator.word(operands[0].id)?;
                let verb = verb_for(holds);
                report.message = format!("{} {verb} {}", self.name(operands[1]), shown_word(&word));
                report.add_label(operands[1].span, format!("{verb} it"));
                self.add_story(operands[1], &word, Labels::All, report)?;
                failure.word = Some(word.to_vec());
            }
            (Op::Call(Builtin::Proves), _) if !holds => self.failed_proof(&operands, report)?,
            (Op::Call(Builtin::Regular), _) => self.regular_or_not(operands[0], report)?,
            (Op::Call(Builtin::Follows), _) if !holds => self.construction(&operands, report)?,
            (Op::Call(builtin), _) if !holds => {
                self.property(claim, *builtin, &operands, failure)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Tells why `side` accepts or rejects `word`, if it is an automaton, regex, grammar or
    /// set-builder of the user's.
    pub(super) fn add_story(
        &mut self,
        side: Subexpr,
        word: &[Symbol],
        labels: Labels,
        report: &mut Diagnostic,
    ) -> Result<(), EvalError> {
        let budget = self.evaluator.budget;

        let constant = self.program().as_constant(side.id);
        let name = constant.map_or_else(|| self.name(side), |constant| backticked(&constant.name));
        if self.program().node(side.id).ty == Type::Language(Shape::Grammar) {
            let grammar = self.evaluator.grammar(side.id)?;
            if let Some(story) =
                budget.optional(EXTRA_STEPS, || derivation_story(&grammar, word, budget))?
            {
                report.add_detail(format!("in {name}: {story}"));
            }
        } else if let Some(regex) = self.written_regex(side)? {
            let story = budget.optional(EXTRA_STEPS, || Ok(regex.run(word, budget)?.story()))?;
            // The words of a law stand for other words.
            if let Some(story) = story.filter(|_| !self.is_law()) {
                report.add_detail(story);
            }
        } else if let Some(constant) = constant {
            let Some(automaton) = constant.value.as_automaton() else { return Ok(()) };
            let Some(run) = budget.optional(EXTRA_STEPS, || Run::of(automaton, word, budget))?
            else {
                return Ok(());
            };
            report.add_detail(format!("in {name}: {}", run.story()));
            if labels == Labels::All
                && let Some(layout) = &constant.layout
            {
                report.labels.extend(run.end_label(layout));
            }
        } else {
            let found = budget.optional(EXTRA_STEPS, || Ok(self.claim_findings(side.id, word)))?;
            let stands_alone = report.notes.is_empty();
            for (span, label, sentence) in found.and_then(Result::ok).unwrap_or_default() {
                if stands_alone {
                    report.add_note(sentence);
                } else {
                    report.add_detail(sentence);
                }
                if labels != Labels::None {
                    report.add_label(span, label);
                }
            }
        }
        Ok(())
    }
}
