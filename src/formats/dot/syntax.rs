//! The tokens and the tree of a DOT file.

use super::grammar::DotFileParser;
use crate::automata::{Budget, Limit};
use crate::diagnostic::Code;
use crate::formats::messages::{FileMessage, FormatError, echo, several_automata, unsupported};
use crate::source::LineIndex;
use lalrpop_util::ParseError;
use logos::{Lexer, Logos};
use std::borrow::Cow;

/// Drawing a subgraph recurses, and this many levels fit a small stack.
const MAX_NESTING: usize = 100;
/// A token, and its share of the tree.
const BYTES_PER_TOKEN: usize = 150;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\n\x0C\u{A0}\u{202F}\u{FEFF}]+")]
#[logos(skip(r"(//|#)[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
pub enum DotToken<'text> {
    #[token("strict", ignore(case))]
    Strict,
    #[token("digraph", ignore(case))]
    Digraph,
    #[token("graph", ignore(case))]
    Graph,
    #[token("subgraph", ignore(case))]
    Subgraph,
    #[token("node", ignore(case))]
    Node,
    #[token("edge", ignore(case))]
    Edge,
    #[token("->")]
    Arrow,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("+")]
    Plus,
    #[regex(r"[A-Za-z0-9_[^\x00-\xA0\u{202F}\u{FEFF}]]+", priority = 1)]
    #[regex(r"-[0-9]+|-?[0-9]*\.[0-9]+|-?[0-9]+\.")]
    Bare(&'text str),
    #[regex(r#""([^"\\]|\\(.|\n))*""#, |lexer| inside(lexer.slice()))]
    Quoted(&'text str),
    #[token("<", html)]
    Html(&'text str),
}

fn inside(delimited: &str) -> &str {
    &delimited[1..delimited.len() - 1]
}

/// Takes the text up to the matching `>`.
fn html<'text>(lexer: &mut Lexer<'text, DotToken<'text>>) -> Option<&'text str> {
    let mut depth = 1usize;
    let end = lexer.remainder().bytes().position(|byte| {
        depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
        depth == 0
    })?;
    lexer.bump(end + 1);
    Some(inside(lexer.slice()))
}

/// A name or a value, with its escapes still in it.
#[derive(Clone)]
pub struct DotId<'text> {
    pub text: Cow<'text, str>,
    pub is_html: bool,
}

impl<'text> DotId<'text> {
    pub fn plain(text: &'text str) -> DotId<'text> {
        DotId { text: text.into(), is_html: false }
    }

    pub fn html(text: &'text str) -> DotId<'text> {
        DotId { text: text.into(), is_html: true }
    }

    pub fn joined(pieces: &[&'text str]) -> DotId<'text> {
        match pieces {
            [only] => DotId::plain(only),
            _ => DotId { text: pieces.concat().into(), is_html: false },
        }
    }
}

pub type Attribute<'text> = (DotId<'text>, DotId<'text>);

pub struct DotFile<'text> {
    pub name: Option<DotId<'text>>,
    pub statements: Vec<DotStatement<'text>>,
}

pub enum DotStatement<'text> {
    Defaults(DefaultsTarget, Vec<Attribute<'text>>),
    /// Edges from each end to the next; with one end, just its nodes.
    Chain {
        offset: usize,
        ends: Vec<EdgeEnd<'text>>,
        attributes: Vec<Attribute<'text>>,
    },
}

pub enum DefaultsTarget {
    Graph,
    Node,
    Edge,
}

pub enum EdgeEnd<'text> {
    Nodes(Vec<DotId<'text>>),
    Subgraph(Vec<DotStatement<'text>>),
}

/// Whether `head` begins like a DOT file, up to its first brace.
pub fn opens_graph(head: &str) -> bool {
    use DotToken::*;
    let tokens: Vec<_> = DotToken::lexer(head).map_while(Result::ok).take(4).collect();
    matches!(
        tokens.strip_prefix(&[Strict]).unwrap_or(&tokens),
        [Digraph, OpenBrace, ..] | [Digraph, Bare(_) | Quoted(_) | Html(_), OpenBrace, ..]
    )
}

pub fn parse<'text>(
    text: &'text str,
    lines: &LineIndex,
    budget: &Budget,
) -> Result<DotFile<'text>, FormatError> {
    let malformed = |message: String, offset: usize| {
        let help = "check it with Graphviz: `dot -Tsvg FILE`";
        FormatError::from(
            FileMessage::new(Code::MalformedDot, message, help).at(lines.line_of(offset)),
        )
    };
    let unexpected = |from: usize, to: usize| match &text[from..to] {
        quoted if quoted.starts_with('"') && !quoted[1..].ends_with('"') => {
            malformed("a quote is not closed".to_owned(), from)
        }
        other => malformed(format!("the DOT is broken: unexpected {}", echo(other)), from),
    };
    let mut depth = 0usize;
    let mut has_opened = false;
    let tokens = DotToken::lexer(text).spanned().enumerate().map(|(count, (token, span))| {
        let token =
            token.map_err(|()| unexpected(span.start, text.ceil_char_boundary(span.end)))?;
        match token {
            DotToken::Graph if depth == 0 => return Err(unsupported("an undirected graph").into()),
            DotToken::Digraph if depth == 0 && has_opened => return Err(several_automata().into()),
            DotToken::OpenBrace if depth == MAX_NESTING => {
                return Err(Limit::Size("levels of DOT subgraphs", MAX_NESTING).into());
            }
            DotToken::OpenBrace => {
                depth += 1;
                has_opened = true;
            }
            DotToken::CloseBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
        budget.tick(16)?;
        budget.check_size(0, count.saturating_mul(BYTES_PER_TOKEN))?;
        Ok((span.start, token, span.end))
    });
    DotFileParser::new().parse(tokens).map_err(|error| match error {
        ParseError::User { error } => error,
        ParseError::UnrecognizedToken { token: (from, _, to), .. }
        | ParseError::ExtraToken { token: (from, _, to) } => unexpected(from, to),
        ParseError::UnrecognizedEof { location, .. } | ParseError::InvalidToken { location } => {
            malformed("the DOT is broken: it ends too soon".to_owned(), location)
        }
    })
}
