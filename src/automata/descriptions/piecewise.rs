//! What a regular language asks of the parts of a pattern, and of the length of a word.

use super::block_words::Lasso;
use super::predicate::Predicate;
use super::terms::{NumberTerm, WordPart, WordPattern};
use super::values::Assignment;
use crate::automata::arithmetic::{Condition, ConstraintKind, LinearForm};
use crate::automata::{Budget, DEAD, Limit, Regex, StateId, SymbolSet, Term, compile, sorted_set};
use indexmap::IndexSet;
use std::ops::RangeInclusive;

/// All words over `alphabet` that have one of these lengths.
pub fn up_to_length(
    alphabet: &SymbolSet,
    lengths: RangeInclusive<usize>,
    budget: &Budget,
) -> Result<Term, Limit> {
    let [min, max] =
        [lengths.start(), lengths.end()].map(|&end| u32::try_from(end).unwrap_or(u32::MAX));
    Ok(compile(&Regex::class(alphabet.clone()).repeat(min, Some(max)), budget)?.into())
}

/// The ways in which a pattern can be in a language, one for each state that its first part may
/// lead to. `None` if that part is a power of a variable.
pub fn first_part_cases(
    pattern: &WordPattern,
    language: &Term,
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<Option<Vec<Predicate>>, Limit> {
    let dfa = language.to_minimal_dfa(budget)?;
    let nfa = dfa.to_nfa(budget)?;
    let (first, rest) = pattern.0.split_first().expect("a pattern with no part is a constant");
    let and_then = |goal: Predicate, state: StateId| -> Result<Predicate, Limit> {
        budget.tick(4 * nfa.size())?;
        budget.check_size(0, nfa.heap_bytes().saturating_mul(2 * nfa.len()))?;
        let mut from_there = nfa.clone();
        from_there.starts = vec![state];
        Ok(Predicate::All(vec![goal, Predicate::In(WordPattern(rest.to_vec()), from_there.into())]))
    };
    let mut cases = Vec::new();
    match first {
        WordPart::Symbols(word) => {
            let state = dfa.after(dfa.start, word);
            if state != DEAD {
                cases.push(and_then(Predicate::TRUE, state)?);
            }
        }
        WordPart::Variable { .. } => {
            for state in dfa.states() {
                let mut to_there = nfa.clone();
                to_there.accepting.fill(false);
                to_there.accepting[state] = true;
                let leads_there = Predicate::In(WordPattern(vec![first.clone()]), to_there.into());
                cases.push(and_then(leads_there, state)?);
            }
        }
        WordPart::Power(base, exponent) => {
            let Some(base) = Assignment::new(alphabet, budget).word(base)? else { return Ok(None) };
            let lasso = Lasso::new(&dfa, dfa.start, &base, budget)?;
            for (copies, state) in lasso.stops() {
                let more = exponent.clone().minus(NumberTerm::constant(copies));
                let zero = NumberTerm::constant(0);
                let goal = if copies < lasso.tail {
                    Predicate::same_number(more, zero)
                } else {
                    let period = NumberTerm::constant(lasso.period());
                    let past_a_lap = NumberTerm::Remainder(Box::new([more.clone(), period]));
                    Predicate::All(vec![
                        Predicate::is_natural(more),
                        Predicate::same_number(past_a_lap, zero),
                    ])
                };
                cases.push(and_then(goal, state)?);
            }
        }
    }
    Ok(Some(cases))
}

/// That some word of the language has this length.
pub fn has_length(
    language: &Term,
    length: &LinearForm,
    budget: &Budget,
) -> Result<Condition, Limit> {
    let nfa = language.to_trim_nfa(budget)?;
    // The states that the words of each length reach, until a set comes again.
    let mut layers = IndexSet::new();
    let mut layer = nfa.starts.clone();
    let tail = loop {
        budget.tick(64 + 4 * nfa.size())?;
        budget.check_size(layers.len(), layers.len() * (64 + 4 * nfa.len()))?;
        let next = sorted_set(
            layer.iter().flat_map(|&state| nfa.moves.row(state)).map(|edge| edge.target),
        );
        if let (tail, false) = layers.insert_full(std::mem::replace(&mut layer, next)) {
            break tail;
        }
    };
    let period = ConstraintKind::MultipleOf((layers.len() - tail) as i128);
    let accepted = layers
        .iter()
        .enumerate()
        .filter(|(_, layer)| layer.iter().any(|&state| nfa.accepts_in(state)));
    Ok(Condition::any(accepted.map(|(index, _)| {
        let more = length.shifted(-(index as i128));
        if index < tail {
            Condition::atom(more, ConstraintKind::Zero)
        } else {
            Condition::at_least(&more, &0.into()).and(Condition::atom(more, period))
        }
    })))
}
