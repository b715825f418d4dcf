//! A page for each student, and one for the instructor about the class.

use super::mean;
use crate::automata::{Budget, StateDiagram};
use crate::diagnostic::counted;
use crate::grade::key::Question;
use crate::grade::{Key, Mark, Mistake, Status, Student};
use crate::render::documents::html::frame;
use crate::render::escape::html;
use crate::render::picture::svg;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Mutex, PoisonError};

const CLASS_PAGE: &str = "index.html";
const MAX_GROUPS: usize = 20;
const BAR_PIXELS: usize = 320;

/// Names that are safe on any system and in a link, and that differ in more than letter case.
fn file_names(students: &[Student]) -> Vec<String> {
    let mut taken = FxHashSet::from_iter([CLASS_PAGE.to_owned()]);
    let name = |student: &Student| {
        let safe = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = student.name.chars().map(safe).take(60).collect();
        let mut names = [format!("{stem}.html")]
            .into_iter()
            .chain((2..).map(|number| format!("{stem}-{number}.html")));
        names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
    };
    students.iter().map(name).collect()
}

fn page(title: &str, body: &str) -> String {
    let [opening, closing] = frame(title);
    format!("{opening}<h1>{}</h1>\n{body}{closing}", html(title))
}

fn heading(question: &Question) -> String {
    let problem = &question.problem;
    let title = if problem.title.is_empty() {
        String::new()
    } else {
        format!(": {}", html(&problem.title))
    };
    format!("<h2>{}{title}</h2>\n", html(&problem.name))
}

fn status(status: Status, text: &str) -> String {
    format!("<span class=\"{}\">{text}</span>", status.name())
}

/// Laying out a picture takes far longer than marking it, and many students draw the same one.
#[derive(Default)]
struct Gallery(Mutex<FxHashMap<String, Option<String>>>);

impl Gallery {
    fn picture(&self, graph: &StateDiagram) -> Option<String> {
        let pictures = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // Positions are floats, which cannot be hashed as they are.
        let description = format!("{graph:?}");
        let known = pictures().get(&description).cloned();
        known.unwrap_or_else(|| {
            let picture = svg(graph, &Budget::default()).ok();
            pictures().entry(description).or_insert(picture).clone()
        })
    }

    /// The student's own automaton or regex.
    fn answer(&self, mark: &Mark) -> String {
        let picture = mark.drawing.as_ref().and_then(|graph| self.picture(graph));
        let regex =
            mark.regex.as_ref().map(|regex| format!("<p><code>{}</code></p>\n", html(regex)));
        picture.map(|picture| format!("<figure>{picture}</figure>\n")).or(regex).unwrap_or_default()
    }
}

fn student_page(key: &Key, student: &Student, gallery: &Gallery) -> String {
    let mut body = format!("<p><strong>{} of {}</strong></p>\n", student.score(), key.max_score());
    for (question, mark) in key.questions.iter().zip(&student.marks) {
        let verdict = status(mark.status, mark.status.name());
        body += &format!(
            "{}<p>{} of {}, {verdict}</p>\n{}",
            heading(question),
            mark.score,
            question.problem.points,
            gallery.answer(mark)
        );
        if mark.status != Status::Correct {
            body += &format!(
                "<pre>{}</pre>\n",
                Vec::from_iter(mark.feedback.lines().map(html)).join("\n")
            );
        }
    }
    page(&student.name, &body)
}

fn distribution(key: &Key, students: &[Student]) -> String {
    let mut counts = [0; 11];
    for student in students {
        let tenths = if student.score() >= key.max_score() {
            10
        } else {
            (10.0 * student.score() / key.max_score()) as usize
        };
        counts[tenths.min(10)] += 1;
    }
    let tallest = counts.into_iter().max().unwrap_or(0).max(1);
    let row = |(tenth, count): (usize, usize)| {
        let range = if tenth == 10 {
            "100%".to_owned()
        } else {
            format!("{}–{}%", 10 * tenth, 10 * tenth + 9)
        };
        format!(
            "<tr><td>{range}</td><td><span class=\"bar\" \
             style=\"width:{}px\"></span>{count}</td></tr>\n",
            BAR_PIXELS * count / tallest
        )
    };
    format!(
        "<h2>Scores</h2>\n<table>\n{}</table>\n",
        String::from_iter(counts.into_iter().enumerate().rev().map(row))
    )
}

