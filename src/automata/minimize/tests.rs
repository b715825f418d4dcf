use super::*;
use crate::automata::testing::{
    all_words, for_seeds, graph_accepts, letters, nfa_accepts, random_dfa,
};
use crate::automata::{Graph, SymbolSet};
use fastrand::Rng;

/// The table-filling algorithm, with the dead state as one more state.
fn plain_leaders(dfa: &Dfa) -> Vec<StateId> {
    let all: Vec<_> = [DEAD].into_iter().chain(dfa.states()).collect();
    let mut apart = std::collections::BTreeSet::new();
    loop {
        let before = apart.len();
        for (p, q) in all.iter().flat_map(|&p| all.iter().map(move |&q| (p, q))) {
            let later =
                dfa.classes.ids().any(|c| apart.contains(&(dfa.next(p, c), dfa.next(q, c))));
            if later || dfa.accepts_in(p) != dfa.accepts_in(q) {
                apart.insert((p, q));
            }
        }
        if apart.len() == before {
            return dfa
                .states()
                .map(|q| *all.iter().find(|&&p| !apart.contains(&(p, q))).unwrap())
                .collect();
        }
    }
}

/// Narrow and wide alphabets, so both layouts; few accepting states, so deep differences.
fn sample(rng: &mut Rng) -> (Graph, Arc<Dfa>) {
    let (alphabet, holes) = match rng.u8(..6) {
        0 => (SymbolSet::range('A', 'z'), 96),
        1 | 2 => (letters("a"), 0),
        _ => (letters("ab"), rng.u8(..50)),
    };
    let count = rng.u32(1..24);
    let mut graph = random_dfa(rng, count, &alphabet, holes);
    if rng.bool() {
        graph.states.iter_mut().for_each(|state| state.accepting &= rng.u8(..4) == 0);
    }
    let dfa =
        Dfa::from_deterministic(&graph.to_nfa(&Budget::default()).unwrap(), &Budget::default());
    (graph, Arc::new(dfa.unwrap()))
}

#[test]
fn hashing_and_hopcroft_each_agree_with_table_filling() {
    for_seeds(300, |rng| {
        let ((_, dfa), budget) = (sample(rng), Budget::default());
        let colour = |state| u32::from(dfa.accepts_in(state));
        let expected = plain_leaders(&dfa);
        assert_eq!(leaders(&dfa, &colour, &budget).unwrap(), expected);
        let nfa = dfa.to_nfa(&budget).unwrap();
        let live = nfa.live();
        let key = |state| live[state as usize].then(|| (0, colour(state)));
        assert_eq!(hopcroft::refine(&dfa, &nfa.reversed().moves, key, &budget).unwrap(), expected);
    });
}

#[test]
fn minimizing_keeps_the_language_and_numbers_in_search_order() {
    for_seeds(200, |rng| {
        let ((graph, dfa), budget) = (sample(rng), Budget::default());
        let minimal = minimize(&dfa, &budget).unwrap();
        let nfa = minimal.to_nfa(&budget).unwrap();
        for word in all_words(&graph.alphabet, if graph.alphabet.len() > 2 { 1 } else { 6 }) {
            assert_eq!(nfa_accepts(&nfa, &word), graph_accepts(&graph, &word));
        }
        assert!(searched(&minimal, &budget).unwrap().1.into_iter().eq(minimal.states()));
        assert!(minimal.len() == 1 || plain_leaders(&minimal).into_iter().eq(minimal.states()));
    });
}
