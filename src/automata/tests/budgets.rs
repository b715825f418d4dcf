//! Work that is much larger than the automaton is charged to the budget.

use super::diagrams::diagram_of;
use super::*;
use crate::automata::testing::letters;
use crate::automata::{Connective, Edge, Label, Limit, Limits, State, StateId, trace, word_of};

#[test]
fn a_huge_name_is_not_spelt_to_complete_and_is_refused_when_wanted() {
    let only = StateId::ZERO;
    let mut automaton = diagram_of(&StateDiagram {
        alphabet: letters("a"),
        states: vec![State::named("p".repeat(2_000))],
        starts: vec![only],
        edges: vec![Edge::new(only, only, Label::Symbols(letters("a")))],
        ..StateDiagram::default()
    });
    for _ in 0..21 {
        automaton = automaton.product(Connective::And, &automaton, &budget()).unwrap();
    }
    let complete = automaton.widened(&letters("ab"), &budget()).unwrap().completed();
    assert_eq!(complete.state_count(), 2);
    assert_eq!(complete.names.name(only), "…");
    let small = Budget::new(Limits { max_memory: 1 << 20, ..Limits::default() }, Arc::default());
    assert_eq!(complete.to_graph(&small), Err(Limit::Memory(1 << 20)));
    assert_eq!(complete.state_named("dead", &small), Err(Limit::Memory(1 << 20)));
}

#[test]
fn the_edges_of_an_epsilon_closure_are_charged() {
    // One size for each way of keeping sets of states.
    for count in [60, 200, 520] {
        let states = || StateId::range(count);
        let pairs = states().flat_map(|from| states().map(move |to| (from, to)));
        let mut edges: Vec<_> =
            pairs.map(|(from, to)| Edge::new(from, to, Label::Epsilon)).collect();
        edges.push(Edge::new(StateId::ZERO, StateId::ZERO, Label::Symbols(letters("a"))));
        let states = vec![State::default(); count];
        let clique =
            StateDiagram { states, edges, starts: vec![StateId::ZERO], ..StateDiagram::default() };
        let nfa = Arc::new(clique.to_nfa(&budget()).unwrap());
        let term = Term::Leaf(Automaton::Nfa(nfa.clone()));
        let closures = |work: &dyn Fn(&Budget) -> bool| {
            let budget = budget();
            assert!(work(&budget));
            budget.steps() as usize / (count * count)
        };
        let word = word_of("aaaa");
        assert!(closures(&|budget| term.accepts(&word, budget).is_ok()) >= 5);
        assert!(closures(&|budget| trace(&nfa, &word, budget).is_ok()) >= 5);
        assert!(closures(&|budget| term.to_dfa(budget).is_ok()) >= 2);
        assert!(closures(&|budget| nfa.without_epsilon(budget).is_ok()) >= 1);
    }
}
