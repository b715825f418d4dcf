//! Marks: the results of grading, as data.

use super::assessment::{AnswerGroup, FormFault};
use super::review::{Concern, Likeness, ReviewReason};
use crate::diagnostic::{Help, Note};
use crate::render::diagnostics::{QuotedDiagnostic, ReportStyle};
use crate::spelling::printable;
use serde::{Deserialize, Serialize};

/// What became of one answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    Correct,
    Wrong,
    /// It is not in the form that the problem asks for.
    WrongForm,
    Missing,
    /// It cannot be read, or there are several candidates.
    Error,
    /// It is too large to check.
    Limit,
    /// A person marks it.
    Manual,
}

impl Status {
    pub(crate) const ALL: [Status; 7] = [
        Status::Correct,
        Status::Wrong,
        Status::WrongForm,
        Status::Missing,
        Status::Error,
        Status::Limit,
        Status::Manual,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Status::Correct => "correct",
            Status::Wrong => "wrong",
            Status::WrongForm => "wrong-form",
            Status::Missing => "missing",
            Status::Error => "error",
            Status::Limit => "limit",
            Status::Manual => "manual",
        }
    }
}

/// The result for one student and one problem.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mark {
    pub status: Status,
    pub score: f64,
    pub form_fault: Option<FormFault>,
    /// What the student is told, with nothing of the key's source in it.
    pub findings: Vec<Note>,
    pub repair: Option<Help>,
    /// The errors and then the warnings that the student is shown.
    pub diagnostics: Vec<QuotedDiagnostic>,
    /// The file that holds the answer.
    pub file: Option<String>,
    /// Every file that was read or weighed for it.
    pub used_files: Vec<String>,
    /// Why a person should look at it.
    pub review: Vec<ReviewReason>,
    /// The student's own automaton as SVG, if pictures were asked for and it is small.
    pub picture: Option<String>,
    /// The student's own regex, grammar or list.
    pub text: Option<String>,
    pub group: Option<AnswerGroup>,
    /// Those of its file and then of its drawing, by which it is compared with other students'.
    pub fingerprints: Vec<(Likeness, u64)>,
    pub overridden: Option<AppliedOverride>,
}

/// An instructor's change to a mark, and what the mark was.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AppliedOverride {
    pub score: Option<f64>,
    pub file: Option<String>,
    pub comment: String,
    pub old_status: Status,
    pub old_score: f64,
    pub old_file: Option<String>,
}

impl AppliedOverride {
    /// The student and the instructor are told the same.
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

impl Mark {
    pub fn new(status: Status, score: f64) -> Mark {
        Mark {
            status,
            score,
            form_fault: None,
            findings: Vec::new(),
            repair: None,
            diagnostics: Vec::new(),
            file: None,
            used_files: Vec::new(),
            review: Vec::new(),
            picture: None,
            text: None,
            group: None,
            fingerprints: Vec::new(),
            overridden: None,
        }
    }

    pub fn zero(status: Status, finding: impl Into<Note>) -> Mark {
        Mark { findings: vec![finding.into()], ..Mark::new(status, 0.0) }
    }

    pub fn add_review(&mut self, concern: Concern, score: Option<f64>) {
        self.review.push(ReviewReason { concern, score });
    }

    /// Whether there is more to say than that it is correct.
    pub fn has_feedback(&self) -> bool {
        self.status != Status::Correct || !self.diagnostics.is_empty() || self.overridden.is_some()
    }

    /// All that the student is told, as plain text.
    pub fn feedback(&self) -> String {
        let mut lines =
            Vec::from_iter((self.status == Status::Correct).then(|| "Correct.".to_owned()));
        lines.extend(self.form_fault.iter().map(FormFault::to_string));
        lines.extend(self.findings.iter().flat_map(Note::lines));
        lines.extend(self.repair.iter().map(Help::to_string));
        let reports = self.diagnostics.iter().map(|quoted| quoted.render(ReportStyle::default()));
        lines.extend(reports.map(|report| report.trim_end().to_owned()));
        lines.extend(self.overridden.iter().map(|change| change.sentence(self.score)));
        lines.join("\n")
    }
}

#[derive(Debug)]
pub struct Student {
    pub name: String,
    /// As the course system knows them.
    pub id: Option<String>,
    pub is_late: bool,
    /// One for each of the key's problems.
    pub marks: Vec<Mark>,
    pub unused_files: Vec<String>,
}

impl Student {
    pub fn score(&self) -> f64 {
        total(self.marks.iter().map(|mark| mark.score))
    }
}

/// A sum of points, without the dust that binary fractions leave.
pub fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * 1e6).round() / 1e6
}
