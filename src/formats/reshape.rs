//! Recasts a graph, with the same language, in the fewer forms that a format has.

use super::remark::{Fault, cannot_hold};
use crate::automata::{
    Budget, Edge, Label, Limit, State, StateDiagram, StateId, Symbol, SymbolSet,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// The widest set that is written out symbol by symbol.
pub const MAX_SPELT_OUT: usize = 1 << 16;

/// Hands out names that are not yet in use.
pub struct Namer {
    taken: FxHashSet<String>,
    /// Remembered for each stem, or many requests for one would take quadratic time.
    last_suffix: FxHashMap<String, usize>,
}

impl Namer {
    pub fn avoiding(states: &[State]) -> Namer {
        let taken = states.iter().map(|state| state.name.clone()).collect();
        Namer { taken, last_suffix: FxHashMap::default() }
    }

    /// `stem`, else `stem_2`, `stem_3` and so on.
    pub fn fresh(&mut self, stem: &str) -> String {
        let suffix = self.last_suffix.entry(stem.to_owned()).or_insert(1);
        let mut name = stem.to_owned();
        while !self.taken.insert(name.clone()) {
            *suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        name
    }

    /// Adds a state for the inside of a word edge, and puts it between the edge's ends.
    pub fn add_inner_state(
        &mut self,
        graph: &mut StateDiagram,
        from: StateId,
        to: StateId,
    ) -> StateId {
        let ends = graph.states[from].position.zip(graph.states[to].position);
        let position = ends.map(|(a, b)| (a.0.midpoint(b.0), a.1.midpoint(b.1) + 50.0));
        graph.states.push(State { position, ..State::named(self.fresh("via")) });
        StateId::new(graph.states.len() - 1)
    }
}

/// A new start state has an ε edge to each old one.
pub fn with_one_start(graph: &StateDiagram) -> Cow<'_, StateDiagram> {
    if graph.starts.len() == 1 {
        return Cow::Borrowed(graph);
    }
    let mut graph = graph.clone();
    let start = StateId::new(graph.states.len());
    let old_starts = std::mem::replace(&mut graph.starts, vec![start]);
    let places = graph.states.iter().filter_map(|state| state.position);
    let position = places.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(x, y)| (x - 100.0, y));
    let name = Namer::avoiding(&graph.states).fresh("start");
    graph.states.push(State { position, ..State::named(name) });
    graph.edges.extend(old_starts.into_iter().map(|old| Edge::new(start, old, Label::Epsilon)));
    Cow::Owned(graph)
}

pub fn with_some_start(graph: &StateDiagram) -> Cow<'_, StateDiagram> {
    if graph.starts.is_empty() { with_one_start(graph) } else { Cow::Borrowed(graph) }
}

/// Turns each word edge into a path, unless the format `can_hold` its word.
pub fn without_words(
    graph: Cow<StateDiagram>,
    can_hold: impl Fn(&[Symbol]) -> bool,
) -> Cow<StateDiagram> {
    let stays = |edge: &Edge| !matches!(&edge.label, Label::Word(word) if !can_hold(word));
    if graph.edges.iter().all(stays) {
        return graph;
    }
    let mut graph = graph.into_owned();
    let mut namer = Namer::avoiding(&graph.states);
    for edge in std::mem::take(&mut graph.edges) {
        match &edge.label {
            Label::Word(word) if !can_hold(word) => {
                let mut from = edge.from;
                for (symbols_left, symbol) in (0..word.len()).rev().zip(word) {
                    let to = match symbols_left {
                        0 => edge.to,
                        _ => namer.add_inner_state(&mut graph, from, edge.to),
                    };
                    graph.edges.push(Edge::new(from, to, Label::reading(vec![symbol.clone()])));
                    from = to;
                }
            }
            _ => graph.edges.push(edge),
        }
    }
    Cow::Owned(graph)
}

/// The merged edges, state by state.
pub fn edges_in_order(graph: &StateDiagram) -> Vec<Edge> {
    let mut edges = graph.merged_edges();
    edges.sort_by_key(|edge| edge.from);
    edges
}

/// For each state, whether it is a start, accepts, or is an end of one of `edges`.
pub fn mentioned(graph: &StateDiagram, edges: &[Edge]) -> Vec<bool> {
    let mut mentioned: Vec<bool> = graph.states.iter().map(|state| state.accepting).collect();
    let ends = edges.iter().flat_map(|edge| [edge.from, edge.to]);
    ends.chain(graph.starts.iter().copied()).for_each(|state| mentioned[state] = true);
    mentioned
}

/// The symbols of `set`, for a `format` that needs an edge for each.
pub fn spelt_out(set: &SymbolSet, format: &str) -> Result<Vec<Symbol>, Fault> {
    if set.len() > MAX_SPELT_OUT {
        let what = format!("an edge on {} symbols; the most is {MAX_SPELT_OUT}", set.len());
        return Err(cannot_hold(format, &what));
    }
    Ok(set.iter().collect())
}

/// Text that grows within a budget.
pub struct Page<'a> {
    pub text: String,
    budget: &'a Budget,
}

impl<'a> Page<'a> {
    pub fn new(budget: &'a Budget) -> Page<'a> {
        Page { text: String::new(), budget }
    }

    pub fn line(&mut self, line: impl std::fmt::Display) -> Result<(), Limit> {
        use std::fmt::Write;
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{line}");
        self.budget.tick(32)?;
        self.budget.check_size(0, self.text.capacity())
    }
}
