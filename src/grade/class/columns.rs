//! The columns of a gradebook: which hold the students, the grade, its maximum and the feedback.

use super::spreadsheet::{Spreadsheet, cell_text, decimal};
use crate::diagnostic::{Code, Diagnostic, backticked, some_of};

/// A title or two may stand above the headings, but not many rows.
const MAX_TITLE_ROWS: usize = 10;

const ID_HEADINGS: [&str; 7] =
    ["id", "username", "user name", "student id", "login", "sis login id", "email"];
const GRADE_HEADINGS: [&str; 5] = ["grade", "score", "mark", "points", "total"];
const NAME_HEADINGS: [&str; 4] = ["student", "name", "full name", "student name"];

/// The beginnings of Moodle's last heading in some of its languages.
const FEEDBACK_WORDS: [&str; 7] =
    ["feedback", "comment", "coment", "komment", "retroal", "palaute", "återkoppl"];

pub struct GradebookColumns {
    /// The row of the headings.
    pub top: usize,
    /// The rows that are students.
    pub students: Vec<usize>,
    pub id: Option<usize>,
    /// One column, or the first name and the last.
    pub name: Vec<usize>,
    pub grade: usize,
    /// As it is written.
    pub maximum: Option<String>,
    pub feedback: Option<usize>,
    /// The id is the number at the end of `Participant 7001`.
    pub is_moodle: bool,
}

/// The number of `Participant 7001`, in any language.
pub fn participant(text: &str) -> Option<&str> {
    let word = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.len() < text.len()
        && word.chars().count() > 2
        && !word.contains(|c: char| c.is_ascii_digit()))
    .then(|| &text[word.len()..])
}

/// `Homework 1` of `Homework 1 (77)` or of `Homework 1 [Total Pts: 2 Score] |534283`.
fn title_of(heading: &str) -> Option<&str> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let canvas = heading
        .strip_suffix(')')
        .and_then(|front| front.rsplit_once(" ("))
        .filter(|(_, id)| is_number(id));
    let blackboard = heading.rsplit_once('|').filter(|(_, id)| is_number(id.trim()));
    let blackboard =
        blackboard.map(|(front, _)| front.rsplit_once('[').map_or(front, |(title, _)| title));
    canvas.map(|(title, _)| title).or(blackboard).map(str::trim)
}

/// The number in the brackets of one of Blackboard's headings.
fn points_in(heading: &str) -> Option<String> {
    let inside = heading.rsplit_once('[')?.1.split_once(']')?.0;
    inside.split_whitespace().find(|word| decimal(word).is_some()).map(str::to_owned)
}

struct HeadedSheet<'a> {
    sheet: &'a Spreadsheet,
    top: usize,
}

