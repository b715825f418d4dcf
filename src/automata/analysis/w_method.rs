//! Chow's W-method: words that tell a DFA from every other of its size.

use crate::automata::{Budget, ClassId, Dfa, Limit, Symbol, Word, shortlex};
use indexmap::IndexSet;

/// Words such that any two states of a minimal complete DFA disagree on one of them.
fn separating_suffixes(dfa: &Dfa, budget: &Budget) -> Result<Vec<Vec<ClassId>>, Limit> {
    let mut suffixes = vec![Vec::new()];
    // `answers[i][q]` is whether q accepts suffix i.
    let mut answers = vec![dfa.accepting.clone()];
    let mut blocks: Vec<usize> = dfa.accepting.iter().map(|&yes| yes.into()).collect();
    let mut count = blocks.iter().collect::<IndexSet<_>>().len();
    let mut next = 0;
    // Once no kept suffix splits a block when a symbol is put before it, the blocks are a
    // congruence.
    while count < dfa.len() && next < suffixes.len() * dfa.classes.len() {
        let shorter = next / dfa.classes.len();
        let class = ClassId::new(next % dfa.classes.len());
        let answer: Vec<_> =
            dfa.states().map(|state| answers[shorter][dfa.next(state, class)]).collect();
        let mut parts = IndexSet::new();
        let finer: Vec<_> =
            blocks.iter().zip(&answer).map(|part| parts.insert_full(part).0).collect();
        budget.tick(16 * dfa.len())?;
        if parts.len() > count {
            count = parts.len();
            blocks = finer;
            suffixes.push([&[class], &suffixes[shorter][..]].concat());
            answers.push(answer);
            budget.check_size(0, answers.len() * (dfa.len() + 4 * suffixes[shorter].len()))?;
        }
        next += 1;
    }
    Ok(suffixes)
}

/// Words on which the minimal complete DFA `dfa` differs from every other language's complete DFA
/// with no more states: a way to each state, then nothing or any one symbol, then each suffix.
pub fn test_words(dfa: &Dfa, budget: &Budget) -> Result<Vec<Word>, Limit> {
    let suffixes: Vec<_> =
        separating_suffixes(dfa, budget)?.iter().map(|s| dfa.classes.spell(s)).collect();
    let mut seen = vec![false; dfa.len()];
    seen[dfa.start] = true;
    let mut ways = vec![(dfa.start, Word::new())];
    let mut next = 0;
    let mut words = suffixes.clone();
    let mut bytes = 0;
    while let Some((state, way)) = ways.get(next).cloned() {
        for symbol in dfa.classes.alphabet().iter() {
            let target = dfa.after(state, std::slice::from_ref(&symbol));
            let longer = [&way[..], &[symbol]].concat();
            for suffix in &suffixes {
                bytes += 96 + 2 * size_of::<Symbol>() * (longer.len() + suffix.len());
                budget.tick(16 + longer.len() + suffix.len())?;
                budget.check_size(0, bytes)?;
                words.push([&longer[..], suffix].concat());
            }
            if !std::mem::replace(&mut seen[target], true) {
                ways.push((target, longer));
            }
        }
        next += 1;
    }
    words.sort_by(|a, b| shortlex(a, b));
    words.dedup();
    Ok(words)
}
