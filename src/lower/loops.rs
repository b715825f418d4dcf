//! `for`: a loop is unrolled, so its values must be known before the script runs.

use super::lowerer::Lowerer;
use crate::automata::{Symbol, Word};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::ir::{Alphabet, NodeId, Op, Type};
use crate::source::Span;
use crate::spelling::{self, Arithmetic};
use crate::syntax::ast::{Atom, Expr, ExprKind, Quoting, Statement, StatementKind};

const MAX_ROUNDS: usize = 100_000;

/// A deeper sum is not worked out for the end of a range.
const MAX_DEPTH: usize = 8;

impl Lowerer<'_> {
    /// The value of a small sum or product of numerals.
    fn known_number(&self, id: NodeId, depth: usize) -> Option<i64> {
        let node = self.node(id);
        let operand = |index: usize| self.known_number(node.operands[index], depth.checked_sub(1)?);
        match &node.op {
            Op::Number(number) => i64::try_from(number).ok(),
            Op::Arithmetic(Arithmetic::Add) => operand(0)?.checked_add(operand(1)?),
            Op::Arithmetic(Arithmetic::Subtract) => operand(0)?.checked_sub(operand(1)?),
            Op::Arithmetic(Arithmetic::Multiply) => operand(0)?.checked_mul(operand(1)?),
            _ => None,
        }
    }

    fn counted_values(&mut self, ends: &[Atom; 2], span: Span) -> Option<Vec<NodeId>> {
        let [first, last] = ends.each_ref().map(|end| self.atom(end));
        let [first, last] = [first, last].map(|end| {
            self.known_number(end, MAX_DEPTH).and_then(|number| usize::try_from(number).ok())
        });
        let numbers = (first?..=last?).take(MAX_ROUNDS + 1);
        Some(
            numbers
                .map(|number| {
                    self.leaf(Op::Number(number.into()), Type::Number, Alphabet::default(), span)
                })
                .collect(),
        )
    }

    /// The words of a set that lists them, in its order.
    fn listed_words(&mut self, set: NodeId, span: Span) -> Option<Vec<NodeId>> {
        let members = if self.node(set).op == Op::Union {
            self.node(set).operands.clone()
        } else {
            vec![set]
        };
        let mut words = Vec::new();
        for member in members {
            match self.node(member).op.clone() {
                Op::Symbols(symbols) => words.extend(
                    symbols.iter().take(MAX_ROUNDS + 1).map(|symbol| self.word(vec![symbol], span)),
                ),
                Op::Any => {
                    let symbols: Vec<Symbol> =
                        self.node(member).alphabet.symbols.iter().take(MAX_ROUNDS + 1).collect();
                    words.extend(
                        symbols.into_iter().map(|symbol| self.word(Word::from([symbol]), span)),
                    );
                }
                _ => words.push(self.as_word((member, span))?),
            }
        }
        Some(words)
    }

    fn loop_values_of(&mut self, values: &Expr) -> Option<Vec<NodeId>> {
        let is_numeral = |atom: &Atom| atom.quoting == Quoting::Numeral;
        let is_number = |atom: &Atom| is_numeral(atom) || self.value_of_name(&atom.text).is_some();
        match &values.kind {
            ExprKind::Range(ends) if ends.iter().all(is_number) => {
                self.counted_values(ends, values.span)
            }
            ExprKind::Set(members) => {
                let mut all = Vec::new();
                for member in members {
                    let is_word =
                        member.as_atom().is_some_and(|atom| atom.quoting == Quoting::Double);
                    match &member.kind {
                        ExprKind::Range(_) => all.extend(self.loop_values_of(member)?),
                        // A word to be tested may have a symbol that the alphabet lacks.
                        _ if is_word
                            || member.as_atom().is_none_or(|atom| {
                                is_numeral(atom) || self.is_defined(&atom.text)
                            }) =>
                        {
                            let value = self.expr(member);
                            all.push(if self.node(value).ty == Type::Number {
                                value
                            } else {
                                self.as_word((value, member.span))?
                            });
                        }
                        _ => {
                            let value = self.member(member);
                            all.extend(self.listed_words(value, member.span)?);
                        }
                    }
                }
                Some(all)
            }
            _ => {
                let set = self.expr(values);
                self.listed_words(set, values.span)
            }
        }
    }

    pub(super) fn unroll(&mut self, variable: &Atom, values: &Expr, body: &[Statement]) {
        use StatementKind::{Assert, Bare, Broken, Explain, For, Print};
        self.check_new_names(std::slice::from_ref(variable));
        let errors = self.error_count();
        let rounds = self.loop_values_of(values).filter(|rounds| rounds.len() <= MAX_ROUNDS);
        if rounds.is_none() && self.error_count() == errors {
            self.report(
                Diagnostic::error(Code::WrongType, format!("a loop needs a list of at most {MAX_ROUNDS} words or numbers"))
                    .at(values.span, "not such a list")
                    .help("write `{\"a\", \"ab\"}` or `1..5`; for all words of a language, write `A <= B`"),
            );
        }
        let is_allowed = |statement: &&Statement| {
            matches!(
                statement.kind,
                Assert { .. } | Print(_) | Bare(_) | Explain(_) | For { .. } | Broken(_)
            )
        };
        if let Some(stray) = body.iter().find(|statement| !is_allowed(statement)) {
            let message = "a loop holds only `print`, `assert` and `explain`";
            let error = Diagnostic::error(Code::MisplacedLine, message);
            return self.report(error.at(stray.span, "inside a loop").help(
                "put it before the loop; for a value that depends on `k`, define `let f(k) = …`",
            ));
        }
        for value in rounds.into_iter().flatten() {
            let shown = match &self.node(value).op {
                Op::Word(word) => spelling::word(word),
                Op::Number(number) => number.to_string(),
                _ => self.text(self.compiler.program.span(value)).to_owned(),
            };
            self.loop_values.push(format!("{} = {}", brief(&variable.text), brief(&shown)));
            self.bind(variable, value);
            for statement in body {
                if self.spend(statement.span) {
                    self.statement(statement);
                }
            }
            self.locals.pop();
            self.loop_values.pop();
            if self.error_count() > errors {
                break;
            }
        }
    }
}
