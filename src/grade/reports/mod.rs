//! A class's marks for a terminal, a program, a gradebook and Gradescope.

mod pages;

pub use pages::pages;

use super::{Key, Status, Student};
use crate::diagnostic::{brief, counted};
use crate::explain::document::Table;
use crate::render::documents::text;
use crate::render::json;
use crate::spelling::printable;
use serde_json::{Value, json};

/// `10` rather than `10.0`.
fn number(points: f64) -> Value {
    if points.fract() == 0.0 { json!(points as i64) } else { json!(points) }
}

fn problem_names(key: &Key) -> impl Iterator<Item = String> {
    key.questions.iter().map(|question| question.problem.name.clone())
}

fn mean(students: &[Student]) -> f64 {
    super::total(students.iter().map(Student::score)) / students.len().max(1) as f64
}

pub fn table(key: &Key, students: &[Student]) -> String {
    let header = ["student".to_owned()]
        .into_iter()
        .chain(problem_names(key))
        .chain([format!("of {}", key.max_score())]);
    let row = |index: usize| {
        let cells = students[index].marks.iter().map(|mark| match mark.status {
            Status::Correct => mark.score.to_string(),
            status => format!("{} {}", mark.score, status.name()),
        });
        [brief(&students[index].name)]
            .into_iter()
            .chain(cells)
            .chain([students[index].score().to_string()])
            .collect()
    };
    let lines = text::lines(&Table::new(header, students.len(), usize::MAX, row)).join("\n");
    format!(
        "{lines}\n\n{}, mean {:.2} of {}\n",
        counted(students.len(), "student"),
        mean(students),
        key.max_score()
    )
}

/// What one student is told, problem by problem.
pub fn letter(key: &Key, student: &Student) -> String {
    let part = |(question, mark): (&super::key::Question, &super::Mark)| {
        format!("\n── {} ──\n{}\n", question.problem.name, mark.feedback)
    };
    key.questions
        .iter()
        .zip(&student.marks)
        .filter(|(_, mark)| mark.status != Status::Correct)
        .map(part)
        .collect()
}

pub fn as_json(key: &Key, students: &[Student]) -> String {
    let student = |student: &Student| {
        let problems = key.questions.iter().zip(&student.marks).map(|(question, mark)| {
            json!({
                "name": question.problem.name,
                "status": mark.status.name(),
                "score": number(mark.score),
                "max_score": number(question.problem.points),
                "feedback": mark.feedback,
            })
        });
        json!({ "name": student.name, "score": number(student.score()), "max_score": number(key.max_score()), "problems": Value::from_iter(problems) })
    };
    json::text(
        &json!({ "version": json::VERSION, "students": Value::from_iter(students.iter().map(student)) }),
    )
}

/// A spreadsheet would run a cell that begins like a formula.
fn spreadsheet_text(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

pub fn as_csv(key: &Key, students: &[Student]) -> Vec<u8> {
    let header = ["student".to_owned()]
        .into_iter()
        .chain(problem_names(key))
        .chain(["score", "max_score"].map(str::to_owned));
    let rows = students.iter().map(|student| {
        let scores =
            student.marks.iter().map(|mark| mark.score).chain([student.score(), key.max_score()]);
        Vec::from_iter(
            [spreadsheet_text(&student.name)]
                .into_iter()
                .chain(scores.map(|score| score.to_string())),
        )
    });
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Rows of one length, written to memory, cannot fail.
    [header.collect()]
        .into_iter()
        .chain(rows)
        .for_each(|row: Vec<String>| _ = writer.write_record(row));
    writer.into_inner().unwrap_or_default()
}

pub fn gradescope(key: &Key, student: &Student) -> String {
    let tests = (1..).zip(key.questions.iter().zip(&student.marks)).map(|(place, (question, mark)): (usize, _)| {
        let problem = &question.problem;
        json!({
            "name": if problem.title.is_empty() { problem.name.clone() } else { format!("{}: {}", problem.name, problem.title) },
            "number": place.to_string(),
            "score": number(mark.score),
            "max_score": number(problem.points),
            "status": if mark.status == Status::Correct { "passed" } else { "failed" },
            "output": mark.feedback,
            "output_format": "text",
            "visibility": "visible",
        })
    });
    json::text(&json!({ "score": number(student.score()), "tests": Value::from_iter(tests) }))
}
