//! Grading one student: every problem, then the files that were not used, then any overrides.

use super::handin::Handin;
use super::overrides::Override;
use super::protocol::{WorkReply, WorkRequest, Worker};

use crate::grade::key::Key;
use crate::grade::marks::{AppliedOverride, Mark, Status, Student};
use crate::grade::names::split_extensions;
use crate::grade::review::{Concern, file_list};
use rustc_hash::FxHashSet;

/// The most unused files that are tried on a problem.
const MAX_UNUSED_TRIED: usize = 30;

fn ask_mark(worker: &mut dyn Worker, problem: usize, file: Option<&str>) -> Mark {
    match worker.ask(WorkRequest::Mark { problem, file: file.map(str::to_owned) }) {
        WorkReply::Marked(mark) => *mark,
        WorkReply::Opened(_) => Mark::zero(Status::Error, "The answer could not be checked."),
    }
}

/// Says which files were not used, and whether one of them would be right. The mark stays as it is.
fn weigh_unused(
    worker: &mut dyn Worker,
    problem: usize,
    mark: &mut Mark,
    unused: &[&(String, bool)],
) {
    let readable = unused.iter().filter(|(path, _)| split_extensions(path).1.is_some());
    let reviews = mark.review.len();
    let mut best_score = 0.0;
    for (path, is_replaced) in readable.take(MAX_UNUSED_TRIED) {
        let trial = ask_mark(worker, problem, Some(path));
        best_score = trial.score.max(best_score);
        if trial.status == Status::Correct {
            let concern = Concern::UnusedButRight { path: path.clone(), is_replaced: *is_replaced };
            mark.add_review(concern, Some(trial.score));
        } else if trial.status == Status::Limit {
            // One costly file is enough to pay for.
            break;
        } else if mark.review.is_empty() {
            let reasons = trial.review.into_iter();
            mark.review.extend(
                reasons.filter(|reason| matches!(reason.concern, Concern::Unopened { .. })),
            );
        }
    }
    if mark.status == Status::Missing {
        let paths: Vec<_> = unused.iter().map(|(path, _)| path.clone()).collect();
        if let Some(finding) = mark.findings.last_mut() {
            finding.text += &format!(" These files were not used: {}.", file_list(&paths));
        }
        if mark.review.len() == reviews && unused.iter().any(|(_, is_replaced)| !is_replaced) {
            mark.add_review(
                Concern::NothingFound(paths),
                Some(best_score).filter(|&score| score > 0.0),
            );
        }
    }
}

fn apply(worker: Option<&mut dyn Worker>, change: &Override, mark: &mut Mark) {
    let applied = AppliedOverride {
        score: change.score,
        file: change.file.clone(),
        comment: change.comment.clone(),
        old_status: mark.status,
        old_score: mark.score,
        old_file: mark.file.clone(),
    };
    if let Some(file) = &change.file {
        *mark = match worker {
            Some(worker) => ask_mark(worker, change.problem, Some(file)),
            None => mark.clone(),
        };
    }
    mark.score = change.score.unwrap_or(mark.score);

    mark.review.clear();
    mark.overridden = Some(applied);
}

pub fn grade_student(
    worker: &mut dyn Worker,
    key: &Key,
    handin: &Handin,
    overrides: &[&Override],
) -> Student {
    let problems = 0..key.problems().len();
    let opened = match &handin.refusal {
        Some(refusal) => WorkReply::Marked(Box::new(refusal.clone())),
        None => worker.ask(WorkRequest::Open(Box::new(handin.clone()))),
    };
    let (mut marks, files): (Vec<_>, _) = match opened {
        WorkReply::Opened(files) => {
            (problems.map(|problem| ask_mark(worker, problem, None)).collect(), Some(files))
        }
        WorkReply::Marked(mut refusal) => {
            if refusal.review.is_empty() {
                refusal.add_review(Concern::NotOpened, None);
            }
            (problems.map(|_| (*refusal).clone()).collect(), None)
        }
    };
    for change in overrides {
        let worker = files.is_some().then_some(&mut *worker as &mut dyn Worker);
        apply(worker, change, &mut marks[change.problem]);
    }
    let used: FxHashSet<_> = marks.iter().flat_map(|mark| mark.used_files.clone()).collect();
    let unused: Vec<_> = files.iter().flatten().filter(|(path, _)| !used.contains(path)).collect();
    for (problem, mark) in marks.iter_mut().enumerate() {
        if !unused.is_empty()
            && !matches!(mark.status, Status::Correct | Status::Limit | Status::Manual)
            && mark.overridden.is_none()
        {
            weigh_unused(worker, problem, mark, &unused);
        }
    }
    Student {
        name: handin.name.clone(),
        id: handin.id.clone(),
        is_late: handin.is_late,
        marks,
        unused_files: unused.into_iter().map(|(path, _)| path.clone()).collect(),
    }
}
