//! Proofs by the pumping lemma.

use super::verdict::{as_count, is_defined, parameter, word_for};
use crate::automata::arithmetic::Condition;
use crate::automata::descriptions::{Description, Obstacle, Translator, WordPattern};
use crate::automata::{Budget, Limit, Symbol, Word};

const MAX_PUMPED_SYMBOLS: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct PumpingProof {
    /// Its one variable is the pumping length.
    pub word: WordPattern,
    /// The numbers of copies of y, one of which must take the word out of the language.
    pub counts: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PumpingFault {
    /// An exponent is negative.
    NoWord,
    NotInLanguage,
    TooShort,
    /// Every count leaves the word in the language, where x and y have these lengths.
    Split {
        x: usize,
        y: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct PumpingFlaw {
    pub p: usize,
    pub word: Word,
    pub fault: PumpingFault,
}

impl PumpingProof {
    /// x y^count z
    pub fn pumped(word: &[Symbol], x: usize, y: usize, count: usize) -> Result<Word, Limit> {
        if count.saturating_mul(y) > MAX_PUMPED_SYMBOLS {
            return Err(Limit::Size("symbols in a pumped word", MAX_PUMPED_SYMBOLS));
        }
        let copies = word[x..x + y].iter().cycle().take(count * y);
        Ok(word[..x].iter().chain(copies).chain(&word[x + y..]).cloned().collect())
    }

    /// The first flaw for one p, among these lengths of x and y.
    pub(super) fn test(
        &self,
        language: &Description,
        p: usize,
        splits: impl Iterator<Item = (usize, usize)>,
        budget: &Budget,
    ) -> Result<Option<PumpingFlaw>, Limit> {
        let Some(word) = word_for(&self.word, &[p], &language.alphabet, budget)? else {
            return Ok(Some(PumpingFlaw { p, word: Word::new(), fault: PumpingFault::NoWord }));
        };
        let flaw = |fault| Ok(Some(PumpingFlaw { p, word: word.clone(), fault }));
        if !language.accepts(&word, budget)? {
            return flaw(PumpingFault::NotInLanguage);
        } else if word.len() < p {
            return flaw(PumpingFault::TooShort);
        }
        'splits: for (x, y) in splits {
            for &count in &self.counts {
                budget.tick(8 * word.len())?;
                if !language.accepts(&PumpingProof::pumped(&word, x, y, count)?, budget)? {
                    continue 'splits;
                }
            }
            return flaw(PumpingFault::Split { x, y });
        }
        Ok(None)
    }

    /// The lengths of x and y.
    pub fn all_splits(p: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..p).flat_map(move |x| (1..=p - x).map(move |y| (x, y)))
    }

    pub(super) fn first_flaw(
        &self,
        language: &Description,
        budget: &Budget,
    ) -> Result<Option<PumpingFlaw>, Obstacle> {
        let mut translator = Translator::new(&language.alphabet, language.variables, budget);
        let p = translator.unknown_from(&1.into());
        let x = translator.unknown_from(&0.into());
        let y = translator.unknown_from(&1.into());
        translator.assume(Condition::at_least(&p, &x.plus(1, &y)));
        translator.set_number(parameter(0), p.clone());
        let word = translator.blocks(&self.word.0)?;
        let is_word = is_defined(&self.word, &mut translator)?;
        let has_no_word = translator.in_context(is_word.negated());
        translator.assume(is_word);
        let is_short = Condition::greater(&p, &word.length());
        let is_outside = translator.never(|translator| translator.has(language, word.clone()))?;
        let survives = translator.for_some_cut(&word, &x, &mut |translator, front, rest| {
            translator.for_some_cut(&rest, &y, &mut |translator, middle, back| {
                let mut stays = Vec::new();
                for &count in &self.counts {
                    let copies =
                        middle.power(&(count as i128).into()).ok_or(Obstacle::NotLinear)?;
                    let pumped = front.clone().followed_by(&copies).followed_by(&back);
                    stays.push(translator.has(language, pumped)?);
                }
                Ok(Condition::all(stays))
            })
        })?;
        let fails = Condition::any([
            has_no_word,
            translator.in_context(Condition::any([is_short, is_outside, survives])),
        ]);
        let Some(model) = fails.least_solution(&[&p, &x, &y], budget)? else { return Ok(None) };
        let [p, x, y] = [p, x, y].map(|form| as_count(form.value(&model)));
        // A flaw that its own words do not show is no verdict.
        self.test(language, p, [(x, y)].into_iter(), budget)?.map(Some).ok_or(Obstacle::NotLinear)
    }
}
