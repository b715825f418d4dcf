//! Mata's explicit NFAs: an `@` header, `%` keys, then `source symbol target` on each line.

mod read;
mod write;

pub use read::read;
pub use write::write;
