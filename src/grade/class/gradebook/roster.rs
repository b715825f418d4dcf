//! The roster: a course system's own export, given back with the grade column filled.

use super::columns::{GradebookColumns, HeadedSheet};
use super::exports::{is_excused, is_ungraded};
use super::matching::{Person, RowMatch, match_all};
use super::mismatches::{Mismatch, Mismatches, warning};
use super::worksheet::is_locked;
use crate::diagnostic::{Code, Diagnostic, backticked, brief, some_of};
use crate::grade::class::handin::Handin;
use crate::grade::class::layouts::CourseSystem;
use crate::grade::class::spreadsheet::{Spreadsheet, as_cell, cell_text, decimal};
use crate::grade::key::Key;
use crate::grade::marks::Student;
use crate::render::escape::html;
use std::path::Path;

/// A title or two may stand above the headings, but not many rows.
const MAX_TITLE_ROWS: usize = 10;

/// Two grades that differ by less than this are shown as the same.
const TOLERANCE: f64 = 0.005;

pub struct Roster {
    sheet: Spreadsheet,
    columns: GradebookColumns,
}

/// Moodle shows this cell as HTML.
fn feedback_cell(key: &Key, student: &Student) -> String {
    let mut lines = Vec::new();
    for (problem, mark) in key.problems().zip(&student.marks) {
        lines.push(format!("{}: {} of {}", problem.name, mark.score, problem.points));
        lines.extend(mark.feedback().lines().filter(|_| mark.has_feedback()).map(str::to_owned));
    }
    as_cell(&Vec::from_iter(lines.iter().map(|line| html(line))).join("<br>"))
}

/// `wanted` is what `--column` says.
fn find_columns(sheet: &Spreadsheet, wanted: Option<&str>) -> Result<GradebookColumns, Diagnostic> {
    for top in 0..sheet.rows.len().min(MAX_TITLE_ROWS) {
        if sheet.rows[top].iter().filter(|cell| !cell.trim().is_empty()).count() < 2 {
            continue;
        }
        let headed = HeadedSheet { sheet, top };
        let found = match headed.worksheet(wanted)? {
            Some(columns) => Some(columns),
            None => headed.export(wanted)?,
        };
        if let Some(mut columns) = found {
            let students = columns.ids.iter().chain(&columns.name).copied();
            headed.keep_apart(columns.grade, students, "its students")?;
            columns.group.take_if(|group| *group == columns.grade);
            return Ok(columns);
        }
    }
    let help = "give the gradebook as Canvas, Moodle, Blackboard or Brightspace exports it, or one \
                with a column `ID`, `Username` or `Student`";
    Err(Diagnostic::error(Code::BadRoster, format!("{} has no column of students", sheet.name))
        .help(help))
}

/// The student, and the rows that the doubt is about.
fn describe_unmatched(student: &Student, doubted: &[usize], people: &[Person]) -> String {
    let mut text = match &student.id {
        Some(id) => backticked(&format!("{} ({id})", student.name)),
        None => backticked(&student.name),
    };
    if !doubted.is_empty() {
        let row =
            |person: &Person| format!("row {} is {}", person.row + 1, backticked(person.label()));
        text += &format!(" ({})", some_of(doubted.iter().map(|&index| row(&people[index])), 3));
    }
    text
}

impl Roster {
    /// `column` is what `--column` says. The warning is of a guessed encoding.
    pub fn read(
        path: &Path,
        column: Option<&str>,
    ) -> Result<(Roster, Option<Diagnostic>), Diagnostic> {
        let (sheet, warning) = Spreadsheet::read(path, Code::BadRoster)?;
        Ok((Roster { columns: find_columns(&sheet, column)?, sheet }, warning))
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        cell_text(&self.sheet.rows[row], column)
    }

    fn set(&mut self, row: usize, column: usize, text: String) {
        let cells = &mut self.sheet.rows[row];
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }

    fn heading(&self, column: usize) -> String {
        backticked(self.cell(self.columns.top, column))
    }

    fn maximum(&self) -> Option<f64> {
        decimal(self.columns.maximum.as_ref()?)
    }

