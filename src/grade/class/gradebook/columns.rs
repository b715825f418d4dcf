//! The columns of a gradebook, and the ways to pick one by its heading.

use crate::diagnostic::{Code, Diagnostic, backticked, some_of};
use crate::grade::class::layouts::CourseSystem;
use crate::grade::class::people::is_number;
use crate::grade::class::spreadsheet::{Spreadsheet, cell_text};

const MAX_HEADINGS_NAMED: usize = 12;

/// `Group` in some of Moodle's languages.
const GROUP_HEADINGS: &str = "group|group name|team|gruppe|groupe|grupo|gruppo|groep|grupp|grup|\
    grupa|ryhmä|skupina|csoport|ομάδα|группа|група|グループ|小组|群組|그룹|équipe";

#[derive(Default)]
pub struct GradebookColumns {
    /// The system that exported the gradebook. A plain table has none.
    pub system: Option<CourseSystem>,
    /// The row of the headings.
    pub top: usize,
    /// The rows that are students.
    pub students: Vec<usize>,
    /// The columns of ids, logins and e-mail addresses. A system's downloads use the first.
    pub ids: Vec<usize>,
    /// The column of names, or that of first names and that of last names.
    pub name: Vec<usize>,
    pub group: Option<usize>,
    pub grade: usize,
    /// The highest grade, as the file writes it.
    pub maximum: Option<String>,
    /// The columns of other assignments, which an upload would set too.
    pub also_uploaded: Vec<usize>,
    pub worksheet: WorksheetColumns,
}

/// What only Moodle's grading worksheet has.
#[derive(Default)]
pub struct WorksheetColumns {
    /// The word before the number in each id: `Participant` in the site's language.
    pub id_prefix: String,
    pub feedback: Option<usize>,
    /// The assignment is graded by the words of a scale, and not by points.
    pub has_scale: bool,
    /// The column `Grade can be changed`.
    pub changeable: Option<usize>,
    /// The column `Last modified (grade)`.
    pub modified: Option<usize>,
}

/// `Homework 1` of Canvas's `Homework 1 (77)`.
pub fn canvas_title(heading: &str) -> Option<&str> {
    let (title, id) = heading.strip_suffix(')')?.rsplit_once(" (")?;
    is_number(id).then(|| title.trim())
}

/// `Homework 1` of Blackboard's `Homework 1 [Total Pts: 2 Score] |534283`.
pub fn blackboard_title(heading: &str) -> Option<&str> {
    let (front, id) = heading.rsplit_once('|')?;
    let title = front.rsplit_once('[').map_or(front, |(title, _)| title);
    is_number(id.trim()).then(|| title.trim())
}

/// `Homework 1` of Brightspace's `Homework 1 Points Grade <Numeric MaxPoints:10>`.
pub fn brightspace_title(heading: &str) -> Option<&str> {
    let front = heading.rsplit_once('<').map_or(heading, |(front, _)| front).trim_end();
    let title = front.get(..front.len().checked_sub(" Points Grade".len())?)?;
    front[title.len()..].eq_ignore_ascii_case(" Points Grade").then_some(title)
}

/// Whether `part` is in `heading` without cutting a number: `HW 1` is not in `HW 10`.
fn has_part(heading: &str, part: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    heading.match_indices(part).any(|(at, _)| {
        let cuts_front = part.starts_with(is_digit) && heading[..at].ends_with(is_digit);
        let cuts_back =
            part.ends_with(is_digit) && heading[at + part.len()..].starts_with(is_digit);
        !cuts_front && !cuts_back
    })
}

/// A spreadsheet, with one of its rows taken as the headings.
pub struct HeadedSheet<'a> {
    pub sheet: &'a Spreadsheet,
    pub top: usize,
}

