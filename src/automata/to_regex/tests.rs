use super::*;
use crate::automata::decide::any_difference;
use crate::automata::testing::term_of;
use crate::automata::testing::*;
use crate::automata::{
    Budget, Edge, Label, State, StateId, Symbol, SymbolSet, Term, compile, word_of,
};
use crate::spelling::{Notation, RegexStyle};
use std::collections::BTreeMap;

const BOTH: [Operators; 2] = [Operators::Basic, Operators::All];

fn spelt(regex: &Regex) -> String {
    RegexStyle { notation: Notation::Unix, alphabet: None }.spell(regex)
}

/// Reads letters, `ε`, `|`, `*`, `+`, `?` and brackets.
fn read(text: &str) -> Regex {
    let mut open = vec![vec![Vec::<Regex>::new()]];
    let closed =
        |rows: Vec<Vec<Regex>>| Regex::union(rows.into_iter().map(Regex::concat).collect());
    for c in text.chars() {
        let mut last = || open.last_mut().unwrap().last_mut().unwrap().pop().unwrap();
        let factor = match c {
            '*' => last().star(),
            '+' => last().repeat(1, None),
            '?' => last().repeat(0, Some(1)),
            'ε' => Regex::epsilon(),
            ')' => closed(open.pop().unwrap()),
            '(' | '|' => {
                open.extend((c == '(').then(Vec::new));
                open.last_mut().unwrap().push(Vec::new());
                continue;
            }
            _ => Regex::symbol(Symbol::Char(c)),
        };
        open.last_mut().unwrap().last_mut().unwrap().push(factor);
    }
    closed(open.pop().unwrap())
}

fn minimal_dfa(regex: &Regex) -> Automaton {
    Automaton::Dfa(term_of(regex).to_minimal_dfa(&Budget::default()).unwrap())
}

#[track_caller]
fn assert_fit(result: &Regex, language: &Term, operators: Operators) {
    let difference = any_difference(&term_of(result), language, &Budget::default());
    assert_eq!(difference, Ok(None), "{}", spelt(result));
    for node in result.nodes() {
        match node.kind() {
            RegexKind::Automaton(_) => panic!("an automaton is left in"),
            &RegexKind::Repeat { min, max, .. } if operators == Operators::Basic => {
                assert_eq!((min, max), (0, None));
            }
            _ => {}
        }
    }
}

/// The symbols in `regex` when it is written with `operators`.
fn symbols(regex: &Regex, operators: Operators) -> usize {
    let inside = regex.parts().iter().map(|part| symbols(part, operators)).sum();
    match regex.kind() {
        RegexKind::Class(set) => set.len(),
        RegexKind::Word(word) => word.len(),
        RegexKind::Repeat { min, max, .. } if operators == Operators::Basic => {
            inside * max.unwrap_or(min + 1) as usize
        }
        _ => inside,
    }
}

#[test]
fn textbook_dfas_give_textbook_regexes() {
    for (basic, all) in [
        ("(0|1)*01", "(0|1)*01"),
        ("(0|10*1)*", "(0|10*1)*"),
        ("(0|10)*(ε|1)", "(0|10)*1?"),
        ("(a|b)*aba(a|b)*", "(a|b)*aba(a|b)*"),
        ("(a|b)*(aa|bb)(a|b)*", "(a|b)*(aa|bb)(a|b)*"),
        ("(a|b)*abb", "(a|b)*abb"),
        ("(0|1(01*0)*1)*", "(0|1(01*0)*1)*"),
        ("(00|11|(01|10)(00|11)*(01|10))*", "(00|11|(01|10)(00|11)*(01|10))*"),
        ("a*b*c*", "a*b*c*"),
        ("aa*bb*", "a+b+"),
        ("(a|b)*a(a|b)(a|b)", "(a|b)*a(a|b)(a|b)"),
        ("(a|b)*a(a|b)(a|b)(a|b)(a|b)", "(a|b)*a(a|b){4}"),
        ("((a|b)(a|b))*", "((a|b)(a|b))*"),
        ("a(a|b)*b", "a(a|b)*b"),
        ("b*ab*ab*", "b*ab*ab*"),
        ("(ε|b)(ab)*(ε|a)", "b?(ab)*a?"),
        ("ab(ab)*", "(ab)+"),
        ("ε", "ε"),
    ] {
        let dfa = minimal_dfa(&read(basic));
        let results = BOTH.map(|operators| regex_of(&dfa, operators, &Budget::default()).unwrap());
        assert_eq!(results.map(|regex| spelt(&regex)), [basic, all]);
    }
}

