//! Binary operators, and the types of their results.

use super::Lowerer;
use super::expressions::Operand;
use super::symbols::{listed, shown};
use crate::automata::{Connective, SymbolSet};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Alphabet, Comparison, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::syntax::ast::{Expr, Operator};

impl Lowerer<'_> {
    pub(super) fn rational(&self, operands: &[NodeId]) -> Type {
        let all_regexes = operands.iter().all(|&id| self.node(id).ty.is_regex());
        Type::Language(if all_regexes { Shape::Rational } else { Shape::Opaque })
    }

    pub(super) fn of_dfas(&self, operands: &[NodeId], otherwise: Type) -> Type {
        let dfa = Type::Language(Shape::Dfa);
        if operands.iter().all(|&id| self.node(id).ty == dfa) { dfa } else { otherwise }
    }

    pub(super) fn union(&mut self, operands: Vec<NodeId>, span: Span) -> NodeId {
        let ty = self.of_dfas(&operands, self.rational(&operands));
        self.apply(Op::Union, operands, ty, span)
    }

    pub(super) fn chain(&mut self, first: &Expr, rest: &[(Operator, Span, Expr)]) -> NodeId {
        if let [(operator @ (Operator::Union | Operator::Concat), ..), ..] = rest {
            let all = [first].into_iter().chain(rest.iter().map(|link| &link.2));
            let operands: Vec<_> = all.map(|operand| self.language(operand)).collect();
            let (ty, span) =
                (self.rational(&operands), first.outer.to(rest[rest.len() - 1].2.outer));
            return if *operator == Operator::Union {
                self.union(operands, span)
            } else {
                self.apply(Op::Concat, operands, ty, span)
            };
        }
        let mut left = (self.expr(first), first.span);
        for (operator, _, operand) in rest {
            let (right, span) = ((self.expr(operand), operand.span), first.outer.to(operand.outer));
            left = (self.binary(*operator, left, right, span), span);
        }
        left.0
    }

    fn binary(&mut self, operator: Operator, left: Operand, right: Operand, span: Span) -> NodeId {
        match operator {
            Operator::Compare(comparison) => self.compare(comparison, left, right, span),
            Operator::In => self.membership(left, right, span),
            Operator::NotIn => {
                let member = self.membership(left, right, span);
                self.apply(Op::Not, vec![member], Type::Truth, span)
            }
            Operator::And | Operator::Or => {
                let operands = vec![self.as_truth(left), self.as_truth(right)];
                self.apply(
                    if operator == Operator::And { Op::And } else { Op::Or },
                    operands,
                    Type::Truth,
                    span,
                )
            }
            _ => {
                let operands =
                    vec![self.as_language(left.0, left.1), self.as_language(right.0, right.1)];
                let connective =
                    if operator == Operator::Minus { Connective::Minus } else { Connective::And };
                let ty = self.of_dfas(&operands, Type::Language(Shape::Opaque));
                self.apply(Op::Combine(connective), operands, ty, span)
            }
        }
    }

    pub fn compare(
        &mut self,
        comparison: Comparison,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> NodeId {
        self.sites.extend([left, right]);
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::Unequal);
        let types = (self.node(left.0).ty, self.node(right.0).ty);
        let help = match types {
            (Type::Unknown, _)
            | (_, Type::Unknown)
            | (Type::Word, Type::Word)
            | (Type::Number, Type::Number) => None,
            (Type::Machine(a), Type::Machine(b)) if a != b => {
                Some("convert one of them with `to_mealy` or `to_moore`")
            }
            (Type::Machine(_), Type::Machine(_)) => {
                (!is_equality).then_some("machines are only equal or not: use `==` or `!=`")
            }
            (a, b) if a.shape().is_some() && b.shape().is_some() => {
                let operands =
                    vec![self.as_language(left.0, left.1), self.as_language(right.0, right.1)];
                return self.apply(Op::Compare(comparison), operands, Type::Truth, span);
            }
            (Type::Truth, _) | (_, Type::Truth) => {
                Some("join claims with `and`, `or` and `not`, like `A == B and B == C`")
            }
            (Type::Number, _) | (_, Type::Number) => Some(
                "a word goes in quotes, like `\"01\"`; to count, use `states`, `size` or `count`",
            ),
            _ => Some(
                "compare a machine with a machine, or its output with a word: `run(M, w) == \
                 \"01\"`",
            ),
        };
        let Some(help) = help else {
            return self.apply(Op::Compare(comparison), vec![left.0, right.0], Type::Truth, span);
        };
        let (a, b) = (types.0.described(), types.1.described());
        let message = format!("`{}` cannot compare {a} with {b}", comparison.sign());
        self.fail(
            Diagnostic::error(Code::WrongType, message).at(left.1, a).at(right.1, b).help(help),
        )
    }

    fn membership(&mut self, word: Operand, language: Operand, span: Span) -> NodeId {
        let whole = if self.node(language.0).ty == Type::Word {
            language.0
        } else {
            self.as_language(language.0, language.1)
        };
        if self.node(word.0).ty != Type::Word {
            return self.mismatch(
                word,
                "a word",
                "a word goes in quotes, like `\"01\"`; for one language within another, write `A \
                 <= B`",
            );
        }
        if let (Op::Word(symbols), Alphabet { symbols: alphabet, declared: true }) =
            (&self.node(word.0).op, &self.node(whole).alphabet)
        {
            let strays = symbols.iter().cloned().collect::<SymbolSet>().difference(alphabet);
            if !strays.is_empty() && self.node(whole).ty != Type::Word {
                let message = format!(
                    "this word has {}, which the alphabet {} lacks",
                    listed(&strays),
                    shown(alphabet)
                );
                let help = if alphabet.names().is_empty() {
                    "correct the word, or add to the alphabet"
                } else {
                    "named symbols go in brackets, like `[coin, button]`"
                };
                self.report(
                    Diagnostic::warning(Code::WordOutsideAlphabet, message)
                        .at(word.1, "never in the language")
                        .help(help),
                );
            }
        }
        self.apply(Op::Member, vec![word.0, whole], Type::Truth, span)
    }
}
