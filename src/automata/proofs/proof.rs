//! A proof of either kind.

use super::fooling::{FoolingFlaw, FoolingSet};
use super::pumping::{PumpingFlaw, PumpingProof};
use super::search::known_automaton;
use super::verdict::{ProofVerdict, decide, word_for};
use crate::automata::descriptions::Description;
use crate::automata::{Budget, Limit};

#[derive(Clone, Debug)]
pub enum Proof {
    Pumping(PumpingProof),
    Fooling(FoolingSet),
}

#[derive(Clone, Debug, PartialEq)]
pub enum ProofFlaw {
    Pumping(PumpingFlaw),
    Fooling(FoolingFlaw),
    /// It passes its tests, but the language has a DFA, so it fails for some larger value.
    LanguageIsRegular,
}

/// The steps for each large value that is tried.
const PROBING_STEPS: u64 = 2_000_000;

impl Proof {
    /// A flaw for one large value, among a few of its splits or pairs.
    fn probe(
        &self,
        language: &Description,
        value: usize,
        budget: &Budget,
    ) -> Result<Option<ProofFlaw>, Limit> {
        Ok(match self {
            Proof::Pumping(proof) => proof
                .test(language, value, [(0, 1), (0, value), (value - 1, 1)].into_iter(), budget)?
                .map(ProofFlaw::Pumping),
            Proof::Fooling(set) => {
                set.test(language, [0, value - 1], value, budget)?.map(ProofFlaw::Fooling)
            }
        })
    }

    /// A long word, or a large constant, passes the tests of all small values.
    fn distant_flaw(
        &self,
        language: &Description,
        budget: &Budget,
    ) -> Result<Option<ProofFlaw>, Limit> {
        if let Proof::Pumping(proof) = self
            && proof.word.variables().is_empty()
        {
            let word = word_for(&proof.word, &[], &language.alphabet, budget)?;
            return self.probe(language, word.map_or(0, |word| word.len()) + 1, budget);
        }
        for value in (3..=10).map(|power| 4_usize.pow(power)) {
            match budget.attempt(PROBING_STEPS, || self.probe(language, value, budget))? {
                Some(None) => {}
                Some(flaw) => return Ok(flaw),
                None => break,
            }
        }
        Ok(known_automaton(language, budget)?.map(|_| ProofFlaw::LanguageIsRegular))
    }

    pub fn check(
        &self,
        language: &Description,
        budget: &Budget,
    ) -> Result<ProofVerdict<ProofFlaw>, Limit> {
        let verdict = match self {
            Proof::Pumping(proof) => decide(
                budget,
                || Ok(proof.first_flaw(language, budget)?.map(ProofFlaw::Pumping)),
                |p| {
                    let splits = PumpingProof::all_splits(p);
                    Ok(proof.test(language, p, splits, budget)?.map(ProofFlaw::Pumping))
                },
            ),
            Proof::Fooling(set) => decide(
                budget,
                || Ok(set.first_flaw(language, budget)?.map(ProofFlaw::Fooling)),
                |j| Ok(set.test(language, 0..j, j, budget)?.map(ProofFlaw::Fooling)),
            ),
        }?;
        Ok(match verdict {
            ProofVerdict::Tested(_) => {
                self.distant_flaw(language, budget)?.map_or(verdict, ProofVerdict::Refuted)
            }
            _ => verdict,
        })
    }
}
