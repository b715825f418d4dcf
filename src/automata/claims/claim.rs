//! Claims and sums, and their direct evaluation on one word.

use crate::automata::operations::digit_values;
use crate::automata::{
    Budget, Limit, StateId, Symbol, SymbolSet, Term, counting, decide, sort_as_set,
};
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub const ZERO: Signs = Signs { negative: false, zero: true, positive: false };
    pub const NOT_NEGATIVE: Signs = Signs { negative: false, zero: true, positive: true };

    pub fn negated(self) -> Signs {
        Signs { negative: !self.negative, zero: !self.zero, positive: !self.positive }
    }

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
        sort_as_set(&mut next);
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

    /// The first sum in an `abs` that counters follow badly, and this sum as it is where that one is
    /// at least 0 and where it is less. Such an `abs` is under a remainder, or has a numeral in it.
    fn by_sign(&self, is_under_remainder: bool) -> Option<(Sum, [Sum; 2])> {
        self.terms.iter().enumerate().find_map(|(index, (factor, quantity))| {
            let with = |terms: Vec<(i64, Quantity)>, constant: i64| {
                let terms = [&self.terms[..index], &terms, &self.terms[index + 1..]].concat();
                Some(Sum { constant: self.constant.checked_add(constant)?, terms })
            };
            match quantity {
                Quantity::Remainder(inner, modulus) => {
                    let (tested, cases) = inner.by_sign(true)?;
                    let [up, down] = cases
                        .map(|case| with(vec![(*factor, Quantity::Remainder(case, *modulus))], 0));
                    Some((tested, [up?, down?]))
                }
                Quantity::Abs(inner)
                    if is_under_remainder
                        || inner.terms.iter().any(|term| matches!(term.1, Quantity::Value)) =>
                {
                    let [up, down] = [*factor, -factor].map(|factor| {
                        let terms = inner
                            .terms
                            .iter()
                            .map(|term| Some((term.0.checked_mul(factor)?, term.1.clone())));
                        with(terms.collect::<Option<_>>()?, inner.constant.checked_mul(factor)?)
                    });
                    Some((inner.clone(), [up?, down?]))
                }
                _ => None,
            }
        })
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
            Claim::Exists(pieces, inner) => inner.holds_of_some(*pieces, word, alphabet, budget),
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Claim::Not(inner) | Claim::Exists(_, inner) => 1 + inner.size(),
            Claim::All(parts) => 1 + parts.iter().map(Claim::size).sum::<usize>(),
            Claim::Constant(_) | Claim::In(_) | Claim::Compare(..) => 1,
        }
    }

    /// The same claim, with a case for each sign of the first few sums that [`Sum::by_sign`] finds.
    pub(super) fn split_by_signs(&self, splits: usize) -> Claim {
        match self {
            Claim::Compare(sum, signs) => {
                let Some((tested, [up, down])) = sum.by_sign(false).filter(|_| splits > 0) else {
                    return self.clone();
                };
                let fails = |sign: Signs, case: Sum| {
                    let holds = Claim::Compare(case, *signs).split_by_signs(splits - 1);
                    Claim::All(vec![
                        Claim::Compare(tested.clone(), sign).split_by_signs(splits - 1),
                        holds,
                    ])
                    .negated()
                };
                Claim::All(vec![
                    fails(Signs::NOT_NEGATIVE, up),
                    fails(Signs::NOT_NEGATIVE.negated(), down),
                ])
                .negated()
            }
            Claim::Not(inner) => inner.split_by_signs(splits).negated(),
            Claim::All(parts) => {
                Claim::All(parts.iter().map(|part| part.split_by_signs(splits)).collect())
            }
            Claim::Exists(pieces, inner) => {
                Claim::Exists(*pieces, Box::new(inner.split_by_signs(splits)))
            }
            Claim::Constant(_) | Claim::In(_) => self.clone(),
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
