use super::*;
use crate::automata::Edge;
use crate::automata::SymbolSet;
use crate::automata::testing::{
    all_words, diagram_accepts, for_seeds, letters, random_dfa, random_nfa,
};
use fastrand::Rng;

const DFA_SCOPE: RepairScope = RepairScope { may_branch: false, max_edits: 2, steps: 20_000_000 };

/// Every edit of one symbol that keeps a DFA deterministic.
fn mistakes(diagram: &StateDiagram) -> Vec<Edit> {
    let mut edits: Vec<_> = diagram.state_ids().map(Edit::Flip).collect();
    for state in diagram.state_ids() {
        edits.push(Edit::Start { old: Some(diagram.starts[0]), new: Some(state) });
        for symbol in diagram.alphabet.iter() {
            let word = [symbol.clone()];
            let old =
                diagram.edges.iter().find(|e| e.from == state && e.label.reads(&word).is_some());
            let label = Label::Symbols(SymbolSet::single(symbol));
            let old = old.map(|edge| edge.to);
            let targets = diagram.state_ids().map(Some).chain([None]);
            edits.extend(targets.map(|new| Edit::Edge {
                from: state,
                label: label.clone(),
                old,
                new,
            }));
        }
    }
    edits
}

fn mutated(diagram: &StateDiagram, rng: &mut Rng) -> StateDiagram {
    diagram.edited(rng.choice(mistakes(diagram)).as_slice())
}

fn language(diagram: &StateDiagram) -> Term {
    diagram.to_nfa(&Budget::default()).unwrap().into()
}

fn is_right(diagram: &StateDiagram, wanted: &Term) -> bool {
    has_language(diagram, wanted, &Budget::default()).unwrap()
}

fn assert_same_words(repaired: &StateDiagram, right: &StateDiagram) {
    for word in all_words(&letters("abc"), 4) {
        assert_eq!(diagram_accepts(repaired, &word), diagram_accepts(right, &word), "{word:?}");
    }
}

#[test]
fn every_single_and_double_slip_in_a_dfa_is_undone() {
    for_seeds(150, |rng| {
        let count = rng.u32(2..=10);
        let holes = rng.u8(..2) * 15;
        let made = rng.usize(1..=2);
        let right = random_dfa(rng, count, &letters("ab"), holes);
        let wrong = (0..made).fold(right.clone(), |diagram, _| mutated(&diagram, rng));
        if !is_right(&wrong, &language(&right)) {
            let found =
                repair(&wrong, &language(&right), DFA_SCOPE, &Budget::default()).unwrap().unwrap();
            assert!(found.edits.len() <= made);
            assert_same_words(&found.diagram, &right);
        }
    });
}

#[test]
fn one_edit_is_found_exactly_when_trying_them_all_finds_one() {
    for_seeds(150, |rng| {
        let count = rng.u32(1..=4);
        let wanted_count = rng.u32(1..=2);
        let diagram = random_dfa(rng, count, &letters("a"), 20);
        let wanted = language(&random_dfa(rng, wanted_count, &letters("a"), 20));
        if !is_right(&diagram, &wanted) {
            let plain = mistakes(&diagram)
                .into_iter()
                .any(|edit| is_right(&diagram.edited(&[edit]), &wanted));
            let scope = RepairScope { max_edits: 1, ..DFA_SCOPE };
            assert_eq!(
                repair(&diagram, &wanted, scope, &Budget::default()).unwrap().is_some(),
                plain
            );
        }
    });
}

#[test]
fn a_lost_edge_or_acceptance_in_an_nfa_is_restored() {
    for_seeds(200, |rng| {
        let right = random_nfa(rng, 6);
        let mut wrong = right.clone();
        let one_symbol = |edge: &Edge| {
            edge.label == Label::Epsilon
                || edge.label.symbols().len() == 1 && !matches!(edge.label, Label::Word(_))
        };
        match wrong.edges.iter().position(one_symbol).filter(|_| rng.bool()) {
            Some(index) => drop(wrong.edges.remove(index)),
            None => wrong.states[0].accepting ^= true,
        }
        if !is_right(&wrong, &language(&right)) {
            let scope = RepairScope { may_branch: true, ..DFA_SCOPE };
            let found =
                repair(&wrong, &language(&right), scope, &Budget::default()).unwrap().unwrap();
            assert_eq!(found.edits.len(), 1);
            assert_same_words(&found.diagram, &right);
        }
    });
}

#[test]
fn a_walk_accepts_exactly_the_words_of_the_graph_and_follows_its_edges() {
    for_seeds(100, |rng| {
        let diagram = random_nfa(rng, 5);
        for word in all_words(&letters("ab"), 3) {
            let walk = diagram.walk(&word, &Budget::default()).unwrap();
            assert_eq!(walk.accepted, diagram_accepts(&diagram, &word));
            let mut state = walk.start;
            let mut read = 0;
            for &(index, before) in &walk.edges {
                let edge = &diagram.edges[index];
                assert_eq!((Some(edge.from), before), (state, read));
                (state, read) = (Some(edge.to), read + edge.label.reads(&word[read..]).unwrap());
            }
            assert_eq!((state, read), (walk.ends.first().copied(), walk.read));
        }
    });
}