impl HeadedSheet<'_> {
    fn heading(&self, column: usize) -> &str {
        cell_text(&self.sheet.rows[self.top], column)
    }

    fn columns(&self) -> std::ops::Range<usize> {
        0..self.sheet.rows[self.top].len()
    }

    fn headed(&self, headings: &[&str]) -> Option<usize> {
        headings.iter().find_map(|wanted| {
            self.columns().find(|&column| self.heading(column).eq_ignore_ascii_case(wanted))
        })
    }

    fn rows_with(&self, is_student: impl Fn(&[String]) -> bool) -> Vec<usize> {
        (self.top + 1..self.sheet.rows.len())
            .filter(|&row| is_student(&self.sheet.rows[row]))
            .collect()
    }

    fn error(&self, message: &str, help: String) -> Diagnostic {
        Diagnostic::error(Code::BadRoster, format!("{} {message}", self.sheet.name)).help(help)
    }

    /// The column that `text` picks, or else the only one of `candidates`.
    fn choose(&self, candidates: &[usize], text: Option<&str>) -> Result<usize, Diagnostic> {
        let listed = |columns: &[usize]| {
            some_of(columns.iter().map(|&column| backticked(self.heading(column))), 12)
        };
        let pool =
            if candidates.is_empty() { self.columns().collect() } else { candidates.to_vec() };
        let Some(text) = text.map(|text| text.trim().to_lowercase()) else {
            let help = format!("pick one with `--column`: {}", listed(&pool));
            return match candidates {
                [only] => Ok(*only),
                _ => Err(self.error("has no single column for an assignment", help)),
            };
        };
        let lower = |column: usize| self.heading(column).to_lowercase();
        let is_exact =
            |&column: &usize| lower(column) == text || title_of(&lower(column)) == Some(&text);
        let exact: Vec<_> = self.columns().filter(is_exact).collect();
        let found = if exact.is_empty() {
            pool.iter().copied().filter(|&column| lower(column).contains(&text)).collect()
        } else {
            exact
        };
        match found[..] {
            [only] => Ok(only),
            [] => Err(self.error(
                &format!("has no column {}", backticked(&text)),
                format!("it has {}", listed(&pool)),
            )),
            _ => Err(self.error(
                &format!("has several columns like {}", backticked(&text)),
                format!("give more of one: {}", listed(&found)),
            )),
        }
    }

    /// Its headings are in the site's language, so the columns are told by what they hold.
    fn moodle(&self, column: Option<&str>) -> Option<Result<GradebookColumns, Diagnostic>> {
        let rows = &self.sheet.rows;
        let is_filled =
            |row: &[String]| (0..row.len()).any(|column| !cell_text(row, column).is_empty());
        let id = self
            .headed(&["identifier"])
            .or_else(|| self.columns().find(|&column| !self.heading(column).is_empty()))?;
        let students = self.rows_with(|row| participant(cell_text(row, id)).is_some());
        let first = &rows[*students.first()?];
        let is_constant = |column: usize| {
            students.iter().all(|&row| cell_text(&rows[row], column) == cell_text(first, column))
        };
        let is_maximum =
            |column: usize| decimal(cell_text(first, column)).is_some() && is_constant(column);
        let has_decimals = |column: usize| cell_text(first, column).contains(['.', ',']);
        let found = || {
            self.columns()
                .rfind(|&column| column > id + 1 && is_maximum(column) && has_decimals(column))
        };
        let is_english = self.headed(&["identifier"]).is_some();
        if !is_english
            && (self.headed(&ID_HEADINGS[1..]).is_some()
                || 2 * students.len() <= self.rows_with(is_filled).len())
        {
            return None;
        }
        let maximum = self.headed(&["maximum grade"]).or_else(found)?;
        let grade = match column {
            Some(_) => self.choose(&[], column),
            None => Ok(self.headed(&["grade"]).unwrap_or(maximum.saturating_sub(1))),
        };
        let is_feedback = |&column: &usize| {
            FEEDBACK_WORDS.iter().any(|word| self.heading(column).to_lowercase().contains(word))
        };
        // The date of the last grade comes just before the feedback, and is never empty.
        let last = self.columns().rfind(|&column| !self.heading(column).is_empty());
        let feedback = self
            .columns()
            .rfind(is_feedback)
            .or(last.filter(|&last| last > maximum + 1 && cell_text(first, last).is_empty()));
        Some(grade.map(|grade| GradebookColumns {
            top: self.top,
            id: Some(id),
            name: vec![self.headed(&NAME_HEADINGS).unwrap_or(id + 1)],
            grade,
            maximum: Some(cell_text(first, maximum).to_owned()),
            feedback,
            is_moodle: true,
            students,
        }))
    }

    /// Canvas's, Blackboard's, or any with a column of ids or names.
    fn by_headings(&self, column: Option<&str>) -> Option<Result<GradebookColumns, Diagnostic>> {
        let is_blackboard = self.columns().any(|column| {
            self.heading(column).contains('|') && title_of(self.heading(column)).is_some()
        });
        // Blackboard's first three columns are the same in every language.
        let id = self.headed(&ID_HEADINGS).or(is_blackboard.then_some(2));
        let split_name = self
            .headed(&["first name", "firstname"])
            .zip(self.headed(&["last name", "lastname"]))
            .or(is_blackboard.then_some((1, 0)));
        let name = self
            .headed(&NAME_HEADINGS)
            .map(|column| vec![column])
            .or(split_name.map(|(first, last)| vec![first, last]))
            .unwrap_or_default();
        let key_column = id.or(name.first().copied())?;
        let rows = &self.sheet.rows;
        let is_points = |row: &&Vec<String>| {
            (0..row.len())
                .any(|column| cell_text(row, column).eq_ignore_ascii_case("points possible"))
        };
        let points = rows.iter().skip(self.top + 1).find(is_points);
        let is_read_only =
            |column: usize| points.is_some_and(|row| cell_text(row, column).contains("read only"));
        let mut candidates: Vec<_> = self
            .columns()
            .filter(|&column| title_of(self.heading(column)).is_some() && !is_read_only(column))
            .collect();
        if candidates.is_empty() {
            candidates.extend(self.headed(&GRADE_HEADINGS).filter(|_| column.is_none()));
        }
        let chosen = self.choose(&candidates, column).and_then(|grade| {
            if Some(grade) != id && !name.contains(&grade) {
                return Ok(grade);
            }
            let message = format!(
                "has its students in {}, and not their grades",
                backticked(self.heading(grade))
            );
            Err(self.error(&message, "add an empty column `Grade`".to_owned()))
        });
        Some(chosen.map(|grade| {
            GradebookColumns {
                top: self.top,
                students: self.rows_with(|row| !cell_text(row, key_column).is_empty()),
                id,
                name,
                grade,
                maximum: points
                    .map(|row| cell_text(row, grade).to_owned())
                    .or_else(|| points_in(self.heading(grade))),
                feedback: None,
                is_moodle: false,
            }
        }))
    }
}

/// `column` is what `--column` says.
pub fn find_columns(
    sheet: &Spreadsheet,
    column: Option<&str>,
) -> Result<GradebookColumns, Diagnostic> {
    let filled =
        |top: &usize| sheet.rows[*top].iter().filter(|cell| !cell.trim().is_empty()).count() > 1;
    let mut tops = (0..sheet.rows.len().min(MAX_TITLE_ROWS))
        .filter(filled)
        .map(|top| HeadedSheet { sheet, top });
    tops.find_map(|own| own.moodle(column).or_else(|| own.by_headings(column))).unwrap_or_else(
        || {
            let help = "give the gradebook as Canvas, Moodle or Blackboard exports it, or one \
                        with a column `ID`, `Username` or `Student`";
            Err(Diagnostic::error(
                Code::BadRoster,
                format!("{} has no column of students", sheet.name),
            )
            .help(help))
        },
    )
}
