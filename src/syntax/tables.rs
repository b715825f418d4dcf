//! Transition tables as people paste them: with one bar, with tabs, as Markdown, with a corner
//! cell.

use super::ast::{Item, Line, LineKind, TableCell, TableRow};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// What a corner cell is likely to begin with, in lower case.
const CORNERS: [&str; 9] =
    ["δ", "delta", "q", "state", "states", "present", "current", "from", "input"];

#[derive(Debug)]
pub enum TablePiece {
    Item(Item),
    Bar,
    StartMark,
    AcceptMark,
    Slash,
    Comma,
}

/// A line as the grammar leaves it. Those of a table are read together, once all are known.
#[expect(clippy::large_enum_variant, reason = "nearly every line is of the larger kind")]
pub enum RawLine {
    Read(Line),
    Table(Vec<(TablePiece, Span)>, Span),
}

type LinePieces<'a> = &'a [(TablePiece, Span)];

fn is_bar(piece: &(TablePiece, Span)) -> bool {
    matches!(piece.0, TablePiece::Bar)
}

fn is_item(piece: &(TablePiece, Span)) -> bool {
    matches!(piece.0, TablePiece::Item(_))
}

fn has_mark(pieces: LinePieces) -> bool {
    pieces.iter().any(|(piece, _)| matches!(piece, TablePiece::StartMark | TablePiece::AcceptMark))
}

fn misplaced(span: Span) -> Diagnostic {
    Diagnostic::error(Code::Syntax, "this cannot stand here in a table")
        .at(span, "not expected")
        .help("a row of a table is written `-> * p | q {q, r} -`")
}

fn blank(span: Span) -> TableCell {
    TableCell { item: Item::Blank(span), output: None }
}

/// The cell at the front of `pieces`, and what follows it. `p, q` is a set without its braces.
fn take_cell(pieces: LinePieces<'_>) -> Result<(TableCell, LinePieces<'_>), Diagnostic> {
    let [(TablePiece::Item(first), _), rest @ ..] = pieces else {
        return Err(misplaced(pieces.first().map(|piece| piece.1).unwrap_or_default()));
    };
    if let [(TablePiece::Slash, _), (TablePiece::Item(output), _), rest @ ..] = rest {
        return Ok((TableCell { item: first.clone(), output: Some(output.clone()) }, rest));
    }
    let mut members = vec![first.clone()];
    let mut rest = rest;
    while let [(TablePiece::Comma, _), (TablePiece::Item(next), _), after @ ..] = rest {
        members.push(next.clone());
        rest = after;
    }
    let span = first.span().to(members[members.len() - 1].span());
    let item = if members.len() == 1 { members.remove(0) } else { Item::Set(members, span) };
    Ok((TableCell { item, output: None }, rest))
}

fn filled_cells(mut pieces: LinePieces) -> Result<Vec<TableCell>, Diagnostic> {
    let mut cells = Vec::new();
    while let Some(first) = pieces.iter().position(|piece| !is_bar(piece)) {
        let (cell, rest) = take_cell(&pieces[first..])?;
        cells.push(cell);
        pieces = rest;
    }
    Ok(cells)
}

struct TableReader<'a> {
    /// The whole source, as written.
    text: &'a str,
    /// Every line of the table begins with a bar.
    is_markdown: bool,
}

