use super::*;

#[test]
fn a_term_keeps_its_words_when_built_or_reversed() {
    for_seeds(50, |rng| {
        let diagrams = [(); 3].map(|_| any_diagram(rng));
        let [inner, outer] = [(); 2].map(|_| CONNECTIVES[rng.usize(..4)]);
        let [a, b, c] = diagrams.each_ref().map(|diagram| Term::Leaf(automaton_of(diagram)));
        let term = Term::pair(outer, &a, &Term::pair(inner, &b, &c));
        let expected = |word: &[Symbol]| {
            let [a, b, c] = diagrams.each_ref().map(|diagram| diagram_accepts(diagram, word));
            outer.holds(a, inner.holds(b, c))
        };
        assert_language(Automaton::Dfa(term.to_dfa(&budget()).unwrap()), expected);
        let reversed = term.reversed(&budget()).unwrap().to_automaton(&budget()).unwrap();
        assert_language(reversed, |word| expected(&backwards(word)));
    });
}

#[test]
fn a_term_of_many_leaves_is_folded_without_changing() {
    for_seeds(4, |rng| {
        let diagrams = [(); 5].map(|_| any_diagram(rng));
        let words = short_words();
        let truths = diagrams
            .each_ref()
            .map(|g| words.iter().map(|w| diagram_accepts(g, w)).collect::<Vec<_>>());
        let mut term = Term::Leaf(automaton_of(&diagrams[0]));
        let mut expected = truths[0].clone();
        for _ in 0..140 {
            let connective = CONNECTIVES[rng.usize(..4)];
            let index = rng.usize(..5);
            let leaf = Term::Leaf(automaton_of(&diagrams[index]));
            term = Term::combine(connective, &term, &leaf, &budget()).unwrap();
            for (so_far, &next) in expected.iter_mut().zip(&truths[index]) {
                *so_far = connective.holds(*so_far, next);
            }
            assert!(term.leaf_count() <= 64);
        }
        let verdicts: Vec<_> = words.iter().map(|w| term.accepts(w, &budget()).unwrap()).collect();
        assert_eq!(verdicts, expected);
    });
}

#[test]
fn everything_is_every_word_over_its_alphabet() {
    for alphabet in ["", "a", "bc"].map(letters) {
        let all = Term::everything(&alphabet, &budget()).unwrap();
        assert_language(all.to_automaton(&budget()).unwrap(), |word| is_over(&alphabet, word));
    }
}
