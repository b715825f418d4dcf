use super::{simulation, simulation_quotient};
use crate::automata::constructions::determinize::{Determinizer, determinize};
use crate::automata::constructions::pruning::Pruning;
use crate::automata::containers::bits::Bits;
use crate::automata::minimize::minimize;
use crate::automata::structure::are_isomorphic;
use crate::automata::terms::bottom_up::BottomUp;
use crate::automata::terms::lockstep::Lockstep;
use crate::automata::testing::*;
use crate::automata::{
    Automaton, Budget, Classes, Connective, Dfa, Nfa, Regex, SymbolSet, Term, compile, word_of,
};
use fastrand::Rng;
use std::sync::Arc;

fn any_nfa(rng: &mut Rng, states: u32) -> Arc<Nfa> {
    Arc::new(random_nfa(rng, states).to_nfa(&Budget::default()).unwrap())
}

fn plainly_minimal(nfa: &Arc<Nfa>) -> Arc<Dfa> {
    let budget = Budget::default();
    minimize(&Arc::new(determinize(nfa, &budget).unwrap().0), &budget).unwrap()
}

#[test]
fn simulation_is_the_greatest_relation_that_matches_every_move() {
    for_seeds(200, |rng| {
        let budget = Budget::default();
        let nfa = any_nfa(rng, 8).epsilon_free(&budget).unwrap().trimmed();
        let mut plain = vec![Bits::of(nfa.len(), nfa.states()); nfa.len()];
        for _ in 0..=nfa.len() * nfa.len() {
            let matches = |high, low| {
                nfa.accepts_in(high) >= nfa.accepts_in(low)
                    && nfa.moves.row(low).iter().all(|edge| {
                        let replies = nfa.moves_on(high, edge.class);
                        replies.iter().any(|reply| plain[reply.target].contains(edge.target))
                    })
            };
            let below = |high| Bits::of(nfa.len(), nfa.states().filter(|&low| matches(high, low)));
            plain = nfa.states().map(below).collect();
        }
        assert_eq!(simulation::simulated(&nfa, &budget).unwrap(), plain);
    });
}

#[test]
fn pruned_subsets_of_the_reduced_nfa_have_the_same_minimal_dfa() {
    let mut pruned = 0;
    for_seeds(240, |rng| {
        let budget = Budget::default();
        // A long word beside the rest brings in each way of keeping sets of states.
        let padding = Regex::word(word_of(&"a".repeat([1, 1, 1, 1, 70, 520][rng.usize(..6)])));
        let parts = [(); 2].map(|()| Regex::automaton(Automaton::Nfa(any_nfa(rng, 7))));
        let regex = Regex::union(vec![Regex::concat(parts.to_vec()), padding]);
        let nfa = Arc::new(compile(&regex, &budget).unwrap());
        let trim = nfa.clone().epsilon_free(&budget).unwrap().trimmed();
        let reduced = simulation_quotient::reduce(&trim, &budget).unwrap();
        let pruning = Pruning::new(reduced.below);
        pruned += usize::from(pruning.is_some());
        let subsets = Determinizer::new(&Arc::new(reduced.nfa), pruning, &budget).unwrap();
        let minimal = minimize(&Arc::new(subsets.finish(&budget).unwrap().0), &budget).unwrap();
        assert_eq!(are_isomorphic(&minimal, &plainly_minimal(&nfa), &budget), Ok(true));
    });
    assert!(pruned > 50, "{pruned}");
}

#[test]
fn subsets_that_explode_only_through_needless_states_are_built_in_few_steps() {
    // An `a` with 40 or more symbols after it: only the first `a` matters.
    let any = || Regex::class(letters("ab"));
    let regex =
        Regex::concat(vec![any().star(), Regex::word(word_of("a")), any().repeat(40, None)]);
    let budget = Budget::default();
    let term = Term::from(compile(&regex, &budget).unwrap());
    let minimal = budget.within_steps(1_000_000, || term.to_minimal_dfa(&budget)).unwrap();
    assert_eq!(minimal.unwrap().len(), 42);
}

#[test]
fn compressing_the_classes_keeps_the_words() {
    let singles: Vec<_> = letters("abcdefghi").iter().map(SymbolSet::single).collect();
    let words = all_words(&letters("abcd"), 3);
    for_seeds(100, |rng| {
        let budget = Budget::default();
        let fine = Classes::separating(&SymbolSet::default(), &singles, &budget).unwrap();
        let nfa = any_nfa(rng, 5);
        let dfa = plainly_minimal(&any_nfa(rng, 4));
        let sides = [Automaton::Nfa(nfa), Automaton::Dfa(dfa)];
        let [left, right] = sides.each_ref().map(|side| side.over(&fine, &budget).unwrap().into());
        let (term, classes) =
            Term::pair(Connective::Or, &left, &right).compressed(&budget).unwrap();
        assert!(classes.len() <= 4);
        for (old, new) in sides.iter().zip(term.leaves()) {
            let [old, new] = [old, new].map(|side| side.to_nfa(&budget).unwrap());
            assert!(words.iter().all(|word| nfa_accepts(&old, word) == nfa_accepts(&new, word)));
        }
    });
}

#[test]
fn minimizing_by_parts_agrees_with_the_product_on_the_fly_and_with_the_words() {
    let words = all_words(&letters("abc"), 3);
    for_seeds(150, |rng| {
        let budget = Budget::default();
        let mut terms: Vec<Term> = (0..5).map(|_| Automaton::Nfa(any_nfa(rng, 4)).into()).collect();
        while terms.len() > 1 {
            let at = rng.usize(1..terms.len());
            let right = terms.remove(at);
            terms[at - 1] = Term::pair(CONNECTIVES[rng.usize(..4)], &terms[at - 1], &right);
        }
        let (term, classes) = terms[0].aligned(&budget).unwrap();
        let by_parts = BottomUp::new(&term, 1).advance(u64::MAX, &budget).unwrap().unwrap();
        let mut dfa = Dfa::new(classes.clone());
        let mut at_once = Lockstep::new(term.clone(), &classes, &budget).unwrap();
        while !at_once.advance(&mut dfa, 1, &budget).unwrap() {}
        let minimal = minimize(&Arc::new(dfa), &budget).unwrap();
        assert_eq!(are_isomorphic(&by_parts, &minimal, &budget), Ok(true));
        let nfa = minimal.to_nfa(&budget).unwrap();
        assert!(
            words.iter().all(|word| term.accepts(word, &budget) == Ok(nfa_accepts(&nfa, word)))
        );
    });
}

#[test]
fn a_leaf_that_takes_many_turns_is_not_begun_again() {
    let any = Regex::class(letters("ab"));
    let parts = vec![any.clone().star(), Regex::class(letters("a")), any.repeat(12, Some(12))];
    let term = term_of(&Regex::concat(parts));
    let [in_turns, at_once] = [1, u64::MAX].map(|allowance| {
        let budget = Budget::default();
        let dfa = BottomUp::new(&term, allowance).advance(u64::MAX, &budget).unwrap().unwrap();
        assert_eq!(dfa.len(), 1 << 13);
        budget.steps()
    });
    assert!(in_turns <= at_once + at_once / 10, "{in_turns} against {at_once}");
}
