//! Values, and the ways in which a computation fails.

use super::{Evaluator, Stop, Want};
use crate::automata::{Automaton, Edge, Limit, Machine, NamedAutomaton, Regex, State, Term, Word};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::NodeId;
use crate::source::Span;
use num_bigint::BigUint;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Value {
    Regex(Regex),
    Term(Term),
    NamedAutomaton(NamedAutomaton),
    Machine(Arc<Machine>),
    Word(Arc<Word>),
    Number(BigUint),
    Truth(bool),
}

#[derive(Clone, Debug)]
pub struct Fault {
    /// The operation that failed, if it was one of the program's.
    pub node: Option<NodeId>,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Limit(Limit),
    /// An error that still lacks its place, and the label for that place.
    Error(Box<Diagnostic>, &'static str),
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Fault {
        Fault { node: None, cause: Cause::Limit(limit) }
    }
}

impl Fault {
    pub fn limit(&self) -> Option<Limit> {
        match self.cause {
            Cause::Limit(limit) => Some(limit),
            Cause::Error(..) => None,
        }
    }

    pub fn into_diagnostic(self, span: Span) -> Diagnostic {
        let (mut diagnostic, label) = match self.cause {
            Cause::Limit(limit) => (Diagnostic::limit(limit), "while working this out"),
            Cause::Error(error, label) => (*error, label),
        };
        diagnostic.labels.insert(0, (span, label.to_owned()));
        diagnostic
    }
}

pub(super) fn refuse<T>(error: Diagnostic, label: &'static str) -> Result<T, Stop> {
    Err(Stop::Fault(Cause::Error(Box::new(error), label)))
}

/// Lowering has checked every type, so this marks a fault of ours and not of the script.
pub(super) fn ill_typed<T>() -> Result<T, Stop> {
    let error = Diagnostic::error(Code::Internal, "this value is not of the type that was checked");
    refuse(error.help("this is a fault in fa: please report it with this script"), "here")
}

impl Value {
    /// The bytes that nothing else holds.
    pub(super) fn own_bytes(&self) -> usize {
        let of_automaton = |automaton: &Automaton| match automaton {
            Automaton::Dfa(dfa) if Arc::strong_count(dfa) > 1 => 0,
            Automaton::Nfa(nfa) if Arc::strong_count(nfa) > 1 => 0,
            unshared => unshared.heap_bytes(),
        };
        match self {
            Value::Term(term) => term.leaves().into_iter().map(of_automaton).sum(),
            Value::NamedAutomaton(diagram) if of_automaton(&diagram.automaton) > 0 => {
                diagram.heap_bytes()
            }
            Value::Machine(machine) if Arc::strong_count(machine) == 1 => {
                let graph = &machine.graph;
                3 * (size_of::<State>() * graph.states.len()
                    + size_of::<Edge>() * graph.edges.len())
            }
            Value::Word(word) => size_of_val(&word[..]),
            Value::Number(number) => number.bits() as usize / 8,
            _ => 0,
        }
    }
}

/// Values that have been worked out, or else a request for them.
impl Evaluator<'_> {
    pub(super) fn value_of(&self, id: NodeId) -> Result<Value, Stop> {
        self.ready(id, Want::Value).cloned()
    }

    pub(super) fn truth_of(&self, id: NodeId) -> Result<bool, Stop> {
        let Value::Truth(truth) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(*truth)
    }

    pub(super) fn word_of(&self, id: NodeId) -> Result<Arc<Word>, Stop> {
        let Value::Word(word) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(word.clone())
    }

    /// A number too large to count with is too large for any budget, so it is cut to fit.
    pub(super) fn count_of(&self, id: NodeId) -> Result<usize, Stop> {
        let Value::Number(number) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(usize::try_from(number).unwrap_or(usize::MAX))
    }

    pub(super) fn machine_of(&self, id: NodeId) -> Result<Arc<Machine>, Stop> {
        let Value::Machine(machine) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(machine.clone())
    }

    pub(super) fn term_of(&self, id: NodeId) -> Result<Term, Stop> {
        let Value::Term(term) = self.ready(id, Want::Term)? else { return ill_typed() };
        Ok(term.clone())
    }

    pub(super) fn diagram_of(&self, id: NodeId) -> Result<NamedAutomaton, Stop> {
        let Value::NamedAutomaton(diagram) = self.ready(id, Want::NamedAutomaton)? else {
            return ill_typed();
        };
        Ok(diagram.clone())
    }

    pub(super) fn regex_of(&self, id: NodeId) -> Result<Regex, Stop> {
        Ok(match self.ready(id, Want::Value)? {
            Value::Regex(regex) => regex.clone(),
            Value::Word(word) => Regex::word(word.to_vec()),
            Value::Term(term) => Regex::automaton(term.to_automaton(self.budget)?),
            Value::NamedAutomaton(diagram) => Regex::automaton(diagram.automaton.clone()),
            _ => return ill_typed(),
        })
    }
}
