//! The parser's entry points.

use super::ast::{Atom, Statement};
use super::block_tokens::with_marks;
use super::builder::TreeBuilder;
use super::lexer::tokenize;
use super::normal::NormalText;
use super::table_lines::mark_table_lines;
use super::token::{Lexeme, Token};
use crate::automata::{Budget, Limit};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceId, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    script,
    "/script.rs"
);

/// Generous bytes for a token with its share of the tree, of the parser's stack and of errors.
const BYTES_PER_TOKEN: usize = 200;

#[derive(Debug, Default)]
pub struct Parsed {
    pub statements: Vec<Statement>,
    /// Each from its `#` or `//` to the end of its line, in order.
    pub comments: Vec<Span>,
    /// In the order of the text, but for a few found a token late.
    pub errors: Vec<Diagnostic>,
    /// The text stops in the middle of a statement, so more lines could finish it.
    pub unfinished: bool,
}

fn is_expression(tokens: &[Lexeme], written: &str, normal: &NormalText) -> bool {
    let end = tokens.last().map_or(0, |last| last.end);
    let tokens = [tokens, &[Lexeme { start: end, token: Token::End, end }]].concat();
    let mut builder = TreeBuilder::new(SourceId::default(), written, normal, &tokens);
    let input = tokens.iter().map(|lexeme| (lexeme.start, lexeme.token, lexeme.end));
    script::ScriptParser::new().parse(&mut builder, input).is_ok() && builder.errors.is_empty()
}

/// The quoted text at `span` as an atom, with its escapes worked out.
pub fn quoted_atom(text: &str, span: Span) -> Result<Atom, Diagnostic> {
    let normal = NormalText::new(text);
    let mut builder = TreeBuilder::new(span.source, text, &normal, &[]);
    let token = if text.starts_with(['\'', '‘']) { Token::Symbol } else { Token::String };
    let atom = builder.atom((token, Span::new(span.source, 0, text.len())));
    match builder.errors.pop() {
        Some(error) => Err(Diagnostic::error(error.code, error.message)
            .at(span, "in these quotes")
            .help(error.help.text)),
        None => Ok(Atom { span, ..atom }),
    }
}

/// The tokens and comments of any text, in order, for colouring and formatting it.
pub fn lex(written: &str) -> Vec<Lexeme> {
    let normal = NormalText::new(written);
    let mut lexed =
        tokenize(&normal.text, usize::MAX, &|tokens| is_expression(tokens, written, &normal));
    lexed.tokens = with_marks(&lexed.tokens, &normal.text);
    lexed.tokens.append(&mut lexed.comments);
    lexed.tokens.sort_by_key(|lexeme| lexeme.start);
    let as_written = |Lexeme { start, token, end }| Lexeme {
        start: normal.written(start),
        token,
        end: normal.written(end),
    };
    lexed.tokens.into_iter().map(as_written).collect()
}

pub fn parse(source: SourceId, written: &str, budget: &Budget) -> Result<Parsed, Limit> {
    let normal = NormalText::new(written);
    let lexed = tokenize(&normal.text, budget.limits().max_memory / BYTES_PER_TOKEN, &|tokens| {
        is_expression(tokens, written, &normal)
    });
    budget.check_size(0, BYTES_PER_TOKEN.saturating_mul(lexed.tokens.len()))?;
    budget.tick(32 * lexed.tokens.len())?;
    let tokens = mark_table_lines(&with_marks(&lexed.tokens, &normal.text), &normal.text);
    let mut builder = TreeBuilder::new(source, written, &normal, &tokens);
    let input = tokens.iter().map(|lexeme| (lexeme.start, lexeme.token, lexeme.end));
    let statements =
        script::ScriptParser::new().parse(&mut builder, input).unwrap_or_else(|error| {
            builder.report(error);
            Vec::new()
        });
    let comments = lexed.comments.iter().map(|comment| builder.span(comment.start, comment.end));
    Ok(Parsed {
        statements,
        comments: comments.collect(),
        errors: builder.errors,
        unfinished: builder.unfinished,
    })
}

/// The text less its comments, those in set-builders too.
pub fn without_comments(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = 0;
    for Lexeme { start, token, end } in lex(text) {
        let comments = match token {
            Token::Comment => Vec::from_iter(std::iter::once(0..end - start)),
            Token::Math => super::math::comments(&text[start..end]),
            _ => continue,
        };
        for comment in comments {
            kept += text[rest..start + comment.start].trim_end_matches(' ');
            rest = start + comment.end;
        }
    }
    kept + &text[rest..]
}
