//! Claims and sums, and their direct evaluation on one word.

use crate::automata::operations::digit_values;
use crate::automata::{Budget, Limit, StateId, Symbol, SymbolSet, Term, counting, decide};
use num_bigint::BigInt;
use std::cmp::Ordering;
use std::ops::Range;

/// The parts of a word that a quantifier ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pieces {
    Prefixes,
    Suffixes,
    Factors,
    /// The longest blocks of one symbol.
    Runs,
}

/// The signs that a sum may have.
#[derive(Clone, Copy, Debug)]
pub struct Signs {
    pub negative: bool,
    pub zero: bool,
    pub positive: bool,
}

/// Walked by plain recursion, so whoever builds one keeps it shallow.
#[derive(Clone, Debug)]
pub enum Claim {
    Constant(bool),
    In(Term),
    Compare(Sum, Signs),
    Not(Box<Claim>),
    All(Vec<Claim>),
    Exists(Pieces, Box<Claim>),
}

/// A constant, and quantities with their factors.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub constant: i64,
    pub terms: Vec<(i64, Quantity)>,
}

#[derive(Clone, Debug)]
pub enum Quantity {
    Length,
    /// The number of places where a word of the language ends.
    Occurrences(Term),
    /// The word as a numeral, in the base whose digits are the alphabet.
    Value,
    /// By a positive modulus.
    Remainder(Sum, i64),
    Abs(Sum),
}

impl Pieces {
    /// Their places in `word`, the shorter first.
    pub fn places(self, word: &[Symbol]) -> Box<dyn Iterator<Item = Range<usize>> + '_> {
        let length = word.len();
        match self {
            Pieces::Prefixes => Box::new((0..=length).map(|end| 0..end)),
            Pieces::Suffixes => Box::new((0..=length).rev().map(move |start| start..length)),
            Pieces::Factors => Box::new(
                (0..=length).flat_map(move |size| (0..=length - size).map(move |at| at..at + size)),
            ),
            Pieces::Runs => Box::new(word.chunk_by(|a, b| a == b).scan(0, |end, run| {
                *end += run.len();
                Some(*end - run.len()..*end)
            })),
        }
    }
}

impl Signs {
    pub fn allow(self, sign: Ordering) -> bool {
        match sign {
            Ordering::Less => self.negative,
            Ordering::Equal => self.zero,
            Ordering::Greater => self.positive,
        }
    }
}

/// How many places of `word` a word of `language` ends at.
pub fn occurrences(word: &[Symbol], language: &Term, budget: &Budget) -> Result<usize, Limit> {
    let nfa = language.to_trim_nfa(budget)?;
    let accepts = |set: &[StateId]| usize::from(set.iter().any(|&state| nfa.accepts_in(state)));
    let mut set = nfa.starts.clone();
    let mut count = accepts(&set);
    for symbol in word {
        let mut next = nfa.starts.clone();
        if let Some(class) = nfa.classes.class_of(symbol) {
            next.extend(
                set.iter().flat_map(|&state| nfa.moves_on(state, class)).map(|edge| edge.target),
            );
        }
        budget.tick(8 + 8 * next.len())?;
        next.sort_unstable();
        next.dedup();
        count += accepts(&next);
        set = next;
    }
    Ok(count)
}

/// `word` as a numeral; `None` unless `digits` are the digits of a base and hold all its symbols.
pub fn numeral_value(
    word: &[Symbol],
    digits: &SymbolSet,
    budget: &Budget,
) -> Result<Option<BigInt>, Limit> {
    let Some(values) = digit_values(digits) else { return Ok(None) };
    let mut value = BigInt::ZERO;
    for symbol in word {
        let Some(index) = digits.iter().position(|digit| digit == *symbol) else { return Ok(None) };
        budget.tick(32 + value.bits() as usize / 32)?;
        value = value * values.len() + values[index];
    }
    Ok(Some(value))
}

/// Whether all words of `language` have one length. Only then do as many begin in a word as end in
/// it.
fn has_one_length(language: &Term, budget: &Budget) -> Result<bool, Limit> {
    let Some(first) = decide::first_word(language, budget)? else { return Ok(true) };
    Ok(counting::size(language, budget)? == Some(counting::count(language, first.len(), budget)?))
}

