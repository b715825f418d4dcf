//! Counting the words of a language, by dynamic programming over the lengths.

pub use super::enumeration::first_words;
pub use super::sampling::sample;

use super::numbers::{add_times, check_length, weight};
use super::recurrence;
use crate::automata::terms::lockstep::Lockstep;
use crate::automata::{Automaton, Budget, Limit, StateId, SymbolSet, Term};
use indexmap::IndexMap;
use num_bigint::BigUint;

/// Shorter lengths take microseconds for each state, so there is nothing to gain from a recurrence.
const MIN_RECURRENCE_LENGTH: usize = 1_000;

/// The steps for finding the minimal DFA, for each unit of length: less than counting would take.
const STEPS_PER_LENGTH: u64 = 64;

/// How many words have this length.
pub fn count(term: &Term, length: usize, budget: &Budget) -> Result<BigUint, Limit> {
    check_length(length)?;
    let steps = STEPS_PER_LENGTH * length as u64;
    if length >= MIN_RECURRENCE_LENGTH
        && let Some(dfa) = budget.attempt(steps, || term.to_minimal_dfa(budget))?
    {
        // Finding the recurrence costs as much as counting up to the square of the states.
        if dfa.len() <= length.isqrt() {
            return recurrence::count(&dfa, length, budget);
        }
        return count_stepwise(&Automaton::Dfa(dfa).into(), length, budget);
    }
    count_stepwise(term, length, budget)
}

/// Only the states that such words pass are worked out.
pub fn count_stepwise(term: &Term, length: usize, budget: &Budget) -> Result<BigUint, Limit> {
    let (term, classes) = term.aligned(budget)?;
    let widths: Vec<_> = classes.sets().iter().map(SymbolSet::len).collect();
    let mut dfa = Lockstep::new(term, &classes, budget)?;
    let mut row = Vec::new();
    let mut ways = IndexMap::<StateId, BigUint, rustc_hash::FxBuildHasher>::from_iter([(
        StateId::ZERO,
        1u8.into(),
    )]);
    for _ in 0..length {
        let mut bytes = 0;
        for (state, number) in std::mem::take(&mut ways) {
            row.clear();
            dfa.expand(state, &mut row, budget)?;
            for edge in &row {
                add_times(ways.entry(edge.target).or_default(), &number, widths[edge.class]);
            }
            bytes += 3 * weight(&number);
            budget.tick(row.len() * weight(&number) / 8)?;
            budget.check_size(dfa.len(), dfa.heap_bytes() + bytes)?;
        }
    }
    Ok(ways.iter().filter(|(state, _)| dfa.accepts_in(**state)).map(|(_, number)| number).sum())
}

pub fn is_finite(term: &Term, budget: &Budget) -> Result<bool, Limit> {
    Ok(term.to_trim_nfa(budget)?.topological_order().is_some())
}

/// How many words there are; `None` if there is no end to them.
pub fn size(term: &Term, budget: &Budget) -> Result<Option<BigUint>, Limit> {
    if !is_finite(term, budget)? {
        return Ok(None);
    }
    let nfa = Term::Leaf(Automaton::Dfa(term.to_dfa(budget)?)).to_trim_nfa(budget)?;
    let mut ways = vec![BigUint::ZERO; nfa.len()];
    let mut total = BigUint::ZERO;
    let mut bytes = 0;
    nfa.starts.iter().for_each(|&start| ways[start] = 1u8.into());
    for state in nfa.topological_order().expect("a finite language has no useful cycle") {
        let number = std::mem::take(&mut ways[state]);
        bytes -= number.bits() as usize / 8;
        for edge in nfa.moves.row(state) {
            let sum = &mut ways[edge.target];
            bytes -= sum.bits() as usize / 8;
            add_times(sum, &number, nfa.classes.set(edge.class).len());
            bytes += sum.bits() as usize / 8;
            budget.tick(weight(sum) / 8)?;
        }
        budget.check_size(0, bytes)?;
        if nfa.accepts_in(state) {
            total += number;
        }
    }
    Ok(Some(total))
}