    /// The warnings that are about the whole file.
    fn warn_of_columns(&self, key: &Key) -> Vec<Diagnostic> {
        let (file, heading) = (&self.sheet.name, self.heading(self.columns.grade));
        let total = key.max_score();
        let mut warnings = Vec::new();
        if let Some(maximum) = self.maximum().filter(|maximum| (maximum - total).abs() > TOLERANCE)
        {
            warnings.push(warning(
                format!(
                    "the key's total is {total}, but the maximum of {heading} in {file} is \
                     {maximum}"
                ),
                "the scores were written as they are, not scaled: change the `points`, or the \
                 maximum in the course",
            ));
        }
        if self.columns.worksheet.has_scale {
            warnings.push(warning(
                format!("{file} grades by a scale, so {heading} was not filled"),
                "Moodle ignores numbers there: set the assignment's grade type to Point, and \
                 download the worksheet again",
            ));
        }
        if !self.columns.also_uploaded.is_empty() {
            let others = self.columns.also_uploaded.iter().map(|&column| self.heading(column));
            warnings.push(warning(
                format!(
                    "the upload also sets the other assignments in {file}, and reverts any of \
                     their grades that changed since the export: {}",
                    some_of(others, 5)
                ),
                "export the gradebook just before you grade, or delete those columns",
            ));
        }
        warnings
    }

    /// The reasons for which Moodle may not take this score in this row.
    fn skipped_by_moodle(&self, row: usize, score: f64) -> impl Iterator<Item = Mismatch> {
        let worksheet = &self.columns.worksheet;
        let is_above = self.columns.system == Some(CourseSystem::Moodle)
            && self.maximum().is_some_and(|maximum| score > maximum);
        let cell = |column: Option<usize>| column.map_or("", |column| self.cell(row, column));
        let reasons = [
            is_locked(cell(worksheet.changeable)).then_some(Mismatch::Locked),
            is_above.then_some(Mismatch::AboveMaximum),
            (!is_ungraded(cell(worksheet.modified))).then_some(Mismatch::GradedBefore),
        ];
        reasons.into_iter().flatten()
    }

    fn fill_row(&mut self, person: &Person, key: &Key, student: &Student, log: &mut Mismatches) {
        let (row, name, score) = (person.row, backticked(person.label()), student.score());
        let old = self.cell(row, self.columns.grade);
        if is_excused(old) {
            return log.add(Mismatch::Excused, format!("{name} (would score {score})"));
        }
        self.skipped_by_moodle(row, score).for_each(|reason| log.add(reason, name.clone()));
        if !self.columns.worksheet.has_scale {
            if !is_ungraded(old) && decimal(old) != Some(score) {
                log.add(Mismatch::Regraded, format!("{name} (was {})", brief(old)));
            }
            let maximum = self.columns.maximum.as_ref().filter(|_| self.maximum().is_some());
            let point = if maximum.is_some_and(|text| text.contains(',')) { "," } else { "." };
            self.set(row, self.columns.grade, score.to_string().replace('.', point));
        }
        if let Some(column) = self.columns.worksheet.feedback {
            let feedback = feedback_cell(key, student);
            if ![&*feedback, ""].contains(&self.cell(row, column)) {
                log.add(Mismatch::Rewritten, name);
            }
            self.set(row, column, feedback);
        }
    }

    /// The file to upload, and warnings of all that does not fit. `students` are the marked
    /// `handins`.
    pub fn fill(
        mut self,
        key: &Key,
        handins: &[Handin],
        students: &[Student],
    ) -> (Vec<u8>, Vec<Diagnostic>) {
        let person_in = |&row: &usize| Person::in_row(&self.sheet, &self.columns, row);
        let people: Vec<_> = self.columns.students.iter().map(person_in).collect();
        let matches = match_all(&people, &self.columns, handins);
        let mut log = Mismatches::default();
        let mut is_absent = vec![true; people.len()];
        for ((handin, student), found) in handins.iter().zip(students).zip(matches) {
            let RowMatch { people: owners, doubt } = found;
            // Some systems make a folder for everyone, so an empty one is not a grade of 0.
            let is_overridden = student.marks.iter().any(|mark| mark.overridden.is_some());
            if handin.is_empty() && !is_overridden && doubt.is_none() {
                continue;
            }
            owners.iter().for_each(|&person| is_absent[person] = false);
            match doubt {
                Some(doubt) => log
                    .add(Mismatch::Unmatched(doubt), describe_unmatched(student, &owners, &people)),
                None => {
                    for &person in &owners {
                        self.fill_row(&people[person], key, student, &mut log);
                    }
                }
            }
        }
        for (person, _) in people.iter().zip(is_absent).filter(|(_, is_absent)| *is_absent) {
            log.add(Mismatch::Absent, backticked(person.label()));
        }
        let mut warnings = self.warn_of_columns(key);
        warnings.extend(log.warnings(&self.sheet.name));
        (self.sheet.to_bytes(), warnings)
    }
}
