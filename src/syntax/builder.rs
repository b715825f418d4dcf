//! The grammar's actions, kept here so that the grammar holds no logic.

use super::ast::{
    Atom, AutomatonBlock, BlockKind, ChainLink, Expr, ExprKind, Intent, Item, Operator, Quoting,
    StatementKind,
};
use super::counts::{times, too_deep};
use super::mistakes::ParseStop;
use super::normal::{NormalText, normalized};
use super::table_rows::RawLine;
use super::tables::read_table;
use super::token::{Lexeme, Token};
use crate::automata::Limit;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::{SourceId, Span};
use crate::spelling::escapes::{ESCAPES_HELP, unescape};
use crate::spelling::table::{StateMarks, leading_mark};
use crate::spelling::{MAX_NAME_NESTING, Quantifier, Times};
use crate::stack::MAX_NESTING;
use lalrpop_util::{ErrorRecovery, ParseError};
use std::convert::Infallible;
use unicode_normalization::UnicodeNormalization;

/// The operands and operators of a chain, as far as it has been read.
pub type Links = (Expr, Vec<ChainLink>);

pub struct TreeBuilder<'s> {
    source: SourceId,
    written: &'s str,
    normal: &'s NormalText<'s>,
    /// With their places in the normal text.
    tokens: &'s [Lexeme],
    pub errors: Vec<Diagnostic>,
    pub unfinished: bool,
    /// Where the last expression that nested too deeply ended.
    too_deep_until: Option<usize>,
}

fn item_depth(item: &Item) -> usize {
    match item {
        Item::Set(members, _) | Item::Tuple(members, _) => {
            1 + members.iter().map(item_depth).max().unwrap_or(0)
        }
        Item::Noted(noted) => item_depth(&noted.state),
        _ => 0,
    }
}

fn is_path(text: &str) -> bool {
    let has_extension = text.rsplit_once('.').is_some_and(|(_, extension)| {
        (1..=5).contains(&extension.len()) && extension.chars().all(|c| c.is_ascii_alphabetic())
    });
    has_extension || text.get(1..3) == Some(":\\")
}

