use super::*;
use crate::automata::testing::random_state;
use std::collections::BTreeSet;

fn random_output(rng: &mut Rng) -> Word {
    word_of(["", "a", "a", "a", "ab"][rng.usize(..5)])
}

/// Outputs are few and mostly alike, so that states are often equivalent.
fn random_machine(rng: &mut Rng, kind: DiagramKind) -> StateDiagram {
    let count = rng.u32(1..=4);
    let mut diagram = StateDiagram {
        kind,
        alphabet: letters("abc"),
        starts: vec![random_state(rng, count)],
        ..StateDiagram::default()
    };
    for from in StateId::range(count as usize) {
        let output = if kind == DiagramKind::Moore { random_output(rng) } else { Word::new() };
        diagram.states.push(State { output, ..State::named(format!("q{from}")) });
        for label in [&["abc"][..], &["a", "bc"], &["ab", "c"], &["ab"]][rng.usize(..4)] {
            let mut edge =
                Edge::new(from, random_state(rng, count), Label::Symbols(letters(label)));
            if kind == DiagramKind::Mealy {
                let fixed = random_output(rng).into_iter().map(Emit::Symbol).collect();
                edge.output = if rng.u8(..4) == 0 { vec![Emit::Same] } else { fixed };
            }
            diagram.edges.push(edge);
        }
    }
    diagram
}

fn any_machine(rng: &mut Rng) -> StateDiagram {
    let kind = if rng.bool() { DiagramKind::Moore } else { DiagramKind::Mealy };
    random_machine(rng, kind)
}

fn machine(diagram: &StateDiagram) -> Machine {
    Machine::new(Arc::new(diagram.clone()), &budget()).unwrap()
}

/// The last state and what is written at the start and for each symbol; `None` if it gets stuck.
fn plain_run(
    diagram: &StateDiagram,
    mut state: StateId,
    word: &[Symbol],
) -> Option<(StateId, Vec<Word>)> {
    let mut outputs = vec![diagram.states[state].output.clone()];
    for symbol in word {
        let fits = |edge: &&Edge| edge.from == state && edge.label.symbols().contains(symbol);
        let edge = diagram.edges.iter().find(fits)?;
        state = edge.to;
        let on_arrival = diagram.states[state].output.clone();
        outputs.push(emitted(&edge.output, symbol).chain(on_arrival).collect());
    }
    Some((state, outputs))
}

fn outputs(diagram: &StateDiagram, word: &[Symbol]) -> Option<Vec<Word>> {
    plain_run(diagram, diagram.starts[0], word).map(|run| run.1)
}

#[test]
fn runs_and_conversions_keep_the_outputs() {
    for_seeds(60, |rng| {
        let diagram = any_machine(rng);
        let given = machine(&diagram);
        let mealy = given.to_mealy();
        let moore = given.to_moore(&budget()).unwrap();
        assert!(moore.edges.iter().all(|edge| edge.output.is_empty()));
        for word in all_words(&diagram.alphabet, 3) {
            let run = given.run(&word, &budget()).unwrap();
            let mut expected = outputs(&diagram, &word);
            assert_eq!(run.finished.then_some(run.outputs), expected);
            assert_eq!(outputs(&moore, &word), expected);
            expected.iter_mut().for_each(|outputs| outputs[0].clear());
            assert_eq!(outputs(&mealy, &word), expected);
        }
    });
}

#[test]
fn a_minimized_machine_has_one_state_for_each_behaviour() {
    for_seeds(80, |rng| {
        let diagram = any_machine(rng);
        let minimal = machine(&diagram).minimized(&budget()).unwrap();
        let words = short_words();
        assert!(words.iter().all(|word| outputs(&minimal, word) == outputs(&diagram, word)));
        let ends = words.iter().filter_map(|word| plain_run(&diagram, diagram.starts[0], word));
        let behaviour = |state| -> Vec<_> {
            words.iter().map(|word| plain_run(&diagram, state, word).map(|run| run.1)).collect()
        };
        let reached: BTreeSet<_> = ends.map(|run| run.0).collect();
        assert_eq!(
            minimal.states.len(),
            reached.into_iter().map(behaviour).collect::<BTreeSet<_>>().len()
        );
    });
}

#[test]
fn the_first_difference_is_the_first_in_order() {
    for_seeds(200, |rng| {
        let left = any_machine(rng);
        let mut right = left.clone();
        let edge = rng.usize(..left.edges.len());
        match rng.u8(..4) {
            0 => right = random_machine(rng, left.kind),
            1 => drop(right.edges.remove(edge)),
            _ => right.edges[edge].to = random_state(rng, left.states.len() as u32),
        }
        let differs = |word: &Word| outputs(&left, word) != outputs(&right, word);
        let found = machine(&left).first_difference(&machine(&right), &budget()).unwrap();
        assert!(found.iter().all(differs));
        assert_eq!(found.filter(|word| word.len() <= 4), short_words().into_iter().find(differs));
    });
}
