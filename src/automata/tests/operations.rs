use super::*;
use crate::automata::operations::*;
use std::collections::BTreeSet;

/// The pairs of states that some one word leads to, from the pairs in `from`.
fn joint_reach(
    [left, right]: [&Nfa; 2],
    from: impl IntoIterator<Item = (StateId, StateId)>,
) -> BTreeSet<(StateId, StateId)> {
    let mut seen = BTreeSet::new();
    let mut pending = Vec::from_iter(from);
    while let Some((p, q)) = pending.pop() {
        if seen.insert((p, q)) {
            pending.extend(left.epsilon_from(p).iter().map(|&p| (p, q)));
            pending.extend(right.epsilon_from(q).iter().map(|&q| (p, q)));
            for ours in left.moves.row(p) {
                let set = left.classes.set(ours.class);
                let meets =
                    |theirs: &&Move| !set.intersection(right.classes.set(theirs.class)).is_empty();
                pending.extend(
                    right.moves.row(q).iter().filter(meets).map(|e| (ours.target, e.target)),
                );
            }
        }
    }
    seen
}

fn pairs(left: &[StateId], right: &[StateId]) -> Vec<(StateId, StateId)> {
    left.iter().flat_map(|&p| right.iter().map(move |&q| (p, q))).collect()
}

/// `whole`, starting wherever a word of `front` leads.
fn started_after(whole: &Nfa, front: &Nfa) -> Nfa {
    let reached = joint_reach([whole, front], pairs(&whole.starts, &front.starts));
    let starts = reached.into_iter().filter(|pair| front.accepts_in(pair.1)).map(|pair| pair.0);
    Nfa { starts: starts.collect(), ..whole.clone() }
}

/// `whole`, accepting wherever a word of `back` would be accepted.
fn stopped_before(whole: &Nfa, back: &Nfa) -> Nfa {
    let finishes = |state| {
        let reached = joint_reach([whole, back], pairs(&[state], &back.starts));
        reached.into_iter().any(|(p, q)| whole.accepts_in(p) && back.accepts_in(q))
    };
    Nfa { accepting: whole.states().map(finishes).collect(), ..whole.clone() }
}

fn any_nfa(rng: &mut Rng) -> (Automaton, Nfa) {
    let diagram = any_diagram(rng);
    (automaton_of(&diagram), diagram.to_nfa(&budget()).unwrap())
}

#[test]
fn quotients_take_a_word_off_one_end() {
    for_seeds(80, |rng| {
        let ((whole, whole_nfa), (end, end_nfa)) = (any_nfa(rng), any_nfa(rng));
        let (left, right) =
            (started_after(&whole_nfa, &end_nfa), stopped_before(&whole_nfa, &end_nfa));
        assert_language(left_quotient(&whole, &end, &budget()).unwrap(), |w| nfa_accepts(&left, w));
        assert_language(right_quotient(&whole, &end, &budget()).unwrap(), |w| {
            nfa_accepts(&right, w)
        });
    });
}

#[test]
fn pieces_are_what_is_left_when_any_ends_are_cut_off() {
    let anything = compile(&Regex::class(letters("abc")).star(), &budget()).unwrap();
    for_seeds(100, |rng| {
        let ((whole, mut expected), cut) =
            (any_nfa(rng), Ends { front: rng.bool(), back: rng.bool() });
        if cut.front {
            expected = started_after(&expected, &anything);
        }
        if cut.back {
            expected = stopped_before(&expected, &anything);
        }
        assert_language(pieces(&whole, cut, &budget()).unwrap(), |w| nfa_accepts(&expected, w));
    });
}

#[test]
fn a_shuffle_has_the_words_that_can_be_dealt_to_the_two() {
    for_seeds(30, |rng| {
        let (left, right) = (any_diagram(rng), any_diagram(rng));
        let result = shuffle(&automaton_of(&left), &automaton_of(&right), &budget()).unwrap();
        assert_language(result, |word| {
            let hand = |deal: usize| -> Word {
                (0..word.len()).filter(|i| deal >> i & 1 == 1).map(|i| word[i].clone()).collect()
            };
            (0..1 << word.len())
                .any(|d| diagram_accepts(&left, &hand(d)) && diagram_accepts(&right, &hand(!d)))
        });
    });
}

/// `regex` with `guest` wherever it can read an `a`.
fn replaced(regex: &Regex, guest: &Regex) -> Regex {
    let parts = || regex.parts().iter().map(|part| replaced(part, guest)).collect();
    match regex.kind() {
        RegexKind::Class(set) if letters("a").is_subset(set) => {
            Regex::union(vec![guest.clone(), Regex::class(set.difference(&letters("a")))])
        }
        RegexKind::Word(word) => {
            Regex::concat(word.iter().map(|s| replaced(&Regex::symbol(s.clone()), guest)).collect())
        }
        RegexKind::Union(_) => Regex::union(parts()),
        RegexKind::Concat(_) => Regex::concat(parts()),
        RegexKind::Repeat { inner, min, max } => replaced(inner, guest).repeat(*min, *max),
        _ => regex.clone(),
    }
}

#[test]
fn substitution_agrees_with_rewriting_a_regex() {
    for_seeds(50, |rng| {
        let host = random_regex(rng, 2);
        let guest = automaton_of(&any_diagram(rng));
        let compiled = compile(&host, &budget()).unwrap().into();
        let result = substitute(&compiled, &Symbol::Char('a'), &guest, &budget()).unwrap();
        let expected = compile(&replaced(&host, &Regex::automaton(guest)), &budget()).unwrap();
        assert_language(result, |word| nfa_accepts(&expected, word));
    });
}

#[test]
fn count_mod_counts() {
    for_seeds(40, |rng| {
        let counted = letters(["", "a", "b", "ab"][rng.usize(..4)]);
        let modulus = rng.usize(1..5);
        let remainder = rng.usize(..modulus);
        let dfa = count_mod(&letters("ab"), &counted, modulus, remainder, &budget()).unwrap();
        assert_language(dfa, |word| {
            let count = word.iter().filter(|symbol| counted.contains(symbol)).count();
            is_over(&letters("ab"), word) && count % modulus == remainder
        });
    });
}

#[test]
fn multiples_are_the_numerals_that_divide() {
    for (digits, length) in [("01", 6), ("012", 4), ("0123456789aB", 2)] {
        for divisor in [1, 2, 3, 7, 12] {
            let dfa = Term::from(multiples(&letters(digits), divisor, &budget()).unwrap());
            for word in all_words(&letters(digits), length) {
                let numeral: String = word.iter().map(Symbol::to_string).collect();
                let value =
                    usize::from_str_radix(&format!("0{numeral}"), digits.len() as u32).unwrap();
                assert_eq!(dfa.accepts(&word, &budget()), Ok(value % divisor == 0), "{numeral}");
            }
        }
    }
    for not_digits in ["", "0", "12", "02", "0123456789aA", "01-"] {
        assert_eq!(digit_values(&letters(not_digits)), None);
    }
}
