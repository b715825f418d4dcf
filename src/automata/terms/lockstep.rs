//! On-the-fly product: the DFA of a term, worked out as it is walked. Every leaf is determinized
//! on demand, and a state is one state of each.

use super::circuit::Circuit;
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
    circuit: Circuit,
    leaves: Vec<Leaf>,
    /// Numbered in order of discovery, the start first.
    tuples: SliceInterner<StateId>,
    /// For each class met while a state is expanded, its place in `successors`.
    places: Vec<Option<usize>>,
    classes_met: Vec<ClassId>,
    successors: Vec<StateId>,
    /// Whether some edge of a leaf has been left out as hopeless.
    pub has_pruned: bool,
}

impl Lockstep {
    /// The leaves of `term` must all be over `classes`.
    pub fn new(term: Term, classes: &Classes, budget: &Budget) -> Result<Lockstep, Limit> {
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
            circuit: Circuit::new(&term),
            term,
            leaves,
            tuples,
            places,
            classes_met: Vec::new(),
            successors: Vec::new(),
            has_pruned: false,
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

    /// Appends the edges of `state`, which may be [`DEAD`], but for those that are plainly
    /// hopeless.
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
        for classes in self.classes_met.chunks(u64::BITS as usize) {
            let alive = self.circuit.leaves();
            alive.fill(0);
            for (bit, &class) in classes.iter().enumerate() {
                let tuple = &self.successors[self.places[class].unwrap_or(0)..][..width];
                for (alive, &state) in alive.iter_mut().zip(tuple) {
                    *alive |= u64::from(state != DEAD) << bit;
                }
            }
            let hopeful = self.circuit.keep_relevant();
            for (bit, &class) in classes.iter().enumerate() {
                let tuple = &mut self.successors[self.places[class].take().unwrap_or(0)..][..width];
                if hopeful >> bit & 1 == 0 {
                    self.has_pruned = true;
                    continue;
                }
                for (state, relevant) in tuple.iter_mut().zip(self.circuit.leaves()) {
                    if *relevant >> bit & 1 == 0 {
                        *state = DEAD;
                    }
                }
                row.push(Move { class, target: self.tuples.intern(tuple) });
            }
            work += classes.len() * (8 + 4 * width);
        }
        self.classes_met.clear();
        budget.tick(work + 8)
    }

    pub fn heap_bytes(&self) -> usize {
        let of_leaf = |leaf: &Leaf| match leaf {
            Leaf::Table(_) => 0,
            Leaf::Subsets(subsets) => subsets.heap_bytes(),
        };
        self.tuples.heap_bytes() + self.leaves.iter().map(of_leaf).sum::<usize>()
    }

    /// Adds the next rows to `dfa` for about `steps`, and says whether it is complete.
    pub fn advance(&mut self, dfa: &mut Dfa, steps: u64, budget: &Budget) -> Result<bool, Limit> {
        let end = budget.steps().saturating_add(steps);
        let mut row = Vec::new();
        while dfa.len() < self.len() {
            if budget.steps() >= end {
                return Ok(false);
            }
            let state = StateId::new(dfa.len());
            row.clear();
            self.expand(state, &mut row, budget)?;
            dfa.push_state(self.accepts_in(state), &row);
            budget.check_size(self.len(), self.heap_bytes() + dfa.heap_bytes())?;
        }
        dfa.mark_in_search_order();
        Ok(true)
    }
}
