//! Isomorphism of the useful parts of two NFAs, by colour refinement and then backtracking.

use super::cells::CellTable;
use super::matching::StateMatching;
use crate::automata::{Budget, Limit, StateId};
use indexmap::{IndexMap, IndexSet};

/// A colour for each state of each table. States that some renaming exchanges have the same.
fn colours(tables: [&CellTable; 2], budget: &Budget) -> Result<[Vec<usize>; 2], Limit> {
    let mut colours = tables.map(|table| vec![0; table.rows.len()]);
    let mut count = 1;
    loop {
        let mut signatures = IndexSet::new();
        for (table, own) in tables.iter().zip(&mut colours) {
            budget.tick(table.rows.iter().map(|row| 64 + 32 * row.len()).sum())?;
            let of_cell = |cell: &Vec<StateId>| {
                let live = cell.iter().filter(|&&target| table.live[target]);
                let mut colours: Vec<_> = live.map(|&target| own[target]).collect();
                colours.sort_unstable();
                colours
            };
            let refine = |state: StateId| {
                let cells: Vec<_> = table.rows[state].iter().map(of_cell).collect();
                signatures.insert_full((own[state], table.accepting[state], cells)).0
            };
            *own = StateId::range(table.rows.len()).map(refine).collect();
        }
        if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
            return Ok(colours);
        }
    }
}

/// The live states in search order, each with the state and column that first lead to it.
fn search_tree(table: &CellTable) -> IndexMap<StateId, Option<(StateId, usize)>> {
    let starts = table.starts.iter().filter(|&&start| table.live[start]);
    let mut tree: IndexMap<_, _> = starts.map(|&start| (start, None)).collect();
    let mut done = 0;
    while let Some((&state, _)) = tree.get_index(done) {
        for (column, cell) in table.rows[state].iter().enumerate() {
            for &target in cell.iter().filter(|&&target| table.live[target]) {
                tree.entry(target).or_insert(Some((state, column)));
            }
        }
        done += 1;
    }
    tree
}

/// A matching that extends `fixed` and that `is_right` approves, if there is one.
pub fn find_isomorphism(
    given: &CellTable,
    wanted: &CellTable,
    fixed: &StateMatching,
    mut is_right: impl FnMut(&StateMatching) -> Result<bool, Limit>,
    budget: &Budget,
) -> Result<Option<StateMatching>, Limit> {
    let [given_colours, wanted_colours] = colours([given, wanted], budget)?;
    let mut open = search_tree(wanted);
    open.retain(|&state, _| fixed.row(state).is_none());
    let mut matching = fixed.clone();
    // For each open state so far, how many of its candidates have been tried.
    let mut tried = vec![0];
    while let Some(&skipped) = tried.last() {
        budget.tick(64)?;
        let depth = tried.len() - 1;
        let Some((&state, &parent)) = open.get_index(depth) else {
            let mut whole = matching.clone();
            whole.extend(given, wanted);
            if is_right(&whole)? {
                return Ok(Some(whole));
            }
            tried.pop();
            continue;
        };
        matching.release(state);
        let candidates = match parent {
            Some((parent, column)) => {
                matching.row(parent).map_or(&[][..], |row| &given.rows[row][column])
            }
            None => &given.starts,
        };
        let fits = |&own: &StateId| {
            matching.are_free(own, state) && given_colours[own] == wanted_colours[state]
        };
        match candidates.iter().skip(skipped).position(fits) {
            Some(offset) => {
                matching.join(candidates[skipped + offset], state);
                tried[depth] = skipped + offset + 1;
                tried.push(0);
            }
            None => _ = tried.pop(),
        }
    }
    Ok(None)
}
