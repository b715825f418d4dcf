//! What several reports share.

use crate::grade::marks::{Mark, Status, Student, total};
use crate::ir::Problem;
use crate::render::documents::html::frame;
use crate::render::escape::html;

const STYLE: &str = include_str!("grading.css");

pub fn mean(students: &[Student]) -> f64 {
    total(students.iter().map(Student::score)) / students.len().max(1) as f64
}

/// Every mark, with the indices of its student and its problem.
pub fn marks(students: &[Student]) -> impl Iterator<Item = (usize, usize, &Mark)> {
    let numbered = students.iter().enumerate();
    numbered.flat_map(|(index, student)| {
        student.marks.iter().enumerate().map(move |(problem, mark)| (index, problem, mark))
    })
}

pub fn overrides(students: &[Student]) -> Vec<(usize, usize, String)> {
    marks(students)
        .filter_map(|(student, problem, mark)| {
            Some((student, problem, mark.overridden.as_ref()?.sentence(mark.score)))
        })
        .collect()
}

pub fn page(title: &str, class: &str, body: &str) -> String {
    let [opening, closing] = frame(title, STYLE, Some(class));
    format!("{opening}<h1>{}</h1>\n{body}{closing}", html(title))
}

/// Its anchor is `p` and the problem's number.
pub fn problem_heading(index: usize, problem: &Problem) -> String {
    let title = if problem.title.is_empty() {
        String::new()
    } else {
        format!(": {}", html(&problem.title))
    };
    format!("<h2 id=\"p{}\">{}{title}</h2>\n", index + 1, html(&problem.name))
}

pub fn in_colour(status: Status, text: &str) -> String {
    format!("<span class=\"{}\">{text}</span>", status.name())
}

pub fn preformatted(text: &str) -> String {
    format!("<pre>{}</pre>\n", Vec::from_iter(text.lines().map(html)).join("\n"))
}

/// The student's own automaton, regex, grammar or list.
pub fn answer(mark: &Mark) -> String {
    let picture = mark.picture.as_ref().map(|picture| format!("<figure>{picture}</figure>\n"));
    picture.or_else(|| mark.text.as_deref().map(preformatted)).unwrap_or_default()
}
