//! The values of terms, given values for their variables.

use super::predicate::Predicate;
use super::terms::{Gauge, NumberTerm, Substitute, Variable, WordPart, WordPattern};
use crate::automata::claims::{numeral_value, occurrences};
use crate::automata::{Budget, Limit, Symbol, SymbolSet};
use num_bigint::{BigInt, Sign};
use std::cmp::Ordering;
use std::ops::Range;
use std::rc::Rc;

const MAX_BITS: u64 = 1_000_000;
const TOO_LARGE: Limit = Limit::Size("bits in a number of a claim", MAX_BITS as usize);

const MAX_SYMBOLS: usize = 10_000_000;

/// A stretch of a word, which shares its symbols with the whole.
#[derive(Clone, Debug)]
pub struct WordSlice {
    whole: Rc<[Symbol]>,
    range: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Assigned {
    Word(WordSlice),
    Number(BigInt),
}

/// The least and the most that a term can be, where it has such bounds.
type Extremes = [Option<BigInt>; 2];

/// Values for some variables. A term has a value once all its variables have.
pub struct Assignment<'a> {
    pub alphabet: &'a SymbolSet,
    pub budget: &'a Budget,
    /// In the order in which they were given.
    pub values: Vec<(Variable, Assigned)>,
}

impl std::ops::Deref for WordSlice {
    type Target = [Symbol];

    fn deref(&self) -> &[Symbol] {
        &self.whole[self.range.clone()]
    }
}

impl FromIterator<Symbol> for WordSlice {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> WordSlice {
        let whole: Rc<[Symbol]> = symbols.into_iter().collect();
        WordSlice { range: 0..whole.len(), whole }
    }
}

impl WordSlice {
    pub fn part(&self, range: Range<usize>) -> WordSlice {
        WordSlice {
            whole: self.whole.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
        }
    }
}

impl Assigned {
    pub fn word(word: &[Symbol]) -> Assigned {
        Assigned::Word(word.iter().cloned().collect())
    }
}

fn power(base: &BigInt, exponent: &BigInt, budget: &Budget) -> Result<BigInt, Limit> {
    let exponent = match u32::try_from(exponent) {
        _ if exponent.sign() != Sign::Plus => 0,
        _ if base.bits() <= 1 => 2 - u32::from(exponent.bit(0)),
        Ok(exponent) if base.bits().saturating_mul(exponent.into()) <= MAX_BITS => exponent,
        _ => return Err(TOO_LARGE),
    };
    let words = (base.bits() * u64::from(exponent) / 64) as usize;
    budget.tick(words * words)?;
    Ok(base.pow(exponent))
}

fn product(left: &BigInt, right: &BigInt, budget: &Budget) -> Result<BigInt, Limit> {
    if left.bits() + right.bits() > MAX_BITS {
        return Err(TOO_LARGE);
    }
    budget.tick(8 + (left.bits() / 64 + 1) as usize * (right.bits() / 64 + 1) as usize)?;
    Ok(left * right)
}

fn factorial(number: &BigInt, budget: &Budget) -> Result<BigInt, Limit> {
    let last = u32::try_from(number.max(&BigInt::ZERO)).or(Err(TOO_LARGE))?;
    (2..=last).try_fold(BigInt::from(1), |all, next| product(&all, &next.into(), budget))
}

fn is_prime(number: &BigInt, budget: &Budget) -> Result<bool, Limit> {
    let number =
        u64::try_from(number.max(&BigInt::ZERO)).or(Err(Limit::Size("bits in a prime", 64)))?;
    for divisor in 2..=number.isqrt() {
        budget.tick(8)?;
        if number % divisor == 0 {
            return Ok(false);
        }
    }
    Ok(number > 1)
}

