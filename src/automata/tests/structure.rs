use super::*;
use crate::automata::structure::*;
use std::collections::BTreeSet;

#[test]
fn minimal_means_reachable_and_all_different() {
    for_seeds(150, |rng| {
        let diagram = any_dfa(rng, 4);
        let words = all_words(&diagram.alphabet, 3);
        let language = |diagram: StateDiagram| {
            words.iter().map(|w| diagram_accepts(&diagram, w)).collect::<Vec<_>>()
        };
        let from = |state| language(StateDiagram { starts: vec![state], ..diagram.clone() });
        let is_reached = |state| {
            let mut to = diagram.clone();
            StateId::enumerate(&mut to.states)
                .for_each(|(id, other)| other.accepting = id == state);
            language(to).contains(&true)
        };
        let distinct = diagram.state_ids().map(from).collect::<BTreeSet<_>>().len();
        let expected = distinct == diagram.states.len() && diagram.state_ids().all(is_reached);
        assert_eq!(is_minimal(&dfa_of(&diagram), &budget()), Ok(expected));
    });
}

fn renumbered(diagram: &StateDiagram, numbers: &[StateId]) -> StateDiagram {
    let mut result = diagram.clone();
    for (state, &number) in diagram.states.iter().zip(numbers) {
        result.states[number].accepting = state.accepting;
    }
    for edge in &mut result.edges {
        (edge.from, edge.to) = (numbers[edge.from], numbers[edge.to]);
    }
    result.edges.sort_by_key(|edge| edge.from);
    StateDiagram { starts: vec![numbers[diagram.starts[0]]], ..result }
}

fn permutations(count: u32) -> Vec<Vec<StateId>> {
    StateId::range(count as usize).fold(vec![Vec::new()], |shorter, next| {
        let with_next = |list: &Vec<_>, place| [&list[..place], &[next], &list[place..]].concat();
        shorter
            .iter()
            .flat_map(|list| (0..=list.len()).map(move |place| with_next(list, place)))
            .collect()
    })
}

#[test]
fn isomorphic_means_equal_under_some_renumbering() {
    for_seeds(300, |rng| {
        let left = any_dfa(rng, 5);
        let count = left.states.len() as u32;
        let all = permutations(count);
        let mut right = renumbered(&left, &all[rng.usize(..all.len())]);
        // Swapping two targets keeps every state's degrees, so only the search can tell.
        if rng.bool() && !right.edges.is_empty() {
            let [a, b] = [(); 2].map(|_| rng.usize(..right.edges.len()));
            (right.edges[a].to, right.edges[b].to) = (right.edges[b].to, right.edges[a].to);
        }
        let expected = all.iter().any(|numbers| renumbered(&left, numbers) == right);
        assert_eq!(are_isomorphic(&dfa_of(&left), &dfa_of(&right), &budget()), Ok(expected));
    });
}
