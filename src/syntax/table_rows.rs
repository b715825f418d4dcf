//! The cells and rows of a transition table.

use super::ast::{Item, Line, TableCell, TableRow};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::spelling::table::{StateMarks, may_follow};

#[derive(Debug)]
pub enum TablePiece {
    Item(Item),
    Bar,
    Mark(StateMarks),
    Slash,
    Comma,
    Equals,
}

/// A line as the grammar leaves it. Those of a table are read together, once all are known.
#[expect(clippy::large_enum_variant, reason = "nearly every line is of the larger kind")]
pub enum RawLine {
    Read(Line),
    Table(Vec<(TablePiece, Span)>, Span),
}

pub type LinePieces<'a> = &'a [(TablePiece, Span)];

pub fn is_bar(piece: &(TablePiece, Span)) -> bool {
    matches!(piece.0, TablePiece::Bar)
}

pub fn is_item(piece: &(TablePiece, Span)) -> bool {
    matches!(piece.0, TablePiece::Item(_))
}

pub fn misplaced(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, "this cannot stand here in a table")
        .at(span, "not expected")
        .help("a row of a table is written `-> * p | q {q, r} -`")
}

fn blank(span: Span) -> TableCell {
    TableCell { item: Item::Blank(span), output: None }
}

/// Reads the item at the front of some pieces, and gives it with the pieces that follow.
type Taken<'p, T> = Result<(T, LinePieces<'p>), Diagnostic>;

fn take_item(pieces: LinePieces<'_>) -> Taken<'_, Item> {
    match pieces {
        [(TablePiece::Item(item), _), rest @ ..] => Ok((item.clone(), rest)),
        _ => Err(misplaced(pieces[0].1)),
    }
}

/// The cell at the front of `pieces`, and what follows it. `p, q` is a set without its braces.
fn take_cell<'p>(
    pieces: LinePieces<'p>,
    take: impl Fn(LinePieces<'p>) -> Taken<'p, Item>,
) -> Taken<'p, TableCell> {
    let (first, mut rest) = take(pieces)?;
    if let [(TablePiece::Slash, _), (TablePiece::Item(output), _), rest @ ..] = rest {
        return Ok((TableCell { item: first, output: Some(output.clone()) }, rest));
    }
    let mut members = vec![first];
    while let [(TablePiece::Comma, _), (TablePiece::Item(_) | TablePiece::Mark(_), _), ..] = rest {
        let (next, after) = take(&rest[1..])?;
        members.push(next);
        rest = after;
    }
    Ok((TableCell { item: Item::listing(members), output: None }, rest))
}

/// The same for a cell that can have no marks. `pieces` is not empty.
pub fn take_plain_cell(pieces: LinePieces<'_>) -> Taken<'_, TableCell> {
    take_cell(pieces, take_item)
}

#[derive(Clone, Copy)]
pub struct RowReader<'a> {
    /// The whole source, as written.
    pub text: &'a str,
    /// Every line of the table begins with a bar.
    pub is_markdown: bool,
}

