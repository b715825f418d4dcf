//! Predicates that speak of one word alone, as the claims that counters can follow.

use super::predicate::Predicate;
use super::terms::{Gauge, NumberTerm, Variable};
use crate::automata::claims::{Claim, Quantity, Sum};
use num_bigint::BigInt;

fn small(number: &BigInt) -> Option<i64> {
    i64::try_from(number).ok().filter(|&number| number != i64::MIN)
}

impl NumberTerm {
    fn add_to(&self, sum: &mut Sum, factor: &BigInt, word: Variable) -> Option<()> {
        let quantity = match self {
            NumberTerm::Constant(number) => {
                sum.constant = small(&(number * factor + sum.constant))?;
                return Some(());
            }
            NumberTerm::Sum(terms) => {
                return terms
                    .iter()
                    .try_for_each(|(inner, term)| term.add_to(sum, &(inner * factor), word));
            }
            NumberTerm::Of(gauge, pattern) if pattern.as_variable() == Some(word) => match gauge {
                Gauge::Length => Quantity::Length,
                Gauge::Occurrences(language, _) => Quantity::Occurrences(language.clone()),
                Gauge::Value => Quantity::Value,
            },
            NumberTerm::Remainder(pair) => match &pair[1] {
                NumberTerm::Constant(modulus) => Quantity::Remainder(
                    pair[0].as_sum(word)?,
                    small(modulus).filter(|&modulus| modulus > 0)?,
                ),
                _ => return None,
            },
            NumberTerm::Abs(inner) => Quantity::Abs(inner.as_sum(word)?),
            _ => return None,
        };
        sum.terms.push((small(factor)?, quantity));
        Some(())
    }

    fn as_sum(&self, word: Variable) -> Option<Sum> {
        let mut sum = Sum::default();
        self.add_to(&mut sum, &1.into(), word)?;
        Some(sum)
    }
}

impl Predicate {
    pub fn as_claim(&self, word: Variable) -> Option<Claim> {
        let claims = || self.parts().iter().map(|part| part.as_claim(word));
        Some(match self {
            Predicate::In(pattern, language) if pattern.as_variable() == Some(word) => {
                Claim::In(language.clone())
            }
            Predicate::Compare(term, signs) => Claim::Compare(term.as_sum(word)?, *signs),
            Predicate::Not(inner) => inner.as_claim(word)?.negated(),
            Predicate::All(parts) | Predicate::Any(parts) if parts.is_empty() => {
                Claim::Constant(matches!(self, Predicate::All(_)))
            }
            Predicate::All(_) => Claim::All(claims().collect::<Option<_>>()?),
            Predicate::Any(_) => {
                Claim::All(claims().map(|claim| claim.map(Claim::negated)).collect::<Option<_>>()?)
                    .negated()
            }
            Predicate::SomePiece(pieces, piece, whole, body)
                if whole.as_variable() == Some(word) =>
            {
                Claim::Exists(*pieces, Box::new(body.as_claim(*piece)?))
            }
            _ => return None,
        })
    }
}
