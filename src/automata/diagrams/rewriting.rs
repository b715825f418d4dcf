//! Rewritings of a state diagram that keep its language, for notations that have fewer forms.

use super::state_diagram::{Edge, Label, State, StateDiagram};
use crate::automata::{StateId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// How far, in pixels, a new state is put from those that it joins, so that it covers none.
const CLEARANCE: f64 = 50.0;

/// Hands out names that are not yet in use.
pub struct FreshNames {
    taken: FxHashSet<String>,
    /// Remembered for each stem, or many requests for one would take quadratic time.
    last_suffix: FxHashMap<String, usize>,
}

impl FreshNames {
    pub fn avoiding(states: &[State]) -> FreshNames {
        let taken = states.iter().map(|state| state.name.clone()).collect();
        FreshNames { taken, last_suffix: FxHashMap::default() }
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
        diagram: &mut StateDiagram,
        from: StateId,
        to: StateId,
    ) -> StateId {
        let ends = diagram.states[from].position.zip(diagram.states[to].position);
        let position = ends.map(|(a, b)| (a.0.midpoint(b.0), a.1.midpoint(b.1) + CLEARANCE));
        diagram.states.push(State { position, ..State::named(self.fresh("via")) });
        StateId::new(diagram.states.len() - 1)
    }
}

/// A new start state has an ε edge to each old one.
pub fn with_one_start(diagram: &StateDiagram) -> Cow<'_, StateDiagram> {
    if diagram.starts.len() == 1 {
        return Cow::Borrowed(diagram);
    }
    let mut diagram = diagram.clone();
    let start = StateId::new(diagram.states.len());
    let old_starts = std::mem::replace(&mut diagram.starts, vec![start]);
    let places = diagram.states.iter().filter_map(|state| state.position);
    let position = places.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(x, y)| (x - 2.0 * CLEARANCE, y));
    let name = FreshNames::avoiding(&diagram.states).fresh("start");
    diagram.states.push(State { position, ..State::named(name) });
    diagram.edges.extend(old_starts.into_iter().map(|old| Edge::new(start, old, Label::Epsilon)));
    Cow::Owned(diagram)
}

pub fn with_some_start(diagram: &StateDiagram) -> Cow<'_, StateDiagram> {
    if diagram.starts.is_empty() { with_one_start(diagram) } else { Cow::Borrowed(diagram) }
}

/// Turns each word edge into a path, unless the format `can_hold` its word.
pub fn without_words(
    diagram: Cow<StateDiagram>,
    can_hold: impl Fn(&[Symbol]) -> bool,
) -> Cow<StateDiagram> {
    let stays = |edge: &Edge| !matches!(&edge.label, Label::Word(word) if !can_hold(word));
    if diagram.edges.iter().all(stays) {
        return diagram;
    }
    let mut diagram = diagram.into_owned();
    let mut fresh_names = FreshNames::avoiding(&diagram.states);
    for edge in std::mem::take(&mut diagram.edges) {
        match &edge.label {
            Label::Word(word) if !can_hold(word) => {
                let mut from = edge.from;
                for (symbols_left, symbol) in (0..word.len()).rev().zip(word) {
                    let to = match symbols_left {
                        0 => edge.to,
                        _ => fresh_names.add_inner_state(&mut diagram, from, edge.to),
                    };
                    diagram.edges.push(Edge::new(from, to, Label::reading(vec![symbol.clone()])));
                    from = to;
                }
            }
            _ => diagram.edges.push(edge),
        }
    }
    Cow::Owned(diagram)
}

/// The merged edges, state by state.
pub fn edges_in_order(diagram: &StateDiagram) -> Vec<Edge> {
    let mut edges = diagram.merged_edges();
    edges.sort_by_key(|edge| edge.from);
    edges
}

/// For each state, whether it is a start, accepts, or is an end of one of `edges`.
pub fn mentioned(diagram: &StateDiagram, edges: &[Edge]) -> Vec<bool> {
    let mut mentioned: Vec<bool> = diagram.states.iter().map(|state| state.accepting).collect();
    let ends = edges.iter().flat_map(|edge| [edge.from, edge.to]);
    ends.chain(diagram.starts.iter().copied()).for_each(|state| mentioned[state] = true);
    mentioned
}

/// An edge and a symbol on which an earlier edge from the same state does something else.
pub fn first_clash(edges: &[Edge]) -> Option<(usize, Symbol)> {
    // Names sort among characters, but lie in no range of them: they form a group of their own.
    let mut spans = Vec::new();
    for (index, edge) in edges.iter().enumerate() {
        if let Label::Symbols(set) = &edge.label {
            let chars = set.ranges().map(|(a, b)| (false, Symbol::Char(a), Symbol::Char(b)));
            let names = set.names().iter().cloned().map(Symbol::Name).map(|s| (true, s.clone(), s));
            let keyed = |(named, first, last)| ((edge.from, named), first, last, index);
            spans.extend(chars.chain(names).map(keyed));
        }
    }
    spans.sort_unstable();
    let effect = |index: usize| (edges[index].to, &edges[index].output);
    spans.chunk_by(|a, b| a.0 == b.0).find_map(|group| {
        let (_, _, reach, owner) = &group[0];
        let mut reach = reach;
        let mut owner = *owner;
        for (_, first, last, index) in &group[1..] {
            if first <= reach && effect(*index) != effect(owner) {
                return Some((owner.max(*index), first.clone()));
            }
            if last > reach {
                reach = last;
                owner = *index;
            }
        }
        None
    })
}
