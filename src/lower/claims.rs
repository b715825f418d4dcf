//! Set-builders and quantifiers in the script's own syntax, and what any claim may do with a variable.

use super::lowerer::Lowerer;
use crate::automata::claims::Pieces;
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Alphabet, Builtin, Node, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::spelling::Quantifier;
use crate::syntax::ast::{Atom, ChainLink, Expr, ExprKind, Operator, Quoting};

const RANGES: [(&str, Pieces); 4] = [
    ("prefixes", Pieces::Prefixes),
    ("suffixes", Pieces::Suffixes),
    ("factors", Pieces::Factors),
    ("runs", Pieces::Runs),
];

const CLAIM_FORMS: &str = "a claim may say `w in L` or `w = xay`, compare sums of `|w|`, `#a(w)` and \
                           `value(w)`, or begin `forall p in prefixes(w):`";

/// The pieces that a quantifier over this function ranges over.
pub fn pieces_named(function: &str) -> Option<Pieces> {
    RANGES.iter().find(|(name, _)| *name == function).map(|&(_, pieces)| pieces)
}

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

impl Lowerer<'_> {
    /// A set-builder, unless it speaks of a variable from outside it.
    pub(super) fn closed_builder(
        &mut self,
        operands: Vec<NodeId>,
        alphabet: Alphabet,
        span: Span,
    ) -> NodeId {
        let ty = Type::Language(Shape::Opaque);
        let builder = self.add_node(Node { op: Op::SetBuilder, operands, ty, alphabet }, span);
        let Some(&outer) = self.compiler.program.free(builder).first() else { return builder };
        let name = backticked(self.text(self.compiler.program.span(outer)));
        self.fail(
            Diagnostic::error(Code::BadClaim, format!("this set-builder cannot speak of {name}"))
                .at(span, "it is inside another")
                .help("say both things in the claim of the outer one"),
        )
    }

    /// The bound word, and the claim that `lower` makes while it is in scope.
    fn with_bound_word(
        &mut self,
        variable: &Atom,
        alphabet: Alphabet,
        lower: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> [NodeId; 2] {
        self.check_new_names(std::slice::from_ref(variable));
        let bound = self.leaf(Op::Bound(variable.span), Type::Word, alphabet, variable.span);
        self.bind(variable, bound);
        let claim = lower(self, bound);
        self.locals.pop();
        [bound, claim]
    }

    pub(super) fn set_builder(&mut self, head: &Expr, claim: &Expr, span: Span) -> NodeId {
        let Some((variable, universe)) = head_parts(head) else {
            let message = "a set-builder begins with one name for the word";
            let error = Diagnostic::error(Code::BadClaim, message);
            let help = "write `{ w : … }`; to put words together, write `A . B`";
            return self.fail(error.at(head.span, "not a name").help(help));
        };
        let Some(symbols) = self.declared_alphabet(span) else { return NodeId::UNKNOWN };
        let alphabet = Alphabet { symbols, declared: true };
        let universe = universe.map(|universe| self.language(universe));
        let lower = |lowerer: &mut Self, bound| {
            let truth = lowerer.truth(claim);
            let Some(universe) = universe else { return truth };
            let member = lowerer.claim_of(Op::Member, &[bound, universe], head.span);
            lowerer.claim_of(Op::And, &[member, truth], head.span.to(claim.span))
        };
        let operands = self.with_bound_word(variable, alphabet.clone(), lower).to_vec();
        self.closed_builder(operands, alphabet, span)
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
            ExprKind::Call(name, arguments) if arguments.len() == 1 => {
                pieces_named(&name.text).zip(Some(&arguments[0]))
            }
            _ => None,
        };
        let Some((pieces, word)) = known else {
            let message = "a quantifier ranges over the pieces of one word";
            let error = Diagnostic::error(Code::BadClaim, message);
            let help = "write `prefixes(w)`, `suffixes(w)`, `factors(w)` or `runs(w)`; for all \
                        words of a language, write `L <= { w : … }`";
            return self.fail(error.at(range.span, "not such a range").help(help));
        };
        let mut word = self.operand(word);
        word.0 = self.as_word(word).unwrap_or_else(|| {
            self.mismatch(word, "a word", "for all words of a language, write `L <= { w : … }`")
        });
        let alphabet = self.node(word.0).alphabet.clone();
        let [bound, claim] =
            self.with_bound_word(variable, alphabet, |lowerer, _| lowerer.truth(claim));
        self.claim_of(Op::Quantified(quantifier, pieces), &[bound, word.0, claim], span)
    }

    /// Reports an operation that cannot be done on a variable.
    pub(super) fn check_open_operands(&mut self, node: &Node, span: Span) -> bool {
        let program = &self.compiler.program;
        let open: Vec<_> = node.operands.iter().map(|&operand| program.is_open(operand)).collect();
        if !open.contains(&true) {
            return true;
        }
        let have_type = |ty| node.operands.iter().all(|&operand| self.node(operand).ty == ty);
        let help = match (&node.op, &open[..]) {
            (Op::Not | Op::And | Op::Or | Op::SetBuilder | Op::Quantified(..) | Op::Exists, _)
            | (Op::Negative | Op::Arithmetic(_) | Op::Factorial | Op::IsPrime, _)
            | (Op::Member | Op::IsPiece(_) | Op::AsWord | Op::At | Op::Proof(_), _)
            | (Op::Concat | Op::Union | Op::Repeat(_) | Op::RepeatBy { .. }, _)
            | (Op::Call(Builtin::Length | Builtin::Abs), _)
            | (Op::Call(Builtin::Occurrences | Builtin::Value), [true, false]) => return true,
            (Op::Call(Builtin::Reverse), _) if program.is_one_word(node.operands[0]) => {
                return true;
            }
            (Op::Compare(_), _) if have_type(Type::Number) => return true,
            (Op::Compare(comparison), _) if comparison.is_equality() && have_type(Type::Word) => {
                return true;
            }
            (Op::Compare(_), _) => "to say that the word is in a language, write `w in L`",
            (Op::Call(Builtin::Count), _) => "to count a symbol in the word, write `#a(w)`",
            (Op::Call(Builtin::Size), _) => "the length of the word is `|w|`",
            (Op::Call(Builtin::Factors | Builtin::Contains), _) => {
                "to find a word `x` in `w`, write `x in w`"
            }
            _ => CLAIM_FORMS,
        };
        let message =
            format!("a claim cannot use a variable as {} does", backticked(self.text(span)));
        self.report(
            Diagnostic::error(Code::BadClaim, message).at(span, "not a form of claim").help(help),
        );
        false
    }
}
