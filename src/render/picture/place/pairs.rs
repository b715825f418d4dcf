//! A product of two automata as a grid: states named like `(p,r)` share a row or a column with
//! those that have the same first or second half.

use super::grid::GridCell;
use crate::automata::{StateDiagram, natural_order};
use indexmap::IndexSet;

/// With more places than this for each state, the grid would be mostly holes.
const MAX_PLACES_PER_STATE: usize = 3;

/// The halves of `(p,r)`, each of which may itself be a pair or a set.
fn halves(name: &str) -> Option<[&str; 2]> {
    let inside = name.strip_prefix('(')?.strip_suffix(')')?;
    let mut depth = 0isize;
    let mut commas = Vec::new();
    for (at, c) in inside.char_indices() {
        depth += isize::from("({[".contains(c)) - isize::from(")}]".contains(c));
        commas.extend((c == ',' && depth == 0).then_some(at));
    }
    let [comma] = commas[..] else { return None };
    Some([inside[..comma].trim(), inside[comma + 1..].trim()])
}

/// `order` has every state, the start first.
pub fn as_grid(diagram: &StateDiagram, order: &[usize]) -> Option<Vec<GridCell>> {
    let pairs: Vec<_> =
        diagram.states.iter().map(|state| halves(&state.name)).collect::<Option<_>>()?;
    let lines = [0, 1].map(|half| {
        let met: IndexSet<_> = order.iter().map(|&state| pairs[state][half]).collect();
        let mut sorted = met.clone();
        sorted.sort_by(|a, b| natural_order(a, b));
        // The order of the names is the author's, if it puts the start first.
        if sorted.first() == met.first() { sorted } else { met }
    });
    let distinct: IndexSet<_> = pairs.iter().collect();
    if lines.iter().any(|line| line.len() < 2)
        || lines[0].len() * lines[1].len() > MAX_PLACES_PER_STATE * pairs.len()
        || distinct.len() < pairs.len()
    {
        return None;
    }
    // The longer side runs across the page.
    let across = usize::from(lines[1].len() >= lines[0].len());
    let place =
        |pair: &[&str; 2], half: usize| Some(2 * lines[half].get_index_of(pair[half])? as i32);
    let cell =
        |pair| Some(GridCell { column: place(pair, across)?, row: place(pair, 1 - across)? });
    pairs.iter().map(cell).collect()
}
