//! Failure reports: why a claim does not hold.

mod claims;
mod constructions;
mod languages;
mod patterns;
mod proofs;
mod properties;
mod reasons;
mod values;

use super::difference::Difference;
use super::repairs::Hint;
use crate::automata::Word;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Debug)]
pub struct Failure {
    pub diagnostic: Diagnostic,
    /// Of the comparison of languages that is to blame.
    pub difference: Option<Difference>,
    /// Of the comparison of machines that is to blame.
    pub outputs: Option<Outputs>,
    /// The word that is to blame in a claim about one language.
    pub word: Option<Word>,
    pub hint: Option<Hint>,
}

/// The first input that tells two machines apart, and what each writes if it can read it.
#[derive(Clone, Debug)]
pub struct Outputs {
    pub input: Word,
    pub written: [Option<Word>; 2],
}
