//! The header and the rows of a transition table.

use super::builder::BlockBuilder;
use super::edges::Heading;
use super::states::state_name;
use crate::automata::{DiagramKind, Label, Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, counted};
use crate::ir::{LayoutCell, LinePart};
use crate::lower::lowerer::Lowerer;
use crate::source::Span;
use crate::spelling::table::{ColumnRole, ColumnTitle, TickCell, column_roles, holds_ticks, tick};
use crate::syntax::ast::{DirectiveKind, Item, Line, LineKind, TableHeading, TableRow};
use rustc_hash::FxHashSet;

fn rows<'l>(lines: &[&'l Line]) -> impl Iterator<Item = &'l TableRow> {
    lines
        .iter()
        .filter_map(|line| if let LineKind::Row(row) = &line.kind { Some(row) } else { None })
}

impl Lowerer<'_> {
    /// Whether a column headed `start` or `accepting` gives that mark, and is not a symbol's.
    fn holds_ticks(&self, column: usize, title: ColumnTitle, lines: &[&Line]) -> bool {
        let is_start = title == ColumnTitle::Start;
        let kind = if is_start { DirectiveKind::Start } else { DirectiveKind::Accept };
        let has_line = lines.iter().any(
            |line| matches!(&line.kind, LineKind::Directive(line) if line.kind() == Some(kind)),
        );
        let names = FxHashSet::from_iter(rows(lines).filter_map(|row| state_name(&row.state.item)));
        let cell = |row: &TableRow| {
            let text = self.text(row.cells.get(column)?.span());
            // A state needs no row here, and `x` or `1` is a likely name for one.
            let names_state = names.contains(text) || text.len() == 1 && text != "*";
            let is_marked = if is_start { row.marks.is_start } else { row.marks.is_accepting };
            Some(TickCell { text, names_state, is_marked: is_marked || has_line })
        };
        let cells = Vec::from_iter(rows(lines).filter_map(cell));
        if self.scope.setting.alphabet.is_some() {
            return cells.iter().all(|cell| tick(cell.text).is_some());
        }
        cells.iter().any(|cell| !matches!(cell.text, "" | "-")) && holds_ticks(&cells) == Some(true)
    }

    /// A title that is a symbol of the alphabet stays one, unless that has a column in quotes.
    fn roles(
        &self,
        kind: DiagramKind,
        headings: &[TableHeading],
        lines: &[&Line],
    ) -> Result<Vec<ColumnRole>, usize> {
        let meanings = Vec::from_iter(headings.iter().map(|heading| heading.meaning.clone()));
        let text = |item: &Item| self.text(item.span());
        let quoted =
            FxHashSet::from_iter(meanings.iter().filter_map(|meaning| match meaning.symbols() {
                Item::Atom(atom) if atom.word().is_none() => Some(&*atom.text),
                _ => None,
            }));
        let gives_outputs = |line: &&Line| match &line.kind {
            LineKind::Output { .. } => true,
            LineKind::Row(row) if kind == DiagramKind::Mealy => {
                row.cells.iter().any(|cell| cell.output.is_some())
            }
            LineKind::Row(row) => row.state.output.is_some(),
            _ => false,
        };
        let lacks_outputs = kind != DiagramKind::Acceptor && !lines.iter().any(gives_outputs);
        let may_be_title = |column: usize| {
            let word = text(meanings[column].symbols());
            quoted.contains(word) || !self.declares(&[Symbol::new(word)])
        };
        let is_full =
            |&column: &usize| text(meanings[column].symbols()).eq_ignore_ascii_case("output");
        let names = FxHashSet::from_iter(rows(lines).filter_map(|row| state_name(&row.state.item)));
        // With no alphabet to say so, `out` is a symbol if its cells could be that symbol's.
        let may_be_targets = |column: usize| {
            let is_target = |item: &Item| match item {
                Item::Blank(_) => true,
                _ => {
                    kind == DiagramKind::Moore
                        && state_name(item).is_some_and(|name| names.contains(&name))
                }
            };
            self.scope.setting.alphabet.is_none()
                && (kind == DiagramKind::Mealy || !is_full(&column))
                && rows(lines)
                    .filter_map(|row| row.cells.get(column))
                    .all(|cell| is_target(&cell.item))
        };
        let is_output = |&column: &usize| {
            meanings[column].title() == Some(ColumnTitle::Output)
                && may_be_title(column)
                && !may_be_targets(column)
        };
        // Beside `output`, `out` is a symbol.
        let state_output = (0..meanings.len()).filter(is_output).max_by_key(is_full);
        let is_title = |column, title| match title {
            ColumnTitle::Output => {
                lacks_outputs
                    && is_output(&column)
                    && (kind == DiagramKind::Mealy || state_output == Some(column))
            }
            ColumnTitle::Accepting if kind != DiagramKind::Acceptor => false,
            ColumnTitle::Start | ColumnTitle::Accepting => {
                may_be_title(column) && self.holds_ticks(column, title, lines)
            }
            ColumnTitle::State | ColumnTitle::NextState => false,
        };
        column_roles(&meanings, is_title, text, kind == DiagramKind::Mealy)
    }

    pub(super) fn header(
        &mut self,
        block: &mut BlockBuilder,
        written: &[TableHeading],
        span: Span,
        lines: &[&Line],
    ) {
        if block.header.is_some() {
            return self.misplaced(
                span,
                "a block has only one table header",
                "put all columns in the first header",
            );
        }
        block.header = Some(span);
        block.roles = self.roles(block.diagram.kind, written, lines).unwrap_or_else(|column| {
            let help = "a `moore` has one column `output`, and a `mealy` has one for each symbol";
            self.misplaced(written[column].span, "these outputs belong to no one symbol", help);
            // The rows are still checked for their width, but give no edges.
            vec![ColumnRole::EdgeOutput(column); written.len()]
        });
        let mut rest = self.scope.setting.alphabet.as_deref().cloned().unwrap_or_default();
        let mut headings = Vec::new();
        for (heading, role) in written.iter().zip(block.roles.clone()) {
            let item = heading.meaning.symbols();
            if role == ColumnRole::Targets {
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
        let width = block.roles.len();
        if row.cells.len() != width {
            let cells = counted(row.cells.len(), "cell");
            let message = format!("this row has {cells}, but the header has {width}");
            self.report(
                Diagnostic::error(Code::RaggedTable, message)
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
        self.mark(block, from, row.marks, row.state.item.span());
        if let Some(output) = &row.state.output {
            self.moore_output(block, from, output, row.state.span());
        }
        if !self.check_width(block, row, span) {
            return None;
        }
        let roles = block.roles.clone();
        let mut outputs = vec![None; roles.len()];
        let mut ticks = Vec::new();
        for (cell, &role) in row.cells.iter().zip(&roles) {
            match role {
                ColumnRole::Targets => {}
                ColumnRole::StateOutput => self.moore_output(block, from, &cell.item, cell.span()),
                ColumnRole::EdgeOutput(owner) => outputs[owner] = Some(&cell.item),
                ColumnRole::Ticks(marks) => {
                    if tick(self.text(cell.span())) == Some(true) {
                        self.mark(block, from, marks, cell.span());
                    }
                    ticks.push((marks, cell.span()));
                }
            }
        }
        let first_edge = block.diagram.edges.len();
        let mut cells = Vec::new();
        for column in (0..roles.len()).filter(|&column| roles[column] == ColumnRole::Targets) {
            let (cell, beside) = (&row.cells[column], outputs[column]);
            if let Some(output) =
                beside.filter(|_| cell.output.is_some() || block.diagram.kind != DiagramKind::Mealy)
            {
                self.misplaced(
                    output.span(),
                    "this edge cannot have this output",
                    "only a `mealy` has outputs on its edges, one for each",
                );
            }
            let label = block.layout.columns[cells.len()].clone();
            self.add_targets(block, from, &label, cell, cell.output.as_ref().or(beside));
            cells.push(LayoutCell { span: cell.span(), output: beside.map(Item::span) });
        }
        let edges = first_edge..block.diagram.edges.len();
        Some(LinePart::Row { state: from, edges, head: row.head, cells, ticks })
    }
}
