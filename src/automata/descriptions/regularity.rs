//! Automata for languages that are regular in disguise. Each is a guess, which is then proved right.

use super::cover::families;
use super::predicate::{Description, Predicate};
use super::terms::{NumberTerm, Substitute, Variable};
use super::witness::WordSearch;
use crate::automata::{
    Budget, Classes, Connective, Dfa, Limit, Move, StateId, SymbolSet, Term, Word,
};
use indexmap::IndexMap;

const LARGEST_SMALL_VALUE: usize = 2;
const MAX_LEARNED_STATES: usize = 64;

impl Description {
    /// The same, with these numbers and the lengths of these words at most `most`.
    fn restricted(&self, variables: &[Variable], most: usize) -> Description {
        let size = |variable: Variable| match variable.into() {
            Substitute::Word(word) => NumberTerm::length(word),
            Substitute::Number(number) => number,
        };
        let bounds = variables
            .iter()
            .map(|&variable| Predicate::at_least(NumberTerm::constant(most), size(variable)));
        let goals =
            Predicate::All(self.claim.conjuncts().into_iter().cloned().chain(bounds).collect());
        let hidden =
            goals.variables().into_iter().filter(|&variable| variable != Description::WORD);
        Description { claim: Predicate::exists(hidden.collect(), goals), ..self.clone() }
    }

    /// As in `0^k u 0^k`, small values of the variables that repeat may give all the words.
    fn by_small_values(&self, budget: &Budget) -> Result<Option<Term>, Limit> {
        let mut mentions = Vec::new();
        for goal in
            self.claim.conjuncts().into_iter().filter(|goal| matches!(goal, Predicate::Equal(..)))
        {
            goal.each_variable(&mut |variable| {
                mentions.extend((variable != Description::WORD).then_some(variable))
            });
        }
        let repeats =
            |variable: &Variable| mentions.iter().filter(|other| *other == variable).count() > 1;
        let repeated: Vec<_> = mentions.iter().copied().filter(repeats).collect();
        let mut with_numbers = mentions.clone();
        with_numbers.retain(|variable| repeats(variable) || !variable.is_word);
        for most in 1..=LARGEST_SMALL_VALUE {
            for variables in
                [&repeated, &with_numbers].into_iter().filter(|variables| !variables.is_empty())
            {
                let Some(part) = self.restricted(variables, most).automaton(budget)? else {
                    continue;
                };
                let described = Description::of_term(part.clone(), self.alphabet.clone());
                let rest = self.combine(Connective::Minus, &described, budget)?;
                if rest.is_satisfiable(budget)? == Some(false) {
                    return Ok(Some(part));
                }
            }
        }
        Ok(None)
    }

    /// The DFA whose states are the words that `suffixes` tell apart, unless there are too many.
    fn hypothesis(&self, suffixes: &[Word], budget: &Budget) -> Result<Option<Dfa>, Limit> {
        let singles: Vec<_> = self.alphabet.iter().map(SymbolSet::single).collect();
        let classes = Classes::separating(&self.alphabet, &singles, budget)?;
        let futures = |word: &Word| -> Result<Vec<bool>, Limit> {
            suffixes
                .iter()
                .map(|suffix| self.accepts(&[&word[..], suffix].concat(), budget))
                .collect()
        };
        let mut states = IndexMap::from([(futures(&Word::new())?, Word::new())]);
        let mut dfa = Dfa::new(classes.clone());
        while let Some((verdicts, word)) =
            states.get_index(dfa.len()).map(|(verdicts, word)| (verdicts.clone(), word.clone()))
        {
            if states.len() > MAX_LEARNED_STATES {
                return Ok(None);
            }
            let mut row = Vec::new();
            for class in classes.ids() {
                let longer = [word.clone(), classes.spell(&[class])].concat();
                let entry = states.entry(futures(&longer)?);
                row.push(Move { class, target: StateId::new(entry.index()) });
                entry.or_insert(longer);
            }
            dfa.push_state(verdicts[0], &row);
        }
        Ok(Some(dfa))
    }

    /// Angluin's method, where arithmetic can check each hypothesis.
    fn by_learning(&self, steps: u64, budget: &Budget) -> Result<Option<Term>, Limit> {
        let cover = self.cover(budget)?;
        if families(&cover, budget)?.is_none() || self.alphabet.len() > MAX_LEARNED_STATES {
            return Ok(None);
        }
        let mut suffixes = vec![Word::new()];
        while let Some(dfa) = self.hypothesis(&suffixes, budget)? {
            let guess = Term::pair(Connective::And, &dfa.into(), &cover);
            let described = Description::of_term(guess.clone(), self.alphabet.clone());
            let wrong = self.combine(Connective::Xor, &described, budget)?;
            match wrong.find_word(steps / 8, budget)? {
                WordSearch::Nothing => return Ok(Some(guess)),
                WordSearch::Shortest(word) if word.len() <= 2 * MAX_LEARNED_STATES => {
                    let new: Vec<_> = (0..word.len())
                        .map(|start| word[start..].to_vec())
                        .filter(|suffix| !suffixes.contains(suffix))
                        .collect();
                    if new.is_empty() {
                        break;
                    }
                    suffixes.extend(new);
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// An automaton that [`Description::automaton`] does not find. Each method may take `steps`.
    pub fn disguised_automaton(&self, steps: u64, budget: &Budget) -> Result<Option<Term>, Limit> {
        match budget.attempt(steps, || self.by_small_values(budget))?.flatten() {
            Some(language) => Ok(Some(language)),
            None => Ok(budget.attempt(steps, || self.by_learning(steps, budget))?.flatten()),
        }
    }
}
