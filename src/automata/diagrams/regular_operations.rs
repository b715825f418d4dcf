//! The textbook closure constructions with ε edges: union, concatenation and star of automata.

use crate::automata::{Edge, Label, State, StateDiagram, StateId};
use rustc_hash::FxHashSet;

impl StateDiagram {
    /// Adds a state with primes on its name until that is free.
    pub fn add_state(&mut self, mut state: State) -> StateId {
        while self.states.iter().any(|other| other.name == state.name) {
            state.name.push('\'');
        }
        self.states.push(state);
        StateId::new(self.states.len() - 1)
    }

    pub fn accepting_states(&self) -> Vec<StateId> {
        self.state_ids().filter(|&state| self.states[state].accepting).collect()
    }

    /// Adds the states and edges of `other`, and gives the new numbers of its starts.
    fn append(&mut self, other: &StateDiagram) -> Vec<StateId> {
        let offset = self.states.len();
        let mut taken: FxHashSet<_> = self.states.iter().map(|state| state.name.clone()).collect();
        for mut state in other.states.iter().cloned() {
            while !taken.insert(state.name.clone()) {
                state.name.push('\'');
            }
            self.states.push(state);
        }
        self.states.iter_mut().for_each(|state| state.position = None);
        self.alphabet = self.alphabet.union(&other.alphabet);
        let moved = |edge: &Edge| Edge {
            from: edge.from.shifted(offset),
            to: edge.to.shifted(offset),
            ..edge.clone()
        };
        self.edges.extend(other.edges.iter().map(moved));
        other.starts.iter().map(|start| start.shifted(offset)).collect()
    }

    fn link(&mut self, sources: &[StateId], targets: &[StateId]) {
        for &from in sources {
            self.edges.extend(targets.iter().map(|&to| Edge::new(from, to, Label::Epsilon)));
        }
    }

    /// A new start has an ε edge to the start of each.
    pub fn union_of(parts: &[&StateDiagram]) -> StateDiagram {
        let mut whole = StateDiagram::default();
        let starts: Vec<_> = parts.iter().flat_map(|part| whole.append(part)).collect();
        let start = whole.add_state(State::named("start"));
        whole.link(&[start], &starts);
        whole.starts = vec![start];
        whole
    }

    /// Each accepting state stops accepting, and gets an ε edge to the start of `next`.
    pub fn followed_by(&self, next: &StateDiagram) -> StateDiagram {
        let mut whole = self.clone();
        whole.states.iter_mut().for_each(|state| state.accepting = false);
        let starts = whole.append(next);
        whole.link(&self.accepting_states(), &starts);
        whole
    }

    /// Each accepting state gets an ε edge back to the start.
    pub fn repeated(&self) -> StateDiagram {
        let mut whole = self.clone();
        whole.link(&self.accepting_states(), &self.starts);
        whole
    }

    /// A new start accepts, and has an ε edge to the old one.
    pub fn with_empty_word(&self) -> StateDiagram {
        let mut whole = self.clone();
        let start = whole.add_state(State { accepting: true, ..State::named("start") });
        whole.link(&[start], &self.starts);
        whole.starts = vec![start];
        whole
    }
}
