//! `proves` and `regular`.

use super::claims::ClaimReader;
use super::error::EvalError;
use super::evaluator::{Evaluator, Unready, ill_typed, no_verdict, refuse};
use super::value::DescribedLanguage;
use crate::automata::descriptions::{Description, WordPattern};
use crate::automata::proofs::{
    FoolingSet, Proof, ProofFlaw, ProofVerdict, PumpingProof, Regularity, parameter, regularity,
};
use crate::automata::{Connective, Term};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{Closure, NodeId, Op, ProofBlock, ProofKind};
use crate::spelling;
use std::sync::Arc;

/// A proof, held against a language.
pub struct CheckedProof {
    pub block: Arc<ProofBlock>,
    pub proof: Proof,
    /// After the closures of the block.
    pub language: Description,
    pub verdict: ProofVerdict<ProofFlaw>,
}

impl Evaluator<'_> {
    fn checked_proof_of(
        &self,
        id: NodeId,
        mut language: Description,
    ) -> Result<CheckedProof, Unready> {
        let node = self.program.node(self.program.unwidened(id));
        let Op::Proof(block) = &node.op else { return ill_typed() };
        let (variables, rest) = node.operands.split_at(2);
        let (patterns, regular_languages) = rest.split_at(block.patterns.len());
        let mut reader = ClaimReader::new(self, node.alphabet.symbols.clone(), None);
        reader.bound.extend([(variables[0], parameter(0)), (variables[1], parameter(1))]);
        let mut pattern = |index: usize| -> Result<WordPattern, Unready> {
            reader.closed_pattern(patterns[index])
        };
        let proof = match block.kind {
            ProofKind::Pumping => {
                Proof::Pumping(PumpingProof { word: pattern(0)?, counts: block.counts.clone() })
            }
            ProofKind::Fooling => {
                Proof::Fooling(FoolingSet { words: pattern(0)?, suffix: pattern(1)? })
            }
        };
        let mut regular_languages = regular_languages.iter();
        for closure in &block.closures {
            language = match closure {
                Closure::Complement => language.complement(),
                Closure::Intersect(_) => {
                    let Some(&other) = regular_languages.next() else { return ill_typed() };
                    let other =
                        Description::of_term(self.term_of(other)?, language.alphabet.clone());
                    language.combine(Connective::And, &other, self.budget)?
                }
            };
        }
        let verdict = proof.check(&language, self.budget)?;
        Ok(CheckedProof { block: block.clone(), proof, language, verdict })
    }

    pub(super) fn proves(&self, proof: NodeId, language: NodeId) -> Result<bool, Unready> {
        let checked = self.checked_proof_of(proof, self.description_of(language)?)?;
        let variable =
            &checked.block.variables[usize::from(checked.block.kind == ProofKind::Fooling)];
        match checked.verdict {
            ProofVerdict::Proved => Ok(true),
            ProofVerdict::Refuted(_) => Ok(false),
            ProofVerdict::Tested(last) => no_verdict(
                "whether this proof holds for all values",
                format!("it was tested for {variable} up to {last}, and holds there"),
                "`fa` proves linear exponents and claims; for squares, primes and the like, give the rest of the argument yourself",
            ),
        }
    }

    fn regularity_of(&self, language: &DescribedLanguage) -> Result<Regularity, Unready> {
        if language.is_costly
            && let Some(found) = language.description.automaton(self.budget)?
        {
            return Ok(Regularity::Regular(found));
        }
        Ok(regularity(&language.description, self.budget)?)
    }

    fn regularity_at(&self, id: NodeId) -> Result<Regularity, Unready> {
        match self.described(id)? {
            Some(language) => self.regularity_of(language),
            None => self.term_of(id).map(Regularity::Regular),
        }
    }

    pub(super) fn is_regular(&self, id: NodeId) -> Result<bool, Unready> {
        if self.described(id)?.is_none() {
            return Ok(true);
        }
        match self.regularity_at(id)? {
            Regularity::Regular(_) => Ok(true),
            Regularity::NotRegular(_) => Ok(false),
            Regularity::Unknown => no_verdict(
                "whether this language is regular",
                "`fa` found no DFA for it, and no fooling set that it could prove".to_owned(),
                "write a `pumping` or `fooling` block, and check it with `proves`",
            ),
        }
    }

    /// The automaton that something cannot do without.
    pub(super) fn required_automaton(&self, language: &DescribedLanguage) -> Result<Term, Unready> {
        let (message, note) = match self.regularity_of(language)? {
            Regularity::Regular(found) => return Ok(found),
            Regularity::NotRegular(set) => {
                ("this language is not regular", spelling::fooling_argument(&set))
            }
            Regularity::Unknown => {
                ("this language may not be regular", "`fa` found no automaton for it".to_owned())
            }
        };
        let help =
            "with no automaton, it still has `in`, `count`, `words`, `shortest` and comparisons";
        refuse(
            Diagnostic::error(Code::NotRegular, message).note(note).help(help),
            "an automaton is needed here",
        )
    }

    pub fn checked_proof(
        &mut self,
        id: NodeId,
        language: &Description,
    ) -> Result<CheckedProof, EvalError> {
        self.finish(id, |done| done.checked_proof_of(id, language.clone()))
    }

    pub fn regularity(&mut self, id: NodeId) -> Result<Regularity, EvalError> {
        self.finish(id, |done| done.regularity_at(id))
    }
}
