//! Set-builders and patterns in mathematical notation: which letters are variables, and then their
//! words, numbers and claims as nodes.

mod builders;
mod claims;
mod flattened;
mod letters;
mod proofs;
mod reader;
mod terms;
