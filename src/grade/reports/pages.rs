//! The pages: one for each student, and the class's.

use super::class_page::class_page;
use super::parts::{answer, in_colour, page, preformatted, problem_heading};
use crate::grade::key::Key;
use crate::grade::marks::Student;
use crate::render::escape::html;
use crate::spelling::fresh_name;
use rustc_hash::FxHashSet;

const CLASS_PAGE: &str = "index.html";
const MAX_NAME_CHARS: usize = 60;

/// Windows takes these for devices, whatever their extension.
fn is_device(stem: &str) -> bool {
    let stem = stem.to_lowercase();
    let is_numbered = |device| {
        stem.strip_prefix(device).is_some_and(|rest: &str| {
            rest.chars().count() == 1 && rest.chars().all(char::is_numeric)
        })
    };
    matches!(&*stem, "con" | "prn" | "aux" | "nul") || is_numbered("com") || is_numbered("lpt")
}

/// Names that are safe on any system and in a link, and that differ in more than letter case.
fn file_names(students: &[Student]) -> Vec<String> {
    let mut taken = FxHashSet::from_iter([CLASS_PAGE.to_owned()]);
    let name = |student: &Student| {
        let safe = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
        let mut stem: String = student.name.chars().map(safe).take(MAX_NAME_CHARS).collect();
        if is_device(&stem) || stem.is_empty() {
            stem.push('_');
        }
        let numbered = |number| match number {
            1 => format!("{stem}.html"),
            _ => format!("{stem}-{number}.html"),
        };
        fresh_name(1, numbered, |name| taken.insert(name.to_lowercase()))
    };
    students.iter().map(name).collect()
}

fn student_page(key: &Key, student: &Student) -> String {
    let late = if student.is_late { ", handed in late" } else { "" };
    let mut body =
        format!("<p><strong>{} of {}</strong>{late}</p>\n", student.score(), key.max_score());
    if !student.unused_files.is_empty() {
        body += &format!(
            "<p class=\"aside\">Not used: {}</p>\n",
            html(&student.unused_files.join(", "))
        );
    }
    for (index, (problem, mark)) in key.problems().zip(&student.marks).enumerate() {
        let verdict = in_colour(mark.status, mark.status.name());
        let file = mark
            .file
            .as_ref()
            .map(|file| format!(" <span class=\"aside\">in {}</span>", html(file)))
            .unwrap_or_default();
        body += &problem_heading(index, problem);
        body += &format!(
            "<p>{} of {}, {verdict}{file}</p>\n{}",
            mark.score,
            problem.points,
            answer(mark)
        );
        if mark.has_feedback() {
            body += &preformatted(&mark.feedback());
        }
    }
    page(&student.name, "student", &body)
}

/// The name and text of each file, made as it is asked for.
pub fn pages<'a>(
    key: &'a Key,
    students: &'a [Student],
) -> impl Iterator<Item = (String, String)> + 'a {
    let files = file_names(students);
    let index = (CLASS_PAGE.to_owned(), class_page(key, students, &files));
    files
        .into_iter()
        .zip(students)
        .map(|(file, student)| (file, student_page(key, student)))
        .chain([index])
}
