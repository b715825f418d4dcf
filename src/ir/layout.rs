//! Source maps for blocks: where each state and edge of a diagram stands in the text.

use crate::automata::{Label, StateDiagram, StateId};
use crate::source::Span;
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
    /// Whether the block may have choices and ε edges.
    pub is_nfa: bool,
    /// Whether a missing edge earns a warning.
    pub must_be_complete: bool,
}

#[derive(Clone, Debug)]
pub struct LayoutLine {
    pub span: Span,
    pub part: LinePart,
}

#[derive(Clone, Debug)]
pub enum LinePart {
    /// A `states` line.
    Declaration,
    Positions,
    Start(Vec<StateId>),
    Accept(Vec<StateId>),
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
        cells: Vec<Span>,
    },
}

impl BlockLayout {
    /// The line that makes `state` a start state.
    pub fn start_place(&self, state: StateId) -> Span {
        let lists_it = |line: &&LayoutLine| match &line.part {
            LinePart::Start(states) => states.contains(&state),
            _ => false,
        };
        self.lines.iter().find(lists_it).map_or(self.states[state], |line| line.span)
    }

    /// Where a reader would look for a state's edges: the first line that gives it one, or else its
    /// first mention.
    pub fn place_of(&self, state: StateId, diagram: &StateDiagram) -> Span {
        let is_its_own = |line: &&LayoutLine| match &line.part {
            LinePart::Row { state: own, .. } => *own == state,
            LinePart::Edges { edges, .. } => {
                diagram.edges[edges.clone()].iter().any(|edge| edge.from == state)
            }
            _ => false,
        };
        self.lines.iter().find(is_its_own).map_or(self.states[state], |line| line.span)
    }

    /// The cells and lines that say where `state` goes on `label`, or else the place of the state.
    pub fn places_on(&self, state: StateId, label: &Label, diagram: &StateDiagram) -> Vec<Span> {
        let edges = diagram.edges.iter().zip(&self.edges);
        let own = edges.filter(|(edge, _)| edge.from == state && edge.label.covers(label));
        let mut places: Vec<_> = own.map(|(_, &span)| span).collect();
        places.dedup();
        if places.is_empty() {
            places.push(
                self.empty_cell(state, label).unwrap_or_else(|| self.place_of(state, diagram)),
            );
        }
        places
    }

    fn empty_cell(&self, state: StateId, label: &Label) -> Option<Span> {
        let column = self.columns.iter().position(|heading| heading.covers(label))?;
        self.lines.iter().find_map(|line| match &line.part {
            LinePart::Row { state: own, cells, .. } if *own == state => cells.get(column).copied(),
            _ => None,
        })
    }
}
