//! Overrides: an instructor's changes to single marks, from a spreadsheet.

use super::handin::Handin;
use super::people::{id_key, name_forms};
use super::spreadsheet::{Spreadsheet, cell_text, decimal};
use crate::diagnostic::{Code, Diagnostic, backticked, closest, some_of};
use crate::grade::key::Key;
use crate::grade::marks::{Status, Student};
use crate::grade::names::simplified;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::path::Path;

const HEADINGS: [&str; 5] = ["student", "problem", "score", "file", "comment"];
const FORM: &str = "its first row is `student,problem` and any of `score`, `file` and `comment`";

const NO_STUDENT: &str = "give a name or an id as the table of scores shows it; enter the mark of \
    a student who is not in the download in the course system";

pub struct Override {
    /// The index of the hand-in.
    pub student: usize,
    /// The index of the problem in the key.
    pub problem: usize,
    pub score: Option<f64>,
    pub file: Option<String>,
    pub comment: String,
}

/// The overrides of each student, by the index of the hand-in.
#[derive(Default)]
pub struct Overrides(BTreeMap<usize, Vec<Override>>);

/// A text that may stand for a student. The variants are in the order in which they are tried.
#[derive(PartialEq, Eq, Hash)]
enum Called {
    Id(String),
    Name(String),
    NameForm(String),
}

fn index_students(handins: &[Handin]) -> FxHashMap<Called, Vec<usize>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    for (student, handin) in handins.iter().enumerate() {
        let mut texts = vec![
            Called::Name(handin.name.clone()),
            Called::NameForm(simplified(&handin.given_name)),
        ];
        if let Some(id) = &handin.id {
            texts.push(Called::Id(id_key(id)));
            // Namesakes are numbered, and where they have ids, the first has no better claim to
            // the name.
            texts.extend(
                (handin.given_name != handin.name).then(|| Called::Name(handin.given_name.clone())),
            );
        }
        texts.into_iter().for_each(|text| index.entry(text).or_default().push(student));
    }
    index
}

/// What is wrong with a row, and the help.
type RowError = (String, String);

fn find_student(
    text: &str,
    handins: &[Handin],
    index: &FxHashMap<Called, Vec<usize>>,
) -> Result<usize, RowError> {
    let exact = index.get(&Called::Id(id_key(text))).or(index.get(&Called::Name(text.to_owned())));
    let forms = name_forms(text).into_iter().filter_map(|form| index.get(&Called::NameForm(form)));
    let found = exact.cloned().or_else(|| forms.cloned().reduce(|all, more| [all, more].concat()));
    let name = backticked(text);
    Err(match found.as_deref() {
        Some(&[only]) => return Ok(only),
        _ if text.is_empty() => ("it names no student".into(), FORM.into()),
        Some(_) => (format!("several students are called {name}"), "give the student's id".into()),
        None => {
            let near = closest(text, handins.iter().map(|handin| &*handin.name));
            let help = near.map(|near| format!("did you mean {}?", backticked(near)));
            (format!("no student here is {name}"), help.unwrap_or(NO_STUDENT.into()))
        }
    })
}

fn read_row(cells: [&str; 5], student: usize, key: &Key) -> Result<Override, RowError> {
    let [_, name, score, file, comment] = cells;
    let exact = key.problems().position(|known| known.name.to_lowercase() == name.to_lowercase());
    let loose = Some(key.names.called(name)).filter(|found| found.len() == 1).map(|found| found[0]);
    let Some(problem) = exact.or(loose) else {
        let names = some_of(key.problems().map(|known| backticked(&known.name)), 10);
        let message = format!("the key has no problem {}", backticked(name));
        return Err((message, format!("its problems are {names}")));
    };
    let points = key.problem(problem).points;
    // `1,000` and `1.000` may be one or a thousand.
    let is_clear = |&number: &f64| {
        number <= points || score.rsplit([',', '.']).next().is_none_or(|last| last.len() != 3)
    };
    let number = decimal(score).filter(is_clear);
    if number.is_none() && !score.is_empty() {
        let message = format!("{} is not a score", backticked(score));
        return Err((message, "write a number like `2.5`".into()));
    }
    Ok(Override {
        student,
        problem,
        score: number,
        file: (!file.is_empty()).then(|| file.replace('\\', "/")),
        comment: comment.split_whitespace().collect::<Vec<_>>().join(" "),
    })
}

