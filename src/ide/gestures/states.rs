//! Edits that make, rename and remove the mentions of a state.

use super::block_text::BlockText;
use crate::automata::{DiagramKind, State, StateDiagram, natural_order};
use crate::diagnostic::Diagnostic;
use crate::explain::patch::indent_of;
use crate::lower::{ReferenceKind, state_name};
use crate::source::{Span, TextEdit};
use crate::spelling::{self, block::moore_output};
use crate::syntax::ast::{Item, Line, LineKind, TableRow};
use unicode_width::UnicodeWidthStr;

fn is_named(item: &Item, name: &str) -> bool {
    state_name(item).is_some_and(|own| own == name)
}

fn declared(line: &Line) -> Option<&[Item]> {
    match &line.kind {
        LineKind::Directive { word, items } if word.text == "states" => Some(items),
        _ => None,
    }
}

impl BlockText {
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
        let mut edits = Vec::new();
        if let Some(line) = self.lines().rfind(|line| declared(line).is_some()) {
            let comma = if declared(line).is_some_and(<[_]>::is_empty) { "" } else { "," };
            edits.push(TextEdit::new(line.span.after(), format!("{comma} {name}")));
        }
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
        let mentions = (self.analysis.script.references.iter())
            .filter(|own| own.kind == ReferenceKind::State && own.definition == definition);
        self.edit(mentions.map(|own| TextEdit::new(own.site, spelling::state(new))).collect())
    }

    /// Removes the row, output and declaration of a state that has no edge or mark left.
    pub fn unmention(&mut self, name: &str) -> Result<(), Diagnostic> {
        let mut edits = Vec::new();
        for line in self.lines() {
            let is_its_own = match &line.kind {
                LineKind::Row(row) => is_named(&row.state.item, name),
                LineKind::Output { state, .. } => is_named(state, name),
                _ => false,
            };
            if is_its_own {
                edits.push(self.replace_line(line.span, Vec::new()));
            } else if let Some(items) = declared(line) {
                let is_state = |item| state_name(item).is_some_and(|own| self.find(&own).is_some());
                let listed = items.iter().flat_map(|item| match item {
                    Item::Set(members, _) if !is_state(item) => &members[..],
                    _ => std::slice::from_ref(item),
                });
                let (gone, kept): (Vec<_>, Vec<_>) = listed.partition(|item| is_named(item, name));
                let kept: Vec<_> = kept.iter().map(|item| self.written(item.span())).collect();
                let new = (!kept.is_empty()).then(|| format!("states {}", kept.join(", ")));
                if !gone.is_empty() {
                    edits.push(self.replace_line(line.span, Vec::from_iter(new)));
                }
            }
        }
        self.edit(edits)
    }
}
