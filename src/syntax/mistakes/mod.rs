//! Syntax errors: what went wrong where the parser stopped, in a student's words.

mod blocks;
mod characters;
mod statements;

use super::normal::NormalText;
use super::token::{Lexeme, Token};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::{SourceId, Span};
use std::ops::Range;

/// How far back to look for the start of a block, so that many errors in one stay cheap.
const LOOK_BACK: usize = 20_000;

/// How far ahead to look for the end of a line, for the same reason.
const LOOK_AHEAD: usize = 200;

const NO_DIVISION: &str =
    "`/` begins a regex, and does not divide; for a quotient, write `right_quotient(A, B)`";

/// The parser could not take `tokens[at]`.
pub struct ParseStop<'s> {
    pub source: SourceId,
    pub normal: &'s NormalText<'s>,
    pub tokens: &'s [Lexeme],
    pub at: usize,
}

impl ParseStop<'_> {
    fn token(&self, index: usize) -> Token {
        self.tokens.get(index).map_or(Token::End, |lexeme| lexeme.token)
    }

    fn found(&self) -> Token {
        self.token(self.at)
    }

    fn before(&self, distance: usize) -> Token {
        self.token(self.at.wrapping_sub(distance))
    }

    /// In the normal text.
    fn place(&self, index: usize) -> Range<usize> {
        self.tokens.get(index).map_or(0..0, |lexeme| lexeme.start..lexeme.end)
    }

    fn span_of(&self, place: Range<usize>) -> Span {
        let written = self.normal.written_range(place);
        Span::new(self.source, written.start, written.end)
    }

    fn span(&self, index: usize) -> Span {
        self.span_of(self.place(index))
    }

    fn word(&self, index: usize) -> &str {
        &self.normal.text[self.place(index)]
    }

    /// The text of some tokens, with what lies between them.
    fn words(&self, tokens: Range<usize>) -> &str {
        if tokens.is_empty() {
            return "";
        }
        self.normal
            .text
            .get(self.place(tokens.start).start..self.place(tokens.end - 1).end)
            .unwrap_or("")
    }

    fn has(&self, from: usize, wanted: Token) -> bool {
        (from..self.at).any(|index| self.token(index) == wanted)
    }

    /// The token that ends the line of the mistake.
    fn line_end(&self) -> usize {
        let ahead = self.at..self.at + LOOK_AHEAD;
        ahead.clone().find(|&index| self.token(index).is_end()).unwrap_or(ahead.end)
    }

    /// The first token after the last of `ends` before the mistake.
    fn start_after(&self, ends: &[Token], reach: usize) -> Option<usize> {
        let from = self.at.saturating_sub(reach);
        let found = (from..self.at).rev().find(|&index| ends.contains(&self.token(index)));
        found.map(|index| index + 1).or((from == 0).then_some(0))
    }

    pub fn diagnose(&self) -> Diagnostic {
        use Token::*;
        let mut line = self.start_after(&[End, LineEnd], usize::MAX).unwrap_or(0);
        let statement = self.start_after(&[End], (self.at - line + 1).max(LOOK_BACK));
        let head = statement.map_or(Dfa, |start| self.token(start));
        let is_block = head.begins_automaton() || matches!(head, Problem | Grammar | Proof);
        let brace = statement
            .and_then(|start| (start..self.at).find(|&index| self.token(index) == OpenBrace));
        let in_block = is_block && (statement.is_none() || brace.is_some());
        if in_block && let Some(brace) = brace {
            line = line.max(brace + 1);
        }
        if let Some(error) = self.foreign_comment(line).or_else(|| self.swallowed_by_comment(line))
        {
            return error;
        }
        if let Some(error) = self.latex_subscripts(line).or_else(|| self.latex_dollars(in_block)) {
            return error;
        }
        if !in_block && let Some(error) = self.set_builder(line) {
            return error;
        }
        if self.found() == Invalid && !(in_block && self.word(self.at).chars().count() == 1) {
            return self.invalid();
        }
        if self.found().is_end()
            && let Some(open) = self.unclosed(line)
        {
            return self.unclosed_bracket(open);
        }
        match head {
            _ if in_block && matches!(self.found(), MissingBrace | CutShort) => {
                self.unclosed_bracket(brace.unwrap_or(self.at))
            }
            Grammar if in_block => self.in_grammar(line),
            Problem if in_block && self.at <= line + 1 => self.in_problem(line),
            Problem if in_block => self.in_statement(line + 1),
 Proof => self.unexpected("a proof is like `pumping P { word a^p b^p; pump 2 }` or `fooling F { words a^i; suffix b^i }`"),
            _ if in_block => self.in_automaton(line, head),
            _ if is_block => self.in_block_opening(head),
            _ => self.in_statement(line),
        }
    }

    fn unexpected(&self, help: impl Into<String>) -> Diagnostic {
        let error = if self.found().is_end() && self.at > 0 {
            let last = self.at - 1;
            let message = format!("something is missing after {}", backticked(self.word(last)));
            Diagnostic::error(Code::Syntax, message).at(self.span(last), "the line ends here")
        } else {
            let message = format!("{} cannot stand here", backticked(self.word(self.at)));
            let code =
                if self.found() == Token::Invalid { Code::StrayCharacter } else { Code::Syntax };
            Diagnostic::error(code, message).at(self.span(self.at), "not expected")
        };
        error.help(help)
    }

    /// The innermost bracket of this line that is still open.
    fn unclosed(&self, line: usize) -> Option<usize> {
        use Token::*;
        let mut open = Vec::new();
        for index in line..self.at {
            match self.token(index) {
                OpenParen | OpenBracket | OpenBrace => open.push(index),
                CloseParen | CloseBracket | CloseBrace => _ = open.pop(),
                _ => {}
            }
        }
        open.pop()
    }

    fn unclosed_bracket(&self, open: usize) -> Diagnostic {
        let (opening, closing) = match self.token(open) {
            Token::OpenParen => ('(', ')'),
            Token::OpenBracket => ('[', ']'),
            _ => ('{', '}'),
        };
        Diagnostic::error(Code::UnclosedBracket, format!("this `{opening}` is never closed"))
            .at(self.span(open), "opened here")
            .help(format!("add the matching `{closing}`"))
    }
}
