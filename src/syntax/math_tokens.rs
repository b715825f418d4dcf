//! Where a script has mathematical notation: the lexer takes each such stretch as one token.

use super::lexer::{Nest, ScriptLexer};
use super::math::{builder_extent, pattern_length};
use super::token::{Lexeme, Token};

impl ScriptLexer<'_> {
    /// Whether the last token is the word that begins a line of a problem.
    fn follows_field(&self) -> bool {
        let before = self.lexed.tokens.iter().rev().nth(1).map(|lexeme| lexeme.token);
        self.nest() == Some(Nest::Problem)
            && self.last() == Token::Name
            && matches!(before, Some(Token::LineEnd | Token::OpenBrace))
    }

    /// Takes the set-builder that the token just read begins, if it does. One that is an ordinary
    /// expression keeps its ordinary tokens, and so the meaning that those have.
    pub(super) fn take_builder(&mut self, first: Token) -> bool {
        let start = self.raw.span().start;
        let text = &self.raw.source()[start..];
        let wants_operand = !self.last().ends_operand()
            && !matches!(self.last(), Token::Alphabet | Token::Over | Token::Caret);
        let opens_block = self.awaited.is_some() && self.nests.is_empty();
        if !text.starts_with(['{', '\\', '$'])
            || self.in_automaton()
            || opens_block
            || !wants_operand && !self.follows_field()
        {
            return false;
        }
        let Some(extent) = builder_extent(text) else { return false };
        let (raw, nests) = (self.raw.clone(), self.nests.clone());
        let counts = (self.lexed.tokens.len(), self.lexed.comments.len());
        self.take_token(first);
        while self.nests.len() > nests.len()
            && let Some(token) = self.raw.next()
        {
            self.take(token.unwrap_or(Token::Invalid));
        }
        let tokens = &self.lexed.tokens[counts.0..];
        if !extent.has_count
            && tokens.last().is_some_and(|last| last.token == Token::CloseBrace)
            && (self.is_expression)(tokens)
        {
            return true;
        }
        (self.raw, self.nests, self.on_new_line) = (raw, nests, false);
        self.lexed.tokens.truncate(counts.0);
        self.lexed.comments.truncate(counts.1);
        let opening = self.lexeme(Token::OpenBrace);
        self.raw.bump(start + extent.length - self.raw.span().end);
        if extent.is_closed {
            self.lexed.tokens.push(self.lexeme(Token::Math));
        } else {
            self.lexed.tokens.push(opening);
            self.nests.push(Nest::Set);
        }
        true
    }

    /// Takes the pattern that the token just read begins, if a line of a proof has one here.
    pub(super) fn take_pattern(&mut self, first: Token) -> bool {
        let source = self.raw.source();
        let is_pattern_word =
            |word: &Lexeme| matches!(&source[word.start..word.end], "word" | "words" | "suffix");
        if !self.in_proof
            || !self.follows_field()
            || !self.lexed.tokens.last().is_some_and(is_pattern_word)
            || first == Token::Newline
        {
            return false;
        }
        let place = self.raw.span();
        let Some(more) = pattern_length(&source[place.start..]).checked_sub(place.len()) else {
            return false;
        };
        self.raw.bump(more);
        self.lexed.tokens.push(self.lexeme(Token::Math));
        true
    }
}
