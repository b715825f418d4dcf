//! Proofs that a language is not regular, as they were written.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProofKind {
    Pumping,
    Fooling,
}

impl ProofKind {
    pub fn described(self) -> &'static str {
        match self {
            ProofKind::Pumping => "a proof by the pumping lemma",
            ProofKind::Fooling => "a fooling set",
        }
    }
}

/// What is done to the language before the proof is applied to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Closure {
    Complement,
    /// With the next of the node's languages, which has this text.
    Intersect(String),
}

/// The operands of its node are its two variables, its patterns, and the languages of its closures.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ProofBlock {
    pub kind: ProofKind,
    /// The names of p, or of i and j.
    pub variables: [String; 2],
    /// The text of the word, or of the words and the suffix.
    pub patterns: Vec<String>,
    pub counts: Vec<usize>,
    pub closures: Vec<Closure>,
}
