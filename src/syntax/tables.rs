//! Transition tables as people paste them: which lines are the header, and what its headings are.

use super::ast::{Atom, Item, Line, LineKind, Quoting, TableHeading};
use super::table_rows::{
    LinePieces, RawLine, RowReader, TablePiece, is_bar, is_item, misplaced, take_plain_cell,
};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::spelling::table::{ColumnHeading, ColumnTitle, column_title, is_corner, read_heading};

/// `Next state, x = 0` has the most.
const MAX_PIECES_IN_HEADING: usize = 6;

type TableLine<'a> = (LinePieces<'a>, Span);

fn has_mark(pieces: LinePieces) -> bool {
    pieces.iter().any(|(piece, _)| matches!(piece, TablePiece::Mark(_)))
}

fn leads_with_bar(pieces: LinePieces) -> bool {
    pieces.first().is_some_and(is_bar)
}

/// The header of a table, which may take two lines.
struct TableHeader {
    line: Span,
    second_line: Option<Span>,
    headings: Result<Vec<TableHeading>, Diagnostic>,
}

#[derive(Clone, Copy)]
struct HeaderReader<'a> {
    rows: RowReader<'a>,
    /// Whether `Input 0` and the like are one heading, and not two symbols.
    joins_phrases: bool,
}

impl HeaderReader<'_> {
    /// The heading that all of `pieces` make up, if they are a phrase.
    fn phrase(&self, pieces: LinePieces) -> Option<TableHeading> {
        let span = pieces[0].1.to(pieces[pieces.len() - 1].1);
        let text = &self.rows.text[span.range()];
        let meaning = read_heading(text);
        if text.contains('\t') || pieces.iter().any(is_bar) {
            return None;
        } else if meaning.title().is_some() {
            let atom = Atom { text: text.to_owned(), quoting: Quoting::Name, span };
            return Some(TableHeading { meaning: meaning.map(|_| Item::Atom(atom)), span });
        }
        let TablePiece::Item(last) = &pieces[pieces.len() - 1].0 else { return None };
        let symbols = if let Item::Tuple(members, _) = last { members.last()? } else { last };
        let fits = self.rows.text[symbols.span().range()] == **meaning.symbols();
        fits.then(|| TableHeading { meaning: meaning.map(|_| symbols.clone()), span })
    }

    fn headings(&self, mut pieces: LinePieces) -> Result<Vec<TableHeading>, Diagnostic> {
        let mut headings = Vec::new();
        while let Some(first) = pieces.iter().position(|piece| !is_bar(piece)) {
            pieces = &pieces[first..];
            let most = if self.joins_phrases { MAX_PIECES_IN_HEADING.min(pieces.len()) } else { 0 };
            let phrase = |length| Some((self.phrase(&pieces[..length])?, &pieces[length..]));
            if let Some((heading, rest)) = (2..=most).rev().find_map(phrase) {
                headings.push(heading);
                pieces = rest;
                continue;
            }
            let (cell, rest) = take_plain_cell(pieces)?;
            if let Some(output) = cell.output {
                return Err(misplaced(output.span()));
            }
            let span = cell.item.span();
            let meaning = match column_title(&self.rows.text[span.range()]) {
                Some(title) => ColumnHeading::Title(title, cell.item),
                None => ColumnHeading::Symbols(cell.item),
            };
            headings.push(TableHeading { meaning, span });
            pieces = rest;
        }
        Ok(headings)
    }

    fn is_corner_word(&self, span: Span) -> bool {
        is_corner(&self.rows.text[span.range()])
    }

    /// Whether the empty cells of the rows show that all of the header stands over columns, though
    /// its first symbol may look like a corner.
    fn has_only_symbols(&self, header: LinePieces, rows: &[TableLine]) -> bool {
        let Ok(headings) = self.headings(header) else { return false };
        let mut is_used = vec![false; headings.len()];
        for &(pieces, line) in rows {
            let Ok(row) = self.rows.row(pieces, line, None) else { return false };
            if row.cells.len() != headings.len() {
                return false;
            }
            for (cell, is_used) in row.cells.iter().zip(&mut is_used) {
                *is_used |= !cell.span().range().is_empty();
            }
        }
        let indent = |span: Span| {
            self.rows.text[..span.start as usize]
                .bytes()
                .rev()
                .take_while(|&byte| byte == b'\t')
                .count()
        };
        // Tabs that only align leave a column that is empty in every row.
        !is_used.contains(&false)
            || is_used[0] && rows.iter().all(|&(_, line)| indent(line) < indent(header[0].1))
    }

    /// How many pieces of the header stand over the states and their marks.
    fn corner(&self, header: LinePieces, rows: &[TableLine]) -> usize {
        let Some(&(row, line)) = rows.first() else {
            return header.iter().position(is_bar).unwrap_or(0);
        };
        if self.rows.is_markdown {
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
        let Ok(row_with_blanks) = self.rows.row(row, line, None) else { return 0 };
        let filled = row_with_blanks.cells.iter().filter(|cell| !cell.span().range().is_empty());
        let widths = [row_with_blanks.cells.len(), filled.count()];
        let fits = |corner: usize| {
            self.headings(&header[corner..]).is_ok_and(|cells| widths.contains(&cells.len()))
        };
        let after_tab =
            |&index: &usize| self.rows.has_tab_between(header[index - 1].1, header[index].1);
        let first_tab = (1..header.len()).find(after_tab);
        let is_indented_by_tab = self.rows.text[..header[0].1.start as usize].ends_with('\t');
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
        let word = &self.rows.text[first.range()];
        let is_apart = |c: char| !c.is_alphanumeric() && c != '_';
        let mentions = self.rows.text[block.range()].split(is_apart).filter(|other| *other == word);
        !has_mark(pieces)
            && (!pieces.iter().any(is_bar) || self.is_corner_word(*first) || mentions.count() <= 1)
    }

    /// The header that is the line at `index`.
    fn in_one_line(&self, table: &[TableLine], index: usize) -> TableHeader {
        let (pieces, line) = table[index];
        let rows = [&table[..index], &table[index + 1..]].concat();
        let headings = self.headings(&pieces[self.corner(pieces, &rows)..]);
        TableHeader { line, second_line: None, headings }
    }

    /// The header of the first two lines, if one has titles and the other has symbols.
    fn in_two_lines(&self, table: &[TableLine]) -> Option<TableHeader> {
        let [(upper, line), (lower, second_line), _, ..] = *table else { return None };
        let is_title = |heading: &TableHeading, title| heading.meaning.title() == Some(title);
        let past_corner = |pieces| {
            let is_corner = |heading: &TableHeading| {
                is_title(heading, ColumnTitle::State) && heading.span.range().len() > 1
            };
            Some(Vec::from_iter(self.headings(pieces).ok()?.into_iter().skip_while(is_corner)))
        };
        let (upper, mut lower) = (past_corner(upper)?, past_corner(lower)?);
        let are_titles = |headings: &[TableHeading]| {
            headings.iter().all(|heading| heading.meaning.title().is_some())
        };
        let text =
            |heading: &TableHeading| &self.rows.text[heading.meaning.symbols().span().range()];
        let (first, others) = upper.split_first()?;
        let repeats = lower.iter().skip(1).any(|heading| text(heading) == text(&lower[0]));
        let has_symbols_below = is_title(first, ColumnTitle::NextState) && are_titles(&upper);
        if has_symbols_below && !repeats {
            lower.extend_from_slice(others);
        } else if (has_symbols_below || are_titles(&lower)) && lower.len() % upper.len() == 0 {
            let width = lower.len() / upper.len();
            for (index, heading) in lower.iter_mut().enumerate() {
                heading.meaning =
                    upper[index / width].meaning.clone().above(heading.meaning.clone());
            }
        } else {
            return None;
        }
        Some(TableHeader { line, second_line: Some(second_line), headings: Ok(lower) })
    }

    fn fits_rows(&self, header: &TableHeader, table: &[TableLine]) -> bool {
        let Ok(headings) = &header.headings else { return false };
        let mut rows = table
            .iter()
            .filter(|&&(_, line)| line != header.line && Some(line) != header.second_line);
        rows.all(|&(pieces, line)| {
            (self.rows.is_markdown || !leads_with_bar(pieces))
                && self
                    .rows
                    .row(pieces, line, Some(headings.len()))
                    .is_ok_and(|row| row.cells.len() == headings.len())
        })
    }

    /// Each word is a heading of its own, unless the rows fit only some other reading.
    fn header(&self, table: &[TableLine], block: Span) -> Option<TableHeader> {
        let joining = HeaderReader { joins_phrases: true, ..*self };
        let fits = |header: &TableHeader| self.fits_rows(header, table);
        let stacked = || joining.in_two_lines(table).filter(fits);
        let index = match table.iter().position(|(pieces, _)| leads_with_bar(pieces)) {
            Some(1) if let Some(header) = stacked() => return Some(header),
            Some(index) => index,
            None if table.len() > 1 && self.is_header(table[0].0, block) => 0,
            None => return stacked(),
        };
        let plain = self.in_one_line(table, index);
        let other = || stacked().or_else(|| Some(joining.in_one_line(table, index)).filter(fits));
        if fits(&plain) { Some(plain) } else { other().or(Some(plain)) }
    }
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
    let is_markdown = table.len() > 1 && table.iter().all(|(pieces, _)| leads_with_bar(pieces));
    let reader = HeaderReader { rows: RowReader { text, is_markdown }, joins_phrases: false };
    let header = block.and_then(|block| reader.header(&table, block));
    let width =
        header.as_ref().and_then(|header| header.headings.as_ref().ok()).map_or(0, Vec::len);
    let second_line = header.as_ref().and_then(|header| header.second_line);
    let is_kept = |line: &Option<RawLine>| !matches!(line, Some(RawLine::Table(_, span)) if Some(*span) == second_line);
    let read = |line: Option<RawLine>| {
        let (pieces, mut span) = match line? {
            RawLine::Read(line) => return Some(line),
            RawLine::Table(pieces, span) => (pieces, span),
        };
        let kind = if let Some(header) = header.as_ref().filter(|header| header.line == span) {
            span = span.to(second_line.unwrap_or(span));
            header.headings.clone().map(LineKind::Header)
        } else if leads_with_bar(&pieces) && !is_markdown {
            reader.headings(&pieces).map(LineKind::Header)
        } else {
            reader.rows.row(&pieces, span, Some(width)).map(LineKind::Row)
        };
        kind.map(|kind| Line { kind, span }).map_err(|error| errors.push(error)).ok()
    };
    lines.into_iter().filter(is_kept).map(read).collect()
}
