//! Grading one student: every problem, then the files that were not used, then any overrides.

use super::handin::Handin;
use super::overrides::Override;
use super::protocol::{WorkReply, WorkRequest, Worker};
use crate::diagnostic::some_of;
use crate::grade::key::Key;
use crate::grade::marks::{AppliedOverride, Mark, Status, Student};
use crate::grade::names::split_extensions;
use crate::spelling::printable;
use rustc_hash::FxHashSet;

/// The most unused files that are tried on a problem, and that a sentence names.
const MAX_UNUSED_TRIED: usize = 30;
const MAX_UNUSED_NAMED: usize = 8;

fn mark(worker: &mut dyn Worker, problem: usize, file: Option<&str>) -> Mark {
    match worker.ask(WorkRequest::Mark { problem, file: file.map(str::to_owned) }) {
        WorkReply::Marked(mark) => *mark,
        WorkReply::Opened(_) => Mark::zero(Status::Error, "The answer could not be checked."),
    }
}

/// Says which files were not used, and whether one of them would be right. The mark stays as it is.
fn weigh_unused(
    worker: &mut dyn Worker,
    problem: usize,
    own: &mut Mark,
    unused: &[&(String, bool)],
) {
    let names = some_of(unused.iter().map(|(path, _)| printable(path)), MAX_UNUSED_NAMED);
    let readable = unused.iter().filter(|(path, _)| split_extensions(path).1.is_some());
    let reviews = own.review.len();
    for (path, is_replaced) in readable.take(MAX_UNUSED_TRIED) {
        let trial = mark(worker, problem, Some(path));
        if trial.status == Status::Correct {
            let why = if *is_replaced { "was replaced by a later copy" } else { "was not used" };
            own.add_review(format!("{} {why}, but is right", printable(path)), Some(trial.score));
        } else if trial.status == Status::Limit {
            // One costly file is enough to pay for.
            break;
        }
    }
    if own.status == Status::Missing {
        own.feedback += &format!(" These files were not used: {names}.");
        if own.review.len() == reviews && unused.iter().any(|(_, is_replaced)| !is_replaced) {
            own.add_review(
                format!("no answer was found, and these files were not used: {names}"),
                None,
            );
        }
    }
}

fn apply(worker: Option<&mut dyn Worker>, change: &Override, own: &mut Mark) {
    let applied = AppliedOverride {
        score: change.score,
        file: change.file.clone(),
        comment: change.comment.clone(),
        old_status: own.status,
        old_score: own.score,
        old_file: own.file.clone(),
    };
    if let Some(file) = &change.file {
        *own = match worker {
            Some(worker) => mark(worker, change.problem, Some(file)),
            None => own.clone(),
        };
    }
    own.score = change.score.unwrap_or(own.score);
    own.feedback += &format!("\n{}", applied.sentence(own.score));
    own.review.clear();
    own.overridden = Some(applied);
}

impl AppliedOverride {
    /// For the student and the instructor alike.
    pub fn sentence(&self, score: f64) -> String {
        let was = format!("{} ({})", self.old_score, self.old_status.name());
        let change = match (&self.file, self.score) {
            (Some(file), _) => format!(
                "Overridden: {} is marked, and scores {score} in place of {was}.",
                printable(file)
            ),
            (None, Some(_)) => format!("Overridden: the score is {score} in place of {was}."),
            (None, None) => "Comment:".to_owned(),
        };
        format!("{change} {}", printable(&self.comment)).trim_end().to_owned()
    }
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
            (problems.map(|problem| mark(worker, problem, None)).collect(), Some(files))
        }
        WorkReply::Marked(mut refusal) => {
            if refusal.review.is_empty() {
                refusal.add_review("the submission could not be opened", None);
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
    for (problem, own) in marks.iter_mut().enumerate() {
        if !unused.is_empty()
            && !matches!(own.status, Status::Correct | Status::Limit)
            && own.overridden.is_none()
        {
            weigh_unused(worker, problem, own, &unused);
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