impl<'s> TreeBuilder<'s> {
    pub fn new(
        source: SourceId,
        written: &'s str,
        normal: &'s NormalText<'s>,
        tokens: &'s [Lexeme],
    ) -> TreeBuilder<'s> {
        TreeBuilder {
            source,
            written,
            normal,
            tokens,
            errors: Vec::new(),
            unfinished: false,
            too_deep_until: None,
        }
    }

    /// The span for two places of the normal text.
    pub fn span(&self, start: usize, end: usize) -> Span {
        let written = self.normal.written_range(start..end.max(start));
        Span::new(self.source, written.start, written.end)
    }

    pub fn text(&self, span: Span) -> &'s str {
        &self.written[span.range()]
    }

    pub fn atom(&mut self, (token, span): (Token, Span)) -> Atom {
        let text = normalized(self.text(span));
        let quoting = match token {
            Token::Symbol => Quoting::Single,
            Token::String => Quoting::Double,
            Token::Numeral => return Atom { text: text.into(), quoting: Quoting::Numeral, span },
            _ => return Atom { text: text.replace('’', "'"), quoting: Quoting::Name, span },
        };
        let mut inside = text.chars();
        inside.next();
        inside.next_back();
        let text = unescape(inside.as_str()).unwrap_or_else(|_| {
            self.bad_escape(span, inside.as_str());
            inside.as_str().to_owned()
        });
        Atom { text, quoting, span }
    }

    fn bad_escape(&mut self, quoted: Span, inside: &str) {
        let written = self.text(quoted);
        let place = unescape(written).err().unwrap_or(0..written.len());
        let bad = quoted.part(&place);
        let message = format!("{} is not an escape", backticked(self.text(bad)));
        let error = Diagnostic::error(Code::BadEscape, message).at(bad, "unknown escape");
        self.errors.push(if is_path(inside) {
            let path = format!("\"{}\"", inside.replace('\\', "/"));
            let help = format!("write the path with forward slashes, on Windows too: {path}");
            error.help(help).edit(quoted, path)
        } else if matches!(inside, "\\epsilon" | "\\lambda" | "\\e") {
            error.help("the empty word is `\"\"` or `eps`").edit(quoted, "\"\"")
        } else {
            error.help(ESCAPES_HELP)
        });
    }

    /// A set or tuple, unless it nests too deeply. Items are walked by plain recursion.
    pub fn nested_item(&mut self, item: Item) -> Item {
        if item_depth(&item) <= MAX_NAME_NESTING {
            return item;
        }
        let limit = Limit::Size("levels of brackets in a state or label", MAX_NAME_NESTING);
        self.errors.push(Diagnostic::limit(limit).at(item.span(), "nested too deeply"));
        Item::Blank(item.span())
    }

    /// What the token for an arrow says of a state: it may also be spelt `<->`.
    pub fn arrow_marks(&self, arrow: Span) -> StateMarks {
        leading_mark(self.text(arrow)).map_or(StateMarks::START, |(marks, _)| marks)
    }

    pub fn automaton(
        &mut self,
        kind: BlockKind,
        name: Atom,
        lines: Vec<Option<RawLine>>,
    ) -> StatementKind {
        let lines = read_table(lines, self.written, &mut self.errors);
        StatementKind::Automaton(AutomatonBlock { kind, name, lines })
    }

    pub fn expr(&mut self, kind: ExprKind, start: usize, end: usize) -> Expr {
        self.expr_at(kind, self.span(start, end))
    }

    fn expr_at(&mut self, kind: ExprKind, span: Span) -> Expr {
        let depth = 1 + kind.parts().into_iter().map(|part| part.depth).max().unwrap_or(0);
        if depth as usize <= MAX_NESTING {
            return Expr { kind, span, outer: span, depth };
        }
        let place = span.range();
        if self.too_deep_until.replace(place.end).is_none_or(|until| until <= place.start) {
            self.errors.push(too_deep(span));
        }
        Expr { kind: ExprKind::Broken, span, outer: span, depth: 1 }
    }

    /// The exponent of `L²` or `Lᴿ`.
    pub fn superscript(&mut self, span: Span) -> Expr {
        let text: String = self.text(span).nfkc().collect();
        let quoting = if text == "R" { Quoting::Name } else { Quoting::Numeral };
        self.expr_at(ExprKind::Atom(Atom { text, quoting, span }), span)
    }

    pub fn link(
        &self,
        mut links: Links,
        (operator, span): (Operator, Span),
        operand: Expr,
    ) -> Links {
        links.1.push(ChainLink { operator, span, operand });
        links
    }

    pub fn chain(&mut self, (first, rest): Links) -> Expr {
        let Some(last) = rest.last() else { return first };
        let span = first.outer.to(last.operand.outer);
        self.expr_at(ExprKind::Chain(Box::new(first), rest), span)
    }

    pub fn quantified(&self, word: Span, variable: Atom, range: Expr, claim: Expr) -> ExprKind {
        let is_forall = matches!(self.text(word), "forall" | "∀");
        let quantifier = if is_forall { Quantifier::Forall } else { Quantifier::Exists };
        ExprKind::Quantified { quantifier, variable, range: range.into(), claim: claim.into() }
    }

    /// `inner{n}`, `inner{n,m}` or, if it `is_open`, `inner{n,}`.
    pub fn repeat(
        &mut self,
        inner: Expr,
        counts: Vec<Expr>,
        is_open: bool,
        braces: Span,
    ) -> ExprKind {
        let numerals = counts.iter().map(|count| {
            count.as_atom().filter(|atom| atom.quoting == Quoting::Numeral).map(|atom| &*atom.text)
        });
        let Some(numerals) = numerals.collect::<Option<Vec<_>>>() else {
            return ExprKind::RepeatBy { inner: inner.into(), counts, is_open };
        };
        let max = numerals.last().copied().filter(|_| !is_open);
        let times = times(numerals[0], max, braces).unwrap_or_else(|error| {
            self.errors.push(error);
            Times::STAR
        });
        ExprKind::Repeat(inner.into(), times)
    }

    pub fn report(&mut self, error: ParseError<usize, Token, Infallible>) {
        let at = match error {
            ParseError::UnrecognizedToken { token: (start, token, end), .. }
            | ParseError::ExtraToken { token: (start, token, end) } => {
                let first = self.tokens.partition_point(|lexeme| lexeme.start < start);
                let mut rest = self.tokens[first..].iter();
                first + rest.position(|lexeme| *lexeme == Lexeme { start, token, end }).unwrap_or(0)
            }
            _ => self.tokens.len().saturating_sub(1),
        };
        let stop = ParseStop { source: self.source, normal: self.normal, tokens: self.tokens, at };
        self.errors.push(stop.diagnose());
        self.unfinished |= self.tokens.get(at).is_some_and(|found| found.token == Token::CutShort);
    }

    pub fn recover(&mut self, recovery: ErrorRecovery<usize, Token, Infallible>) {
        self.report(recovery.error);
    }

    pub fn broken_statement(
        &mut self,
        start: usize,
        recovery: ErrorRecovery<usize, Token, Infallible>,
    ) -> StatementKind {
        use Token::*;
        self.recover(recovery);
        let tokens = &self.tokens[self.tokens.partition_point(|lexeme| lexeme.end <= start)..];
        let kinds: Vec<_> = tokens.iter().take(3).map(|lexeme| lexeme.token).collect();
        let name = match kinds[..] {
            [Name, Assign | Colon, ..] => tokens[0],
            [Let | Dfa | Nfa | Moore | Mealy | Partial | Grammar | Proof, Name, ..]
            | [Name, Name, Assign | OpenBrace | OpenParen] => tokens[1],
            [Partial, _, Name] => tokens[2],
            [Alphabet | Notation, ..] => return StatementKind::Broken(Intent::Setting),
            [Import, ..] => return StatementKind::Broken(Intent::Import),
            _ => return StatementKind::Broken(Intent::Other),
        };
        let name = self.atom((Name, self.span(name.start, name.end)));
        let is_alphabet = matches!(name.word(), Some("any" | "Sigma" | "sigma"));
        StatementKind::Broken(if is_alphabet { Intent::Setting } else { Intent::Define(name) })
    }
}
