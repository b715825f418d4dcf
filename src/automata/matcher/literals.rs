//! Required literals: text that every word of a language contains. Lines without it need not be
//! run.

use crate::automata::{Automaton, Budget, ClassId, Connective, Limit, Nfa, StateId, Symbol, Term};
use std::collections::VecDeque;

/// Literals are looked for among this many symbols at each end of a shortest word.
const WINDOW: usize = 48;
const MAX_SYMBOLS: usize = 16;

/// The leaves of `term` that accept every word of it.
pub fn necessary_leaves(term: &Term) -> Vec<&Automaton> {
    match term {
        Term::Leaf(automaton) => vec![automaton],
        Term::Pair(pair) => match pair.connective {
            Connective::And => {
                [necessary_leaves(&pair.left), necessary_leaves(&pair.right)].concat()
            }
            Connective::Minus => necessary_leaves(&pair.left),
            Connective::Or | Connective::Xor => Vec::new(),
        },
    }
}

/// Adds required literals to `found`, which keeps them even if the steps run out.
/// Whatever all words contain, any one word does, so the stretches of one are the candidates.
pub fn add_required(nfa: &Nfa, found: &mut Vec<String>, budget: &Budget) -> Result<(), Limit> {
    let Some(mut word) = word_avoiding(nfa, &[], budget)? else { return Ok(()) };
    if word.len() > 2 * WINDOW {
        word.drain(WINDOW..word.len() - WINDOW);
    }
    let character = |&class: &ClassId| match nfa.classes.set(class).only() {
        Some(Symbol::Char(c)) if c != '\n' && c != '\r' => Some(c),
        _ => None,
    };
    let mut end = 0;
    for begin in 0..word.len() {
        let known = end.max(begin);
        end = known;
        while end - begin < MAX_SYMBOLS
            && word.get(end).and_then(character).is_some()
            && word_avoiding(nfa, &word[begin..=end], budget)?.is_none()
        {
            end += 1;
        }
        if end > known {
            found.push(word[begin..end].iter().filter_map(character).collect());
        }
    }
    Ok(())
}

/// A word of `nfa` with few edges that does not contain `avoided`, unless that is empty.
fn word_avoiding(
    nfa: &Nfa,
    avoided: &[ClassId],
    budget: &Budget,
) -> Result<Option<Vec<ClassId>>, Limit> {
    // The longest beginning of `avoided` that ends what has been read.
    let progress = |done: usize, class: ClassId| {
        let fits = |&length: &usize| {
            avoided[length - 1] == class && avoided[..done].ends_with(&avoided[..length - 1])
        };
        (1..=avoided.len().min(done + 1)).rev().find(fits).unwrap_or(0)
    };
    let mut seen = vec![0u32; nfa.len()];
    budget.tick(nfa.len())?;
    let mut trail: Vec<(Option<usize>, Option<ClassId>)> = Vec::new();
    let mut pending: VecDeque<(StateId, usize, _)> =
        nfa.starts.iter().map(|&start| (start, 0, (None, None))).collect();
    while let Some((state, done, arrival)) = pending.pop_front() {
        if seen[state] >> done & 1 == 1 || done == avoided.len().max(1) {
            continue;
        }
        seen[state] |= 1 << done;
        let here = Some(trail.len());
        trail.push(arrival);
        if nfa.accepts_in(state) {
            let back = std::iter::successors(here, |&at| trail[at].0);
            let mut word: Vec<_> = back.filter_map(|at| trail[at].1).collect();
            word.reverse();
            return Ok(Some(word));
        }
        let moves = nfa.moves.row(state);
        let silent = nfa.epsilon_from(state);
        budget.tick(4 * (1 + moves.len() + silent.len()))?;
        pending.extend(silent.iter().map(|&to| (to, done, (here, None))));
        pending.extend(
            moves.iter().map(|e| (e.target, progress(done, e.class), (here, Some(e.class)))),
        );
    }
    Ok(None)
}
