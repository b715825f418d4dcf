//! The evaluator: a work list of tasks, with a memo of their values.

use super::error::{ErrorCause, EvalError};
use super::value::Value;
use crate::automata::grammar::Grammar;
use crate::automata::{Budget, Limit, Machine, NamedAutomaton, Regex, Term, Word, counting};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::ir::{NodeId, Program};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The form in which a node's value is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Want {
    /// Whichever is cheapest.
    Value,
    /// Tables that can be asked about words.
    Term,
    /// An automaton with the states that the language promises, over the node's whole alphabet.
    Automaton,
}

pub(super) type EvalTask = (NodeId, Want);

/// Why a task has no value yet.
pub(super) enum Unready {
    /// These must be done first, and then the task is begun again.
    Needs(Vec<EvalTask>),
    Failed(ErrorCause),
}

impl From<Limit> for Unready {
    fn from(limit: Limit) -> Unready {
        Unready::Failed(ErrorCause::Limit(limit))
    }
}

pub(super) fn refuse<T>(error: Diagnostic, label: &'static str) -> Result<T, Unready> {
    Err(Unready::Failed(ErrorCause::Error(Box::new(error), label)))
}

/// Lowering has checked every type, so this marks a fault of ours and not of the script.
pub(super) fn ill_typed<T>() -> Result<T, Unready> {
    let error = Diagnostic::error(Code::Internal, "this value is not of the type that was checked");
    refuse(error.help("this is a fault in fa: please report it with this script"), "here")
}

pub(super) fn bad_argument<T>(
    message: impl Into<String>,
    help: impl Into<String>,
) -> Result<T, Unready> {
    refuse(Diagnostic::error(Code::BadArgument, message).help(help), "in this call")
}

pub(super) fn no_verdict<T>(question: &str, note: String, help: &str) -> Result<T, Unready> {
    let message = format!("it is not known {question}");
    let error = Diagnostic::new(Severity::Limit, Code::Undecided, message);
    refuse(error.note(note).help(help), "no verdict")
}

pub(super) fn no_shortest_word<T>() -> Result<T, Unready> {
    let help = "test it first with `empty(L)`";
    bad_argument("this language is empty, so it has no shortest word", help)
}

/// The values worked out so far. It may be emptied at any time between questions.
#[derive(Default)]
pub struct Memo {
    values: FxHashMap<EvalTask, Value>,
    /// What has run out of room since the memo was last emptied, and would again.
    too_large: FxHashMap<EvalTask, EvalError>,
    /// For a comparison or the like, a word that its search came upon.
    witnesses: FxHashMap<NodeId, Word>,
    bytes: usize,
}

impl Memo {
    pub fn heap_bytes(&self) -> usize {
        self.bytes
    }
}

