//! The entry points, and the grammar's actions.

use super::lexer::{Vocabulary, tokenize};
use super::roles::with_roles;
use super::token::{MathError, MathLexeme, MathToken};
use super::tree::{Adjective, Phrase, PhraseKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use lalrpop_util::ParseError;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    math,
    "/math.rs"
);

/// The tree is walked by plain recursion.
const MAX_DEPTH: usize = 40;

const FORM: &str = "a set-builder is written like `{ a^n b^m : n >= 2, m is even }`";

pub struct PhraseBuilder<'l> {
    lexemes: &'l [MathLexeme],
    whole: Span,
}

impl PhraseBuilder<'_> {
    pub fn text(&self, index: usize) -> String {
        self.lexemes[index].text.clone()
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        self.whole.part(&(self.lexemes[start].place.start..self.lexemes[end - 1].place.end))
    }

    fn phrase_at(&self, kind: PhraseKind, span: Span) -> Phrase {
        let depth = 1 + kind.parts().into_iter().map(|part| part.depth).max().unwrap_or(0);
        Phrase { kind: if depth > MAX_DEPTH { PhraseKind::TooDeep } else { kind }, span, depth }
    }

    pub fn phrase(&self, kind: PhraseKind, start: usize, end: usize) -> Phrase {
        self.phrase_at(kind, self.span(start, end))
    }

    /// The one part, or else several as `join` makes them.
    pub fn joined(&self, mut parts: Vec<Phrase>, join: fn(Vec<Phrase>) -> PhraseKind) -> Phrase {
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        if parts.len() == 1 { parts.remove(0) } else { self.phrase_at(join(parts), span) }
    }

    /// `n, m are not even` says so of each.
    pub fn none_is(
        &self,
        subjects: Vec<Phrase>,
        adjective: Adjective,
        start: usize,
        end: usize,
    ) -> PhraseKind {
        let phrase = |kind| self.phrase(kind, start, end);
        let is_not = |subject| {
            phrase(PhraseKind::Not(Box::new(phrase(PhraseKind::Is(vec![subject], adjective)))))
        };
        PhraseKind::All(subjects.into_iter().map(is_not).collect())
    }
}

fn unexpected(lexemes: &[MathLexeme], index: usize, text: &str) -> MathError {
    let has_text = |lexeme: &&MathLexeme| !lexeme.place.is_empty();
    let Some(found) = lexemes[index..].iter().find(has_text) else {
        return MathError {
            place: 0..text.len(),
            message: "this stops too soon".to_owned(),
            help: "write a pattern like `a^p b^{p+1}`",
        };
    };
    let help = match found.token {
        MathToken::Dots => {
            "dots cannot be read: use an exponent, as in `(ab)^n`, or a bound, as in `n >= 1`"
        }
        MathToken::Slash => "there is no division: multiply the other side, as in `2m = n`",
        MathToken::Subscript | MathToken::Builder => {
            "a count of symbols is written `#a(w)` or `|w|_a`"
        }
        MathToken::ScopeEnd | MathToken::BinderEnd | MathToken::Quantifier(_) => {
            "a quantifier is written `exists y: xy in A`, or `w = xx for some x`"
        }
        _ => FORM,
    };
    MathError::new(text, found.place.clone(), "cannot stand here", help)
}

fn parse(
    text: &str,
    whole: Span,
    has_claim: bool,
    vocabulary: &dyn Vocabulary,
) -> Result<(Phrase, Option<Phrase>), Diagnostic> {
    let read = || {
        let lexemes = with_roles(tokenize(text, vocabulary)?, has_claim)?;
        let tokens =
            lexemes.iter().enumerate().map(|(index, lexeme)| (index, lexeme.token, index + 1));
        let tokens = has_claim.then_some((0, MathToken::Separator, 0)).into_iter().chain(tokens);
        math::WholeParser::new().parse(&PhraseBuilder { lexemes: &lexemes, whole }, tokens).map_err(
            |error| match error {
                ParseError::UnrecognizedToken { token: (index, ..), .. }
                | ParseError::ExtraToken { token: (index, ..) }
                | ParseError::InvalidToken { location: index } => unexpected(&lexemes, index, text),
                ParseError::UnrecognizedEof { .. } => unexpected(&lexemes, lexemes.len(), text),
                ParseError::User { error } => match error {},
            },
        )
    };
    let (head, claim) = read().map_err(|MathError { place, message, help }| {
        Diagnostic::error(Code::Syntax, message).at(whole.part(&place), "not understood").help(help)
    })?;
    if [&head].into_iter().chain(&claim).any(|phrase| phrase.depth > MAX_DEPTH) {
        let limit = crate::automata::Limit::Size("levels in a claim", MAX_DEPTH);
        return Err(Diagnostic::limit(limit).at(whole, "nested too deeply"));
    }
    Ok((head, claim))
}

/// The head and the claim of the set-builder `text`, which stands at `whole`.
pub fn parse_builder(
    text: &str,
    whole: Span,
    vocabulary: &dyn Vocabulary,
) -> Result<[Phrase; 2], Diagnostic> {
    let (head, claim) = parse(text, whole, true, vocabulary)?;
    Ok([head, claim.expect("the grammar gives a set-builder its claim")])
}

pub fn parse_pattern(
    text: &str,
    whole: Span,
    vocabulary: &dyn Vocabulary,
) -> Result<Phrase, Diagnostic> {
    Ok(parse(text, whole, false, vocabulary)?.0)
}