#[test]
fn regexes_of_random_automata_have_their_language() {
    for_seeds(60, |rng| {
        let count = rng.u32(1..7);
        let operators = BOTH[rng.usize(..2)];
        let diagram = if rng.bool() {
            random_nfa(rng, 5)
        } else {
            random_dfa(rng, count, &letters("ab"), 10)
        };
        let result = regex_of(&automaton_of(&diagram), operators, &Budget::default()).unwrap();
        assert_fit(&result, &Term::Leaf(automaton_of(&diagram)), operators);
    });
}

#[test]
fn the_laws_alone_keep_the_language() {
    for_seeds(600, |rng| {
        let regex = random_regex(rng, 3);
        let operators = BOTH[rng.usize(..2)];
        let budget = Budget::default();
        let mut algebra = Algebra::new(operators, &budget);
        let reading =
            [ImportStyle::Plain, ImportStyle::Lawful, ImportStyle::Opened][rng.usize(..3)];
        let id = algebra.import(&regex, reading, &FxHashMap::default()).unwrap();
        let id = polished(&[id], &mut algebra).unwrap()[0];
        let result = Exporter::default().regex(&mut algebra, id).unwrap();
        assert_fit(&result, &term_of(&regex), operators);
    });
}

#[test]
fn simplifying_keeps_the_language_and_never_adds_symbols() {
    for_seeds(60, |rng| {
        let regex = random_regex(rng, 3);
        let operators = BOTH[rng.usize(..2)];
        let result = simplify(&regex, operators, &Budget::default()).unwrap();
        assert_fit(&result, &term_of(&regex), operators);
        assert!(symbols(&result, operators) <= symbols(&regex, operators), "{}", spelt(&result));
    });
}

#[test]
fn simplifying_applies_the_well_known_laws() {
    for (given, simple) in [
        ("(a*b*)*", "(a|b)*"),
        ("a*(ba*)*", "(a|b)*"),
        ("ε|aa*", "a*"),
        ("(a|ε)(a|ε)*b", "a*b"),
        ("abc|abd", "ab(c|d)"),
        ("(aa)*|a(aa)*", "a*"),
        ("ababababab", "(ab){5}"),
        ("ε|a|aa|aaa|aaaa", "a{0,4}"),
        ("b|a", "b|a"),
    ] {
        assert_eq!(
            spelt(&simplify(&read(given), Operators::All, &Budget::default()).unwrap()),
            simple
        );
    }
}

#[test]
fn automata_inside_a_regex_are_written_out() {
    let regex = Regex::concat(vec![Regex::automaton(minimal_dfa(&read("(a|b)*ab"))), read("c*")]);
    let result = simplify(&regex, Operators::Basic, &Budget::default()).unwrap();
    assert_eq!(spelt(&result), "(a|b)*abc*");
}

