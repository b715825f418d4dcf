//! Comparisons, and the other questions that come down to whether some word exists.

use super::{Evaluator, Stop, Value};
use crate::automata::decide::any_word;
use crate::automata::{Connective, Term};
use crate::ir::{Comparison, NodeId};
use std::cmp::Ordering;

fn satisfies(order: Ordering, comparison: Comparison) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::Unequal => order.is_ne(),
        Comparison::AtMost => order.is_le(),
        Comparison::Less => order.is_lt(),
        Comparison::AtLeast => order.is_ge(),
        Comparison::Greater => order.is_gt(),
    }
}

impl Evaluator<'_> {
    /// Whether `term` has no word. A word that it has is kept as the witness of `claim`.
    pub(super) fn is_empty(&mut self, claim: NodeId, term: &Term) -> Result<bool, Stop> {
        let Some(word) = any_word(term, self.budget)? else { return Ok(true) };
        self.memo.bytes += size_of_val(&word[..]);
        self.memo.witnesses.insert(claim, word);
        Ok(false)
    }

    pub(super) fn compare(&mut self, id: NodeId, comparison: Comparison) -> Result<bool, Stop> {
        let sides = &self.program.node(id).operands;
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::Unequal);
        let equal = match (self.value_of(sides[0])?, self.value_of(sides[1])?) {
            (Value::Number(left), Value::Number(right)) => {
                return Ok(satisfies(left.cmp(&right), comparison));
            }
            _ if sides[0] == sides[1] => return Ok(satisfies(Ordering::Equal, comparison)),
            (Value::Word(left), Value::Word(right)) if is_equality => left == right,
            (Value::Machine(left), Value::Machine(right)) => {
                let input = left.first_difference(&right, self.budget)?;
                input.map(|input| self.memo.witnesses.insert(id, input)).is_none()
            }
            _ => {
                let (left, right) = (self.term_of(sides[0])?, self.term_of(sides[1])?);
                let (small, large) = match comparison {
                    Comparison::AtLeast | Comparison::Greater => (&right, &left),
                    _ => (&left, &right),
                };
                let mut empty = |connective, a, b| self.is_empty(id, &Term::pair(connective, a, b));
                match comparison {
                    _ if is_equality => empty(Connective::Xor, small, large)?,
                    Comparison::Less | Comparison::Greater => {
                        return Ok(empty(Connective::Minus, small, large)?
                            && !empty(Connective::Minus, large, small)?);
                    }
                    _ => return empty(Connective::Minus, small, large),
                }
            }
        };
        Ok(equal == (comparison == Comparison::Equal))
    }
}
