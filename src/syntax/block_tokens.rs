//! Tokens in the block of an automaton that can be told only from the whole of their line.

use super::token::{Lexeme, Token};
use crate::spelling::table::leading_mark;

/// `tokens`, with the lines of each automaton as `rewrite` copies them. Each ends in a `LineEnd`.
pub fn map_blocks(tokens: &[Lexeme], rewrite: impl Fn(&[Lexeme], &mut Vec<Lexeme>)) -> Vec<Lexeme> {
    let mut copy = Vec::with_capacity(tokens.len());
    for statement in tokens.split_inclusive(|lexeme| lexeme.token == Token::End) {
        let opening = statement.iter().position(|lexeme| lexeme.token == Token::OpenBrace);
        let closing = statement.iter().rposition(|lexeme| lexeme.token == Token::LineEnd);
        match opening.zip(closing) {
            Some((opening, closing))
                if statement[0].token.begins_automaton() && opening < closing =>
            {
                copy.extend_from_slice(&statement[..=opening]);
                rewrite(&statement[opening + 1..=closing], &mut copy);
                copy.extend_from_slice(&statement[closing + 1..]);
            }
            _ => copy.extend_from_slice(statement),
        }
    }
    copy
}

pub fn block_lines(block: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    block.split_inclusive(|lexeme| lexeme.token == Token::LineEnd)
}

/// How many tokens at the front of a row are its state and marks, if a bar or a tab shows that.
fn head_length(line: &[Lexeme], text: &str) -> Option<usize> {
    let first = line.iter().position(|lexeme| lexeme.token.begins_operand())?;
    let is_after_head = |&index: &usize| {
        line[index].token == Token::Bar
            || text[line[index - 1].end..line[index].start].contains('\t')
    };
    (first + 1..line.len()).find(is_after_head)
}

/// The name `\delta` before its arguments, and how many tokens it takes.
fn latex_delta(tokens: &[Lexeme], text: &str) -> Option<(Lexeme, usize)> {
    let [backslash, name, Lexeme { token: Token::OpenParen, .. }, ..] = tokens else { return None };
    let is_delta = text[backslash.start..name.end].eq_ignore_ascii_case("\\delta");
    is_delta.then_some((Lexeme { start: backslash.start, ..*name }, 2))
}

fn copy_with_marks(line: &[Lexeme], text: &str, copy: &mut Vec<Lexeme>) {
    let has = |token| line.iter().any(|lexeme| lexeme.token == token);
    let (is_edge, has_bar) = (has(Token::Colon), has(Token::Bar));
    let head = &line[..head_length(line, text).unwrap_or(0)];
    // `(start)` alone is a state, like `(p, r)`.
    let has_name = head.iter().filter(|lexeme| lexeme.token.begins_operand()).count() > 2;
    let mut index = 0;
    while let Some(&first) = line.get(index) {
        let may_be_mark = match first.token {
            Token::OpenParen => index < head.len() && has_name,
            Token::At => has_bar,
            _ => first.start < first.end,
        };
        let mark = leading_mark(&text[first.start..]).filter(|_| may_be_mark && !is_edge);
        let glued = mark.and_then(|(marks, spelling)| {
            let end = first.start + spelling.len();
            let last =
                line[index..].iter().take(spelling.len()).position(|lexeme| lexeme.end == end)?;
            let token = if marks.is_start { Token::Arrow } else { Token::Star };
            Some((Lexeme { token, end, ..first }, last + 1))
        });
        let (lexeme, length) =
            glued.or_else(|| latex_delta(&line[index..], text)).unwrap_or((first, 1));
        copy.push(lexeme);
        index += length;
    }
}

/// Makes each mark of a table one token: an `Arrow` if it marks a start, and else a `Star`.
/// `\delta` becomes one name.
pub fn with_marks(tokens: &[Lexeme], text: &str) -> Vec<Lexeme> {
    map_blocks(tokens, |block, copy| {
        block_lines(block).for_each(|line| copy_with_marks(line, text, copy))
    })
}

/// Ends a line at each comma that follows a whole equation, as in `Q = {p}, q0 = p,`.
pub fn split_equations(block: &[Lexeme]) -> Vec<Lexeme> {
    use Token::*;
    let mut split: Vec<Lexeme> = Vec::with_capacity(block.len());
    for line in block_lines(block) {
        let (mut depth, mut in_equation) = (0usize, false);
        for (index, &lexeme) in line.iter().enumerate() {
            let ahead = |count: usize| line.get(index + count).map_or(LineEnd, |next| next.token);
            let lists_on = matches!(ahead(1), OpenBrace | OpenParen)
                || ahead(1).begins_operand() && matches!(ahead(2), Comma | Slash | LineEnd);
            match lexeme.token {
                OpenBrace | OpenParen | OpenBracket => depth += 1,
                CloseBrace | CloseParen | CloseBracket => depth = depth.saturating_sub(1),
                Assign => in_equation = true,
                Comma if in_equation && ahead(1) == LineEnd => continue,
                Comma if depth == 0 && in_equation && !lists_on => {
                    split.push(Lexeme { token: LineEnd, end: lexeme.start, ..lexeme });
                    in_equation = false;
                    continue;
                }
                _ => {}
            }
            split.push(lexeme);
        }
    }
    split
}
