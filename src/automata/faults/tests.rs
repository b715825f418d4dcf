//! Each fact is checked again by running words the plainest way.

use super::*;
use crate::automata::decide::first_word;
use crate::automata::testing::{
    all_words, diagram_accepts, for_seeds, language, letters, random_dfa, random_nfa, random_regex,
    regex_accepts,
};
use crate::automata::to_regex::Operators;
use crate::automata::{
    Budget, Connective, DiagramKind, Emit, Machine, Regex, RegexKind, StateDiagram, StateId,
    Symbol, Term, Word,
};
use std::sync::Arc;

fn words() -> Vec<Word> {
    all_words(&letters("ab"), 5)
}

fn leads_to(diagram: &StateDiagram, word: &[Symbol], state: StateId) -> bool {
    let mut marked = diagram.clone();
    diagram.state_ids().for_each(|id| marked.states[id].accepting = id == state);
    diagram_accepts(&marked, word)
}

#[test]
fn the_state_that_is_blamed_is_wrong_as_is_said() {
    let mut kinds = [0; 3];
    for_seeds(400, |rng| {
        let is_dfa = rng.bool();
        let given =
            if is_dfa { random_dfa(rng, 4, &letters("ab"), 10) } else { random_nfa(rng, 5) };
        let right = random_dfa(rng, 3, &letters("ab"), 10);
        let (wanted, budget) = (language(&right), Budget::default());
        let wrong = if is_dfa { Connective::Xor } else { Connective::Minus };
        let word = first_word(&Term::pair(wrong, &language(&given), &wanted), &budget).unwrap();
        let Some(word) = word else { return };
        match state_fault(&given, &word, &wanted, &budget).unwrap().unwrap() {
            StateFault::Confusion(Confusion { state, words, suffix, .. }) => {
                let whole = |word: &Word| [&word[..], &suffix].concat();
                for (word, is_due) in &words {
                    assert!(leads_to(&given, word, state));
                    assert_eq!(diagram_accepts(&right, &whole(word)), *is_due);
                }
                assert_ne!(words[0].1, words[1].1);
                assert_ne!(diagram_accepts(&given, &whole(&words[0].0)), words[0].1);
                kinds[0] += 1;
            }
            StateFault::Acceptance(state) => {
                for word in words().iter().filter(|word| leads_to(&given, word, state)) {
                    assert_ne!(diagram_accepts(&right, word), given.states[state].accepting);
                }
                kinds[1] += 1;
            }
            StateFault::MissingEdge { state, word, rest } => {
                let mut leaving = given.edges.iter().filter(|edge| edge.from == state);
                assert!(leaving.all(|edge| edge.label.reads(&rest).is_none()));
                assert!(leads_to(&given, &word, state));
                assert!(diagram_accepts(&right, &[word, rest].concat()));
                kinds[2] += 1;
            }
        }
    });
    assert!(kinds.iter().all(|&count| count > 3), "{kinds:?}");
}

#[test]
fn the_inputs_that_a_machine_confuses_need_different_outputs() {
    let mut found = 0;
    for_seeds(200, |rng| {
        let budget = &Budget::default();
        let [given, wanted] = [2, 4].map(|count| {
            let mut diagram = random_dfa(rng, count, &letters("ab"), 0);
            diagram.kind = DiagramKind::Mealy;
            for edge in &mut diagram.edges {
                edge.output =
                    vec![Emit::Symbol(Symbol::Char(if rng.u8(..5) == 0 { 'x' } else { 'y' }))];
            }
            Machine::new(Arc::new(diagram), budget).unwrap()
        });
        let Some(input) = given.first_difference(&wanted, budget).unwrap() else { return };
        if let Some(confusion) = machine_confusion(&given, &input, &wanted, budget).unwrap() {
            for (word, due) in &confusion.words {
                assert!(leads_to(&given.diagram, word, confusion.state));
                let run = wanted.run(&[&word[..], &confusion.suffix].concat(), budget).unwrap();
                assert_eq!(run.outputs.last(), due.as_ref());
            }
            assert_ne!(confusion.words[0].1, confusion.words[1].1);
            found += 1;
        }
    });
    assert!(found > 20, "{found}");
}

