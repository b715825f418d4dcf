//! The cells of a file that a spreadsheet saved, or that someone typed.

use super::{delimiter_of, malformed};
use crate::automata::{Budget, Limit};
use crate::formats::messages::FormatError;
use crate::source::LineIndex;

/// Bounds the work on a table whose rows are shorter than its heading.
const MAX_CELLS: usize = 10_000_000;

/// A `String`, its text, and its share of the edges.
const BYTES_PER_CELL: usize = 64;

#[derive(Clone)]
pub struct GridRow {
    /// Trimmed, and without the empty ones at the end.
    pub cells: Vec<String>,
    /// How many cells it has with the empty ones.
    pub width: usize,
    pub line: usize,
}

impl GridRow {
    fn new(mut cells: Vec<String>, line: usize) -> GridRow {
        let width = cells.len();
        while cells.pop_if(|last| last.is_empty()).is_some() {}
        GridRow { cells, width, line }
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// The rows that are not empty.
pub fn rows(text: &str, budget: &Budget) -> Result<Vec<GridRow>, FormatError> {
    let lines = LineIndex::new(text);
    let (delimiter, skipped) = delimiter_of(text);
    // The reader would take all the rest of the file for one cell.
    if let Some(last) = text.rfind('"').filter(|_| text.matches('"').count() % 2 == 1) {
        return Err(malformed("a quote is not closed, here or above", lines.line_of(last)).into());
    }
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(&text.as_bytes()[skipped..]);
    let mut rows = Vec::new();
    let mut widest = 0;
    for record in reader.records() {
        let record = record.map_err(|error| malformed(format!("the CSV is broken: {error}"), 1))?;
        let start = skipped + record.position().map_or(0, |position| position.byte() as usize);
        let blank_lines = text.as_bytes()[start..].iter().take_while(|&&c| c == b'\n').count();
        budget.tick(record.len().saturating_mul(16))?;
        budget.check_size(0, record.len().saturating_mul(BYTES_PER_CELL))?;
        let line = lines.line_of(start + blank_lines);
        let cells = rejoined(record.iter(), delimiter.into());
        let row =
            GridRow::new(cells.ok_or_else(|| malformed("a bracket is not closed", line))?, line);
        widest = widest.max(row.cells.len());
        rows.extend((!row.cells.is_empty()).then_some(row));
        let size = rows.len().saturating_mul(widest);
        if size > MAX_CELLS {
            return Err(Limit::Size("cells in a table", MAX_CELLS).into());
        }
        budget.check_size(0, size.saturating_mul(BYTES_PER_CELL))?;
    }
    Ok(rows)
}

/// The columns of `rows`, as rows. They are all said to be on the first line.
pub fn transposed(rows: &[GridRow]) -> Vec<GridRow> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let column = |index| {
        GridRow::new(rows.iter().map(|row| row.cell(index).to_owned()).collect(), rows[0].line)
    };
    (0..width).map(column).filter(|row| !row.cells.is_empty()).collect()
}

/// People type `{p,q}` and `(p,r)` without the quotes that a spreadsheet would add. `None` if a
/// bracket is left open.
fn rejoined<'a>(fields: impl Iterator<Item = &'a str>, delimiter: char) -> Option<Vec<String>> {
    let mut cells: Vec<String> = Vec::new();
    let mut depth = 0;
    for field in fields {
        let field =
            field.trim_matches(|c: char| c.is_whitespace() || "\u{200B}\u{FEFF}".contains(c));
        match cells.last_mut() {
            Some(cell) if depth > 0 => cell.extend([&delimiter.to_string(), field]),
            _ => cells.push(field.to_owned()),
        }
        // A bracket alone in a cell is a symbol.
        if depth > 0 || field.len() > 1 && !field.starts_with('\'') {
            depth += field.matches(['{', '(']).count();
            depth = depth.saturating_sub(field.matches(['}', ')']).count());
        }
    }
    for cell in &mut cells {
        // After a delimiter and a space, the CSV reader leaves quotes in place.
        if let Some(inside) = cell.strip_prefix("\"{").and_then(|rest| rest.strip_suffix("}\"")) {
            *cell = format!("{{{inside}}}");
        }
    }
    (depth == 0).then_some(cells)
}
