//! Black-box views of a language: Angluin's L*, and Chow's W-method for test words.

use crate::automata::decide::first_word;
use crate::automata::{
    Budget, ClassId, Connective, DEAD, Dfa, Limit, Move, StateId, Term, Word, shortlex,
};
use indexmap::{IndexMap, IndexSet};
use std::sync::Arc;

/// A word with one symbol standing for each class.
type Path = Vec<ClassId>;

/// The observation table at the moment of a guess.
#[derive(Clone, Debug)]
pub struct LearningRound {
    pub suffixes: Vec<Word>,
    /// Each prefix with its answer for each suffix: first the `states` that make the guess, then
    /// their extensions by one symbol.
    pub rows: Vec<(Word, Vec<bool>)>,
    pub states: usize,
    /// The first word that the guess gets wrong.
    pub counterexample: Option<Word>,
}

fn walk(dfa: &Dfa, from: StateId, path: &[ClassId]) -> StateId {
    path.iter().fold(from, |state, &class| dfa.next(state, class))
}

/// Learns `teacher` from its answers on words and guesses alone, and records the first `recorded`
/// of the rounds that it counts. The suffixes of a counterexample become columns (Maler and Pnueli), so the rows of the
/// states always differ and the table is never inconsistent.
pub fn learn(
    teacher: &Arc<Dfa>,
    recorded: usize,
    budget: &Budget,
) -> Result<(Dfa, Vec<LearningRound>, usize), Limit> {
    let classes = &teacher.classes;
    let mut prefixes = vec![Path::new()];
    let mut suffixes = IndexSet::from([Path::new()]);
    let mut rounds = Vec::new();
    let mut count = 0;
    loop {
        count += 1;
        let observe = |prefix: &[ClassId]| {
            let state = walk(teacher, teacher.start, prefix);
            budget.tick(
                prefix.len() + suffixes.iter().map(|suffix| 1 + suffix.len()).sum::<usize>(),
            )?;
            Ok(suffixes
                .iter()
                .map(|suffix| teacher.accepts_in(walk(teacher, state, suffix)))
                .collect())
        };
        let mut rows: IndexSet<Vec<bool>> =
            prefixes.iter().map(|p| observe(p)).collect::<Result<_, Limit>>()?;
        let mut guess = Dfa::new(classes.clone());
        let mut extensions = IndexMap::new();
        while let Some(prefix) = prefixes.get(guess.len()).cloned() {
            let mut moves = Vec::new();
            for class in classes.ids() {
                let longer = [&prefix[..], &[class]].concat();
                let (target, is_new) = rows.insert_full(observe(&longer)?);
                if is_new {
                    prefixes.push(longer);
                } else if rounds.len() < recorded && prefixes[target] != longer {
                    extensions.insert(longer, target);
                }
                moves.push(Move { class, target: StateId::new(target) });
            }
            guess.push_state(rows[guess.len()][0], &moves);
            budget.check_size(
                rows.len(),
                (rows.len() + extensions.len()) * (128 + suffixes.len() + 4 * prefix.len()),
            )?;
        }
        let truth = Term::Leaf(crate::automata::Automaton::Dfa(teacher.clone()));
        let counterexample =
            first_word(&Term::pair(Connective::Xor, &guess.clone().into(), &truth), budget)?;
        if rounds.len() < recorded {
            let all =
                prefixes.iter().zip(0..).chain(extensions.iter().map(|(path, &row)| (path, row)));
            rounds.push(LearningRound {
                suffixes: suffixes.iter().map(|suffix| classes.spell(suffix)).collect(),
                rows: all.map(|(path, row)| (classes.spell(path), rows[row].clone())).collect(),
                states: prefixes.len(),
                counterexample: counterexample.clone(),
            });
        }
        let Some(word) = counterexample else { return Ok((guess, rounds, count)) };
        let path: Path = word.iter().filter_map(|symbol| classes.class_of(symbol)).collect();
        budget.check_size(0, path.len().saturating_mul(2 * path.len()))?;
        suffixes.extend((0..path.len()).rev().map(|from| path[from..].to_vec()));
    }
}

/// Words such that any two states of a minimal complete DFA disagree on one of them.
fn separating_suffixes(dfa: &Dfa, budget: &Budget) -> Result<Vec<Path>, Limit> {
    let mut suffixes = vec![Path::new()];
    // `answers[i][q]` is whether q accepts suffix i.
    let mut answers = vec![dfa.accepting.clone()];
    let mut blocks: Vec<usize> = dfa.accepting.iter().map(|&yes| yes.into()).collect();
    let mut count = blocks.iter().collect::<IndexSet<_>>().len();
    let mut next = 0;
    // Once no kept suffix splits a block when a symbol is put before it, the blocks are a congruence.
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
            let target = dfa.classes.class_of(&symbol).map_or(DEAD, |class| dfa.next(state, class));
            let longer = [&way[..], &[symbol]].concat();
            for suffix in &suffixes {
                bytes +=
                    96 + 2 * size_of::<crate::automata::Symbol>() * (longer.len() + suffix.len());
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
