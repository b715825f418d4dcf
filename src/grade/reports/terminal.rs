//! The report on the terminal: scores, overrides, the review list, and one student's feedback.

use super::parts::{mean, overrides};
use super::review_list::{review_count, review_list};
use crate::diagnostic::{brief, counted};
use crate::explain::document::Table;
use crate::grade::key::Key;
use crate::grade::marks::{Mark, Status, Student};
use crate::render::documents::text;
use crate::render::wrap::hanging;
use crate::spelling::printable;
use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

/// The rest of the students in a row of the review list are only counted.
const MAX_LISTED_STUDENTS: usize = 10;

fn cell(mark: &Mark) -> String {
    let score = format!("{}{}", mark.score, if mark.overridden.is_some() { "*" } else { "" });
    if mark.status == Status::Correct { score } else { format!("{score} {}", mark.status.name()) }
}

/// `22 correct, 2 wrong, 1 missing`
fn tally(student: &Student) -> String {
    let mut counts = IndexMap::from([(Status::Correct.name(), 0)]);
    for mark in &student.marks {
        *counts.entry(mark.status.name()).or_default() += 1;
    }
    Vec::from_iter(counts.iter().map(|(status, count)| format!("{count} {status}"))).join(", ")
}

#[derive(Clone, Copy)]
enum Detail {
    EachProblem,
    Tally,
}

fn table(key: &Key, students: &[Student], detail: Detail) -> String {
    let has_ids =
        students.iter().any(|student| student.id.as_ref().is_some_and(|id| *id != student.name));
    let mut header = vec!["student".to_owned()];
    header.extend(has_ids.then(|| "id".to_owned()));
    let stubs = header.len();
    match detail {
        Detail::EachProblem => header.extend(key.problems().map(|problem| problem.name.clone())),
        Detail::Tally => header.push("answers".to_owned()),
    }
    header.push(format!("of {}", key.max_score()));
    let row = |index: usize| {
        let student = &students[index];
        let mut row = vec![brief(&student.name) + if student.is_late { " (late)" } else { "" }];
        row.extend(has_ids.then(|| brief(student.id.as_deref().unwrap_or(""))));
        match detail {
            Detail::EachProblem => row.extend(student.marks.iter().map(cell)),
            Detail::Tally => row.push(tally(student)),
        }
        row.push(student.score().to_string());
        row
    };
    let lines =
        text::lines(&Table { stubs, ..Table::new(header, students.len(), usize::MAX, row) });
    format!(
        "{}\n\n{}, mean {:.2} of {}\n",
        lines.join("\n"),
        counted(students.len(), "student"),
        mean(students),
        key.max_score()
    )
}

/// Long lines wrap at `width`.
pub fn for_terminal(key: &Key, students: &[Student], width: Option<usize>) -> String {
    let mut text = table(key, students, Detail::EachProblem);
    if width.is_some_and(|width| text.lines().any(|line| line.width() > width)) {
        text = table(key, students, Detail::Tally);
        text += "Each problem's scores are too wide to show here: see `--csv` or `--html`.\n";
    }
    let place = |student: usize, problem: usize| {
        format!("{}, {}", brief(&students[student].name), key.problem(problem).name)
    };
    let overrides = overrides(students);
    if !overrides.is_empty() {
        text += &format!("\n── {} (*) ──\n", counted(overrides.len(), "override"));
    }
    for (student, problem, sentence) in overrides {
        text += &(hanging("  ", &format!("{}: {sentence}", place(student, problem)), width) + "\n");
    }
    let rows = review_list(key, students);
    if !rows.is_empty() {
        text += &format!("\n── {} to review ──\n", review_count(students));
    }
    for row in rows {
        text +=
            &(hanging("  ", &format!("{}: {}", row.stake(), printable(&row.reason)), width) + "\n");
        for entry in row.entries.iter().take(MAX_LISTED_STUDENTS) {
            let line = format!("{}, {}", brief(&students[entry.student].name), entry.summary(key));
            text += &(hanging("    - ", &line, width) + "\n");
        }
        if let rest @ 1.. = row.entries.len().saturating_sub(MAX_LISTED_STUDENTS) {
            text += &format!("    - and {rest} more: see `--html` or `--json`\n");
        }
    }
    if let [student] = students {
        for (problem, mark) in
            key.problems().zip(&student.marks).filter(|(_, mark)| mark.has_feedback())
        {
            text += &format!("\n── {} ──\n{}\n", problem.name, mark.feedback());
        }
    }
    text
}
