//! Automata of the kinds that a course draws.

use crate::automata::testing::{letters, random_dfa};
use crate::automata::{
    Budget, DiagramKind, Edge, Emit, Label, NamedAutomaton, Regex, State, StateDiagram, StateId,
    Symbol, SymbolSet, thompson, word_of,
};
use std::sync::Arc;

/// Edges are `from symbols to`, or `from symbols to output`, parted by `;`. The first state starts.
pub fn diagram(edges: &str, accepting: &str) -> StateDiagram {
    let mut diagram = StateDiagram { starts: vec![StateId::ZERO], ..StateDiagram::default() };
    for edge in edges.split(';') {
        let words: Vec<_> = edge.split_whitespace().collect();
        let [from, to] = [words[0], words[2]].map(|name| {
            let known = diagram.states.iter().position(|state| state.name == name);
            StateId::new(known.unwrap_or_else(|| {
                let accepting = accepting.split(' ').any(|other| other == name);
                diagram.states.push(State { accepting, ..State::named(name) });
                diagram.states.len() - 1
            }))
        });
        let label =
            if words[1] == "ε" { Label::Epsilon } else { Label::Symbols(letters(words[1])) };
        let output = words.get(3).map_or(Vec::new(), |text| word_of(text));
        let output = output.into_iter().map(Emit::Symbol).collect();
        diagram.edges.push(Edge { from, to, label, output });
    }
    StateDiagram { alphabet: diagram.symbols_on_edges(), ..diagram }
}

/// States `0..count`, with the edges that `next` gives for each digit below `base`.
pub fn counter(count: u32, base: u32, next: impl Fn(u32, u32) -> u32) -> StateDiagram {
    let pairs = (0..count).flat_map(|from| (0..base).map(move |digit| (from, digit)));
    let edges: Vec<_> = pairs
        .map(|(from, digit)| format!("{from} {digit} {}", next(from, digit) % count))
        .collect();
    diagram(&edges.join(";"), "0")
}

pub fn thompson_of(regex: &Regex) -> StateDiagram {
    let (nfa, _) = thompson(regex, &regex.symbols(), &Budget::default()).unwrap();
    StateDiagram::of_nfa(&nfa, |state| state.to_string(), &Budget::default()).unwrap()
}

fn subsets_of(diagram: &StateDiagram) -> StateDiagram {
    let budget = Budget::default();
    let automaton = NamedAutomaton::of_diagram(Arc::new(diagram.clone()), &budget).unwrap();
    (*automaton.determinized(&budget).unwrap().to_diagram(&budget).unwrap()).clone()
}

pub fn placed(mut diagram: StateDiagram, positions: &[(f64, f64)]) -> StateDiagram {
    diagram.states.iter_mut().zip(positions).for_each(|(state, &at)| state.position = Some(at));
    diagram
}

pub fn awkward() -> StateDiagram {
    diagram(
        r#"<a&b> <&" a_b%; a_b% \_ */; */ ,ε' q₁′; q₁′ #${} "é猫"; "é猫" ~^| */; */ ε <a&b>"#,
        "*/",
    )
}

pub fn all() -> Vec<(&'static str, StateDiagram)> {
    let word = |text| Regex::word(word_of(text));
    let either = |a, b| Regex::union(vec![a, b]);
    let dragon =
        thompson_of(&Regex::concat(vec![either(word("a"), word("b")).star(), word("abb")]));
    let third_last = diagram("q0 ab q0; q0 a q1; q1 ab q2; q2 ab q3", "q3");
    let mut moore =
        StateDiagram { kind: DiagramKind::Moore, ..counter(3, 2, |n, bit| 2 * n + bit) };
    for state in &mut moore.states {
        *state = State { output: word_of(&state.name), ..State::named(format!("r{}", state.name)) };
    }
    let adder = "none 0 none 0; none 1 none 1; none 2 carry 0;
        carry 0 none 1; carry 1 carry 0; carry 2 carry 1";
    let mut man = diagram("s m m; m m m; m a ma; ma m m; ma n man", "man");
    man.alphabet = SymbolSet::range('a', 'z');
    for (from, to, but) in [(0, 0, "m"), (1, 0, "ma"), (2, 0, "mn"), (3, 3, "")] {
        man.edges.push(Edge::new(
            StateId::new(from),
            StateId::new(to),
            Label::Symbols(man.alphabet.difference(&letters(but))),
        ));
    }
    let mut turnstile =
        diagram("locked c open; open c open; open p locked; locked p locked", "locked");
    for (edge, name) in turnstile.edges.iter_mut().zip(["coin", "coin", "push", "push"]) {
        edge.label = Label::reading(vec![Symbol::new(name)]);
    }
    let product = "(e,0) a (o,0); (o,0) a (e,0); (e,1) a (o,1); (o,1) a (e,1); (e,2) a (o,2); \
                   (o,2) a (e,2);
        (e,0) b (e,1); (e,1) b (e,2); (e,2) b (e,0); (o,0) b (o,1); (o,1) b (o,2); (o,2) b (o,0)";
    let number = "start +- sign; start 0123456789 int; sign 0123456789 int; int 0123456789 int;
        int . dot; dot 0123456789 frac; frac 0123456789 frac; frac eE exp; int eE exp;
        exp 0123456789 power; power 0123456789 power";
    let ends_abb = diagram("A b A; A a B; B a B; B b C; C a B; C b D; D a B; D b A", "D");
    let mut rng = fastrand::Rng::with_seed(3);
    vec![
        ("turnstile", turnstile),
        (
            "no-double-one",
            diagram("ok 0 ok; ok 1 one; one 0 ok; one 1 dead; dead 01 dead", "ok one"),
        ),
        ("ends-abb", ends_abb.clone()),
        ("even-even", counter(4, 2, |n, bit| n ^ (1 << bit))),
        (
            "sipser",
            diagram(
                "s a q1; s b r1; q1 a q1; q1 b q2; q2 b q2; q2 a q1;
                r1 b r1; r1 a r2; r2 a r2; r2 b r1",
                "q1 r1",
            ),
        ),
        ("dead-end", diagram("0 a 1; 1 b 2; 2 a 3; 0 b x; 1 a x; 2 b x; 3 ab x; x ab x", "3")),
        ("man", man),
        ("number", diagram(number, "int frac power")),
        (
            "thompson-nested",
            thompson_of(&either(word("ab").star(), either(word("c"), word("de"))).star()),
        ),
        ("subsets-long", subsets_of(&dragon)),
        ("thompson", dragon),
        ("subsets", subsets_of(&third_last)),
        ("third-last", third_last),
        ("product", diagram(product, "(e,0)")),
        ("count-3", counter(3, 2, |n, bit| n + bit)),
        ("count-7", counter(7, 2, |n, bit| n + bit)),
        ("multiples-5", counter(5, 2, |n, bit| 2 * n + bit)),
        ("dense", counter(5, 5, |n, digit| n + digit)),
        ("random-15", random_dfa(&mut rng, 15, &letters("ab"), 0)),
        ("moore", moore),
        ("mealy", StateDiagram { kind: DiagramKind::Mealy, ..diagram(adder, "") }),
        ("kept", placed(ends_abb, &[(60.0, 200.0), (150.0, 90.0), (200.0, 95.0), (310.0, 210.0)])),
        ("awkward", awkward()),
    ]
}
