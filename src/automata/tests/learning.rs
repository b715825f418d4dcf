use super::*;
use crate::automata::decide::any_difference;
use crate::automata::learn::*;
use crate::automata::structure::are_isomorphic;
use crate::automata::testing::random_state;

fn minimal_complete(diagram: &StateDiagram) -> Arc<Dfa> {
    let minimal = Term::Leaf(automaton_of(diagram)).to_minimal_dfa(&budget()).unwrap();
    NamedAutomaton::of_minimal(minimal).explicit_dfa(&budget()).unwrap().0
}

#[test]
fn learning_ends_in_the_minimal_dfa_and_records_true_answers() {
    for_seeds(100, |rng| {
        let diagram = if rng.bool() { any_dfa(rng, 7) } else { random_nfa(rng, 4) };
        let teacher = Term::Leaf(automaton_of(&diagram)).to_dfa(&budget()).unwrap();
        let (learnt, rounds, _) = learn(&teacher, usize::MAX, &budget()).unwrap();
        let same = are_isomorphic(&Arc::new(learnt), &minimal_complete(&diagram), &budget());
        assert_eq!(same, Ok(true));
        assert!(rounds.is_sorted_by(|a, b| a.states < b.states && a.counterexample.is_some()));
        let last = rounds.last().unwrap();
        assert_eq!(last.counterexample, None);
        for (prefix, answers) in &last.rows {
            let truth = |suffix: &Word| diagram_accepts(&diagram, &[&prefix[..], suffix].concat());
            assert_eq!(*answers, last.suffixes.iter().map(truth).collect::<Vec<_>>());
        }
    });
}

/// The same states, with an edge for each symbol and one to three mistakes.
fn with_slips(dfa: &Dfa, rng: &mut Rng) -> StateDiagram {
    let alphabet = dfa.classes.alphabet();
    let count = dfa.len() as u32;
    let mut diagram = random_dfa(rng, count, alphabet, 0);
    diagram.states.iter_mut().zip(&dfa.accepting).for_each(|(state, &yes)| state.accepting = yes);
    for edge in &mut diagram.edges {
        edge.to = dfa.next(edge.from, dfa.classes.within(&edge.label.symbols())[0]);
    }
    for _ in 0..rng.u8(1..4) {
        let edge = rng.usize(..diagram.edges.len());
        match rng.u8(..6) {
            0 => diagram.states[rng.usize(..dfa.len())].accepting ^= true,
            1 => diagram.starts = vec![random_state(rng, count)],
            _ => diagram.edges[edge].to = random_state(rng, count),
        }
    }
    diagram
}

#[test]
fn test_words_catch_every_other_language_with_no_more_states() {
    for_seeds(60, |rng| {
        let diagram = if rng.bool() { any_dfa(rng, 6) } else { random_nfa(rng, 3) };
        let dfa = minimal_complete(&diagram);
        let words = test_words(&dfa, &budget()).unwrap();
        assert!(words.is_sorted_by(|a, b| shortlex(a, b).is_lt()));
        let right = Term::Leaf(Automaton::Dfa(dfa.clone()));
        for _ in 0..12 {
            let changed = Term::Leaf(automaton_of(&with_slips(&dfa, rng)));
            let budget = budget();
            let is_caught =
                words.iter().any(|w| changed.accepts(w, &budget) != right.accepts(w, &budget));
            assert_eq!(is_caught, any_difference(&changed, &right, &budget).unwrap().is_some());
        }
    });
}
