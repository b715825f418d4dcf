//! From a checked answer to its mark: the score, what the student is told, and what a person should
//! look at.

use super::assessment::{AnswerGroup, Assessment, Solution};
use super::checking::{AnswerCheck, NearMiss};
use super::credit::{score, score_in_any_form};
use super::marks::{Mark, Status};
use super::review::Concern;
use crate::automata::StateDiagram;
use crate::diagnostic::{Diagnostic, Severity, cut};
use crate::ir::{Feedback, NodeId};
use crate::render::diagnostics::QuotedDiagnostic;
use crate::source::Sources;
use std::sync::Arc;

const MAX_SHOWN_DIAGNOSTICS: usize = 5;
const MAX_SHOWN_LINES: usize = 40;
const MAX_SHOWN_CHARS: usize = 2_000;

fn quoted<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    sources: &Sources,
) -> Vec<QuotedDiagnostic> {
    let quote = |diagnostic: &Diagnostic| {
        let mut quoted = QuotedDiagnostic::new(diagnostic, sources);
        // The limits are not the student's to raise.
        if diagnostic.severity == Severity::Limit {
            quoted.diagnostic.help = Box::default();
        }
        quoted
    };
    diagnostics.into_iter().take(MAX_SHOWN_DIAGNOSTICS).map(quote).collect()
}

/// The mark for an answer that has errors or met a limit.
pub fn stopped(errors: &[Diagnostic], sources: &Sources) -> Mark {
    let is_limit =
        !errors.is_empty() && errors.iter().all(|error| error.severity == Severity::Limit);
    let mut mark = if is_limit {
        Mark::zero(Status::Limit, "The answer is too large to check.")
    } else {
        Mark::zero(Status::Error, "The answer could not be read.")
    };
    mark.diagnostics = quoted(errors, sources);
    mark.group =
        errors.first().map(|first| AnswerGroup::new(first.code.to_string(), first.message.clone()));
    if is_limit {
        mark.add_review(Concern::TooLarge, None);
    }
    mark
}

/// Tells the student as much as `level` allows. `slip` is the condition under which the answer
/// would be right.
fn tell(mark: &mut Mark, assessment: &Assessment, slip: Option<&str>, level: Feedback) {
    let mut say = |sentence: &str| mark.findings.push(sentence.into());
    match (assessment.is_right, level) {
        _ if assessment.is_correct() => {}
        (_, Feedback::None) if assessment.form_fault.is_none() => say("Not correct."),
        (_, Feedback::None) => {}
        (true, Feedback::Words | Feedback::Repair) => say("Apart from its form, it is right."),
        (false, Feedback::Words | Feedback::Repair) => {
            mark.findings.clone_from(&assessment.findings);
            if let Some(condition) = slip {
                mark.findings.push(format!("But it would be right {condition}.").into());
            } else if level == Feedback::Repair {
                mark.findings.extend(assessment.advice.iter().cloned());
                mark.repair.clone_from(&assessment.repair);
            }
        }
    }
}

fn assessed(assessment: &Assessment, near_miss: Option<&NearMiss>, solution: &Solution) -> Mark {
    let status = match assessment {
        Assessment { form_fault: Some(_), .. } => Status::WrongForm,
        Assessment { is_right: true, .. } => Status::Correct,
        Assessment { is_right: false, .. } => Status::Wrong,
    };
    let mut mark = Mark::new(status, score(assessment, solution));
    mark.group.clone_from(&assessment.group);
    if let Some(fault) = &assessment.form_fault {
        let (identity, content) = match &assessment.group {
            Some(group) => (&*group.identity, &*group.summary),
            None => ("", if assessment.is_right { "otherwise right" } else { "" }),
        };
        mark.form_fault = Some(fault.clone());
        let summary = format!("{}. {content}", fault.finding());
        mark.group = Some(AnswerGroup::new(format!("{fault:?} {identity}"), summary));
        let in_any_form = score_in_any_form(assessment, solution);
        if assessment.is_right || in_any_form > mark.score && !assessment.is_computed {
            let concern =
                Concern::WrongForm { fault: fault.clone(), is_right: assessment.is_right };
            mark.add_review(concern, Some(in_any_form));
        }
    }
    let if_right = Some(score(&Assessment { is_right: true, ..assessment.clone() }, solution));
    let mut slip = near_miss.filter(|miss| miss.assessment.is_right).map(|miss| &*miss.condition);
    if assessment.differs_only_at_start {
        let condition = "if what it writes before the first symbol did not count";
        slip.get_or_insert(condition);
        mark.add_review(
            Concern::OtherReading { condition: condition.to_owned(), is_right: true },
            if_right,
        );
    }
    if assessment.differs_only_on_empty_word {
        mark.add_review(Concern::OnlyEmptyWord, if_right);
    }
    if let Some(last) = assessment.tested_up_to
        && assessment.is_correct()
    {
        mark.add_review(Concern::OnlyTested(last), Some(0.0));
    }
    if assessment.uses_other_method {
        mark.add_review(Concern::OtherMethod, if_right);
    }
    tell(&mut mark, assessment, slip, solution.problem.feedback);
    match &assessment.copy_of {
        Some(name) if solution.problem.given.is_empty() => {
            mark.add_review(Concern::Copy(name.clone()), Some(0.0))
        }
        Some(name) => {
            mark.review.clear();
            mark.findings.push(
                format!("It is the same as {name}, which is given, so it earns nothing.").into(),
            );
        }
        None => {}
    }
    mark
}

/// The mark, and the answer's states and edges if it has any.
pub fn mark_for(check: &AnswerCheck) -> (Mark, Option<Arc<StateDiagram>>) {
    let answer = check.as_written();
    let near_miss = check.near_miss(&answer);
    let sources = answer.session.sources();
    let mut mark = match &answer.outcome {
        Ok(assessment) => assessed(assessment, near_miss.as_ref(), check.solution),
        Err(errors) => stopped(errors, sources),
    };
    if let Some(NearMiss { condition, assessment }) = near_miss {
        let concern = Concern::OtherReading { condition, is_right: assessment.is_right };
        mark.add_review(concern, Some(score(&assessment, check.solution)));
    }
    // What was doubtful in a file is always said. The lints of a script go with the words.
    let is_of_file = |warning: &&Diagnostic| warning.labels.is_empty();
    let shows_lints =
        mark.status != Status::Correct && check.solution.problem.feedback != Feedback::None;
    let warnings = &answer.lowered.diagnostics;
    let shown = warnings.iter().filter(|warning| shows_lints || is_of_file(warning));
    mark.diagnostics.extend(quoted(shown, sources));
    if let Some(warning) = warnings.iter().find(is_of_file)
        && mark.status != Status::Correct
        && mark.review.is_empty()
    {
        mark.add_review(Concern::DoubtfulFile(warning.message.clone()), None);
    }
    let drawing = answer.drawing().cloned();
    if drawing.is_none() && answer.lowered.value != NodeId::UNKNOWN {
        mark.text = answer.session.text_of_answer(check.source, answer.lowered.value).map(|text| {
            let lines = text.lines().take(MAX_SHOWN_LINES).map(|line| cut(line, MAX_SHOWN_CHARS));
            Vec::from_iter(lines).join("\n")
        });
    }
    let inputs = answer.session.files().inputs();
    mark.used_files = inputs.iter().map(|path| path.to_string_lossy().into_owned()).collect();
    (mark, drawing)
}
