//! The review list: answers with the same concern in one row, and the most points at stake first.

use super::parts::marks;
use crate::diagnostic::{brief, counted, some_of};
use crate::grade::key::Key;
use crate::grade::marks::{Mark, Student, total};
use crate::grade::review::{Concern, ReviewReason, file_list};
use indexmap::IndexMap;

const MAX_NAMED_PROBLEMS: usize = 8;

/// One student's answers that have the concern of a row.
pub struct ReviewEntry<'a> {
    pub student: usize,
    /// Each with the index of its problem.
    pub answers: Vec<(usize, &'a Mark, &'a ReviewReason)>,
}

pub struct ReviewRow<'a> {
    pub reason: String,
    /// The most that the score of one of its answers could change.
    points: f64,
    /// That figure is a bound, since nobody knows what some answer would score.
    is_bound: bool,
    pub entries: Vec<ReviewEntry<'a>>,
}

impl ReviewRow<'_> {
    /// `4 points`, or `up to 10 points`.
    pub fn stake(&self) -> String {
        let unit = if self.points == 1.0 { "point" } else { "points" };
        match self.is_bound {
            _ if self.points == 0.0 => "no points".to_owned(),
            true => format!("up to {} {unit}", self.points),
            false => format!("{} {unit}", self.points),
        }
    }
}

impl ReviewEntry<'_> {
    /// Its problems, with what they score and would score.
    pub fn summary(&self, key: &Key) -> String {
        let names = self.answers.iter().map(|&(problem, ..)| brief(&key.problem(problem).name));
        let has = total(self.answers.iter().map(|(_, mark, _)| mark.score));
        let most = total(self.answers.iter().map(|&(problem, ..)| key.problem(problem).points));
        let mut summary = format!("{}: {has} of {most}", some_of(names, MAX_NAMED_PROBLEMS));
        if let [(_, mark, _)] = self.answers[..] {
            summary += &format!(", {}", mark.status.name());
        }
        let scores: Option<Vec<_>> = self.answers.iter().map(|(.., reason)| reason.score).collect();
        if let Some(scores) = scores {
            summary += &format!(", would score {}", total(scores.into_iter()));
        }
        if let Concern::NothingFound(unused) = &self.answers[0].2.concern {
            summary += &format!("; not used: {}", file_list(unused));
        }
        summary
    }
}

/// `3 answers`
pub fn review_count(students: &[Student]) -> String {
    counted(marks(students).filter(|(.., mark)| !mark.review.is_empty()).count(), "answer")
}

pub fn review_list<'a>(key: &Key, students: &'a [Student]) -> Vec<ReviewRow<'a>> {
    let mut rows = IndexMap::<Concern, ReviewRow>::new();
    for (student, problem, mark) in marks(students) {
        for reason in &mark.review {
            let (concern, text) = match &reason.concern {
                // Each student has other files, and the reason is the same.
                Concern::NothingFound(_) => (
                    Concern::NothingFound(Vec::new()),
                    "no answer was found, and some files were not used".to_owned(),
                ),
                concern => (concern.clone(), concern.to_string()),
            };
            let would_score = match concern {
                Concern::Alike { .. } => Some(mark.score),
                _ => reason.score,
            };
            let points = total(
                [(would_score.unwrap_or(key.problem(problem).points) - mark.score).abs()]
                    .into_iter(),
            );
            let row = rows.entry(concern).or_insert(ReviewRow {
                reason: text,
                points: 0.0,
                is_bound: false,
                entries: Vec::new(),
            });
            if points > row.points {
                (row.points, row.is_bound) = (points, would_score.is_none());
            }
            let answer = (problem, mark, reason);
            match row.entries.last_mut().filter(|entry| entry.student == student) {
                Some(entry) => entry.answers.push(answer),
                None => row.entries.push(ReviewEntry { student, answers: vec![answer] }),
            }
        }
    }
    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by(|a, b| b.points.total_cmp(&a.points).then(a.is_bound.cmp(&b.is_bound)));
    rows
}
