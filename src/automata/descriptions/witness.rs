//! Whether a description has a word. No method decides that in general, so several are tried.

use super::block_words::BlockWord;
use super::cover::WordFamily;
use super::predicate::{Description, Predicate};
use super::residuals::ignores_order;
use super::translation::{Obstacle, Translator};
use crate::automata::decide::first_word;
use crate::automata::{Budget, Limit, Symbol, Word, shortlex};

/// Enough to go through the short words, among which most witnesses are.
const QUICK_STEPS: u64 = 1_000_000;

/// Where the words are in no few families, those of this many blocks are searched.
const GUESSED_BLOCKS: usize = 3;
const MAX_GUESSED_SYMBOLS: usize = 8;

#[derive(Debug, PartialEq)]
pub enum WordSearch {
    /// There is a word, and none is shorter.
    Shortest(Word),
    /// There is a word, and one may be shorter.
    Some(Word),
    /// There is no word.
    Nothing,
    /// There is no word that is shorter than this, and no more is known.
    NothingBelow(usize),
}

impl WordSearch {
    pub fn word(&self) -> Option<&Word> {
        match self {
            WordSearch::Shortest(word) | WordSearch::Some(word) => Some(word),
            WordSearch::Nothing | WordSearch::NothingBelow(_) => None,
        }
    }

    /// What is known of the union of two languages.
    fn or(self, other: WordSearch) -> WordSearch {
        let floor = |search: &WordSearch| match search {
            WordSearch::Shortest(word) => word.len(),
            WordSearch::Some(_) => 0,
            WordSearch::Nothing => usize::MAX,
            WordSearch::NothingBelow(length) => *length,
        };
        let floor = floor(&self).min(floor(&other));
        match [self.word(), other.word()].into_iter().flatten().min_by(|a, b| shortlex(a, b)) {
            Some(word) if word.len() <= floor => WordSearch::Shortest(word.clone()),
            Some(word) => WordSearch::Some(word.clone()),
            None if floor == usize::MAX => WordSearch::Nothing,
            None => WordSearch::NothingBelow(floor),
        }
    }
}

impl Description {
    /// The shortest of its words that are in the families, by arithmetic.
    fn word_among(
        &self,
        families: &[WordFamily],
        budget: &Budget,
    ) -> Result<Option<Word>, Obstacle> {
        let mut words = Vec::new();
        for family in families {
            let mut translator = Translator::new(&self.alphabet, self.variables, budget);
            let mut word = BlockWord::default();
            for (base, repeats) in family {
                word = word.then(
                    base,
                    if *repeats { translator.unknown_from(&0.into()) } else { 1.into() },
                );
            }
            let is_member = translator.has(self, word.clone())?;
            if let Some(model) =
                translator.in_context(is_member).least_solution(&[&word.length()], budget)?
            {
                words.push(word.spelt(&model)?);
            }
        }
        let word = words.into_iter().min_by(|a, b| shortlex(a, b));
        // A word that arithmetic gave counts only once it has been tested.
        match word {
            Some(word) if !self.accepts(&word, budget)? => Err(Obstacle::NotLinear),
            word => Ok(word),
        }
    }

    /// Each symbol in turn as a block, so many times over.
    fn blocks_of_symbols(&self, rounds: usize) -> Option<Vec<WordFamily>> {
        let symbols: Vec<Symbol> = self.alphabet.iter().take(MAX_GUESSED_SYMBOLS + 1).collect();
        let blocks = symbols
            .iter()
            .cycle()
            .take(rounds * symbols.len())
            .map(|symbol| (vec![symbol.clone()], true));
        (symbols.len() <= MAX_GUESSED_SYMBOLS).then(|| vec![blocks.collect()])
    }

    /// The answer by a method that is exact, if one applies within `steps`.
    fn exact_search(&self, steps: u64, budget: &Budget) -> Result<Option<WordSearch>, Limit> {
        let outcome = |word: Option<Word>| word.map_or(WordSearch::Nothing, WordSearch::Shortest);
        let families = match budget.attempt(steps, || self.covering_families(budget))?.flatten() {
            None if ignores_order(&self.claim) => self.blocks_of_symbols(1),
            families => families,
        };
        if let Some(families) = families
            && let Some(word) =
                Obstacle::avoided(steps, budget, || self.word_among(&families, budget))?
        {
            return Ok(Some(outcome(word)));
        }
        if let Some(language) = budget.attempt(steps, || self.automaton(budget))?.flatten() {
            return Ok(Some(outcome(first_word(&language, budget)?)));
        }
        let is_satisfiable = budget.attempt(steps, || self.is_satisfiable(budget))?.flatten();
        Ok((is_satisfiable == Some(false)).then_some(WordSearch::Nothing))
    }

    /// Each method may take about `steps`.
    pub fn find_word(&self, steps: u64, budget: &Budget) -> Result<WordSearch, Limit> {
        let in_order = |steps| -> Result<WordSearch, Limit> {
            let (mut words, length) = self.first_words(1, steps, budget)?;
            Ok(words.pop().map_or(WordSearch::NothingBelow(length), WordSearch::Shortest))
        };
        if let found @ WordSearch::Shortest(_) = in_order(QUICK_STEPS)? {
            return Ok(found);
        } else if let Predicate::Any(cases) = &self.claim {
            return cases.iter().try_fold(WordSearch::Nothing, |found, case| {
                Ok(found
                    .or(Description { claim: case.clone(), ..self.clone() }
                        .find_word(steps, budget)?))
            });
        } else if let Some(found) = self.exact_search(steps, budget)? {
            return Ok(found);
        }
        let mut found = in_order(steps)?;
        for rounds in 1..=GUESSED_BLOCKS {
            if let (WordSearch::NothingBelow(length), Some(families)) =
                (&found, self.blocks_of_symbols(rounds))
                && let Some(Some(word)) =
                    Obstacle::avoided(steps / 2, budget, || self.word_among(&families, budget))?
            {
                found = if word.len() == *length {
                    WordSearch::Shortest(word)
                } else {
                    WordSearch::Some(word)
                };
            }
        }
        Ok(found)
    }
}
