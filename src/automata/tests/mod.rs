//! Seeded property tests that compare the core's operations with brute force over short words.

mod budgets;
mod counting;
mod diagrams;
mod layouts;
mod learning;
mod machines;
mod operations;
mod regexes;
mod structure;
mod symbols;
mod terms;

use super::testing::*;
use super::*;
use fastrand::Rng;
use std::sync::Arc;

fn budget() -> Budget {
    Budget::default()
}

/// Long enough to go round the cycles of the random automata, over all the symbols that they use.
fn short_words() -> Vec<Word> {
    all_words(&letters("abc"), 4)
}

fn dfa_of(diagram: &StateDiagram) -> Arc<Dfa> {
    Arc::new(Dfa::from_deterministic(&diagram.to_nfa(&budget()).unwrap(), &budget()).unwrap())
}

/// A DFA over one of several alphabets, complete or not.
fn any_dfa(rng: &mut Rng, max_states: u32) -> StateDiagram {
    let alphabet = letters(["ab", "ab", "a", "bc", "abc"][rng.usize(..5)]);
    let count = rng.u32(1..=max_states);
    let holes = [0, 25][rng.usize(..2)];
    random_dfa(rng, count, &alphabet, holes)
}

fn any_diagram(rng: &mut Rng) -> StateDiagram {
    if rng.u8(..4) == 0 { any_dfa(rng, 4) } else { random_nfa(rng, 4) }
}

fn is_over(alphabet: &SymbolSet, word: &[Symbol]) -> bool {
    word.iter().all(|symbol| alphabet.contains(symbol))
}

fn backwards(word: &[Symbol]) -> Word {
    word.iter().rev().cloned().collect()
}

#[track_caller]
fn assert_language(automaton: impl Into<Automaton>, expected: impl Fn(&[Symbol]) -> bool) {
    let nfa = automaton.into().to_nfa(&budget()).unwrap();
    for word in short_words() {
        assert_eq!(nfa_accepts(&nfa, &word), expected(&word), "on {word:?}");
    }
}
