//! Source maps for blocks: where each state and edge of a diagram stands in the text.

use crate::automata::{Label, StateDiagram, StateId};
use crate::source::{Span, TextEdit};
use crate::spelling::table::StateMarks;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct BlockLayout {
    /// The whole statement, up to its closing brace.
    pub span: Span,
    /// For each state, the first line that gives it edges, or else its first mention.
    pub states: Vec<Span>,
    /// The line or cell of each edge.
    pub edges: Vec<Span>,
    pub lines: Vec<LayoutLine>,
    /// The headings of its table, if it has one.
    pub columns: Vec<Label>,
    /// Each place that gives the output of a Moore state.
    pub outputs: Vec<(StateId, Span)>,
    pub cell_marks: Vec<CellMark>,
    /// Whether the block may have choices and ε edges.
    pub is_nfa: bool,
    /// Whether a missing edge earns a warning.
    pub must_be_complete: bool,
}

/// A state with marks in a cell of a table, like `*q`.
#[derive(Clone, Debug)]
pub struct CellMark {
    pub state: StateId,
    pub marks: StateMarks,
    /// Those of the marks that only cells give the state.
    pub only_in_cells: StateMarks,
    pub span: Span,
    /// The place of the state without its marks.
    pub name: Span,
}

/// The targets of one state in one column of a table.
#[derive(Clone, Copy, Debug)]
pub struct LayoutCell {
    pub span: Span,
    /// The cell with the output of its edge, if that has a column of its own.
    pub output: Option<Span>,
}

/// The states in a line like `accept p, q` or `F = {p, q}`.
#[derive(Clone, Debug)]
pub struct StateList {
    pub members: Vec<(StateId, Span)>,
    /// The whole list, with any braces. If the line has only its word, the place after that.
    pub span: Span,
    pub has_braces: bool,
}

impl StateList {
    /// The edit that makes it list `names`. `None` if nothing would be left of it.
    pub fn replacing(&self, names: &[String]) -> Option<TextEdit> {
        let list = names.join(", ");
        let text = match (self.has_braces, self.span.range().is_empty()) {
            (true, _) => format!("{{{list}}}"),
            (false, _) if names.is_empty() => return None,
            (false, true) => format!(" {list}"),
            (false, false) => list,
        };
        Some(TextEdit::new(self.span, text))
    }

    pub fn adding(&self, name: String) -> TextEdit {
        match self.members.last() {
            Some((_, last)) if self.has_braces => TextEdit::new(last.after(), format!(", {name}")),
            Some(_) => TextEdit::new(self.span.after(), format!(", {name}")),
            None => self.replacing(&[name]).expect("one name is left"),
        }
    }
}

#[derive(Clone, Debug)]
pub struct LayoutLine {
    pub span: Span,
    pub part: LinePart,
}

#[derive(Clone, Debug)]
pub enum LinePart {
    /// A `states` line.
    Declaration(StateList),
    Positions,
    Start(StateList),
    Accept(StateList),
    /// `δ(p, a) = q`, where `function` is the `δ`, and `targets` is all that follows the `=`.
    Transition {
        function: Span,
        state: StateId,
        label: Label,
        edges: Range<usize>,
        targets: Span,
    },
    /// Some of the diagram's edges, and the place of their common target.
    Edges {
        edges: Range<usize>,
        target: Span,
        is_else: bool,
    },
    /// `head` is the marks and the state. There is a cell for each column.
    Row {
        state: StateId,
        edges: Range<usize>,
        head: Span,
        cells: Vec<LayoutCell>,
        /// Its cells in columns like `accepting`, each with the mark that it gives.
        ticks: Vec<(StateMarks, Span)>,
    },
}

impl BlockLayout {
    /// The line that makes `state` a start state.
    pub fn start_place(&self, state: StateId) -> Span {
        let lists_it = |line: &&LayoutLine| match &line.part {
            LinePart::Start(list) => list.members.iter().any(|&(member, _)| member == state),
            _ => false,
        };
        self.lines.iter().find(lists_it).map_or(self.states[state], |line| line.span)
    }

    /// Where a reader would look for a state's edges: the first line that gives it one, or else its
    /// first mention.
    pub fn place_of(&self, state: StateId, diagram: &StateDiagram) -> Span {
        let gives_edges = |line: &&LayoutLine| match &line.part {
            LinePart::Row { state: row, .. } | LinePart::Transition { state: row, .. } => {
                *row == state
            }
            LinePart::Edges { edges, .. } => {
                diagram.edges[edges.clone()].iter().any(|edge| edge.from == state)
            }
            _ => false,
        };
        self.lines.iter().find(gives_edges).map_or(self.states[state], |line| line.span)
    }

    /// The cells and lines that say where `state` goes on `label`, or else the place of the state.
    pub fn places_on(&self, state: StateId, label: &Label, diagram: &StateDiagram) -> Vec<Span> {
        let edges = diagram.edges.iter().zip(&self.edges);
        let leaving = edges.filter(|(edge, _)| edge.from == state && edge.label.covers(label));
        let mut places: Vec<_> = leaving.map(|(_, &span)| span).collect();
        places.dedup();
        if places.is_empty() {
            places.push(
                self.empty_cell(state, label).unwrap_or_else(|| self.place_of(state, diagram)),
            );
        }
        places
    }

    fn empty_cell(&self, state: StateId, label: &Label) -> Option<Span> {
        let column = self.columns.iter().position(|heading| heading.covers(label));
        self.lines.iter().find_map(|line| match &line.part {
            LinePart::Row { state: row, cells, .. } if *row == state => Some(cells[column?].span),
            LinePart::Transition { state: from, label: read, targets, .. }
                if *from == state && read.covers(label) =>
            {
                Some(*targets)
            }
            _ => None,
        })
    }
}
