//! Set-builders and quantifiers: their variables, and what a claim may say of one.

use super::lowerer::Lowerer;
use crate::automata::claims::Pieces;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Alphabet, Builtin, FreeVariable, Node, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::spelling::{Arithmetic, Quantifier};
use crate::syntax::ast::{Atom, ChainLink, Expr, ExprKind, Operator, Quoting};

const RANGES: [(&str, Pieces); 4] = [
    ("prefixes", Pieces::Prefixes),
    ("suffixes", Pieces::Suffixes),
    ("factors", Pieces::Factors),
    ("runs", Pieces::Runs),
];

const CLAIM_FORMS: &str = "a claim may say `w in L` or `w == \"ab\"`, compare sums of \
                           `length(w)`, `occurrences(w, L)` and `value(w)`, or begin `forall p in \
                           prefixes(w):`";

fn as_name(expr: &Expr) -> Option<&Atom> {
    expr.as_atom().filter(|atom| atom.quoting == Quoting::Name)
}

/// The variable of `w` or of `w in L`, and that language.
fn head_parts(head: &Expr) -> Option<(&Atom, Option<&Expr>)> {
    match &head.kind {
        ExprKind::Chain(first, rest) => match &rest[..] {
            [ChainLink { operator: Operator::In, operand, .. }] => {
                Some((as_name(first)?, Some(operand)))
            }
            _ => None,
        },
        _ => Some((as_name(head)?, None)),
    }
}

/// The first `|` on the left edge of an expression, or just after its `w in L`.
fn leading_bar(mut expr: &Expr) -> Option<(&Atom, Span)> {
    let mut bar = None;
    while let ExprKind::Chain(first, rest) = &expr.kind {
        bar = match (rest[0].operator, &rest[0].operand.kind) {
            (Operator::Union, _) => Some(rest[0].span),
            (Operator::In, ExprKind::Chain(_, inner)) if inner[0].operator == Operator::Union => {
                Some(inner[0].span)
            }
            _ => None,
        };
        expr = first;
    }
    Some((as_name(expr)?, bar?))
}