fn problem_section(
    index: usize,
    question: &Question,
    students: &[Student],
    links: &[String],
    gallery: &Gallery,
) -> String {
    let marks = || students.iter().map(|student| &student.marks[index]);
    let counts =
        Status::ALL.map(|wanted| (wanted, marks().filter(|mark| mark.status == wanted).count()));
    let counts = counts
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|&(kind, count)| status(kind, &format!("{count} {}", kind.name())));
    let mut section =
        format!("{}<p>{}</p>\n", heading(question), Vec::from_iter(counts).join(", "));
    let mut groups: indexmap::IndexMap<_, (&Mark, &Mistake, Vec<&str>)> = Default::default();
    for (mark, link) in marks().zip(links) {
        if let Some(mistake) = &mark.mistake {
            groups.entry(&mistake.language).or_insert((mark, mistake, Vec::new())).2.push(link);
        }
    }
    groups.sort_by(|_, a, _, b| b.2.len().cmp(&a.2.len()));
    for (example, mistake, members) in groups.values().take(MAX_GROUPS) {
        let who = counted(members.len(), "student");
        section += &format!(
            "<h3>{who}: {}</h3>\n{}<p>{}</p>\n",
            html(&mistake.witnesses),
            gallery.answer(example),
            members.join(", ")
        );
    }
    if groups.len() > MAX_GROUPS {
        section += &format!(
            "<p class=\"aside\">{} left out</p>\n",
            counted(groups.len() - MAX_GROUPS, "rarer wrong language")
        );
    }
    section
}

fn class_page(key: &Key, students: &[Student], files: &[String], gallery: &Gallery) -> String {
    let link = |(student, file): (&Student, &String)| {
        format!("<a href=\"{}\">{}</a>", html(file), html(&student.name))
    };
    let links: Vec<_> = students.iter().zip(files).map(link).collect();
    let mut body = format!(
        "<p>{}, mean {:.2} of {}</p>\n{}",
        counted(students.len(), "student"),
        mean(students),
        key.max_score(),
        distribution(key, students)
    );
    body.extend(
        key.questions
            .iter()
            .enumerate()
            .map(|(index, question)| problem_section(index, question, students, &links, gallery)),
    );
    let headings: String =
        super::problem_names(key).map(|name| format!("<th>{}</th>", html(&name))).collect();
    body +=
        &format!("<h2>Students</h2>\n<table>\n<tr><th>student</th>{headings}<th>score</th></tr>\n");
    for (student, link) in students.iter().zip(&links) {
        let cells: String = student
            .marks
            .iter()
            .map(|mark| format!("<td>{}</td>", status(mark.status, &mark.score.to_string())))
            .collect();
        body += &format!("<tr><td>{link}</td>{cells}<td>{}</td></tr>\n", student.score());
    }
    page("The class", &(body + "</table>\n"))
}

/// The name and text of each file. Calls `done` after each student's.
pub fn pages(key: &Key, students: &[Student], done: impl Fn() + Sync) -> Vec<(String, String)> {
    let (files, gallery) = (file_names(students), Gallery::default());
    let page = |(file, student): (&String, &Student)| {
        let text = student_page(key, student, &gallery);
        done();
        (file.clone(), text)
    };
    let mut pages: Vec<_> = files.par_iter().zip(students).map(page).collect();
    pages.push((CLASS_PAGE.to_owned(), class_page(key, students, &files, &gallery)));
    pages
}
