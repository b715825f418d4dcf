//! Runs along a diagram's own edges, for showing to the person who drew it.

use crate::automata::{Budget, Edge, Label, Limit, Rows, StateDiagram, StateId, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::ops::Range;

/// An accepting run if there is one, and otherwise a run that reads as much as any does.
#[derive(Debug, PartialEq, Eq)]
pub struct Walk {
    /// `None` if the diagram has no start state.
    pub start: Option<StateId>,
    /// Each edge taken, as its place among the diagram's, and the symbols read before it.
    pub edges: Vec<(usize, usize)>,
    /// How many symbols it reads.
    pub read: usize,
    pub accepted: bool,
    /// Every state that some run is in after that many symbols, this run's first.
    pub ends: Vec<StateId>,
}

/// Each state and count of symbols read, with the visit and the edge that first led there.
type Visits = IndexMap<(StateId, usize), Option<(usize, usize)>, FxBuildHasher>;

impl Label {
    /// How many symbols at the front of `rest` this label reads, if it can.
    pub fn reads(&self, rest: &[Symbol]) -> Option<usize> {
        match self {
            Label::Epsilon => Some(0),
            Label::Symbols(set) => rest.first().is_some_and(|next| set.contains(next)).then_some(1),
            Label::Word(word) => rest.starts_with(word).then_some(word.len()),
        }
    }
}

impl StateDiagram {
    /// For each state, the places of its edges.
    pub fn edges_by_state(&self) -> Rows<usize> {
        Rows::gather(self.states.len(), |rows| {
            self.edges.iter().enumerate().for_each(|(index, edge)| rows.add(edge.from, index));
        })
    }

    /// Follows all runs on `word`, breadth first. `on_edge` is told of each edge that one takes,
    /// and which symbols of the word it reads.
    pub fn follow_runs(
        &self,
        word: &[Symbol],
        budget: &Budget,
        mut on_edge: impl FnMut(&Edge, Range<usize>),
    ) -> Result<Visits, Limit> {
        let outgoing = self.edges_by_state();
        let mut visits: Visits = self.starts.iter().map(|&start| ((start, 0), None)).collect();
        let mut next = 0;
        while let Some((&(state, read), _)) = visits.get_index(next) {
            for &index in outgoing.row(state) {
                let edge = &self.edges[index];
                if let Some(length) = edge.label.reads(&word[read..]) {
                    on_edge(edge, read..read + length);
                    visits.entry((edge.to, read + length)).or_insert(Some((next, index)));
                }
            }
            budget.tick(16 + 4 * outgoing.row(state).len())?;
            budget.check_size(0, 128 * visits.len())?;
            next += 1;
        }
        Ok(visits)
    }

    pub fn walk(&self, word: &[Symbol], budget: &Budget) -> Result<Walk, Limit> {
        let visits = self.follow_runs(word, budget, |_, _| {})?;
        let read = visits.keys().map(|visit| visit.1).max().unwrap_or(0);
        let mut ends: Vec<_> =
            visits.keys().filter(|visit| visit.1 == read).map(|visit| visit.0).collect();
        let accepting =
            ends.iter().position(|&end| read == word.len() && self.states[end].accepting);
        if let Some(place) = accepting {
            ends[..=place].rotate_right(1);
        }
        let mut walk =
            Walk { start: None, edges: Vec::new(), read, accepted: accepting.is_some(), ends };
        let mut visit = walk.ends.first().and_then(|&end| visits.get_key_value(&(end, read)));
        while let Some((&(state, _), &came_from)) = visit {
            walk.start = Some(state);
            visit = came_from.and_then(|(earlier, _)| visits.get_index(earlier));
            walk.edges
                .extend(came_from.zip(visit).map(|((_, edge), (before, _))| (edge, before.1)));
        }
        walk.edges.reverse();
        Ok(walk)
    }
}
