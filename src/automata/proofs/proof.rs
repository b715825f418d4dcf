//! A proof of either kind.

use super::fooling::{FoolingFlaw, FoolingSet};
use super::pumping::{PumpingFlaw, PumpingProof};
use super::search::known_automaton;
use super::verdict::{ProofVerdict, decide};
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

impl Proof {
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
                    Ok(proof
                        .test(language, p, PumpingProof::all_splits(p), budget)?
                        .map(ProofFlaw::Pumping))
                },
            ),
            Proof::Fooling(set) => decide(
                budget,
                || Ok(set.first_flaw(language, budget)?.map(ProofFlaw::Fooling)),
                |j| Ok(set.test(language, j, budget)?.map(ProofFlaw::Fooling)),
            ),
        }?;
        let is_false = matches!(verdict, ProofVerdict::Tested(_))
            && known_automaton(language, budget)?.is_some();
        Ok(if is_false { ProofVerdict::Refuted(ProofFlaw::LanguageIsRegular) } else { verdict })
    }
}
