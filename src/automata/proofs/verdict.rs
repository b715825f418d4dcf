//! Verdicts on proofs, and the two ways to reach one.

use crate::automata::arithmetic::Condition;
use crate::automata::descriptions::{
    Assigned, Assignment, NumberTerm, Obstacle, Translator, Variable, WordPart, WordPattern,
};
use crate::automata::{Budget, Limit, SymbolSet, Word};

const PROVING_STEPS: u64 = 300_000_000;

/// Tests go on until either of these is reached.
const TESTING_STEPS: u64 = 12_000_000;
const LAST_TESTED: usize = 40;

/// So many values are tested whatever they cost, since fewer would show nothing.
const ALWAYS_TESTED: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum ProofVerdict<Flaw> {
    /// It holds for all values.
    Proved,
    /// It holds for the values up to this one, and no more is known.
    Tested(usize),
    /// The flaw has been tested on its own words. Where all is linear, it has the smallest values.
    Refuted(Flaw),
}

/// The verdict of `prove`, or else of `test` on 1, 2, 3, …
pub fn decide<Flaw>(
    budget: &Budget,
    prove: impl FnOnce() -> Result<Option<Flaw>, Obstacle>,
    test: impl Fn(usize) -> Result<Option<Flaw>, Limit>,
) -> Result<ProofVerdict<Flaw>, Limit> {
    if let Some(flaw) = Obstacle::avoided(PROVING_STEPS, budget, prove)? {
        return Ok(flaw.map_or(ProofVerdict::Proved, ProofVerdict::Refuted));
    }
    let end = budget.steps().saturating_add(TESTING_STEPS);
    for value in 1..=LAST_TESTED {
        let outcome = match value {
            ..=ALWAYS_TESTED => Some(test(value)?),
            _ => budget.attempt(end.saturating_sub(budget.steps()), || test(value))?,
        };
        match outcome {
            Some(Some(flaw)) => return Ok(ProofVerdict::Refuted(flaw)),
            Some(None) => {}
            None => return Ok(ProofVerdict::Tested(value - 1)),
        }
    }
    Ok(ProofVerdict::Tested(LAST_TESTED))
}

fn exponents(pattern: &WordPattern) -> Vec<&NumberTerm> {
    let mut found = Vec::new();
    for part in &pattern.0 {
        if let WordPart::Power(base, exponent) = part {
            found.extend(exponents(base).into_iter().chain([exponent]));
        }
    }
    found
}

/// The variables of a proof are numbers, with the indices 0 and 1.
pub fn parameter(index: usize) -> Variable {
    Variable { index, is_word: false }
}

/// That no exponent of the pattern is negative.
pub fn is_defined(
    pattern: &WordPattern,
    translator: &mut Translator,
) -> Result<Condition, Obstacle> {
    let natural = exponents(pattern)
        .into_iter()
        .map(|exponent| Ok(Condition::at_least(&translator.linear(exponent)?, &0.into())));
    Ok(Condition::all(natural.collect::<Result<Vec<_>, Obstacle>>()?))
}

/// The word for these values of the parameters, unless an exponent is negative.
pub fn word_for(
    pattern: &WordPattern,
    values: &[usize],
    alphabet: &SymbolSet,
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let mut known = Assignment::new(alphabet, budget);
    for (index, &value) in values.iter().enumerate() {
        known.values.push((parameter(index), Assigned::Number(value.into())));
    }
    for exponent in exponents(pattern) {
        if known.number(exponent)?.is_some_and(|value| value < 0.into()) {
            return Ok(None);
        }
    }
    Ok(known.word(pattern)?.map(|word| word.to_vec()))
}

/// A value of a solution as a count. One that does not fit is too large for any word.
pub fn as_count(value: i128) -> usize {
    usize::try_from(value).unwrap_or(usize::MAX)
}
