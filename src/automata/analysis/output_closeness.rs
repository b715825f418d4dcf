//! Balanced accuracy of one machine's outputs against another's, over random inputs.

use crate::automata::{Budget, Classes, Limit, Machine, StateDiagram, Word};
use indexmap::IndexMap;

/// Inputs are judged up to this length.
const LENGTH: usize = 12;

/// Past this many symbols, one stands for all that the reference treats alike.
const MAX_SYMBOLS: usize = 64;

/// For each of the *k* outputs of `wanted`, the share of the steps with that output at which
/// `given` writes it too. Their mean is scaled so that 1/*k*, which any blind guess gets, is 0.
pub fn output_agreement(given: &Machine, wanted: &Machine, budget: &Budget) -> Result<f64, Limit> {
    let StateDiagram { alphabet, edges, starts, .. } = &*wanted.diagram;
    let symbols: Vec<_> = if alphabet.len() <= MAX_SYMBOLS {
        alphabet.iter().collect()
    } else {
        let sets: Vec<_> = edges.iter().map(|edge| edge.label.symbols()).collect();
        let classes = Classes::separating(alphabet, &sets, budget)?;
        classes.sets().iter().filter_map(|set| set.first()).collect()
    };
    // Only for the charge in steps, on which the mark of a very large machine depends.
    let given_edges = given.diagram.edges_by_state();
    let mut chances = IndexMap::from([((given.diagram.starts.first().copied(), starts[0]), 1.0)]);
    // For each output, how often it is due, and how often it is then written.
    let mut outputs = IndexMap::<Word, (f64, f64)>::new();
    for _ in 0..LENGTH {
        let mut next = IndexMap::new();
        for (&(reached, state), chance) in &chances {
            let chance = chance / symbols.len() as f64;
            for symbol in &symbols {
                budget
                    .tick(128 + 4 * reached.map_or(0, |reached| given_edges.row(reached).len()))?;
                let Some((target, due)) = wanted.step(state, symbol) else {
                    continue;
                };
                let found = reached.and_then(|reached| given.step(reached, symbol));
                let is_right = found.as_ref().is_some_and(|(_, written)| *written == due);
                let (all, right) = outputs.entry(due).or_default();
                *all += chance;
                *right += if is_right { chance } else { 0.0 };
                *next.entry((found.map(|(reached, _)| reached), target)).or_insert(0.0) += chance;
            }
        }
        budget.check_size(next.len(), next.len().saturating_mul(128))?;
        chances = next;
    }
    if outputs.len() < 2 {
        return Ok(0.0);
    }
    let recalls: f64 = outputs.values().map(|(all, right)| right / all).sum();
    Ok(((recalls - 1.0) / (outputs.len() - 1) as f64).clamp(0.0, 1.0))
}
