//! A Myhill-Nerode proof that a DFA is too small for its language.

use crate::automata::nerode::{ReachablePairs, separating_word};
use crate::automata::{Budget, DEAD, Limit, StateId, Term};
use crate::diagnostic::{Note, backticked, brief_word, counted, some_of};
use crate::ir::Constant;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

const MAX_SHOWN_WORDS: usize = 12;

/// Whether a missing edge in it would be a mistake: it is a `dfa`, or a file that has none.
pub fn must_be_complete(constant: &Constant) -> bool {
    match &constant.layout {
        Some(layout) => layout.must_be_complete,
        None => constant
            .value
            .as_automaton()
            .is_some_and(|automaton| automaton.is_deterministic() && automaton.is_complete()),
    }
}

/// How many states `constant` needs and why, if it is a DFA with fewer.
pub fn too_few_states(
    constant: &Constant,
    name: &str,
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<Note>, Limit> {
    let may_branch = constant.layout.as_ref().is_some_and(|layout| layout.is_nfa);
    let Some(automaton) = constant
        .value
        .as_automaton()
        .filter(|automaton| automaton.is_deterministic() && !may_branch)
    else {
        return Ok(None);
    };
    let (dfa, names) = automaton.explicit_dfa(budget)?;
    let minimal = wanted.to_minimal_dfa(budget)?;
    let pairs = ReachablePairs::new(&dfa, &minimal, budget)?;
    let counts_dead = must_be_complete(constant) && minimal.accepting.contains(&true);
    // For each state of the minimal DFA, its first pair and the answer's state in that pair.
    let mut classes = IndexMap::<StateId, (usize, StateId)>::new();
    for (index, (state, due)) in pairs.iter().enumerate() {
        if due != DEAD || counts_dead && state != DEAD {
            classes.entry(due).or_insert((index, state));
        }
    }
    if classes.len() <= dfa.len() {
        return Ok(None);
    }
    // There are more of these words than states, so two meet, or else one meets a missing edge.
    let mut arrivals = FxHashMap::default();
    let states = || classes.values().map(|&(_, state)| state).enumerate();
    let collision = (states().filter(|&(_, state)| state != DEAD))
        .find_map(|(place, state)| Some(vec![arrivals.insert(state, place)?, place]));
    let stuck = || states().find(|&(_, state)| state == DEAD).map(|(place, _)| vec![place]);
    let culprits = collision.or_else(stuck).expect("the words cannot all have states of their own");
    let word = |place: usize| brief_word(&pairs.word(classes[place].0));
    let others = (0..classes.len()).filter(|place| !culprits.contains(place));
    let mut shown = Vec::from_iter(others.take(MAX_SHOWN_WORDS - culprits.len()));
    shown.extend(&culprits);
    shown.sort_unstable();
    let words =
        (0..classes.len()).map(|rank| shown.get(rank).map_or(String::new(), |&place| word(place)));
    let with_dead = if classes.contains_key(&DEAD) { ", with a dead one" } else { "" };
    let mut note = Note {
        text: format!(
            "{name} has {}, but a DFA for this language needs {}{with_dead}",
            counted(dfa.len(), "state"),
            counted(classes.len(), "state")
        ),
        details: vec![format!(
            "these words must all lead to different states: {}",
            some_of(words, MAX_SHOWN_WORDS)
        )],
    };
    let due = |index: usize| culprits.get(index).and_then(|&place| classes.get_index(place));
    let dues = [0, 1].map(|index| due(index).map_or(DEAD, |(&due, _)| due));
    if let Some(suffix) = separating_word(&minimal, dues, budget)? {
        let after = if suffix.is_empty() {
            String::new()
        } else {
            format!(" with {} after it", brief_word(&suffix))
        };
        let first = word(culprits[0]);
        note.details.push(match culprits.get(1) {
            Some(&second) => format!(
                "{first} and {} both lead to {}, but only one of them must be accepted{after}",
                word(second),
                backticked(&names.name(classes[second].1))
            ),
            None => format!("{first} meets a missing edge, but must be accepted{after}"),
        });
    }
    Ok(Some(note))
}
