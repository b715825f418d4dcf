//! Expressions, and the checks that they have the type that their place needs.

use super::Lowerer;
use crate::automata::{Limit, Symbol, SymbolSet, Word};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Alphabet, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::syntax::ast::{Atom, Expr, ExprKind, Quoting};
use crate::syntax::{MAX_NESTING, nested};

/// Reading a numeral takes time in the square of its length.
const MAX_DIGITS: usize = 100_000;

/// A lowered operand and its place.
pub type Operand = (NodeId, Span);

impl Lowerer<'_> {
    pub fn expr(&mut self, expr: &Expr) -> NodeId {
        if self.depth > MAX_NESTING {
            return self.give_up(Limit::Size("levels of nesting", MAX_NESTING), expr.span);
        }
        self.depth += 1;
        let id =
            if self.spend(expr.span) { nested(|| self.expr_kind(expr)) } else { NodeId::UNKNOWN };
        self.depth -= 1;
        self.sites.push((id, expr.span));
        id
    }

    fn expr_kind(&mut self, expr: &Expr) -> NodeId {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Broken => NodeId::UNKNOWN,
            ExprKind::Atom(atom) => self.atom(atom),
            ExprKind::Regex(text) => self.regex(text, span),
            ExprKind::List(atoms) => {
                self.listed_word(atoms).map_or(NodeId::UNKNOWN, |word| self.word(word, span))
            }
            ExprKind::Set(members) if members.is_empty() => {
                self.symbol_words(Some(SymbolSet::default()), span)
            }
            ExprKind::Set(members) => {
                let members = members.iter().map(|member| self.member(member)).collect();
                self.union(members, span)
            }
            ExprKind::Range(ends) => {
                let symbols = self.range(&ends[0], &ends[1]);
                self.symbol_words(symbols, span)
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments, span),
            ExprKind::Repeat(inner, times) => {
                let inner = self.language(inner);
                self.apply(Op::Repeat(*times), vec![inner], self.rational(&[inner]), span)
            }
            ExprKind::Complement(inner) => {
                let inner = self.language(inner);
                self.warn_of_doubtful_alphabet(inner, span);
                self.apply(
                    Op::Complement,
                    vec![inner],
                    self.of_dfas(&[inner], Type::Language(Shape::Opaque)),
                    span,
                )
            }
            ExprKind::Not(inner) => {
                let inner = self.truth(inner);
                self.apply(Op::Not, vec![inner], Type::Truth, span)
            }
            ExprKind::Over(inner, symbols) => {
                let inner = self.language(inner);
                self.alphabet(symbols)
                    .map_or(NodeId::UNKNOWN, |symbols| self.widen(inner, &symbols, span))
            }
            ExprKind::Chain(first, rest) => self.chain(first, rest),
        }
    }

    pub(super) fn widen(&mut self, language: NodeId, symbols: &SymbolSet, span: Span) -> NodeId {
        let node = self.node(language);
        let wider =
            Alphabet { symbols: node.alphabet.symbols.union(symbols).into(), declared: true };
        let ty = node.ty.shape().map_or(node.ty, Type::Language);
        self.apply_over(Op::Over, vec![language], ty, Some(wider), span)
    }

    fn word(&mut self, word: Word, span: Span) -> NodeId {
        let alphabet = self.alphabet_here(|| word.iter().cloned().collect());
        self.leaf(Op::Word(word), Type::Word, alphabet, span)
    }

    fn symbol_words(&mut self, symbols: Option<SymbolSet>, span: Span) -> NodeId {
        let Some(symbols) = symbols.filter(|symbols| self.check_in_force(symbols, span)) else {
            return NodeId::UNKNOWN;
        };
        let alphabet = self.alphabet_here(|| symbols.clone());
        self.leaf(Op::Symbols(symbols), Type::Language(Shape::Rational), alphabet, span)
    }

    pub(super) fn any(&mut self, span: Span) -> NodeId {
        let Some(symbols) = self.declared_alphabet(span) else { return NodeId::UNKNOWN };
        let any = self.leaf(
            Op::Any,
            Type::Language(Shape::Rational),
            Alphabet { symbols, declared: true },
            span,
        );
        self.sites.push((any, span));
        any
    }

    fn atom(&mut self, atom: &Atom) -> NodeId {
        let span = atom.span;
        match (atom.quoting, atom.word()) {
            (Quoting::Numeral, _) if atom.text.len() > MAX_DIGITS => {
                self.give_up(Limit::Size("digits in a number", MAX_DIGITS), span)
            }
            (Quoting::Numeral, _) => self.leaf(
                Op::Number(atom.text.parse().unwrap_or_default()),
                Type::Number,
                Alphabet::default(),
                span,
            ),
            (Quoting::Single, _) => {
                self.symbol(atom).map_or(NodeId::UNKNOWN, |symbol| self.word(vec![symbol], span))
            }
            (Quoting::Double, _) => {
                let word = self.quoted_word(atom);
                self.word(word, span)
            }
            (_, Some("eps")) => self.word(Word::new(), span),
            (_, Some("any")) => self.any(span),
            (_, Some(word @ ("true" | "false"))) => {
                self.leaf(Op::Truth(word == "true"), Type::Truth, Alphabet::default(), span)
            }
            _ => self.value_named(&atom.text, span),
        }
    }

    fn member(&mut self, member: &Expr) -> NodeId {
        let ExprKind::Atom(atom) = &member.kind else { return self.language(member) };
        let declared = self
            .scope
            .setting
            .alphabet
            .as_ref()
            .is_some_and(|alphabet| alphabet.contains(&Symbol::new(&atom.text)));
        let is_symbol = match atom.word() {
            Some("any" | "eps") => false,
            Some(name) => {
                declared && self.local(name).is_none() && !self.scope.names.contains_key(name)
            }
            None => atom.quoting != Quoting::Double,
        };
        if !is_symbol {
            return self.language(member);
        }
        let symbols = self.symbol(atom).map(SymbolSet::single);
        self.symbol_words(symbols, atom.span)
    }

    pub(super) fn mismatch(&mut self, (found, span): Operand, wanted: &str, help: &str) -> NodeId {
        let ty = self.node(found).ty;
        if ty == Type::Unknown {
            return NodeId::UNKNOWN;
        }
        let message = format!("{wanted} is needed here, but this is {}", ty.described());
        self.fail(Diagnostic::error(Code::WrongType, message).at(span, ty.described()).help(help))
    }

    pub(super) fn language(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        self.as_language(value, expr.span)
    }

    pub(super) fn as_language(&mut self, value: NodeId, span: Span) -> NodeId {
        let node = self.node(value);
        let help = match (node.ty, &node.op) {
            (_, Op::Word(word)) => {
                let (used, alphabet) =
                    (word.iter().cloned().collect(), node.alphabet.symbols.clone());
                return if self.check_against(&alphabet, &used, span) {
                    value
                } else {
                    NodeId::UNKNOWN
                };
            }
            (Type::Language(_) | Type::Word, _) => return value,
            (Type::Number, _) => {
                "a word goes in quotes, like `\"01\"`, and a regex between slashes, like `/(0|1)*/`"
            }
            (Type::Truth, _) => {
                "join claims with `and`, `or` and `not`; `&`, `|` and `~` are for languages"
            }
            _ => {
                "a machine has outputs, not a language: use `run(M, w)`, or compare it with \
                 another machine"
            }
        };
        self.mismatch((value, span), "a language", help)
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        self.as_truth((value, expr.span))
    }

    pub(super) fn as_truth(&mut self, operand: Operand) -> NodeId {
        if self.node(operand.0).ty == Type::Truth {
            return operand.0;
        }
        let help = "state a claim, like `A == B`, `\"ab\" in A` or `empty(A)`; for languages, \
                    write `&`, `|` and `~`";
        self.mismatch(operand, "a truth value", help)
    }
}
