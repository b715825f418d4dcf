//! Two automata as tables with the same columns.

use crate::automata::{
    Budget, Classes, Label, Limit, Rows, StateDiagram, StateId, SymbolSet, sort_as_set,
};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// Up to this many symbols each has a column; past it, those that behave alike share one.
const MAX_SINGLE_COLUMNS: usize = 16;

pub struct CellTable {
    /// The starts are sorted, as each cell is.
    pub starts: Vec<StateId>,
    pub accepting: Vec<bool>,
    /// Whether some word is accepted from each state.
    pub live: Vec<bool>,
    /// For each state and column, its targets in order.
    pub rows: Vec<Vec<Vec<StateId>>>,
    /// The reachable states, as a breadth-first search meets them, each with the row and column of
    /// the cell where it is met. A start is met in no cell.
    pub reached: IndexMap<StateId, Option<(StateId, usize)>, FxBuildHasher>,
    /// For each state, the row and column of each reachable cell that holds it.
    pub sources: Rows<(StateId, usize)>,
    pub is_deterministic: bool,
}

pub fn shared_columns(diagrams: [&StateDiagram; 2], budget: &Budget) -> Result<Vec<Label>, Limit> {
    let alphabet = diagrams[0].alphabet.union(&diagrams[1].alphabet);
    let mut sets = Vec::new();
    let mut others = IndexSet::new();
    for edge in diagrams.iter().flat_map(|diagram| &diagram.edges) {
        match &edge.label {
            Label::Symbols(set) => sets.push(set),
            other => _ = others.insert(other.clone()),
        }
    }
    let symbols: Vec<_> = if alphabet.len() <= MAX_SINGLE_COLUMNS {
        alphabet.iter().map(SymbolSet::single).collect()
    } else {
        Classes::separating(&alphabet, sets, budget)?.sets().to_vec()
    };
    Ok(symbols.into_iter().map(Label::Symbols).chain(others).collect())
}

/// The column and target of each edge in a row.
pub fn edges(row: &[Vec<StateId>]) -> impl Iterator<Item = (usize, StateId)> {
    row.iter().enumerate().flat_map(|(column, cell)| cell.iter().map(move |&to| (column, to)))
}

impl CellTable {
    pub fn new(
        diagram: &StateDiagram,
        columns: &[Label],
        budget: &Budget,
    ) -> Result<CellTable, Limit> {
        let cells = (diagram.states.len() + diagram.edges.len()).saturating_mul(columns.len());
        budget.check_size(0, cells.saturating_mul(64))?;
        budget.tick(cells.saturating_mul(16))?;
        let mut rows = vec![vec![Vec::new(); columns.len()]; diagram.states.len()];
        for edge in &diagram.edges {
            for (column, cell) in columns.iter().zip(&mut rows[edge.from]) {
                if edge.label.covers(column) {
                    cell.push(edge.to);
                }
            }
        }
        rows.iter_mut().flatten().for_each(sort_as_set);
        let nfa = diagram.to_nfa(budget)?;
        let mut live = nfa.live();
        live.truncate(diagram.states.len());
        let accepting = diagram.states.iter().map(|state| state.accepting).collect();
        let mut reached = IndexMap::from_iter(diagram.starts.iter().map(|&start| (start, None)));
        let mut done = 0;
        while let Some((&state, _)) = reached.get_index(done) {
            for (column, target) in edges(&rows[state]) {
                reached.entry(target).or_insert(Some((state, column)));
            }
            done += 1;
        }
        let sources = Rows::gather(rows.len(), |sources| {
            for &state in reached.keys() {
                edges(&rows[state]).for_each(|(column, to)| sources.add(to, (state, column)));
            }
        });
        let mut starts = diagram.starts.clone();
        starts.sort_unstable();
        Ok(CellTable {
            starts,
            accepting,
            live,
            rows,
            reached,
            sources,
            is_deterministic: nfa.is_deterministic(),
        })
    }

    pub fn search_order(&self) -> impl Iterator<Item = StateId> + Clone {
        self.reached.keys().copied()
    }

    /// Whether the state is on some accepting run.
    pub fn is_useful(&self, state: StateId) -> bool {
        self.live[state] && self.reached.contains_key(&state)
    }

    /// Whether the state rejects and never leaves itself.
    pub fn is_trap(&self, state: StateId) -> bool {
        !self.accepting[state] && self.rows[state].iter().flatten().all(|&target| target == state)
    }
}
