//! The search for a matching with no wrong cell: colour refinement, and then backtracking.

use super::cells::{CellTable, edges};
use super::matching::StateMatching;
use super::naming::Naming;
use crate::automata::reduce::bisimulation::blocks;
use crate::automata::{Budget, ClassId, Limit, Move, Rows, StateId};
use indexmap::IndexSet;

/// Dead states that are partly left out can be matched in very many ways. A table that keeps them
/// all needs few second tries, so the search ends after this many more than a few for each state.
const MAX_RETRIES: usize = 200_000;

/// A colour for each state of each table. A right matching pairs useful states of equal colours.
fn colours(tables: [&CellTable; 2], budget: &Budget) -> Result<[Vec<StateId>; 2], Limit> {
    let mut moves = Rows::default();
    let mut kinds = IndexSet::new();
    let mut kind_of = Vec::new();
    for table in tables {
        let offset = moves.len();
        let move_of = |(column, target): (usize, StateId)| Move {
            class: ClassId::new(column),
            target: target.shifted(offset),
        };
        for (state, row) in StateId::enumerate(&table.rows) {
            let is_useful = table.is_useful(state);
            moves.push(edges(row).filter(|&(_, to)| is_useful && table.live[to]).map(move_of));
            let kind = is_useful.then(|| {
                let is_start = table.reached[&state].is_none();
                let degrees =
                    [table.sources.row(state).len(), moves.row(offset + state.index()).len()];
                (is_start, table.accepting[state], degrees)
            });
            kind_of.push(kinds.insert_full(kind).0 as u32);
        }
    }
    let mut first = blocks(&moves, |state| kind_of[state], budget)?;
    let second = first.split_off(tables[0].rows.len());
    Ok([first, second])
}

fn useful_colours(table: &CellTable, colours: &[StateId]) -> Vec<StateId> {
    let useful = table.search_order().filter(|&state| table.live[state]);
    let mut colours = Vec::from_iter(useful.map(|state| colours[state]));
    colours.sort_unstable();
    colours
}

struct IsomorphismSearch<'a> {
    given: &'a CellTable,
    wanted: &'a CellTable,
    naming: &'a [Naming],
    colours: [Vec<StateId>; 2],
    matching: StateMatching,
    budget: &'a Budget,
}

impl<'a> IsomorphismSearch<'a> {
    /// The cell of the construction in which the meaning of `row` must stand.
    fn candidates(&self, row: StateId) -> &'a [StateId] {
        let Some((parent, column)) = self.given.reached[&row] else { return &self.wanted.starts };
        let parent = self.matching.meaning(parent).expect("a spare leads only to itself");
        &self.wanted.rows[parent][column]
    }

    /// Whether the construction has each edge between `row` and the rows that are matched so far.
    fn keeps_edges(&self, row: StateId) -> bool {
        let is_kept = |from, column: usize, to| {
            let ends = self.matching.meaning(from).zip(self.matching.meaning(to));
            ends.is_none_or(|(from, to)| self.wanted.rows[from][column].binary_search(&to).is_ok())
        };
        edges(&self.given.rows[row]).all(|(column, to)| is_kept(row, column, to))
            && self.given.sources.row(row).iter().all(|&(from, column)| is_kept(from, column, row))
    }

    /// Gives `row` the first meaning that fits, from choice number `first` on, and says which that
    /// was. The choices are the candidates that as many cells hold, the others, and to be the spare.
    fn choose(&mut self, row: StateId, first: usize) -> Result<Option<usize>, Limit> {
        let candidates = self.candidates(row);
        let mentions = self.given.sources.row(row).len();
        let is_live = self.given.live[row];
        let twice = candidates.iter().chain(candidates).enumerate();
        for (choice, &state) in twice.skip(first) {
            self.budget.tick(8)?;
            let is_as_often = self.wanted.sources.row(state).len() == mentions;
            if is_as_often == (choice < candidates.len())
                && self.matching.are_free(row, state)
                && self.naming[row].allows(state)
                && self.wanted.live[state] == is_live
                && (!is_live || self.colours[0][row] == self.colours[1][state])
            {
                self.budget.tick(8 * (mentions + self.given.rows[row].len()))?;
                self.matching.join(row, state);
                if self.keeps_edges(row) {
                    return Ok(Some(choice));
                }
                self.matching.release(row);
            }
        }
        let last = 2 * candidates.len();
        let may_be_spare = self.naming[row] == Naming::Free && self.given.is_trap(row);
        if first <= last && may_be_spare && self.matching.spare.is_none() {
            self.matching.spare = Some(row);
            return Ok(Some(last));
        }
        Ok(None)
    }
}

/// A matching of the reachable rows that `is_right` approves, if there is one.
pub fn find_isomorphism(
    given: &CellTable,
    wanted: &CellTable,
    naming: &[Naming],
    is_right: impl Fn(&StateMatching) -> Result<bool, Limit>,
    budget: &Budget,
) -> Result<Option<StateMatching>, Limit> {
    // A DFA leaves no choice for colours to narrow.
    let colours = if wanted.is_deterministic {
        [given, wanted].map(|table| vec![StateId::ZERO; table.rows.len()])
    } else {
        colours([given, wanted], budget)?
    };
    if useful_colours(given, &colours[0]) != useful_colours(wanted, &colours[1]) {
        return Ok(None);
    }
    let mut order = Vec::from_iter(given.search_order());
    order.sort_by_key(|&row| !given.live[row]);
    let matching = StateMatching::new(given, wanted);
    let mut search = IsomorphismSearch { given, wanted, naming, colours, matching, budget };
    let mut retries = 0;
    // For each row so far, the first of its choices that has not been tried.
    let mut untried = vec![0];
    while let Some(&first) = untried.last()
        && retries <= MAX_RETRIES + 8 * order.len()
    {
        let depth = untried.len() - 1;
        let Some(&row) = order.get(depth) else {
            if is_right(&search.matching)? {
                return Ok(Some(search.matching));
            }
            retries += order.len();
            untried.pop();
            continue;
        };
        retries += usize::from(first > 0 && !given.live[row]);
        search.matching.release(row);
        match search.choose(row, first)? {
            Some(choice) => {
                untried[depth] = choice + 1;
                untried.push(0);
            }
            None => _ = untried.pop(),
        }
    }
    Ok(None)
}
