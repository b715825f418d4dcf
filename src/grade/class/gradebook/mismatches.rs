//! The warnings of a gradebook: each says what was not filled or will not upload, and what to do.

use super::matching::RowDoubt;
use crate::diagnostic::{Code, Diagnostic, counted, some_of};
use indexmap::IndexMap;

/// The most students that one warning names.
const MAX_NAMED: usize = 200;

/// Something to tell about some of the students.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mismatch {
    Unmatched(RowDoubt),
    Absent,
    Excused,
    Regraded,
    Rewritten,
    Locked,
    AboveMaximum,
    GradedBefore,
}

/// What is said of the students, and the help.
fn doubt_wording(doubt: RowDoubt, file: &str) -> (String, &'static str) {
    match doubt {
        RowDoubt::NoRow => (
            format!("had no row of their own in {file}"),
            "their scores are in the other reports only; see that the roster has their names or \
             logins, or name each folder after a login; for groups, add a column `Group`",
        ),
        RowDoubt::Anonymous => (
            format!("had no row in {file}, since the download hides who they are"),
            "Canvas cannot import the grades of an anonymous assignment until they are posted: \
             enter them by hand, or turn anonymous grading off and download again",
        ),
        RowDoubt::OtherName => (
            format!("had the id of a row with another name in {file}, and got no grade"),
            "if it is the same student, write the name in the roster as the download has it; if it \
             is a group, the roster needs a column `Group` with the name of each student's group",
        ),
        RowDoubt::OtherId => (
            format!("had the name of a row with another id in {file}, and got no grade"),
            "check that the roster and the download are from the same assignment; if it is the \
             same student, correct the id in the roster; to match by names alone, remove the \
             column of ids",
        ),
        RowDoubt::LoginInOtherName => (
            format!("had a login from {file} beside another name, and got no grade"),
            "if it is the same student, name the folder after the login alone",
        ),
        RowDoubt::SeveralRows => (
            format!("fitted several rows of {file}, and got no grade"),
            "name the folder after the student's login, or remove the row that is there twice",
        ),
        RowDoubt::SharedRow => (
            format!("fitted a row of {file} that another fits too, and got no grade"),
            "put the work of one student in one folder; name the folders of namesakes after their \
             logins",
        ),
    }
}

impl Mismatch {
    fn wording(self, file: &str) -> (String, &'static str) {
        let (what, help) = match self {
            Mismatch::Unmatched(doubt) => return doubt_wording(doubt, file),
            Mismatch::Absent => (
                "handed in nothing",
                "their cells were left as they were; for work in groups, see that each member has \
                 a grade",
            ),
            Mismatch::Excused => (
                "handed in work though excused",
                "their cells were left as they were; empty a cell to have it filled",
            ),
            Mismatch::Regraded => ("had another grade", "the new file has the new grades"),
            Mismatch::Rewritten => (
                "had other feedback",
                "the new file has only the new feedback; to keep a comment, put it in \
                 `--overrides`",
            ),
            Mismatch::Locked => (
                "had a locked grade, which Moodle will skip",
                "in Moodle's gradebook, unlock the grade or remove its override before you upload",
            ),
            Mismatch::AboveMaximum => (
                "scored above the maximum, which Moodle will skip",
                "change the `points`, or raise the maximum in the course and download the \
                 worksheet again",
            ),
            Mismatch::GradedBefore => (
                "had a grade before, so Moodle may skip the row as out of date",
                "when you upload, tick \"Allow updating records that have been modified more \
                 recently\"",
            ),
        };
        (format!("in {file} {what}"), help)
    }
}

pub fn warning(message: String, help: &str) -> Diagnostic {
    Diagnostic::warning(Code::RosterMismatch, message).help(help)
}

/// For each mismatch, its students as a warning lists them.
#[derive(Default)]
pub struct Mismatches(IndexMap<Mismatch, Vec<String>>);

impl Mismatches {
    pub fn add(&mut self, mismatch: Mismatch, student: String) {
        self.0.entry(mismatch).or_default().push(student);
    }

    pub fn warnings(self, file: &str) -> impl Iterator<Item = Diagnostic> {
        self.0.into_iter().map(move |(mismatch, students)| {
            let (what, help) = mismatch.wording(file);
            let count = counted(students.len(), "student");
            warning(format!("{count} {what}: {}", some_of(students, MAX_NAMED)), help)
        })
    }
}
