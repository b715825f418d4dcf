//! JFLAP's XML. Files mean what they mean in JFLAP, with warnings where that would surprise.

mod classic;
mod context;
mod grammar;
mod label;
mod read;
mod regex;
mod version8;
mod write;
mod write_regex;
mod xml;

pub use grammar::write_jflap_grammar;
pub use read::read;
pub use write::write;
pub use write_regex::write_jflap_regex;
