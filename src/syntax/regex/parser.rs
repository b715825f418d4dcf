//! The regex parser, and its errors.

use super::doubts::{RegexDoubt, find_doubts};
use super::lexer::lex_regex;
use super::tree::{RegexLexeme, RegexOperand, RegexToken, RegexTree};
use crate::automata::SymbolSet;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::source::Span;
use crate::spelling::Notation;
use crate::syntax::counts::too_deep;
use lalrpop_util::ParseError;
use std::ops::Range;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/regex.rs"
);

pub struct ParsedRegex<'t> {
    pub tree: RegexTree,
    pub tokens: Vec<RegexLexeme>,
    text: &'t str,
    notation: Notation,
}

impl ParsedRegex<'_> {
    fn written(&self, lexeme: &RegexLexeme) -> &str {
        &self.text[lexeme.place.clone()]
    }

    /// The first `+` between two operands.
    pub fn infix_plus(&self) -> Option<Range<usize>> {
        let is_infix = |[plus, next]: &&[RegexLexeme; 2]| {
            self.written(plus) == "+"
                && matches!(next.token, RegexToken::Operand(_) | RegexToken::Open)
        };
        self.tokens.array_windows().find(is_infix).map(|[plus, _]| plus.place.clone())
    }

    /// Whether it has a `+` or `.`, which the two notations read differently.
    pub fn depends_on_notation(&self) -> bool {
        self.tokens
            .iter()
            .map(|lexeme| self.written(lexeme))
            .any(|text| text == "." || text == "+" || text.starts_with('[') && text.contains('+'))
    }

    /// Whether it has a form that textbooks do not use: a class, `?` or a count in braces.
    pub fn has_programmers_form(&self) -> bool {
        self.tokens.iter().any(|lexeme| match lexeme.token {
            RegexToken::Times(_) => self.written(lexeme).starts_with(['?', '{']),
            RegexToken::Operand(RegexOperand::Class { .. }) => {
                let text = self.written(lexeme);
                text.starts_with('[') || text.starts_with('\\') && text.len() == 2
            }
            _ => false,
        })
    }

    /// The parts that may have been meant another way.
    pub fn doubts(&self) -> Vec<RegexDoubt> {
        find_doubts(self.text, &self.tokens, self.notation)
    }
}

fn check_brackets(tokens: &[RegexLexeme], span: Span) -> Result<(), Diagnostic> {
    let unbalanced = |lexeme: &RegexLexeme, message: &str, help: &str| {
        let error = Diagnostic::error(Code::RegexBracket, message);
        Err(error.at(span.part(&lexeme.place), "no partner").help(help))
    };
    let mut open = Vec::new();
    for lexeme in tokens {
        match lexeme.token {
            RegexToken::Open => open.push(lexeme),
            RegexToken::Close if open.pop().is_none() => {
                let help = r"remove it, or write `\)` for the symbol";
                return unbalanced(lexeme, "this `)` closes nothing", help);
            }
            _ => {}
        }
    }
    let help = r"add the matching `)`, or write `\(` for the symbol";
    open.pop().map_or(Ok(()), |lexeme| unbalanced(lexeme, "this `(` is never closed", help))
}

fn missing_operand(text: &str, place: Range<usize>, span: Span) -> Diagnostic {
    let written = &text[place.clone()];
    let at = span.part(&place);
    let error =
        |message| Diagnostic::error(Code::RegexOperator, message).at(at, "an operand is missing");
    match written.chars().next() {
        Some('*') if place.start == 1 && text.ends_with("*/") && text.len() > 3 => {
            Diagnostic::error(Code::Syntax, "`/*` does not begin a comment")
                .at(span, "read as a regex")
                .help("a comment starts with `#` or `//`, and runs to the end of its line")
                .edit(span.before(), "# ")
        }
        Some('{') => {
            let choice = format!("({})", written.trim_matches(['{', '}']).replace(',', "|"));
            error(format!("{} has nothing to repeat", backticked(written))).propose(
                "for one of several symbols, write",
                at,
                &choice,
            )
        }
        Some('/' | ')' | '|' | '∪') => error("a concatenation has no right side".to_owned())
            .help("put an operand before this, or remove the dot"),
        _ => error(format!("{} has nothing before it", backticked(written)))
            .help(format!(r"put an operand before it, or write `\{written}` for the symbol")),
    }
}

/// `text` includes both slashes and lies at `span`.
pub fn parse_regex<'t>(
    text: &'t str,
    span: Span,
    notation: Notation,
    alphabet: Option<&SymbolSet>,
) -> Result<ParsedRegex<'t>, Diagnostic> {
    let tokens = lex_regex(text, span, notation, alphabet)?;
    check_brackets(&tokens, span)?;
    let input =
        tokens.iter().map(|lexeme| (lexeme.place.start, lexeme.token.clone(), lexeme.place.end));
    let place = match grammar::UnionParser::new().parse(input) {
        Ok(tree) if tree.is_too_deep() => return Err(too_deep(span)),
        Ok(tree) => return Ok(ParsedRegex { tree, tokens, text, notation }),
        Err(
            ParseError::UnrecognizedToken { token: (start, _, end), .. }
            | ParseError::ExtraToken { token: (start, _, end) },
        ) => start..end,
        Err(_) => text.len() - 1..text.len(),
    };
    Err(missing_operand(text, place, span))
}
