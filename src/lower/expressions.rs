//! Expressions: names, operators and their types.

use super::symbols::{listed, shown};
use super::{DefinitionId, Lowerer, Meaning};
use crate::automata::{Connective, Limit, Symbol, SymbolSet, Word};
use crate::diagnostic::{Diagnostic, brief, closest, code};
use crate::ir::{Alphabet, Builtin, Comparison, NodeId, Op, Shape, Type};
use crate::source::Span;
use crate::syntax::ast::{Atom, Expr, ExprKind, Operator, Quoting};
use crate::syntax::token::reserved_words;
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

    pub(super) fn local(&self, name: &str) -> Option<NodeId> {
        self.locals.iter().find(|local| local.0 == name).map(|local| local.1)
    }

    pub(super) fn global(&mut self, name: &str, span: Span) -> Option<(DefinitionId, Meaning)> {
        let id = *self.scope.names.get(name)?;
        self.mentions.names.push((span, id));
        Some((id, self.compiler.definitions[id].meaning.clone()))
    }

    pub(super) fn value_named(&mut self, name: &str, span: Span) -> NodeId {
        if let Some(value) = self.local(name) {
            return value;
        }
        let usage = match (self.global(name, span), Builtin::named(name)) {
            (Some((_, Meaning::Value(value))), _) => return value,
            (Some((_, Meaning::Function(function))), _) => {
                format!("{name}({})", function.parameters.join(", "))
            }
            (None, Some(builtin)) => builtin.signature().usage.to_owned(),
            (None, None) => return self.undefined(name, span),
        };
        self.fail(
            Diagnostic::error("function-as-value", format!("{} is a function", code(name)))
                .at(span, "it needs arguments")
                .help(format!("call it: {}", code(&usage))),
        )
    }

    pub(super) fn undefined(&mut self, name: &str, span: Span) -> NodeId {
        if self.scope.doubtful {
            return NodeId::UNKNOWN;
        }
        let own = self
            .locals
            .iter()
            .map(|local| &*local.0)
            .chain(self.scope.names.keys().map(|name| &**name));
        let known =
            own.chain(Builtin::ALL.iter().map(|builtin| builtin.name())).chain(["true", "false"]);
        let near = closest(name, known.take_while(|_| self.unit.diagnostics.has_room()));
        let alphabet = self.scope.setting.alphabet.as_ref();
        let spells_word =
            alphabet.map_or(name.len() <= 2 && name.chars().all(char::is_lowercase), |alphabet| {
                name.chars().all(|c| alphabet.contains(&Symbol::Char(c))) && alphabet.len() < 26
            });
        let help = match (habit(name), near) {
            (Some(habit), _) => habit.to_owned(),
            _ if reserved_words().any(|word| word == name) => {
                format!("`{name}` is a keyword that begins a statement")
            }
            (None, Some(near)) if !spells_word => format!("did you mean {}?", code(near)),
            _ if spells_word => format!(
                "a word goes in quotes, like `\"{0}\"`, and a regex between slashes, like `/{0}*/`",
                brief(name)
            ),
            _ if alphabet.is_some_and(|all| all.contains(&Symbol::new(name))) => {
                format!("the word of that one symbol is `[{}]`", brief(name))
            }
            _ => format!(
                "define it before it is used, with `let {0} = …` or `dfa {0} {{ … }}`",
                brief(name)
            ),
        };
        self.fail(
            Diagnostic::error("undefined-name", format!("{} is not defined", code(name)))
                .at(span, "unknown name")
                .help(help),
        )
    }

    pub(super) fn mismatch(&mut self, (found, span): Operand, wanted: &str, help: &str) -> NodeId {
        let ty = self.node(found).ty;
        if ty == Type::Unknown {
            return NodeId::UNKNOWN;
        }
        let message = format!("{wanted} is needed here, but this is {}", ty.described());
        self.fail(Diagnostic::error("wrong-type", message).at(span, ty.described()).help(help))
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
                "a machine has outputs, not a language: use `run(M, w)`, or compare it with another machine"
            }
        };
        self.mismatch((value, span), "a language", help)
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> NodeId {
        let value = self.expr(expr);
        self.as_truth((value, expr.span))
    }

    fn as_truth(&mut self, operand: Operand) -> NodeId {
        if self.node(operand.0).ty == Type::Truth {
            return operand.0;
        }
        let help = "state a claim, like `A == B`, `\"ab\" in A` or `empty(A)`; for languages, write `&`, `|` and `~`";
        self.mismatch(operand, "a truth value", help)
    }

    fn rational(&self, operands: &[NodeId]) -> Type {
        let all_regexes = operands.iter().all(|&id| self.node(id).ty.is_regex());
        Type::Language(if all_regexes { Shape::Rational } else { Shape::Opaque })
    }

    fn of_dfas(&self, operands: &[NodeId], otherwise: Type) -> Type {
        let dfa = Type::Language(Shape::Dfa);
        if operands.iter().all(|&id| self.node(id).ty == dfa) { dfa } else { otherwise }
    }

    fn union(&mut self, operands: Vec<NodeId>, span: Span) -> NodeId {
        let ty = self.of_dfas(&operands, self.rational(&operands));
        self.apply(Op::Union, operands, ty, span)
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Span, Expr)]) -> NodeId {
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
                "compare a machine with a machine, or its output with a word: `run(M, w) == \"01\"`",
            ),
        };
        let Some(help) = help else {
            return self.apply(Op::Compare(comparison), vec![left.0, right.0], Type::Truth, span);
        };
        let (a, b) = (types.0.described(), types.1.described());
        let message = format!("`{}` cannot compare {a} with {b}", comparison.sign());
        self.fail(Diagnostic::error("wrong-type", message).at(left.1, a).at(right.1, b).help(help))
    }

    fn membership(&mut self, word: Operand, language: Operand, span: Span) -> NodeId {
        let whole = if self.node(language.0).ty == Type::Word {
            language.0
        } else {
            self.as_language(language.0, language.1)
        };
        if self.node(word.0).ty != Type::Word {
            return self.mismatch(word, "a word", "a word goes in quotes, like `\"01\"`; for one language within another, write `A <= B`");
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
                    Diagnostic::warning("word-outside-alphabet", message)
                        .at(word.1, "never in the language")
                        .help(help),
                );
            }
        }
        self.apply(Op::Member, vec![word.0, whole], Type::Truth, span)
    }
}

/// What to write instead of a name that other tools have.
fn habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "union" => "write `A | B`",
        "intersect" | "intersection" => "write `A & B`",
        "complement" => "write `~A`",
        "difference" => "write `A - B`",
        "concat" | "concatenate" => "write `A . B`",
        "star" | "kleene" => "write `A*`",
        "equiv" | "equivalent" | "equal" | "equals" => "write `A == B`",
        "accepts" | "matches" => "write `\"ab\" in A`",
        "epsilon" | "lambda" => "the empty word is `eps`",
        "Sigma" | "sigma" => "one symbol of the alphabet is `any`",
        "to_dfa" => "write `determinize(A)`",
        "to_regex" => "write `regex(A)`",
        "exit" | "quit" | "help" => "in the REPL, commands begin with a colon: `:help`, `:quit`",
        _ => return None,
    })
}
