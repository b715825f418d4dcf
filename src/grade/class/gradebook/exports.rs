//! The gradebooks that are read by their headings: Canvas's, Blackboard's, Brightspace's and plain
//! tables.

use super::columns::{
    GradebookColumns, HeadedSheet, blackboard_title, brightspace_title, canvas_title,
};
use crate::diagnostic::Diagnostic;
use crate::grade::class::layouts::CourseSystem;
use crate::grade::class::spreadsheet::decimal;

const ID_HEADINGS: &str = "id|username|user name|student id|login|sis login id|email|\
    orgdefinedid|sis user id|identifier|id number|user id|login id|netid|github_username|\
    github username|e-mail|email address";
const NAME_HEADINGS: &str = "student|name|full name|student name";
const FIRST_NAME_HEADINGS: &str = "first name|firstname|given name";
const LAST_NAME_HEADINGS: &str = "last name|lastname|surname|family name";
pub const GRADE_HEADINGS: &str = "grade|score|mark|points|total";

/// Whether a cell says that no grade has been given.
pub fn is_ungraded(cell: &str) -> bool {
    matches!(cell, "" | "-" | "Needs Grading")
}

/// Whether a cell says that the student need not do the assignment.
pub fn is_excused(cell: &str) -> bool {
    ["EX", "excused", "exempt"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// The number in `[Total Pts: 2 Score]` or `<Numeric MaxPoints:2 Weight:5>`.
fn maximum_in(heading: &str, [open, close]: [char; 2]) -> Option<&str> {
    let inside = heading.rsplit_once(open)?.1.split_once(close)?.0;
    inside.split([' ', ':']).find(|word| decimal(word).is_some())
}

impl HeadedSheet<'_> {
    fn titled(&self, title_of: fn(&str) -> Option<&str>) -> Vec<usize> {
        self.columns().filter(|&column| title_of(self.heading(column)).is_some()).collect()
    }

    pub fn name_columns(&self) -> Vec<usize> {
        let first = self.headed(FIRST_NAME_HEADINGS);
        match (self.headed(NAME_HEADINGS), first.zip(self.headed(LAST_NAME_HEADINGS))) {
            (Some(whole), _) => vec![whole],
            (None, Some((first, last))) => vec![first, last],
            (None, None) => Vec::new(),
        }
    }

    /// The columns of ids, with `first` before the others.
    fn id_columns(&self, first: Option<usize>) -> Vec<usize> {
        let others = self.all_headed(ID_HEADINGS).into_iter().filter(|&id| Some(id) != first);
        first.into_iter().chain(others).collect()
    }

    /// All but the grade.
    fn with_students(&self, ids: Vec<usize>, name: Vec<usize>) -> GradebookColumns {
        GradebookColumns {
            top: self.top,
            students: self.rows_filled_in(&[&ids[..], &name].concat()),
            ids,
            name,
            group: self.group_column(),
            ..GradebookColumns::default()
        }
    }

    fn assignment(&self, all: &[usize], wanted: Option<&str>) -> Result<usize, Diagnostic> {
        wanted.map_or_else(|| self.only(all), |text| self.picked(all, text))
    }

    /// Canvas's row `Points Possible`, which has no id and stands before the students.
    fn points_row(&self) -> Option<usize> {
        let id = self.headed("id")?;
        let has_number = |&row: &usize| {
            self.columns().any(|column| {
                let cell = self.cell(row, column);
                decimal(cell).is_some() || cell.eq_ignore_ascii_case("points possible")
            })
        };
        let is_labelled = |&row: &usize| {
            self.sheet.rows[row]
                .iter()
                .any(|cell| cell.trim().eq_ignore_ascii_case("points possible"))
        };
        let has_no_id = |&row: &usize| self.cell(row, id).is_empty();
        let mut rows = self.top + 1..self.sheet.rows.len();
        // In another language, only its place tells it.
        let translated = rows.clone().take_while(has_no_id).find(has_number);
        let translated = translated.filter(|_| self.headed("section").is_some());
        rows.find(|row| has_no_id(row) && is_labelled(row)).or(translated)
    }

    fn system(&self) -> Option<CourseSystem> {
        let has = |headings: &str| self.headed(headings).is_some();
        let is_canvas = has("id")
            && !self.titled(canvas_title).is_empty()
            && (self.points_row().is_some() || has("sis login id|sis user id"));
        if has("end-of-line indicator") {
            Some(CourseSystem::Brightspace)
        } else if is_canvas {
            Some(CourseSystem::Canvas)
        } else if !self.titled(blackboard_title).is_empty() {
            Some(CourseSystem::Blackboard)
        } else {
            let is_numeric = |column: usize| self.heading(column).contains("<Numeric");
            self.columns().any(is_numeric).then_some(CourseSystem::Brightspace)
        }
    }

    fn canvas(&self, wanted: Option<&str>) -> Result<GradebookColumns, Diagnostic> {
        let mut columns = self.with_students(self.id_columns(None), self.name_columns());
        columns.students = self.rows_filled_in(&columns.ids[..1]);
        let points = self.points_row();
        let is_read_only = |&column: &usize| {
            points.is_some_and(|row| self.cell(row, column).contains("read only"))
        };
        let mut assignments = self.titled(canvas_title);
        assignments.retain(|column| !is_read_only(column));
        let grade = self.assignment(&assignments, wanted)?;
        self.keep_apart(grade, self.columns().filter(is_read_only), "what Canvas works out")?;
        assignments.retain(|&column| column != grade);
        Ok(GradebookColumns {
            grade,
            maximum: points.map(|row| self.cell(row, grade).to_owned()),
            also_uploaded: assignments,
            ..columns
        })
    }

    fn blackboard(&self, wanted: Option<&str>) -> Result<GradebookColumns, Diagnostic> {
        // The first three columns are the same in every language.
        let login = self.headed("username|user name");
        let login = login.or(self.headed(ID_HEADINGS).filter(|&id| id <= 2)).unwrap_or(2);
        let mut name = self.name_columns();
        if name.is_empty() && login == 2 {
            name = vec![1, 0];
        }
        let grade = self.assignment(&self.titled(blackboard_title), wanted)?;
        Ok(GradebookColumns {
            grade,
            maximum: maximum_in(self.heading(grade), ['[', ']']).map(str::to_owned),
            ..self.with_students(self.id_columns(Some(login)), name)
        })
    }

    fn brightspace(&self, wanted: Option<&str>) -> Result<GradebookColumns, Diagnostic> {
        let grade = self.assignment(&self.titled(brightspace_title), wanted)?;
        self.keep_apart(grade, self.headed("end-of-line indicator"), "the ends of rows")?;
        Ok(GradebookColumns {
            grade,
            maximum: maximum_in(self.heading(grade), ['<', '>']).map(str::to_owned),
            ..self.with_students(self.id_columns(None), self.name_columns())
        })
    }

    /// The column that a plain table keeps for this assignment. One that holds something may be
    /// another assignment's, so it is taken only if it looks like the result of an earlier run.
    fn plain_grade(&self, students: &[usize]) -> Result<usize, Diagnostic> {
        let all_cells = |column: usize, holds: fn(&str) -> bool| {
            students.iter().all(|&row| {
                let cell = self.cell(row, column);
                is_ungraded(cell) || is_excused(cell) || holds(cell)
            })
        };
        let is_free = |column: usize| all_cells(column, |_| false);
        let has_scores = |column: usize| all_cells(column, |cell| decimal(cell).is_some());
        let mut candidates = self.all_headed(GRADE_HEADINGS);
        let is_named = !candidates.is_empty();
        if !is_named {
            candidates = self.titled(canvas_title);
        }
        let free: Vec<_> = candidates.iter().copied().filter(|&column| is_free(column)).collect();
        match (&self.all_headed("grade")[..], &free[..], &candidates[..]) {
            (&[grade], ..) if is_free(grade) || free.is_empty() && has_scores(grade) => Ok(grade),
            ([], &[only], _) if is_named || candidates.len() == 1 => Ok(only),
            ([], [], &[only]) if is_named && has_scores(only) && self.headed("total").is_none() => {
                Ok(only)
            }
            _ => Err(self.no_single_column(&[])),
        }
    }

    fn plain(&self, wanted: Option<&str>) -> Result<GradebookColumns, Diagnostic> {
        let mut columns = self.with_students(self.id_columns(None), self.name_columns());
        let points = self.points_row();
        columns.students.retain(|&row| Some(row) != points);
        let grade = match wanted {
            Some(text) => self.picked(&[], text)?,
            None => self.plain_grade(&columns.students)?,
        };
        let maximum = points.map(|row| self.cell(row, grade).to_owned());
        Ok(GradebookColumns { grade, maximum, ..columns })
    }

    /// `wanted` is what `--column` says. The result is `None` if no column holds students.
    pub fn export(&self, wanted: Option<&str>) -> Result<Option<GradebookColumns>, Diagnostic> {
        let system = self.system();
        let has_students = self.headed(ID_HEADINGS).is_some() || !self.name_columns().is_empty();
        let columns = match system {
            Some(CourseSystem::Blackboard) => self.blackboard(wanted)?,
            _ if !has_students => return Ok(None),
            Some(CourseSystem::Canvas) => self.canvas(wanted)?,
            Some(CourseSystem::Brightspace) => self.brightspace(wanted)?,
            Some(CourseSystem::Moodle) => unreachable!("a worksheet is not told by its headings"),
            None => self.plain(wanted)?,
        };
        Ok(Some(GradebookColumns { system, ..columns }))
    }
}
