//! Moodle's grading worksheet. Its headings are in the site's language, so a column is told by a
//! known word where there is one, and otherwise by its place and what it holds.

use super::columns::{GradebookColumns, HeadedSheet, WorksheetColumns};
use super::exports::{GRADE_HEADINGS, is_excused, is_ungraded};
use crate::diagnostic::Diagnostic;
use crate::grade::class::layouts::CourseSystem;
use crate::grade::class::people::words;
use crate::grade::class::spreadsheet::decimal;
use rustc_hash::FxHashSet;

// Moodle's words in some of its languages, in lower case and with `|` between them.
const PARTICIPANT: &str = "participant|participante|partecipante|teilnehmerin|teilnehmer|\
    deelnemer|deltagare|deltaker|deltager|osallistuja|uczestnik|účastník|résztvevő|katılımcı|\
    участник|учасник|参加者|参与者|參與者|참가자";
const FULL_NAME: &str = "full name|name|student|student name|vollständiger name|nom complet|\
    nombre completo|nome completo|volledige naam|fullständigt namn|koko nimi|imię i nazwisko|\
    полное имя|フルネーム|全名";
const STATUS: &str = "status|statut|estado|stato|tila|stav|статус|ステータス|状态";
const GRADE: &str = "bewertung|note|calificación|nota|valutazione|voto|cijfer|betyg|karakter|\
    arvosana|ocena|známka|оценка|評点|成绩";
const SCALE: &str = "scale|skala|barème|escala|scala|schaal|asteikko|шкала";
const YES: &str = "yes|ja|oui|sí|sì|si|sim|kyllä|tak|ano|igen|evet|да|так|はい|是|예";
const NO: &str = "no|nein|non|não|nee|nej|nei|ei|nie|ne|nem|hayır|нет|ні|いいえ|否|아니오";
const IN_FEEDBACK: &str = "feedback|comment|coment|komment|koment|retroal|palaute|återkoppl|\
    yorum|отзыв|коммент|フィードバック|反馈|回饋|피드백";

/// Fewer letters before a number are a registrar's code, as in `stu101`.
const MIN_WORD_LETTERS: usize = 4;

fn is_among(text: &str, words: &str) -> bool {
    words.split('|').any(|word| word == text.to_lowercase())
}

/// Whether `text` is the word that stands for a name under blind marking.
pub fn is_participant(text: &str) -> bool {
    is_among(&words(text).concat(), PARTICIPANT)
}

/// Whether a cell of `Grade can be changed` says no.
pub fn is_locked(cell: &str) -> bool {
    is_among(cell, NO)
}

/// The word and the number of `Participant 7001`.
fn split_id(id: &str) -> Option<(&str, &str)> {
    let (word, number) = id.split_at(id.find(|c: char| c.is_ascii_digit())?);
    (!word.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())).then_some((word, number))
}

/// `grade` of `Last modified (grade)`.
fn in_brackets(heading: &str) -> Option<&str> {
    Some(heading.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?.1.trim())
}

fn only(columns: impl IntoIterator<Item = usize>) -> Option<usize> {
    let mut columns = columns.into_iter();
    columns.next().filter(|_| columns.next().is_none())
}

/// A sheet with a column of ids that all begin with one word.
struct MoodleSheet<'a> {
    sheet: &'a HeadedSheet<'a>,
    id: usize,
    prefix: &'a str,
    students: Vec<usize>,
}

