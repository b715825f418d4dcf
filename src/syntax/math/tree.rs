//! The tree of a set-builder or pattern. Words, numbers and claims share it, since only the alphabet
//! and the names tell `2n` from `0w`.

use crate::automata::claims::Pieces;
use crate::source::Span;
use crate::spelling::{Comparison, Quantifier, Times};

#[derive(Clone, Debug)]
pub struct Phrase {
    pub kind: PhraseKind,
    pub span: Span,
    pub depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathOperator {
    /// A sum, or a union.
    Add,
    Minus,
    Union,
    Intersect,
    Times,
    /// `%`
    Remainder,
    /// `mod`, which after `=` may state a congruence.
    Mod,
    /// LaTeX's `\mod`, which after `=` does.
    SpacedMod,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Compare(Comparison),
    Congruent,
    In,
    Divides,
    MultipleOf,
    PowerOf,
    /// The left side has the right side as a piece.
    Has(Pieces),
    /// The left side is a piece of the right side.
    PieceOf(Pieces),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adjective {
    Even,
    Odd,
    Prime,
    Square,
    Palindrome,
}

/// A verb and its right side.
#[derive(Clone, Debug)]
pub struct VerbLink {
    pub is_negated: bool,
    pub verb: Verb,
    pub object: Phrase,
}

#[derive(Clone, Debug)]
pub enum PhraseKind {
    /// A symbol, a variable or a name, with any subscript after `_`.
    Letter(String),
    /// A name of several letters: a definition, a symbol, `any` or `true`.
    Name(String),
    Digits(String),
    /// A symbol that is no letter or digit.
    Mark(char),
    /// These three are read from the text of their span.
    Quoted,
    Regex,
    Builder,
    Epsilon,
    Sigma,
    /// The whole numbers from this one up, or all of them.
    Numbers(Option<u8>),
    Set(Vec<Phrase>),
    Through(Box<[Phrase; 2]>),
    Bracketed(Box<Phrase>),
    /// Phrases side by side: a concatenation, or a product.
    Row(Vec<Phrase>),
    Power(Box<[Phrase; 2]>),
    Repeat(Box<Phrase>, Times),
    Reverse(Box<Phrase>),
    Factorial(Box<Phrase>),
    Complement(Box<Phrase>),
    Negative(Box<Phrase>),
    /// `w[i]`
    At(Box<[Phrase; 2]>),
    /// A length, or an absolute value.
    Bars(Box<Phrase>),
    /// What is counted, and the word in which.
    Count(Box<[Phrase; 2]>),
    Call(String, Span, Vec<Phrase>),
    Binary(MathOperator, Box<[Phrase; 2]>),
    /// `n, m >= 1`, `0 <= n <= 3` or `n ≡ 1 (mod 3)`. With no links, it is only a list.
    Relation {
        subjects: Vec<Phrase>,
        links: Vec<VerbLink>,
        modulus: Option<Box<Phrase>>,
    },
    Is(Vec<Phrase>, Adjective),
    Not(Box<Phrase>),
    All(Vec<Phrase>),
    Any(Vec<Phrase>),
    Implies(Box<[Phrase; 2]>),
    Iff(Box<[Phrase; 2]>),
    /// What names the variables and their ranges, and the claim about them.
    Quantified(Quantifier, Box<[Phrase; 2]>),
    /// It nests too deeply.
    TooDeep,
}

impl PhraseKind {
    pub fn parts(&self) -> Vec<&Phrase> {
        use PhraseKind::*;
        match self {
            Letter(_) | Name(_) | Digits(_) | Mark(_) | Quoted | Regex | Builder | Epsilon
            | Sigma | Numbers(_) | TooDeep => Vec::new(),
            Set(parts)
            | Row(parts)
            | Call(_, _, parts)
            | Is(parts, _)
            | All(parts)
            | Any(parts) => parts.iter().collect(),
            Bracketed(inner)
            | Repeat(inner, _)
            | Reverse(inner)
            | Factorial(inner)
            | Complement(inner)
            | Negative(inner)
            | Bars(inner)
            | Not(inner) => vec![inner],
            Through(pair)
            | Power(pair)
            | At(pair)
            | Count(pair)
            | Binary(_, pair)
            | Implies(pair)
            | Iff(pair)
            | Quantified(_, pair) => pair.iter().collect(),
            Relation { subjects, links, modulus } => subjects
                .iter()
                .chain(links.iter().map(|link| &link.object))
                .chain(modulus.as_deref())
                .collect(),
        }
    }
}

impl Phrase {
    /// What is inside any brackets round it.
    pub fn bare(&self) -> &Phrase {
        match &self.kind {
            PhraseKind::Bracketed(inner) => inner.bare(),
            _ => self,
        }
    }

    pub fn as_letter(&self) -> Option<&str> {
        match &self.bare().kind {
            PhraseKind::Letter(letter) => Some(letter),
            _ => None,
        }
    }

    /// Itself and all within it, from left to right.
    pub fn all(&self) -> Vec<&Phrase> {
        [self].into_iter().chain(self.kind.parts().into_iter().flat_map(Phrase::all)).collect()
    }

    /// The claims that it joins by `and` or by commas.
    pub fn conjuncts(&self) -> Vec<&Phrase> {
        match &self.bare().kind {
            PhraseKind::All(parts) => parts.iter().flat_map(Phrase::conjuncts).collect(),
            _ => vec![self.bare()],
        }
    }

    /// Whether it can only be a claim.
    pub fn is_claim(&self) -> bool {
        use PhraseKind::*;
        match &self.bare().kind {
            Relation { links, .. } => !links.is_empty(),
            kind => matches!(
                kind,
                Is(..) | Not(_) | All(_) | Any(_) | Implies(_) | Iff(_) | Quantified(..)
            ),
        }
    }
}