#[test]
fn each_recorded_step_keeps_the_language() {
    for_seeds(60, |rng| {
        let nfa = automaton_of(&random_nfa(rng, 4));
        let operators = BOTH[rng.usize(..2)];
        let budget = Budget::default();
        let record = eliminations(&nfa.to_nfa(&budget).unwrap(), &[], operators, &budget).unwrap();
        let entry = |edge: &Labelled| ((edge.from, edge.to), edge.label.clone());
        let mut edges: BTreeMap<_, _> = record.initial.iter().map(entry).collect();
        for step in &record.steps {
            let gone = Endpoint::State(step.state);
            let before = edges.clone();
            assert_eq!(step.own_loop.as_ref().map(spelt), before.get(&(gone, gone)).map(spelt));
            edges.retain(|ends, _| ends.0 != gone && ends.1 != gone);
            edges.extend(step.changed.iter().map(entry));
            let old = |from, to| before.get(&(from, to)).cloned().unwrap_or_else(Regex::nothing);
            for (&(from, to), label) in &edges {
                let way =
                    Regex::concat(vec![old(from, gone), old(gone, gone).star(), old(gone, to)]);
                assert_fit(label, &term_of(&Regex::union(vec![old(from, to), way])), operators);
            }
        }
        assert_eq!(record.steps.len(), nfa.len());
        assert!(edges.keys().all(|&ends| ends == (Endpoint::Source, Endpoint::Sink)));
        assert_eq!(edges.values().next().map_or("∅".to_owned(), spelt), spelt(&record.result));
        assert_fit(&record.result, &Term::Leaf(nfa), operators);
    });
}

/// The word of `length` symbols that `symbol` gives, with all its prefixes if `prefixes`.
fn chain(length: usize, prefixes: bool, mut symbol: impl FnMut() -> char) -> Automaton {
    let state = |i| State { accepting: prefixes || i == length, ..State::named(format!("{i}")) };
    let edge = |i: StateId| {
        Edge::new(i, i.shifted(1), Label::Symbols(SymbolSet::single(Symbol::Char(symbol()))))
    };
    let states = (0..=length).map(state).collect();
    let edges = StateId::range(length).map(edge).collect();
    automaton_of(&diagram_of(states, edges))
}

#[test]
fn long_chains_take_steps_in_proportion() {
    for (prefixes, expected) in [(false, "a{5000}"), (true, "a{0,5000}")] {
        let budget = Budget::default();
        let result = regex_of(&chain(5000, prefixes, || 'a'), Operators::All, &budget).unwrap();
        assert_eq!(spelt(&result), expected);
        assert!(budget.steps() < 5000 * 4000, "{}", budget.steps());
    }
}

#[test]
fn an_exploding_dfa_does_not_hurt() {
    let tail = read("a|b").repeat(60, Some(60));
    let nfa = compile(&Regex::concat(vec![read("(a|b)*a"), tail]), &Budget::default()).unwrap();
    let result = regex_of(&nfa.into(), Operators::All, &Budget::default()).unwrap();
    assert_eq!(spelt(&result), "(a|b)*a(a|b){60}");
}

#[test]
fn a_result_too_large_is_refused() {
    let diagram = random_dfa(&mut fastrand::Rng::with_seed(1), 200, &letters("ab"), 0);
    let result = regex_of(&automaton_of(&diagram), Operators::All, &Budget::default());
    assert_eq!(result.err(), Some(TOO_LARGE));
    let doubled = (0..60).fold(read("ab|c"), |half, _| Regex::concat(vec![half.clone(), half]));
    assert_eq!(simplify(&doubled, Operators::Basic, &Budget::default()).err(), Some(TOO_LARGE));
}

#[test]
fn huge_counts_and_deep_nesting_are_simplified() {
    let counted = (0..3).fold(read("a|a"), |inner, _| inner.repeat(9999, Some(9999)));
    let result = simplify(&counted, Operators::All, &Budget::default()).unwrap();
    assert_eq!(spelt(&result), "((a{9999}){9999}){9999}");
    assert_eq!(simplify(&counted, Operators::Basic, &Budget::default()).err(), Some(TOO_LARGE));
    let deep = (0..20_000).fold(Regex::word(word_of("ab")), |inner, _| inner.star());
    assert_eq!(spelt(&simplify(&deep, Operators::All, &Budget::default()).unwrap()), "(ab)*");
}
