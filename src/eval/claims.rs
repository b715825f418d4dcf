//! From the nodes of a set-builder or a quantifier to the core's claims.

use super::error::EvalError;
use super::evaluator::{Evaluator, Unready, bad_argument, ill_typed, refuse};
use super::value::Value;
use crate::automata::claims::{Claim, Quantity, Signs, Sum, language_of};
use crate::automata::{Limit, Symbol, SymbolSet};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Builtin, FreeVariable, NodeId, Op, Type};
use crate::spelling::{Arithmetic, Quantifier};
use num_bigint::BigInt;
use std::cell::Cell;
use std::cmp::Ordering;

/// The core walks a claim by recursion. A chain of one operator is one level.
const MAX_DEPTH: usize = 64;

/// Functions can double a claim with each line.
const MAX_PARTS: usize = 10_000;

const TOO_LARGE: Limit = Limit::Size("bits in the numbers of a set-builder", 63);

struct ClaimReader<'e, 'a> {
    evaluator: &'e Evaluator<'a>,
    parts: Cell<usize>,
}

impl ClaimReader<'_, '_> {
    fn count_part(&self, depth: usize) -> Result<(), Limit> {
        self.parts.set(self.parts.get() + 1);
        if depth > MAX_DEPTH {
            Err(Limit::Size("levels in a claim", MAX_DEPTH))
        } else if self.parts.get() > MAX_PARTS {
            Err(Limit::Size("parts in a claim", MAX_PARTS))
        } else {
            self.evaluator.budget.tick(32)
        }
    }

    fn claim(&self, id: NodeId, depth: usize) -> Result<Claim, Unready> {
        self.count_part(depth)?;
        let program = self.evaluator.program;
        if !program.is_open(id) {
            return Ok(Claim::Constant(self.evaluator.truth_of(id)?));
        }
        let node = program.node(id);
        let parts = || program.chained(id).into_iter().map(|part| self.claim(part, depth + 1));
        Ok(match (&node.op, &node.operands[..]) {
            (Op::Not, &[inner]) => self.claim(inner, depth + 1)?.negated(),
            (Op::And, _) => Claim::All(parts().collect::<Result<_, _>>()?),
            (Op::Or, _) => {
                Claim::All(parts().map(|part| part.map(Claim::negated)).collect::<Result<_, _>>()?)
                    .negated()
            }
            (Op::Member, &[_, language]) => Claim::In(self.evaluator.term_of(language)?),
            (Op::Quantified(..), _) => self.quantified(id, depth)?,
            (Op::Compare(comparison), &[left, right]) if program.node(left).ty == Type::Word => {
                let word = Claim::In(self.evaluator.term_of(if program.is_open(left) {
                    right
                } else {
                    left
                })?);
                if comparison.allows(Ordering::Equal) { word } else { word.negated() }
            }
            (Op::Compare(comparison), &[left, right]) => {
                let signs = Signs {
                    negative: comparison.allows(Ordering::Less),
                    zero: comparison.allows(Ordering::Equal),
                    positive: comparison.allows(Ordering::Greater),
                };
                Claim::Compare(self.sum(vec![(-1, right), (1, left)], depth + 1)?, signs)
            }
            _ => return ill_typed(),
        })
    }

    fn quantified(&self, id: NodeId, depth: usize) -> Result<Claim, Unready> {
        let node = self.evaluator.program.node(id);
        let Op::Quantified(quantifier, pieces) = node.op else { return ill_typed() };
        let inner = self.claim(node.operands[2], depth + 1)?;
        Ok(match quantifier {
            Quantifier::Exists => Claim::Exists(pieces, Box::new(inner)),
            Quantifier::Forall => Claim::Exists(pieces, Box::new(inner.negated())).negated(),
        })
    }

