//! Expressions, and the checks that they have the type that their place needs.

use super::lowerer::{Lowerer, Operand};
use crate::automata::{Limit, Symbol, SymbolSet, Word};
use crate::diagnostic::{Code, Diagnostic, backticked};
use crate::ir::{Alphabet, Builtin, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::spelling::{Arithmetic, Times};
use crate::stack::{MAX_NESTING, nested};
use crate::syntax::ast::{Atom, Expr, ExprKind, Quoting};

/// Reading a numeral takes time in the square of its length.
const MAX_DIGITS: usize = 100_000;

fn is_long_word(atom: &Atom) -> bool {
    atom.quoting == Quoting::Double && atom.text.chars().nth(1).is_some()
}

impl Lowerer<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) -> NodeId {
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

    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        (self.expr(expr), expr.span)
    }

    fn expr_kind(&mut self, expr: &Expr) -> NodeId {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Chain(..) | ExprKind::Repeat(..) if self.is_bare_regex(span) => {
                self.bare_regex(span)
            }
            ExprKind::Broken => NodeId::UNKNOWN,
            ExprKind::Atom(atom) => self.atom(atom),
            ExprKind::Regex(text) => self.regex(text, span),
            ExprKind::List(atoms) if atoms.iter().any(is_long_word) && atoms.len() > 1 => {
                let text = self.text(span);
                let set = format!("{{{}}}", &text[1..text.len() - 1]);
                self.fail(
                    Diagnostic::error(Code::NotASymbol, "square brackets make one word of symbols")
                        .at(span, "these are words")
                        .propose("a set of words goes in braces:", span, &set),
                )
            }
            ExprKind::List(atoms) => {
                self.listed_word(atoms).map_or(NodeId::UNKNOWN, |word| self.word(word, span))
            }
            ExprKind::Set(members) => {
                self.plain_or_math(span, |lowerer| lowerer.set(members, span))
            }
            &ExprKind::Proof { is_pumping, ref lines } => self.proof(is_pumping, lines, span),
            ExprKind::Math(_) => self.math_builder(span),
            ExprKind::Power(pair) => self.power(&pair[0], &pair[1], span),
            ExprKind::Range(ends) => {
                let symbols = self.range(&ends[0], &ends[1]);
                self.symbol_words(symbols, span)
            }
            ExprKind::SetBuilder { head, claim } => {
                self.plain_or_math(span, |lowerer| lowerer.set_builder(head, claim, span))
            }
            ExprKind::Quantified { quantifier, variable, range, claim } => {
                self.quantified(*quantifier, variable, range, claim, span)
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments, span),
            ExprKind::Repeat(inner, times) => {
                let inner = self.language(inner);
                self.apply(Op::Repeat(*times), vec![inner], self.rational(&[inner]), span)
            }
            ExprKind::RepeatBy { inner, counts, is_open } => {
                self.repeat_by(inner, counts, *is_open, span)
            }
            ExprKind::Complement(inner) => {
                let inner = self.language(inner);
                self.complement(inner, span)
            }
            ExprKind::Negative(inner) => {
                let help = "a complement is `~L`; to continue an expression, end the line before \
                            with the operator";
                let inner = self.operand(inner);
                let inner = self.as_number(inner, help);
                self.number_of(Op::Negative, &[inner], span)
            }
            ExprKind::Not(inner) => {
                let inner = self.truth(inner);
                self.claim_of(Op::Not, &[inner], span)
            }
            ExprKind::Over(inner, symbols) => {
                let inner = self.language(inner);
                self.alphabet(symbols)
                    .map_or(NodeId::UNKNOWN, |symbols| self.widen(inner, &symbols, span))
            }
            ExprKind::Chain(first, rest) => self.chain(first, rest),
        }
    }

    /// `L^3`, `L^R` and `L^c`, or a power of a number.
    fn power(&mut self, base: &Expr, exponent: &Expr, span: Span) -> NodeId {
        let base = self.operand(base);
        let is_number = |name: &&str| {
            self.value_of_name(name)
                .is_some_and(|value| matches!(self.node(value).ty, Type::Number | Type::Unknown))
        };
        match exponent.as_atom().and_then(Atom::word).filter(|name| !is_number(name)) {
            Some("R" | "r" | "rev") => return self.call_builtin(Builtin::Reverse, &[base], span),
            Some("C" | "c") => {
                let inner = self.as_language(base.0, base.1);
                return self.complement(inner, span);
            }
            _ => {}
        }
        let exponent = self.operand(exponent);
        let exponent = self.as_number(exponent, "write `L^3`, `L^*`, or `L^R` for the reverse");
        if self.node(base.0).ty == Type::Number {
            return self.number_of(Op::Arithmetic(Arithmetic::Power), &[base.0, exponent], span);
        }
        let base = self.as_language(base.0, base.1);
        self.apply(
            Op::RepeatBy { is_open: false },
            vec![base, exponent],
            self.rational(&[base]),
            span,
        )
    }

    pub(super) fn complement(&mut self, language: NodeId, span: Span) -> NodeId {
        self.warn_of_doubtful_alphabet(language, span);
        let ty = self.of_dfas(&[language], Type::Language(Shape::Opaque));
        self.apply(Op::Complement, vec![language], ty, span)
    }

    /// The operand as a word, if it is one or is made of words by joining them.
    pub(super) fn as_word(&mut self, (value, span): Operand) -> Option<NodeId> {
        match self.node(value).ty {
            Type::Word => Some(value),
            _ if self.compiler.program.is_one_word(value) => {
                Some(self.apply(Op::AsWord, vec![value], Type::Word, span))
            }
            _ => None,
        }
    }

    fn repeat_by(&mut self, inner: &Expr, counts: &[Expr], is_open: bool, span: Span) -> NodeId {
        let mut operands = vec![self.language(inner)];
        if operands[0] == NodeId::UNKNOWN
            && inner.as_atom().is_some_and(|atom| !self.is_defined(&atom.text))
        {
            return NodeId::UNKNOWN;
        }
        let help = match inner.kind {
            ExprKind::Repeat(_, Times::PLUS) => {
                "outside slashes `+` means one or more; a union is `A | B`"
            }
            _ => "a count is written `L{3}` or `L{2,5}`; to concatenate, write `A . B`",
        };
        for count in counts {
            let count = self.operand(count);
            operands.push(self.as_number(count, help));
        }
        let ty = self.rational(&operands[..1]);
        self.apply(Op::RepeatBy { is_open }, operands, ty, span)
    }

    pub(super) fn widen(&mut self, language: NodeId, symbols: &SymbolSet, span: Span) -> NodeId {
        let node = self.node(language);
        let wider =
            Alphabet { symbols: node.alphabet.symbols.union(symbols).into(), declared: true };
        let ty = node.ty.shape().map_or(node.ty, Type::Language);
        self.apply_over(Op::Over, vec![language], ty, Some(wider), span)
    }

    pub(super) fn word(&mut self, word: Word, span: Span) -> NodeId {
        let alphabet = self.alphabet_here(|| word.iter().cloned().collect());
        self.leaf(Op::Word(word), Type::Word, alphabet, span)
    }

    pub(super) fn symbol_words(&mut self, symbols: Option<SymbolSet>, span: Span) -> NodeId {
        let Some(symbols) = symbols.filter(|symbols| self.check_in_force(symbols, span)) else {
            return NodeId::UNKNOWN;
        };
        let alphabet = self.alphabet_here(|| symbols.clone());
        self.leaf(Op::Symbols(symbols), Type::Language(Shape::Rational), alphabet, span)
    }

    pub(super) fn any(&mut self, span: Span) -> NodeId {
        let Some(symbols) = self.declared_alphabet(span) else { return NodeId::UNKNOWN };
        let alphabet = Alphabet { symbols, declared: true };
        let any = self.leaf(Op::Any, Type::Language(Shape::Rational), alphabet, span);
        self.sites.push((any, span));
        any
    }

    pub(super) fn atom(&mut self, atom: &Atom) -> NodeId {
        let span = atom.span;
        match (atom.quoting, atom.word()) {
            (Quoting::Numeral, _) if atom.text.len() > MAX_DIGITS => {
                self.give_up(Limit::Size("digits in a number", MAX_DIGITS), span)
            }
            (Quoting::Numeral, _) => {
                let number = Op::Number(atom.text.parse().unwrap_or_default());
                self.leaf(number, Type::Number, Alphabet::default(), span)
            }
            (Quoting::Single, _) => {
                let Some(symbol) = self.symbol(atom) else { return NodeId::UNKNOWN };
                self.doubt_long_symbol(atom, true);
                self.word(vec![symbol], span)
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

    /// Under a declared alphabet, the check against it says this instead.
    fn doubt_long_symbol(&mut self, atom: &Atom, is_likely: bool) {
        let Some(doubt) = self.run_together_word(atom) else { return };
        if is_likely && self.scope.setting.alphabet.is_none() {
            self.warn_of_doubt(Code::DoubtfulReading, doubt, "one symbol with a long name");
        } else {
            self.record_doubt(&doubt);
        }
    }

    fn set(&mut self, members: &[Expr], span: Span) -> NodeId {
        if members.is_empty() {
            return self.symbol_words(Some(SymbolSet::default()), span);
        }
        let members = members.iter().map(|member| self.member(member)).collect();
        self.union(members, span)
    }

    pub(super) fn member(&mut self, member: &Expr) -> NodeId {
        let Some(atom) = member.as_atom() else { return self.language(member) };
        let is_symbol = match atom.word() {
            Some("any" | "eps") => false,
            Some(name) => self.declares(&[Symbol::new(name)]) && !self.is_defined(name),
            None => atom.quoting != Quoting::Double,
        };
        if !is_symbol {
            return self.language(member);
        }
        // Coins and other numbers are likely symbols, but `01` and `110` are likely words.
        let is_binary = atom.text.starts_with('0')
            || atom.text.bytes().all(|digit| digit <= b'1') && atom.text != "10";
        self.doubt_long_symbol(atom, atom.quoting == Quoting::Single || is_binary);
        let symbols = self.symbol(atom).map(SymbolSet::single);
        self.symbol_words(symbols, atom.span)
    }

    pub(super) fn type_error(&self, (found, span): Operand, wanted: &str) -> Diagnostic {
        let found = self.node(found).ty.described();
        let message = format!("{wanted} is needed here, but this is {found}");
        Diagnostic::error(Code::WrongType, message).at(span, found)
    }

    pub(super) fn mismatch(&mut self, operand: Operand, wanted: &str, help: &str) -> NodeId {
        if operand.0 == NodeId::UNKNOWN {
            return NodeId::UNKNOWN;
        }
        self.fail(self.type_error(operand, wanted).help(help))
    }

    pub(super) fn language(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        self.as_language(value, expr.span)
    }

    pub fn language_or_machine(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        if matches!(self.node(value).ty, Type::Machine(_)) {
            value
        } else {
            self.as_language(value, expr.span)
        }
    }

    /// `error`, with the quotes or slashes that a number in place of a word or language lacks.
    pub(super) fn advise_on_number(&self, error: Diagnostic, span: Span) -> Diagnostic {
        let text = self.text(span);
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            let word = format!("\"{text}\"");
            return error
                .help(format!(
                    "a word goes in quotes, like {}, and a regex between slashes, like `/(0|1)*/`",
                    backticked(&word)
                ))
                .edit(span, word);
        }
        error.help(
            "a word goes in quotes, like `\"01\"`, and a regex between slashes, like `/(0|1)*/`",
        )
    }

    pub(super) fn as_language(&mut self, value: NodeId, span: Span) -> NodeId {
        let node = self.node(value);
        let help = match (node.ty, &node.op) {
            (_, Op::Word(word)) => {
                let word = word.clone();
                let alphabet = node.alphabet.symbols.clone();
                // A named regex in quotes is mended where it is written.
                let written = self.compiler.program.span(value);
                let is_named_regex =
                    self.is_defined(self.text(span)) && self.quoted_regex(&word, written).is_some();
                let place = if is_named_regex { written } else { span };
                if !self.check_against(&alphabet, &word.iter().cloned().collect(), place) {
                    return NodeId::UNKNOWN;
                }
                self.doubt_quoted_regex(value, span);
                return value;
            }
            (Type::Language(_) | Type::Word, _) => return value,
            (Type::Number, _) => {
                return self.fail(
                    self.advise_on_number(self.type_error((value, span), "a language"), span),
                );
            }
            (Type::Truth, _) => {
                "join claims with `and`, `or` and `not`; `&`, `|` and `~` are for languages"
            }
            (Type::Proof(_), _) => "to check a proof, write `assert proves(P, L)`",
            _ => {
                "a machine has outputs, not a language: use `run(M, w)`, or compare it with \
                 another machine"
            }
        };
        self.mismatch((value, span), "a language", help)
    }

    pub(super) fn as_number(&mut self, operand: Operand, help: &str) -> NodeId {
        if self.node(operand.0).ty == Type::Number {
            operand.0
        } else {
            self.mismatch(operand, "a number", help)
        }
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> NodeId {
        let operand = self.operand(expr);
        self.as_truth(operand)
    }

    pub(super) fn as_truth(&mut self, operand: Operand) -> NodeId {
        if self.node(operand.0).ty == Type::Truth {
            return operand.0;
        }
        let bound =
            self.locals.iter().rfind(|local| matches!(self.node(local.value).op, Op::Bound(_)));
        if let Some(word) = bound.filter(|_| self.node(operand.0).ty.shape().is_some()) {
            let claim = format!("{} in {}", word.name, self.text(operand.1));
            let error = self.type_error(operand, "a truth value");
            return self.fail(error.propose("write", operand.1, &claim));
        }
        let help = "state a claim, like `A == B`, `\"ab\" in A` or `empty(A)`; for languages, \
                    write `&`, `|` and `~`";
        self.mismatch(operand, "a truth value", help)
    }
}
