//! The code of the built-in functions.

use super::evaluator::{
    Evaluator, Unready, Want, bad_argument, ill_typed, no_shortest_word, refuse,
};
use super::value::Value;
use crate::automata::claims::{numeral_value, occurrences};
use crate::automata::decide::first_word;
use crate::automata::learn::{learn, test_words};

use crate::automata::operations::{self, Ends};
use crate::automata::structure::{are_isomorphic, is_minimal};
use crate::automata::to_regex::{Operators, regex_of, simplify};
use crate::automata::{
    Automaton, Budget, Connective, Dfa, Limit, Machine, NamedAutomaton, Names, Nfa, Regex,
    StateDiagram, Term, counting,
};
use crate::diagnostic::{Code, Diagnostic, backticked, backticked_symbol, brief_word, counted};
use crate::ir::{Builtin, NodeId, Type};
use std::sync::Arc;

fn language(automaton: impl Into<Automaton>) -> Value {
    Value::Term(Term::Leaf(automaton.into()))
}

fn machine(diagram: StateDiagram, budget: &Budget) -> Result<Value, Limit> {
    Ok(Value::Machine(Arc::new(Machine::new(Arc::new(diagram), budget)?)))
}

impl Evaluator<'_> {
    pub(super) fn call(&mut self, id: NodeId, builtin: Builtin) -> Result<Value, Unready> {
        if let Some(value) = self.described_call(id, builtin)? {
            return Ok(value);
        }
        let arguments = &self.program.node(id).operands[..];
        let budget = self.budget;
        let first = arguments[0];
        let on_machine = matches!(self.program.node(first).ty, Type::Machine(_));
        let pieces = |front, back| {
            let automaton = self.term_of(first)?.to_automaton(budget)?;
            Ok::<_, Unready>(language(operations::pieces(
                &automaton,
                Ends { front, back },
                budget,
            )?))
        };
        let on_both = |operation: fn(&Automaton, &Automaton, &Budget) -> Result<Nfa, Limit>| {
            let [left, right] = self.automata([first, arguments[1]])?;
            Ok::<_, Unready>(language(operation(&left, &right, budget)?))
        };
        let padded = |front: bool, back: bool| {
            let middle = self.regex_of(first)?;
            let anything = self.regex_of(arguments[1])?.star();
            let parts = [front.then(|| anything.clone()), Some(middle), back.then_some(anything)];
            Ok::<_, Unready>(Value::Regex(Regex::concat(parts.into_iter().flatten().collect())))
        };
        Ok(match builtin {
            Builtin::Determinize => {
                Value::Automaton(self.automaton_of(first)?.determinized(budget)?)
            }
            Builtin::Minimize if on_machine => {
                machine(self.machine_of(first)?.minimized(budget)?, budget)?
            }
            Builtin::Minimize => Value::Automaton(self.minimal(first)?),
            Builtin::Complete => Value::Automaton(self.automaton_of(first)?.completed()),
            Builtin::Trim => Value::Automaton(self.automaton_of(first)?.trimmed(budget)?),
            Builtin::Thompson => Value::Automaton(self.thompson(first)?),
            Builtin::RemoveEpsilon => {
                Value::Automaton(self.automaton_of(first)?.without_epsilon(budget)?)
            }
            Builtin::Regex if arguments.len() > 2 => {
                Value::Regex(self.eliminations_of(id, &self.automaton_of(first)?)?.result)
            }
            Builtin::Regex | Builtin::Simplify => {
                self.short_regex(first, self.program.operators_for(id))?
            }
            Builtin::Reverse => Value::Term(self.term_of(first)?.reversed(budget)?),
            Builtin::Prefixes => pieces(false, true)?,
            Builtin::Suffixes => pieces(true, false)?,
            Builtin::Factors => pieces(true, true)?,
            Builtin::Shuffle => on_both(operations::shuffle)?,
            Builtin::SymmetricDifference => self.combine(Connective::Xor, arguments)?,
            Builtin::LeftQuotient => on_both(operations::left_quotient)?,
            Builtin::RightQuotient => on_both(operations::right_quotient)?,
            Builtin::Substitute => self.substitute(arguments)?,
            Builtin::Contains => padded(true, true)?,
            Builtin::StartsWith => padded(false, true)?,
            Builtin::EndsWith => padded(true, false)?,
            Builtin::CountMod => self.count_mod(id, arguments)?,
            Builtin::Multiples => match self.count_of(first)? {
                0 => return bad_argument("nothing is divided by 0", "give a number from 1 up"),
                divisor => language(operations::multiples(self.alphabet(id), divisor, budget)?),
            },
            Builtin::WordsTo | Builtin::WordsFrom => self.words_at(builtin, arguments)?,
            Builtin::Empty => Value::Truth(self.is_empty(id, &self.term_of(first)?)?),
            Builtin::Finite => Value::Truth(counting::is_finite(&self.term_of(first)?, budget)?),
            Builtin::Universal => {
                let missing =
                    Term::pair(Connective::Minus, &self.everything(first)?, &self.term_of(first)?);
                Value::Truth(self.is_empty(id, &missing)?)
            }
            Builtin::Deterministic => Value::Truth(self.automaton_of(first)?.is_deterministic()),
            Builtin::Minimal => Value::Truth(is_minimal(&*self.dfa_as_written(first)?, budget)?),
            Builtin::Isomorphic => {
                self.await_all(arguments, Want::Automaton)?;
                let (left, right) =
                    (self.dfa_as_written(first)?, self.dfa_as_written(arguments[1])?);
                Value::Truth(are_isomorphic(&left, &right, budget)?)
            }
            Builtin::States if on_machine => {
                Value::Number(self.machine_of(first)?.diagram.states.len().into())
            }
            Builtin::States => Value::Number(self.automaton_of(first)?.state_count().into()),
            Builtin::Count => {
                let length = self.count_of(arguments[1])?;
                Value::Number(counting::count(&self.term_of(first)?, length, budget)?.into())
            }
            Builtin::Size => match counting::size(&self.term_of(first)?, budget)? {
                Some(size) => Value::Number(size.into()),
                None => {
                    return bad_argument(
                        "this language is infinite, so it has no size",
                        "test it with `finite(L)`, or count one length with `count(L, n)`",
                    );
                }
            },
            Builtin::Shortest => match first_word(&self.term_of(first)?, budget)? {
                Some(word) => Value::Word(Arc::new(word)),
                None => return no_shortest_word(),
            },
            Builtin::Words => Value::listing(counting::first_words(
                &self.term_of(first)?,
                self.count_of(arguments[1])?,
                budget,
            )?),
            Builtin::Sample => self.sample(arguments)?,
            Builtin::Run => self.run(arguments)?,
            Builtin::ToMealy => machine(self.machine_of(first)?.to_mealy(), budget)?,
            Builtin::ToMoore => machine(self.machine_of(first)?.to_moore(budget)?, budget)?,
            Builtin::Learn => {
                let (dfa, ..) = learn(&self.minimal(first)?.explicit_dfa(budget)?.0, 0, budget)?;
                Value::Automaton(NamedAutomaton::new(dfa.into(), Names::numbers()))
            }
            Builtin::Tests => {
                Value::listing(test_words(&self.minimal(first)?.explicit_dfa(budget)?.0, budget)?)
            }
            Builtin::ToGrammar => Value::Grammar(Arc::new(self.to_grammar(first)?)),
            Builtin::Proves => Value::Truth(self.proves(first, arguments[1])?),
            Builtin::Regular => Value::Truth(self.is_regular(first)?),
            Builtin::Distinguish => self.distinguish(arguments)?,
            Builtin::Follows => Value::Truth(self.follows(first, arguments[1])?),
            Builtin::Length => Value::Number(self.word_of(first)?.len().into()),
            Builtin::Occurrences => {
                let language = self.term_of(arguments[1])?;
                Value::Number(occurrences(&self.word_of(first)?, &language, budget)?.into())
            }
            Builtin::Value => {
                match numeral_value(&self.word_of(first)?, self.alphabet(arguments[1]), budget)? {
                    Some(value) => Value::Number(value),
                    None => {
                        return bad_argument(
                            "this word is not a numeral",
                            "use only the digits that are the alphabet",
                        );
                    }
                }
            }
            Builtin::Abs => Value::Number(self.number_of(first)?.magnitude().clone().into()),
            Builtin::Load => return ill_typed(),
        })
    }

    fn automata<const N: usize>(&self, ids: [NodeId; N]) -> Result<[Automaton; N], Unready> {
        self.await_all(&ids, Want::Term)?;
        let built = ids.iter().map(|&id| Ok(self.term_of(id)?.to_automaton(self.budget)?));
        built.collect::<Result<Vec<_>, Unready>>()?.try_into().or_else(|_| ill_typed())
    }

    fn short_regex(&self, id: NodeId, operators: Operators) -> Result<Value, Unready> {
        Ok(Value::Regex(if self.program.node(id).ty.is_regex() {
            simplify(&self.regex_of(id)?, operators, self.budget)?
        } else {
            regex_of(&self.term_of(id)?.to_automaton(self.budget)?, operators, self.budget)?
        }))
    }

    pub(super) fn minimal(&self, id: NodeId) -> Result<NamedAutomaton, Unready> {
        let minimal = Automaton::Dfa(self.term_of(id)?.to_minimal_dfa(self.budget)?);
        let wide = Term::Leaf(minimal.widened(self.alphabet(id), self.budget)?);
        // New symbols leave it minimal, unless its one state is the dead state.
        let is_empty = !minimal.accepting().contains(&true);
        let dfa =
            if is_empty { wide.to_minimal_dfa(self.budget) } else { wide.to_dfa(self.budget) };
        Ok(NamedAutomaton::of_minimal(dfa?))
    }

    fn dfa_as_written(&self, id: NodeId) -> Result<Arc<Dfa>, Unready> {
        let named = self.automaton_of(id)?;
        if !named.is_deterministic() {
            return bad_argument(
                "a DFA is needed here, but this automaton is not deterministic",
                "`determinize(A)` makes a DFA of it",
            );
        }
        Ok(named.explicit_dfa(self.budget)?.0)
    }

    fn substitute(&self, arguments: &[NodeId]) -> Result<Value, Unready> {
        let word = self.word_of(arguments[1])?;
        let [symbol] = &word[..] else {
            let message = format!("{} is not one symbol", brief_word(&word));
            return bad_argument(
                message,
                "`substitute` replaces one symbol, like `\"a\"` or `[coin]`",
            );
        };
        let [host, guest] = self.automata([arguments[0], arguments[2]])?;
        Ok(language(operations::substitute(&host, symbol, &guest, self.budget)?))
    }

    fn count_mod(&self, id: NodeId, arguments: &[NodeId]) -> Result<Value, Unready> {
        let modulus = self.count_of(arguments[1])?;
        let remainder = self.count_of(arguments[2])?;
        let counted = self.term_of(arguments[0])?;
        let alphabet = self.alphabet(id);
        if modulus == 0 {
            return bad_argument("there are no remainders modulo 0", "give a modulus from 1 up");
        } else if remainder >= modulus && modulus < usize::MAX {
            let message = format!("{remainder} is not a remainder modulo {modulus}");
            return bad_argument(
                message,
                format!("write `count_mod(S, m, r)` with r from 0 to {}", modulus - 1),
            );
        }
        let symbols = self.as_symbols(&counted, self.alphabet(arguments[0]))?.or_else(|word| {
            let message =
                format!("`count_mod` counts symbols, but {} is not one symbol", brief_word(&word));
            bad_argument(message, "give one symbol, like `\"a\"`, or a set of them, like `{a, b}`")
        })?;
        let symbols = symbols.intersection(alphabet);
        Ok(language(operations::count_mod(alphabet, &symbols, modulus, remainder, self.budget)?))
    }

    fn distinguish(&self, arguments: &[NodeId]) -> Result<Value, Unready> {
        let [language, first, second] =
            self.automata([arguments[0], arguments[1], arguments[2]])?;
        let after = |word| operations::left_quotient(&language, word, self.budget).map(Term::from);
        let suffixes = Term::pair(Connective::Xor, &after(&first)?, &after(&second)?);
        match first_word(&suffixes, self.budget)? {
            Some(word) => Ok(Value::Word(Arc::new(word))),
            None => bad_argument(
                "no word tells these two apart: they lead to one state of the minimal DFA",
                "test it first with `left_quotient(L, u) != left_quotient(L, v)`",
            ),
        }
    }

    fn words_at(&self, builtin: Builtin, arguments: &[NodeId]) -> Result<Value, Unready> {
        let automaton = self.automaton_of(arguments[0])?;
        let state = self.state_called(&automaton, arguments[1])?;
        let (nfa, _) = automaton.explicit_nfa(self.budget)?;
        let mut nfa = Arc::unwrap_or_clone(nfa);
        if builtin == Builtin::WordsTo {
            nfa.accepting.fill(false);
            nfa.accepting[state] = true;
        } else {
            nfa.starts = vec![state];
        }
        Ok(language(Automaton::tightest(nfa, self.budget)?))
    }

    fn sample(&self, arguments: &[NodeId]) -> Result<Value, Unready> {
        let length = self.count_of(arguments[1])?;
        let dfa = self.term_of(arguments[0])?.to_minimal_dfa(self.budget)?;
        match counting::sample(&dfa, length, &mut fastrand::Rng::with_seed(self.seed), self.budget)?
        {
            Some(word) => Ok(Value::Word(Arc::new(word))),
            None => bad_argument(
                format!("this language has no word of length {length}"),
                "`count(L, n)` says how many words a length has",
            ),
        }
    }

    fn run(&self, arguments: &[NodeId]) -> Result<Value, Unready> {
        let machine = self.machine_of(arguments[0])?;
        let input = self.word_of(arguments[1])?;
        let run = machine.run(&input, self.budget)?;
        let read = run.states.len() - 1;
        let state = run.states[run.states.len() - 1];
        let Some(next) = input.get(read) else { return Ok(Value::Word(Arc::new(run.output()))) };
        let (name, symbol) = (backticked(machine.diagram.name(state)), backticked_symbol(next));
        let [consumed, written] = [&input[..read], &run.output()].map(brief_word);
        let message = format!("state {name} has no edge on {symbol}");
        let mut error = Diagnostic::error(Code::MissingEdge, message)
            .note(format!(
                "it had read {}, {consumed}, and written {written}",
                counted(read, "symbol")
            ))
            .help(format!("give {name} an edge on {symbol}, or on `else`"));
        if let Some(written) =
            self.program.as_constant(arguments[0]).and_then(|given| given.layout.as_ref())
        {
            error =
                error.at(written.place_of(state, &machine.diagram), "the run stops in this state");
        }
        refuse(error, "this run cannot finish")
    }
}
