//! Marks: the results of grading, as data.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Status {
    Correct,
    Wrong,
    WrongForm,
    Missing,
    Error,
    Limit,
}

impl Status {
    pub const ALL: [Status; 6] = [
        Status::Correct,
        Status::Wrong,
        Status::WrongForm,
        Status::Missing,
        Status::Error,
        Status::Limit,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Status::Correct => "correct",
            Status::Wrong => "wrong",
            Status::WrongForm => "wrong-form",
            Status::Missing => "missing",
            Status::Error => "error",
            Status::Limit => "limit",
        }
    }
}

/// All that a right answer is told, unless there is more to say.
pub const CORRECT: &str = "Correct.";

/// The result for one student and one problem.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mark {
    pub status: Status,
    pub score: f64,
    /// Lines for the student, with nothing of the key's source in them.
    pub feedback: String,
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
    pub overridden: Option<AppliedOverride>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ReviewReason {
    pub reason: String,
    /// What it would score if the doubt went its way.
    pub score: Option<f64>,
}

/// The way in which an answer is wrong, as the instructor may see it whatever the level of
/// feedback.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AnswerGroup {
    /// The same for all answers that are wrong in this way.
    pub identity: String,
    pub summary: String,
    pub first_words: Vec<String>,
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

impl Mark {
    pub fn zero(status: Status, feedback: impl Into<String>) -> Mark {
        Mark {
            status,
            score: 0.0,
            feedback: feedback.into(),
            file: None,
            used_files: Vec::new(),
            review: Vec::new(),
            picture: None,
            text: None,
            group: None,
            overridden: None,
        }
    }

    pub fn add_review(&mut self, reason: impl Into<String>, score: Option<f64>) {
        self.review.push(ReviewReason { reason: reason.into(), score });
    }

    pub fn has_feedback(&self) -> bool {
        self.feedback != CORRECT
    }
}

impl std::fmt::Display for ReviewReason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.score {
            Some(score) => write!(formatter, "{} (would score {score})", self.reason),
            None => formatter.write_str(&self.reason),
        }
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
