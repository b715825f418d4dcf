//! Why a person should look at a mark.

use super::assessment::FormFault;
use crate::diagnostic::some_of;
use crate::spelling::printable;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The most files that one sentence names.
const MAX_NAMED_FILES: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Concern {
    WrongForm {
        fault: FormFault,
        is_right: bool,
    },
    /// `condition` says how the answer would have to be read.
    OtherReading {
        condition: String,
        is_right: bool,
    },
    OnlyEmptyWord,
    /// The name of the key's operand that it is.
    Copy(String),
    OtherMethod,
    /// A proof holds for the values up to this one, and no more is known.
    OnlyTested(usize),
    Manual,
    /// The message of a warning that its file drew.
    DoubtfulFile(String),
    TooLarge,
    /// What became of the process that checked it.
    Breakdown(String),
    NotOpened,
    /// A file or an archive that may hold the answer cannot be opened.
    Unopened {
        path: String,
        cause: String,
    },
    /// The receipt that holds text which the student typed into Blackboard.
    TypedText(String),
    NoFiles,
    EarlierAttempt,
    /// The place of one of several answers.
    OneOfSeveral(String),
    /// The place of an answer whose name fits another problem too.
    FitsTwoProblems(String),
    UnusedButRight {
        path: String,
        is_replaced: bool,
    },
    /// No answer was found, and these files were not used.
    NothingFound(Vec<String>),
    /// `students` names some of those whose answers have this fingerprint.
    Alike {
        likeness: Likeness,
        fingerprint: u64,
        students: String,
    },
}

/// What two students' answers may have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Likeness {
    File,
    Positions,
}

pub fn file_list(paths: &[String]) -> String {
    some_of(paths.iter().map(|path| printable(path)), MAX_NAMED_FILES)
}

impl fmt::Display for Concern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let how = |is_right: &bool| if *is_right { "right" } else { "partly right" };
        match self {
            Concern::WrongForm { fault, is_right } => {
                write!(out, "it is {} but for its form. {fault}", how(is_right))
            }
            Concern::OtherReading { condition, is_right } => {
                write!(out, "it would be {} {condition}", how(is_right))
            }
            Concern::OnlyEmptyWord => write!(out, "it differs from the key only on the empty word"),
            Concern::DoubtfulFile(warning) => {
                write!(out, "its file may not say what was meant: {warning}")
            }
            Concern::Copy(name) => write!(
                out,
                "it is {name} of the key, unchanged: a line `given` would give that nothing"
            ),
            Concern::OtherMethod => write!(
                out,
                "it has the right language, but not by the construction that is asked for"
            ),
            Concern::OnlyTested(last) => {
                write!(out, "the proof was tested for values up to {last}, not proved for all")
            }
            Concern::Manual => {
                write!(out, "a person marks this problem: give its score with `--overrides`")
            }
            Concern::Alike { likeness: Likeness::File, students, .. } => {
                write!(out, "the files of {students} are identical")
            }
            Concern::Alike { likeness: Likeness::Positions, students, .. } => {
                write!(out, "the drawings of {students} have their states in the same positions")
            }
            Concern::TooLarge => write!(out, "it is too large to check, and may be right"),
            Concern::Breakdown(what) => write!(out, "its check {what}, and it may be right"),
            Concern::NotOpened => write!(out, "the submission could not be opened"),
            Concern::Unopened { path, cause } => {
                write!(out, "{} could not be opened: {}", printable(path), printable(cause))
            }
            Concern::TypedText(receipt) => {
                write!(out, "the student typed text into Blackboard: read {}", printable(receipt))
            }
            Concern::NoFiles => write!(out, "the submission has no files"),
            Concern::EarlierAttempt => write!(
                out,
                "it is from an earlier attempt, since the last has no answer to this problem"
            ),
            Concern::OneOfSeveral(place) => write!(out, "{place} is one of several candidates"),
            Concern::FitsTwoProblems(place) => {
                write!(out, "{place} has a name that fits two problems")
            }
            Concern::UnusedButRight { path, is_replaced } => {
                let why =
                    if *is_replaced { "was replaced by a later copy" } else { "was not used" };
                write!(out, "{} {why}, but is right", printable(path))
            }
            Concern::NothingFound(unused) => write!(
                out,
                "no answer was found, and these files were not used: {}",
                file_list(unused)
            ),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ReviewReason {
    pub concern: Concern,
    /// What the answer would score if the doubt went the other way, where that is known.
    pub score: Option<f64>,
}

impl fmt::Display for ReviewReason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.score {
            Some(score) => write!(out, "{} (would score {score})", self.concern),
            None => self.concern.fmt(out),
        }
    }
}
