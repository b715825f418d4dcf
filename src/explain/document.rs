//! What a script prints, before it is given a format.

use crate::automata::StateDiagram;
use std::sync::Arc;

pub type Document = Vec<Block>;

/// No text here has control characters. In headings and sentences, backticks mark code.
#[derive(Debug)]
pub enum Block {
    Heading(String),
    Sentence(String),
    /// Lines to be kept exactly as they are.
    Verbatim(String),
    Table(Table),
    /// In plain text, a block that a script could hold.
    Automaton {
        opening: String,
        table: Table,
    },
    /// Left out by formats that have no pictures.
    Picture(Arc<StateDiagram>),
}

#[derive(Debug, Default)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many columns name a row, and stand before the rule.
    pub stubs: usize,
    /// How many more rows there would be.
    pub omitted: usize,
}

impl Table {
    /// A table of the first `most` of `count` rows, each made only if it is shown.
    pub fn new<S: Into<String>>(
        header: impl IntoIterator<Item = S>,
        count: usize,
        most: usize,
        row: impl FnMut(usize) -> Vec<String>,
    ) -> Table {
        let rows = (0..count.min(most)).map(row).collect();
        Table { omitted: count.saturating_sub(most), ..Table::of_rows(header, rows) }
    }

    pub fn of_rows<S: Into<String>>(
        header: impl IntoIterator<Item = S>,
        rows: Vec<Vec<String>>,
    ) -> Table {
        Table { header: header.into_iter().map(Into::into).collect(), rows, stubs: 1, omitted: 0 }
    }
}
