use super::*;
use std::collections::BTreeSet;

fn tables(automaton: &NamedAutomaton) -> Arc<Nfa> {
    automaton.explicit_nfa(&budget()).unwrap().0
}

/// Checks the tables and the graph that would be shown, and that they agree on the count of states.
#[track_caller]
fn assert_automaton(automaton: &NamedAutomaton, expected: impl Fn(&[Symbol]) -> bool) {
    let diagram = automaton.to_diagram(&budget()).unwrap();
    let nfa = tables(automaton);
    assert_eq!(diagram.states.len(), automaton.state_count());
    for word in all_words(&letters("abc"), 3) {
        let verdicts = [diagram_accepts(&diagram, &word), nfa_accepts(&nfa, &word)];
        assert_eq!(verdicts, [expected(&word); 2], "on {word:?}");
    }
}

fn has_every_edge(nfa: &Nfa) -> bool {
    nfa.states().all(|state| nfa.classes.ids().all(|class| !nfa.moves_on(state, class).is_empty()))
}

fn closure(nfa: &Nfa, states: impl IntoIterator<Item = StateId>) -> BTreeSet<StateId> {
    let mut set = BTreeSet::from_iter(states);
    for _ in nfa.states() {
        set.extend(set.clone().into_iter().flat_map(|state| nfa.epsilon_from(state)));
    }
    set
}

/// How many states a search from `start` meets.
fn count_reachable<T: Ord + Clone>(start: T, next: impl Fn(&T) -> Vec<T>) -> usize {
    let mut seen = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        if seen.insert(state.clone()) {
            pending.extend(next(&state));
        }
    }
    seen.len()
}

#[test]
fn determinizing_makes_exactly_the_reachable_subsets() {
    for_seeds(150, |rng| {
        let diagram = any_diagram(rng);
        let given = if rng.bool() { named(&diagram) } else { named(&diagram).completed() };
        let nfa = tables(&given);
        let result = given.determinized(&budget()).unwrap();
        assert_automaton(&result, |word| diagram_accepts(&diagram, word));
        assert!(result.is_deterministic() && has_every_edge(&tables(&result)));
        let subsets = count_reachable(closure(&nfa, nfa.starts.clone()), |set| {
            let moves = |class| {
                set.iter()
                    .flat_map(|&state| nfa.moves_on(state, class))
                    .map(|edge| edge.target)
                    .collect::<Vec<_>>()
            };
            nfa.classes.ids().map(|class| closure(&nfa, moves(class))).collect()
        });
        assert_eq!(result.state_count(), subsets);
    });
}

/// Each step works on the last one's result, so that implicit dead states, drawn graphs and
/// automata with no start meet every operation.
#[test]
fn any_run_of_operations_keeps_its_promises() {
    for_seeds(200, |rng| {
        let diagram = any_diagram(rng);
        let mut automaton = named(&diagram);
        let mut is_reversed = false;
        for _ in 0..3 {
            let before = tables(&automaton);
            let operation = rng.u8(..6);
            automaton = match operation {
                0 => Ok(automaton.completed()),
                1 => automaton.trimmed(&budget()),
                2 => automaton.without_epsilon(&budget()),
                3 => automaton.reversed(&budget()),
                4 => automaton.widened(&letters("abc"), &budget()),
                _ => automaton.determinized(&budget()),
            }
            .unwrap();
            let after = tables(&automaton);
            match operation {
                0 => {
                    assert!(has_every_edge(&after));
                    assert_eq!(after.len(), before.len() + usize::from(!has_every_edge(&before)));
                }
                1 if before.useful().contains(&true) => assert!(!after.useful().contains(&false)),
                1 => assert!(automaton.state_count() <= 1),
                2 => {
                    let entered = before.moves.items().iter().map(|edge| &edge.target);
                    assert_eq!(
                        after.len(),
                        BTreeSet::from_iter(entered.chain(&before.starts)).len()
                    );
                    assert!(after.epsilon.is_none());
                }
                3 | 4 => assert_eq!(after.len(), before.len()),
                _ => assert!(after.is_deterministic() && has_every_edge(&after)),
            }
            assert!(before.classes.alphabet().is_subset(after.classes.alphabet()));
            is_reversed ^= operation == 3;
        }
        let turned = |word: &[Symbol]| if is_reversed { backwards(word) } else { word.to_vec() };
        assert_automaton(&automaton, |word| diagram_accepts(&diagram, &turned(word)));
    });
}

#[test]
fn a_long_chain_of_epsilon_edges_is_followed_to_its_end() {
    let count = 20_000;
    let state = |i| State { accepting: i == count, ..State::named(format!("{i}")) };
    let mut edges: Vec<_> =
        StateId::range(count).map(|i| Edge::new(i, i.shifted(1), Label::Epsilon)).collect();
    edges.push(Edge::new(StateId::new(count), StateId::ZERO, Label::Symbols(letters("a"))));
    let states = (0..=count).map(state).collect();
    let chain = named(&diagram_of(states, edges));
    for result in [chain.without_epsilon(&budget()), chain.determinized(&budget())] {
        assert_language(result.unwrap().automaton, |word| is_over(&letters("a"), word));
    }
}

#[test]
fn a_complement_has_the_other_words_over_the_alphabet() {
    for_seeds(100, |rng| {
        let diagram = any_dfa(rng, 4);
        let result = named(&diagram).complemented(&budget()).unwrap();
        assert_automaton(&result, |word| {
            is_over(&diagram.alphabet, word) && !diagram_accepts(&diagram, word)
        });
    });
}

#[test]
fn a_product_is_the_reachable_pairs_of_the_completions() {
    for_seeds(150, |rng| {
        let diagrams = [any_dfa(rng, 4), any_dfa(rng, 4)];
        let connective = CONNECTIVES[rng.usize(..4)];
        let [left, right] = &diagrams;
        let result = named(left).product(connective, &named(right), &budget()).unwrap();
        assert_automaton(&result, |w| {
            connective.holds(diagram_accepts(left, w), diagram_accepts(right, w))
        });
        let next = |diagram: &StateDiagram, state, symbol: &Symbol| {
            let fits =
                |edge: &&Edge| Some(edge.from) == state && edge.label.symbols().contains(symbol);
            diagram.edges.iter().find(fits).map(|edge| edge.to)
        };
        let alphabet = left.alphabet.union(&right.alphabet);
        let pairs = count_reachable((Some(StateId::ZERO), Some(StateId::ZERO)), |&(p, q)| {
            alphabet
                .iter()
                .map(|symbol| (next(left, p, &symbol), next(right, q, &symbol)))
                .collect()
        });
        assert_eq!(result.state_count(), pairs);
    });
}
