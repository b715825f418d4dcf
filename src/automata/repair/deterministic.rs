//! Repairs of a DFA. It has the wanted language exactly when each state that it reaches stands for
//! one state of the minimal DFA. A search for that pairing stops at its first conflict, and any
//! repair must change something on the way there, so only those few changes are tried.

use super::edit::Edit;
use crate::automata::{
    Budget, ClassId, Classes, DEAD, Dfa, Label, Limit, Nfa, StateDiagram, StateId, SymbolSet,
    dfa_over,
};
use std::sync::Arc;

/// A place in the table: a state and a class.
type TablePlace = usize;

const UNPAIRED: StateId = StateId::new(DEAD.index() - 1);
const NO_EDGE: usize = usize::MAX;

pub struct PairingSearch {
    /// The states that some word must still reach.
    pub kept: Vec<StateId>,
    wanted: Arc<Dfa>,
    wanted_start: StateId,
    width: usize,
    start: StateId,
    accepting: Vec<bool>,
    targets: Vec<StateId>,
    /// The drawn edge that fills each cell. The cells of one edge, or a state's holes, can move
    /// together.
    drawn_edges: Vec<usize>,
    changes: Vec<TableEdit>,
    partners: Vec<StateId>,
    /// The cell that first led to each state.
    arrivals: Vec<Option<TablePlace>>,
    reached: Vec<StateId>,
}

enum TableEdit {
    Flip(StateId),
    Start { old: StateId, new: StateId },
    Redirect { cells: Vec<TablePlace>, old: StateId, new: StateId },
}

/// Why the pairing failed.
enum Conflict {
    Acceptance(StateId),
    /// This cell leads to a state that already has another partner, or to none when it should.
    Target(TablePlace),
}

impl PairingSearch {
    /// `nfa` is the deterministic table of `diagram`, and `minimal` a result of `minimize`.
    pub fn new(
        diagram: &StateDiagram,
        nfa: &Nfa,
        minimal: &Arc<Dfa>,
        budget: &Budget,
    ) -> Result<PairingSearch, Limit> {
        let classes =
            Classes::joint(&SymbolSet::default(), [&nfa.classes, &minimal.classes], budget)?;
        let count = diagram.states.len();
        let width = classes.len();
        budget.check_size(0, count.saturating_mul(12 * width))?;
        budget.tick(count * width)?;
        let mut targets = vec![DEAD; count * width];
        let mut drawn_edges = vec![NO_EDGE; count * width];
        for (index, edge) in diagram.edges.iter().enumerate() {
            for class in classes.within(&edge.label.symbols()) {
                let cell = edge.from.index() * width + class.index();
                targets[cell] = edge.to;
                drawn_edges[cell] = index;
            }
        }
        Ok(PairingSearch {
            kept: Vec::new(),
            wanted: dfa_over(minimal, &classes, budget)?,
            wanted_start: if minimal.accepting.contains(&true) { minimal.start } else { DEAD },
            width,
            start: nfa.starts[0],
            accepting: nfa.accepting.clone(),
            targets,
            drawn_edges,
            changes: Vec::new(),
            partners: vec![UNPAIRED; count],
            arrivals: vec![None; count],
            reached: Vec::new(),
        })
    }

