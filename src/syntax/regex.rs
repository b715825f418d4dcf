//! Regex literals as they were written. Places are byte offsets from the opening slash.

use super::ast::Times;
use super::builder::too_deep;
use super::{MAX_NESTING, regex_lexer};
use crate::automata::{Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::Span;
use crate::spelling::Notation;
use lalrpop_util::ParseError;
use std::ops::Range;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/regex.rs"
);

#[derive(Clone, Debug, PartialEq)]
pub enum RegexToken {
    Operand(Operand),
    Times(Times),
    Union,
    Concat,
    Open,
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Symbol(Symbol),
    Epsilon,
    /// `∅` is the class of nothing, and `.` its negation.
    Class {
        members: SymbolSet,
        negated: bool,
    },
    Reference(String),
}

#[derive(Debug)]
pub struct Tree {
    pub kind: TreeKind,
    pub place: Range<usize>,
    depth: usize,
}

#[derive(Debug)]
pub enum TreeKind {
    Operand(Operand),
    Union(Vec<Tree>),
    Concat(Vec<Tree>),
    Repeat(Box<Tree>, Times),
}

impl Tree {
    /// A tree that is too deep loses its parts but keeps its depth, which [`parse`] reports.
    pub fn new(mut kind: TreeKind, place: Range<usize>) -> Tree {
        let depth = 1 + match &kind {
            TreeKind::Operand(_) => 0,
            TreeKind::Union(parts) | TreeKind::Concat(parts) => {
                parts.iter().map(|part| part.depth).max().unwrap_or(0)
            }
            TreeKind::Repeat(inner, _) => inner.depth,
        };
        if depth > MAX_NESTING {
            kind = TreeKind::Operand(Operand::Epsilon);
        }
        Tree { kind, place, depth }
    }

    pub fn joined(
        kind: fn(Vec<Tree>) -> TreeKind,
        first: Tree,
        mut rest: Vec<Tree>,
        place: Range<usize>,
    ) -> Tree {
        if rest.is_empty() {
            return first;
        }
        rest.insert(0, first);
        Tree::new(kind(rest), place)
    }
}

/// What a regex shows of the notation that its author had in mind.
#[derive(Debug, Default)]
pub struct Habits {
    /// The first `+` between two operands.
    pub infix_plus: Option<Range<usize>>,
    /// It has a `+` or `.`, which the two notations read differently.
    pub depends_on_notation: bool,
    /// It has a form that textbooks do not use.
    pub programmers_form: bool,
    /// The first `<` that looks like the start of a name but is never closed.
    pub open_name: Option<Range<usize>>,
}

/// `text` includes both slashes and lies at `span`.
pub fn parse(text: &str, span: Span, notation: Notation) -> Result<(Tree, Habits), Diagnostic> {
    let (tokens, habits) = regex_lexer::lex(text, span, notation)?;
    let mut open = Vec::new();
    let unbalanced = |place: Range<usize>, message: &str, help: &str| {
        Diagnostic::error(Code::RegexBracket, message)
            .at(span.part(&place), "no partner")
            .help(help)
    };
    for (start, token, end) in &tokens {
        match token {
            RegexToken::Open => open.push(*start..*end),
            RegexToken::Close if open.pop().is_none() => {
                return Err(unbalanced(
                    *start..*end,
                    "this `)` closes nothing",
                    r"remove it, or write `\)` for the symbol",
                ));
            }
            _ => {}
        }
    }
    if let Some(place) = open.pop() {
        return Err(unbalanced(
            place,
            "this `(` is never closed",
            r"add the matching `)`, or write `\(` for the symbol",
        ));
    }
    let place = match grammar::UnionParser::new().parse(tokens) {
        Ok(tree) if tree.depth > MAX_NESTING => return Err(too_deep(span)),
        Ok(tree) => return Ok((tree, habits)),
        Err(ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token }) => {
            token.0..token.2
        }
        Err(_) => text.len() - 1..text.len(),
    };
    let written = &text[place.clone()];
    let (message, help) = match written.chars().next() {
        Some('{') => (
            format!("{} has nothing to repeat", backticked(written)),
            "for one of several symbols, write `(0|1)` or `[01]`".to_owned(),
        ),
        Some('/' | ')' | '|' | '∪') => (
            "a concatenation has no right side".to_owned(),
            "put an operand before this, or remove the dot".to_owned(),
        ),
        _ => (
            format!("{} has nothing before it", backticked(written)),
            format!(r"put an operand before it, or write `\{written}` for the symbol"),
        ),
    };
    Err(Diagnostic::error(Code::RegexOperator, message)
        .at(span.part(&place), "an operand is missing")
        .help(help))
}