impl<'a> Assignment<'a> {
    pub fn new(alphabet: &'a SymbolSet, budget: &'a Budget) -> Assignment<'a> {
        Assignment { alphabet, budget, values: Vec::new() }
    }

    pub fn get(&self, variable: Variable) -> Option<&Assigned> {
        self.values.iter().rfind(|(known, _)| *known == variable).map(|(_, value)| value)
    }

    pub(super) fn substitute(&self, variable: Variable) -> Option<Substitute> {
        Some(match self.get(variable)? {
            Assigned::Word(word) => Substitute::Word(word.to_vec().into()),
            Assigned::Number(number) => Substitute::constant(number.clone()),
        })
    }

    /// Whether every variable that `each_variable` visits has a value.
    pub(super) fn knows(&self, each_variable: impl FnOnce(&mut dyn FnMut(Variable))) -> bool {
        let mut knows_all = true;
        each_variable(&mut |variable| knows_all &= self.get(variable).is_some());
        knows_all
    }

    pub fn word(&self, pattern: &WordPattern) -> Result<Option<WordSlice>, Limit> {
        self.word_of(&pattern.0)
    }

    pub(super) fn word_of(&self, parts: &[WordPart]) -> Result<Option<WordSlice>, Limit> {
        let mut symbols = Vec::new();
        for part in parts {
            match part {
                WordPart::Symbols(word) => symbols.extend_from_slice(word),
                WordPart::Variable { variable, is_reversed } => match self.get(*variable) {
                    Some(Assigned::Word(word)) if *is_reversed => {
                        symbols.extend(word.iter().rev().cloned())
                    }
                    Some(Assigned::Word(word)) if parts.len() == 1 => {
                        return Ok(Some(word.clone()));
                    }
                    Some(Assigned::Word(word)) => symbols.extend_from_slice(word),
                    _ => return Ok(None),
                },
                WordPart::Power(base, exponent) => {
                    let (Some(base), Some(times)) = (self.word(base)?, self.number(exponent)?)
                    else {
                        return Ok(None);
                    };
                    let length =
                        usize::try_from(times.max(BigInt::ZERO) * base.len()).unwrap_or(usize::MAX);
                    if length.saturating_add(symbols.len()) > MAX_SYMBOLS {
                        return Err(Limit::Size("symbols in the word of a pattern", MAX_SYMBOLS));
                    }
                    self.budget
                        .check_size(0, 2 * size_of::<Symbol>() * (length + symbols.len()))?;
                    symbols.extend(base.iter().cycle().take(length).cloned());
                }
            }
        }
        self.budget.tick(24 + 4 * symbols.len())?;
        Ok(Some(symbols.into_iter().collect()))
    }

    fn gauged(&self, gauge: &Gauge, word: &[Symbol]) -> Result<BigInt, Limit> {
        Ok(match gauge {
            Gauge::Length => word.len().into(),
            Gauge::Occurrences(_, Some(set)) => {
                self.budget.tick(4 * word.len())?;
                word.iter().filter(|symbol| set.contains(symbol)).count().into()
            }
            Gauge::Occurrences(language, None) => occurrences(word, language, self.budget)?.into(),
            Gauge::Value => numeral_value(word, self.alphabet, self.budget)?.unwrap_or_default(),
        })
    }

    pub fn number(&self, term: &NumberTerm) -> Result<Option<BigInt>, Limit> {
        let budget = self.budget;
        budget.tick(24)?;
        let mut operands = Vec::new();
        for operand in term.operands() {
            let Some(value) = self.number(operand)? else { return Ok(None) };
            operands.push(value);
        }
        Ok(Some(match term {
            NumberTerm::Constant(number) => number.clone(),
            NumberTerm::Variable(variable) => match self.get(*variable) {
                Some(Assigned::Number(number)) => number.clone(),
                _ => return Ok(None),
            },
            NumberTerm::Of(gauge, pattern) => match self.word(pattern)? {
                Some(word) => self.gauged(gauge, &word)?,
                None => return Ok(None),
            },
            NumberTerm::Sum(terms) => {
                terms.iter().zip(operands).map(|((factor, _), value)| factor * value).sum()
            }
            NumberTerm::Product(_) => product(&operands[0], &operands[1], budget)?,
            NumberTerm::Remainder(_) if operands[1] == BigInt::ZERO => operands.swap_remove(0),
            NumberTerm::Remainder(_) => {
                let modulus = BigInt::from(operands[1].magnitude().clone());
                (&operands[0] % &modulus + &modulus) % modulus
            }
            NumberTerm::Power(_) => power(&operands[0], &operands[1], budget)?,
            NumberTerm::Factorial(_) => factorial(&operands[0], budget)?,
            NumberTerm::Abs(_) => operands[0].magnitude().clone().into(),
        }))
    }

    /// The truth of a predicate that has no predicate in it, once it has one.
    pub(super) fn truth(&self, atom: &Predicate) -> Result<Option<bool>, Limit> {
        match atom {
            Predicate::In(pattern, language) => {
                self.word(pattern)?.map(|word| language.accepts(&word, self.budget)).transpose()
            }
            Predicate::Equal(left, right) => {
                Ok(self.word(left)?.zip(self.word(right)?).map(|(left, right)| *left == *right))
            }
            Predicate::Compare(term, signs) => {
                Ok(self.number(term)?.map(|value| signs.allow(value.cmp(&BigInt::ZERO))))
            }
            Predicate::Prime(term) => {
                self.number(term)?.map(|value| is_prime(&value, self.budget)).transpose()
            }
            _ => Ok(None),
        }
    }

    /// Each number without a value is at least its floor, which is 0 if it is not listed.
    fn extremes(&self, term: &NumberTerm, floors: &[(Variable, usize)]) -> Result<Extremes, Limit> {
        if let Some(value) = self.number(term)? {
            return Ok([Some(value.clone()), Some(value)]);
        }
        let operands = term.operands().into_iter().map(|operand| self.extremes(operand, floors));
        let operands = operands.collect::<Result<Vec<_>, _>>()?;
        let starts_at = |least: i32, operand: &Extremes| {
            operand[0].as_ref().is_some_and(|low| *low >= least.into())
        };
        // For an operation that grows with its operands.
        let rising =
            |operation: &dyn Fn(&[&BigInt]) -> Result<BigInt, Limit>| -> Result<Extremes, Limit> {
                let [low, high] = [0, 1].map(|end| {
                    let ends: Option<Vec<_>> =
                        operands.iter().map(|operand| operand[end].as_ref()).collect();
                    ends.map(|ends| operation(&ends)).transpose()
                });
                Ok([low?, high?])
            };
        let are_natural = operands.iter().all(|operand| starts_at(0, operand));
        Ok(match term {
            NumberTerm::Variable(variable) => {
                let floor =
                    floors.iter().find(|(listed, _)| listed == variable).map_or(0, |entry| entry.1);
                [Some(floor.into()), None]
            }
            NumberTerm::Sum(terms) => [0, 1].map(|end| {
                let scaled = terms.iter().zip(&operands).map(|((factor, _), operand)| {
                    let end = if factor.sign() == Sign::Minus { 1 - end } else { end };
                    Some(factor * operand[end].as_ref()?)
                });
                scaled.sum()
            }),
            NumberTerm::Product(_) if are_natural => {
                rising(&|ends| product(ends[0], ends[1], self.budget))?
            }
            NumberTerm::Power(_) if starts_at(1, &operands[0]) => {
                rising(&|ends| power(ends[0], ends[1], self.budget))?
            }
            NumberTerm::Factorial(_) => rising(&|ends| factorial(ends[0], self.budget))?,
            NumberTerm::Power(_) | NumberTerm::Remainder(_) if are_natural => {
                [Some(BigInt::ZERO), None]
            }
            NumberTerm::Of(..) | NumberTerm::Abs(_) => [Some(BigInt::ZERO), None],
            _ => [None, None],
        })
    }

    /// Whether a goal fails for all values from the floors up. It may fail without this showing it.
    pub(super) fn rules_out(
        &self,
        goal: &Predicate,
        floors: &[(Variable, usize)],
    ) -> Result<bool, Limit> {
        let Predicate::Compare(term, signs) = goal else { return Ok(false) };
        // A number too large to work out rules nothing out.
        let extremes = self.budget.attempt(u64::MAX, || self.extremes(term, floors))?;
        let Some(extremes) = extremes else { return Ok(false) };
        let [low, high] = extremes.map(|end| end.map(|end| end.cmp(&BigInt::ZERO)));
        let reached = low.unwrap_or(Ordering::Less)..=high.unwrap_or(Ordering::Greater);
        let all = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        Ok(!all.into_iter().any(|sign| reached.contains(&sign) && signs.allow(sign)))
    }
}
