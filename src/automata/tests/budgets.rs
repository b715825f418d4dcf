//! Work that is much larger than the automaton is charged to the budget, and needs little stack.

use super::*;
use crate::automata::testing::letters;
use crate::automata::{Connective, Edge, Label, Limit, Limits, State, StateId, trace, word_of};

#[test]
fn a_huge_name_is_not_spelt_to_complete_and_is_refused_when_wanted() {
    let only = StateId::ZERO;
    let edges = vec![Edge::new(only, only, Label::Symbols(letters("a")))];
    let diagram = diagram_of(vec![State::named("p".repeat(2_000))], edges);
    let mut automaton = named(&StateDiagram { alphabet: letters("a"), ..diagram });
    for _ in 0..21 {
        automaton = automaton.product(Connective::And, &automaton, &budget()).unwrap();
    }
    let complete = automaton.widened(&letters("ab"), &budget()).unwrap().completed();
    assert_eq!(complete.state_count(), 2);
    assert_eq!(complete.names.name(only), "…");
    let small = Budget::new(Limits { max_memory: 1 << 20, ..Limits::default() }, Arc::default());
    assert_eq!(complete.to_diagram(&small), Err(Limit::Memory(1 << 20)));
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
        let clique = diagram_of(vec![State::default(); count], edges);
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

#[test]
fn deep_regexes_terms_and_names_fit_a_small_stack() {
    use crate::automata::decide::first_word;
    use crate::automata::to_regex::{Operators, simplify};
    use crate::automata::{Regex, compile, thompson};
    let work = || {
        let letter = |index: usize| Regex::word(word_of(["a", "b", "c"][index % 3]));
        let nested = (0..600).fold(letter(0), |inner, index| match index % 3 {
            0 => Regex::concat(vec![letter(index / 3), inner]),
            1 => Regex::union(vec![inner, letter(index / 2)]),
            _ => Regex::concat(vec![inner, letter(index / 5)]).star(),
        });
        assert!(thompson(&nested, &letters("abc"), &budget()).is_ok());
        assert!(simplify(&nested, Operators::All, &budget()).is_ok());

        let leaf = |index| Term::from(compile(&letter(index).star(), &budget()).unwrap());
        let connectives = [Connective::Or, Connective::Minus, Connective::Xor];
        let join = |left, index: usize| {
            Term::combine(connectives[index % 3], &left, &leaf(index / 2), &budget()).unwrap()
        };
        assert!(first_word(&(1..128).fold(leaf(0), join), &budget()).is_ok());

        let mut named = NamedAutomaton::of_minimal(leaf(0).to_minimal_dfa(&budget()).unwrap());
        for _ in 0..64 {
            named = named.determinized(&budget()).unwrap();
        }
        assert_eq!(named.names.name(StateId::ZERO).matches('{').count(), 64);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}
