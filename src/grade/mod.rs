//! Finds each student's answers, scores them against a key, and reports. Submissions are untrusted.

mod answer;
pub mod bundle;
mod candidates;
mod credit;
mod form;
mod key;
mod marking;
mod portable;
pub mod reports;
mod submission;

pub use key::Key;

use crate::automata::{Edge, StateDiagram};
use candidates::Papers;
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use submission::Submission;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// The result for one student and one problem.
#[derive(Clone, Debug)]
pub struct Mark {
    pub status: Status,
    pub score: f64,
    /// Lines for the student, with nothing of the key's source in them.
    pub feedback: String,
    /// The student's own automaton, if it is small enough to draw.
    pub drawing: Option<Arc<StateDiagram>>,
    /// The student's own regex.
    pub regex: Option<String>,
    pub mistake: Option<Mistake>,
}

/// A wrong language, as the instructor may see it whatever the problem's level of feedback.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// The accepting states and edges of its minimal DFA: equal for all answers with the same words.
    pub language: (Vec<bool>, Vec<Edge>),
    pub witnesses: String,
}

impl Mark {
    fn zero(status: Status, feedback: impl Into<String>) -> Mark {
        Mark {
            status,
            score: 0.0,
            feedback: feedback.into(),
            drawing: None,
            regex: None,
            mistake: None,
        }
    }
}

#[derive(Debug)]
pub struct Student {
    pub name: String,
    /// One for each of the key's problems.
    pub marks: Vec<Mark>,
}

impl Student {
    pub fn score(&self) -> f64 {
        total(self.marks.iter().map(|mark| mark.score))
    }
}

/// A sum of points, without the dust that binary fractions leave.
fn total(points: impl Iterator<Item = f64>) -> f64 {
    (points.fold(0.0, |sum, points| sum + points) * 1e6).round() / 1e6
}

/// The stem of a file, but all of a folder's name, which may well be `ann.lee`.
fn student_name(path: &Path) -> String {
    let full =
        if path.file_name().is_some() { path.to_owned() } else { crate::files::true_path(path) };
    let name = if full.is_dir() { full.file_name() } else { full.file_stem() };
    name.unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn grade_one(key: &Key, path: &Path) -> Vec<Mark> {
    match Submission::open(path, &key.files) {
        Ok(submission) => {
            let papers = Papers::gather(submission, key);
            key.questions.iter().map(|question| marking::mark(&papers, question, key)).collect()
        }
        Err(mark) => vec![*mark; key.questions.len()],
    }
}

/// Grades each path as one student, on all cores, and calls `done` after each. Two students with one
/// name are both kept, the second as `name (2)`.
pub fn grade(key: &Key, paths: &[PathBuf], done: impl Fn() + Sync) -> Vec<Student> {
    let graded = |path: &PathBuf| (student_name(path), grade_one(key, path), done());
    let (mut taken, mut students) = (rustc_hash::FxHashSet::default(), Vec::new());
    for (stem, marks, ()) in paths.par_iter().map(graded).collect::<Vec<_>>() {
        let mut names =
            [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem} ({number})")));
        students.push(Student {
            name: names.find(|name| taken.insert(name.clone())).unwrap_or_default(),
            marks,
        });
    }
    students
}
