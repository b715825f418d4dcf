//! Binary operators, and the types of their results.

use super::lowerer::{Lowerer, Operand};
use super::symbols::{listed, shown};
use crate::automata::claims::Pieces;
use crate::automata::{Connective, SymbolSet};
use crate::diagnostic::{Code, Diagnostic, backticked, brief};
use crate::ir::{Alphabet, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::spelling::{Arithmetic, Comparison, Times};
use crate::syntax::ast::{ChainLink, Expr, ExprKind, Operator, Quoting};
use std::iter::Peekable;
use std::slice::Iter;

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

    /// `A.minimize()` or `A.accepts("ab")`, as Python would have it.
    fn refuse_method_call(&mut self, first: &Expr, link: &ChainLink) -> bool {
        let ExprKind::Call(name, arguments) = &link.operand.kind else { return false };
        let touches = first.outer.end == link.span.start && link.span.end == name.span.start;
        let builtin = crate::ir::Builtin::named(&name.text);
        let lacks_one = builtin
            .is_some_and(|builtin| builtin.signature().parameters.len() == arguments.len() + 1);
        if link.operator != Operator::Concat
            || !touches
            || !lacks_one
            || self.is_defined(&name.text)
        {
            return false;
        }
        let all = [first].into_iter().chain(arguments).map(|argument| self.text(argument.outer));
        let counts_a_word = name.text == "count"
            && arguments[0].as_atom().is_some_and(|atom| atom.quoting == Quoting::Double);
        let function = if counts_a_word { "occurrences" } else { &name.text };
        let call = format!("{function}({})", Vec::from_iter(all).join(", "));
        let message = format!("{} is a function, not a method", backticked(&name.text));
        self.report(
            Diagnostic::error(Code::WrongArity, message)
                .at(link.span, "this is concatenation")
                .propose("write", first.outer.to(link.operand.outer), &call),
        );
        true
    }

    /// `m >= 2 & n < 4`, which is read as `m >= (2 & n) < 4`.
    fn refuse_joined_comparisons(&mut self, links: &[ChainLink]) -> bool {
        let [middle, _, ..] = links else { return false };
        let ExprKind::Chain(_, inner) = &middle.operand.kind else { return false };
        let joint = inner
            .iter()
            .find(|link| matches!(link.operator, Operator::Intersect | Operator::Union));
        let Some(joint) = joint.filter(|_| matches!(middle.operator, Operator::Compare(_))) else {
            return false;
        };
        if !matches!(links[1].operator, Operator::Compare(_)) {
            return false;
        }
        let word = if joint.operator == Operator::Union { "or" } else { "and" };
        let message =
            format!("{} joins languages, and not claims", backticked(self.text(joint.span)));
        self.report(
            Diagnostic::error(Code::WrongType, message)
                .at(joint.span, "between two comparisons")
                .propose("write", joint.span, &format!(" {word} ")),
        );
        true
    }

    pub(super) fn chain(&mut self, first: &Expr, rest: &[ChainLink]) -> NodeId {
        let operator = rest[0].operator;
        if self.refuse_method_call(first, &rest[0]) {
            return NodeId::UNKNOWN;
        }
        if matches!(operator, Operator::Union | Operator::Concat)
            && rest.iter().all(|link| link.operator == operator)
        {
            let all = [first].into_iter().chain(rest.iter().map(|link| &link.operand));
            let operands: Vec<_> = all.map(|operand| self.language(operand)).collect();
            let span = first.outer.to(rest[rest.len() - 1].operand.outer);
            if operator == Operator::Union {
                return self.union(operands, span);
            }
            let ty = self.rational(&operands);
            return self.apply(Op::Concat, operands, ty, span);
        }
        if self.refuse_joined_comparisons(rest) {
            return NodeId::UNKNOWN;
        }
        let mut links = rest.iter().peekable();
        let mut left = self.signed_operand(first, &mut links);
        // The right side of the last comparison of numbers, which `1 <= n <= 3` uses twice.
        let mut middle: Option<Operand> = None;
        while let Some(link) = links.next() {
            let right = self.signed_operand(&link.operand, &mut links);
            let span =
                first.outer.to(Span { end: right.1.end.max(link.operand.outer.end), ..right.1 });
            let value = match (link.operator, middle) {
                (Operator::Compare(comparison), Some(middle)) => {
                    let next = self.compare(comparison, middle, right, middle.1.to(right.1));
                    self.claim_of(Op::And, &[left.0, next], span)
                }
                _ => self.binary(link, left, right, span),
            };
            let compares_numbers = matches!(link.operator, Operator::Compare(_))
                && self.node(right.0).ty == Type::Number;
            middle = compares_numbers.then_some(right);
            left = (value, span);
        }
        left.0
    }

    /// An operand of a chain. The parser reads `m * -n` as it does `A* - B`, so where the star is on
    /// a number, this takes the next link too.
    fn signed_operand(&mut self, expr: &Expr, links: &mut Peekable<Iter<ChainLink>>) -> Operand {
        let (inner, times) = match &expr.kind {
            ExprKind::Repeat(inner, times @ (Times::STAR | Times::PLUS))
                if expr.outer == expr.span
                    && links.peek().is_some_and(|link| link.operator == Operator::Minus)
                    && !self.is_bare_regex(expr.span) =>
            {
                (inner, *times)
            }
            _ => return self.operand(expr),
        };
        let left = self.operand(inner);
        if self.node(left.0).ty != Type::Number {
            let inner = self.as_language(left.0, left.1);
            return (
                self.apply(Op::Repeat(times), vec![inner], self.rational(&[inner]), expr.span),
                expr.span,
            );
        }
        // `m + -n` is `m - n`.
        let Some(link) = links.next_if(|_| times == Times::STAR) else { return left };
        let right = self.operand(&link.operand);
        let span = expr.span.to(link.operand.outer);
        let product = self.arithmetic(Arithmetic::Multiply, link.span, [left, right], span);
        (self.number_of(Op::Negative, &[product], span), span)
    }

    fn binary(&mut self, link: &ChainLink, left: Operand, right: Operand, span: Span) -> NodeId {
        let is_number = |operand: Operand| self.node(operand.0).ty == Type::Number;
        let is_numeric = is_number(left) && (is_number(right) || right.0 == NodeId::UNKNOWN)
            || left.0 == NodeId::UNKNOWN && is_number(right);
        let op = match link.operator {
            Operator::Compare(comparison) => return self.compare(comparison, left, right, span),
            Operator::In => return self.membership(left, right, span),
            Operator::NotIn
                if matches!(self.node(left.0).ty, Type::Language(_))
                    && !self.compiler.program.is_one_word(left.0) =>
            {
                return self.mismatch(left, "a word", "to say that no word of `A` is in `B`, write `empty(A & B)`; that some word is not, `not empty(A - B)`");
            }
            Operator::NotIn => {
                let member = self.membership(left, right, span);
                return self.claim_of(Op::Not, &[member], span);
            }
            Operator::And | Operator::Or => {
                let op = if link.operator == Operator::And { Op::And } else { Op::Or };
                let operands = [self.as_truth(left), self.as_truth(right)];
                return self.claim_of(op, &operands, span);
            }
            Operator::Minus if is_numeric => {
                return self.arithmetic(Arithmetic::Subtract, link.span, [left, right], span);
            }
            Operator::Arithmetic(operator) => {
                return self.arithmetic(operator, link.span, [left, right], span);
            }
            Operator::Minus => Op::Combine(Connective::Minus),
            Operator::Intersect => Op::Combine(Connective::And),
            Operator::Concat => Op::Concat,
            Operator::Union => Op::Union,
        };
        let operands = vec![self.as_language(left.0, left.1), self.as_language(right.0, right.1)];
        let opaque = Type::Language(Shape::Opaque);
        let ty = if op == Op::Concat {
            self.rational(&operands)
        } else {
            self.of_dfas(&operands, opaque)
        };
        self.apply(op, operands, ty, span)
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        sign: Span,
        sides: [Operand; 2],
        span: Span,
    ) -> NodeId {
        let has_language = sides.iter().any(|side| self.node(side.0).ty.shape().is_some());
        match operator {
            Arithmetic::Add if sides.iter().all(|side| self.node(side.0).ty == Type::Word) => self
                .fail(
                    Diagnostic::error(Code::PlusForUnion, "`+` does not join two words")
                        .at(sign, "outside slashes this means one or more")
                        .help("write `.` to concatenate them, or `|` for their union"),
                ),
            Arithmetic::Add if has_language => self.fail(
                Diagnostic::error(Code::PlusForUnion, "`+` does not join two languages")
                    .at(sign, "outside slashes this means one or more")
                    .help(
                        "write `A | B` for their union, or `A+ . B` for one or more `A` and then \
                         `B`",
                    )
                    .edit(sign, "|"),
            ),
            Arithmetic::Multiply if self.node(sides[1].0).ty.shape().is_some() => {
                let [left, right] = sides.map(|side| brief(self.text(side.1)));
                let [joined, starred] =
                    [" . ", "* . "].map(|joint| backticked(&format!("{left}{joint}{right}")));
                let error = Diagnostic::error(Code::Syntax, "nothing joins these two languages")
                    .at(sign, "a star, and then another operand");
                let error = error.help(format!(
                    "write {joined} to concatenate them, or {starred} to repeat the first"
                ));
                // A star with a space before it was meant as a product.
                let is_product = sides[0].1.end < sign.start
                    && self.text(Span { end: sign.start, ..sides[0].1 }).ends_with(' ');
                self.fail(if is_product {
                    error.edit(sign, ".")
                } else {
                    error.edit(sign.after(), " . ")
                })
            }
            _ => {
                let help = "to repeat a language, write `L{3}`; to count, use `length`, `states`, \
                            `size` or `count`";
                let operands = sides.map(|side| self.as_number(side, help));
                self.number_of(Op::Arithmetic(operator), &operands, span)
            }
        }
    }

    /// `p == q` and `p != q` for truth values, in terms of `and`, `or` and `not`.
    fn equivalence(
        &mut self,
        comparison: Comparison,
        left: NodeId,
        right: NodeId,
        span: Span,
    ) -> NodeId {
        let is_equal = comparison == Comparison::Equal;
        // As the claim itself, its failure is explained as well as if it stood alone.
        match self.node(right).op {
            Op::Truth(truth) if truth == is_equal => return left,
            Op::Truth(_) => return self.claim_of(Op::Not, &[left], span),
            _ => {}
        }
        let mut apply = |op, operands: &[NodeId]| self.claim_of(op, operands, span);
        let both = apply(Op::And, &[left, right]);
        let either = apply(Op::Or, &[left, right]);
        let neither = apply(Op::Not, &[either]);
        let same = apply(Op::Or, &[both, neither]);
        if is_equal { same } else { apply(Op::Not, &[same]) }
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: Operand,
        right: Operand,
        span: Span,
    ) -> NodeId {
        self.sites.extend([left, right]);
        let (mut left, mut right) = (left, right);
        let program = &self.compiler.program;
        if (program.is_open(left.0) || program.is_open(right.0))
            && program.is_one_word(left.0)
            && program.is_one_word(right.0)
        {
            for side in [&mut left, &mut right] {
                side.0 = self.as_word(*side).expect("it is one word");
            }
        }
        let (left_type, right_type) = (self.node(left.0).ty, self.node(right.0).ty);
        let are_words =
            [left, right].iter().all(|side| matches!(self.node(side.0).op, Op::Word(_)));
        let help = match (left_type, right_type) {
            (Type::Unknown, _)
            | (_, Type::Unknown)
            | (Type::Number, Type::Number)
            | (Type::Word, Type::Word) => None,
            (Type::Machine(a), Type::Machine(b)) if a != b => {
                Some("convert one of them with `to_mealy` or `to_moore`")
            }
            (Type::Machine(_), Type::Machine(_)) if comparison.is_equality() => None,
            (Type::Machine(_), Type::Machine(_)) => {
                Some("machines are only equal or not: use `==` or `!=`")
            }
            (a, b) if a.shape().is_some() && b.shape().is_some() => {
                let sides = [left, right].map(|side| self.as_language(side.0, side.1));
                return self.claim_of(Op::Compare(comparison), &sides, span);
            }
            (Type::Truth, Type::Truth) if comparison.is_equality() => {
                return self.equivalence(comparison, left.0, right.0, span);
            }
            (Type::Truth, Type::Truth) => {
                Some("write the claim by itself, or with `not`; join claims with `and` and `or`")
            }
            (Type::Proof(_), _) | (_, Type::Proof(_)) => {
                Some("to check a proof, write `assert proves(P, L)`")
            }
            (Type::Truth, _) | (_, Type::Truth) => {
                Some("join claims with `and`, `or` and `not`, like `A == B and B == C`")
            }
            (Type::Number, _) | (_, Type::Number) => Some(
                "a word goes in quotes, like `\"01\"`, and a regex between slashes; to count, use \
                 `states`, `size` or `count`",
            ),
            _ => Some(
                "compare a machine with a machine, or its output with a word: `run(M, w) == \
                 \"01\"`",
            ),
        };
        if let Some(help) = help {
            let [first, second] = [left_type, right_type].map(Type::described);
            let message = format!("`{}` cannot compare {first} with {second}", comparison.sign());
            let error = Diagnostic::error(Code::WrongType, message).at(left.1, first);
            return self.fail(error.at(right.1, second).help(help));
        } else if are_words {
            self.doubt_quoted_regex(left.0, left.1);
            self.doubt_quoted_regex(right.0, right.1);
        }
        self.claim_of(Op::Compare(comparison), &[left.0, right.0], span)
    }

    pub(super) fn membership(
        &mut self,
        mut word: Operand,
        language: Operand,
        span: Span,
    ) -> NodeId {
        word.0 = self.as_word(word).unwrap_or(word.0);
        let whole = if self.node(language.0).ty == Type::Word {
            self.doubt_quoted_regex(language.0, language.1);
            language.0
        } else {
            self.as_language(language.0, language.1)
        };
        match self.node(word.0).ty {
            Type::Word => {}
            Type::Number => {
                return self.fail(self.advise_on_number(self.type_error(word, "a word"), word.1));
            }
            _ => {
                let help = "a word goes in quotes, like `\"01\"`; for one language within \
                            another, write `A <= B`";
                return self.mismatch(word, "a word", help);
            }
        }
        // To be in a word that has variables is to be a factor of it.
        let program = &self.compiler.program;
        if program.free(whole).iter().any(|&variable| self.node(variable).ty == Type::Word)
            && let Some(whole) = self.as_word((whole, language.1))
        {
            return self.claim_of(Op::IsPiece(Pieces::Factors), &[word.0, whole], span);
        }
        self.warn_of_foreign_word(word, whole);
        self.claim_of(Op::Member, &[word.0, whole], span)
    }

    fn warn_of_foreign_word(&mut self, (word, span): Operand, language: NodeId) {
        let (Op::Word(symbols), Alphabet { symbols: alphabet, declared: true }) =
            (&self.node(word).op, &self.node(language).alphabet)
        else {
            return;
        };
        let strays = symbols.iter().cloned().collect::<SymbolSet>().difference(alphabet);
        if strays.is_empty() || self.node(language).ty == Type::Word {
            return;
        }
        let message = format!(
            "this word has {}, which the alphabet {} lacks",
            listed(&strays),
            shown(alphabet)
        );
        let warning = Diagnostic::warning(Code::WordOutsideAlphabet, message)
            .at(span, "never in the language");
        let warning = match self.unit.doubts.iter().find(|doubt| doubt.edit.span == span) {
            Some(doubt) => doubt.advise(warning),
            None if alphabet.names().is_empty() => {
                warning.help("correct the word, or add to the alphabet")
            }
            None => warning.help("named symbols go in brackets, like `[coin, button]`"),
        };
        self.report(warning);
    }
}
