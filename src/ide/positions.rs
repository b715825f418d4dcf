//! Position mapping. Spans count bytes, and editors count UTF-16 code units, from the start of the
//! text or of a line. A position that is not in the text is moved to the nearest one before it.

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
    /// A line ends in LF, CRLF or CR.
    line_starts: Vec<usize>,
    wide: Vec<WideCharacter>,
}

impl<'a> TextPositions<'a> {
    pub fn new(text: &'a str) -> TextPositions<'a> {
        let mut positions = TextPositions { text, line_starts: vec![0], wide: Vec::new() };
        let mut end_unit = 0;
        for (at, c) in text.char_indices() {
            let end_byte = at + c.len_utf8();
            end_unit += c.len_utf16();
            if !c.is_ascii() {
                positions.wide.push(WideCharacter { end_byte, end_unit });
            } else if c == '\n' || c == '\r' && !text[end_byte..].starts_with('\n') {
                positions.line_starts.push(end_byte);
            }
        }
        positions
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
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units_before(offset) - self.units_before(self.line_starts[line]);
        LineColumn { line, column }
    }

    pub fn offset_at(&self, LineColumn { line, column }: LineColumn) -> usize {
        let Some(&start) = self.line_starts.get(line) else { return self.text.len() };
        let next = self.line_starts.get(line + 1).copied().unwrap_or(self.text.len());
        let end = start + self.text[start..next].trim_end_matches(['\r', '\n']).len();
        self.offset_after(self.units_before(start).saturating_add(column)).min(end)
    }
}
