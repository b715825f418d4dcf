//! What the grammar's actions call, so that the grammar holds no logic.

use super::ast::{
    Atom, Expr, ExprKind, Intent, Operator, Quoting, Statement, StatementKind, Times,
};
use super::escapes::{ESCAPES_HELP, unescape};
use super::lexer::Lexeme;
use super::mistakes::Mistake;
use super::token::Token;
use super::{MAX_NESTING, MAX_REPEAT, Parsed};
use crate::automata::Limit;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::{SourceId, Span};
use lalrpop_util::{ErrorRecovery, ParseError};
use std::convert::Infallible;

type Failure = ParseError<usize, Token, Infallible>;

pub struct Builder<'s> {
    source: SourceId,
    text: &'s str,
    tokens: &'s [Lexeme],
    errors: Vec<Diagnostic>,
    unfinished: bool,
    /// Where the last expression that nested too deeply ended.
    too_deep_until: Option<usize>,
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::limit(Limit::Size("levels of nesting", MAX_NESTING)).at(span, "nested too deeply")
}

/// The counts of `{min,max}`, which are strings of digits.
pub fn times(min: &str, max: Option<&str>, span: Span) -> Result<Times, Diagnostic> {
    let count = |digits: &str| {
        let too_many =
            || Diagnostic::limit(Limit::Size("repeats", MAX_REPEAT as usize)).at(span, "too many");
        digits.parse().ok().filter(|&count| count <= MAX_REPEAT).ok_or_else(too_many)
    };
    let (min, max) = (count(min)?, max.map(count).transpose()?);
    match max {
        Some(max) if max < min => Err(Diagnostic::error(
            Code::BackwardRepeat,
            format!("nothing is repeated at least {min} and at most {max} times"),
        )
        .at(span, "the larger count comes first")
        .help(format!("write `{{{max},{min}}}`"))),
        _ => Ok(Times { min, max }),
    }
}

impl<'s> Builder<'s> {
    pub fn new(source: SourceId, text: &'s str, tokens: &'s [Lexeme]) -> Builder<'s> {
        Builder {
            source,
            text,
            tokens,
            errors: Vec::new(),
            unfinished: false,
            too_deep_until: None,
        }
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.source, start, end.max(start))
    }

    pub fn text(&self, span: Span) -> &'s str {
        &self.text[span.range()]
    }

    pub fn atom(&mut self, (token, span): (Token, Span)) -> Atom {
        let written = self.text(span);
        let quoting = match token {
            Token::Symbol => Quoting::Single,
            Token::String => Quoting::Double,
            Token::Numeral => {
                return Atom { text: written.to_owned(), quoting: Quoting::Numeral, span };
            }
            _ => return Atom { text: written.replace('’', "'"), quoting: Quoting::Name, span },
        };
        let mut inside = written.chars();
        let opening = inside.next().map_or(0, char::len_utf8);
        inside.next_back();
        let text = unescape(inside.as_str()).unwrap_or_else(|bad| {
            let bad = span.part(&(opening + bad.start..opening + bad.end));
            let message = format!("{} is not an escape", backticked(self.text(bad)));
            self.errors.push(
                Diagnostic::error(Code::BadEscape, message)
                    .at(bad, "unknown escape")
                    .help(ESCAPES_HELP),
            );
            inside.as_str().to_owned()
        });
        Atom { text, quoting, span }
    }

    pub fn expr(&mut self, mut kind: ExprKind, start: usize, end: usize) -> Expr {
        let span = self.span(start, end);
        let mut depth = 1 + kind.parts().into_iter().map(|part| part.depth).max().unwrap_or(0);
        if depth as usize > MAX_NESTING {
            if self.too_deep_until.replace(end).is_none_or(|until| until <= start) {
                self.errors.push(too_deep(span));
            }
            (kind, depth) = (ExprKind::Broken, 1);
        }
        Expr { kind, span, outer: span, depth }
    }

    pub fn chain(&mut self, first: Expr, rest: Vec<((Operator, Span), Expr)>) -> Expr {
        let Some((_, last)) = rest.last() else { return first };
        let place = first.outer.to(last.outer).range();
        let rest = rest.into_iter().map(|((operator, span), operand)| (operator, span, operand));
        self.expr(ExprKind::Chain(Box::new(first), rest.collect()), place.start, place.end)
    }

    pub fn times(&mut self, min: &Atom, max: Option<&Atom>) -> Times {
        let span = min.span.to(max.unwrap_or(min).span);
        times(&min.text, max.map(|max| &*max.text), span).unwrap_or_else(|error| {
            self.errors.push(error);
            Times { min: 0, max: None }
        })
    }

    fn report(&mut self, failure: Failure) {
        let at = match failure {
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                let first = self.tokens.partition_point(|lexeme| lexeme.0 < token.0);
                first + self.tokens[first..].iter().position(|lexeme| *lexeme == token).unwrap_or(0)
            }
            _ => self.tokens.len().saturating_sub(1),
        };
        self.errors.push(
            Mistake { source: self.source, text: self.text, tokens: self.tokens, at }.diagnose(),
        );
        self.unfinished |= self.tokens.get(at).is_some_and(|lexeme| lexeme.1 == Token::CutShort);
    }

    pub fn recover(&mut self, recovery: ErrorRecovery<usize, Token, Infallible>) {
        self.report(recovery.error);
    }

    pub fn broken_statement(
        &mut self,
        start: usize,
        recovery: ErrorRecovery<usize, Token, Infallible>,
    ) -> StatementKind {
        self.recover(recovery);
        let tokens = &self.tokens[self.tokens.partition_point(|lexeme| lexeme.2 <= start)..];
        let kinds: Vec<_> = tokens.iter().take(3).map(|lexeme| lexeme.1).collect();
        use Token::*;
        let name = match kinds[..] {
            [Name, Assign, ..] => tokens[0],
            [Let | Dfa | Nfa | Moore | Mealy | Partial, Name, ..]
            | [Name, Name, Assign | OpenBrace] => tokens[1],
            [Partial, _, Name] => tokens[2],
            [Alphabet | Notation, ..] => return StatementKind::Broken(Intent::Settle),
            [Import, ..] => return StatementKind::Broken(Intent::Import),
            _ => return StatementKind::Broken(Intent::Other),
        };
        StatementKind::Broken(Intent::Define(self.atom((Name, self.span(name.0, name.2)))))
    }

    pub fn finish(mut self, result: Result<Vec<Statement>, Failure>) -> Parsed {
        let statements = result.unwrap_or_else(|failure| {
            self.report(failure);
            Vec::new()
        });
        Parsed { statements, errors: self.errors, unfinished: self.unfinished }
    }
}