impl Lowerer<'_> {
    /// Reports `{ w | … }`, which reads as a union with something undefined.
    pub(super) fn refuse_bar_builder(&mut self, member: &Expr) -> bool {
        let Some((variable, bar)) = leading_bar(member) else { return false };
        let name = &variable.text;
        let mentions = member.names().iter().filter(|other| *other == name).count();
        if self.is_defined(name)
            || variable.word() != Some(name)
            || name == "eps"
            || name == "any"
            || mentions < 2
        {
            return false;
        }
        self.report(
            Diagnostic::error(Code::BadClaim, "a set-builder has a colon after its variable")
                .at(bar, "this is a union")
                .help(format!("write {}", backticked(&format!("{{ {name} : … }}"))))
                .edit(bar, ":"),
        );
        true
    }

    /// The bound word, and the claim that `lower` makes while it is in scope.
    fn with_bound_word(
        &mut self,
        variable: &Atom,
        alphabet: Alphabet,
        lower: impl FnOnce(&mut Self, NodeId) -> NodeId,
        span: Span,
    ) -> [NodeId; 2] {
        self.check_new_names(std::slice::from_ref(variable));
        let bound = self.leaf(Op::Bound(variable.span), Type::Word, alphabet, variable.span);
        self.bind(variable, bound);
        let claim = lower(self, bound);
        self.locals.pop();
        if ![FreeVariable::None, FreeVariable::One(bound)]
            .contains(&self.compiler.program.free(claim))
        {
            let message = format!("this claim may speak only of {}", backticked(&variable.text));
            let help =
                "move what is said of the outer word out of it, with brackets round the quantifier";
            let error = Diagnostic::error(Code::BadClaim, message)
                .at(span, "it speaks of an outer word too");
            return [bound, self.fail(error.help(help))];
        }
        [bound, claim]
    }

    pub(super) fn set_builder(&mut self, head: &Expr, claim: &Expr, span: Span) -> NodeId {
        let Some((variable, universe)) = head_parts(head) else {
            let error = Diagnostic::error(
                Code::BadClaim,
                "a set-builder begins with one name for the word",
            );
            let help = "write `{ w : … }`; to put words together, write `A . B`";
            return self.fail(error.at(head.span, "not a name").help(help));
        };
        let Some(symbols) = self.declared_alphabet(span) else { return NodeId::UNKNOWN };
        let alphabet = Alphabet { symbols, declared: true };
        let universe = universe.map(|universe| self.language(universe));
        let lower = |lowerer: &mut Self, bound| {
            let truth = lowerer.truth(claim);
            let Some(universe) = universe else { return truth };
            let member = lowerer.apply(Op::Member, vec![bound, universe], Type::Truth, head.span);
            lowerer.apply(Op::And, vec![member, truth], Type::Truth, head.span.to(claim.span))
        };
        let operands = self.with_bound_word(variable, alphabet.clone(), lower, claim.span).to_vec();
        self.add_node(
            Node { op: Op::SetBuilder, operands, ty: Type::Language(Shape::Opaque), alphabet },
            span,
        )
    }

    pub(super) fn quantified(
        &mut self,
        quantifier: Quantifier,
        variable: &Atom,
        range: &Expr,
        claim: &Expr,
        span: Span,
    ) -> NodeId {
        let known = match &range.kind {
            ExprKind::Call(name, arguments) if arguments.len() == 1 => RANGES
                .iter()
                .find(|(own, _)| *own == name.text)
                .map(|&(_, pieces)| (pieces, &arguments[0])),
            _ => None,
        };
        let Some((pieces, word)) = known else {
            let error = Diagnostic::error(
                Code::BadClaim,
                "a quantifier ranges over the pieces of one word",
            );
            let help = "write `prefixes(w)`, `suffixes(w)`, `factors(w)` or `runs(w)`; for all \
                        words of a language, write `L <= { w : … }`";
            return self.fail(error.at(range.span, "not such a range").help(help));
        };
        let mut word = self.operand(word);
        if self.node(word.0).ty != Type::Word {
            word.0 = self.mismatch(
                word,
                "a word",
                "for all words of a language, write `L <= { w : … }`",
            );
        }
        let alphabet = self.node(word.0).alphabet.clone();
        let [bound, claim] =
            self.with_bound_word(variable, alphabet, |lowerer, _| lowerer.truth(claim), claim.span);
        self.apply(
            Op::Quantified(quantifier, pieces),
            vec![bound, word.0, claim],
            Type::Truth,
            span,
        )
    }

    /// Reports an operation that uses a bound word in a way that no automaton could follow.
    pub(super) fn check_open_operands(&mut self, node: &Node, span: Span) -> bool {
        let program = &self.compiler.program;
        let open: Vec<_> = node.operands.iter().map(|&operand| program.is_open(operand)).collect();
        if !open.contains(&true) {
            return true;
        }
        let have_type = |ty| node.operands.iter().all(|&operand| self.node(operand).ty == ty);
        let help = match (&node.op, &open[..]) {
            (
                Op::Not | Op::And | Op::Or | Op::Negative | Op::SetBuilder | Op::Quantified(..),
                _,
            )
            | (Op::Arithmetic(Arithmetic::Add | Arithmetic::Subtract), _)
            | (Op::Arithmetic(Arithmetic::Multiply), [true, false] | [false, true])
            | (Op::Arithmetic(Arithmetic::Remainder) | Op::Member, [true, false])
            | (Op::Call(Builtin::Length | Builtin::Abs), _)
            | (Op::Call(Builtin::Occurrences | Builtin::Value), [true, false]) => return true,
            (Op::Compare(_), _) if have_type(Type::Number) => return true,
            (Op::Compare(comparison), [true, false] | [false, true])
                if comparison.is_equality() && have_type(Type::Word) =>
            {
                return true;
            }
            (Op::Arithmetic(_), _) => {
                "one side of `*`, and the right side of `%`, must be a constant"
            }
            (Op::Compare(_), _) => "to say that the word is in a language, write `w in L`",
            (Op::Call(Builtin::Count), _) => {
                "to count a symbol in the word, write `occurrences(w, \"a\")`"
            }
            (Op::Call(Builtin::Size), _) => "the length of the word is `length(w)`",
            (Op::Call(Builtin::Factors) | Op::Member, _) => {
                "to find something in the word, write `w in contains(\"ab\")`"
            }
            (Op::Call(Builtin::Reverse), _) => {
                "no finite automaton can compare a word with its own reverse; for a language, \
                 write `w in reverse(L)`"
            }
            _ => CLAIM_FORMS,
        };
        let message =
            format!("a claim cannot use its word as {} does", backticked(self.text(span)));
        self.report(
            Diagnostic::error(Code::BadClaim, message).at(span, "not a form of claim").help(help),
        );
        false
    }
}
