//! From a checked answer to its mark: the score, what the student is told, and what a person should
//! look at.

use super::credit::{score, score_in_any_form};
use super::marks::{AnswerGroup, CORRECT, Mark, Status};
use crate::diagnostic::{Diagnostic, Severity, cut};
use crate::explain::assessment::Assessment;
use crate::ir::{Feedback, Problem};
use crate::render::diagnostics::{ReportStyle, render};
use crate::session::CheckedAnswer;
use crate::source::Sources;

const MAX_SHOWN_DIAGNOSTICS: usize = 5;
const MAX_SHOWN_LINES: usize = 40;
const MAX_SHOWN_CHARS: usize = 2_000;

fn rendered<'a>(
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
    sources: &Sources,
) -> Vec<String> {
    let show = |diagnostic: &Diagnostic| {
        let mut diagnostic = diagnostic.clone();
        // The flags that raise a limit are not the student's to set.
        if diagnostic.severity == Severity::Limit {
            diagnostic.help = Box::default();
        }
        render(&diagnostic, sources, ReportStyle::default()).trim_end().to_owned()
    };
    diagnostics.into_iter().take(MAX_SHOWN_DIAGNOSTICS).map(show).collect()
}

/// The mark for an answer that has errors or met a limit.
pub fn stopped(errors: &[Diagnostic], sources: &Sources) -> Mark {
    let is_limit =
        !errors.is_empty() && errors.iter().all(|error| error.severity == Severity::Limit);
    let (status, opening) = if is_limit {
        (Status::Limit, "The answer is too large to check.")
    } else {
        (Status::Error, "The answer could not be read.")
    };
    let mut mark = Mark::zero(
        status,
        [vec![opening.to_owned()], rendered(errors, sources)].concat().join("\n"),
    );
    if let Some(first) = errors.first() {
        mark.group = Some(AnswerGroup {
            identity: first.code.to_string(),
            summary: first.message.clone(),
            first_words: Vec::new(),
        });
    }
    if is_limit {
        mark.add_review("it is too large to check, and may be right", None);
    }
    mark
}

fn lines_for(
    assessment: &Assessment,
    other_reading: Option<&str>,
    problem: &Problem,
) -> Vec<String> {
    let mut lines = Vec::from_iter(assessment.form_fault.clone());
    match (assessment.is_right, problem.feedback) {
        (true, _) if lines.is_empty() => lines.push(CORRECT.to_owned()),
        (_, Feedback::None) if lines.is_empty() => lines.push("Not correct.".to_owned()),
        (_, Feedback::None) => {}
        (true, _) => lines.push("Apart from its form, it is right.".to_owned()),
        (false, level) => {
            lines.extend(assessment.findings.iter().cloned());
            match other_reading {
                Some(reading) => lines.push(format!("But {reading}.")),
                None if level == Feedback::Repair => {
                    lines.extend(assessment.advice.iter().cloned())
                }
                None => {}
            }
        }
    }
    lines
}

fn assessed(assessment: &Assessment, other_reading: Option<&str>, problem: &Problem) -> Mark {
    let status = match assessment {
        Assessment { form_fault: Some(_), .. } => Status::WrongForm,
        Assessment { is_right: true, .. } => Status::Correct,
        _ => Status::Wrong,
    };
    let other_reading = other_reading.or(assessment.other_reading.as_deref());
    let mut mark = Mark::zero(status, lines_for(assessment, other_reading, problem).join("\n"));
    mark.score = score(assessment, problem);
    let class = assessment.class.as_ref();
    mark.group = class.map(|own| AnswerGroup {
        identity: own.identity.clone(),
        summary: own.summary.clone(),
        first_words: own.first_words.clone(),
    });
    let if_right = Some(score(&Assessment { is_right: true, ..assessment.clone() }, problem));
    if let Some(fault) = &assessment.form_fault {
        let content = if assessment.is_right {
            "otherwise right"
        } else {
            class.map_or("", |own| &own.summary)
        };
        mark.group = Some(AnswerGroup {
            identity: format!("{fault} {}", class.map_or("", |own| &own.identity)),
            summary: format!(
                "{} {content}",
                fault.split_once(", but ").map_or(&**fault, |(_, found)| found)
            ),
            first_words: Vec::new(),
        });
        if assessment.is_right {
            mark.add_review(
                format!("it is right but for its form. {fault}"),
                Some(score_in_any_form(assessment, problem)),
            );
        }
    }
    if let Some(reading) = &assessment.other_reading {
        mark.add_review(reading, if_right);
    }
    if assessment.differs_only_on_empty_word {
        mark.add_review("it differs from the key only on the empty word", if_right);
    }
    mark
}

pub fn mark_for(answer: &CheckedAnswer, problem: &Problem) -> Mark {
    let other_reading = answer.other_reading.as_ref().map(|(reading, _)| &**reading);
    let mut mark = match &answer.outcome {
        // Of several readings of the task the kindest counts, and of equals the first.
        Ok(all) => {
            let rank = |own: &Assessment| (own.is_right, score_in_any_form(own, problem));
            let kinder = |best, next| if rank(next) > rank(best) { next } else { best };
            assessed(
                all.iter().reduce(kinder).unwrap_or(&Assessment::default()),
                other_reading,
                problem,
            )
        }
        Err(errors) => stopped(errors, &answer.sources),
    };
    if let Some((reading, assessment)) = &answer.other_reading {
        mark.add_review(reading, Some(score(assessment, problem)));
    }
    // What was doubtful in a file is always said. The lints of a script go with the words.
    let shows_lints = mark.status != Status::Correct && problem.feedback != Feedback::None;
    let warnings =
        answer.warnings.iter().filter(|warning| shows_lints || warning.labels.is_empty());
    for line in rendered(warnings, &answer.sources) {
        mark.feedback += &format!("\n{line}");
    }
    if let Some(warning) = answer.warnings.iter().find(|warning| warning.labels.is_empty())
        && mark.status != Status::Correct
        && mark.review.is_empty()
    {
        mark.add_review(format!("its file may not say what was meant: {}", warning.message), None);
    }
    let shown = |text: &String| {
        Vec::from_iter(text.lines().take(MAX_SHOWN_LINES).map(|line| cut(line, MAX_SHOWN_CHARS)))
            .join("\n")
    };
    mark.text = answer.text.as_ref().map(shown);
    mark
}
