//! Terms: words and numbers that depend on variables.

use crate::automata::{Limit, SymbolSet, Term, Word};
use num_bigint::BigInt;

/// Matching recurses once for each part of a pattern.
const MAX_PARTS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable {
    pub index: usize,
    /// It ranges over the words of the alphabet, and not over 0, 1, 2, …
    pub is_word: bool,
}

#[derive(Clone, Debug)]
pub enum WordPart {
    Symbols(Word),
    Variable {
        variable: Variable,
        is_reversed: bool,
    },
    /// A negative exponent has no meaning, so whoever makes one also says that it is not negative.
    Power(WordPattern, NumberTerm),
}

/// Parts side by side.
#[derive(Clone, Debug, Default)]
pub struct WordPattern(pub Vec<WordPart>);

/// A number that is read off a word.
#[derive(Clone, Debug)]
pub enum Gauge {
    Length,
    /// The places where a word of the language ends. The set is there if all its words are symbols.
    Occurrences(Term, Option<SymbolSet>),
    /// The word as a numeral, in the base whose digits are the alphabet.
    Value,
}

#[derive(Clone, Debug)]
pub enum NumberTerm {
    Constant(BigInt),
    Variable(Variable),
    Of(Gauge, WordPattern),
    /// Terms with their factors.
    Sum(Vec<(BigInt, NumberTerm)>),
    Product(Box<[NumberTerm; 2]>),
    /// It is never negative, and modulo 0 a number stays as it is.
    Remainder(Box<[NumberTerm; 2]>),
    Power(Box<[NumberTerm; 2]>),
    Factorial(Box<NumberTerm>),
    Abs(Box<NumberTerm>),
}

/// What to put in the place of a variable.
#[derive(Clone)]
pub enum Substitute {
    Word(WordPattern),
    Number(NumberTerm),
}

pub type Substitution<'s> = &'s dyn Fn(Variable) -> Option<Substitute>;

impl From<Variable> for Substitute {
    fn from(variable: Variable) -> Substitute {
        if variable.is_word {
            Substitute::Word(variable.into())
        } else {
            Substitute::Number(NumberTerm::Variable(variable))
        }
    }
}

impl Substitute {
    pub fn constant(number: impl Into<BigInt>) -> Substitute {
        Substitute::Number(NumberTerm::constant(number))
    }
}

impl From<Variable> for WordPattern {
    fn from(variable: Variable) -> WordPattern {
        WordPattern(vec![WordPart::Variable { variable, is_reversed: false }])
    }
}

impl From<Word> for WordPattern {
    fn from(word: Word) -> WordPattern {
        WordPattern::joined([WordPattern(vec![WordPart::Symbols(word)])])
    }
}

impl WordPattern {
    pub fn joined(patterns: impl IntoIterator<Item = WordPattern>) -> WordPattern {
        let mut parts = Vec::new();
        for part in patterns.into_iter().flat_map(|pattern| pattern.0) {
            match (parts.last_mut(), part) {
                (_, WordPart::Symbols(word)) if word.is_empty() => {}
                (Some(WordPart::Symbols(last)), WordPart::Symbols(word)) => last.extend(word),
                (_, part) => parts.push(part),
            }
        }
        WordPattern(parts)
    }

    /// Itself, unless it is too long to work with.
    pub fn checked(self) -> Result<WordPattern, Limit> {
        if self.0.len() > MAX_PARTS {
            Err(Limit::Size("parts in a pattern", MAX_PARTS))
        } else {
            Ok(self)
        }
    }

    /// A small constant power of something with variables is written out, so that they stand alone.
    pub fn power(self, exponent: NumberTerm) -> WordPattern {
        let times = match &exponent {
            NumberTerm::Constant(times) if self.as_word().is_none() => usize::try_from(times).ok(),
            _ => None,
        };
        match times.filter(|times| times.saturating_mul(self.0.len()) <= MAX_PARTS / 4) {
            Some(times) => WordPattern::joined(vec![self; times]),
            None => WordPattern(vec![WordPart::Power(self, exponent)]),
        }
    }

    pub fn reversed(&self) -> WordPattern {
        let reverse = |part: &WordPart| match part {
            WordPart::Symbols(word) => WordPart::Symbols(word.iter().rev().cloned().collect()),
            &WordPart::Variable { variable, is_reversed } => {
                WordPart::Variable { variable, is_reversed: !is_reversed }
            }
            WordPart::Power(base, exponent) => WordPart::Power(base.reversed(), exponent.clone()),
        };
        WordPattern(self.0.iter().rev().map(reverse).collect())
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match self.0[..] {
            [WordPart::Variable { variable, is_reversed: false }] => Some(variable),
            _ => None,
        }
    }

