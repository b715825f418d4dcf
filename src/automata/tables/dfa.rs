//! Deterministic automata as flat tables. A missing edge leads to an implicit dead state.

use crate::automata::{
    Budget, ClassId, Classes, DEAD, Ids, Limit, Move, Nfa, Rows, StateId, Symbol, bytes_of,
};
use std::sync::Arc;

/// Up to this many classes a full row is about a cache line or two, and always worth its space.
const DENSE_WIDTH: usize = 32;

#[derive(Clone, Debug)]
enum Transitions {
    /// A target, or [`DEAD`], for each state and class.
    Dense(Vec<StateId>),
    Sparse(Rows<Move>),
}

#[derive(Clone, Debug)]
pub struct Dfa {
    pub classes: Arc<Classes>,
    pub start: StateId,
    pub accepting: Vec<bool>,
    in_search_order: bool,
    table: Transitions,
}

impl Dfa {
    /// An automaton with no states yet, to fill with [`Dfa::push_state`]. State 0 is the start.
    pub fn new(classes: Arc<Classes>) -> Dfa {
        let dense = classes.len() <= DENSE_WIDTH;
        let table = if dense {
            Transitions::Dense(Vec::new())
        } else {
            Transitions::Sparse(Rows::default())
        };
        Dfa { classes, start: StateId::ZERO, accepting: Vec::new(), in_search_order: false, table }
    }

    /// Like [`Dfa::new`], for an automaton that will lack most edges.
    pub fn sparse(classes: Arc<Classes>) -> Dfa {
        Dfa { table: Transitions::Sparse(Rows::default()), ..Dfa::new(classes) }
    }

    /// Like [`Dfa::new`], with the classes and the layout of this one.
    pub fn blank(&self) -> Dfa {
        match self.table {
            Transitions::Dense(_) => Dfa::new(self.classes.clone()),
            Transitions::Sparse(_) => Dfa::sparse(self.classes.clone()),
        }
    }

    /// From a target, or [`DEAD`], for each state and class. `classes` must be few enough for full
    /// rows.
    pub fn of_full_rows(classes: Arc<Classes>, accepting: Vec<bool>, targets: Vec<StateId>) -> Dfa {
        Dfa { accepting, table: Transitions::Dense(targets), ..Dfa::new(classes) }
    }

    /// Whether all states are known to be reachable, and numbered as a breadth-first search in
    /// class order meets them.
    pub fn is_in_search_order(&self) -> bool {
        self.in_search_order && self.start == StateId::ZERO
    }

    /// For a construction that has numbered its states in that way.
    pub fn mark_in_search_order(&mut self) {
        debug_assert_eq!(self.start, StateId::ZERO);
        self.in_search_order = true;
    }

    /// Saves regrowing the table when the number of states is known.
    pub fn reserve(&mut self, states: usize) {
        self.accepting.reserve_exact(states);
        if let Transitions::Dense(table) = &mut self.table {
            table.reserve_exact(states * self.classes.len());
        }
    }

    /// Adds the next state. `moves` come in class order, and none leads to [`DEAD`].
    #[inline]
    pub fn push_state(&mut self, accepting: bool, moves: &[Move]) {
        self.accepting.push(accepting);
        match &mut self.table {
            Transitions::Dense(table) if moves.len() == self.classes.len() => {
                table.extend(moves.iter().map(|edge| edge.target));
            }
            Transitions::Dense(table) => {
                let row = table.len();
                table.resize(row + self.classes.len(), DEAD);
                moves.iter().for_each(|edge| table[row + edge.class.index()] = edge.target);
            }
            Transitions::Sparse(rows) => rows.push(moves.iter().copied()),
        }
    }

    /// The same states and edges; `nfa` must be deterministic.
    pub fn from_deterministic(nfa: &Nfa, budget: &Budget) -> Result<Dfa, Limit> {
        let mut dfa = Dfa::new(nfa.classes.clone());
        budget
            .check_size(nfa.len(), nfa.heap_bytes().saturating_add(dfa.dense_bytes(nfa.len())))?;
        dfa.start = nfa.starts[0];
        dfa.reserve(nfa.len());
        nfa.states().for_each(|state| dfa.push_state(nfa.accepts_in(state), nfa.moves.row(state)));
        Ok(dfa)
    }