pub struct Evaluator<'a> {
    pub program: &'a Program,
    pub budget: &'a Budget,
    memo: &'a mut Memo,
    pub(super) seed: u64,
    /// Reads each regex in the notation that it was not written in.
    pub(super) other_reading: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, memo: &'a mut Memo, seed: u64, budget: &'a Budget) -> Self {
        Evaluator { program, budget, memo, seed, other_reading: false }
    }

    /// If `is_swapped`, each regex is read in the notation that it was not written in. The memo must
    /// hold no value of the other reading.
    pub fn with_swapped_notation(self, is_swapped: bool) -> Self {
        Evaluator { other_reading: is_swapped, ..self }
    }

    /// The word that decided a comparison or `empty` or `universal`, if one did.
    pub fn witness(&self, claim: NodeId) -> Option<&Word> {
        self.memo.witnesses.get(&claim)
    }

    pub fn value(&mut self, id: NodeId) -> Result<Value, EvalError> {
        self.finish(id, |done| done.value_of(id))
    }

    pub fn truth(&mut self, id: NodeId) -> Result<bool, EvalError> {
        self.finish(id, |done| done.truth_of(id))
    }

    pub fn word(&mut self, id: NodeId) -> Result<Arc<Word>, EvalError> {
        self.finish(id, |done| done.word_of(id))
    }

    pub fn number(&mut self, id: NodeId) -> Result<BigInt, EvalError> {
        self.finish(id, |done| done.number_of(id).cloned())
    }

    pub fn grammar(&mut self, id: NodeId) -> Result<Arc<Grammar>, EvalError> {
        self.finish(id, |done| done.grammar_of(id))
    }

    pub(super) fn keep_witness(&mut self, claim: NodeId, word: Word) {
        self.memo.bytes += size_of_val(&word[..]);
        self.memo.witnesses.insert(claim, word);
    }

    pub fn machine(&mut self, id: NodeId) -> Result<Arc<Machine>, EvalError> {
        self.finish(id, |done| done.machine_of(id))
    }

    /// Holds automata as leaves unless the node's type is a regex.
    pub fn regex(&mut self, id: NodeId) -> Result<Regex, EvalError> {
        self.finish(id, |done| done.regex_of(id))
    }

    pub fn term(&mut self, id: NodeId) -> Result<Term, EvalError> {
        self.finish(id, |done| done.term_of(id))
    }

    pub fn automaton(&mut self, id: NodeId) -> Result<NamedAutomaton, EvalError> {
        self.finish(id, |done| done.automaton_of(id))
    }

    /// The minimal complete DFA over the node's alphabet.
    pub fn minimal_dfa(&mut self, id: NodeId) -> Result<NamedAutomaton, EvalError> {
        self.finish(id, |done| done.minimal(id))
    }

    pub fn first_words(&mut self, id: NodeId, most: usize) -> Result<Vec<Word>, EvalError> {
        Ok(counting::first_words(&self.term(id)?, most, self.budget)?)
    }

    /// Does all that `read` turns out to need.
    pub(super) fn finish<T>(
        &mut self,
        id: NodeId,
        read: impl Fn(&Self) -> Result<T, Unready>,
    ) -> Result<T, EvalError> {
        loop {
            match read(self) {
                Ok(value) => return Ok(value),
                Err(Unready::Needs(tasks)) => self.work_through(tasks)?,
                Err(Unready::Failed(cause)) => return Err(EvalError { node: Some(id), cause }),
            }
        }
    }

    fn work_through(&mut self, mut pending: Vec<EvalTask>) -> Result<(), EvalError> {
        pending.reverse();
        while let Some(&task) = pending.last() {
            if self.memo.values.contains_key(&task) {
                pending.pop();
                continue;
            } else if let Some(error) = self.memo.too_large.get(&task) {
                return Err(error.clone());
            }
            let _held = self.budget.hold(self.memo.bytes + self.program.heap_bytes());
            match self.budget.tick(32).map_err(Unready::from).and_then(|()| self.compute(task)) {
                Ok(value) => {
                    self.memo.bytes += 2 * size_of::<(EvalTask, Value)>() + value.unshared_bytes();
                    self.memo.values.insert(task, value);
                }
                Err(Unready::Needs(tasks)) => pending.extend(tasks.into_iter().rev()),
                Err(Unready::Failed(cause)) => {
                    let error = EvalError { node: Some(task.0), cause };
                    if error.limit().is_some_and(Limit::is_of_size) {
                        self.memo.too_large.insert(task, error.clone());
                    }
                    return Err(error);
                }
            }
        }
        Ok(())
    }

    /// Asks for all operands before any costly work, since it starts over once they are ready.
    fn compute(&mut self, (id, want): EvalTask) -> Result<Value, Unready> {
        match want {
            Want::Value => self.compute_value(id),
            Want::Term => self.compute_term(id).map(Value::Term),
            Want::Automaton => self.compute_diagram(id).map(Value::Automaton),
        }
    }

    pub(super) fn ready(&self, id: NodeId, want: Want) -> Result<&Value, Unready> {
        self.memo.values.get(&(id, want)).ok_or_else(|| Unready::Needs(vec![(id, want)]))
    }

    /// Asks for many at once, so that a long list is not gone through again for each.
    pub(super) fn await_all(&self, ids: &[NodeId], want: Want) -> Result<(), Unready> {
        let tasks = ids.iter().map(|&id| (id, want));
        let missing: Vec<_> = tasks.filter(|task| !self.memo.values.contains_key(task)).collect();
        if missing.is_empty() { Ok(()) } else { Err(Unready::Needs(missing)) }
    }
}

/// Values that have been worked out, or else a request for them.
impl Evaluator<'_> {
    pub(super) fn value_of(&self, id: NodeId) -> Result<Value, Unready> {
        self.ready(id, Want::Value).cloned()
    }

    pub(super) fn truth_of(&self, id: NodeId) -> Result<bool, Unready> {
        let Value::Truth(truth) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(*truth)
    }

    pub(super) fn word_of(&self, id: NodeId) -> Result<Arc<Word>, Unready> {
        let Value::Word(word) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(word.clone())
    }

    pub(super) fn number_of(&self, id: NodeId) -> Result<&BigInt, Unready> {
        let Value::Number(number) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(number)
    }

    fn grammar_of(&self, id: NodeId) -> Result<Arc<Grammar>, Unready> {
        let Value::Grammar(grammar) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(grammar.clone())
    }

    pub(super) fn machine_of(&self, id: NodeId) -> Result<Arc<Machine>, Unready> {
        let Value::Machine(machine) = self.ready(id, Want::Value)? else { return ill_typed() };
        Ok(machine.clone())
    }

    pub(super) fn term_of(&self, id: NodeId) -> Result<Term, Unready> {
        let Value::Term(term) = self.ready(id, Want::Term)? else { return ill_typed() };
        Ok(term.clone())
    }

    pub(super) fn automaton_of(&self, id: NodeId) -> Result<NamedAutomaton, Unready> {
        let Value::Automaton(automaton) = self.ready(id, Want::Automaton)? else {
            return ill_typed();
        };
        Ok(automaton.clone())
    }

    pub(super) fn regex_of(&self, id: NodeId) -> Result<Regex, Unready> {
        Ok(match self.ready(id, Want::Value)? {
            Value::Regex(regex) => regex.clone(),
            Value::Word(word) => Regex::word(word.to_vec()),
            Value::Term(term) => Regex::automaton(term.to_automaton(self.budget)?),
            Value::Automaton(named) => Regex::automaton(named.automaton.clone()),
            Value::Grammar(_) | Value::Described(_) => {
                Regex::automaton(self.term_of(id)?.to_automaton(self.budget)?)
            }
            _ => return ill_typed(),
        })
    }
}
