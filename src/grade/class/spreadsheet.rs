//! Spreadsheets as people and course systems save them, and text that no spreadsheet will run.

use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::formats::delimiter_of;
use crate::lower::read_script;
use crate::spelling::printable;
use crate::store::unreadable;
use csv::{QuoteStyle, ReaderBuilder, Terminator, WriterBuilder};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

/// The other code pages in which spreadsheets save CSV.
const CODE_PAGES: &str =
    "cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 windows-874 gbk big5 sjis euc-kr macintosh";

/// Its cells, and all that it takes to write it back as it was.
pub struct Spreadsheet {
    pub name: String,
    pub rows: Vec<Vec<String>>,
    delimiter: u8,
    /// This is Excel's line `sep=;`, or nothing.
    preamble: String,
    quotes_all: bool,
    has_crlf: bool,
    encoding: &'static Encoding,
    byte_order_mark: Vec<u8>,
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Vec<String>> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // Text in memory, in rows of any length, cannot fail to be read.
    reader.into_records().flatten().map(|record| record.iter().map(str::to_owned).collect())
}

/// The encoding of a file that is not in a legacy code page.
fn unicode_encoding(bytes: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(bytes), bytes.iter().position(|&byte| byte == 0)) {
        (Some((encoding, _)), _) => encoding,
        (None, Some(zero)) if zero % 2 == 1 => UTF_16LE,
        (None, Some(_)) => UTF_16BE,
        (None, None) => UTF_8,
    }
}

impl Spreadsheet {
    /// The warning is of an encoding that had to be guessed.
    pub fn read(path: &Path, code: Code) -> Result<(Spreadsheet, Option<Diagnostic>), Diagnostic> {
        let name = path.to_string_lossy();
        let bytes = std::fs::read(path)
            .map_err(|error| unreadable(&name, &error).help("check the name"))?;
        let (text, guess) = read_script(&name, &mut &bytes[..])
            .map_err(|error| Diagnostic { code, ..error.help("save it as CSV") })?;
        let (delimiter, preamble_length) = delimiter_of(&text);
        let (preamble, body) = text.split_at(preamble_length);
        // After a quote that is left open, one more line would not make one more row.
        let mut rows: Vec<_> = records(&format!("{body}\nend"), delimiter).collect();
        if rows.pop().is_none_or(|last| last != ["end"]) {
            let message =
                format!("{}, row {}: a quote is not closed", printable(&name), rows.len() + 1);
            return Err(Diagnostic::error(code, message).help("close the quote, or remove it"));
        }
        let warning =
            guess.map(|guess| match rows.iter().flatten().find(|cell| !cell.is_ascii()) {
                Some(cell) => guess.note(format!("one cell was read as {}", backticked(cell))),
                None => guess,
            });
        let mark_length = Encoding::for_bom(&bytes).map_or(0, |(_, length)| length);
        let sheet = Spreadsheet {
            name: printable(&name),
            rows,
            delimiter,
            preamble: preamble.to_owned(),
            quotes_all: body.starts_with('"')
                && body.contains(&format!("\"{}\"", delimiter as char)),
            has_crlf: body.contains("\r\n"),
            encoding: if warning.is_some() { WINDOWS_1252 } else { unicode_encoding(&bytes) },
            byte_order_mark: bytes[..mark_length].to_vec(),
        };
        Ok((sheet, warning))
    }

    /// What a cell would say in other code pages, if the file's own had to be guessed.
    pub fn other_readings(&self, cell: &str) -> Vec<String> {
        if self.encoding != WINDOWS_1252 || cell.is_ascii() {
            return Vec::new();
        }
        let (bytes, ..) = WINDOWS_1252.encode(cell);
        let pages = CODE_PAGES.split(' ').filter_map(|label| Encoding::for_label(label.as_bytes()));
        pages.map(|page| page.decode_without_bom_handling(&bytes).0.into_owned()).collect()
    }

    /// The file keeps the delimiter, line ends and encoding that it came in.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut writer = WriterBuilder::new()
            .flexible(true)
            .delimiter(self.delimiter)
            .quote_style(if self.quotes_all { QuoteStyle::Always } else { QuoteStyle::Necessary })
            .terminator(if self.has_crlf { Terminator::CRLF } else { Terminator::Any(b'\n') })
            .from_writer(Vec::new());
        for row in &self.rows {
            writer.write_record(row).expect("rows of any length are written to memory");
        }
        let body = writer.into_inner().expect("memory takes all that is written");
        let text = self.preamble.clone() + &String::from_utf8_lossy(&body);
        let bytes: Vec<u8> = if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(&text).0.into_owned()
        };
        [&self.byte_order_mark[..], &bytes].concat()
    }
}

/// The text of a cell without the spaces round it, or the `'` or `="…"` that keeps it text.
pub fn cell_text(row: &[String], column: usize) -> &str {
    let text = row.get(column).map_or("", |cell| cell.trim().trim_matches('\u{200B}'));
    let quoted = |text: &'_ str| text.len() >= 2 && text.starts_with('"') && text.ends_with('"');
    let text = text.strip_prefix('=').filter(|rest| quoted(rest)).unwrap_or(text);
    if quoted(text) { &text[1..text.len() - 1] } else { text.strip_prefix('\'').unwrap_or(text) }
}

/// A number with a point or a comma before its decimals.
pub fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte));
    text.replace(',', ".").parse().ok().filter(|_| is_plain)
}

/// `text` for a cell. A spreadsheet would run one that begins like a formula.
pub fn as_cell(text: &str) -> String {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
