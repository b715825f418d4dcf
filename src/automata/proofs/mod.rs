//! Proofs that a language is not regular. Where all is linear, a proof is checked for all values by
//! arithmetic. Otherwise it is only tested, and the verdict says so.

mod fooling;
mod proof;
mod pumping;
mod search;
mod verdict;

pub use fooling::{FoolingFlaw, FoolingSet};
pub use proof::{Proof, ProofFlaw};
pub use pumping::{PumpingFault, PumpingFlaw, PumpingProof};
pub use search::{Regularity, known_automaton, regularity};
pub use verdict::{ProofVerdict, parameter, word_for};
