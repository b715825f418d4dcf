//! GitHub's Markdown.

use super::{omission, pieces};
use crate::explain::document::{Block, Table};

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '!' => {
                out.extend(['\\', c])
            }
            _ => out.push(c),
        }
    }
    out
}

fn sentence(text: &str) -> String {
    let piece = |(text, is_code)| if is_code { format!("`{text}`") } else { escaped(text) };
    pieces(text).into_iter().map(piece).collect()
}

fn table(table: &Table) -> String {
    let row = |cells: &Vec<String>| {
        format!("| {} |\n", cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
    };
    let rule = format!("|{}\n", "---|".repeat(table.header.len()));
    let rest = omission(table).map(|note| format!("\n({note}.)\n")).unwrap_or_default();
    format!("{}{rule}{}{rest}\n", row(&table.header), String::from_iter(table.rows.iter().map(row)))
}

pub fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => format!("## {}\n\n", sentence(title)),
        Block::Sentence(text) => format!("{}\n\n", sentence(text)),
        Block::Verbatim(text) => {
            let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            format!("{0}\n{text}\n{0}\n\n", "`".repeat(longest.max(2) + 1))
        }
        Block::Table(rows) => table(rows),
        Block::Automaton { opening, table: rows } => format!("`{opening}`\n\n{}", table(rows)),
        Block::Picture(_) => String::new(),
    }
}
