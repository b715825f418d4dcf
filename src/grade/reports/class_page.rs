//! The instructor's page about the class.

use super::groups::{WrongGroup, wrong_groups};
use super::parts::{answer, in_colour, mean, overrides, page, problem_heading};
use super::review_list::{review_count, review_list};
use crate::diagnostic::counted;
use crate::grade::key::Key;
use crate::grade::marks::{Status, Student};
use crate::render::documents::html::sentence;
use crate::render::escape::html;

/// Of each problem's groups, the rest are listed without their answers.
const MAX_PICTURED_GROUPS: usize = 12;
const MAX_UNFOLDED_STUDENTS: usize = 3;
const BAR_PIXELS: usize = 200;

struct ClassPage<'a> {
    key: &'a Key,
    students: &'a [Student],
    /// Each student's page.
    files: &'a [String],
}

impl ClassPage<'_> {
    /// To a student's page, at a problem if one is given.
    fn link(&self, student: usize, problem: Option<usize>, text: &str) -> String {
        let anchor = problem.map(|problem| format!("#p{}", problem + 1)).unwrap_or_default();
        format!("<a href=\"{}{anchor}\">{}</a>", html(&self.files[student]), html(text))
    }

    fn names(&self, members: &[usize], problem: Option<usize>) -> String {
        let link = |&student: &usize| self.link(student, problem, &self.students[student].name);
        Vec::from_iter(members.iter().map(link)).join(", ")
    }

    fn those(&self, is_wanted: impl Fn(&Student) -> bool) -> Vec<usize> {
        (0..self.students.len()).filter(|&index| is_wanted(&self.students[index])).collect()
    }

    fn problem_link(&self, problem: usize) -> String {
        format!("<a href=\"#p{}\">{}</a>", problem + 1, html(&self.key.problem(problem).name))
    }

    fn contents(&self) -> String {
        let problems = Vec::from_iter(
            (0..self.key.problems().len()).map(|problem| self.problem_link(problem)),
        )
        .join(" ");
        let sections = "<a href=\"#review\">To review</a> <a href=\"#students\">Students</a> <a \
                        href=\"#scores\">Scores</a>";
        format!("<nav><p>{sections}</p>\n<p>{problems}</p></nav>\n")
    }

    fn place_cells(&self, student: usize, problem: usize) -> String {
        format!(
            "<td>{}</td><td>{}</td>",
            self.link(student, Some(problem), &self.students[student].name),
            self.problem_link(problem)
        )
    }

    fn review_list(&self) -> String {
        let rows = review_list(self.key, self.students);
        let mut section =
            format!("<h2 id=\"review\">To review: {}</h2>\n", review_count(self.students));
        if !rows.is_empty() {
            section += "<div class=\"scroll\" tabindex=\"0\"><table class=\"list\">\n<tr><th>at \
                        stake</th><th>why</th><th>who</th></tr>\n";
            for row in &rows {
                let entries = row.entries.iter().map(|entry| {
                    let name = &self.students[entry.student].name;
                    let link = self.link(entry.student, Some(entry.answers[0].0), name);
                    format!("<p>{link}, {}</p>", html(&entry.summary(self.key)))
                });
                let mut who = String::from_iter(entries);
                if row.entries.len() > MAX_UNFOLDED_STUDENTS {
                    let count = counted(row.entries.len(), "student");
                    who = format!("<details><summary>{count}</summary>{who}</details>");
                }
                section += &format!(
                    "<tr><td>{}</td><td class=\"wide\">{}</td><td class=\"wide who\">{who}</td></tr>\n",
                    row.stake(),
                    sentence(&row.reason)
                );
            }
            section += "</table></div>\n";
        }
        let overrides = overrides(self.students);
        if !overrides.is_empty() {
            section += &format!(
                "<h3>{}</h3>\n<table class=\"list\">\n",
                counted(overrides.len(), "override")
            );
            for (student, problem, text) in overrides {
                section += &format!(
                    "<tr>{}<td class=\"wide\">{}</td></tr>\n",
                    self.place_cells(student, problem),
                    html(&text)
                );
            }
            section += "</table>\n";
        }
        section
    }

    fn student_table(&self) -> String {
        let legend =
            Vec::from_iter(Status::ALL.map(|status| in_colour(status, status.name()))).join(" ");
        let headings: String = (0..self.key.problems().len())
            .map(|problem| format!("<th>{}</th>", self.problem_link(problem)))
            .collect();
        let mut section = format!(
            "<h2 id=\"students\">Students</h2>\n<p class=\"key\">{legend} <span \
             class=\"review\">to review</span> <span>* overridden</span></p>\n<table \
             class=\"marks\">\n<tr><th class=\"name\">student</th><th>of {}</th>{headings}</tr>\n",
            self.key.max_score()
        );
        for (index, student) in self.students.iter().enumerate() {
            let name = student.name.clone() + if student.is_late { " (late)" } else { "" };
            section += &format!(
                "<tr><td class=\"name\">{}</td><td><strong>{}</strong></td>",
                self.link(index, None, &name),
                student.score()
            );
            for (problem, mark) in student.marks.iter().enumerate() {
                let text = match (&mark.overridden, mark.status) {
                    (Some(_), _) => format!("{}*", mark.score),
                    (None, Status::Missing) => "–".to_owned(),
                    (None, _) => mark.score.to_string(),
                };
                let review = if mark.review.is_empty() { "" } else { " review" };
                section += &format!(
                    "<td class=\"{0}{review}\" title=\"{0}\">{1}</td>",
                    mark.status.name(),
                    self.link(index, Some(problem), &text)
                );
            }
            section += "</tr>\n";
        }
        section + "</table>\n"
    }

    fn distribution(&self) -> String {
        let most = self.key.max_score();
        let tenths = |student: &Student| {
            if student.score() >= most { 10 } else { (10.0 * student.score() / most) as usize }
        };
        let bands: Vec<_> =
            (0..=10).map(|band| self.those(|student| tenths(student) == band)).collect();
        let tallest = bands.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let mut section = "<h2 id=\"scores\">Scores</h2>\n<table class=\"list\">\n".to_owned();
        for (band, members) in bands.iter().enumerate().rev() {
            let range = if band == 10 {
                "100%".to_owned()
            } else {
                format!("{}–{}%", 10 * band, 10 * band + 9)
            };
            let bar = format!(
                "<span class=\"bar\" style=\"width:{}px\"></span>",
                BAR_PIXELS * members.len() / tallest
            );
            section += &format!(
                "<tr><td>{range}</td><td>{bar}{}</td><td class=\"wide names\">{}</td></tr>\n",
                members.len(),
                self.names(members, None)
            );
        }
        section + "</table>\n"
    }

    fn group(&self, group: &WrongGroup, problem: usize, shows_answer: bool) -> String {
        let scores = if group.lowest == group.highest {
            group.lowest.to_string()
        } else {
            format!("{} to {}", group.lowest, group.highest)
        };
        let status = group.example.status;
        format!(
            "<div class=\"group\"><h3>{}: {}</h3>\n<p>{scores} of {}, {}</p>\n{}<p \
             class=\"names\">{}</p></div>\n",
            counted(group.members.len(), "student"),
            sentence(&group.heading),
            self.key.problem(problem).points,
            in_colour(status, status.name()),
            if shows_answer { answer(group.example) } else { String::new() },
            self.names(&group.members, Some(problem))
        )
    }

    fn problem_section(&self, problem: usize) -> String {
        let mut section = problem_heading(problem, self.key.problem(problem));
        for status in Status::ALL {
            let members = self.those(|student| student.marks[problem].status == status);
            if !members.is_empty() {
                let count = in_colour(status, &format!("{} {}", members.len(), status.name()));
                section += &format!(
                    "<details><summary>{count}</summary><p class=\"names\">{}</p></details>\n",
                    self.names(&members, Some(problem))
                );
            }
        }
        let groups = wrong_groups(self.students, problem);
        let (common, rare) = groups.split_at(groups.len().min(MAX_PICTURED_GROUPS));
        let cards = |groups: &[WrongGroup], shows_answer| {
            format!(
                "<div class=\"groups\">\n{}</div>\n",
                String::from_iter(groups.iter().map(|group| self.group(
                    group,
                    problem,
                    shows_answer
                )))
            )
        };
        section += &cards(common, true);
        if !rare.is_empty() {
            section += &format!(
                "<details><summary>{}</summary>\n{}</details>\n",
                counted(rare.len(), "rarer mistake"),
                cards(rare, false)
            );
        }
        section
    }
}

pub fn class_page(key: &Key, students: &[Student], files: &[String]) -> String {
    let class = ClassPage { key, students, files };
    let mut body = format!(
        "<p>{}, mean {:.2} of {}</p>\n",
        counted(students.len(), "student"),
        mean(students),
        key.max_score()
    );
    body.extend([
        class.contents(),
        class.review_list(),
        class.student_table(),
        class.distribution(),
    ]);
    body.extend((0..key.problems().len()).map(|problem| class.problem_section(problem)));
    page("The class", "class", &body)
}