#[test]
fn no_word_of_the_language_has_the_missing_piece() {
    let mut found = 0;
    for_seeds(100, |rng| {
        let diagram = random_dfa(rng, 4, &letters("ab"), 20);
        let word = rng.choice(words()).unwrap();
        let missing = missing_piece(&language(&diagram), &word, &Budget::default()).unwrap();
        let Some(pieces::MissingPiece { anchor, piece }) = missing else { return };
        let has_it = |word: &Word| match anchor {
            Anchor::Anywhere => word.windows(piece.len()).any(|part| part == piece),
            Anchor::Beginning => word.starts_with(&piece),
            Anchor::End => word.ends_with(&piece),
        };
        assert!(has_it(&word));
        assert!(!words().iter().any(|word| diagram_accepts(&diagram, word) && has_it(word)));
        found += 1;
    });
    assert!(found > 30, "{found}");
}

#[test]
fn classic_errors_and_wrong_words_are_as_they_are_named() {
    let mut kinds = Vec::new();
    for_seeds(150, |rng| {
        let (right, budget) = (random_dfa(rng, 3, &letters("ab"), 0), Budget::default());
        let mut swapped = right.clone();
        swapped.states.iter_mut().for_each(|state| state.accepting ^= true);
        let other = random_dfa(rng, 3, &letters("ab"), 0);
        let given = rng.choice([swapped, right.reversed(), other]).unwrap();
        let is_wrong = |word: &Word| diagram_accepts(&given, word) != diagram_accepts(&right, word);
        let mirrors = |word: &Word| {
            diagram_accepts(&given, word)
                == diagram_accepts(&right, &Vec::from_iter(word.iter().rev().cloned()))
        };
        if !words().iter().any(is_wrong) {
            return;
        }
        let plain = if !words()[1..].iter().any(is_wrong) {
            Some(ClassicError::OnlyEmptyWord)
        } else if words().iter().all(is_wrong) {
            Some(ClassicError::Complement)
        } else {
            words().iter().all(mirrors).then_some(ClassicError::Reverse)
        };
        let sides = [language(&given), language(&right)];
        assert_eq!(classic_error(&sides[0], &sides[1], &budget), Ok(plain));
        kinds.push(plain);
        if let Some(regex) = wrong_words(sides.each_ref(), Operators::All, &budget).unwrap() {
            for word in all_words(&letters("ab"), 4) {
                assert_eq!(
                    regex_accepts(&regex, &word),
                    is_wrong(&word) && diagram_accepts(&given, &word)
                );
            }
        }
    });
    assert!(
        kinds.contains(&Some(ClassicError::Complement))
            && kinds.contains(&Some(ClassicError::Reverse))
    );
}

#[test]
fn each_part_matches_its_pieces_and_they_make_up_what_is_read() {
    for_seeds(300, |rng| {
        let parts = Vec::from_iter((0..rng.u8(1..4)).map(|_| random_regex(rng, 2)));
        let word = rng.choice(all_words(&letters("ab"), 3)).unwrap();
        let splitting = split(&parts, &word, &Budget::default()).unwrap();
        let is_match = regex_accepts(&Regex::concat(parts.clone()), &word);
        assert_eq!(splitting.unfinished.is_none(), is_match);
        let mut read = 0;
        for (part, pieces) in parts.iter().zip(&splitting.pieces) {
            for piece in pieces {
                let round = match part.kind() {
                    RegexKind::Repeat { inner, min: 0..=1, max: None } => inner,
                    _ => part,
                };
                assert!(regex_accepts(round, &word[piece.clone()]));
                assert_eq!(std::mem::replace(&mut read, piece.end), piece.start);
            }
        }
        assert_eq!(read, splitting.unfinished.map_or(word.len(), |rest| rest.start));
    });
}
