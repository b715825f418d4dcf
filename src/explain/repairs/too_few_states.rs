//! A Myhill-Nerode proof that a DFA is too small for its language.

use crate::automata::nerode::{ReachablePairs, separating_word};
use crate::automata::{Budget, DEAD, Limit, StateId, Term};
use crate::diagnostic::{Note, backticked, brief, counted, some_of};
use crate::explain::difference::optional;
use crate::ir::Constant;
use crate::spelling;
use indexmap::IndexMap;

const PROOF_STEPS: u64 = 12_000_000;
const MAX_SHOWN_WORDS: usize = 12;

/// Whether a missing edge in it would be a mistake: it is a `dfa`, or a file that has none.
pub fn must_be_complete(constant: &Constant) -> bool {
    match &constant.layout {
        Some(layout) => layout.must_be_complete,
        None => constant
            .value
            .as_automaton()
            .is_some_and(|named| named.is_deterministic() && named.is_complete()),
    }
}

fn prove(
    constant: &Constant,
    name: &str,
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<Note>, Limit> {
    let may_branch = constant.layout.as_ref().is_some_and(|layout| layout.is_nfa);
    let Some(automaton) =
        constant.value.as_automaton().filter(|named| named.is_deterministic() && !may_branch)
    else {
        return Ok(None);
    };
    let (dfa, names) = automaton.explicit_dfa(budget)?;
    let minimal = wanted.to_minimal_dfa(budget)?;
    let pairs = ReachablePairs::new(&dfa, &minimal, budget)?;
    let counts_dead = must_be_complete(constant) && minimal.accepting.contains(&true);
    // The first pair for each state of the minimal DFA, and for each of the answer's.
    let mut classes = IndexMap::<StateId, usize>::new();
    let mut arrivals = IndexMap::<StateId, (StateId, usize)>::new();
    let mut collision = None;
    for (index, (reached, due)) in pairs.iter().enumerate() {
        if due == DEAD && (!counts_dead || reached == DEAD) {
            continue;
        }
        classes.entry(due).or_insert(index);
        let (first_due, first) = *arrivals.entry(reached).or_insert((due, index));
        if reached != DEAD && first_due != due {
            collision.get_or_insert((reached, [first_due, due], [first, index]));
        }
    }
    if classes.len() <= dfa.len() {
        return Ok(None);
    }
    let word = |index| brief(&spelling::word(&pairs.word(index)));
    let words = classes
        .values()
        .enumerate()
        .map(|(place, &index)| if place < MAX_SHOWN_WORDS { word(index) } else { String::new() });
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
    if let Some((state, dues, [first, second])) = collision
        && let Some(suffix) = separating_word(&minimal, dues, budget)?
    {
        let after = if suffix.is_empty() {
            String::new()
        } else {
            format!(" with {} after it", brief(&spelling::word(&suffix)))
        };
        let state = backticked(&names.name(state));
        note.details.push(format!(
            "{} and {} both lead to {state}, but only one of them must be accepted{after}",
            word(first),
            word(second)
        ));
    }
    Ok(Some(note))
}

/// How many states `constant` needs and why, if it is a DFA with fewer.
pub fn too_few_states(
    constant: &Constant,
    name: &str,
    wanted: &Term,
    budget: &Budget,
) -> Result<Option<Note>, Limit> {
    Ok(optional(PROOF_STEPS, budget, || prove(constant, name, wanted, budget))?.flatten())
}
