//! Counting and listing the words of a description. Those of some lengths are a regular language.

use super::piecewise::up_to_length;
use super::predicate::Description;
use crate::automata::{Budget, Connective, Limit, Term, Word, counting};
use num_bigint::BigUint;
use std::ops::RangeInclusive;

/// Testing so few candidates is quicker than building an automaton.
const FEW_CANDIDATES: usize = 64;
const MAX_CANDIDATES: usize = 300_000;

/// The steps for building the automaton, where testing each candidate would do too.
const STEPS_PER_CANDIDATE: u64 = 4_000;

enum WordsOfLengths {
    /// Just those that were wanted, in order.
    Listed(Vec<Word>),
    Automaton(Term),
}

impl Description {
    fn of_lengths(
        &self,
        lengths: RangeInclusive<usize>,
        wanted: usize,
        cover: &Term,
        budget: &Budget,
    ) -> Result<WordsOfLengths, Limit> {
        let longest = *lengths.end();
        let fitting = up_to_length(&self.alphabet, lengths, budget)?;
        let candidates = Term::pair(Connective::And, cover, &fitting);
        let size = counting::size(&candidates, budget)?.expect("the lengths are bounded");
        let size = usize::try_from(size).ok().filter(|&size| size <= MAX_CANDIDATES);
        if size.is_none_or(|size| size > FEW_CANDIDATES) {
            let steps = size.map_or(u64::MAX, |size| {
                size as u64 * (STEPS_PER_CANDIDATE + 100 * longest as u64)
            });
            if let Some(language) =
                budget.attempt(steps, || self.automaton_up_to(longest, budget))?.flatten()
            {
                let both = Term::pair(Connective::And, &language, &fitting);
                return Ok(WordsOfLengths::Automaton(both));
            }
        }
        let mut words = Vec::new();
        for word in counting::first_words(&candidates, size.unwrap_or(MAX_CANDIDATES), budget)? {
            if self.accepts(&word, budget)? {
                words.push(word);
            }
            if words.len() == wanted {
                return Ok(WordsOfLengths::Listed(words));
            }
        }
        size.ok_or(Limit::Size("words to test one by one", MAX_CANDIDATES))?;
        Ok(WordsOfLengths::Listed(words))
    }

    pub fn count(&self, length: usize, budget: &Budget) -> Result<BigUint, Limit> {
        match self.of_lengths(length..=length, usize::MAX, &self.cover(budget)?, budget)? {
            WordsOfLengths::Listed(words) => Ok(words.len().into()),
            WordsOfLengths::Automaton(language) => counting::count(&language, length, budget),
        }
    }

    /// Its first words, up to `wanted` of them, as far as `steps` reach. Also the least length that
    /// was not searched.
    pub fn first_words(
        &self,
        wanted: usize,
        steps: u64,
        budget: &Budget,
    ) -> Result<(Vec<Word>, usize), Limit> {
        let cover = self.cover(budget)?;
        let mut words = Vec::new();
        let mut shortest = 0;
        budget.attempt(steps, || {
            while words.len() < wanted {
                let longest = shortest + 2 + shortest / 4;
                let missing = wanted - words.len();
                match self.of_lengths(shortest..=longest, missing, &cover, budget)? {
                    WordsOfLengths::Listed(listed) => words.extend(listed),
                    WordsOfLengths::Automaton(language) => {
                        words.extend(counting::first_words(&language, missing, budget)?)
                    }
                }
                shortest = longest + 1;
            }
            Ok(())
        })?;
        Ok((words, shortest))
    }
}
