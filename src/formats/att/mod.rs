//! AT&T text, as foma, HFST and OpenFst use it: `source target input output` or `final`.

mod read;
mod symbols;
mod write;

pub use read::read;
pub use symbols::parse as parse_symbol;
pub use write::write;
