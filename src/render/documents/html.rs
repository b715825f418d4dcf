//! One page that needs no other file.

use super::{omission, pieces};
use crate::automata::{Budget, Limit};
use crate::explain::document::{Block, Table};
use crate::render::escape::html;
use crate::render::picture::PictureCache;

const STYLE: &str = include_str!("page.css");

/// What goes before and after the body. `style` is added to the usual rules.
pub fn frame(title: &str, style: &str, body_class: Option<&str>) -> [String; 2] {
    let class = body_class.map_or(String::new(), |class| format!(" class=\"{class}\""));
    let opening = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta \
         name=\"viewport\" content=\"width=device-width, \
         initial-scale=1\">\n<title>{}</title>\n<style>\n{STYLE}{style}</style>\n</head>\n\
         <body{class}>\n",
        html(title)
    );
    [opening, "</body>\n</html>\n".to_owned()]
}

pub fn sentence(text: &str) -> String {
    let piece =
        |(text, is_code)| if is_code { format!("<code>{}</code>", html(text)) } else { html(text) };
    pieces(text).into_iter().map(piece).collect()
}

fn table(table: &Table) -> String {
    let row = |cells: &[String], tag: &str| {
        let cell = |(column, text): (usize, &String)| {
            let class = if column == table.stubs { " class=\"ruled\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", html(text))
        };
        format!("<tr>{}</tr>\n", String::from_iter(cells.iter().enumerate().map(cell)))
    };
    let rows: String = table.rows.iter().map(|cells| row(cells, "td")).collect();
    let rest =
        omission(table).map(|note| format!("<p class=\"aside\">{note}</p>\n")).unwrap_or_default();
    format!("<table class=\"steps\">\n{}{rows}</table>\n{rest}", row(&table.header, "th"))
}

pub fn block(block: &Block, pictures: &PictureCache, budget: &Budget) -> Result<String, Limit> {
    Ok(match block {
        Block::Heading(title) => format!("<h2>{}</h2>\n", sentence(title)),
        Block::Sentence(text) => format!("<p>{}</p>\n", sentence(text)),
        Block::Verbatim(text) => format!("<pre>{}</pre>\n", html(text)),
        Block::Table(rows) => table(rows),
        Block::Automaton { opening, table: rows } => {
            format!("<p><code>{}</code></p>\n{}", html(opening), table(rows))
        }
        Block::Picture(diagram) => format!("<figure>{}</figure>\n", pictures.svg(diagram, budget)?),
    })
}