impl<'a> MoodleSheet<'a> {
    /// `filled` are the rows under the headings that are not empty.
    fn with_ids_in(sheet: &'a HeadedSheet, id: usize, filled: &[usize]) -> Option<MoodleSheet<'a>> {
        let (prefix, _) = split_id(sheet.cell(*filled.first()?, id))?;
        let prefix_in = |row: usize| split_id(sheet.cell(row, id)).map(|(prefix, _)| prefix);
        let students: Vec<_> =
            filled.iter().copied().filter(|&row| prefix_in(row).is_some()).collect();
        let ids: FxHashSet<_> = students.iter().map(|&row| sheet.cell(row, id)).collect();
        // A row of totals may have been added under the students.
        let are_ids = 2 * ids.len() >= filled.len()
            && ids.len() >= students.len().min(2)
            && students.iter().all(|&row| prefix_in(row) == Some(prefix));
        are_ids.then_some(MoodleSheet { sheet, id, prefix, students })
    }

    fn all_cells(&self, column: usize, holds: impl Fn(&str) -> bool) -> bool {
        self.students.iter().all(|&row| holds(self.sheet.cell(row, column)))
    }

    fn first_cell(&self, column: usize) -> &str {
        self.sheet.cell(self.students[0], column)
    }

    fn is_constant(&self, column: usize) -> bool {
        self.all_cells(column, |cell| cell == self.first_cell(column))
    }

    fn may_be_maximum(&self, column: usize) -> bool {
        column > self.id && decimal(self.first_cell(column)).is_some() && self.is_constant(column)
    }

    /// The cell of a scale has a line for each of its words.
    fn may_be_scale(&self, column: usize) -> bool {
        is_among(self.sheet.heading(column), SCALE)
            || self.first_cell(column).contains('\n') && self.is_constant(column)
    }

    fn may_be_grades(&self, column: usize) -> bool {
        self.all_cells(column, |cell| {
            is_ungraded(cell) || is_excused(cell) || decimal(cell).is_some()
        })
    }

    /// The columns that hold a date or a dash in every row, like `Last modified (grade)`.
    fn date_columns(&self) -> Vec<usize> {
        let is_date = |cell: &str| {
            cell == "-" || cell.contains(':') && cell.matches(char::is_numeric).count() >= 5
        };
        self.sheet.columns().filter(|&column| self.all_cells(column, is_date)).collect()
    }

    /// The column that the heading `Last modified (grade)` names in its brackets.
    fn named_in_brackets(&self, modified: usize) -> Option<usize> {
        let name = in_brackets(self.sheet.heading(modified))?;
        only(self.sheet.all_headed(&name.to_lowercase()))
    }

    /// The column `Last modified (grade)`.
    fn modified(&self) -> Option<usize> {
        let dates = self.date_columns();
        let has_brackets = |&&column: &&usize| in_brackets(self.sheet.heading(column)).is_some();
        let translated = (dates.iter().rfind(|&&column| self.named_in_brackets(column).is_some()))
            .or(dates.iter().rfind(has_brackets))
            .or(dates.last());
        let english = self.sheet.headed("last modified (grade)");
        english.or(translated.copied().filter(|_| !self.is_english()))
    }

    fn is_english(&self) -> bool {
        self.sheet.headed("maximum grade|scale").is_some()
            && self.sheet.heading(self.id).eq_ignore_ascii_case("identifier")
    }

    /// Whether it has none of a plain table's headings for names and grades.
    fn is_translated(&self) -> bool {
        self.sheet.name_columns().is_empty() && self.sheet.headed(GRADE_HEADINGS).is_none()
    }

    /// A registrar's list may have such ids and a constant number too, so it takes one of Moodle's
    /// words, or its date of the last grade.
    fn is_moodles(&self) -> bool {
        let is_top_grade =
            |&column: &usize| self.may_be_maximum(column) || self.may_be_scale(column);
        let Some(top_grade) = self.sheet.columns().find(is_top_grade) else {
            return self.is_english();
        };
        let is_foreign = self.is_translated()
            && self.prefix.matches(char::is_alphabetic).count() >= MIN_WORD_LETTERS;
        let is_modified = |column: usize| {
            column > top_grade && (is_foreign || self.named_in_brackets(column).is_some())
        };
        self.is_english()
            || is_participant(self.prefix)
            || self.date_columns().into_iter().any(is_modified)
    }

    fn grade(&self) -> Option<usize> {
        let goes_by_place = self.is_english() || self.is_translated();
        let is_before_top_grade = |&column: &usize| {
            goes_by_place
                && column > self.id + 1
                && (self.may_be_grades(column) && self.may_be_maximum(column + 1)
                    || self.may_be_scale(column + 1))
        };
        // `Note` is a grade in French, but not in English.
        let is_no_english_note = |&column: &usize| {
            self.is_translated()
                || !self.is_english()
                    && self.may_be_grades(column)
                    && self.may_be_maximum(column + 1)
        };
        (self.modified().and_then(|modified| self.named_in_brackets(modified)))
            .or_else(|| only(self.sheet.all_headed("grade")))
            .or_else(|| only(self.sheet.all_headed(GRADE)).filter(is_no_english_note))
            .or_else(|| only(self.sheet.columns().filter(is_before_top_grade)))
    }

    fn has_scale(&self, grade: usize) -> bool {
        self.sheet.headed("maximum grade").is_none()
            && !self.may_be_maximum(grade + 1)
            && (self.may_be_scale(grade + 1) || self.sheet.headed(SCALE).is_some())
    }

    fn maximum(&self, grade: usize) -> Option<usize> {
        let later = grade + 1..self.sheet.columns().end;
        (self.sheet.headed("maximum grade"))
            .or(Some(grade + 1).filter(|&next| self.may_be_maximum(next)))
            .or_else(|| only(later.filter(|&column| self.may_be_maximum(column))))
    }

    /// It comes after `last`, the last column that is known to hold something else.
    fn feedback(&self, last: usize) -> Option<usize> {
        let english = only(self.sheet.all_headed("feedback comments"));
        if english.is_some() || self.is_english() {
            return english.or(only(self.sheet.all_headed("feedback")));
        }
        let later = last + 1..self.sheet.columns().end;
        let has_word =
            |column: usize, word: &str| self.sheet.heading(column).to_lowercase().contains(word);
        let is_worded = |&column: &usize| IN_FEEDBACK.split('|').any(|word| has_word(column, word));
        let is_last_and_empty =
            |&column: &usize| later.len() == 1 && self.all_cells(column, str::is_empty);
        let is_known_language = self.sheet.headed(GRADE).is_some();
        only(later.clone().filter(is_worded))
            .or_else(|| only(later.clone().filter(|&column| has_word(column, "feedback"))))
            .or_else(|| later.clone().find(is_last_and_empty).filter(|_| !is_known_language))
    }

    fn changeable(&self, grade: usize) -> Option<usize> {
        let is_yes_or_no = |cell: &str| is_among(cell, YES) || is_locked(cell);
        let later = grade + 1..self.modified().unwrap_or(self.sheet.columns().end);
        self.sheet.headed("grade can be changed").or_else(|| {
            only(later.filter(|&column| self.all_cells(column, is_yes_or_no)))
                .filter(|_| !self.is_english())
        })
    }

    /// Under blind marking there is none, and the status comes next after the id.
    fn name(&self, grade: usize) -> Vec<usize> {
        let next = self.id + 1;
        let is_other = self.is_english()
            || is_among(self.sheet.heading(next), STATUS)
            || [Some(grade), self.sheet.group_column()].contains(&Some(next));
        match (self.sheet.headed(FULL_NAME), self.sheet.name_columns()) {
            (Some(whole), _) => vec![whole],
            (None, parts) if parts.is_empty() && !is_other => vec![next],
            (None, parts) => parts,
        }
    }

    fn columns(self, wanted: Option<&str>) -> Result<GradebookColumns, Diagnostic> {
        let sheet = self.sheet;
        let found = self.grade();
        let grade = match wanted {
            Some(text) => sheet.picked(&[], text)?,
            None => found.ok_or_else(|| sheet.no_single_column(&[]))?,
        };
        // The other columns are placed by Moodle's own grade, even if `--column` names another.
        let moodles_grade = found.unwrap_or(grade);
        let has_scale = self.has_scale(moodles_grade);
        let maximum = self.maximum(moodles_grade).filter(|_| !has_scale);
        let (modified, changeable) = (self.modified(), self.changeable(moodles_grade));
        let feedback = self.feedback(modified.or(maximum).unwrap_or(moodles_grade));
        sheet.keep_apart(grade, feedback, "the students' feedback")?;
        let settings = [maximum, modified, changeable].into_iter().flatten();
        sheet.keep_apart(grade, settings, "Moodle's own data on the students")?;
        let logins = sheet.all_headed("username|email address|email|id number");
        Ok(GradebookColumns {
            system: Some(CourseSystem::Moodle),
            top: sheet.top,
            ids: [vec![self.id], logins].concat(),
            name: self.name(moodles_grade),
            group: sheet.group_column(),
            grade,
            maximum: maximum.map(|column| self.first_cell(column).to_owned()),
            also_uploaded: Vec::new(),
            worksheet: WorksheetColumns {
                id_prefix: self.prefix.to_owned(),
                feedback,
                has_scale,
                changeable,
                modified,
            },
            students: self.students,
        })
    }
}

impl HeadedSheet<'_> {
    /// `wanted` is what `--column` says. The result is `None` if this is not Moodle's worksheet.
    pub fn worksheet(&self, wanted: Option<&str>) -> Result<Option<GradebookColumns>, Diagnostic> {
        let headed: Vec<_> =
            self.columns().filter(|&column| !self.heading(column).is_empty()).collect();
        let filled = self.rows_filled_in(&headed);
        let mut candidates: Vec<_> =
            headed.iter().filter_map(|&id| MoodleSheet::with_ids_in(self, id, &filled)).collect();
        // Names like `Student 11` have the shape of ids too.
        candidates.sort_by_key(|candidate| {
            let is_headed = is_among(self.heading(candidate.id), "identifier|id");
            (!is_participant(candidate.prefix), !is_headed)
        });
        let worksheet = candidates.into_iter().next().filter(MoodleSheet::is_moodles);
        worksheet.map(|worksheet| worksheet.columns(wanted)).transpose()
    }
}