impl HeadedSheet<'_> {
    pub fn cell(&self, row: usize, column: usize) -> &str {
        cell_text(&self.sheet.rows[row], column)
    }

    pub fn heading(&self, column: usize) -> &str {
        self.cell(self.top, column)
    }

    pub fn columns(&self) -> std::ops::Range<usize> {
        0..self.sheet.rows[self.top].len()
    }

    /// The columns that have one of `headings`, in that order. They are in lower case, with `|`
    /// between them.
    pub fn all_headed(&self, headings: &str) -> Vec<usize> {
        let rank = |column: usize| {
            let heading = self.heading(column).to_lowercase();
            headings.split('|').position(|wanted| heading == wanted)
        };
        let mut columns: Vec<_> = self.columns().filter(|&column| rank(column).is_some()).collect();
        columns.sort_by_key(|&column| rank(column));
        columns
    }

    pub fn headed(&self, headings: &str) -> Option<usize> {
        self.all_headed(headings).first().copied()
    }

    pub fn group_column(&self) -> Option<usize> {
        self.headed(GROUP_HEADINGS)
    }

    /// The rows under the headings that have text in any of `columns`.
    pub fn rows_filled_in(&self, columns: &[usize]) -> Vec<usize> {
        (self.top + 1..self.sheet.rows.len())
            .filter(|&row| columns.iter().any(|&column| !self.cell(row, column).is_empty()))
            .collect()
    }

    fn error(&self, message: &str, help: String) -> Diagnostic {
        Diagnostic::error(Code::BadRoster, format!("{} {message}", self.sheet.name)).help(help)
    }

    fn listed(&self, columns: &[usize]) -> String {
        let headings = columns.iter().map(|&column| backticked(self.heading(column)));
        some_of(headings, MAX_HEADINGS_NAMED)
    }

    fn candidates_or_all(&self, candidates: &[usize]) -> Vec<usize> {
        if candidates.is_empty() { self.columns().collect() } else { candidates.to_vec() }
    }

    /// The only one of `candidates`.
    pub fn only(&self, candidates: &[usize]) -> Result<usize, Diagnostic> {
        match candidates {
            [only] => Ok(*only),
            _ => Err(self.no_single_column(candidates)),
        }
    }

    pub fn no_single_column(&self, candidates: &[usize]) -> Diagnostic {
        let headings = self.listed(&self.candidates_or_all(candidates));
        let help = format!("pick one with `--column`: {headings}");
        self.error("has no column that is certainly this assignment's", help)
    }

    /// The column that `--column` names: any by its whole heading, or a candidate by a part of it.
    pub fn picked(&self, candidates: &[usize], text: &str) -> Result<usize, Diagnostic> {
        let text = text.trim().to_lowercase();
        let lower = |column: usize| self.heading(column).to_lowercase();
        let is_whole = |&column: &usize| {
            let heading = lower(column);
            let titles = [canvas_title, blackboard_title, brightspace_title];
            heading == text || titles.iter().any(|title| title(&heading) == Some(&text))
        };
        let pool = self.candidates_or_all(candidates);
        let mut found: Vec<_> = self.columns().filter(is_whole).collect();
        if found.is_empty() {
            found.extend(pool.iter().filter(|&&column| has_part(&lower(column), &text)));
        }
        match found[..] {
            [only] => Ok(only),
            [] => Err(self.error(
                &format!("has no column {}", backticked(&text)),
                format!("it has {}", self.listed(&pool)),
            )),
            _ => Err(self.error(
                &format!("has several columns like {}", backticked(&text)),
                format!("give more of one, or rename it: {}", self.listed(&found)),
            )),
        }
    }

    /// Refuses to put the grades in one of `columns`, which hold `content`.
    pub fn keep_apart(
        &self,
        grade: usize,
        columns: impl IntoIterator<Item = usize>,
        content: &str,
    ) -> Result<(), Diagnostic> {
        if columns.into_iter().all(|column| column != grade) {
            return Ok(());
        }
        let heading = backticked(self.heading(grade));
        let help = "name the column of grades with `--column`, or add an empty column `Grade`";
        Err(self.error(&format!("has {content} in {heading}, and not their grades"), help.into()))
    }
}
