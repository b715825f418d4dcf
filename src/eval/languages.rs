//! The operators on languages, in each form that a language can take.

use super::evaluator::{Evaluator, Unready, Want, ill_typed, refuse};
use super::value::Value;
use crate::automata::decide::{any_excess, first_word};
use crate::automata::{
    Automaton, Connective, NamedAutomaton, Names, Regex, SymbolSet, Term, Word, compile, thompson,
};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Builtin, ConstantValue, NodeId, Op, Shape, variable_symbol};
use std::sync::Arc;

/// A longer union of automata is one NFA rather than a term, whose cost grows with its leaves.
const MAX_LAZY_UNION: usize = 8;

impl Evaluator<'_> {
    pub(super) fn compute_value(&mut self, id: NodeId) -> Result<Value, Unready> {
        let node = self.program.node(id);
        let operands = &node.operands[..];
        if let Some(value) = self.described_operation(id)? {
            return Ok(value);
        }
        Ok(match &node.op {
            Op::Unknown => {
                let error =
                    Diagnostic::error(Code::Unchecked, "this depends on something with an error");
                return refuse(error.help("fix that error first"), "cannot be worked out");
            }
            Op::Word(word) => Value::Word(Arc::new(word.clone())),
            Op::Number(number) => Value::Number(number.clone().into()),
            Op::Truth(truth) => Value::Truth(*truth),
            Op::Symbols(set) => Value::Regex(Regex::class(set.clone())),
            Op::Notation(_) | Op::Bound(_) | Op::At => return ill_typed(),
            Op::Any => Value::Regex(Regex::class((*node.alphabet.symbols).clone())),
            Op::Variable(name) => Value::Regex(Regex::symbol(variable_symbol(name))),
            Op::Regex(_) | Op::Concat | Op::Repeat(_) => {
                Value::Regex(self.joined_regex(id, self.regexes_of(operands)?)?)
            }
            Op::RepeatBy { .. } => {
                Value::Regex(self.joined_regex(id, self.regexes_of(&operands[..1])?)?)
            }
            Op::Constant(index) => match &self.program.constant(*index).value {
                ConstantValue::Automaton(named) => Value::Automaton(named.clone()),
                ConstantValue::Machine(machine) => Value::Machine(machine.clone()),
                ConstantValue::Grammar(grammar) => Value::Grammar(grammar.clone()),
                ConstantValue::Regex(regex) => Value::Regex(regex.clone()),
                ConstantValue::Words(automaton) => Value::Term(Term::Leaf(automaton.clone())),
            },
            Op::Union => self.union(operands)?,
            Op::SetBuilder => self.set_builder(id)?,
            Op::Proof(_) => Value::Proof,
            Op::Quantified(..) | Op::Exists | Op::IsPiece(_) | Op::IsPrime => {
                Value::Truth(self.closed_claim(id)?)
            }
            Op::AsWord => match first_word(&self.term_of(operands[0])?, self.budget)? {
                Some(word) => Value::Word(Arc::new(word)),
                None => return ill_typed(),
            },
            Op::Factorial => Value::Number(self.closed_number(id)?),
            Op::Arithmetic(operator) => self.arithmetic(id, *operator)?,
            Op::Negative => Value::Number(-self.number_of(operands[0])?.clone()),
            Op::Combine(connective) => self.combine(*connective, operands)?,
            Op::Complement => {
                let inner = self.term_of(operands[0])?;
                let all = self.everything(id)?;
                Value::Term(Term::combine(Connective::Minus, &all, &inner, self.budget)?)
            }
            Op::Over => self.value_of(operands[0])?,
            Op::Compare(comparison) => Value::Truth(self.compare(id, *comparison)?),
            Op::Member => {
                let word = self.word_of(operands[0])?;
                Value::Truth(self.has_word(operands[1], &word)?)
            }
            Op::Not => Value::Truth(!self.truth_of(operands[0])?),
            Op::And => Value::Truth(self.truth_of(operands[0])? && self.truth_of(operands[1])?),
            Op::Or => Value::Truth(self.truth_of(operands[0])? || self.truth_of(operands[1])?),
            Op::Call(builtin) => self.call(id, *builtin)?,
        })
    }

    pub(super) fn alphabet(&self, id: NodeId) -> &SymbolSet {
        &self.program.node(id).alphabet.symbols
    }

    /// All words over the alphabet of a node.
    pub(super) fn everything(&self, id: NodeId) -> Result<Term, Unready> {
        Ok(Term::everything(self.alphabet(id), self.budget)?)
    }

    fn regexes_of(&self, ids: &[NodeId]) -> Result<Vec<Regex>, Unready> {
        self.await_all(ids, Want::Value)?;
        ids.iter().map(|&id| self.regex_of(id)).collect()
    }

    /// The regex of a node that joins languages, given the regexes of those.
    pub(super) fn joined_regex(&self, id: NodeId, parts: Vec<Regex>) -> Result<Regex, Unready> {
        let node = self.program.node(id);
        Ok(match &node.op {
            Op::Regex(literal) => {
                let other = literal.other_reading.as_ref().filter(|_| self.other_reading);
                other.unwrap_or(&literal.pattern).to_regex(&parts)
            }
            Op::Union => Regex::union(parts),
            Op::Concat | Op::Over => Regex::concat(parts),
            Op::Repeat(times) => Regex::concat(parts).repeat(times.min, times.max),
            Op::RepeatBy { is_open } => {
                let times = self.times_of(&node.operands[1..], *is_open)?;
                Regex::concat(parts).repeat(times.min, times.max)
            }
            _ => return ill_typed(),
        })
    }

    pub(super) fn combine(
        &self,
        connective: Connective,
        sides: &[NodeId],
    ) -> Result<Value, Unready> {
        let (left, right) = (self.term_of(sides[0])?, self.term_of(sides[1])?);
        Ok(Value::Term(Term::combine(connective, &left, &right, self.budget)?))
    }

    /// Regexes join into a regex, while what is still unbuilt stays so.
    fn union(&self, operands: &[NodeId]) -> Result<Value, Unready> {
        self.await_all(operands, Want::Value)?;
        let mut regexes = Vec::new();
        let mut terms = Vec::new();
        for &operand in operands {
            let is_short = operands.len() <= MAX_LAZY_UNION;
            match self.ready(operand, Want::Value)? {
                Value::Term(term) if is_short || term.leaf_count() > 1 => terms.push(term.clone()),
                Value::Automaton(named) if is_short => {
                    terms.push(Term::Leaf(named.automaton.clone()))
                }
                _ => regexes.push(self.regex_of(operand)?),
            }
        }
        if terms.is_empty() {
            return Ok(Value::Regex(Regex::union(regexes)));
        } else if !regexes.is_empty() {
            terms.push(self.compiled(&Regex::union(regexes))?);
        }
        let or =
            |left: Term, right: &Term| Term::combine(Connective::Or, &left, right, self.budget);
        Ok(Value::Term(terms[1..].iter().try_fold(terms[0].clone(), or)?))
    }

    pub(super) fn compiled(&self, regex: &Regex) -> Result<Term, Unready> {
        Ok(Term::Leaf(Automaton::tightest(compile(regex, self.budget)?, self.budget)?))
    }

    /// The symbols of `alphabet` that are the words of `language`, or else some other word of it.
    pub(super) fn as_symbols(
        &self,
        language: &Term,
        alphabet: &SymbolSet,
    ) -> Result<Result<SymbolSet, Word>, Unready> {
        let symbols = self.compiled(&Regex::class(alphabet.clone()))?;
        if let Some(word) = any_excess(language, &symbols, self.budget)? {
            return Ok(Err(word));
        }
        let nfa = language.to_trim_nfa(self.budget)?;
        let sets = nfa.moves.items().iter().map(|edge| nfa.classes.set(edge.class));
        Ok(Ok(SymbolSet::union_of(sets)))
    }

    pub(super) fn compute_term(&self, id: NodeId) -> Result<Term, Unready> {
        match self.ready(id, Want::Value)? {
            Value::Term(term) => Ok(term.clone()),
            Value::Automaton(named) => Ok(Term::Leaf(named.automaton.clone())),
            Value::Described(language) => self.required_automaton(language),
            Value::Grammar(grammar) => Ok(grammar.to_diagram().to_nfa(self.budget)?.into()),
            _ => self.compiled(&self.regex_of(id)?),
        }
    }

    pub(super) fn compute_diagram(&self, id: NodeId) -> Result<NamedAutomaton, Unready> {
        let node = self.program.node(id);
        let budget = self.budget;
        let first = || self.automaton_of(node.operands[0]);
        let automaton = match (&node.op, node.ty.shape()) {
            (_, None) => return ill_typed(),
            (_, Some(Shape::Regex | Shape::Rational)) => {
                let (nfa, _) = thompson(&self.regex_of(id)?, self.alphabet(id), budget)?;
                NamedAutomaton::new(nfa.into(), Names::numbers())
            }
            (Op::Over, _) => first()?,
            (Op::Complement, Some(Shape::Dfa)) => first()?.complemented(budget)?,
            (Op::Union, Some(Shape::Dfa)) => self.product(Connective::Or, &node.operands)?,
            (Op::Combine(connective), Some(Shape::Dfa)) => {
                self.product(*connective, &node.operands)?
            }
            (Op::Call(Builtin::Reverse), Some(Shape::Nfa)) => first()?.reversed(budget)?,
            _ => match self.ready(id, Want::Value)? {
                Value::Automaton(automaton) => automaton.clone(),
                Value::Grammar(grammar) => {
                    NamedAutomaton::of_diagram(Arc::new(grammar.to_diagram()), budget)?
                }
                _ => NamedAutomaton::new(self.term_of(id)?.to_automaton(budget)?, Names::numbers()),
            },
        };
        Ok(automaton.widened(self.alphabet(id), budget)?)
    }

    fn product(
        &self,
        connective: Connective,
        operands: &[NodeId],
    ) -> Result<NamedAutomaton, Unready> {
        self.await_all(operands, Want::Automaton)?;
        operands[1..].iter().try_fold(self.automaton_of(operands[0])?, |left, &right| {
            Ok(left.product(connective, &self.automaton_of(right)?, self.budget)?)
        })
    }
}
