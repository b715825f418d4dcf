//! Arithmetic on whole numbers of any size.

use super::evaluator::{Evaluator, Unready, bad_argument};
use super::value::Value;
use crate::automata::Limit;
use crate::ir::NodeId;
use crate::spelling::{Arithmetic, MAX_REPEAT, Times};
use num_bigint::{BigInt, Sign};

/// Squaring doubles the length of a number, so a few lines could ask for any size.
const MAX_BITS: usize = 10_000_000;

impl Evaluator<'_> {
    pub(super) fn arithmetic(&self, id: NodeId, operator: Arithmetic) -> Result<Value, Unready> {
        let sides = &self.program.node(id).operands;
        let left = self.number_of(sides[0])?;
        let right = self.number_of(sides[1])?;
        let [left_words, right_words] =
            [left, right].map(|number| (number.bits() / 64) as usize + 1);
        self.budget.check_size(0, (left_words + right_words).saturating_mul(32))?;
        self.budget.tick(match operator {
            Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Power => left_words + right_words,
            Arithmetic::Multiply | Arithmetic::Remainder => left_words.saturating_mul(right_words),
        })?;
        if left.bits().saturating_add(right.bits()) > MAX_BITS as u64
            && operator == Arithmetic::Multiply
        {
            return Err(Limit::Size("bits in a product", MAX_BITS).into());
        }
        Ok(Value::Number(match operator {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Power => self.closed_number(id)?,
            Arithmetic::Remainder => {
                let modulus = self.modulus_of(sides[1])?;
                (left % modulus + modulus) % modulus
            }
        }))
    }

    pub(super) fn modulus_of(&self, id: NodeId) -> Result<&BigInt, Unready> {
        let modulus = self.number_of(id)?;
        if modulus.sign() != Sign::Plus {
            return bad_argument(
                format!("there are no remainders modulo {modulus}"),
                "give a modulus from 1 up",
            );
        }
        Ok(modulus)
    }

    /// A number too large to count with is too large for any budget, so it is cut to fit.
    pub(super) fn count_of(&self, id: NodeId) -> Result<usize, Unready> {
        let number = self.number_of(id)?;
        if number.sign() == Sign::Minus {
            return bad_argument("a count cannot be negative", "give a number from 0 up");
        }
        Ok(usize::try_from(number).unwrap_or(usize::MAX))
    }

    pub(super) fn times_of(&self, counts: &[NodeId], is_open: bool) -> Result<Times, Unready> {
        let count = |id| -> Result<u32, Unready> {
            let count = u32::try_from(self.count_of(id)?).ok().filter(|&count| count <= MAX_REPEAT);
            Ok(count.ok_or(Limit::Size("repeats", MAX_REPEAT as usize))?)
        };
        let min = count(counts[0])?;
        let max = count(counts[counts.len() - 1])?;
        if max < min {
            let message = format!("nothing is repeated at least {min} and at most {max} times");
            return bad_argument(message, "put the smaller count first");
        }
        Ok(Times { min, max: (!is_open).then_some(max) })
    }
}
