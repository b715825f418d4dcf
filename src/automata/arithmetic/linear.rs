//! Linear forms: a constant, and unknowns with their coefficients.

use crate::automata::Limit;
use rustc_hash::FxHashMap;

pub type Unknown = u32;

/// Values of unknowns. One that is not listed is 0.
pub type Model = FxHashMap<Unknown, i128>;

/// Numbers of this size can be multiplied and added in 128 bits.
const MAX_BITS: usize = 56;
pub const TOO_MANY_BITS: Limit = Limit::Size("bits in the numbers of a set-builder", MAX_BITS);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinearForm {
    /// In the order of the unknowns. No coefficient is 0.
    pub terms: Vec<(Unknown, i128)>,
    pub constant: i128,
}

pub fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

pub fn checked(number: i128) -> Result<i128, Limit> {
    if number.unsigned_abs() >> MAX_BITS == 0 { Ok(number) } else { Err(TOO_MANY_BITS) }
}

impl From<i128> for LinearForm {
    fn from(constant: i128) -> LinearForm {
        LinearForm { terms: Vec::new(), constant }
    }
}

impl LinearForm {
    pub fn of(unknown: Unknown) -> LinearForm {
        LinearForm { terms: vec![(unknown, 1)], constant: 0 }
    }

    /// Itself, unless its numbers are too large to work with.
    pub fn checked(self) -> Result<LinearForm, Limit> {
        checked(self.constant)?;
        self.terms.iter().try_for_each(|&(_, coefficient)| checked(coefficient).map(drop))?;
        Ok(self)
    }

    pub fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn coefficient(&self, unknown: Unknown) -> i128 {
        self.terms.iter().find(|term| term.0 == unknown).map_or(0, |term| term.1)
    }

    /// This, plus `factor` times `other`.
    pub fn plus(&self, factor: i128, other: &LinearForm) -> LinearForm {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        terms.extend(&self.terms);
        terms.extend(
            other.terms.iter().map(|&(unknown, coefficient)| (unknown, factor * coefficient)),
        );
        terms.sort_unstable_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 += next.1;
            }
            is_same
        });
        terms.retain(|term| term.1 != 0);
        LinearForm { terms, constant: self.constant + factor * other.constant }
    }

    pub fn minus(&self, other: &LinearForm) -> LinearForm {
        self.plus(-1, other)
    }

    pub fn times(&self, factor: i128) -> LinearForm {
        LinearForm::default().plus(factor, self)
    }

    pub fn shifted(&self, amount: i128) -> LinearForm {
        LinearForm { terms: self.terms.clone(), constant: self.constant + amount }
    }

    pub fn value(&self, model: &Model) -> i128 {
        let term = |(unknown, coefficient): &(Unknown, i128)| {
            model.get(unknown).unwrap_or(&0) * coefficient
        };
        self.constant + self.terms.iter().map(term).sum::<i128>()
    }
}
