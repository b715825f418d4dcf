//! Calls of users' functions and of built-in ones.

use super::lowerer::{Lowerer, Operand};
use super::scope::{DefinitionId, DefinitionKind, Function};
use super::symbols::shown;
use crate::automata::operations::digit_values;
use crate::automata::{SymbolSet, word_of};
use crate::diagnostic::{Code, Diagnostic, backticked, counted};
use crate::ir::{Alphabet, Builtin, Node, NodeId, Op, Parameter, Returns, Shape, Type};
use crate::source::Span;
use crate::spelling;
use crate::syntax::ast::{Atom, Expr, Quoting};

/// `regex` also takes any number of states.
fn parameters_of(builtin: Builtin, given: usize) -> Vec<Parameter> {
    match builtin {
        Builtin::Regex if given > 1 => {
            [vec![Parameter::WithStates], vec![Parameter::StateName; given - 1]].concat()
        }
        _ => builtin.signature().parameters.to_vec(),
    }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, name: &Atom, arguments: &[Expr], span: Span) -> NodeId {
        let builtin = Builtin::named(&name.text).filter(|_| !self.is_defined(&name.text));
        let parameters =
            builtin.map(|builtin| parameters_of(builtin, arguments.len())).unwrap_or_default();
        let lower = |(index, argument): (usize, &Expr)| {
            let literal = parameters
                .get(index)
                .and_then(|&parameter| self.literal_argument(parameter, argument));
            (literal.unwrap_or_else(|| self.expr(argument)), argument.span)
        };
        let operands: Vec<_> = arguments.iter().enumerate().map(lower).collect();
        self.call_on(name, &operands, span)
    }

    pub(super) fn call_on(&mut self, name: &Atom, arguments: &[Operand], span: Span) -> NodeId {
        let defined = self.resolve(&name.text, name.span);
        if defined.is_none()
            && let Some(builtin) = Builtin::named(&name.text)
        {
            return self.builtin(builtin, name.span, arguments, span);
        }
        let values: Vec<_> = arguments.iter().map(|argument| argument.0).collect();
        let is_word = |value| self.compiler.program.is_one_word(value) || value == NodeId::UNKNOWN;
        match (defined, &values[..]) {
            (Some((_, DefinitionKind::Value(called))), &[word])
                if is_word(word)
                    && !is_word(called)
                    && !matches!(
                        self.node(called).ty,
                        Type::Number | Type::Truth | Type::Proof(_)
                    ) =>
            {
                let called = (called, name.span);
                self.sites.push(called);
                match self.node(called.0).ty {
                    Type::Machine(_) => {
                        self.call_builtin(Builtin::Run, &[called, arguments[0]], span)
                    }
                    _ => self.membership(arguments[0], called, span),
                }
            }
            (Some((Some(id), DefinitionKind::Function(function))), _) => {
                let usage = self.compiler.definition(id).usage();
                let fits = self.check_arity(&usage, function.parameters.len(), values.len(), span);
                if !fits || values.contains(&NodeId::UNKNOWN) {
                    return NodeId::UNKNOWN;
                }
                self.expand(id, &function, values, span)
            }
            (Some((_, DefinitionKind::Value(NodeId::UNKNOWN))), _) => NodeId::UNKNOWN,
            (defined, &[only])
                if name.text == "L" && matches!(self.node(only).ty, Type::Language(_)) =>
            {
                let code = if defined.is_some() { Code::NotAFunction } else { Code::UndefinedName };
                let inner = self.text(arguments[0].1).to_owned();
                self.fail(
                    Diagnostic::error(code, "there is no function `L`")
                        .at(name.span, "not needed")
                        .help(format!(
                            "write just {}, which stands for its language",
                            backticked(&inner)
                        ))
                        .edit(name.span, ""),
                )
            }
            (None, _) => self.undefined(&name.text, name.span),
            (Some(_), _) => self.fail(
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
            let message = format!("{} takes {}", backticked(name), counted(wanted, "argument"));
            let help = match name {
                "contains" | "starts_with" | "ends_with" if given == 2 => {
                    format!("it gives a language: write `w in {name}(\"ab\")`")
                }
                _ => format!("write {}", backticked(usage)),
            };
            self.report(
                Diagnostic::error(Code::WrongArity, message)
                    .at(span, format!("{given} given"))
                    .help(help),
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
        if let Some(&known) = self.unit.expansions.get(&(id, values.clone())) {
            return known;
        }
        let mut scope = function.scope.clone();
        let mut body = self.inner(&mut scope);
        for (parameter, &value) in function.parameters.iter().zip(&values) {
            body.bind(parameter, value);
        }
        body.call_site.get_or_insert(span);
        let value = body.expr(&function.body);
        self.unit.expansions.insert((id, values), value);
        value
    }

    /// Whether a value is the result of `regex` or `simplify`, which have no table to fill in.
    pub(super) fn is_found_regex(&self, value: NodeId) -> bool {
        matches!(self.node(value).op, Op::Call(Builtin::Regex | Builtin::Simplify))
    }

    /// A built-in function that a sign stands for, whatever the script has named so.
    pub fn call_builtin(&mut self, builtin: Builtin, arguments: &[Operand], span: Span) -> NodeId {
        self.builtin(builtin, span, arguments, span)
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        name: Span,
        arguments: &[Operand],
        span: Span,
    ) -> NodeId {
        let signature = builtin.signature();
        let parameters = parameters_of(builtin, arguments.len());
        if !self.check_arity(signature.usage, parameters.len(), arguments.len(), span) {
            return NodeId::UNKNOWN;
        }
        let pairs = parameters.into_iter().zip(arguments);
        let mut operands: Vec<_> = pairs
            .map(|(parameter, &argument)| self.argument(builtin, parameter, argument))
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
            Builtin::Substitute => operands[1] = self.as_language(operands[1], arguments[1].1),
            Builtin::Regex | Builtin::Simplify => {
                let notation = Op::Notation(self.scope.setting.notation.unwrap_or_default());
                operands.push(self.leaf(notation, Type::Number, Alphabet::default(), name));
            }
            Builtin::Follows if self.is_found_regex(operands[1]) => {
                return self.fail(
                    Diagnostic::error(Code::WrongType, "`follows` checks automata, and this gives a regex")
                        .at(arguments[1].1, "not a table")
                        .help("compare your regex with `==`, and your steps with `explain regex(A, \"p\")`"),
                );
            }
            Builtin::Multiples => self.check_digits(span),
            Builtin::Value => {
                operands.push(self.any(name));
                self.check_digits(span);
            }
            // Its words are over the alphabet in force, whatever that of the symbols that it
            // counts.
            Builtin::CountMod => {
                let alphabet = self.node(operands[3]).alphabet.clone();
                return self.add_node(Node { op: Op::Call(builtin), operands, ty, alphabet }, span);
            }
            _ => {}
        }
        self.apply(Op::Call(builtin), operands, ty, span)
    }

    fn check_digits(&mut self, span: Span) {
        if let Some(alphabet) = self.scope.setting.alphabet.clone()
            && digit_values(&alphabet).is_none()
        {
            let message = format!("the alphabet {} is not the digits of a base", shown(&alphabet));
            let help =
                "declare the digits from 0 up, like `alphabet {0, 1}` or `alphabet {0..9, a..f}`";
            self.report(
                Diagnostic::error(Code::NotDigits, message)
                    .at(span, "reads words as numerals")
                    .help(help),
            );
        }
    }

    /// An argument that is the name of a file or of a state, and no expression.
    fn literal_argument(&mut self, parameter: Parameter, argument: &Expr) -> Option<NodeId> {
        let literal = argument.as_atom().filter(|atom| atom.quoting != Quoting::Name);
        Some(match (parameter, literal) {
            (Parameter::Path, Some(file)) if file.quoting != Quoting::Numeral => self.load(file),
            (Parameter::Path, _)
                if self.text(argument.span).contains('.')
                    && !self.text(argument.span).contains('"') =>
            {
                let quoted = spelling::quoted(self.text(argument.span), '"');
                self.fail(
                    Diagnostic::error(Code::WrongType, "the name of a file goes in quotes")
                        .at(argument.span, "read as an expression")
                        .propose("write", argument.span, &quoted),
                )
            }
            (Parameter::StateName, Some(state)) => {
                // Not a word of the language, so it adds nothing to the alphabet.
                let alphabet = Alphabet { symbols: SymbolSet::default().into(), declared: false };
                self.leaf(Op::Word(word_of(&state.text)), Type::Word, alphabet, state.span)
            }
            (Parameter::Path, _) => {
                let operand = self.operand(argument);
                self.mismatch(
                    operand,
                    "the name of a file, written out in quotes,",
                    "write `load(\"file\")`",
                )
            }
            _ => return None,
        })
    }

    fn argument(&mut self, builtin: Builtin, parameter: Parameter, mut operand: Operand) -> NodeId {
        if parameter == Parameter::Word {
            operand.0 = self.as_word(operand).unwrap_or(operand.0);
        }
        let ty = self.node(operand.0).ty;
        let usage = &format!("write `{}`", builtin.signature().usage);
        let (wanted, help): (_, &str) = match (parameter, ty) {
            (
                Parameter::Machine | Parameter::LanguageOrMachine | Parameter::WithStatesOrMachine,
                Type::Machine(_),
            )
            | (Parameter::Word | Parameter::StateName, Type::Word)
            | (Parameter::Proof, Type::Proof(_))
            | (Parameter::Number, Type::Number)
            | (Parameter::Path, _) => return operand.0,
            (Parameter::Regex, _) if builtin == Builtin::Thompson && self.is_joining(operand.0) => {
                return self.joining(operand);
            }
            (Parameter::Regex, _) if !ty.is_regex() => {
                ("a regex", "`regex(L)` gives a regex for any language")
            }
            (Parameter::Proof, _) => ("a `pumping` or `fooling` block", usage),
            (Parameter::Machine, _) => {
                ("a Moore or Mealy machine", "to run an automaton on a word, write `\"ab\" in A`")
            }
            (Parameter::Word, Type::Language(_)) if builtin == Builtin::Length => {
                ("a word", "the number of words is `size(L)`, and of states `states(A)`")
            }
            (Parameter::Word, _) => {
                ("a word", "a word goes in quotes, like `\"01\"`, or in brackets, like `[coin]`")
            }
            (Parameter::StateName, _) => ("the name of a state in quotes", usage),
            (Parameter::Number, Type::Word) if builtin == Builtin::Count => {
                ("a number", "to count a symbol in a word, write `occurrences(w, \"a\")`")
            }
            (Parameter::Number, _) => ("a number", usage),
            (Parameter::WithStates | Parameter::WithStatesOrMachine | Parameter::Dfa, _) => {
                if builtin == Builtin::Follows {
                    operand.0 = self.as_construction(operand);
                }
                return self.with_states(builtin, parameter, operand);
            }
            _ => return self.as_language(operand.0, operand.1),
        };
        self.mismatch(operand, wanted, help)
    }

    fn is_joining(&self, value: NodeId) -> bool {
        let program = &self.compiler.program;
        program.joined_languages(program.unwidened(value)).is_some()
    }

    /// An argument of `thompson` that joins automata, each of which must have promised states.
    fn joining(&mut self, (value, span): Operand) -> NodeId {
        let program = &self.compiler.program;
        let lacks_states = |&part: &NodeId| {
            let ty = self.node(part).ty;
            !ty.is_regex() && !ty.is_automaton() && program.joined_languages(part).is_none()
        };
        let Some(part) = program.joined_parts(value, |_| false).into_iter().find(lacks_states)
        else {
            return value;
        };
        let place = Some(program.span(part)).filter(|&place| span.contains(place)).unwrap_or(span);
        self.fail(
            Diagnostic::error(Code::NoStates, "only automata and regexes can be joined by ε edges")
                .at(place, "a language here has no promised states")
                .help("say which automaton you mean, such as `minimize(…)` of it"),
        )
    }

    /// Where a construction is wanted, `A . B` and `A*` mean `thompson` of them.
    pub(super) fn as_construction(&mut self, (value, span): Operand) -> NodeId {
        let op = &self.node(self.compiler.program.unwidened(value)).op;
        if !matches!(op, Op::Concat | Op::Repeat(_) | Op::RepeatBy { .. }) {
            return value;
        }
        let operands = vec![self.joining((value, span))];
        self.apply(Op::Call(Builtin::Thompson), operands, Type::Language(Shape::Nfa), span)
    }

    /// An argument whose states must be promised.
    fn with_states(
        &mut self,
        builtin: Builtin,
        parameter: Parameter,
        (value, span): Operand,
    ) -> NodeId {
        let is_written = self.compiler.program.as_constant(value).is_some();
        let is_union = self.node(value).op == Op::Union;
        match self.node(value).ty.shape() {
            Some(Shape::Rational | Shape::Opaque) if builtin == Builtin::Follows && is_union => {
                let text = format!("thompson({})", self.text(span));
                self.fail(
                    Diagnostic::error(Code::NoStates, "only DFAs have a product to follow")
                        .at(span, "not all of these are DFAs")
                        .propose("for the union by ε edges, write", span, &text),
                )
            }
            Some(Shape::Rational | Shape::Opaque | Shape::Grammar) => {
                let message =
                    format!("`{}` needs an automaton, but this is only a language", builtin.name());
                self.fail(
                    Diagnostic::error(Code::NoStates, message)
                        .at(span, "its words are fixed, but not its states")
                        .help("say which automaton you mean, such as `minimize(…)` of it")
                        .edit(span, format!("minimize({})", self.text(span))),
                )
            }
            Some(Shape::Nfa) if parameter == Parameter::Dfa && is_written => {
                self.mismatch((value, span), "a DFA", "`determinize(A)` makes a DFA of it")
            }
            _ => self.as_language(value, span),
        }
    }
}
