//! Builds a [`StateDiagram`] from the states and edges that a reader finds, and checks it.

use crate::automata::rewriting::{FreshNames, first_clash};
use crate::automata::{
    DiagramKind, Edge, Label, Limit, MAX_POSITION, State, StateDiagram, StateId, Symbol, emitted,
    sort_as_set, weighted,
};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::messages::{FileMessage, FormatError, echo, empty_symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// With room for names, for lists that grow by doubling, and for one copy.
const BYTES_PER_STATE: usize = 4 * size_of::<State>();
const BYTES_PER_EDGE: usize = 4 * size_of::<Edge>();

pub struct DiagramBuilder<'a> {
    pub diagram: StateDiagram,
    pub context: &'a ReadContext<'a>,
    /// Where each edge stands in the file.
    lines: Vec<Option<usize>>,
    bytes: usize,
}

/// Where an edge runs, and where the file says so.
#[derive(Clone, Copy)]
pub struct EdgeSite {
    pub from: StateId,
    pub to: StateId,
    pub line: Option<usize>,
}

impl<'a> DiagramBuilder<'a> {
    /// Empty and repeated names are replaced.
    pub fn new(
        kind: DiagramKind,
        mut states: Vec<State>,
        context: &'a ReadContext,
    ) -> Result<DiagramBuilder<'a>, Limit> {
        let bytes = states.len().saturating_mul(BYTES_PER_STATE);
        context.budget.check_size(states.len(), bytes)?;
        let mut fresh_names = FreshNames::avoiding(&states);
        let mut seen = FxHashSet::default();
        for (index, state) in states.iter_mut().enumerate() {
            context.budget.tick(32)?;
            state.accepting &= kind == DiagramKind::Acceptor;
            if state.name.is_empty() {
                state.name = fresh_names.fresh(&format!("q{index}"));
            } else if !seen.insert(state.name.clone()) {
                let renamed = fresh_names.fresh(&state.name);
                let message = format!("two states are named {}", echo(&state.name));
                let help = format!("they stay apart, and the later is shown as {}", echo(&renamed));
                context.warn(Code::DuplicateStateName, &message, &help, None);
                state.name = renamed;
            }
        }
        let diagram = StateDiagram { kind, states, ..StateDiagram::default() };
        Ok(DiagramBuilder { diagram, context, lines: Vec::new(), bytes })
    }

    pub fn add_edge(&mut self, edge: Edge, line: Option<usize>) -> Result<(), Limit> {
        let size = edge.output.len()
            + match &edge.label {
                Label::Epsilon => 0,
                Label::Symbols(set) => set.heap_bytes() / 8,
                Label::Word(word) => word.len(),
            };
        self.bytes =
            weighted([(self.bytes, 1), (1, BYTES_PER_EDGE), (size, 2 * size_of::<Symbol>())]);
        self.diagram.edges.push(edge);
        self.lines.push(line);
        self.context.budget.tick(32 + size)?;
        self.context.budget.check_size(self.diagram.states.len(), self.bytes)
    }

    pub fn site(&self, edge: usize) -> EdgeSite {
        let Edge { from, to, .. } = self.diagram.edges[edge];
        EdgeSite { from, to, line: self.lines[edge] }
    }

    /// Warns with a sentence about an edge, of which `predicate` is the end.
    pub fn warn(&mut self, site: EdgeSite, code: Code, predicate: &str, help: &str) {
        let [from, to] = [site.from, site.to].map(|state| echo(self.diagram.name(state)));
        let message = format!("the edge from {from} to {to} {predicate}");
        self.context.warn(code, &message, help, site.line);
    }

    pub fn finish(mut self) -> Result<StateDiagram, FormatError> {
        sort_as_set(&mut self.diagram.starts);
        if self.diagram.kind != DiagramKind::Acceptor {
            self.unfold_words()?;
            self.check_deterministic()?;
            self.diagram.edges = self.diagram.merged_edges();
        }
        self.diagram.alphabet = self.diagram.alphabet.union(&self.diagram.symbols_on_edges());
        if has_empty_symbol(&self.diagram) {
            return Err(empty_symbol().into());
        }
        Ok(self.diagram)
    }

    /// A machine reads a symbol at a time, so the words from each state become a tree of silent
    /// states, and a word's output comes with its last symbol.
    fn unfold_words(&mut self) -> Result<(), Limit> {
        let mut fresh_names = FreshNames::avoiding(&self.diagram.states);
        let mut inner: FxHashMap<(StateId, Symbol), StateId> = FxHashMap::default();
        let lines = std::mem::take(&mut self.lines);
        for (mut edge, line) in std::mem::take(&mut self.diagram.edges).into_iter().zip(lines) {
            if let Label::Word(word) = &edge.label
                && let [leading @ .., last] = &word[..]
            {
                let site = EdgeSite { from: edge.from, to: edge.to, line };
                let help = "a machine reads one symbol at a time, so states were added inside it";
                self.warn(site, Code::MachineWordEdge, "reads several symbols in a row", help);
                for symbol in leading {
                    let key = (edge.from, symbol.clone());
                    if !inner.contains_key(&key) {
                        let next =
                            fresh_names.add_inner_state(&mut self.diagram, edge.from, edge.to);
                        let label = Label::reading(vec![symbol.clone()]);
                        self.add_edge(Edge::new(edge.from, next, label), line)?;
                        inner.insert(key.clone(), next);
                    }
                    edge.from = inner[&key];
                }
                edge.label = Label::reading(vec![last.clone()]);
            }
            self.add_edge(edge, line)?;
        }
        Ok(())
    }

    fn check_deterministic(&self) -> Result<(), FileMessage> {
        let edges = &self.diagram.edges;
        let refusal = |why: &str| {
            let help = "a machine has one start state, no empty edge, and one edge for a symbol";
            let message = format!("the machine is nondeterministic: {why}");
            FileMessage::new(Code::NondeterministicMachine, message, help)
        };
        let at_edge = |index: usize, what: &str| {
            let state = echo(self.diagram.name(edges[index].from));
            refusal(&format!("state {state} has {what}")).at(self.lines[index])
        };
        if self.diagram.starts.len() > 1 {
            Err(refusal("it has several start states"))
        } else if let Some(index) = edges.iter().position(|edge| edge.label == Label::Epsilon) {
            Err(at_edge(index, "an edge that reads nothing"))
        } else if let Some((index, symbol)) = first_clash(edges) {
            Err(at_edge(index, &format!("two edges on {}", echo(&symbol.to_string()))))
        } else {
            Ok(())
        }
    }
}

fn has_empty_symbol(diagram: &StateDiagram) -> bool {
    let empty = Symbol::new("");
    diagram.alphabet.contains(&empty)
        || diagram.states.iter().any(|state| state.output.contains(&empty))
        || diagram
            .edges
            .iter()
            .any(|edge| emitted(&edge.output, &Symbol::Char(' ')).any(|s| s == empty))
}

/// A position from a file, if it is one that can be drawn.
pub fn position(x: Option<f64>, y: Option<f64>) -> Option<(f64, f64)> {
    x.zip(y).filter(|(x, y)| x.abs() < MAX_POSITION && y.abs() < MAX_POSITION)
}

/// How far from the top a drawing is put when its y axis is turned over.
const MARGIN: f64 = 50.0;

pub fn move_into_view(states: &mut [State]) {
    let top = states.iter().filter_map(|state| state.position).map(|(_, y)| y).fold(0.0, f64::min);
    if top < 0.0 {
        for (_, y) in states.iter_mut().filter_map(|state| state.position.as_mut()) {
            *y += MARGIN - top;
        }
    }
}
