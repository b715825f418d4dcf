//! Near misses: whether a wrong answer would be right if it were read another way.

use super::Session;
use super::answers::{AnswerSource, LoweredAnswer};
use super::readings::{OtherReading, TRIAL_STEPS};
use crate::automata::Budget;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::explain::assessment::{Assessment, Solution};
use crate::formats::Commas;
use crate::ir::NodeId;
use crate::lower::Doubt;

/// The most states that are tried as the start of an automaton that marks none.
const MAX_ASSUMED_STARTS: usize = 24;

/// The warnings of a JFLAP file that may be right under another reading.
const JFLAP_DOUBTS: [Code; 5] =
    [Code::CommaLabel, Code::RegexBar, Code::RegexSpace, Code::TypedEpsilon, Code::SpaceInLabel];

impl Session {
    /// The answer's value and its assessment, if it is right.
    fn assess_if_right(
        &mut self,
        source: AnswerSource,
        solution: &Solution,
        budget: &Budget,
    ) -> Option<(NodeId, Assessment)> {
        let trial = || Ok(self.assess(source, solution, TRIAL_STEPS, budget));
        let (answer, outcome) = budget.within_steps(2 * TRIAL_STEPS, trial).ok()??;
        Some((answer.value, outcome.ok()?.pop().filter(|assessment| assessment.is_right)?))
    }

    /// With the commas of JFLAP's labels split, and then with its other doubts read as meant too.
    fn right_as_meant(
        &self,
        source: AnswerSource,
        solution: &Solution,
        budget: &Budget,
    ) -> Option<(String, Assessment)> {
        let readings = [
            (false, "a comma in a label meant \"or\", as under `--jflap-commas split`"),
            (true, "JFLAP read `|` as union and a typed ε as the empty word, and skipped spaces"),
        ];
        readings.into_iter().find_map(|(reads_as_meant, reading)| {
            let mut trial = self.fork_for(solution);
            trial.compiler.options.commas = Commas::Split;
            trial.compiler.options.reads_as_meant = reads_as_meant;
            let (_, assessment) = trial.assess_if_right(source, solution, budget)?;
            Some((format!("it would be right if {reading}"), assessment))
        })
    }

    fn right_with_some_start(
        &self,
        source: AnswerSource,
        solution: &Solution,
        budget: &Budget,
    ) -> Option<(String, Assessment)> {
        (0..MAX_ASSUMED_STARTS).find_map(|index| {
            let mut trial = self.fork_for(solution);
            trial.compiler.options.assumed_start = Some(index);
            let (value, assessment) = trial.assess_if_right(source, solution, budget)?;
            let drawing =
                trial.compiler.program.as_constant(value).and_then(|own| own.value.drawn());
            let state =
                drawing.map_or("a state".to_owned(), |own| backticked(own.name(own.starts[0])));
            Some((format!("it would be right with {state} marked as the start"), assessment))
        })
    }

    fn right_with_edits(
        &self,
        source: AnswerSource,
        doubts: &[Doubt],
        solution: &Solution,
        budget: &Budget,
    ) -> Option<(String, Assessment)> {
        let AnswerSource::Definition(outline, entry) = source else { return None };
        OtherReading::all(doubts.iter()).iter().find_map(|reading| {
            let mut trial = self.fork_for(solution);
            let edited = trial.add_edited(outline.source, reading);
            let edited = trial
                .outline_of(edited, budget)
                .ok()
                .filter(|own| entry < own.definitions.len())?;
            let (_, assessment) = trial.assess_if_right(
                AnswerSource::Definition(&edited, entry),
                solution,
                budget,
            )?;
            Some((self.describe_reading(reading), assessment))
        })
    }

    /// The reading under which the answer is right, as a sentence, and its assessment then.
    pub(super) fn near_miss(
        &self,
        source: AnswerSource,
        answer: &LoweredAnswer,
        outcome: &Result<Vec<Assessment>, Vec<Diagnostic>>,
        solution: &Solution,
        budget: &Budget,
    ) -> Option<(String, Assessment)> {
        let has_code = |all: &[Diagnostic], code| all.iter().any(|own| own.code == code);
        match outcome {
            Ok(all) if all.iter().any(|own| own.is_right && own.form_fault.is_none()) => None,
            Err(errors) if has_code(errors, Code::NoStartState) => {
                self.right_with_some_start(source, solution, budget)
            }
            _ if JFLAP_DOUBTS.iter().any(|&code| has_code(&answer.diagnostics, code)) => {
                self.right_as_meant(source, solution, budget)
            }
            _ => self.right_with_edits(source, &answer.doubts, solution, budget),
        }
    }
}
