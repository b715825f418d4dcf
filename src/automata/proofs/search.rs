//! Deciding whether a description is regular: by a fooling set that is guessed from its first words
//! and then proved, or by an automaton.

use super::fooling::FoolingSet;
use super::verdict::parameter;
use crate::automata::descriptions::{Description, NumberTerm, Obstacle, WordPattern};
use crate::automata::{Budget, Connective, Limit, Symbol, Term, Word};
use indexmap::IndexSet;

const SAMPLES: usize = 40;
const SAMPLING_STEPS: u64 = 20_000_000;
const GUESSING_STEPS: u64 = 100_000_000;
const PROVING_STEPS: u64 = 30_000_000;
const DISGUISE_STEPS: u64 = 60_000_000;

/// The longest base of a block that is looked for in a word.
const MAX_PERIOD: usize = 3;

/// A guess is tested for j up to this before it is worth a proof.
const LAST_TESTED: usize = 4;

#[derive(Clone, Debug)]
pub enum Regularity {
    Regular(Term),
    NotRegular(FoolingSet),
    Unknown,
}

/// A base, the copies of it that there are at first, and how many more come with each step.
type GrowingBlock = (Word, usize, usize);

/// A word as blocks, whose bases have `period` symbols where that repeats, and otherwise one.
fn blocks_of(word: &[Symbol], period: usize) -> Vec<(Word, usize)> {
    let mut blocks = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let copies = |size: usize| {
            rest.chunks(size).take_while(|chunk| Some(*chunk) == rest.get(..size)).count()
        };
        let size = if copies(period) > 1 && copies(1) < period { period } else { 1 };
        blocks.push((rest[..size].to_vec(), copies(size)));
        rest = &rest[size * copies(size)..];
    }
    blocks
}

/// The families that go through two of the words, with the fewest blocks and symbols first.
fn growing_families(words: &[Word]) -> Vec<Vec<GrowingBlock>> {
    let mut families = IndexSet::new();
    for period in 1..=MAX_PERIOD {
        let shapes: Vec<_> = words.iter().map(|word| blocks_of(word, period)).collect();
        for (index, small) in shapes.iter().enumerate() {
            for large in shapes[index + 1..].iter().filter(|large| large.len() == small.len()) {
                let growth = small.iter().zip(large).map(|((base, few), (other, many))| {
                    Some((base.clone(), *few, many.checked_sub(*few).filter(|_| base == other)?))
                });
                families.extend(growth.collect::<Option<Vec<_>>>());
            }
        }
    }
    let mut families = Vec::from_iter(families);
    families.sort_by_key(|family| {
        (family.len(), family.iter().map(|block| block.1 + 2 * block.2).sum::<usize>())
    });
    families
}

/// The blocks after `index` steps, where the parameter is that number of steps.
fn pattern(blocks: &[GrowingBlock], index: usize) -> WordPattern {
    WordPattern::joined(blocks.iter().map(|(base, first, step)| match step {
        0 => {
            WordPattern::from(Vec::from_iter(base.iter().cycle().take(first * base.len()).cloned()))
        }
        _ => WordPattern::from(base.clone()).power(NumberTerm::Sum(vec![
            ((*step).into(), NumberTerm::Variable(parameter(index))),
            (1.into(), NumberTerm::constant(*first)),
        ])),
    }))
}

/// A proved fooling set, which cuts in two some family through the words.
fn fooling_set_from(
    words: &[Word],
    language: &Description,
    budget: &Budget,
) -> Result<Option<FoolingSet>, Limit> {
    let grows = |blocks: &[GrowingBlock]| blocks.iter().any(|block| block.2 > 0);
    for family in growing_families(words) {
        let cuts = (1..family.len())
            .map(|cut| family.split_at(cut))
            .filter(|(front, back)| grows(front) && grows(back));
        for ((front, back), index) in cuts.flat_map(|cut| [(cut, 0), (cut, 1)]) {
            let guess = FoolingSet { words: pattern(front, 0), suffix: pattern(back, index) };
            let flaw = (1..=LAST_TESTED)
                .find_map(|j| guess.test(language, 0..j, j, budget).transpose())
                .transpose()?;
            if flaw.is_none()
                && Obstacle::avoided(PROVING_STEPS, budget, || guess.first_flaw(language, budget))?
                    == Some(None)
            {
                return Ok(Some(guess));
            }
        }
    }
    Ok(None)
}

fn find_fooling_set(language: &Description, budget: &Budget) -> Result<Option<FoolingSet>, Limit> {
    let cover = Description::of_term(language.cover(budget)?, language.alphabet.clone());
    // A language such as that of unequal counts is best known by the words that it lacks.
    let others = cover.combine(Connective::Minus, language, budget)?;
    for (source, samples) in [
        (language, SAMPLES / 4),
        (&others, SAMPLES / 4),
        (language, SAMPLES),
        (&others, SAMPLES),
        (language, 8 * SAMPLES),
    ] {
        let (words, _) = source.first_words(samples, SAMPLING_STEPS, budget)?;
        if let Some(found) = budget
            .attempt(GUESSING_STEPS / 5, || fooling_set_from(&words, language, budget))?
            .flatten()
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// For a language of which [`Description::automaton`] gave none.
pub fn regularity(language: &Description, budget: &Budget) -> Result<Regularity, Limit> {
    if let Some(found) =
        budget.attempt(2 * GUESSING_STEPS, || find_fooling_set(language, budget))?.flatten()
    {
        return Ok(Regularity::NotRegular(found));
    }
    Ok(language
        .disguised_automaton(DISGUISE_STEPS, budget)?
        .map_or(Regularity::Unknown, Regularity::Regular))
}

/// An automaton for the language, if one is found quickly.
pub fn known_automaton(language: &Description, budget: &Budget) -> Result<Option<Term>, Limit> {
    match budget.attempt(DISGUISE_STEPS, || language.automaton(budget))?.flatten() {
        Some(found) => Ok(Some(found)),
        None => language.disguised_automaton(DISGUISE_STEPS / 10, budget),
    }
}