impl Overrides {
    /// Gives the overrides and their warnings, or else the warnings and every error.
    pub fn read(
        path: &Path,
        key: &Key,
        handins: &[Handin],
    ) -> Result<(Overrides, Vec<Diagnostic>), Vec<Diagnostic>> {
        let (sheet, guessed_encoding) =
            Spreadsheet::read(path, Code::BadOverride).map_err(|error| vec![error])?;
        let error = |message: &str, help: &str| {
            Diagnostic::error(Code::BadOverride, format!("{}{message}", sheet.name)).help(help)
        };
        let column = |row: &[String], heading: &str| {
            (0..row.len()).position(|column| cell_text(row, column).eq_ignore_ascii_case(heading))
        };
        let is_heading =
            |row: &Vec<String>| column(row, "student").and(column(row, "problem")).is_some();
        let top = sheet.rows.iter().position(is_heading);
        let top = top.ok_or_else(|| vec![error(" has no row of headings", FORM)])?;
        let columns = HEADINGS.map(|heading| column(&sheet.rows[top], heading));
        if columns[2..].iter().all(Option::is_none) {
            return Err(vec![error(" has no column that changes a mark", FORM)]);
        }
        let mut all = Overrides::default();
        let mut errors = Vec::new();
        let mut warnings = Vec::from_iter(guessed_encoding);
        let students = index_students(handins);
        for (index, row) in sheet.rows.iter().enumerate().skip(top + 1) {
            let cells = columns.map(|column| column.map_or("", |column| cell_text(row, column)));
            let place = format!(", row {}: ", index + 1);
            let mut refuse =
                |message: &str, help: &str| errors.push(error(&format!("{place}{message}"), help));
            if (sheet.rows[top].len()..row.len()).any(|column| !cell_text(row, column).is_empty()) {
                let help = "put quotes round a cell that has a comma in it";
                refuse("it has more cells than there are headings", help);
                continue;
            } else if cells[2..].iter().all(|cell| cell.is_empty()) {
                continue;
            }
            let student = find_student(cells[0], handins, &students);
            let change = student.and_then(|student| read_row(cells, student, key));
            let Ok(change) = change.inspect_err(|(message, help)| refuse(message, help)) else {
                continue;
            };
            let changes = all.0.entry(change.student).or_default();
            if changes.iter().any(|other| other.problem == change.problem) {
                refuse("this answer is overridden twice", "keep one of the rows");
                continue;
            }
            let (file, points) = (&sheet.name, key.problem(change.problem).points);
            if change.score.is_some_and(|score| score > points) {
                let message =
                    format!("{file}{place}the score is more than the problem's {points} points");
                warnings.push(
                    Diagnostic::warning(Code::BadOverride, message).help("it counts as written"),
                );
            }
            changes.push(change);
        }
        if errors.is_empty() { Ok((all, warnings)) } else { Err([warnings, errors].concat()) }
    }

    pub fn of_student(&self, student: usize) -> Vec<&Override> {
        self.0.get(&student).into_iter().flatten().collect()
    }

    /// An error for each `file` that turned out not to be there.
    pub fn missing_files(&self, students: &[Student]) -> Vec<Diagnostic> {
        let error = |change: &Override| {
            let student = &students[change.student];
            let mark = &student.marks[change.problem];
            let file = change
                .file
                .as_ref()
                .filter(|_| mark.used_files.is_empty() && mark.status != Status::Limit)?;
            let [name, file] = [&student.name, file].map(|text| backticked(text));
            let message = format!("{name} handed in no file {file} that can be read");
            let unused = some_of(student.unused_files.iter().map(|path| backticked(path)), 8);
            let help = if unused.is_empty() {
                "check its name".to_owned()
            } else {
                format!("the files that were not used are {unused}")
            };
            Some(Diagnostic::error(Code::BadOverride, message).help(help))
        };
        self.0.values().flatten().filter_map(error).collect()
    }
}
