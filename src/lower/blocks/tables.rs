//! The header and the rows of a transition table.

use super::builder::BlockBuilder;
use super::edges::Heading;
use crate::automata::{DiagramKind, Edge, Label, Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, counted};
use crate::ir::LinePart;
use crate::lower::lowerer::Lowerer;
use crate::source::Span;
use crate::syntax::ast::{Atom, Item, TableRow};

impl Lowerer<'_> {
    /// The column headed `output`. If that is a symbol, its own column must be headed `'output'`.
    fn output_column(&self, items: &[Item]) -> Option<usize> {
        let atom = |index: usize| match &items[index] {
            Item::Atom(atom) => Some(atom),
            _ => None,
        };
        // Without a declared alphabet, `out` may well be a symbol.
        let is_short = |atom: &Atom| {
            self.scope.setting.alphabet.is_some()
                && ["out", "outputs"].iter().any(|word| atom.text.eq_ignore_ascii_case(word))
                && !self.declares(&[Symbol::new(&atom.text)])
        };
        let is_heading = |index: &usize| {
            atom(*index).and_then(|own| own.word()).is_some_and(|word| {
                let is_quoted_too = (0..items.len())
                    .filter_map(atom)
                    .any(|own| own.text == word && own.word().is_none());
                is_quoted_too || !self.declares(&[Symbol::new(word)])
            })
        };
        (0..items.len())
            .filter(|&index| {
                atom(index)
                    .is_some_and(|own| own.text.eq_ignore_ascii_case("output") || is_short(own))
            })
            .rfind(is_heading)
    }

    pub(super) fn header(
        &mut self,
        block: &mut BlockBuilder,
        items: &[Item],
        span: Span,
        has_output_lines: bool,
    ) {
        if block.header.is_some() {
            return self.misplaced(
                span,
                "a block has only one table header",
                "put all columns in the first header",
            );
        }
        block.header = Some(span);
        if block.diagram.kind == DiagramKind::Moore && !has_output_lines {
            block.output_column = self.output_column(items);
        }
        let mut rest = self.scope.setting.alphabet.as_deref().cloned().unwrap_or_default();
        let mut headings = Vec::new();
        for (index, item) in items.iter().enumerate() {
            if Some(index) != block.output_column {
                headings.push(
                    self.heading(block, item)
                        .unwrap_or(Heading::Label(Label::Symbols(SymbolSet::default()))),
                );
            }
        }
        if headings.iter().any(|heading| matches!(heading, Heading::Else)) {
            let named = headings.iter().filter_map(|heading| match heading {
                Heading::Label(label) => Some(label.symbols()),
                Heading::Else => None,
            });
            rest = rest.difference(&SymbolSet::union_of(&Vec::from_iter(named)));
        }
        let column = |heading| match heading {
            Heading::Label(label) => label,
            Heading::Else => Label::Symbols(rest.clone()),
        };
        block.layout.columns = headings.into_iter().map(column).collect();
    }

    fn check_width(&mut self, block: &BlockBuilder, row: &TableRow, span: Span) -> bool {
        let Some(header) = block.header else {
            self.misplaced(
                span,
                "this row has no header above it",
                "begin the table with its symbols, like `| a b`",
            );
            return false;
        };
        let width = block.layout.columns.len() + usize::from(block.output_column.is_some());
        if row.cells.len() != width {
            let cells = counted(row.cells.len(), "cell");
            self.report(
                Diagnostic::error(
                    Code::RaggedTable,
                    format!("this row has {cells}, but the header has {width}"),
                )
                .at(span, cells)
                .at(header, counted(width, "column"))
                .help("write `-` for an empty cell, and `{p, q}` for several states in one"),
            );
        }
        row.cells.len() == width
    }

    pub(super) fn row(
        &mut self,
        block: &mut BlockBuilder,
        row: &TableRow,
        span: Span,
    ) -> Option<LinePart> {
        let from = self.state(block, &row.state.item)?;
        if row.is_start {
            block.add_start(from, row.state.item.span());
        }
        if row.is_accepting {
            self.accept(block, from, row.state.item.span());
        }
        if let Some(output) = &row.state.output {
            self.moore_output(block, from, output, row.state.span());
        }
        if !self.check_width(block, row, span) {
            return None;
        }
        let mut cells: Vec<_> = row.cells.iter().collect();
        if let Some(column) = block.output_column {
            let output = cells.remove(column);
            self.moore_output(block, from, &output.item, output.span());
        }
        let first_edge = block.diagram.edges.len();
        for (column, cell) in cells.iter().enumerate() {
            for (to, _) in self.listed_states(block, &cell.item, !block.layout.is_nfa) {
                let output = self.edge_output(block, cell.output.as_ref(), cell.span());
                let label = block.layout.columns[column].clone();
                self.add_edge(block, Edge { from, to, label, output }, cell.span());
            }
        }
        let cells = cells.iter().map(|cell| cell.span()).collect();
        Some(LinePart::Row {
            state: from,
            edges: first_edge..block.diagram.edges.len(),
            head: row.head,
            cells,
        })
    }
}
