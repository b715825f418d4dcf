//! Line classification: which lines of a block belong to a transition table. A pasted table may
//! have no `|` at all, so that one line alone does not tell.

use super::ast::DirectiveKind;
use super::block_tokens::{block_lines, map_blocks, split_equations};
use super::token::{Lexeme, Token};
use crate::spelling::table::is_corner;

/// A line that begins with one of these may also be a header or a row.
const LIKELY_NAMES: [&str; 2] = ["initial", "final"];

#[derive(Clone, Copy, PartialEq)]
enum LineClass {
    /// An edge, an output, a directive or a mistake.
    Other,
    /// `|---|---|`
    Rule,
    Barred,
    /// Items with only spaces or tabs between them.
    Loose,
}

/// What a line has outside any brackets.
struct LineOutline {
    class: LineClass,
    items: usize,
    /// It is like `final q`, which may also be a header, or a row in a table of one column.
    may_be_directive: bool,
    has_mark: bool,
    begins_with_bar: bool,
    /// Its first word is like `δ`, and unlike `q` is not a likely name for a state.
    begins_with_corner: bool,
}

fn is_rule(text: &str) -> bool {
    let is_dash = |c| matches!(c, '-' | '=' | '─' | '━' | '═' | '—');
    let has_run = text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_dash(a) && is_dash(b));
    let is_markdown = text.contains("|-|") || text.contains(":-");
    (has_run || is_markdown) && text.chars().all(|c| is_dash(c) || "|│:+┼╪ \t".contains(c))
}

fn outline(line: &[Lexeme], text: &str) -> LineOutline {
    use Token::*;
    let mut outer = Vec::new();
    let mut depth = 0usize;
    let mut has_bar = false;
    for lexeme in line {
        if depth == 0 {
            // An arrow in a cell is a mark and not an edge, and so is `(start)`.
            has_bar |= lexeme.token == Bar;
            let is_mark = has_bar
                || text[..lexeme.start].ends_with('\t')
                    && !text[lexeme.end..].starts_with(char::is_whitespace)
                || text[lexeme.start..].starts_with('(');
            outer.push(if lexeme.token == Arrow && is_mark { Star } else { lexeme.token });
        }
        match lexeme.token {
            OpenBrace | OpenParen | OpenBracket => depth += 1,
            CloseBrace | CloseParen | CloseBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    let is_item = |token: &Token| token.begins_operand() || *token == Minus;
    let joints = outer.iter().filter(|token| matches!(token, Slash | Through | Comma)).count();
    let items = outer.iter().filter(|token| is_item(token)).count().saturating_sub(joints);
    let first_item = outer.iter().position(is_item).unwrap_or(outer.len());
    let is_edge = outer.contains(&Colon) || outer[first_item..].contains(&Arrow);
    let first_word = line.first().map_or("", |first| &text[first.start..first.end]);
    let is_worded = DirectiveKind::words().any(|word| word == first_word)
        && outer.get(1) != Some(&Bar)
        && items <= 2;
    let may_be_directive = is_worded && LIKELY_NAMES.contains(&first_word);
    let is_equation =
        matches!(outer[..], [Name | OpenParen, Assign, ..] | [Name, OpenParen, Assign, ..])
            && !has_bar
            && outer.iter().filter(|&&token| token == Assign).count() == 1;
    let is_directive = is_worded && !may_be_directive || is_equation;
    let has_tab = line.windows(2).any(|pair| text[pair[0].end..pair[1].start].contains('\t'));
    let class = match line {
        [first, .., last] if is_rule(&text[first.start..last.end]) => LineClass::Rule,
        _ if outer.contains(&At) && !outer.contains(&Bar) => LineClass::Other,
        _ if is_edge || is_directive || items == 0 && outer != [Bar] => LineClass::Other,
        _ if outer.contains(&Bar) => LineClass::Barred,
        _ if items == 1 && outer.contains(&Slash) => LineClass::Other,
        _ => LineClass::Loose,
    };
    LineOutline {
        class,
        items,
        may_be_directive: may_be_directive && !has_tab,
        has_mark: outer[..first_item].iter().any(|token| matches!(token, Arrow | Star)),
        begins_with_corner: first_word.len() > 1 && is_corner(first_word),
        begins_with_bar: outer.first() == Some(&Bar),
    }
}

/// Whether a line is a row that `final q` above it would be the header for.
fn is_row_of_two(line: &LineOutline) -> bool {
    line.has_mark || line.items == 3 && !line.begins_with_corner
}

/// For each line, whether it is a header or a row.
fn table_members(lines: &[LineOutline]) -> Vec<bool> {
    let loose = || lines.iter().filter(|line| line.class == LineClass::Loose);
    let Some(first_barred) = lines.iter().position(|line| line.class == LineClass::Barred) else {
        let is_table = loose().any(|line| line.has_mark && line.items > 1)
            || loose().filter(|line| line.items > 2).count() > 1;
        let is_narrow = loose().all(|line| line.items <= 2);
        let mut members =
            Vec::from_iter(lines.iter().map(|line| is_table && line.class == LineClass::Loose));
        let has_plain_header = loose().nth(1).is_some_and(is_row_of_two);
        let first = members.iter().position(|&is_member| is_member);
        for (index, line) in lines.iter().enumerate().filter(|_| !is_narrow) {
            members[index] &= !line.may_be_directive || has_plain_header && first == Some(index);
        }
        return members;
    };
    let mut members: Vec<_> = lines.iter().map(|line| line.class == LineClass::Barred).collect();
    // A header may leave out the bar that its rows have.
    let above = lines[..first_barred].iter().rposition(|line| line.class != LineClass::Rule);
    if let Some(above) = above
        && lines[above].class == LineClass::Loose
        && (!lines[above].may_be_directive || is_row_of_two(&lines[first_barred]))
        && lines[above].items + 1 >= lines[first_barred].items
        && !lines.iter().any(|line| line.begins_with_bar)
    {
        members[above] = true;
    }
    members
}

/// Copies the lines of a block, each of which ends in a `LineEnd`.
fn copy_block(block: &[Lexeme], text: &str, marked: &mut Vec<Lexeme>) {
    let lines: Vec<_> = block_lines(block).collect();
    let outlines: Vec<_> =
        lines.iter().map(|line| outline(&line[..line.len() - 1], text)).collect();
    for ((line, outline), is_member) in lines.iter().zip(&outlines).zip(table_members(&outlines)) {
        if is_member {
            let start = line[0].start;
            marked.push(Lexeme { start, token: Token::TableLine, end: start });
        }
        if outline.class != LineClass::Rule
            || line.iter().any(|lexeme| lexeme.token == Token::CutShort)
        {
            marked.extend_from_slice(line);
        }
    }
}

/// Puts a `TableLine` before each header and row, and drops the rules that are drawn between them.
pub fn mark_table_lines(tokens: &[Lexeme], text: &str) -> Vec<Lexeme> {
    map_blocks(tokens, |block, marked| copy_block(&split_equations(block), text, marked))
}
