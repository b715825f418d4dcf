//! What is raised or lowered: exponents, counts of symbols, and the marks of ℕ and ℤ.

use super::glyphs::GlyphKind;
use super::lexer::MathLexer;
use super::token::MathError;
use super::token::MathToken::*;
use crate::spelling::Times;
use std::ops::Range;

impl MathLexer<'_> {
    fn is_in_head(&self) -> bool {
        !self.lexemes.iter().any(|lexeme| matches!(lexeme.token, Bar | Colon))
    }

    /// The glyphs of what is raised or lowered at `start`, and its characters.
    pub(super) fn argument(&self, start: usize) -> Result<(Range<usize>, String), MathError> {
        let glyphs = match self.kind(start) {
            Some(GlyphKind::GroupOpen { .. } | GlyphKind::SetOpen | GlyphKind::Char('(')) => {
                self.group(start)
            }
            Some(GlyphKind::Char(_) | GlyphKind::Quoted) => start..start + 1,
            _ => {
                return self.error(
                    start - 1..start,
                    "has nothing after it",
                    "write an exponent like `a^n` or `a^{2n}`",
                );
            }
        };
        Ok((glyphs.clone(), glyphs.filter_map(|index| self.char_at(index)).collect()))
    }

    /// Adds the tokens of these glyphs, in brackets.
    pub(super) fn bracketed(&mut self, glyphs: Range<usize>) -> Result<(), MathError> {
        self.at = glyphs.start;
        self.insert(OpenParen);
        let all = self.glyphs;
        self.glyphs = &all[..glyphs.end];
        let outcome = self.read_all();
        self.glyphs = all;
        self.insert(CloseParen);
        outcome
    }

    pub(super) fn exponent(&mut self) -> Result<(), MathError> {
        let (mut glyphs, text) = self.argument(self.at + 1)?;
        // `r` and `c` are variables where the text uses them as such.
        let is_only_raised = |letter: char| {
            let is_it = |&index: &usize| {
                self.char_at(index) == Some(letter)
                    && self.run(index, char::is_alphabetic).len() == 1
            };
            let is_alone = |&index: &usize| {
                self.glyphs[index].is_spaced
                    || !self.char_at(index.wrapping_sub(1)).is_some_and(char::is_alphabetic)
            };
            let is_raised = |index: usize| {
                (0..index).rev().find_map(|before| self.char_at(before)) == Some('^')
            };
            (0..self.glyphs.len()).filter(is_it).filter(is_alone).all(is_raised)
                && !self.vocabulary.is_value(&text)
        };
        let postfix = match &*text {
            "*" => Some(Repeat(Times::STAR)),
            "+" => Some(Repeat(Times::PLUS)),
            "?" => Some(Repeat(Times::OPTIONAL)),
            "R" | "rev" => Some(Reverse),
            "r" if is_only_raised('r') => Some(Reverse),
            "C" if is_only_raised('C') => Some(Complemented),
            "c" if is_only_raised('c') => Some(Complemented),
            _ => None,
        };
        if let Some(postfix) = postfix {
            self.take(glyphs.end - self.at, &[postfix]);
            return Ok(());
        }
        let sum = self.run(glyphs.start, |c| c.is_ascii_alphanumeric() || "+-".contains(c));
        let is_raised_twice = self.lexemes.iter().rev().take(3).any(|lexeme| lexeme.token == Caret);
        if matches!(sum.as_bytes(), [_, b'+' | b'-', _, ..])
            && self.is_in_head()
            && !is_raised_twice
        {
            return self.error(
                self.at..glyphs.start + 3,
                "may all be one exponent",
                "put braces round the exponent: `a^{n+1}`",
            );
        }
        let digits = self.run(glyphs.start, |c| c.is_ascii_digit());
        if digits.len() > 1 {
            // LaTeX raises one digit. Whoever types `a^10` means both, unless the second is a symbol.
            let is_next_base = self.char_at(glyphs.start + digits.len()) == Some('^');
            let more = &digits[1..digits.len() - usize::from(is_next_base)];
            let has_digit_base = self.lexemes.last().is_some_and(|base| base.token == Digits);
            if more.chars().any(|digit| {
                self.vocabulary.is_symbol(&digit.to_string()).unwrap_or(has_digit_base)
            }) {
                let help = "put braces round the exponent: `0^{10}`, or `0^{1}0`";
                return self.error(
                    self.at..glyphs.start + digits.len(),
                    "may raise one digit or all of them",
                    help,
                );
            }
            glyphs.end += more.len();
        }
        self.take(1, &[Caret]);
        self.bracketed(glyphs)
    }

    /// `ℕ`, `ℤ`, and their marks for the positive numbers or those from 0.
    pub(super) fn numbers(&mut self, mut least: Option<u8>) -> Result<(), MathError> {
        let mut end = self.at + 1;
        while matches!(self.char_at(end), Some('^' | '_')) {
            let (glyphs, mark) = self.argument(end + 1)?;
            least = Some(match &*mark {
                "0" | "≥0" | ">=0" => 0,
                "+" | "1" | ">0" | "≥1" | ">=1" if end == self.at + 1 => 1,
                "+" => 0,
                "*" if least.is_some() => 1,
                _ => {
                    return self.error(
                        self.at..glyphs.end,
                        "is not a set of numbers that is known here",
                        "write a bound, like `n >= 2`",
                    );
                }
            });
            end = glyphs.end;
        }
        self.take(end - self.at, &[Numbers(least)]);
        Ok(())
    }

    /// The count that begins with the `#` or `n` here, if there is one: `#a(w)`, `#_0 w`, `n_a(w)`.
    pub(super) fn count(&mut self) -> Result<bool, MathError> {
        let next = self.at + 1;
        let is_sharp = matches!(self.char_at(self.at), Some('#' | '♯'));
        let symbols = match self.char_at(next) {
            Some('_') => self.argument(next + 1)?.0,
            Some('(')
                if is_sharp && self.group(next).any(|index| self.char_at(index) == Some(',')) =>
            {
                self.take(1, &[Function]);
                return Ok(true);
            }
            _ if matches!(self.kind(next), Some(GlyphKind::GroupOpen { .. })) => self.group(next),
            _ => next..next + self.run(next, char::is_alphanumeric).chars().count(),
        };
        let has_subscript = self.char_at(next) == Some('_');
        let has_bracket = self.char_at(symbols.end) == Some('(');

        let is_count = if has_subscript {
            is_sharp || has_bracket
        } else {
            // A PDF gives `n_a(w)` as `na(w)`.
            let is_of_symbol = symbols.len() == 1
                && self
                    .char_at(next)
                    .is_some_and(|c| c.is_ascii() && !self.is_stranger(&c.to_string()));
            (is_sharp || is_of_symbol) && has_bracket && !self.is_in_head()
        };
        if is_count && !symbols.is_empty() {
            self.take(1, &[Count]);
            self.bracketed(symbols)?;
            return Ok(true);
        }
        Ok(false)
    }
}
