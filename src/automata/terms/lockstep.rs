//! On-the-fly product: the DFA of a term, worked out as it is walked. Every leaf is determinized
//! on demand, and a state is one state of each.

use crate::automata::constructions::lazy_subsets::LazySubsets;
use crate::automata::constructions::product::Connective;
use crate::automata::containers::interner::SliceInterner;
use crate::automata::{Automaton, Budget, ClassId, Classes, DEAD, Dfa, Limit, Move, StateId, Term};
use std::sync::Arc;

enum Leaf {
    Table(Arc<Dfa>),
    Subsets(Box<LazySubsets>),
}

pub struct Lockstep {
    term: Term,
    classes: Arc<Classes>,
    leaves: Vec<Leaf>,
    /// Numbered in order of discovery, the start first.
    tuples: SliceInterner<StateId>,
    /// For each class met while a state is expanded, its place in `successors`.
    places: Vec<Option<usize>>,
    classes_met: Vec<ClassId>,
    successors: Vec<StateId>,
}

impl Lockstep {
    /// The leaves of `term` must all be over `classes`.
    pub fn new(term: Term, classes: Arc<Classes>, budget: &Budget) -> Result<Lockstep, Limit> {
        let mut leaves = Vec::new();
        let mut start = Vec::new();
        for automaton in term.leaves() {
            match automaton {
                Automaton::Dfa(dfa) => {
                    start.push(dfa.start);
                    leaves.push(Leaf::Table(dfa.clone()));
                }
                Automaton::Nfa(nfa) => {
                    let mut subsets = Box::new(LazySubsets::new(nfa.clone(), budget)?);
                    start.push(subsets.sets.intern(&nfa.starts, budget)?);
                    leaves.push(Leaf::Subsets(subsets));
                }
            }
        }
        let mut tuples = SliceInterner::default();
        tuples.intern(&start);
        let places = vec![None; classes.len()];
        Ok(Lockstep {
            term,
            classes,
            leaves,
            tuples,
            places,
            classes_met: Vec::new(),
            successors: Vec::new(),
        })
    }

    /// The states discovered so far.
    pub fn len(&self) -> usize {
        self.tuples.keys().len()
    }

    /// `state` may be [`DEAD`].
    pub fn accepts_in(&self, state: StateId) -> bool {
        let accepts = |leaf: usize| match (&self.leaves[leaf], self.tuples.keys().row(state)[leaf])
        {
            (_, DEAD) => false,
            (Leaf::Table(dfa), state) => dfa.accepts_in(state),
            (Leaf::Subsets(subsets), set) => subsets.sets.accepts_in(set),
        };
        state != DEAD && self.term.judge(0, &accepts, Connective::holds)
    }

    /// Appends the edges of `state`, which may be [`DEAD`], but for those that are plainly hopeless.
    pub fn expand(
        &mut self,
        state: StateId,
        row: &mut Vec<Move>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        if state == DEAD {
            return Ok(());
        }
        let width = self.leaves.len();
        let mut work = 0;
        self.successors.clear();
        for (index, (leaf, &at)) in
            self.leaves.iter_mut().zip(self.tuples.keys().row(state)).enumerate()
        {
            let mut record = |class: ClassId, target| {
                let place = *self.places[class].get_or_insert_with(|| {
                    self.classes_met.push(class);
                    self.successors.resize(self.successors.len() + width, DEAD);
                    self.successors.len() - width
                });
                self.successors[place + index] = target;
            };
            match leaf {
                _ if at == DEAD => {}
                Leaf::Table(dfa) => dfa.each_move(at, record),
                Leaf::Subsets(subsets) => {
                    let moves = subsets.row(at, budget)?;
                    moves.iter().for_each(|edge| record(edge.class, edge.target));
                }
            }
        }
        self.classes_met.sort_unstable();
        for class in self.classes_met.drain(..) {
            let tuple = &self.successors[self.places[class].take().unwrap_or(0)..][..width];
            if self.term.judge(0, &|leaf| tuple[leaf] != DEAD, Connective::can_hold) {
                row.push(Move { class, target: self.tuples.intern(tuple) });
            }
            work += 8 + 2 * width;
        }
        budget.tick(work + 8)
    }

    pub fn heap_bytes(&self) -> usize {
        let of_leaf = |leaf: &Leaf| match leaf {
            Leaf::Table(_) => 0,
            Leaf::Subsets(subsets) => subsets.heap_bytes(),
        };
        self.tuples.heap_bytes() + self.leaves.iter().map(of_leaf).sum::<usize>()
    }

    pub fn into_dfa(mut self, budget: &Budget) -> Result<Dfa, Limit> {
        let mut dfa = Dfa::new(self.classes.clone());
        let mut row = Vec::new();
        while dfa.len() < self.len() {
            let state = StateId::new(dfa.len());
            row.clear();
            self.expand(state, &mut row, budget)?;
            dfa.push_state(self.accepts_in(state), &row);
            budget.check_size(self.len(), self.heap_bytes() + dfa.heap_bytes())?;
        }
        dfa.mark_in_search_order();
        Ok(dfa)
    }
}
