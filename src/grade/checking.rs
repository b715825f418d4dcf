//! Checking one answer: as it is written, and then under any other reading that is likely.

use super::assessment::{Assessment, Assessor, Solution};
use super::credit::{score, score_in_any_form, share_if_wrong};
use crate::automata::{Budget, Limit, StateDiagram};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::EvalError;
use crate::ir::{Feedback, Form, NodeId};
use crate::session::{
    AnswerSource, JflapReading, LoweredAnswer, OtherReading, Session, TRIAL_STEPS,
};
use std::sync::Arc;

/// Steps rather than seconds bound an answer, so that a slow machine gives the same marks. The
/// verdict gets a few seconds' worth, and more if the reference is large.
const VERDICT_STEPS: u64 = 600_000_000;
const STEPS_PER_REFERENCE_EDGE: u64 = 500;

/// The most states that are tried as the start of an automaton that marks none.
const MAX_ASSUMED_STARTS: usize = 24;
const MAX_READINGS: usize = 3 * MAX_ASSUMED_STARTS;

/// The warnings of a JFLAP file that may be right under another reading.
const JFLAP_DOUBTS: [Code; 5] =
    [Code::CommaLabel, Code::RegexBar, Code::RegexSpace, Code::TypedEpsilon, Code::SpaceInLabel];

/// Assesses each `given` definition as an answer, to learn what copying it would earn.
pub fn weigh_given(
    session: &mut Session,
    solution: &mut Solution,
    budget: &Budget,
) -> Result<(), EvalError> {
    let problem = solution.problem.clone();
    // A list of words is not a copy of anything that is given.
    if problem.word_task.is_some() || matches!(problem.submit, Form::Manual | Form::Proof(Some(_)))
    {
        return Ok(());
    }
    for given in &problem.given {
        let (evaluator, sources) = session.evaluator_and_sources(budget);
        let steps = verdict_steps(solution);
        let (value, span) = (given.value, problem.span);
        let mut assessor =
            Assessor { evaluator, sources, solution, value, span, steps, wants_advice: false };
        let assessment = assessor.assess()?;
        if assessment.is_correct() {
            solution.given.answer = Some(given.name.clone());
        }
        if assessment.is_right {
            solution.given.is_right = true;
        } else {
            let share = share_if_wrong(&assessment.closeness, problem.credit);
            solution.given.share = solution.given.share.max(share);
        }
    }
    Ok(())
}

fn verdict_steps(solution: &Solution) -> u64 {
    VERDICT_STEPS + STEPS_PER_REFERENCE_EDGE * solution.size() as u64
}

pub struct CheckedAnswer {
    /// It has read this answer and no other.
    pub session: Session,
    /// Its diagnostics are only the warnings, and its value is unknown if it has errors.
    pub lowered: LoweredAnswer,
    /// The assessment, or else the errors that stopped the work.
    pub outcome: Result<Assessment, Vec<Diagnostic>>,
}

/// Another reading under which an answer does better.
pub struct NearMiss {
    /// What follows "it would be right".
    pub condition: String,
    pub assessment: Assessment,
}

impl CheckedAnswer {
    pub fn drawing(&self) -> Option<&Arc<StateDiagram>> {
        self.session.program().as_constant(self.lowered.value)?.value.drawn()
    }

