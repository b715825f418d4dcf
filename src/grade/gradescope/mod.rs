//! Gradescope: the autograder's zip, and the results that it writes.

mod bundle;
mod portable;
mod results;

pub use bundle::bundle;
pub use results::results;