impl RowReader<'_> {
    pub fn has_tab_between(&self, left: Span, right: Span) -> bool {
        self.text[left.end as usize..right.start as usize].contains('\t')
    }

    /// A state with the marks before it and the one that touches its end, or else marks alone.
    fn take_marked<'p>(&self, pieces: LinePieces<'p>) -> Taken<'p, Item> {
        let (mut marks, mut span, mut rest) = (StateMarks::default(), pieces[0].1, pieces);
        while let [(TablePiece::Mark(mark), place), after @ ..] = rest {
            // Two stars are Markdown's bold.
            if marks.with(*mark) == marks {
                return Err(misplaced(*place));
            }
            (marks, span, rest) = (marks.with(*mark), span.to(*place), after);
            let goes_on = |(next, at): &(TablePiece, Span)| {
                matches!(next, TablePiece::Item(_) | TablePiece::Mark(_))
                    && !self.has_tab_between(span, *at)
            };
            if !rest.first().is_some_and(goes_on) {
                return Ok((Item::Blank(span).marked(marks, span), rest));
            }
        }
        let (state, mut rest) = take_item(rest)?;
        span = span.to(state.span());
        if let [(TablePiece::Mark(mark), place), after @ ..] = rest
            && place.start == span.end
            && may_follow(&self.text[place.range()])
        {
            (marks, span, rest) = (marks.with(*mark), span.to(*place), after);
        }
        Ok((if marks.is_empty() { state } else { state.marked(marks, span) }, rest))
    }

    fn filled_cells(&self, mut pieces: LinePieces) -> Result<Vec<TableCell>, Diagnostic> {
        let mut cells = Vec::new();
        while let Some(first) = pieces.iter().position(|piece| !is_bar(piece)) {
            let (cell, rest) = take_cell(&pieces[first..], |pieces| self.take_marked(pieces))?;
            cells.push(cell);
            pieces = rest;
        }
        Ok(cells)
    }

    /// An empty cell for each two bars or tabs with nothing between them, from `start` up to `end`.
    fn blanks(&self, start: Span, end: usize, ends_line: bool) -> Vec<TableCell> {
        let from = start.end as usize;
        let gap = &self.text[from..end];
        let separator = if gap.contains('|') { '|' } else { '\t' };
        let mut places: Vec<_> =
            gap.match_indices(separator).map(|(at, _)| from + at + 1).collect();
        if !ends_line || separator == '|' {
            places.pop();
        }
        places.into_iter().map(|at| blank(Span::new(start.source, at, at))).collect()
    }

    /// `filled`, with the cells that were left empty.
    fn with_blanks(&self, state: Span, filled: &[TableCell]) -> Vec<TableCell> {
        let mut cells = Vec::new();
        let mut last = state;
        for cell in filled {
            cells.extend(self.blanks(last, cell.span().start as usize, false));
            last = cells.push_mut(cell.clone()).span();
        }
        let rest = &self.text[last.end as usize..];
        let tail = rest.find(|c| !matches!(c, ' ' | '\t' | '|')).unwrap_or(rest.len());
        cells.extend(self.blanks(last, last.end as usize + tail, true));
        cells
    }

    /// Its empty cells count if that gives it `width` cells, or if there is no `width`.
    pub fn row(
        &self,
        pieces: LinePieces,
        line: Span,
        width: Option<usize>,
    ) -> Result<TableRow, Diagnostic> {
        let lead = pieces.iter().position(is_item).ok_or_else(|| misplaced(line))?;
        let (state, mut rest) = take_plain_cell(&pieces[lead..])?;
        let mut row = TableRow {
            marks: StateMarks::default(),
            head: state.item.span(),
            state,
            cells: Vec::new(),
        };
        for (piece, span) in &pieces[..lead] {
            // Two stars are Markdown's bold, which could stand for either mark.
            let is_bold = |marks: &StateMarks| {
                self.is_markdown && marks.is_accepting && row.marks.is_accepting
            };
            match piece {
                TablePiece::Bar => continue,
                TablePiece::Mark(marks) if !is_bold(marks) => row.marks = row.marks.with(*marks),
                _ => return Err(misplaced(*span)),
            }
            row.head.start = row.head.start.min(span.start);
        }
        while let [(TablePiece::Mark(marks), span), after @ ..] = rest {
            let touches_cell =
                after.first().is_some_and(|next| is_item(next) && next.1.start == span.end);
            let is_of_cell = touches_cell && span.start > row.state.span().end;
            if is_of_cell || !may_follow(&self.text[span.range()]) {
                break;
            } else if row.marks.with(*marks) == row.marks {
                return Err(misplaced(*span));
            }
            row.marks = row.marks.with(*marks);
            row.head.end = span.end;
            rest = after;
        }
        row.cells = self.filled_cells(rest)?;
        if width != Some(row.cells.len()) {
            let last =
                if row.state.span().end > row.head.end { row.state.span() } else { row.head };
            let all = self.with_blanks(last, &row.cells);
            if width.is_none_or(|width| width == all.len()) {
                row.cells = all;
            }
        }
        Ok(row)
    }
}
