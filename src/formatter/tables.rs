//! Transition tables. One that is written with bars is aligned. In a pasted one, with tabs, rules or
//! no bars, white space can say which cell is empty, so its lines are kept as they are.

use super::columns::{aligned, joined};
use super::pieces::{BlockSort, Piece};
use crate::syntax::ast::{Line, LineKind, TableCell};
use crate::syntax::token::Token;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

pub enum TableTreatment {
    /// The text of each line, by where the line starts.
    Aligned(Vec<(usize, String)>),
    /// The stretches of text to keep.
    Pasted(Vec<Range<usize>>),
}

/// Where the cells of a header or row start. Other lines have none.
pub fn cell_starts(line: &Line) -> Option<Vec<usize>> {
    let spans: Vec<_> = match &line.kind {
        LineKind::Header(headings) => headings.iter().map(|heading| heading.span).collect(),
        LineKind::Row(row) => row.cells.iter().map(TableCell::span).collect(),
        _ => return None,
    };
    Some(spans.iter().map(|span| span.start as usize).collect())
}

/// The indices of the pieces that start in `bytes`.
pub fn pieces_in(pieces: &[Piece], bytes: Range<usize>) -> Range<usize> {
    let first_from = |offset| pieces.partition_point(|piece| piece.start < offset);
    first_from(bytes.start)..first_from(bytes.end)
}

fn is_bar(piece: &Piece) -> bool {
    piece.token == Token::Bar
}

/// Whether a header or row has a line to itself, with a bar and no tab.
fn can_be_aligned(text: &str, pieces: &[Piece], line: &Line) -> bool {
    let indices = pieces_in(pieces, line.span.range());
    let Some(next) = pieces.get(indices.end) else { return false };
    let row = &pieces[indices];
    let written = text[line.span.start as usize..next.start].split(['\r', '\n']).next();
    row.iter().any(is_bar)
        && row[0].breaks > 0
        && row[1..].iter().all(|piece| piece.breaks == 0)
        && (next.breaks > 0 || next.token == Token::Comment)
        && !written.unwrap_or_default().contains('\t')
}

/// The `->` and `*` that a line begins with.
fn marks<'p, 'a>(line: &'p [Piece<'a>]) -> &'p [Piece<'a>] {
    let is_mark = |piece: &&Piece| matches!(piece.token, Token::Arrow | Token::Star);
    &line[..line.iter().take_while(is_mark).count()]
}

fn cells(line: &Line, pieces: &[Piece], marks_width: usize) -> Vec<String> {
    let (head, body) = pieces.split_at(pieces.iter().position(is_bar).unwrap_or(0));
    let mut first = joined(head);
    if matches!(line.kind, LineKind::Row(_)) && marks_width > 0 {
        let row_marks = joined(marks(head));
        let state = joined(&head[marks(head).len()..]);
        first = format!("{}{row_marks} {state}", " ".repeat(marks_width - row_marks.width()));
    }
    let starts = cell_starts(line).unwrap_or_default();
    let in_one_cell = |left: &Piece, right: &Piece| {
        !is_bar(right) && (is_bar(left) || starts.binary_search(&right.start).is_err())
    };
    // Cells with no bar between them are two spaces apart, as a cell may hold a space itself.
    let cell = |chunk: &[Piece]| {
        if is_bar(&chunk[0]) { joined(chunk) } else { format!(" {}", joined(chunk)) }
    };
    [first].into_iter().chain(body.chunk_by(in_one_cell).map(cell)).collect()
}

/// What to do with the table among `lines`, the lines of the block that takes up `bytes` of `text`.
pub fn table_treatment(
    text: &str,
    pieces: &[Piece],
    bytes: Range<usize>,
    lines: &[&Line],
) -> TableTreatment {
    // The parser drops the rules between rows, so they are what no line accounts for.
    let is_in_rule = |piece: &&Piece| {
        let next = lines.partition_point(|line| line.span.end as usize <= piece.start);
        piece.block == Some(BlockSort::Automaton)
            && !matches!(piece.token, Token::Comment | Token::Semicolon)
            && lines.get(next).is_none_or(|line| piece.start < line.span.start as usize)
    };
    let rules = pieces[pieces_in(pieces, bytes)].iter().filter(is_in_rule);
    let mut kept: Vec<_> = rules.map(|piece| piece.start..piece.end()).collect();
    let table: Vec<_> = lines.iter().copied().filter(|line| cell_starts(line).is_some()).collect();
    if !kept.is_empty() || !table.iter().all(|line| can_be_aligned(text, pieces, line)) {
        kept.extend(table.iter().map(|line| line.span.range()));
        return TableTreatment::Pasted(kept);
    }
    let pieces_of = |line: &Line| &pieces[pieces_in(pieces, line.span.range())];
    let marks_width =
        table.iter().map(|line| joined(marks(pieces_of(line))).width()).max().unwrap_or(0);
    let rows: Vec<_> = table.iter().map(|line| cells(line, pieces_of(line), marks_width)).collect();
    let starts = table.iter().map(|line| line.span.start as usize);
    TableTreatment::Aligned(starts.zip(aligned(&rows)).collect())
}