    /// A repair with at most `count` edits.
    pub fn with_edits(
        &mut self,
        count: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Edit>>, Limit> {
        Ok(self
            .solve(count, budget)?
            .then(|| self.changes.iter().map(|change| self.edit(change)).collect()))
    }

    fn edit(&self, change: &TableEdit) -> Edit {
        let state = |&state: &StateId| Some(state).filter(|&state| state != DEAD);
        match change {
            TableEdit::Flip(state) => Edit::Flip(*state),
            TableEdit::Start { old, new } => Edit::Start { old: state(old), new: state(new) },
            TableEdit::Redirect { cells, old, new } => {
                let sets = cells
                    .iter()
                    .map(|cell| self.wanted.classes.set(ClassId::new(cell % self.width)));
                let from = StateId::new(cells[0] / self.width);
                let label = Label::Symbols(SymbolSet::union_of(sets));
                Edit::Edge { from, label, old: state(old), new: state(new) }
            }
        }
    }

    fn first_conflict(&mut self) -> Option<Conflict> {
        self.reached.drain(..).for_each(|state| self.partners[state] = UNPAIRED);
        self.reached.push(self.start);
        self.partners[self.start] = self.wanted_start;
        self.arrivals[self.start] = None;
        let mut next = 0;
        while let Some(&state) = self.reached.get(next) {
            let partner = self.partners[state];
            if self.accepting[state] != self.wanted.accepts_in(partner) {
                return Some(Conflict::Acceptance(state));
            }
            for class in 0..self.width {
                let cell = state.index() * self.width + class;
                let target = self.targets[cell];
                let due = self.wanted.next(partner, ClassId::new(class));
                match self.partners.get(target.index()).copied().unwrap_or(DEAD) {
                    UNPAIRED => {
                        self.partners[target] = due;
                        self.arrivals[target] = Some(cell);
                        self.reached.push(target);
                    }
                    paired if paired == due => {}
                    _ => return Some(Conflict::Target(cell)),
                }
            }
            next += 1;
        }
        None
    }

    /// The cells on the way to `state`, the last first.
    fn way_to(&self, state: StateId) -> impl Iterator<Item = TablePlace> {
        let arrival = |state: usize| self.arrivals.get(state).copied().flatten();
        std::iter::successors(arrival(state.index()), move |cell| arrival(cell / self.width))
    }

    /// Recurses once for each edit. On success the changes stay in place.
    fn solve(&mut self, edits_left: usize, budget: &Budget) -> Result<bool, Limit> {
        let conflict = self.first_conflict();
        budget.tick(4 + self.reached.len() * self.width)?;
        let (flippable, suspects): (_, Vec<TablePlace>) = match conflict {
            None => return Ok(self.kept.iter().all(|&state| self.partners[state] != UNPAIRED)),
            Some(_) if edits_left == 0 => return Ok(false),
            Some(Conflict::Acceptance(state)) => (Some(state), self.way_to(state).collect()),
            Some(Conflict::Target(cell)) => {
                let way_in = [cell].into_iter().chain(self.way_to(StateId::new(cell / self.width)));
                let both = way_in.chain(self.way_to(self.targets[cell]));
                (None, indexmap::IndexSet::<_>::from_iter(both).into_iter().collect())
            }
        };
        if let Some(state) = flippable
            && self.succeeds(TableEdit::Flip(state), edits_left, budget)?
        {
            return Ok(true);
        }
        let states = StateId::range(self.accepting.len());
        for cell in suspects {
            let old = self.targets[cell];
            let row = cell - cell % self.width;
            let together = |&other: &TablePlace| {
                self.drawn_edges[other] == self.drawn_edges[cell] && self.targets[other] == old
            };
            let whole: Vec<_> = (row..row + self.width).filter(together).collect();
            for cells in
                [Some(vec![cell]), (whole.len() > 1).then_some(whole)].into_iter().flatten()
            {
                let mut change = TableEdit::Redirect { cells, old, new: old };
                for target in states.clone().chain([DEAD]).filter(|&target| target != old) {
                    if let TableEdit::Redirect { new, .. } = &mut change {
                        *new = target;
                    }
                    match self.attempt(change, edits_left, budget)? {
                        Some(undone) => change = undone,
                        None => return Ok(true),
                    }
                }
            }
        }
        let old = self.start;
        for new in states.filter(|&new| new != old) {
            if self.succeeds(TableEdit::Start { old, new }, edits_left, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn succeeds(
        &mut self,
        change: TableEdit,
        edits_left: usize,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        Ok(self.attempt(change, edits_left, budget)?.is_none())
    }

    /// Makes the change and searches on. If that fails, the change is undone and handed back.
    fn attempt(
        &mut self,
        change: TableEdit,
        edits_left: usize,
        budget: &Budget,
    ) -> Result<Option<TableEdit>, Limit> {
        self.set(&change, true);
        self.changes.push(change);
        if self.solve(edits_left - 1, budget)? {
            return Ok(None);
        }
        Ok(self.changes.pop().inspect(|change| self.set(change, false)))
    }

    fn set(&mut self, change: &TableEdit, made: bool) {
        match change {
            TableEdit::Flip(state) => self.accepting[*state] ^= true,
            TableEdit::Start { old, new } => self.start = *if made { new } else { old },
            TableEdit::Redirect { cells, old, new } => {
                cells.iter().for_each(|&cell| self.targets[cell] = *if made { new } else { old });
            }
        }
    }
}
