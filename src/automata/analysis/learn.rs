//! Angluin's L*, which learns a DFA from answers on words and counterexamples to its guesses.

pub use super::w_method::test_words;

use crate::automata::decide::first_word;
use crate::automata::{
    Automaton, Budget, ClassId, Connective, Dfa, Limit, Move, StateId, Symbol, Term, Word,
};
use indexmap::IndexSet;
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

/// The columns of the observation table. Prefixes that lead the teacher to one state get the same
/// answers, so the answers are worked out for its states, a whole column at a time.
struct Observations<'a> {
    teacher: &'a Dfa,
    /// Each but ε, as its first class and the place of the rest. ε has place 0.
    suffixes: IndexSet<(ClassId, usize)>,
    /// For each state and then the dead state, a number that equal rows share.
    rows: Vec<u32>,
}

impl Observations<'_> {
    fn new(teacher: &Dfa) -> Observations<'_> {
        let rows = teacher.accepting.iter().map(|&yes| u32::from(yes)).chain([0]).collect();
        Observations { teacher, suffixes: IndexSet::new(), rows }
    }

    fn row(&self, state: StateId) -> usize {
        self.rows[state.index().min(self.teacher.len())] as usize
    }

    /// Adds a column for each suffix of `path`.
    fn add_suffixes(&mut self, path: &[ClassId], budget: &Budget) -> Result<(), Limit> {
        let dead = self.teacher.len();
        let mut column = [&self.teacher.accepting[..], &[false]].concat();
        let mut longer = column.clone();
        let mut renumbered = Vec::new();
        let mut rest = 0;
        for &class in path.iter().rev() {
            for (state, answer) in self.teacher.states().zip(&mut longer) {
                *answer = column[self.teacher.next(state, class).index().min(dead)];
            }
            std::mem::swap(&mut column, &mut longer);
            budget.tick(8 + dead)?;
            let (place, is_new) = self.suffixes.insert_full((class, rest));
            rest = place + 1;
            if !is_new {
                continue;
            }
            renumbered.clear();
            renumbered.resize(2 * (dead + 2), None);
            let mut count = 0;
            for (row, &answer) in self.rows.iter_mut().zip(&column) {
                *row =
                    *renumbered[2 * *row as usize + usize::from(answer)].get_or_insert_with(|| {
                        count += 1;
                        count - 1
                    });
            }
            budget.check_size(0, 64 * self.suffixes.len())?;
        }
        Ok(())
    }

    /// The table for showing. Each prefix comes with the teacher's state after it.
    fn record(
        &self,
        prefixes: &[(Path, StateId)],
        states: usize,
        counterexample: Option<Word>,
        budget: &Budget,
    ) -> Result<LearningRound, Limit> {
        let Observations { teacher, .. } = self;
        let mut suffixes = vec![Path::new()];
        let mut symbols = 0;
        for &(class, rest) in &self.suffixes {
            symbols += 1 + suffixes[rest].len();
            budget.check_size(0, symbols.saturating_mul(2 * size_of::<Symbol>()))?;
            suffixes.push([&[class], &suffixes[rest][..]].concat());
        }
        let mut rows = Vec::new();
        for (prefix, state) in prefixes {
            budget.tick(1 + symbols)?;
            let row_bytes = 128 + suffixes.len() + 16 * prefix.len();
            budget.check_size(0, rows.len().saturating_mul(row_bytes))?;
            let answer = |suffix: &Path| teacher.accepts_in(walk(teacher, *state, suffix));
            rows.push((teacher.classes.spell(prefix), suffixes.iter().map(answer).collect()));
        }
        let suffixes = suffixes.iter().map(|suffix| teacher.classes.spell(suffix)).collect();
        Ok(LearningRound { suffixes, rows, states, counterexample })
    }
}

/// A row of the table that is a state of the guess.
struct Access {
    /// The state whose prefix this one extends, and by which class.
    arrival: Option<(StateId, ClassId)>,
    /// Where the prefix leads the teacher.
    truth: StateId,
}

/// The prefixes of the states of `guess`, and then their other extensions by one class.
fn prefixes(
    states: &[Access],
    guess: &Dfa,
    teacher: &Dfa,
    budget: &Budget,
) -> Result<Vec<(Path, StateId)>, Limit> {
    let mut prefixes: Vec<(Path, StateId)> = Vec::new();
    let extended = |prefix: &Path, class| [&prefix[..], &[class]].concat();
    for state in states {
        let path =
            state.arrival.map_or(Path::new(), |(from, class)| extended(&prefixes[from].0, class));
        budget.check_size(0, guess.size().saturating_mul(64 + 4 * path.len()))?;
        prefixes.push((path, state.truth));
    }
    for from in guess.states() {
        guess.each_move(from, |class, to| {
            if states[to].arrival != Some((from, class)) {
                let truth = teacher.next(states[from].truth, class);
                prefixes.push((extended(&prefixes[from].0, class), truth));
            }
        });
    }
    Ok(prefixes)
}

/// Learns `teacher` from its answers on words and guesses alone. Records the first `recorded` of
/// the rounds, and counts them all. The suffixes of a counterexample become columns (Maler and
/// Pnueli), so the rows of the states always differ and the table is never inconsistent.
pub fn learn(
    teacher: &Arc<Dfa>,
    recorded: usize,
    budget: &Budget,
) -> Result<(Dfa, Vec<LearningRound>, usize), Limit> {
    let classes = &teacher.classes;
    let truth = Term::Leaf(Automaton::Dfa(teacher.clone()));
    let mut table = Observations::new(teacher);
    let mut states = vec![Access { arrival: None, truth: teacher.start }];
    let mut rounds = Vec::new();
    let mut count = 0;
    loop {
        count += 1;
        let mut state_of_row = vec![None; teacher.len() + 2];
        for (state, access) in StateId::enumerate(&states) {
            state_of_row[table.row(access.truth)] = Some(state);
        }
        let mut guess = Dfa::new(classes.clone());
        let mut moves = Vec::new();
        while let Some(&Access { truth: here, .. }) = states.get(guess.len()) {
            moves.clear();
            for class in classes.ids() {
                let next = teacher.next(here, class);
                let target = *state_of_row[table.row(next)].get_or_insert_with(|| {
                    let arrival = Some((StateId::new(guess.len()), class));
                    states.push(Access { arrival, truth: next });
                    StateId::new(states.len() - 1)
                });
                moves.push(Move { class, target });
            }
            guess.push_state(teacher.accepts_in(here), &moves);
            budget.tick(4 + 4 * moves.len())?;
            budget.check_size(states.len(), guess.heap_bytes())?;
        }
        let counterexample =
            first_word(&Term::pair(Connective::Xor, &guess.clone().into(), &truth), budget)?;
        if rounds.len() < recorded {
            let prefixes = prefixes(&states, &guess, teacher, budget)?;
            rounds.push(table.record(&prefixes, states.len(), counterexample.clone(), budget)?);
        }
        let Some(word) = counterexample else { return Ok((guess, rounds, count)) };
        let path: Path = word.iter().filter_map(|symbol| classes.class_of(symbol)).collect();
        table.add_suffixes(&path, budget)?;
    }
}
