//! How regexes that stand side by side share out a word, or how far they get in it.

use crate::automata::{
    Budget, Edge, Label, Limit, Regex, RegexKind, State, StateDiagram, StateId, Symbol, SymbolSet,
    compile,
};
use std::ops::Range;

#[derive(Debug, PartialEq, Eq)]
pub struct Splitting {
    /// For each part that is come to, the pieces of the word that it matches: one for each round of
    /// a `*` or `+`, and otherwise one.
    pub pieces: Vec<Vec<Range<usize>>>,
    /// If the word does not match, what the last of those parts has read of a piece that it cannot
    /// finish. It is empty at the end of the regex.
    pub unfinished: Option<Range<usize>>,
    /// The symbols with which some part could go on from there.
    pub expected: SymbolSet,
    /// Whether all parts have matched, though the word may go on.
    pub is_at_end: bool,
}

/// The parts one after another, joined by ε edges.
#[derive(Default)]
struct Chain {
    diagram: StateDiagram,
    /// For each state, its part. The last state comes after all parts.
    parts: Vec<usize>,
    /// For each part, the edge that ends a piece of it.
    closings: Vec<usize>,
}

impl Chain {
    fn state(&mut self, part: usize) -> StateId {
        self.parts.push(part);
        self.diagram.states.push(State::default());
        StateId::new(self.parts.len() - 1)
    }

    fn link(&mut self, from: StateId, to: StateId) {
        self.diagram.edges.push(Edge::new(from, to, Label::Epsilon));
    }

    /// Lays a part from `entry`, and gives the state after it.
    fn add(&mut self, regex: &Regex, entry: StateId, budget: &Budget) -> Result<StateId, Limit> {
        let part = self.closings.len();
        let (round, min) = match regex.kind() {
            RegexKind::Repeat { inner, min: min @ 0..=1, max: None } => (inner, Some(*min)),
            _ => (regex, None),
        };
        let nfa = std::sync::Arc::new(compile(round, budget)?).trimmed();
        let inner = StateDiagram::of_nfa(&nfa, |_| String::new(), budget)?;
        let states = Vec::from_iter(inner.states.iter().map(|_| self.state(part)));
        let [finish, between, next] = [part, part, part + 1].map(|part| self.state(part));
        inner.starts.iter().for_each(|&start| self.link(entry, states[start]));
        inner.accepting_states().into_iter().for_each(|end| self.link(states[end], finish));
        let moved = |edge: Edge| Edge { from: states[edge.from], to: states[edge.to], ..edge };
        self.diagram.edges.extend(inner.edges.into_iter().map(moved));
        self.diagram.alphabet = self.diagram.alphabet.union(&inner.alphabet);
        self.closings.push(self.diagram.edges.len());
        self.link(finish, between);
        self.link(between, next);
        if min.is_some() {
            self.link(between, entry);
        }
        if min == Some(0) {
            self.link(entry, next);
        }
        Ok(next)
    }
}

/// A match of `word` by `parts` in a row. If there is none, an attempt that reads as much as any.
pub fn split(parts: &[Regex], word: &[Symbol], budget: &Budget) -> Result<Splitting, Limit> {
    let mut chain = Chain::default();
    let mut last = chain.state(0);
    chain.diagram.starts.push(last);
    for part in parts {
        last = chain.add(part, last, budget)?;
    }
    let Chain { mut diagram, parts: owners, closings } = chain;
    diagram.states[last].accepting = true;
    let mut walk = diagram.walk(word, budget)?;
    let is_match = walk.accepted;
    let leaving = diagram.edges.iter().filter(|edge| walk.ends.contains(&edge.from));
    budget.tick(diagram.edges.len() * walk.ends.len())?;
    let expected = SymbolSet::union_of(&Vec::from_iter(leaving.map(|edge| edge.label.symbols())));
    if !is_match {
        // The attempt that has come to the latest part is the one to show.
        let furthest = walk.ends.iter().rev().max_by_key(|&&end| owners[end]);
        diagram.states[last].accepting = false;
        diagram.states[*furthest.expect("a run begins at the start")].accepting = true;
        walk = diagram.walk(&word[..walk.read], budget)?;
    }
    let end = owners[walk.ends[0]];
    let mut pieces = vec![Vec::new(); parts.len().min(end + 1)];
    let mut begin = 0;
    for &(edge, read) in &walk.edges {
        let part = owners[diagram.edges[edge].from];
        if closings[part] == edge {
            pieces[part].push(std::mem::replace(&mut begin, read)..read);
        }
    }
    let unfinished = (!is_match).then_some(begin..walk.read);
    Ok(Splitting { pieces, unfinished, expected, is_at_end: end == parts.len() })
}
