//! The marks as JSON and as CSV.

use crate::grade::class::as_cell;
use crate::grade::key::Key;
use crate::grade::marks::{AppliedOverride, Mark, Student};
use crate::ir::Problem;
use crate::render::json::{self, number};
use serde_json::{Value, json};

fn override_json(change: &AppliedOverride) -> Value {
    let replaced = json!({
        "status": change.old_status.name(),
        "score": number(change.old_score),
        "file": change.old_file,
    });
    json!({
        "score": change.score.map(number),
        "file": change.file,
        "comment": change.comment,
        "replaced": replaced,
    })
}

fn problem_json((problem, mark): (&Problem, &Mark)) -> Value {
    json!({
        "name": problem.name,
        "status": mark.status.name(),
        "score": number(mark.score),
        "max_score": number(problem.points),
        "feedback": mark.feedback(),
        "file": mark.file,
        "review": Vec::from_iter(mark.review.iter().map(ToString::to_string)),
        "override": mark.overridden.as_ref().map(override_json),
    })
}

pub fn as_json(key: &Key, students: &[Student]) -> String {
    let student = |student: &Student| {
        json!({
            "name": student.name,
            "id": student.id,
            "late": student.is_late,
            "score": number(student.score()),
            "max_score": number(key.max_score()),
            "problems": Value::from_iter(key.problems().zip(&student.marks).map(problem_json)),
            "unused_files": student.unused_files,
        })
    };
    json::text(&json!({
        "version": json::VERSION,
        "students": Value::from_iter(students.iter().map(student)),
    }))
}

/// The columns `id`, `late` and `overrides` come last, and only if some student has one.
pub fn as_csv(key: &Key, students: &[Student]) -> Vec<u8> {
    let overrides = |student: &Student| {
        let marks = key.problems().zip(&student.marks);
        let changes = marks.filter_map(|(problem, mark)| {
            Some(format!("{}: {}", problem.name, mark.overridden.as_ref()?.sentence(mark.score)))
        });
        Vec::from_iter(changes).join(" ")
    };
    type Cell<'a> = &'a dyn Fn(&Student) -> String;
    let extras: [(&str, Cell); 3] = [
        ("id", &|student| student.id.clone().unwrap_or_default()),
        ("late", &|student| if student.is_late { "late" } else { "" }.to_owned()),
        ("overrides", &overrides),
    ];
    let extras: Vec<_> = extras
        .iter()
        .filter(|(_, text)| students.iter().any(|student| !text(student).is_empty()))
        .collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let problems = key.problems().map(|problem| &*problem.name);
    let header = ["student"]
        .into_iter()
        .chain(problems)
        .chain(["score", "max_score"])
        .chain(extras.iter().map(|(name, _)| *name));
    // Rows of one length, written to memory, cannot fail.
    _ = writer.write_record(header);
    for student in students {
        let scores =
            student.marks.iter().map(|mark| mark.score).chain([student.score(), key.max_score()]);
        let cells =
            [as_cell(&student.name)].into_iter().chain(scores.map(|score| score.to_string()));
        _ = writer
            .write_record(cells.chain(extras.iter().map(|(_, text)| as_cell(&text(student)))));
    }
    writer.into_inner().expect("writing to memory cannot fail")
}
