//! Tokens of mathematical notation.

use super::tree::{Adjective, MathOperator, Verb};
use crate::diagnostic::backticked;
use crate::spelling::{Quantifier, Times};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathToken {
    Letter,
    Name,
    Function,
    Digits,
    Mark(char),
    Quoted,
    Regex,
    Builder,
    Epsilon,
    Sigma,
    Nothing,
    Numbers(Option<u8>),
    /// The `#` or `n` of a count. What is counted follows as a subscript.
    Count,
    /// These two are followed by their argument in brackets.
    Subscript,
    Caret,
    Repeat(Times),
    Reverse,
    Complemented,
    Factorial,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Tilde,
    Minus,
    Union(MathOperator),
    Intersect,
    Product(MathOperator),
    Mod(MathOperator),
    BracketedMod,
    Verb(Verb),
    Adjective(Adjective),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Quantifier(Quantifier),
    Through,

    // `roles` turns each of these into another, by where it stands.
    Bar,
    BareStar,
    BarePlus,
    Ampersand,
    Comma,
    Colon,
    Dot,
    Dots,
    Slash,
    If,
    Then,

    // Only `roles` makes these.
    Separator,
    OpenBar,
    CloseBar,
    ListComma,
    ClaimComma,
    TrailingQuantifier(Quantifier),
    BinderEnd,
    ScopeEnd,
}

#[derive(Clone, Debug)]
pub struct MathLexeme {
    pub token: MathToken,
    pub place: Range<usize>,
    /// That of a letter, a name or digits, without its fonts.
    pub text: String,
    pub is_spaced: bool,
}

/// Why a text cannot be read, and what to write.
pub struct MathError {
    pub place: Range<usize>,
    pub message: String,
    pub help: &'static str,
}

impl MathError {
    /// That the part of `text` at `place` has this problem.
    pub fn new(text: &str, place: Range<usize>, problem: &str, help: &'static str) -> MathError {
        MathError {
            message: format!("{} {problem}", backticked(&text[place.clone()])),
            place,
            help,
        }
    }
}

impl MathLexeme {
    /// A token that has no text.
    pub fn empty(token: MathToken, at: usize) -> MathLexeme {
        MathLexeme { token, place: at..at, text: String::new(), is_spaced: false }
    }

    /// Another token at the same place.
    pub fn as_token(&self, token: MathToken) -> MathLexeme {
        MathLexeme { token, ..self.clone() }
    }
}

impl MathToken {
    fn is_literal(self) -> bool {
        use MathToken::*;
        matches!(
            self,
            Letter
                | Name
                | Digits
                | Mark(_)
                | Quoted
                | Regex
                | Builder
                | Epsilon
                | Sigma
                | Nothing
                | Numbers(_)
        )
    }

    pub fn opens(self) -> bool {
        matches!(self, MathToken::OpenParen | MathToken::OpenBracket | MathToken::OpenBrace)
    }

    pub fn closes(self) -> bool {
        matches!(self, MathToken::CloseParen | MathToken::CloseBracket | MathToken::CloseBrace)
    }

    pub fn begins_operand(self) -> bool {
        self.is_literal()
            || self.opens()
            || matches!(self, MathToken::Function | MathToken::Count | MathToken::Tilde)
    }

    pub fn ends_operand(self) -> bool {
        use MathToken::*;
        self.is_literal()
            || self.closes()
            || matches!(self, Repeat(_) | Reverse | Complemented | Factorial | CloseBar | BareStar)
    }

    /// Whether it makes a claim of what stands before it.
    pub fn is_predicate(self) -> bool {
        matches!(self, MathToken::Verb(_) | MathToken::Adjective(_))
    }

    /// Whether one claim ends before it, or another begins after it.
    pub fn parts_claims(self) -> bool {
        use MathToken::*;
        matches!(
            self,
            And | Or | Implies | Iff | If | Then | Comma | Colon | Ampersand | Quantifier(_)
        )
    }
}
