//! Comparisons, and the other questions that come down to whether some word exists.

use super::evaluator::{Evaluator, Unready};
use super::value::Value;
use crate::automata::decide::any_word;
use crate::automata::{Connective, Term, Word};
use crate::ir::NodeId;
use crate::spelling::Comparison;
use std::cmp::Ordering;

impl Evaluator<'_> {
    /// Whether `term` has no word. A word that it has is kept as the witness of `claim`.
    pub(super) fn is_empty(&mut self, claim: NodeId, term: &Term) -> Result<bool, Unready> {
        Ok(self.has_no_witness(claim, any_word(term, self.budget)?))
    }

    pub(super) fn has_no_witness(&mut self, claim: NodeId, witness: Option<Word>) -> bool {
        witness.map(|word| self.keep_witness(claim, word)).is_none()
    }

    pub(super) fn compare(&mut self, id: NodeId, comparison: Comparison) -> Result<bool, Unready> {
        let sides = &self.program.node(id).operands;
        let are_equal = match (self.value_of(sides[0])?, self.value_of(sides[1])?) {
            (Value::Number(left), Value::Number(right)) => {
                return Ok(comparison.allows(left.cmp(&right)));
            }
            _ if sides[0] == sides[1] => return Ok(comparison.allows(Ordering::Equal)),
            (Value::Word(left), Value::Word(right)) if comparison.is_equality() => left == right,
            (Value::Machine(left), Value::Machine(right)) => {
                match left.first_difference(&right, self.budget)? {
                    Some(input) => {
                        self.keep_witness(id, input);
                        false
                    }
                    None => true,
                }
            }
            _ => return self.compare_languages(id, comparison),
        };
        Ok(are_equal == (comparison == Comparison::Equal))
    }

    fn compare_languages(&mut self, id: NodeId, comparison: Comparison) -> Result<bool, Unready> {
        let sides = &self.program.node(id).operands;
        let (left, right) = (sides[0], sides[1]);
        let is_described = self.is_any_described(sides)?;
        let mut is_empty = |connective, a, b| {
            if is_described {
                let witness = self.described_witness(connective, [a, b])?;
                return Ok(self.has_no_witness(id, witness));
            }
            self.is_empty(id, &Term::pair(connective, &self.term_of(a)?, &self.term_of(b)?))
        };
        let minus = Connective::Minus;
        Ok(match comparison {
            Comparison::Equal => is_empty(Connective::Xor, left, right)?,
            Comparison::Unequal => !is_empty(Connective::Xor, left, right)?,
            Comparison::AtMost => is_empty(minus, left, right)?,
            Comparison::AtLeast => is_empty(minus, right, left)?,
            Comparison::Less => is_empty(minus, left, right)? && !is_empty(minus, right, left)?,
            Comparison::Greater => is_empty(minus, right, left)? && !is_empty(minus, left, right)?,
        })
    }
}
