use super::*;
use crate::automata::counting::*;
use std::collections::BTreeMap;

/// A term, and its words of at most four symbols in order.
fn any_term(rng: &mut Rng) -> (Term, Vec<Word>) {
    let left = any_diagram(rng);
    let right = any_diagram(rng);
    let connective = CONNECTIVES[rng.usize(..4)];
    let mut term = Term::Leaf(automaton_of(&left));
    let mut words = short_words();
    if rng.bool() {
        words.retain(|word| diagram_accepts(&left, word));
    } else {
        term = Term::pair(connective, &term, &Term::Leaf(automaton_of(&right)));
        words.retain(|w| connective.holds(diagram_accepts(&left, w), diagram_accepts(&right, w)));
    }
    (term, words)
}

#[test]
fn counts_and_lists_agree_with_trying_every_word() {
    for_seeds(120, |rng| {
        let (term, words) = any_term(rng);
        for length in 0..=4 {
            let expected = words.iter().filter(|word| word.len() == length).count();
            assert_eq!(count(&term, length, &budget()), Ok(expected.into()));
        }
        let wanted = rng.usize(..=words.len());
        assert_eq!(first_words(&term, wanted, &budget()).unwrap(), words[..wanted]);
        let more = first_words(&term, words.len() + 1, &budget()).unwrap();
        assert_eq!(more[..words.len()], words);
        assert!(more[words.len()..].iter().all(|word| word.len() > 4));
    });
}

/// A DFA of n states has no end of words exactly when it has one of length n to 2n - 1.
#[test]
fn finite_languages_are_known_and_sized() {
    let mut finite = 0;
    for_seeds(120, |rng| {
        let term = any_term(rng).0;
        let states = term.to_minimal_dfa(&budget()).unwrap().len();
        let total = |lengths: std::ops::Range<usize>| -> num_bigint::BigUint {
            lengths.map(|length| count(&term, length, &budget()).unwrap()).sum()
        };
        let expected = (total(states..2 * states).bits() == 0).then(|| total(0..states));
        finite += usize::from(expected.as_ref().is_some_and(|size| size.bits() > 0));
        assert_eq!(is_finite(&term, &budget()), Ok(expected.is_some()));
        assert_eq!(size(&term, &budget()), Ok(expected));
    });
    assert!(finite > 5);
}

#[test]
fn samples_are_words_of_the_language_drawn_evenly() {
    for_seeds(30, |rng| {
        let ((term, mut words), length) = (any_term(rng), rng.usize(..4));
        words.retain(|word| word.len() == length);
        let dfa = term.to_dfa(&budget()).unwrap();
        let mut draws = BTreeMap::new();
        for _ in 0..=60 * words.len() {
            let drawn = sample(&dfa, length, rng, &budget()).unwrap();
            drawn.into_iter().for_each(|word| *draws.entry(word).or_insert(0) += 1);
        }
        assert!(draws.keys().eq(&words));
        assert!(draws.values().all(|times| (30..100).contains(times)), "{draws:?}");
    });
}

/// The word that a number below the count picks, with every count worked out afresh.
fn plainly_unranked(dfa: &Dfa, length: usize, mut place: num_bigint::BigUint) -> Word {
    let mut rest = dfa.clone();
    let mut word = Word::new();
    for left in (0..length).rev() {
        let from = rest.start;
        for class in
            dfa.classes.ids().filter(|&class| dfa.next(from, class) != crate::automata::DEAD)
        {
            rest.start = dfa.next(from, class);
            let symbols = dfa.classes.set(class);
            let share = count(&rest.clone().into(), left, &budget()).unwrap() * symbols.len();
            if place < share {
                word.extend(symbols.get((&place % symbols.len()).try_into().unwrap()));
                place /= symbols.len();
                break;
            }
            place -= share;
        }
    }
    word
}

#[test]
fn sampling_from_checkpoints_picks_the_word_that_plain_unranking_does() {
    for_seeds(40, |rng| {
        let term = Term::Leaf(automaton_of(&random_nfa(rng, 5)));
        let dfa = term.to_minimal_dfa(&budget()).unwrap();
        let length = rng.usize(..30);
        let total = count(&term, length, &budget()).unwrap();
        let place = (total.bits() > 0)
            .then(|| crate::automata::analysis::sampling::random_below(&total, &mut rng.clone()));
        let expected = place.map(|place| plainly_unranked(&dfa, length, place));
        assert_eq!(sample(&dfa, length, rng, &budget()), Ok(expected));
    });
}

#[test]
fn wide_classes_and_named_symbols_are_counted_and_listed_in_order() {
    let mixed: SymbolSet = ["a", "ab", "b", "coin"].map(Symbol::new).into_iter().collect();
    let all = Term::everything(&mixed, &budget()).unwrap();
    assert_eq!(first_words(&all, 21, &budget()).unwrap(), all_words(&mixed, 2));
    let unicode = Term::everything(&SymbolSet::unicode(), &budget()).unwrap();
    assert_eq!(count(&unicode, 2, &budget()), Ok(1_112_064u64.pow(2).into()));
}

#[test]
fn the_recurrence_counts_as_the_steps_do() {
    for_seeds(60, |rng| {
        let term = Term::Leaf(automaton_of(&random_nfa(rng, 5)));
        let dfa = term.to_minimal_dfa(&budget()).unwrap();
        for length in [0, 1, rng.usize(..12), rng.usize(..200)] {
            let by_recurrence =
                crate::automata::analysis::recurrence::count(&dfa, length, &budget());
            assert_eq!(by_recurrence, count_stepwise(&term, length, &budget()));
        }
    });
}
