//! From bytes to text, and from text to its quoted and bracketed pieces.

pub mod encoding;
pub mod quoting;
pub mod stream;
