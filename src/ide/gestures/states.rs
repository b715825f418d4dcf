//! Edits that make, rename and remove the mentions of a state.

use super::block_text::BlockText;
use crate::automata::{DiagramKind, State, StateDiagram, natural_order};
use crate::diagnostic::Diagnostic;
use crate::explain::patch::indent_of;
use crate::ir::{LinePart, StateList};
use crate::lower::{ReferenceKind, state_name};
use crate::source::{Span, TextEdit};
use crate::spelling::{self, block::moore_output};
use crate::syntax::ast::{Item, Line, LineKind, TableRow};
use unicode_width::UnicodeWidthStr;

fn is_named(item: &Item, name: &str) -> bool {
    state_name(item).is_some_and(|written| written == name)
}

impl BlockText {
    /// Each `states` line, and what it lists.
    fn declarations(&self) -> impl Iterator<Item = (Span, &StateList)> {
        self.block.layout.lines.iter().filter_map(|line| match &line.part {
            LinePart::Declaration(list) => Some((line.span, list)),
            _ => None,
        })
    }

    /// The header of its table, and how many columns that has.
    fn header(&self) -> Option<(Span, usize)> {
        self.lines().find_map(|line| match &line.kind {
            LineKind::Header(headings) => Some((line.span, headings.len())),
            _ => None,
        })
    }

    /// A row of empty cells, in the columns of `model`.
    fn empty_row(&self, name: &str, line: Span, model: &TableRow) -> TextEdit {
        let mut row = self.written(line).to_owned();
        let state = Span { start: model.head.start, ..model.state.span() };
        let cells = model.cells.iter().map(|cell| (cell.span(), "-".to_owned()));
        let width = self.written(Span { end: model.state.item.span().end, ..state }).width();
        let head = (state, format!("{:>width$}", spelling::state(name)));
        for (span, text) in [head].into_iter().chain(cells).rev() {
            if line.contains(span) && !span.range().is_empty() {
                let width = self.written(span).width();
                let start = (span.start - line.start) as usize;
                row.replace_range(start..start + span.range().len(), &format!("{text:width$}"));
            }
        }
        self.insert_below(line, &[row.trim_end().to_owned()])
    }

    /// Makes the block mention each state of `wanted`, which it may have lost with its last edge.
    pub fn mention_all(&mut self, wanted: &StateDiagram) -> Result<(), Diagnostic> {
        for state in &wanted.states {
            if self.find(&state.name).is_none() {
                self.edit(self.mention(state))?;
            }
        }
        Ok(())
    }

    fn mention(&self, state: &State) -> Vec<TextEdit> {
        let name = spelling::state(&state.name);
        let mut edits =
            Vec::from_iter(self.declarations().last().map(|(_, list)| list.adding(name.clone())));
        let last_row = self.lines().rev().find_map(|line| match &line.kind {
            LineKind::Row(row) => Some((line.span, row)),
            _ => None,
        });
        let is_alone = |span| indent_of(span, self.analysis.sources()).is_some();
        if let Some((line, row)) = last_row.filter(|&(line, _)| is_alone(line)) {
            edits.push(self.empty_row(&state.name, line, row));
        } else if let Some((line, width)) = self.header().filter(|_| last_row.is_none()) {
            edits.push(self.insert_below(line, &[format!("{name} |{}", " -".repeat(width))]));
        } else if self.diagram().kind == DiagramKind::Moore && last_row.is_none() {
            edits.push(self.add_output_line(format!("{name} / {}", moore_output(state))));
        } else if edits.is_empty() {
            let mut names: Vec<_> = self.diagram().state_ids().map(|id| self.spelt(id)).collect();
            names.push(&name);
            names.sort_by(|a, b| natural_order(a, b));
            edits.push(self.insert_at_top(format!("states {}", names.join(", "))));
        }
        edits
    }

    fn add_output_line(&self, new: String) -> TextEdit {
        match self.lines().rfind(|line| matches!(line.kind, LineKind::Output { .. })) {
            Some(last) => self.insert_below(last.span, &[new]),
            None => self.append(vec![new]),
        }
    }

    pub fn write_output(&mut self, state: &State) -> Result<(), Diagnostic> {
        let output = moore_output(state);
        let id = self.state(&state.name)?;
        let places = self.block.layout.outputs.iter().filter(|&&(state, _)| state == id);
        let mut edits = Vec::from_iter(places.map(|&(_, span)| TextEdit::new(span, &output)));
        if edits.is_empty() {
            edits.push(self.add_output_line(format!("{} / {output}", self.spelt(id))));
        }
        self.edit(edits)
    }

    pub fn rename(&mut self, old: &str, new: &str) -> Result<(), Diagnostic> {
        let definition = self.block.layout.states[self.state(old)?];
        let mentions = (self.analysis.script.references.iter()).filter(|mention| {
            mention.kind == ReferenceKind::State && mention.definition == definition
        });
        self.edit(
            mentions.map(|mention| TextEdit::new(mention.site, spelling::state(new))).collect(),
        )
    }

    /// Removes the row, output and declaration of a state that has no edge or mark left.
    pub fn unmention(&mut self, name: &str) -> Result<(), Diagnostic> {
        let is_about_it = |line: &&Line| match &line.kind {
            LineKind::Row(row) => is_named(&row.state.item, name),
            LineKind::Output { state, .. } => is_named(state, name),
            LineKind::Transition(line) => {
                line.source_and_label().is_some_and(|[from, _]| is_named(from, name))
            }
            _ => false,
        };
        let lines = self.lines().filter(is_about_it);
        let mut edits = Vec::from_iter(lines.map(|line| self.replace_line(line.span, Vec::new())));
        for (line, list) in self.declarations() {
            let kept =
                list.members.iter().filter(|&&(state, _)| self.diagram().name(state) != name);
            let kept = Vec::from_iter(kept.map(|&(_, span)| self.written(span).to_owned()));
            if kept.len() < list.members.len() {
                let edited =
                    list.replacing(&kept).map(|edit| self.analysis.sources().edited(line, [edit]));
                edits.push(self.replace_line(line, Vec::from_iter(edited)));
            }
        }
        self.edit(edits)
    }
}
