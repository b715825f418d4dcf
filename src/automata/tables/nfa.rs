//! Nondeterministic automata as sorted edge arrays.

use crate::automata::{
    Budget, ClassId, Classes, Ids, Limit, Rows, StateId, Symbol, bytes_of, sort_as_set,
};
use std::sync::Arc;

/// An edge as its source state sees it. Rows are sorted by class, then target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    pub class: ClassId,
    pub target: StateId,
}

#[derive(Clone, Debug)]
pub struct Nfa {
    pub classes: Arc<Classes>,
    /// The starts are sorted, and have no repeats.
    pub starts: Vec<StateId>,
    pub accepting: Vec<bool>,
    pub moves: Rows<Move>,
    /// The targets of ε edges; `None` when there are none at all.
    pub epsilon: Option<Rows<StateId>>,
}

impl Nfa {
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Ids<StateId> + use<> {
        StateId::range(self.len())
    }

    pub fn accepts_in(&self, state: StateId) -> bool {
        self.accepting[state]
    }

    #[inline]
    pub fn moves_on(&self, state: StateId, class: ClassId) -> &[Move] {
        let row = self.moves.row(state);
        let row = &row[row.partition_point(|edge| edge.class < class)..];
        &row[..row.iter().take_while(|edge| edge.class == class).count()]
    }

    pub fn epsilon_from(&self, state: StateId) -> &[StateId] {
        self.epsilon.as_ref().map_or(&[], |rows| rows.row(state))
    }

    /// The same states and ε edges, with other edges over other classes.
    pub fn with_moves(&self, classes: Arc<Classes>, moves: Rows<Move>) -> Nfa {
        let (starts, accepting) = (self.starts.clone(), self.accepting.clone());
        Nfa { classes, starts, accepting, moves, epsilon: self.epsilon.clone() }
    }

    /// States plus edges.
    pub fn size(&self) -> usize {
        self.len() + self.moves.items().len() + self.epsilon.as_ref().map_or(0, |e| e.items().len())
    }

    pub fn is_deterministic(&self) -> bool {
        let no_choice = |state| self.moves.row(state).is_sorted_by(|a, b| a.class < b.class);
        self.starts.len() == 1 && self.epsilon.is_none() && self.states().all(no_choice)
    }

    pub fn heap_bytes(&self) -> usize {
        let epsilon = self.epsilon.as_ref().map_or(0, Rows::heap_bytes);
        bytes_of(&self.starts) + self.len() + self.moves.heap_bytes() + epsilon
    }
}

/// Takes states and edges in any order.
#[derive(Debug, Default)]
pub struct NfaBuilder {
    pub starts: Vec<StateId>,
    pub accepting: Vec<bool>,
    pub moves: Vec<(StateId, Move)>,
    pub epsilon: Vec<(StateId, StateId)>,
}

impl NfaBuilder {
    pub fn with_states(count: usize) -> NfaBuilder {
        NfaBuilder { accepting: vec![false; count], ..NfaBuilder::default() }
    }

    pub fn add_state(&mut self) -> StateId {
        self.accepting.push(false);
        StateId::new(self.accepting.len() - 1)
    }

    pub fn accept(&mut self, state: StateId) {
        self.accepting[state] = true;
    }

    #[inline]
    pub fn add_move(&mut self, from: StateId, class: ClassId, target: StateId) {
        self.moves.push((from, Move { class, target }));
    }

    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.epsilon.push((from, to));
    }

    /// Reads `word` from `from` to `to` through new states. Each symbol must be a class of its own.
    pub fn add_path(&mut self, mut from: StateId, word: &[Symbol], to: StateId, classes: &Classes) {
        if word.is_empty() {
            self.add_epsilon(from, to);
        }
        for (index, symbol) in word.iter().enumerate() {
            let next = if index + 1 == word.len() { to } else { self.add_state() };
            if let Some(class) = classes.class_of(symbol) {
                self.add_move(from, class, next);
            }
            from = next;
        }
    }

    /// Checks the budget against what has been added, and what [`NfaBuilder::build`] will make of
    /// it.
    #[inline]
    pub fn check(&self, budget: &Budget) -> Result<(), Limit> {
        let lists = bytes_of(&self.moves) + bytes_of(&self.epsilon) + bytes_of(&self.accepting);
        let built = 8 * (self.accepting.len() + self.moves.len()) + 4 * self.epsilon.len();
        budget.tick(4)?;
        budget.check_size(self.accepting.len(), lists.saturating_add(built))
    }

    /// Copies in the states and edges of `nfa`, none of them starting or accepting, and returns
    /// what was added to their numbers.
    pub fn add_copy(&mut self, nfa: &Nfa, budget: &Budget) -> Result<usize, Limit> {
        let base = self.accepting.len();
        self.accepting.resize(self.accepting.len() + nfa.len(), false);
        for state in nfa.states() {
            for edge in nfa.moves.row(state) {
                self.add_move(state.shifted(base), edge.class, edge.target.shifted(base));
            }
            nfa.epsilon_from(state)
                .iter()
                .for_each(|to| self.add_epsilon(state.shifted(base), to.shifted(base)));
            budget.tick(nfa.moves.row(state).len())?;
            self.check(budget)?;
        }
        Ok(base)
    }

    /// Lets the words of `nfa` lead from `from` to `to`.
    pub fn splice(
        &mut self,
        from: StateId,
        nfa: &Nfa,
        to: StateId,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let base = self.add_copy(nfa, budget)?;
        nfa.starts.iter().for_each(|start| self.add_epsilon(from, start.shifted(base)));
        for state in nfa.states().filter(|&state| nfa.accepts_in(state)) {
            self.add_epsilon(state.shifted(base), to);
        }
        Ok(())
    }

    pub fn build(mut self, classes: Arc<Classes>) -> Nfa {
        fn rows<T: Copy + Default + Ord>(count: usize, edges: Vec<(StateId, T)>) -> Rows<T> {
            Rows::gather(count, |rows| edges.iter().for_each(|&(from, to)| rows.add(from, to)))
                .tidied()
        }
        let count = self.accepting.len();
        sort_as_set(&mut self.starts);
        Nfa {
            classes,
            starts: self.starts,
            accepting: self.accepting,
            moves: rows(count, self.moves),
            epsilon: (!self.epsilon.is_empty()).then(|| rows(count, self.epsilon)),
        }
    }
}
