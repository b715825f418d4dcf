use super::*;

fn letter(c: char) -> Regex {
    Regex::symbol(Symbol::Char(c))
}

#[track_caller]
fn assert_both_constructions(regex: &Regex) {
    let words: Vec<_> =
        short_words().into_iter().filter(|word| regex_accepts(regex, word)).collect();
    let expected = |word: &[Symbol]| words.iter().any(|known| known == word);
    assert_language(compile(regex, &budget()).unwrap(), expected);
    assert_language(thompson(regex, &letters("c"), &budget()).unwrap().0, expected);
}

#[test]
fn compiled_and_thompson_automata_accept_what_the_regex_matches() {
    for_seeds(60, |rng| assert_both_constructions(&random_regex(rng, 2)));
}

#[test]
fn repeats_of_nothing_and_no_repeats_are_right() {
    let looping = Regex::concat(vec![letter('a').star(), letter('b')]);
    for inner in [Regex::nothing(), Regex::epsilon(), looping] {
        for (min, max) in [(0, Some(0)), (0, Some(1)), (0, None), (1, None), (2, Some(3))] {
            let repeated = inner.clone().repeat(min, max);
            assert_both_constructions(&Regex::union(vec![repeated, letter('c')]));
        }
    }
}

/// Random automata have edges into their starts and out of their accepting states, which is what
/// trips a star or an option that reuses those states.
#[test]
fn automata_inside_a_regex_keep_to_themselves() {
    for_seeds(30, |rng| {
        let [left, right] = [(); 2].map(|_| Regex::automaton(automaton_of(&any_diagram(rng))));
        let regex = match rng.u8(..4) {
            0 => left.star(),
            1 => left.repeat(0, Some(2)),
            2 => Regex::union(vec![left, right]),
            _ => Regex::concat(vec![left.repeat(1, None), right]),
        };
        assert_language(compile(&regex, &budget()).unwrap(), |word| regex_accepts(&regex, word));
    });
}

/// Two for each operand, union and star, where `R+` is `RR*` and `R?` is `R|ε`.
fn promised_states(regex: &Regex) -> usize {
    let inside: usize = regex.parts().iter().map(promised_states).sum();
    match *regex.kind() {
        RegexKind::Word(ref word) => 2 * word.len().max(1),
        RegexKind::Union(ref parts) => inside + 2 * (parts.len() - 1),
        RegexKind::Concat(_) => inside,
        RegexKind::Repeat { min, max: None, .. } => inside * min as usize + inside + 2,
        RegexKind::Repeat { min, max: Some(max @ 1..), .. } => {
            inside * min as usize + (inside + 4) * (max - min) as usize
        }
        _ => 2,
    }
}

#[test]
fn thompson_automata_have_the_textbook_shape() {
    for_seeds(200, |rng| {
        let regex = random_regex(rng, 3);
        let (nfa, steps) = thompson(&regex, &SymbolSet::default(), &budget()).unwrap();
        let whole = steps.last().unwrap();
        assert_eq!(nfa.len(), promised_states(&regex));
        let reversed = nfa.reversed();
        assert_eq!((&nfa.starts, &reversed.starts), (&vec![whole.entry], &vec![whole.exit]));
        for (side, end) in [(&nfa, whole.exit), (&reversed, whole.entry)] {
            assert!(side.moves.row(end).is_empty() && side.epsilon_from(end).is_empty());
        }
    });
}
