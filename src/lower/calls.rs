//! Calls of users' functions and of built-in ones.

use super::expressions::Operand;
use super::symbols::shown;
use super::{DefinitionId, Function, Lowerer, Meaning};
use crate::automata::operations::digit_values;
use crate::automata::{SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, counted};
use crate::ir::{Alphabet, Builtin, NodeId, Op, Parameter, Returns, Shape, Type};
use crate::source::Span;
use crate::syntax::ast::{Atom, Expr, ExprKind, Quoting};

impl Lowerer<'_> {
    pub(super) fn call(&mut self, name: &Atom, arguments: &[Expr], span: Span) -> NodeId {
        let meaning = match self.local(&name.text) {
            Some(_) => None,
            None => self.global(&name.text, name.span),
        };
        let hidden = meaning.is_some() || self.local(&name.text).is_some();
        if let Some(builtin) = Builtin::named(&name.text).filter(|_| !hidden) {
            return self.builtin(builtin, name.span, arguments, span);
        }
        let values: Vec<_> = arguments.iter().map(|argument| self.expr(argument)).collect();
        match meaning {
            Some((id, Meaning::Function(function))) => {
                let usage = format!("{}({})", name.text, function.parameters.join(", "));
                if !self.check_arity(&usage, function.parameters.len(), values.len(), span)
                    || values.contains(&NodeId::UNKNOWN)
                {
                    return NodeId::UNKNOWN;
                }
                self.expand(id, &function, values, span)
            }
            Some((_, Meaning::Value(NodeId::UNKNOWN))) => NodeId::UNKNOWN,
            _ if !hidden => self.undefined(&name.text, name.span),
            _ => self.fail(
                Diagnostic::error(
                    Code::NotAFunction,
                    format!("{} is not a function", backticked(&name.text)),
                )
                .at(name.span, "a value")
                .help("to test a word, write `\"ab\" in A`; to concatenate, write `A . (B)`"),
            ),
        }
    }

    fn check_arity(&mut self, usage: &str, wanted: usize, given: usize, span: Span) -> bool {
        if wanted != given {
            let name = usage.split('(').next().unwrap_or(usage);
            self.report(
                Diagnostic::error(
                    Code::WrongArity,
                    format!("{} takes {}", backticked(name), counted(wanted, "argument")),
                )
                .at(span, format!("{given} given"))
                .help(format!("write {}", backticked(usage))),
            );
        }
        wanted == given
    }

    fn expand(
        &mut self,
        id: DefinitionId,
        function: &Function,
        values: Vec<NodeId>,
        span: Span,
    ) -> NodeId {
        let key = (id, values);
        if let Some(&known) = self.unit.expansions.get(&key) {
            return known;
        }
        let mut scope = function.scope.clone();
        let mut body = self.inner(&mut scope);
        body.locals = function.parameters.iter().cloned().zip(key.1.iter().copied()).collect();
        body.call_site.get_or_insert(span);
        let value = body.expr(&function.body);
        self.unit.expansions.insert(key, value);
        value
    }

    fn builtin(&mut self, builtin: Builtin, name: Span, arguments: &[Expr], span: Span) -> NodeId {
        let signature = builtin.signature();
        if !self.check_arity(signature.usage, signature.parameters.len(), arguments.len(), span) {
            arguments.iter().for_each(|argument| _ = self.expr(argument));
            return NodeId::UNKNOWN;
        }
        let pairs = signature.parameters.iter().zip(arguments);
        let mut operands: Vec<_> = pairs
            .map(|(&parameter, argument)| self.argument(builtin, parameter, argument))
            .collect();
        let first = self.node(operands[0]).ty;
        let ty = match signature.returns {
            Returns::Loaded => return operands[0],
            Returns::Always(ty) => ty,
            Returns::SameAutomaton if first == Type::Language(Shape::Dfa) => first,
            Returns::SameAutomaton => Type::Language(Shape::Nfa),
            Returns::Reversal => {
                Type::Language(if first.is_automaton() { Shape::Nfa } else { Shape::Opaque })
            }
            Returns::Minimal if matches!(first, Type::Machine(_)) => first,
            Returns::Minimal => Type::Language(Shape::Dfa),
            Returns::Builder => {
                operands.push(self.any(name));
                Type::Language(Shape::Opaque)
            }
        };
        match builtin {
            Builtin::Universal => self.warn_of_doubtful_alphabet(operands[0], span),
            Builtin::Substitute => operands[1] = self.as_language(operands[1], arguments[1].span),
            Builtin::Regex | Builtin::Simplify => {
                let notation = Op::Notation(self.scope.setting.notation.unwrap_or_default());
                operands.push(self.leaf(notation, Type::Number, Alphabet::default(), name));
            }
            Builtin::Multiples => self.check_digits(span),
            _ => {}
        }
        self.apply(Op::Call(builtin), operands, ty, span)
    }

    fn check_digits(&mut self, span: Span) {
        if let Some(alphabet) =
            self.scope.setting.alphabet.clone().filter(|alphabet| digit_values(alphabet).is_none())
        {
            self.report(
                Diagnostic::error(
                    Code::NotDigits,
                    format!("the alphabet {} is not the digits of a base", shown(&alphabet)),
                )
                .at(span, "reads words as numerals")
                .help(
                    "declare the digits from 0 up, like `alphabet {0, 1}` or `alphabet {0..9, \
                     a..f}`",
                ),
            );
        }
    }

    fn argument(&mut self, builtin: Builtin, parameter: Parameter, argument: &Expr) -> NodeId {
        let literal = match &argument.kind {
            ExprKind::Atom(atom) if atom.quoting != Quoting::Name => Some(atom),
            _ => None,
        };
        match (parameter, literal) {
            (Parameter::Path, Some(file)) if file.quoting != Quoting::Numeral => {
                return self.load(file);
            }
            (Parameter::StateName, Some(state)) => {
                // Not a word of the language, so it adds nothing to the alphabet.
                let alphabet = Alphabet { symbols: SymbolSet::default().into(), declared: false };
                return self.leaf(Op::Word(word_of(&state.text)), Type::Word, alphabet, state.span);
            }
            _ => {}
        }
        let operand = (self.expr(argument), argument.span);
        let (ty, usage) =
            (self.node(operand.0).ty, format!("write `{}`", builtin.signature().usage));
        match (parameter, ty) {
            (
                Parameter::Machine | Parameter::LanguageOrMachine | Parameter::StandingOrMachine,
                Type::Machine(_),
            )
            | (Parameter::Word | Parameter::StateName, Type::Word)
            | (Parameter::Number, Type::Number) => operand.0,
            (Parameter::Machine, _) => self.mismatch(
                operand,
                "a Moore or Mealy machine",
                "to run an automaton on a word, write `\"ab\" in A`",
            ),
            (Parameter::Word, _) => self.mismatch(
                operand,
                "a word",
                "a word goes in quotes, like `\"01\"`, or in brackets, like `[coin]`",
            ),
            (Parameter::StateName, _) => {
                self.mismatch(operand, "the name of a state in quotes", &usage)
            }
            (Parameter::Number, _) => self.mismatch(operand, "a number", &usage),
            (Parameter::Path, _) => {
                self.mismatch(operand, "the name of a file, written out in quotes,", &usage)
            }
            (Parameter::Regex, _) if !ty.is_regex() => {
                self.mismatch(operand, "a regex", "`regex(L)` gives a regex for any language")
            }
            (Parameter::Standing | Parameter::StandingOrMachine | Parameter::Dfa, _) => {
                self.standing(builtin, parameter, operand)
            }
            _ => self.as_language(operand.0, operand.1),
        }
    }

    fn standing(
        &mut self,
        builtin: Builtin,
        parameter: Parameter,
        (value, span): Operand,
    ) -> NodeId {
        let is_written_nfa = self.compiler.program.as_given(value).is_some();
        match self.node(value).ty.shape() {
            Some(Shape::Rational | Shape::Opaque) => self.fail(
                Diagnostic::error(
                    Code::NoStates,
                    format!("`{}` needs an automaton, but this is only a language", builtin.name()),
                )
                .at(span, "its words are fixed, but not its states")
                .help("say which automaton you mean, such as `minimize(…)` of it"),
            ),
            Some(Shape::Nfa) if parameter == Parameter::Dfa && is_written_nfa => {
                self.mismatch((value, span), "a DFA", "`determinize(A)` makes a DFA of it")
            }
            _ => self.as_language(value, span),
        }
    }
}