    pub fn to_nfa(&self, budget: &Budget) -> Result<Nfa, Limit> {
        budget.check_size(self.len(), self.heap_bytes().saturating_mul(4))?;
        let mut moves = Rows::default();
        let mut row = Vec::new();
        for state in self.states() {
            self.copy_row(state, &mut row);
            budget.tick(1 + row.len())?;
            moves.push(row.iter().copied());
        }
        let classes = self.classes.clone();
        let accepting = self.accepting.clone();
        Ok(Nfa { classes, starts: vec![self.start], accepting, moves, epsilon: None })
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Ids<StateId> + use<> {
        StateId::range(self.len())
    }

    /// `state` may be [`DEAD`].
    #[inline]
    pub fn accepts_in(&self, state: StateId) -> bool {
        self.accepting.get(state.index()).is_some_and(|&accepting| accepting)
    }

    /// A symbol outside the alphabet leads to [`DEAD`].
    pub fn read(&self, state: StateId, symbol: &Symbol) -> StateId {
        self.classes.class_of(symbol).map_or(DEAD, |class| self.next(state, class))
    }

    pub fn after(&self, state: StateId, word: &[Symbol]) -> StateId {
        word.iter().fold(state, |state, symbol| self.read(state, symbol))
    }

    /// `state` may be [`DEAD`].
    #[inline]
    pub fn next(&self, state: StateId, class: ClassId) -> StateId {
        match &self.table {
            _ if state == DEAD => DEAD,
            Transitions::Dense(table) => table[state.index() * self.classes.len() + class.index()],
            Transitions::Sparse(rows) => {
                let row = rows.row(state);
                row.binary_search_by_key(&class, |edge| edge.class).map_or(DEAD, |i| row[i].target)
            }
        }
    }

    /// Visits the class and target of each edge that `state` has, in class order.
    #[inline]
    pub fn each_move(&self, state: StateId, mut visit: impl FnMut(ClassId, StateId)) {
        match &self.table {
            Transitions::Dense(table) => {
                let width = self.classes.len();
                for (class, &target) in ClassId::enumerate(&table[state.index() * width..][..width])
                {
                    if target != DEAD {
                        visit(class, target);
                    }
                }
            }
            Transitions::Sparse(rows) => {
                rows.row(state).iter().for_each(|e| visit(e.class, e.target))
            }
        }
    }

    /// A target or [`DEAD`] for every class, when the table is laid out that way.
    #[inline]
    pub fn full_row(&self, state: StateId) -> Option<&[StateId]> {
        let width = self.classes.len();
        match &self.table {
            Transitions::Dense(table) if state != DEAD => {
                Some(&table[state.index() * width..][..width])
            }
            _ => None,
        }
    }

    /// [`Dfa::full_row`] for each state from `first` on, if the rows are not empty.
    pub fn full_rows(&self, first: StateId) -> Option<std::slice::ChunksExact<'_, StateId>> {
        let width = self.classes.len();
        match &self.table {
            Transitions::Dense(table) if width > 0 => {
                Some(table[first.index() * width..].chunks_exact(width))
            }
            _ => None,
        }
    }

    /// The one-state automaton that accepts every word, or none.
    pub fn constant(classes: Arc<Classes>, accepting: bool) -> Dfa {
        let row: Vec<_> =
            classes.ids().map(|class| Move { class, target: StateId::ZERO }).collect();
        let mut dfa = Dfa::new(classes);
        dfa.push_state(accepting, &row);
        dfa.in_search_order = true;
        dfa
    }

    /// Replaces `row` by the edges of `state`, which may be [`DEAD`].
    #[inline]
    pub fn copy_row(&self, state: StateId, row: &mut Vec<Move>) {
        row.clear();
        match (&self.table, self.full_row(state)) {
            (_, Some(targets)) if !targets.contains(&DEAD) => {
                row.extend(
                    ClassId::enumerate(targets).map(|(class, &target)| Move { class, target }),
                );
            }
            _ if state == DEAD => {}
            (Transitions::Sparse(rows), _) => row.extend_from_slice(rows.row(state)),
            _ => self.each_move(state, |class, target| row.push(Move { class, target })),
        }
    }

    pub fn is_complete(&self) -> bool {
        match &self.table {
            Transitions::Dense(table) => !table.contains(&DEAD),
            Transitions::Sparse(rows) => rows.items().len() == self.len() * self.classes.len(),
        }
    }

    pub fn edge_count(&self) -> usize {
        match &self.table {
            Transitions::Dense(table) => table.iter().filter(|&&target| target != DEAD).count(),
            Transitions::Sparse(rows) => rows.items().len(),
        }
    }

    /// The entries in the table: what one pass over the edges costs.
    pub fn size(&self) -> usize {
        self.len()
            + match &self.table {
                Transitions::Dense(table) => table.len(),
                Transitions::Sparse(rows) => rows.items().len(),
            }
    }

    fn dense_bytes(&self, states: usize) -> usize {
        if matches!(self.table, Transitions::Dense(_)) {
            states.saturating_mul(4 * self.classes.len())
        } else {
            0
        }
    }

    #[inline]
    pub fn heap_bytes(&self) -> usize {
        bytes_of(&self.accepting)
            + match &self.table {
                Transitions::Dense(table) => bytes_of(table),
                Transitions::Sparse(rows) => rows.heap_bytes(),
            }
    }
}
