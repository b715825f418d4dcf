//! The ways of working that only sizes beyond the other tests reach.

use super::*;
use crate::automata::constructions::determinize::determinize;
use crate::automata::constructions::product::product;

fn rows(dfa: &Dfa) -> Vec<(bool, Vec<StateId>)> {
    let row = |state| {
        (dfa.accepts_in(state), dfa.classes.ids().map(|class| dfa.next(state, class)).collect())
    };
    dfa.states().map(row).collect()
}

/// The same automaton with `gap` unreachable states before each of its own.
fn spread(diagram: &StateDiagram, gap: usize) -> StateDiagram {
    let moved = |state: StateId| StateId::new(state.index() * (gap + 1) + gap);
    let padded = |state: &State| std::iter::repeat_n(State::default(), gap).chain([state.clone()]);
    StateDiagram {
        states: diagram.states.iter().flat_map(padded).collect(),
        starts: diagram.starts.iter().copied().map(moved).collect(),
        edges: diagram
            .edges
            .iter()
            .map(|edge| Edge { from: moved(edge.from), to: moved(edge.to), ..edge.clone() })
            .collect(),
        ..diagram.clone()
    }
}

#[test]
fn subsets_are_the_same_as_one_word_several_words_or_lists() {
    for_seeds(100, |rng| {
        let diagram = random_nfa(rng, 6);
        let dfa = |gap| {
            rows(
                &determinize(
                    &Arc::new(spread(&diagram, gap).to_nfa(&budget()).unwrap()),
                    &budget(),
                )
                .unwrap()
                .0,
            )
        };
        assert_eq!([dfa(70), dfa(600)], [dfa(0), dfa(0)]);
    });
}

#[test]
fn products_are_the_same_by_grid_and_by_hash() {
    for_seeds(20, |rng| {
        let diagrams = [(); 2].map(|()| random_dfa(rng, 12, &letters("ab"), 10));
        for connective in CONNECTIVES {
            let of = |gap| {
                let [left, right] =
                    diagrams.each_ref().map(|diagram| dfa_of(&spread(diagram, gap)));
                rows(&product(connective, &left, &right, &budget()).unwrap().0)
            };
            assert_eq!(of(0), of(180));
        }
    });
}

#[test]
fn products_keep_the_words_whatever_share_of_the_edges_is_missing() {
    use crate::automata::constructions::product::product;
    use crate::automata::testing::{all_words, diagram_accepts, letters, nfa_accepts, random_dfa};
    use crate::automata::{Classes, Connective, SymbolSet, dfa_over};
    let alphabet = letters("abcde");
    let singles: Vec<_> = alphabet.iter().map(SymbolSet::single).collect();
    let classes = Classes::separating(&alphabet, &singles, &budget()).unwrap();
    let words = all_words(&alphabet, 3);
    for_seeds(100, |rng| {
        let sides = [(); 2].map(|()| {
            let holes = [0, 50, 80][rng.usize(..3)];
            let count = rng.u32(1..40);
            random_dfa(rng, count, &alphabet, holes)
        });
        let [left, right] = sides.each_ref().map(|side| {
            let dfa = Term::Leaf(automaton_of(side)).to_dfa(&budget()).unwrap();
            dfa_over(&dfa, &classes, &budget()).unwrap()
        });
        let connective = [Connective::And, Connective::Minus, Connective::Xor][rng.usize(..3)];
        let both = product(connective, &left, &right, &budget()).unwrap().0;
        let both = both.to_nfa(&budget()).unwrap();
        for word in &words {
            let [p, q] = sides.each_ref().map(|side| diagram_accepts(side, word));
            assert_eq!(nfa_accepts(&both, word), connective.holds(p, q));
        }
    });
}
