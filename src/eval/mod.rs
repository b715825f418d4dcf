//! Runs the IR: only the nodes that a question needs, each of them once, and with no recursion.

mod calls;
mod languages;
mod truths;
mod value;

pub use value::{Cause, Fault, Value};

use crate::automata::{Budget, Limit, Machine, NamedAutomaton, Regex, Term, Word};
use crate::ir::{NodeId, Program};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The form in which a node's value is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Want {
    /// Whichever is cheapest.
    Value,
    /// Tables that can be asked about words.
    Term,
    /// An automaton with the states that the language promises, over the node's whole alphabet.
    NamedAutomaton,
}

type Task = (NodeId, Want);

/// Why a task has no value yet.
enum Stop {
    /// These must be done first, and then the task is begun again.
    Needs(Vec<Task>),
    Fault(Cause),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Fault(Cause::Limit(limit))
    }
}

/// The values worked out so far. It may be emptied at any time between questions.
#[derive(Default)]
pub struct Memo {
    values: FxHashMap<Task, Value>,
    /// What has run out of room since the memo was last emptied, and would again.
    too_large: FxHashMap<Task, Fault>,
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
    seed: u64,
    /// Reads each regex in the notation that it was not written in.
    other_reading: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, memo: &'a mut Memo, seed: u64, budget: &'a Budget) -> Self {
        Evaluator { program, budget, memo, seed, other_reading: false }
    }

    /// Asks a question with every regex read in the notation that it was not written in.
    pub fn in_other_notation<T>(&self, ask: impl FnOnce(&mut Evaluator) -> T) -> T {
        let _held = self.budget.hold(self.memo.bytes);
        let memo = &mut Memo::default();
        ask(&mut Evaluator { memo, other_reading: true, ..*self })
    }

    /// The word that decided a comparison or `empty` or `universal`, if one did.
    pub fn witness(&self, claim: NodeId) -> Option<&Word> {
        self.memo.witnesses.get(&claim)
    }

    pub fn value(&mut self, id: NodeId) -> Result<Value, Fault> {
        self.finish(id, |done| done.value_of(id))
    }

    pub fn truth(&mut self, id: NodeId) -> Result<bool, Fault> {
        self.finish(id, |done| done.truth_of(id))
    }

    pub fn word(&mut self, id: NodeId) -> Result<Arc<Word>, Fault> {
        self.finish(id, |done| done.word_of(id))
    }

    pub fn machine(&mut self, id: NodeId) -> Result<Arc<Machine>, Fault> {
        self.finish(id, |done| done.machine_of(id))
    }

    /// Holds automata as leaves unless the node's type is a regex.
    pub fn regex(&mut self, id: NodeId) -> Result<Regex, Fault> {
        self.finish(id, |done| done.regex_of(id))
    }

    pub fn term(&mut self, id: NodeId) -> Result<Term, Fault> {
        self.finish(id, |done| done.term_of(id))
    }

    pub fn diagram(&mut self, id: NodeId) -> Result<NamedAutomaton, Fault> {
        self.finish(id, |done| done.diagram_of(id))
    }

    /// The minimal complete DFA over the node's alphabet.
    pub fn minimal_dfa(&mut self, id: NodeId) -> Result<NamedAutomaton, Fault> {
        self.finish(id, |done| done.minimal(id))
    }

    /// Does all that `read` turns out to need.
    fn finish<T>(
        &mut self,
        id: NodeId,
        read: impl Fn(&Self) -> Result<T, Stop>,
    ) -> Result<T, Fault> {
        loop {
            match read(self) {
                Ok(value) => return Ok(value),
                Err(Stop::Needs(tasks)) => self.work_through(tasks)?,
                Err(Stop::Fault(cause)) => return Err(Fault { node: Some(id), cause }),
            }
        }
    }

    fn work_through(&mut self, mut pending: Vec<Task>) -> Result<(), Fault> {
        pending.reverse();
        while let Some(&task) = pending.last() {
            if self.memo.values.contains_key(&task) {
                pending.pop();
                continue;
            } else if let Some(fault) = self.memo.too_large.get(&task) {
                return Err(fault.clone());
            }
            let _held = self.budget.hold(self.memo.bytes + self.program.heap_bytes());
            match self.budget.tick(32).map_err(Stop::from).and_then(|()| self.compute(task)) {
                Ok(value) => {
                    self.memo.bytes += 2 * size_of::<(Task, Value)>() + value.own_bytes();
                    self.memo.values.insert(task, value);
                }
                Err(Stop::Needs(tasks)) => pending.extend(tasks.into_iter().rev()),
                Err(Stop::Fault(cause)) => {
                    let fault = Fault { node: Some(task.0), cause };
                    if fault.limit().is_some_and(Limit::is_of_size) {
                        self.memo.too_large.insert(task, fault.clone());
                    }
                    return Err(fault);
                }
            }
        }
        Ok(())
    }

    /// Asks for all operands before any costly work, since it starts over once they are ready.
    fn compute(&mut self, (id, want): Task) -> Result<Value, Stop> {
        match want {
            Want::Value => self.compute_value(id),
            Want::Term => self.compute_term(id).map(Value::Term),
            Want::NamedAutomaton => self.compute_diagram(id).map(Value::NamedAutomaton),
        }
    }

    fn ready(&self, id: NodeId, want: Want) -> Result<&Value, Stop> {
        self.memo.values.get(&(id, want)).ok_or_else(|| Stop::Needs(vec![(id, want)]))
    }

    /// Asks for many at once, so that a long list is not gone through again for each.
    fn await_all(&self, ids: &[NodeId], want: Want) -> Result<(), Stop> {
        let tasks = ids.iter().map(|&id| (id, want));
        let missing: Vec<_> = tasks.filter(|task| !self.memo.values.contains_key(task)).collect();
        if missing.is_empty() { Ok(()) } else { Err(Stop::Needs(missing)) }
    }
}
