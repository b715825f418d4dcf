//! Plain text, with tables lined up for a terminal.

use super::omission;
use crate::explain::document::{Block, Table};
use crate::render::wrap::wrapped;
use unicode_width::UnicodeWidthStr;

const LINE_WIDTH: usize = 100;

/// The width of each column.
pub fn widths(table: &Table) -> Vec<usize> {
    let rows = || table.rows.iter().chain([&table.header]);
    let widest = |column| {
        rows()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| cell.width())
            .max()
            .unwrap_or(0)
    };
    (0..table.header.len()).map(widest).collect()
}

/// The header and the rows, each indented.
pub fn lines(table: &Table) -> Vec<String> {
    let widths = widths(table);
    let line = |row: &Vec<String>| {
        let mut line = " ".to_owned();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.width());
            line += &match column {
                // The marks of a transition table stand against the name.
                0 if table.header[0].is_empty() => format!(" {padding}{cell}"),
                _ if column < table.stubs => format!(" {cell}{padding}"),
                _ if column == table.stubs => format!(" | {cell}{padding}"),
                _ => format!("  {cell}{padding}"),
            };
        }
        line += if row.len() == table.stubs { " |" } else { "" };
        line.trim_end().to_owned()
    };
    [&table.header].into_iter().chain(&table.rows).map(line).collect()
}

pub fn block(block: &Block, width: Option<usize>) -> String {
    match block {
        Block::Heading(title) => format!("── {} ──\n", title.trim_matches('`')),
        Block::Sentence(sentence) => {
            wrapped(sentence, width.unwrap_or(LINE_WIDTH)).join("\n") + "\n"
        }
        Block::Verbatim(text) => format!("{text}\n"),
        Block::Table(table) => {
            let rest = omission(table).map(|note| format!("  … {note}\n")).unwrap_or_default();
            format!("\n{}\n{rest}\n", lines(table).join("\n"))
        }
        Block::Automaton { opening, table } => {
            let rest = omission(table).map(|note| format!("  # {note}\n")).unwrap_or_default();
            format!("{opening} {{\n{}\n{rest}}}\n", lines(table).join("\n"))
        }
        Block::Picture(_) => String::new(),
    }
}
