//! Grading: finds each student's answers, assesses them, gives marks, and reports. All policy
//! is here: what is tried, for how long, and what it earns.
//! Submissions are untrusted.

// One student, from any store.
mod assessment;
mod checking;
mod credit;
mod feedback;
mod finding;
mod key;
mod likeness;
mod marker;
mod marks;
mod names;
mod review;
mod submission;

// A class, from its download to its gradebook.
#[cfg(feature = "cli")]
pub mod class;
#[cfg(feature = "cli")]
pub mod gradescope;
#[cfg(feature = "cli")]
pub mod reports;

// Before the class: handouts, and a look at the key.
#[cfg(feature = "cli")]
pub mod handout;
#[cfg(feature = "cli")]
pub mod weaknesses;

pub use key::Key;
#[cfg(any(feature = "web", test))]
pub use marks::Mark;
pub use marks::{Status, Student};