    /// The readings that its doubts suggest, the smallest first.
    fn other_readings(&self) -> Vec<OtherReading> {
        let errors = self.outcome.as_ref().err().into_iter().flatten();
        let codes: Vec<_> =
            errors.chain(&self.lowered.diagnostics).map(|found| found.code).collect();
        let doubts = Vec::from_iter(&self.lowered.doubts);
        // Errors may hide a regex that depends on the notation, until the edits remove them.
        let in_force = self.session.setting().notation.unwrap_or_default();
        let may_be_hidden = self.outcome.is_err() && !doubts.is_empty();
        let notation = self.session.other_notation(self.lowered.value);
        let mut readings =
            OtherReading::all(&doubts, notation.or(may_be_hidden.then(|| in_force.other())));
        if JFLAP_DOUBTS.iter().any(|code| codes.contains(code)) {
            for jflap in [JflapReading::SplitCommas, JflapReading::AsMeant] {
                readings.push_mut(OtherReading::default()).jflap = Some(jflap);
            }
        }
        if !codes.contains(&Code::NoStartState) {
            return readings;
        }
        let mut with_starts = Vec::new();
        for reading in [OtherReading::default()].into_iter().chain(readings) {
            for start in 0..MAX_ASSUMED_STARTS {
                with_starts.push_mut(reading.clone()).start = Some(start);
            }
        }
        with_starts
    }
}

/// One answer to one problem. Checking leaves `session` as it was, so no answer bears on another.
pub struct AnswerCheck<'a> {
    pub session: &'a Session,
    pub source: AnswerSource<'a>,
    pub solution: &'a Solution,
    pub budget: Budget,
}

impl AnswerCheck<'_> {
    /// Lowers and assesses the answer, each under a cap of `steps`.
    fn under(&self, reading: &OtherReading, steps: u64, wants_advice: bool) -> CheckedAnswer {
        let mut session = self.session.fork_for(&self.solution.problem.setting);
        let lower = || Ok::<_, Limit>(session.lower_answer(self.source, reading, &self.budget));
        let mut lowered = (self.budget.within_steps(steps, lower).ok().flatten())
            .unwrap_or_else(|| LoweredAnswer::failed(Diagnostic::limit(Limit::Steps)));
        let errors: Vec<_> =
            lowered.diagnostics.extract_if(.., |found| !found.is_warning()).collect();
        if !errors.is_empty() || lowered.value == NodeId::UNKNOWN {
            lowered.value = NodeId::UNKNOWN;
            return CheckedAnswer { session, lowered, outcome: Err(errors) };
        }
        let (evaluator, sources) = session.evaluator_and_sources(&self.budget);
        let mut assessor = Assessor {
            evaluator: evaluator.with_swapped_notation(reading.swaps_notation()),
            sources,
            solution: self.solution,
            value: lowered.value,
            span: lowered.span,
            steps,
            wants_advice,
        };
        let outcome = assessor.assess().map_err(|error| vec![error.into_diagnostic(lowered.span)]);
        CheckedAnswer { session, lowered, outcome }
    }

    pub fn as_written(&self) -> CheckedAnswer {
        let steps = verdict_steps(self.solution);
        let wants_advice =
            self.solution.problem.feedback == Feedback::Repair && !self.session.options().no_hints;
        self.under(&OtherReading::default(), steps, wants_advice)
    }

    /// The first other reading that makes the answer right, or else the one that earns the most.
    pub fn near_miss(&self, written: &CheckedAnswer) -> Option<NearMiss> {
        let rank = |assessment: &Assessment| {
            let scores = [score, score_in_any_form].map(|by| by(assessment, self.solution));
            (assessment.is_right, scores)
        };
        let mut best_rank = written.outcome.as_ref().map_or((false, [0.0; 2]), rank);
        let mut best = None;
        if written.outcome.as_ref().is_ok_and(Assessment::is_correct) {
            return None;
        }
        for reading in written.other_readings().iter().take(MAX_READINGS) {
            let work = || Ok::<_, Limit>(self.under(reading, TRIAL_STEPS, false));
            let Some(trial) = self.budget.within_steps(2 * TRIAL_STEPS, work).ok()? else {
                continue;
            };
            let Ok(assessment) = &trial.outcome else { continue };
            if rank(assessment) > best_rank {
                best_rank = rank(assessment);
                let start =
                    trial.drawing().and_then(|drawn| Some(drawn.name(*drawn.starts.first()?)));
                let condition = self.session.describe_reading(reading, start);
                best = Some(NearMiss { condition, assessment: assessment.clone() });
                if assessment.is_correct() {
                    break;
                }
            }
        }
        best
    }
}
