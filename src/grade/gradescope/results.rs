//! One student's `results.json`.

use crate::grade::key::Key;
use crate::grade::marks::{Mark, Status, Student};
use crate::ir::Problem;
use crate::render::json::{self, number};
use serde_json::{Value, json};

fn test(place: usize, problem: &Problem, mark: &Mark) -> Value {
    let title =
        if problem.title.is_empty() { String::new() } else { format!(": {}", problem.title) };
    json!({
        "name": format!("{}{title}", problem.name),
        "number": place.to_string(),
        "score": number(mark.score),
        "max_score": number(problem.points),
        "status": if mark.status == Status::Correct { "passed" } else { "failed" },
        "output": mark.feedback(),
        "output_format": "text",
        "visibility": "visible",
    })
}

pub fn results(key: &Key, student: &Student) -> String {
    let marks = key.problems().zip(&student.marks).enumerate();
    let tests: Value =
        marks.map(|(index, (problem, mark))| test(index + 1, problem, mark)).collect();
    json::text(&json!({ "score": number(student.score()), "tests": tests }))
}
