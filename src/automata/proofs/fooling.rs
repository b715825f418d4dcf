//! Proofs by an infinite fooling set.

use super::verdict::{as_count, is_defined, parameter, word_for};
use crate::automata::arithmetic::Condition;
use crate::automata::descriptions::{Description, Obstacle, Translator, WordPattern};
use crate::automata::{Budget, Limit, Word};

#[derive(Clone, Debug)]
pub struct FoolingSet {
    /// Its one variable is i.
    pub words: WordPattern,
    /// Its variables are i and j.
    pub suffix: WordPattern,
}

/// A pair that the suffix does not tell apart.
#[derive(Clone, Debug, PartialEq)]
pub struct FoolingFlaw {
    pub i: usize,
    pub j: usize,
    /// The two words and the suffix, unless an exponent is negative.
    pub words: Option<[Word; 3]>,
    /// With the suffix, both are in the language; if not, neither is.
    pub are_in_language: bool,
}

impl FoolingSet {
    /// The i-th word, the j-th word, and their suffix, unless an exponent is negative.
    pub fn instance(
        &self,
        i: usize,
        j: usize,
        language: &Description,
        budget: &Budget,
    ) -> Result<Option<[Word; 3]>, Limit> {
        let word =
            |pattern, values: &[usize]| word_for(pattern, values, &language.alphabet, budget);
        let words =
            [word(&self.words, &[i])?, word(&self.words, &[j])?, word(&self.suffix, &[i, j])?];
        Ok(words.into_iter().collect::<Option<Vec<_>>>().and_then(|words| words.try_into().ok()))
    }

    fn test_pair(
        &self,
        language: &Description,
        i: usize,
        j: usize,
        budget: &Budget,
    ) -> Result<Option<FoolingFlaw>, Limit> {
        let words = self.instance(i, j, language, budget)?;
        let mut verdicts = [false; 2];
        if let Some(words) = &words {
            for (verdict, word) in verdicts.iter_mut().zip(words) {
                *verdict = language.accepts(&[&word[..], &words[2]].concat(), budget)?;
            }
        }
        Ok((verdicts[0] == verdicts[1]).then_some(FoolingFlaw {
            i,
            j,
            words,
            are_in_language: verdicts[0],
        }))
    }

    /// The first flaw for one j, among these values of i.
    pub(super) fn test(
        &self,
        language: &Description,
        earlier: impl IntoIterator<Item = usize>,
        j: usize,
        budget: &Budget,
    ) -> Result<Option<FoolingFlaw>, Limit> {
        earlier
            .into_iter()
            .find_map(|i| self.test_pair(language, i, j, budget).transpose())
            .transpose()
    }

    pub(super) fn first_flaw(
        &self,
        language: &Description,
        budget: &Budget,
    ) -> Result<Option<FoolingFlaw>, Obstacle> {
        let mut translator = Translator::new(&language.alphabet, language.variables, budget);
        let i = translator.unknown_from(&0.into());
        let j = translator.unknown_from(&i.shifted(1));
        translator.set_number(parameter(1), j.clone());
        let mut words = Vec::new();
        let mut are_words = Vec::new();
        for (pattern, index) in [(&self.words, &i), (&self.words, &j), (&self.suffix, &i)] {
            translator.set_number(parameter(0), index.clone());
            words.push(translator.blocks(&pattern.0)?);
            are_words.push(is_defined(pattern, &mut translator)?);
        }
        let are_words = Condition::all(are_words);
        let has_no_word = translator.in_context(are_words.negated());
        translator.assume(are_words);
        let mut are_outside = Vec::new();
        for word in &words[..2] {
            are_outside.push(translator.never(|translator| {
                translator.has(language, word.clone().followed_by(&words[2]))
            })?);
        }
        let are_inside = Condition::all(are_outside.iter().map(Condition::negated));
        let fails = Condition::any([
            has_no_word,
            translator.in_context(Condition::any([Condition::all(are_outside), are_inside])),
        ]);
        let Some(model) = fails.least_solution(&[&j, &i], budget)? else { return Ok(None) };
        let [i, j] = [i, j].map(|form| as_count(form.value(&model)));
        // A flaw that its own words do not show is no verdict.
        self.test_pair(language, i, j, budget)?.map(Some).ok_or(Obstacle::NotLinear)
    }
}
