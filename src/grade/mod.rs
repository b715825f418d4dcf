//! Grading: finds each student's answers, turns their assessments into marks, and reports.
//! Submissions are untrusted.

// One student, from any store.
mod credit;
mod feedback;
mod finding;
mod key;
mod marker;
mod marks;
mod names;
mod submission;

// A class, from its download to its gradebook.
#[cfg(feature = "cli")]
pub mod class;
#[cfg(feature = "cli")]
pub mod gradescope;
#[cfg(feature = "cli")]
pub mod reports;

pub use key::Key;
pub use marker::Marker;
pub use marks::{Mark, Status, Student};
pub use submission::{Submission, SubmittedFile};
