//! Balanced accuracy of one machine's outputs against another's, over random inputs.

use crate::automata::{
    Budget, Classes, Label, Limit, Rows, StateDiagram, StateId, Symbol, Word, emitted,
};
use indexmap::IndexMap;

/// Inputs are judged up to this length.
const LENGTH: usize = 12;

/// Past this many symbols, one stands for all that the reference treats alike.
const MAX_SYMBOLS: usize = 64;

/// The next state, and what is written on the way.
fn step(
    machine: &StateDiagram,
    outgoing: &Rows<usize>,
    from: StateId,
    symbol: &Symbol,
) -> Option<(StateId, Word)> {
    let mut edges = outgoing.row(from).iter().map(|&index| &machine.edges[index]);
    let edge =
        edges.find(|edge| matches!(&edge.label, Label::Symbols(set) if set.contains(symbol)))?;
    let written =
        emitted(&edge.output, symbol).chain(machine.states[edge.to].output.iter().cloned());
    Some((edge.to, written.collect()))
}

/// For each of the *k* outputs of `wanted`, the share of the steps with that output at which
/// `given` writes it too. Their mean is scaled so that 1/*k*, which any blind guess gets, is 0.
pub fn output_agreement(
    given: &StateDiagram,
    wanted: &StateDiagram,
    budget: &Budget,
) -> Result<f64, Limit> {
    let symbols: Vec<_> = if wanted.alphabet.len() <= MAX_SYMBOLS {
        wanted.alphabet.iter().collect()
    } else {
        let sets: Vec<_> = wanted.edges.iter().map(|edge| edge.label.symbols()).collect();
        let classes = Classes::separating(&wanted.alphabet, &sets, budget)?;
        classes.sets().iter().filter_map(|set| set.first()).collect()
    };
    let given_edges = given.edges_by_state();
    let wanted_edges = wanted.edges_by_state();
    let mut chances = IndexMap::from([((given.starts.first().copied(), wanted.starts[0]), 1.0)]);
    // For each output, how often it is due, and how often it is then written.
    let mut outputs = IndexMap::<Word, (f64, f64)>::new();
    for _ in 0..LENGTH {
        let mut next = IndexMap::new();
        for (&(reached, state), chance) in &chances {
            let chance = chance / symbols.len() as f64;
            for symbol in &symbols {
                budget
                    .tick(128 + 4 * reached.map_or(0, |reached| given_edges.row(reached).len()))?;
                let Some((target, due)) = step(wanted, &wanted_edges, state, symbol) else {
                    continue;
                };
                let found = reached.and_then(|reached| step(given, &given_edges, reached, symbol));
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
