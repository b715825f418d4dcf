//! Explanations: why a claim fails, what would fix it and how a construction goes. All are data for
//! the renderers.

pub mod diagnosis;
pub mod difference;
pub mod document;
mod explainer;
mod failure;
pub mod flaws;
mod printing;
pub mod repairs;
pub mod runs;
mod steps;
pub mod structure;
mod tables;
pub mod written;
pub mod wrong_cell;

pub use difference::Relation;
pub use explainer::Explainer;
pub use failure::Failure;
pub use printing::{summary, tabulated};
#[cfg(any(feature = "web", test))]
pub use repairs::patch;
