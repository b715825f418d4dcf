//! Automata, machines and regexes that come whole: from a block or from a file.

use crate::automata::{
    Automaton, Edge, Label, Machine, NamedAutomaton, Regex, State, StateDiagram, StateId,
};
use crate::source::Span;
use std::ops::Range;
use std::sync::Arc;

#[derive(Debug)]
pub struct Given {
    /// The block's name, or the file's.
    pub name: String,
    pub content: Content,
    /// `None` for a file.
    pub written: Option<Written>,
}

#[derive(Debug)]
pub enum Content {
    NamedAutomaton(NamedAutomaton),
    Machine(Arc<Machine>),
    Regex(Regex),
    /// A list of words, held as some automaton.
    Words(Automaton),
}

impl Content {
    /// The states and edges as their author drew them.
    pub fn drawn(&self) -> Option<&Arc<StateDiagram>> {
        match self {
            Content::NamedAutomaton(diagram) => diagram.drawn.as_ref(),
            Content::Machine(machine) => Some(&machine.graph),
            _ => None,
        }
    }

    pub fn heap_bytes(&self) -> usize {
        let drawn = self.drawn().map_or(0, |graph| {
            2 * (size_of::<State>() * graph.states.len() + size_of::<Edge>() * graph.edges.len())
        });
        drawn
            + match self {
                Content::NamedAutomaton(diagram) => diagram.heap_bytes(),
                Content::Words(automaton) => automaton.heap_bytes(),
                Content::Machine(_) | Content::Regex(_) => 0,
            }
    }
}

/// Where the parts of a block's graph stand in its source.
#[derive(Debug, Default)]
pub struct Written {
    /// The first line that gives each state edges, or else its first mention.
    pub states: Vec<Span>,
    /// The line or cell of each edge.
    pub edges: Vec<Span>,
    pub lines: Vec<WrittenLine>,
    /// The headings of its table, if it has one.
    pub columns: Vec<Label>,
    /// Whether the block may have choices and ε edges.
    pub is_nfa: bool,
}

impl Written {
    /// The line that makes `state` a start state.
    pub fn start_place(&self, state: StateId) -> Span {
        let lists_it = |line: &&WrittenLine| matches!(&line.part, WrittenPart::Start(states) if states.contains(&state));
        self.lines.iter().find(lists_it).map_or(self.states[state], |line| line.span)
    }

    /// Where a reader would look for a state's edges: the first line that gives it one, or else its
    /// first mention.
    pub fn place_of(&self, state: StateId, graph: &StateDiagram) -> Span {
        let is_its_own = |line: &&WrittenLine| match &line.part {
            WrittenPart::Row { state: own, .. } => *own == state,
            WrittenPart::Edges { edges, .. } => {
                graph.edges[edges.clone()].iter().any(|edge| edge.from == state)
            }
            _ => false,
        };
        self.lines.iter().find(is_its_own).map_or(self.states[state], |line| line.span)
    }
}

#[derive(Debug)]
pub struct WrittenLine {
    pub span: Span,
    pub part: WrittenPart,
}

#[derive(Debug)]
pub enum WrittenPart {
    Start(Vec<StateId>),
    Accept(Vec<StateId>),
    /// Some of the graph's edges, and the place of their common target.
    Edges {
        edges: Range<usize>,
        target: Span,
        is_else: bool,
    },
    Row {
        state: StateId,
        edges: Range<usize>,
    },
}
