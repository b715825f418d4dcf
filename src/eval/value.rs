//! Values.

use crate::automata::descriptions::Description;
use crate::automata::grammar::Grammar;
use crate::automata::{Automaton, Machine, NamedAutomaton, Regex, Term, Word};
use num_bigint::BigInt;
use std::sync::Arc;

/// A language for which no automaton came quickly.
#[derive(Debug)]
pub struct DescribedLanguage {
    pub description: Description,
    /// Building the automaton was broken off, and might succeed with more steps.
    pub is_costly: bool,
}

#[derive(Clone, Debug)]
pub enum Value {
    Described(Arc<DescribedLanguage>),
    Regex(Regex),
    Term(Term),
    Automaton(NamedAutomaton),
    Grammar(Arc<Grammar>),
    Machine(Arc<Machine>),
    Word(Arc<Word>),
    Number(BigInt),
    Truth(bool),
    /// A proof is read from its node, once its language is known.
    Proof,
}

impl Value {
    pub(super) fn listing(words: Vec<Word>) -> Value {
        Value::Regex(Regex::union(words.into_iter().map(Regex::word).collect()))
    }

    /// The bytes that nothing else holds.
    pub(super) fn unshared_bytes(&self) -> usize {
        let of_automaton = |automaton: &Automaton| match automaton {
            Automaton::Dfa(dfa) if Arc::strong_count(dfa) > 1 => 0,
            Automaton::Nfa(nfa) if Arc::strong_count(nfa) > 1 => 0,
            unshared => unshared.heap_bytes(),
        };
        match self {
            Value::Term(term) => term.leaves().into_iter().map(of_automaton).sum(),
            Value::Automaton(named) if of_automaton(&named.automaton) > 0 => named.heap_bytes(),
            Value::Machine(machine) if Arc::strong_count(machine) == 1 => {
                3 * machine.diagram.list_bytes()
            }
            Value::Grammar(grammar) if Arc::strong_count(grammar) == 1 => {
                2 * size_of_val(&grammar.productions[..])
            }
            Value::Described(language) => 200 * language.description.claim.size(),
            Value::Word(word) => size_of_val(&word[..]),
            Value::Number(number) => number.bits() as usize / 8,
            _ => 0,
        }
    }
}
