//! Explanations: why a claim fails, what would fix it, how a construction goes and how near an
//! answer comes. All are data for the renderers.

pub mod assessment;
mod difference;
pub mod document;
mod explainer;
mod failure;
mod printing;
mod repairs;
mod runs;
mod steps;
mod structure;
mod tables;
mod wrong_cell;

pub use difference::{Relation, optional};
pub use explainer::Explainer;
pub use failure::Failure;
pub use printing::summary;
pub use repairs::patch;