    /// Its symbols, if it is nothing more.
    pub fn as_word(&self) -> Option<&[crate::automata::Symbol]> {
        match &self.0[..] {
            [] => Some(&[]),
            [WordPart::Symbols(word)] => Some(word),
            _ => None,
        }
    }

    pub fn each_variable(&self, visit: &mut dyn FnMut(Variable)) {
        for part in &self.0 {
            match part {
                WordPart::Symbols(_) => {}
                WordPart::Variable { variable, .. } => visit(*variable),
                WordPart::Power(base, exponent) => {
                    base.each_variable(visit);
                    exponent.each_variable(visit);
                }
            }
        }
    }

    /// One for each mention.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = Vec::new();
        self.each_variable(&mut |variable| variables.push(variable));
        variables
    }

    pub fn substituted(&self, substitution: Substitution) -> WordPattern {
        WordPattern::joined(self.0.iter().map(|part| match part {
            WordPart::Symbols(word) => word.clone().into(),
            WordPart::Variable { variable, is_reversed } => match substitution(*variable) {
                Some(Substitute::Word(pattern)) if *is_reversed => pattern.reversed(),
                Some(Substitute::Word(pattern)) => pattern,
                _ => WordPattern(vec![part.clone()]),
            },
            WordPart::Power(base, exponent) => {
                base.substituted(substitution).power(exponent.substituted(substitution))
            }
        }))
    }
}

impl NumberTerm {
    pub fn constant(number: impl Into<BigInt>) -> NumberTerm {
        NumberTerm::Constant(number.into())
    }

    pub fn length(pattern: impl Into<WordPattern>) -> NumberTerm {
        NumberTerm::Of(Gauge::Length, pattern.into())
    }

    pub fn minus(self, other: NumberTerm) -> NumberTerm {
        NumberTerm::Sum(vec![(1.into(), self), ((-1).into(), other)])
    }

    pub fn operands(&self) -> Vec<&NumberTerm> {
        match self {
            NumberTerm::Constant(_) | NumberTerm::Variable(_) | NumberTerm::Of(..) => Vec::new(),
            NumberTerm::Sum(terms) => terms.iter().map(|(_, term)| term).collect(),
            NumberTerm::Product(pair) | NumberTerm::Remainder(pair) | NumberTerm::Power(pair) => {
                pair.iter().collect()
            }
            NumberTerm::Factorial(inner) | NumberTerm::Abs(inner) => vec![inner],
        }
    }

    /// Whether `test` holds of it, or of any term in it.
    pub fn has(&self, test: &dyn Fn(&NumberTerm) -> bool) -> bool {
        test(self) || self.operands().into_iter().any(|operand| operand.has(test))
    }

    pub fn may_be_negative(&self) -> bool {
        self.has(&|term| match term {
            NumberTerm::Constant(number) => *number < BigInt::ZERO,
            NumberTerm::Sum(terms) => terms.iter().any(|(factor, _)| *factor < BigInt::ZERO),
            _ => false,
        })
    }

    pub fn each_variable(&self, visit: &mut dyn FnMut(Variable)) {
        match self {
            NumberTerm::Variable(variable) => visit(*variable),
            NumberTerm::Of(_, pattern) => pattern.each_variable(visit),
            _ => self.operands().into_iter().for_each(|operand| operand.each_variable(visit)),
        }
    }

    pub fn substituted(&self, substitution: Substitution) -> NumberTerm {
        let both = |pair: &[NumberTerm; 2]| {
            Box::new(pair.each_ref().map(|term| term.substituted(substitution)))
        };
        match self {
            NumberTerm::Constant(_) => self.clone(),
            NumberTerm::Variable(variable) => match substitution(*variable) {
                Some(Substitute::Number(term)) => term,
                _ => self.clone(),
            },
            NumberTerm::Of(gauge, pattern) => {
                NumberTerm::Of(gauge.clone(), pattern.substituted(substitution))
            }
            NumberTerm::Sum(terms) => NumberTerm::Sum(
                terms
                    .iter()
                    .map(|(factor, term)| (factor.clone(), term.substituted(substitution)))
                    .collect(),
            ),
            NumberTerm::Product(pair) => NumberTerm::Product(both(pair)),
            NumberTerm::Remainder(pair) => NumberTerm::Remainder(both(pair)),
            NumberTerm::Power(pair) => NumberTerm::Power(both(pair)),
            NumberTerm::Factorial(inner) => {
                NumberTerm::Factorial(Box::new(inner.substituted(substitution)))
            }
            NumberTerm::Abs(inner) => NumberTerm::Abs(Box::new(inner.substituted(substitution))),
        }
    }
}