impl TableReader<'_> {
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

    fn row(
        &self,
        pieces: LinePieces,
        line: Span,
        width: Option<usize>,
    ) -> Result<TableRow, Diagnostic> {
        let lead = pieces.iter().position(is_item).ok_or_else(|| misplaced(line))?;
        let (state, mut rest) = take_cell(&pieces[lead..])?;
        let mut row = TableRow {
            is_start: false,
            is_accepting: false,
            head: state.item.span(),
            state,
            cells: Vec::new(),
        };
        for (piece, span) in &pieces[..lead] {
            match piece {
                TablePiece::Bar => continue,
                TablePiece::StartMark => row.is_start = true,
                // Two stars are Markdown's bold, which could stand for either mark.
                TablePiece::AcceptMark if !row.is_accepting || !self.is_markdown => {
                    row.is_accepting = true;
                }
                _ => return Err(misplaced(*span)),
            }
            row.head.start = row.head.start.min(span.start);
        }
        if let [(TablePiece::AcceptMark, span), after @ ..] = rest
            && !row.is_accepting
        {
            row.is_accepting = true;
            row.head.end = span.end;
            rest = after;
        }
        row.cells = filled_cells(rest)?;
        if width != Some(row.cells.len()) {
            let last = if row.state.output.is_some() { row.state.span() } else { row.head };
            let all = self.with_blanks(last, &row.cells);
            if width.is_none_or(|width| width == all.len()) {
                row.cells = all;
            }
        }
        Ok(row)
    }

    fn is_corner_word(&self, span: Span) -> bool {
        CORNERS.contains(&&*self.text[span.range()].to_lowercase())
    }

    /// Whether the empty cells of the rows show that all of the header stands over columns, though
    /// its first symbol may look like a corner.
    fn has_only_symbols(&self, header: LinePieces, rows: &[(LinePieces, Span)]) -> bool {
        let Ok(headings) = filled_cells(header) else { return false };
        let mut is_used = vec![false; headings.len()];
        for &(pieces, line) in rows {
            let Ok(row) = self.row(pieces, line, None) else { return false };
            if row.cells.len() != headings.len() {
                return false;
            }
            for (cell, is_used) in row.cells.iter().zip(&mut is_used) {
                *is_used |= !cell.span().range().is_empty();
            }
        }
        let indent = |span: Span| {
            self.text[..span.start as usize].bytes().rev().take_while(|&byte| byte == b'\t').count()
        };
        // Tabs that only align leave a column that is empty in every row.
        !is_used.contains(&false)
            || is_used[0] && rows.iter().all(|&(_, line)| indent(line) < indent(header[0].1))
    }

    /// How many pieces of the header stand over the states and their marks.
    fn corner(&self, header: LinePieces, rows: &[(LinePieces, Span)]) -> usize {
        let Some(&(row, line)) = rows.first() else {
            return header.iter().position(is_bar).unwrap_or(0);
        };
        if self.is_markdown {
            let stubs =
                row.iter().take_while(|piece| !is_item(piece)).filter(|piece| is_bar(piece));
            let mut bars = header.iter().enumerate().filter(|(_, piece)| is_bar(piece));
            return bars.nth(stubs.count()).map_or(0, |(index, _)| index);
        }
        if self.has_only_symbols(header, rows) {
            return 0;
        } else if let Some(bar) = header.iter().position(is_bar) {
            return bar;
        }
        let Ok(row_with_blanks) = self.row(row, line, None) else { return 0 };
        let filled = row_with_blanks.cells.iter().filter(|cell| !cell.span().range().is_empty());
        let widths = [row_with_blanks.cells.len(), filled.count()];
        let fits = |corner: usize| {
            filled_cells(&header[corner..]).is_ok_and(|cells| widths.contains(&cells.len()))
        };
        let after_tab = |index: &usize| {
            self.text[header[index - 1].1.end as usize..header[*index].1.start as usize]
                .contains('\t')
        };
        let first_tab = (1..header.len()).find(after_tab);
        let is_indented_by_tab = self.text[..header[0].1.start as usize].ends_with('\t');
        match first_tab {
            _ if self.is_corner_word(header[0].1) && fits(first_tab.unwrap_or(1)) => {
                first_tab.unwrap_or(1)
            }
            Some(corner) if !fits(0) && !is_indented_by_tab && fits(corner) => corner,
            _ => 0,
        }
    }

    /// Whether the first line of a table with no leading bar is its header, and not a row whose
    /// header is missing. A corner cell is never a state.
    fn is_header(&self, pieces: LinePieces, block: Span) -> bool {
        let Some((_, first)) = pieces.first() else { return false };
        let word = &self.text[first.range()];
        let is_apart = |c: char| !c.is_alphanumeric() && c != '_';
        let mentions = self.text[block.range()].split(is_apart).filter(|other| *other == word);
        !has_mark(pieces)
            && (!pieces.iter().any(is_bar) || self.is_corner_word(*first) || mentions.count() <= 1)
    }
}

fn header_of(pieces: LinePieces) -> Result<Vec<Item>, Diagnostic> {
    let heading = |cell: TableCell| match &cell.output {
        Some(output) => Err(misplaced(output.span())),
        None => Ok(cell.item),
    };
    filled_cells(pieces)?.into_iter().map(heading).collect()
}

/// The lines of a block, with those of its table read as a header and rows.
pub fn read_table(
    lines: Vec<Option<RawLine>>,
    text: &str,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Option<Line>> {
    let mut table = Vec::new();
    let mut block = None;
    for line in lines.iter().flatten() {
        let (RawLine::Read(Line { span, .. }) | RawLine::Table(_, span)) = line;
        block = Some(block.unwrap_or(*span).to(*span));
        if let RawLine::Table(pieces, span) = line {
            table.push((&pieces[..], *span));
        }
    }
    let leads_with_bar = |pieces: LinePieces| pieces.first().is_some_and(is_bar);
    let is_markdown = table.len() > 1 && table.iter().all(|(pieces, _)| leads_with_bar(pieces));
    let reader = TableReader { text, is_markdown };
    let header = match table.iter().position(|(pieces, _)| leads_with_bar(pieces)) {
        Some(index) => Some(table[index]),
        None => table.first().copied().filter(|(pieces, _)| {
            table.len() > 1 && reader.is_header(pieces, block.unwrap_or_default())
        }),
    };
    let header_span = header.map(|(_, span)| span);
    table.retain(|&(_, span)| Some(span) != header_span);
    let corner = header.map_or(0, |(pieces, _)| reader.corner(pieces, &table));
    let width =
        header.and_then(|(pieces, _)| header_of(&pieces[corner..]).ok()).map(|all| all.len());
    let read = |line: Option<RawLine>| {
        let (pieces, span) = match line? {
            RawLine::Read(line) => return Some(line),
            RawLine::Table(pieces, span) => (pieces, span),
        };
        let kind = if Some(span) == header_span {
            header_of(&pieces[corner..]).map(LineKind::Header)
        } else if leads_with_bar(&pieces) && !is_markdown {
            header_of(&pieces).map(LineKind::Header)
        } else {
            reader.row(&pieces, span, width.or(Some(0))).map(LineKind::Row)
        };
        kind.map(|kind| Line { kind, span }).map_err(|error| errors.push(error)).ok()
    };
    lines.into_iter().map(read).collect()
}