impl Sum {
    /// `word` is over `alphabet`.
    pub fn value_on(
        &self,
        word: &[Symbol],
        alphabet: &SymbolSet,
        budget: &Budget,
    ) -> Result<BigInt, Limit> {
        let mut total = BigInt::from(self.constant);
        for (factor, quantity) in &self.terms {
            budget.tick(32)?;
            let value = match quantity {
                Quantity::Length => word.len().into(),
                Quantity::Occurrences(language) => occurrences(word, language, budget)?.into(),
                Quantity::Value => numeral_value(word, alphabet, budget)?.unwrap_or_default(),
                Quantity::Remainder(sum, modulus) => {
                    (sum.value_on(word, alphabet, budget)? % modulus + modulus) % modulus
                }
                Quantity::Abs(sum) => {
                    sum.value_on(word, alphabet, budget)?.magnitude().clone().into()
                }
            };
            total += value * factor;
        }
        Ok(total)
    }

    fn reversed(&self, budget: &Budget) -> Result<Option<Sum>, Limit> {
        let mut terms = Vec::new();
        for (factor, quantity) in &self.terms {
            let reversed = match quantity {
                Quantity::Length => Some(Quantity::Length),
                Quantity::Occurrences(language) if has_one_length(language, budget)? => {
                    Some(Quantity::Occurrences(language.reversed(budget)?))
                }
                Quantity::Occurrences(_) | Quantity::Value => None,
                Quantity::Remainder(sum, modulus) => {
                    sum.reversed(budget)?.map(|sum| Quantity::Remainder(sum, *modulus))
                }
                Quantity::Abs(sum) => sum.reversed(budget)?.map(Quantity::Abs),
            };
            let Some(reversed) = reversed else { return Ok(None) };
            terms.push((*factor, reversed));
        }
        Ok(Some(Sum { constant: self.constant, terms }))
    }
}

impl Claim {
    pub fn negated(self) -> Claim {
        match self {
            Claim::Not(inner) => *inner,
            other => Claim::Not(Box::new(other)),
        }
    }

    /// `word` is over `alphabet`.
    pub fn holds_on(
        &self,
        word: &[Symbol],
        alphabet: &SymbolSet,
        budget: &Budget,
    ) -> Result<bool, Limit> {
        budget.tick(16)?;
        match self {
            Claim::Constant(truth) => Ok(*truth),
            Claim::In(language) => language.accepts(word, budget),
            Claim::Compare(sum, signs) => {
                Ok(signs.allow(sum.value_on(word, alphabet, budget)?.cmp(&BigInt::ZERO)))
            }
            Claim::Not(inner) => Ok(!inner.holds_on(word, alphabet, budget)?),
            Claim::All(parts) => {
                for part in parts {
                    if !part.holds_on(word, alphabet, budget)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Claim::Exists(pieces, inner) => {
                for place in pieces.places(word) {
                    if inner.holds_on(&word[place], alphabet, budget)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    /// The claim that holds of the same words backwards, if there is one.
    pub(super) fn reversed(&self, budget: &Budget) -> Result<Option<Claim>, Limit> {
        Ok(match self {
            Claim::Constant(truth) => Some(Claim::Constant(*truth)),
            Claim::In(language) => Some(Claim::In(language.reversed(budget)?)),
            Claim::Compare(sum, signs) => {
                sum.reversed(budget)?.map(|sum| Claim::Compare(sum, *signs))
            }
            Claim::Not(inner) => inner.reversed(budget)?.map(Claim::negated),
            Claim::All(parts) => {
                let reversed = parts.iter().map(|part| part.reversed(budget));
                reversed.collect::<Result<Option<_>, _>>()?.map(Claim::All)
            }
            Claim::Exists(pieces, inner) => {
                let mirrored = match pieces {
                    Pieces::Prefixes => Pieces::Suffixes,
                    Pieces::Suffixes => Pieces::Prefixes,
                    same => *same,
                };
                inner.reversed(budget)?.map(|inner| Claim::Exists(mirrored, Box::new(inner)))
            }
        })
    }
}
