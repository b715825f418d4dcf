//! The tokens of digits and signs.

use super::lexer::MathLexer;
use super::phrases::{EXISTS, FORALL};
use super::token::MathError;
use super::token::MathToken::{self, *};
use super::tree::{self, MathOperator};
use crate::spelling::{Comparison, Times};

impl MathLexer<'_> {
    pub(super) fn sign(&mut self, c: char) -> Result<(), MathError> {
        let compare = |comparison| Verb(tree::Verb::Compare(comparison));
        let is_joined = self.glyphs.get(self.at + 1).is_some_and(|next| !next.is_spaced);
        let next = self.char_at(self.at + 1).filter(|_| is_joined);
        let follows_operand = self.last().is_some_and(|last| last.ends_operand() || last == Bar);
        // A PDF gives the stroke of `≠` and `∉` as `6` or `/`.
        let is_stroke = c == '/' || follows_operand && self.glyphs[self.at].is_spaced;
        let (count, tokens): (usize, &[MathToken]) = match (c, next) {
            ('6' | '/', Some('=')) if is_stroke => (2, &[compare(Comparison::Unequal)]),
            ('6' | '/', Some('∈')) if is_stroke => (2, &[Not, Verb(tree::Verb::In)]),
            ('∈', Some('/')) => (2, &[Not, Verb(tree::Verb::In)]),
            ('0'..='9', _) => {
                let digits = self.run(self.at, |c| c.is_ascii_digit()).len();
                let decimal = self.run(self.at, |c| c.is_ascii_digit() || c == '.');
                if decimal[digits..]
                    .strip_prefix('.')
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
                {
                    return self.error(
                        self.at..self.at + decimal.len(),
                        "is not a whole number",
                        "multiply both sides, as in `2n = m`",
                    );
                }
                (digits, &[Digits])
            }
            ('<', Some('=')) if self.char_at(self.at + 2) == Some('>') => (3, &[Iff]),
            ('=' | '-', Some('>')) => (2, &[Implies]),
            ('=', Some('=')) => (2, &[compare(Comparison::Equal)]),
            ('!', Some('=')) | ('<', Some('>')) => (2, &[compare(Comparison::Unequal)]),
            ('<', Some('=')) => (2, &[compare(Comparison::AtMost)]),
            ('>', Some('=')) => (2, &[compare(Comparison::AtLeast)]),
            ('&', Some('&')) => (2, &[And]),
            ('.', Some('.')) if self.char_at(self.at + 2) == Some('.') => (3, &[Dots]),
            ('.', Some('.')) => (2, &[Through]),
            ('#' | '♯', _) if self.count()? => return Ok(()),
            ('^', _) => return self.exponent(),
            ('ℕ', _) => return self.numbers(Some(0)),
            ('ℤ', _) => return self.numbers(None),
            ('_', _) if matches!(self.last(), Some(Bar | Verb(tree::Verb::Congruent))) => {
                let (glyphs, _) = self.argument(self.at + 1)?;
                self.take(1, &[Subscript]);
                return self.bracketed(glyphs);
            }
            _ => (
                1,
                match c {
                    '=' => &[compare(Comparison::Equal)],
                    '≠' => &[compare(Comparison::Unequal)],
                    '≤' => &[compare(Comparison::AtMost)],
                    '<' => &[compare(Comparison::Less)],
                    '≥' => &[compare(Comparison::AtLeast)],
                    '>' => &[compare(Comparison::Greater)],
                    '≡' => &[Verb(tree::Verb::Congruent)],
                    '≢' => &[Not, Verb(tree::Verb::Congruent)],
                    '∈' => &[Verb(tree::Verb::In)],
                    '∉' => &[Not, Verb(tree::Verb::In)],
                    '∤' => &[Not, Verb(tree::Verb::Divides)],
                    '∧' => &[And],
                    '∨' => &[Or],
                    '¬' => &[Not],
                    '⇒' | '→' | '⟹' => &[Implies],
                    '⇔' | '↔' | '⟺' => &[Iff],
                    '∃' => &[EXISTS],
                    '∄' => &[Not, EXISTS],
                    '∀' => &[FORALL],
                    '∅' => &[Nothing],
                    '∪' => &[Union(MathOperator::Union)],
                    '∩' => &[Intersect],
                    '-' | '∖' => &[Minus],
                    '×' => &[Product(MathOperator::Times)],
                    '%' => &[Product(MathOperator::Remainder)],
                    '~' => &[Tilde],
                    '!' => &[Factorial],
                    '?' => &[Repeat(Times::OPTIONAL)],
                    '(' => &[OpenParen],
                    ')' => &[CloseParen],
                    '[' => &[OpenBracket],
                    ']' => &[CloseBracket],
                    '|' => &[Bar],
                    '*' => &[BareStar],
                    '+' => &[BarePlus],
                    '&' => &[Ampersand],
                    ',' => &[Comma],
                    ':' | ';' | '∋' => &[Colon],
                    '.' => &[Dot],
                    '…' => &[Dots],
                    '/' => &[Slash],
                    '·' => &[],
                    '#' | '♯' => &[Mark('#')],
                    '$' | '＄' => &[Mark('$')],
                    _ if self.vocabulary.is_symbol(&c.to_string()) == Some(true) => &[Mark(c)],
                    _ => {
                        return self.error(
                            self.at..self.at + 1,
                            "means nothing here",
                            "to use it as a symbol, put it in single quotes",
                        );
                    }
                },
            ),
        };
        self.take(count, tokens);
        Ok(())
    }
}
