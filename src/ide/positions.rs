//! Position mapping. Spans count bytes, and editors count UTF-16 code units, from the start of the
//! text or of a line. A position that is not in the text is moved to the nearest one before it.

use crate::source::LineIndex;
use std::ops::Range;
/// Both from 0. The column is in UTF-16 code units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

/// A character of more than one byte, by where it ends.
struct WideCharacter {
    end_byte: usize,
    end_unit: usize,
}

pub struct TextPositions<'a> {
    text: &'a str,
    lines: LineIndex,
    wide: Vec<WideCharacter>,
}

impl<'a> TextPositions<'a> {
    pub fn new(text: &'a str) -> TextPositions<'a> {
        let mut wide = Vec::new();
        let mut end_unit = 0;
        for (at, c) in text.char_indices() {
            end_unit += c.len_utf16();
            if !c.is_ascii() {
                wide.push(WideCharacter { end_byte: at + c.len_utf8(), end_unit });
            }
        }
        TextPositions { text, lines: LineIndex::new(text), wide }
    }

    /// How many code units stand before the byte `offset`.
    pub fn units_before(&self, offset: usize) -> usize {
        let offset = self.text.floor_char_boundary(offset);
        let before = self.wide.partition_point(|wide| wide.end_byte <= offset);
        self.wide[..before].last().map_or(offset, |last| last.end_unit + (offset - last.end_byte))
    }

    /// The byte that follows so many code units.
    pub fn offset_after(&self, units: usize) -> usize {
        let before = self.wide.partition_point(|wide| wide.end_unit <= units);
        let from_last = |last: &WideCharacter| last.end_byte.saturating_add(units - last.end_unit);
        self.text.floor_char_boundary(self.wide[..before].last().map_or(units, from_last))
    }

    pub fn line_column(&self, offset: usize) -> LineColumn {
        let line = self.lines.line_of(offset);
        let column = self.units_before(offset) - self.units_before(self.lines.start(line));
        LineColumn { line: line - 1, column }
    }

    pub fn offset_at(&self, LineColumn { line, column }: LineColumn) -> usize {
        let Range { start, end } = self.lines.range(line.saturating_add(1), self.text);
        self.offset_after(self.units_before(start).saturating_add(column)).min(end)
    }
}
