use super::*;
use crate::automata::grammar::{Grammar, Linearity, Production};
use crate::automata::testing::{
    all_words, diagram_accepts, for_seeds, language, letters, random_dfa, random_nfa,
};
use crate::automata::{Budget, DiagramKind, Edge, Emit, Machine, StateId, Symbol, SymbolSet, Term};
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

/// An NFA with one edge lost, added or redirected, or one acceptance flipped.
fn slipped(diagram: &StateDiagram, rng: &mut Rng) -> StateDiagram {
    let state = |rng: &mut Rng| StateId::new(rng.usize(..diagram.states.len()));
    let symbol = rng.choice(Vec::from_iter(diagram.alphabet.iter())).unwrap();
    let (from, label) = (state(rng), Label::reading(vec![symbol]));
    let olds = diagram.edges.iter().filter(|edge| edge.from == from && edge.label.covers(&label));
    let old = rng.choice(Vec::from_iter(olds.map(|edge| edge.to)));
    let has_edge =
        |to| diagram.edges.iter().any(|e| (e.from, e.to) == (from, to) && e.label.covers(&label));
    let new = Some(state(rng)).filter(|&to| !has_edge(to));
    diagram.edited(&[match rng.u8(..4) {
        0 => Edit::Flip(from),
        1 => Edit::Edge { from, label, old, new: None },
        2 => Edit::Edge { from, label, old: None, new },
        _ => Edit::Edge { from, label, old, new },
    }])
}

#[test]
fn two_slips_in_an_nfa_are_undone() {
    let mut doubles = 0;
    for_seeds(400, |rng| {
        let right = StateDiagram { alphabet: letters("abc"), ..random_nfa(rng, 6) };
        let wrong = slipped(&slipped(&right, rng), rng);
        // With one symbol to a class, each slip is an edit that the search knows.
        let letter = |symbol| Edge::new(StateId::ZERO, StateId::ZERO, Label::reading(vec![symbol]));
        let edges = right.alphabet.iter().map(letter).collect();
        let nothing = language(&StateDiagram { edges, starts: Vec::new(), ..right.clone() });
        let wanted = Term::pair(crate::automata::Connective::Or, &language(&right), &nothing);
        if !is_right(&wrong, &wanted) {
            let budget = Budget::default();
            let edits = branching_edits(&wrong, &wanted, 2, EditRules::NONE, &budget);
            let edits = edits.unwrap().unwrap();
            assert_same_words(&wrong.edited(&edits), &right);
            let plain = nondeterministic::single_edit(&wrong, &wanted, &budget).unwrap();
            assert_eq!(edits.len() == 1, plain.is_some(), "{edits:?} {plain:?}");
            doubles += edits.len() - 1;
        }
    });
    assert!(doubles > 10, "{doubles}");
}

#[test]
fn table_edits_keep_the_states_that_they_are_told_to() {
    let mut found = 0;
    for_seeds(100, |rng| {
        let [right, wrong] = [2, 4].map(|count| random_dfa(rng, count, &letters("ab"), 0));
        let budget = Budget::default();
        let minimal = language(&right).to_minimal_dfa(&budget).unwrap();
        let kept = wrong.reachable();
        if let Some(edits) = table_edits(&wrong, &minimal, 2, &kept, &budget).unwrap() {
            let after = wrong.edited(&edits);
            assert_same_words(&after, &right);
            assert!(kept.iter().zip(after.reachable()).all(|(&was, is)| is || !was));
            found += 1;
        }
    });
    assert!(found > 20, "{found}");
}

#[test]
fn a_lost_production_is_made_up_for() {
    let mut found = 0;
    for_seeds(200, |rng| {
        let mut rule = |index: usize| Production {
            head: index % 3,
            word: Vec::from_iter(
                rng.choice([None, Some('a'), Some('b')]).unwrap().map(Symbol::Char),
            ),
            variable: rng.choice([None, Some(0), Some(1), Some(2)]).unwrap(),
        };
        let right = Grammar {
            productions: (0..7).map(&mut rule).collect(),
            linearity: if rng.bool() { Linearity::Left } else { Linearity::Right },
            alphabet: letters("ab"),
            variables: ["S", "A", "B"].map(String::from).to_vec(),
        };
        let mut wrong = right.clone();
        wrong.productions.remove(rng.usize(..7));
        let wanted = language(&right.to_diagram());
        if !is_right(&wrong.to_diagram(), &wanted) {
            let edits = repair_grammar(&wrong, &wanted, 2, &Budget::default()).unwrap().unwrap();
            assert_eq!(edits.len(), 1);
            assert_same_words(&wrong.edited(&edits).to_diagram(), &right.to_diagram());
            found += 1;
        }
    });
    assert!(found > 40, "{found}");
}

#[test]
fn two_slips_in_a_machine_are_undone() {
    for_seeds(60, |rng| {
        let kind = if rng.bool() { DiagramKind::Mealy } else { DiagramKind::Moore };
        let write = |diagram: &mut StateDiagram, edge: usize, rng: &mut Rng| {
            let symbol = Symbol::Char(if rng.bool() { 'x' } else { 'y' });
            match kind {
                DiagramKind::Mealy => diagram.edges[edge].output = vec![Emit::Symbol(symbol)],
                _ => diagram.states[edge / 2].output = vec![symbol],
            }
        };
        let mut right = StateDiagram { kind, ..random_dfa(rng, 4, &letters("ab"), 0) };
        (0..8).for_each(|edge| write(&mut right, edge, rng));
        let mut wrong = right.clone();
        wrong.edges[rng.usize(..8)].to = StateId::new(rng.usize(..4));
        write(&mut wrong, rng.usize(..8), rng);
        let budget = &Budget::default();
        let machine = |diagram| Machine::new(Arc::new(diagram), budget).unwrap();
        let wanted = &machine(right);
        let search =
            MachineSearch { wanted, is_start_free: false, allows_result: &|_| true, budget };
        let edits = search.fewest_edits(&wrong, 2).unwrap().unwrap();
        let after = machine(wrong.with_machine_edits(&edits));
        for word in all_words(&letters("ab"), 5) {
            assert_eq!(
                after.run(&word, budget).unwrap().outputs,
                wanted.run(&word, budget).unwrap().outputs
            );
        }
    });
}
