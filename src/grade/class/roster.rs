//! The roster: a course system's own export, given back with the grade column filled.

use super::columns::{GradebookColumns, find_columns, participant};
use super::spreadsheet::{Spreadsheet, are_same_id, as_cell, cell_text, decimal, name_forms};
use crate::diagnostic::{Code, Diagnostic, backticked, counted, some_of};
use crate::grade::key::Key;
use crate::grade::marks::Student;
use crate::grade::names::simplified;
use crate::render::escape::html;
use rustc_hash::FxHashMap;
use std::path::Path;

/// The most students that one warning names.
const MAX_NAMED: usize = 200;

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

fn mismatch(message: String, names: Vec<String>, help: &str) -> Option<Diagnostic> {
    let message =
        format!("{message}: {}", some_of(names.iter().map(|name| backticked(name)), MAX_NAMED));
    (!names.is_empty()).then(|| Diagnostic::warning(Code::RosterMismatch, message).help(help))
}

impl Roster {
    /// `column` is what `--column` says.
    pub fn read(path: &Path, column: Option<&str>) -> Result<Roster, Diagnostic> {
        let sheet = Spreadsheet::read(path, Code::BadRoster)?;
        Ok(Roster { columns: find_columns(&sheet, column)?, sheet })
    }

    fn id_in(&self, row: usize) -> &str {
        let text = self.columns.id.map_or("", |column| cell_text(&self.sheet.rows[row], column));
        if self.columns.is_moodle { participant(text).unwrap_or(text) } else { text }
    }

    fn name_in(&self, row: usize) -> String {
        let parts =
            self.columns.name.iter().map(|&column| cell_text(&self.sheet.rows[row], column));
        Some(Vec::from_iter(parts).join(" "))
            .filter(|name| !name.trim().is_empty())
            .unwrap_or_else(|| self.id_in(row).to_owned())
    }

    /// For each student, the one row that is theirs. A student with an id goes by it alone.
    fn rows_of(&self, students: &[Student]) -> Vec<Option<usize>> {
        let mut by_name = FxHashMap::<String, Vec<usize>>::default();
        for &row in &self.columns.students {
            let login = self.id_in(row).split('@').next().map(simplified);
            let mut forms = [name_forms(&self.name_in(row)), Vec::from_iter(login)].concat();
            forms.dedup();
            forms.into_iter().for_each(|form| by_name.entry(form).or_default().push(row));
        }
        let row_of = |student: &Student| {
            let mut rows = match &student.id {
                Some(id) if self.columns.id.is_some() => self
                    .columns
                    .students
                    .iter()
                    .copied()
                    .filter(|&row| are_same_id(self.id_in(row), id))
                    .collect(),
                _ => by_name.get(&simplified(&student.name)).cloned().unwrap_or_default(),
            };
            rows.dedup();
            rows.pop().filter(|_| rows.is_empty())
        };
        let rows: Vec<_> = students.iter().map(row_of).collect();
        // Two students who fit one row get none.
        rows.iter()
            .map(|row| row.filter(|_| rows.iter().filter(|other| *other == row).count() == 1))
            .collect()
    }

    fn set(&mut self, row: usize, column: usize, text: String) {
        let cells = &mut self.sheet.rows[row];
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
    }

    fn warn_of_total(&self, key: &Key) -> Option<Diagnostic> {
        let maximum = decimal(self.columns.maximum.as_ref()?)?;
        let heading = backticked(cell_text(&self.sheet.rows[self.columns.top], self.columns.grade));
        let message = format!(
            "the key's total is {}, but the maximum of {heading} in {} is {maximum}",
            key.max_score(),
            self.sheet.name
        );
        let help = "the scores were written as they are, not scaled: change the `points`, or the \
                    maximum in the course";
        ((maximum - key.max_score()).abs() > 0.005)
            .then(|| Diagnostic::warning(Code::RosterMismatch, message).help(help))
    }

    /// The file to upload, and warnings of all that does not fit.
    pub fn fill(mut self, key: &Key, students: &[Student]) -> (Vec<u8>, Vec<Diagnostic>) {
        let rows = self.rows_of(students);
        let uses_comma = self.columns.maximum.as_ref().is_some_and(|text| text.contains(','));
        let mut unlisted = Vec::new();
        let mut regraded = Vec::new();
        let mut rewritten = Vec::new();
        for (student, &row) in students.iter().zip(&rows) {
            let Some(row) = row else {
                unlisted.push(
                    student
                        .id
                        .as_ref()
                        .map_or(student.name.clone(), |id| format!("{} ({id})", student.name)),
                );
                continue;
            };
            let old = cell_text(&self.sheet.rows[row], self.columns.grade);
            if !matches!(old, "" | "-" | "Needs Grading") && decimal(old) != Some(student.score()) {
                regraded.push(format!("{} (was {old})", self.name_in(row)));
            }
            let score = student.score().to_string();
            self.set(
                row,
                self.columns.grade,
                if uses_comma { score.replace('.', ",") } else { score },
            );
            if let Some(column) = self.columns.feedback {
                let feedback = feedback_cell(key, student);
                if ![&*feedback, ""].contains(&cell_text(&self.sheet.rows[row], column)) {
                    rewritten.push(self.name_in(row));
                }
                self.set(row, column, feedback);
            }
        }
        let absent = self.columns.students.iter().filter(|&&row| !rows.contains(&Some(row)));
        let absent: Vec<_> = absent.map(|&row| self.name_in(row)).collect();
        let file = &self.sheet.name;
        let warnings = [
            self.warn_of_total(key),
            mismatch(
                format!("{} in {file} handed in nothing", counted(absent.len(), "student")),
                absent,
                "their cells were left as they were",
            ),
            mismatch(
                format!("{} had no row of their own in {file}", counted(unlisted.len(), "student")),
                unlisted,
                "their scores are in the other reports, but not in this file",
            ),
            mismatch(
                format!("{} in {file} had another grade", counted(regraded.len(), "student")),
                regraded,
                "the new file has the new grades",
            ),
            mismatch(
                format!("{} in {file} had other feedback", counted(rewritten.len(), "student")),
                rewritten,
                "the new file has only the new feedback; to keep a comment, put it in `--overrides`",
            ),
        ];
        (self.sheet.to_bytes(), warnings.into_iter().flatten().collect())
    }
}