    /// The sum of some nodes with their factors, the last first.
    fn sum(&self, mut pending: Vec<(i64, NodeId)>, depth: usize) -> Result<Sum, Unready> {
        let evaluator = self.evaluator;
        let program = evaluator.program;
        let small = |number: BigInt| {
            i64::try_from(number).ok().filter(|&number| number != i64::MIN).ok_or(TOO_LARGE)
        };
        let mut sum = Sum::default();
        while let Some((factor, id)) = pending.pop() {
            self.count_part(depth)?;
            if !program.is_open(id) {
                sum.constant = small(evaluator.number_of(id)? * factor + sum.constant)?;
                continue;
            }
            let node = program.node(id);
            let inner = |id| self.sum(vec![(1, id)], depth + 1);
            match (&node.op, &node.operands[..]) {
                (Op::Negative, &[inner]) => pending.push((-factor, inner)),
                (Op::Arithmetic(Arithmetic::Add), &[left, right]) => {
                    pending.extend([(factor, right), (factor, left)])
                }
                (Op::Arithmetic(Arithmetic::Subtract), &[left, right]) => {
                    pending.extend([(-factor, right), (factor, left)])
                }
                (Op::Arithmetic(Arithmetic::Multiply), &[left, right]) => {
                    let (constant, open) =
                        if program.is_open(left) { (right, left) } else { (left, right) };
                    pending.push((small(evaluator.number_of(constant)? * factor)?, open));
                }
                (Op::Arithmetic(Arithmetic::Remainder), &[left, right]) => {
                    let modulus = small(evaluator.modulus_of(right)?.clone())?;
                    sum.terms.push((factor, Quantity::Remainder(inner(left)?, modulus)));
                }
                (Op::Call(Builtin::Abs), &[only]) => {
                    sum.terms.push((factor, Quantity::Abs(inner(only)?)))
                }
                (Op::Call(Builtin::Length), _) => sum.terms.push((factor, Quantity::Length)),
                (Op::Call(Builtin::Occurrences), &[_, language]) => {
                    sum.terms.push((factor, Quantity::Occurrences(evaluator.term_of(language)?)));
                }
                (Op::Call(Builtin::Value), &[word, digits])
                    if evaluator.alphabet(word) == evaluator.alphabet(digits) =>
                {
                    sum.terms.push((factor, Quantity::Value));
                }
                _ => {
                    return bad_argument(
                        "`value` reads another alphabet than the word has",
                        "write it under the word's alphabet",
                    );
                }
            }
        }
        Ok(sum)
    }
}

impl<'a> Evaluator<'a> {
    fn claim_reader(&self) -> ClaimReader<'_, 'a> {
        ClaimReader { evaluator: self, parts: Cell::new(0) }
    }

    pub(super) fn set_builder(&self, id: NodeId) -> Result<Value, Unready> {
        let claim = self.claim_reader().claim(self.program.node(id).operands[1], 0)?;
        if let Some(language) = language_of(&claim, self.alphabet(id), self.budget)? {
            return Ok(Value::Term(language));
        }
        let error = Diagnostic::error(Code::NotRegular, "this language may not be regular")
            .note(
                "following it takes a count that grows without bound, and an automaton has only \
                 so many states",
            )
            .help(
                "bound the count, as in `… and length(w) <= 10`, or compare remainders, as in `… \
                 % 3 == 0`",
            );
        refuse(error, "its counts do not stay bounded")
    }

    /// A quantifier over the pieces of a word that is given.
    pub(super) fn quantified(&self, id: NodeId) -> Result<bool, Unready> {
        let word = self.program.node(id).operands[1];
        let claim = self.claim_reader().quantified(id, 0)?;
        Ok(claim.holds_on(&self.word_of(word)?, self.alphabet(word), self.budget)?)
    }

    fn bound_alphabet(&self, id: NodeId) -> &SymbolSet {
        match self.program.free(id) {
            FreeVariable::One(bound) => self.alphabet(bound),
            _ => self.alphabet(id),
        }
    }

    /// Whether a part of a claim holds when its bound word is `word`.
    pub fn holds_on(&mut self, id: NodeId, word: &[Symbol]) -> Result<bool, EvalError> {
        let claim = self.finish(id, |done| done.claim_reader().claim(id, 0))?;
        Ok(claim.holds_on(word, self.bound_alphabet(id), self.budget)?)
    }

    /// The value of a sum in a claim when its bound word is `word`.
    pub fn value_on(&mut self, id: NodeId, word: &[Symbol]) -> Result<BigInt, EvalError> {
        let sum = self.finish(id, |done| done.claim_reader().sum(vec![(1, id)], 0))?;
        Ok(sum.value_on(word, self.bound_alphabet(id), self.budget)?)
    }
}
