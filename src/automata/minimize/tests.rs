use super::*;
use crate::automata::testing::{
    all_words, diagram_accepts, for_seeds, letters, nfa_accepts, random_dfa,
};
use crate::automata::{Classes, StateDiagram, SymbolSet};
use fastrand::Rng;

/// The table-filling algorithm, with the dead state as one more state.
fn plain_leaders(dfa: &Dfa) -> Vec<StateId> {
    let all: Vec<_> = [DEAD].into_iter().chain(dfa.states()).collect();
    let mut apart = std::collections::BTreeSet::new();
    loop {
        let before = apart.len();
        for (p, q) in all.iter().flat_map(|&p| all.iter().map(move |&q| (p, q))) {
            let later =
                dfa.classes.ids().any(|c| apart.contains(&(dfa.next(p, c), dfa.next(q, c))));
            if later || dfa.accepts_in(p) != dfa.accepts_in(q) {
                apart.insert((p, q));
            }
        }
        if apart.len() == before {
            return dfa
                .states()
                .map(|q| *all.iter().find(|&&p| !apart.contains(&(p, q))).unwrap())
                .collect();
        }
    }
}

/// Narrow and wide alphabets, so both layouts; few accepting states, so deep differences.
fn sample(rng: &mut Rng) -> (StateDiagram, Arc<Dfa>) {
    let (alphabet, holes) = match rng.u8(..6) {
        0 => (SymbolSet::range('A', 'z'), 96),
        1 | 2 => (letters("a"), 0),
        _ => (letters("ab"), rng.u8(..50)),
    };
    let count = rng.u32(1..24);
    let mut diagram = random_dfa(rng, count, &alphabet, holes);
    if rng.bool() {
        diagram.states.iter_mut().for_each(|state| state.accepting &= rng.u8(..4) == 0);
    }
    let dfa =
        Dfa::from_deterministic(&diagram.to_nfa(&Budget::default()).unwrap(), &Budget::default());
    (diagram, Arc::new(dfa.unwrap()))
}

#[test]
fn hashing_and_hopcroft_each_agree_with_table_filling() {
    for_seeds(300, |rng| {
        let ((_, dfa), budget) = (sample(rng), Budget::default());
        let colour = |state| u32::from(dfa.accepts_in(state));
        let expected = plain_leaders(&dfa);
        assert_eq!(leaders(&dfa, &colour, &budget).unwrap(), expected);
        let nfa = dfa.to_nfa(&budget).unwrap();
        let live = nfa.live();
        let key = |state: StateId| live[state].then(|| (StateId::ZERO, colour(state)));
        assert_eq!(hopcroft::refine(&dfa, &nfa.reversed().moves, key, &budget).unwrap(), expected);
    });
}

#[test]
fn minimizing_keeps_the_language_and_numbers_in_search_order() {
    for_seeds(200, |rng| {
        let ((diagram, dfa), budget) = (sample(rng), Budget::default());
        let minimal = minimize(&dfa, &budget).unwrap();
        let nfa = minimal.to_nfa(&budget).unwrap();
        for word in all_words(&diagram.alphabet, if diagram.alphabet.len() > 2 { 1 } else { 6 }) {
            assert_eq!(nfa_accepts(&nfa, &word), diagram_accepts(&diagram, &word));
        }
        assert!(searched(&minimal, &budget).unwrap().1.into_iter().eq(minimal.states()));
        assert!(minimal.len() == 1 || plain_leaders(&minimal).into_iter().eq(minimal.states()));
    });
}

/// Over `a` and `b`.
fn table(accepting: Vec<bool>, targets: Vec<StateId>) -> Dfa {
    let symbols = ["a", "b"].map(letters);
    let classes = Classes::separating(&SymbolSet::default(), &symbols, &Budget::default());
    Dfa::of_full_rows(classes.unwrap(), accepting, targets)
}

#[test]
fn forward_automata_agree_with_table_filling() {
    for_seeds(200, |rng| {
        // State 1 is a dead end that any state may lead to.
        let count = rng.u32(3..14);
        let mut target = |cell: u32| match rng.u32(cell / 2..count + 1) {
            to if cell / 2 == 1 || to == cell / 2 => StateId::new(1),
            to if to < count => StateId::new(to as usize),
            _ => DEAD,
        };
        let targets = (0..2 * count).map(&mut target).collect();
        let dfa = table((0..count).map(|state| state != 1 && rng.bool()).collect(), targets);
        let colour = |state| u32::from(dfa.accepts_in(state));
        assert!(Hashes::new(&dfa, &colour).absorb_if_forward(&colour));
        assert_eq!(leaders(&dfa, &colour, &Budget::default()).unwrap(), plain_leaders(&dfa));
    });
}

/// Large enough for two threads, and with accepting states common or rare.
#[test]
fn large_automata_of_many_copies_agree_with_the_original() {
    for (seed, accepting) in [(1, 1), (2, 750)] {
        let mut rng = Rng::with_seed(seed);
        let budget = Budget::default();
        let count = 1_500;
        let copies = 32;
        let id = |number: u32| StateId::new(number as usize);
        let targets: Vec<_> = (0..2 * count)
            .map(|cell| if cell % 2 == 0 { (cell / 2 + 1) % count } else { rng.u32(..count) })
            .collect();
        let copied = targets
            .iter()
            .cycle()
            .take(targets.len() * copies)
            .map(|to| to + count * rng.u32(..copies as u32));
        let large = table(
            (0..count * copies as u32).map(|state| state % count < accepting).collect(),
            copied.map(id).collect(),
        );
        let small = table(
            (0..count).map(|state| state < accepting).collect(),
            targets.into_iter().map(id).collect(),
        );
        let colours: Vec<_> = small.accepting.iter().map(|&yes| u32::from(yes)).collect();
        let blocks = rounds(&small, &colours, &budget).unwrap().pop().unwrap();
        let found = leaders(&large, &|state| u32::from(large.accepts_in(state)), &budget).unwrap();
        let first_of_block = |state: StateId| {
            blocks.iter().position(|&block| block == blocks[state.index() % count as usize])
        };
        assert!(
            large
                .states()
                .step_by(97)
                .all(|state| Some(found[state].index()) == first_of_block(state))
        );
    }
}
