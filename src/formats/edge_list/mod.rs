//! Edge lists: what AT&T text and Mata's format share. Their files can be huge, so they are read as
//! streams, straight into tables.

pub mod builder;
mod edge_log;
pub mod interner;
pub mod scan;
pub mod states;
