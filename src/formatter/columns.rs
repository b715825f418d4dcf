//! Alignment: lines cut into cells, which are padded to the width of their columns.

use super::pieces::Piece;
use unicode_width::UnicodeWidthStr;

/// A cell wider than this sticks out, and does not push its whole column aside.
const MAX_COLUMN: usize = 40;

/// The pieces, with the spaces between them.
pub fn joined(pieces: &[Piece]) -> String {
    let mut text = String::new();
    for piece in pieces {
        if piece.is_spaced && !text.is_empty() {
            text.push(' ');
        }
        text += piece.text;
    }
    text
}

/// Each row as a line, with one space between columns. A row's last cell widens no column.
pub fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(&row[..row.len().saturating_sub(1)]) {
            if cell.width() <= MAX_COLUMN {
                *width = cell.width().max(*width);
            }
        }
    }
    let line = |row: &Vec<String>| {
        let mut text = String::new();
        for (cell, &width) in row.iter().zip(&widths) {
            if width > 0 || !cell.is_empty() {
                text += cell;
                text += &" ".repeat(1 + width.saturating_sub(cell.width()));
            }
        }
        text.trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
