//! GitHub's Markdown.

use super::{omission, pieces};
use crate::explain::document::{Block, Table};

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        let is_inside_word = text[..at].ends_with(char::is_alphanumeric)
            && text[at + c.len_utf8()..].starts_with(char::is_alphanumeric);
        match c {
            // Markdown leaves `q_0` alone, and so a script can read the table back.
            '_' if is_inside_word => out.push(c),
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
    let cell = |text: &String| match &**text {
        "->" | "-> *" => escaped(&text.replace("->", "→")),
        _ => escaped(text),
    };
    let row = |cells: &Vec<String>| {
        format!("| {} |\n", Vec::from_iter(cells.iter().map(cell)).join(" | "))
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
