use super::methods::{METHODS, Method};
use super::scheduler::{Goal, search};
use crate::automata::testing::*;
use crate::automata::{
    Automaton, Budget, Connective, Limit, Regex, Symbol, Term, compile, word_of,
};
use fastrand::Rng;

fn random_leaf(rng: &mut Rng) -> Term {
    let budget = Budget::default();
    let nfa = match rng.u8(..8) {
        0..3 => compile(&random_regex(rng, 3), &budget),
        // Too many states for a set to fit one machine word.
        3 => random_nfa(rng, 9).to_nfa(&budget).and_then(|nfa| {
            let padding =
                Regex::concat(vec![Regex::word(word_of(&"a".repeat(70))), Regex::nothing()]);
            compile(&Regex::union(vec![Regex::automaton(nfa.into()), padding]), &budget)
        }),
        _ => random_nfa(rng, 7).to_nfa(&budget),
    };
    Automaton::tightest(nfa.unwrap(), &budget).unwrap().into()
}

fn random_term(rng: &mut Rng, depth: u32) -> Term {
    if depth == 0 {
        return random_leaf(rng);
    }
    let depths = [rng.u32(..depth), rng.u32(..depth)];
    let left = random_term(rng, depths[0]);
    // The same language built another way, or nearly so, makes for empty terms and late witnesses.
    let rebuilt = Term::Leaf(Automaton::Dfa(left.to_minimal_dfa(&Budget::default()).unwrap()));
    let right = match rng.u8(..4) {
        0 => rebuilt,
        1 => Term::pair(CONNECTIVES[rng.usize(1..3)], &rebuilt, &random_leaf(rng)),
        _ => random_term(rng, depths[1]),
    };
    let connective = CONNECTIVES[rng.usize(..4)];
    if rng.bool() {
        Term::pair(connective, &left, &right)
    } else {
        Term::pair(connective, &right, &left)
    }
}

fn plainly_accepts(term: &Term, word: &[Symbol]) -> bool {
    match term {
        Term::Leaf(leaf) => nfa_accepts(&leaf.to_nfa(&Budget::default()).unwrap(), word),
        Term::Pair(pair) => pair
            .connective
            .holds(plainly_accepts(&pair.left, word), plainly_accepts(&pair.right, word)),
    }
}

#[test]
fn each_method_alone_agrees_with_brute_force() {
    let words = all_words(&letters("abc"), 4);
    let mut outcomes = [0; 2];
    for_seeds(500, |rng| {
        let depth = rng.u32(1..3);
        let budget = Budget::default();
        let term = random_term(rng, depth);
        let first = super::first_word(&term, &budget).unwrap();
        let short = words.iter().find(|word| plainly_accepts(&term, word));
        assert_eq!(first.as_ref().filter(|word| word.len() <= 4), short);
        assert_eq!(first.is_some(), term.to_dfa(&budget).unwrap().accepting.contains(&true));
        outcomes[usize::from(first.is_some())] += 1;
        for (index, method) in METHODS.iter().enumerate() {
            let alone = [Method { share: |_| 1, ..*method }];
            let found = search(&term, Goal::AnyWord, &alone, &budget).unwrap();
            assert_eq!(found.is_some(), first.is_some(), "method {index}");
            assert!(found.iter().all(|word| plainly_accepts(&term, word)), "method {index}");
            assert!(!method.in_order || found == first, "method {index}: {found:?}, not {first:?}");
        }
    });
    assert!(outcomes.iter().all(|&count| count > 100), "lopsided sample: {outcomes:?}");
}

#[test]
fn every_way_of_building_a_term_keeps_its_words() {
    let words = all_words(&letters("abc"), 3);
    for_seeds(150, |rng| {
        let term = random_term(rng, 2);
        let budget = Budget::default();
        let built =
            [term.to_automaton(&budget).unwrap(), Automaton::Dfa(term.to_dfa(&budget).unwrap())];
        let reversed = term.reversed(&budget).unwrap();
        for word in &words {
            let expected = plainly_accepts(&term, word);
            assert_eq!(term.accepts(word, &budget), Ok(expected));
            assert!(
                built
                    .iter()
                    .all(|automaton| plainly_accepts(&automaton.clone().into(), word) == expected)
            );
            assert_eq!(
                plainly_accepts(&reversed, &word.iter().rev().cloned().collect::<Vec<_>>()),
                expected
            );
        }
    });
}

/// The words with `letter` at `distance` from the end: 2^distance subsets.
fn from_the_end(letter: &str, distance: u32) -> Regex {
    let any = Regex::class(letters("ab"));
    Regex::concat(vec![
        any.clone().star(),
        Regex::word(word_of(letter)),
        any.repeat(distance, Some(distance)),
    ])
}

#[test]
fn exploding_languages_are_decided_in_few_steps() {
    let budget = Budget::default();
    let any = Regex::class(letters("ab"));
    let either = term_of(&Regex::union(vec![from_the_end("a", 59), from_the_end("b", 59)]));
    let long = term_of(&any.repeat(60, None));
    let verdict = budget.within_steps(2_000_000, || super::any_difference(&either, &long, &budget));
    assert_eq!(verdict, Ok(Some(None)));
    let excess = Term::pair(
        Connective::Minus,
        &term_of(&from_the_end("a", 60)),
        &term_of(&from_the_end("a", 59)),
    );
    let first = budget.within_steps(5_000_000, || super::first_word(&excess, &budget));
    assert_eq!(first, Ok(Some(Some(word_of(&format!("ab{}", "a".repeat(59)))))));
}

#[test]
fn exploding_terms_are_built_without_determinizing() {
    let budget = Budget::default();
    let (a, b) = (term_of(&from_the_end("a", 40)), term_of(&from_the_end("b", 39)));
    let one_word = term_of(&Regex::word(word_of(&"a".repeat(41))));
    for (connective, right) in
        [(Connective::And, &b), (Connective::Or, &b), (Connective::Minus, &one_word)]
    {
        let term = Term::pair(connective, &a, right);
        let built = Term::Leaf(term.to_automaton(&budget).unwrap());
        for start in ["aa", "ab", "ba", "bb"] {
            let word = word_of(&format!("{start}{}", "a".repeat(39)));
            assert_eq!(plainly_accepts(&built, &word), plainly_accepts(&term, &word));
        }
    }
}

#[test]
fn a_search_that_no_method_can_fit_names_the_limit() {
    let limits = crate::automata::Limits { max_states: 20, ..Default::default() };
    let term = term_of(&Regex::word(word_of(&"a".repeat(50))));
    assert_eq!(
        super::first_word(&term, &Budget::new(limits, Default::default())),
        Err(Limit::States(20))
    );
}
