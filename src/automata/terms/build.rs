//! Builds a term into one automaton.

use super::bottom_up::BottomUp;
use super::lockstep::Lockstep;
use super::term::{Pair, Term};
use crate::automata::constructions::product::{Reading, nfa_product};
use crate::automata::constructions::reduced_subsets::ReducedSubsets;
use crate::automata::minimize::minimize;
use crate::automata::tables::automaton::{aligned_nfas, side_by_side};
use crate::automata::{
    Automaton, Budget, Classes, Connective, Dfa, Limit, Nfa, SymbolSet, dfa_over,
};
use std::sync::Arc;

/// A term with more leaves is built into one automaton, which also bounds all recursion over terms.
const MAX_LEAVES: usize = 64;

/// The first turn of each way to build: what coursework needs, and a few passes over the edges.
const FIRST_STEPS: u64 = 10_000;
const FIRST_PASSES: u64 = 4;

/// A DFA comes cheaply if it takes no more than this, with so many passes over the edges.
const CHEAP_STEPS: u64 = 200_000;
const CHEAP_PASSES: u64 = 64;

/// The minimal DFA of a term over `classes`. Minimizing the parts is usually the quicker way, but a
/// leaf may explode by itself and not in company, so the on-the-fly product takes turns with it.
fn build_minimal(term: Term, classes: Arc<Classes>, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
    let is_table = |leaf: &&Automaton| matches!(leaf, Automaton::Dfa(_));
    if term.leaf_count() == 1 || term.leaves().iter().all(is_table) {
        return BottomUp::new(&term, u64::MAX).finish(budget);
    }
    let mut steps = FIRST_STEPS + FIRST_PASSES * term.size() as u64;
    let mut by_parts = BottomUp::new(&term, steps);
    let leaves = term.leaf_count();
    let mut at_once = Lockstep::new(term, &classes, budget)?;
    let mut dfa = Dfa::new(classes);
    loop {
        let held = budget.hold(at_once.heap_bytes() + dfa.heap_bytes());
        let share = parts_share(leaves, at_once.has_pruned);
        match by_parts.advance(steps.saturating_mul(share) / 4, budget) {
            Ok(Some(minimal)) => return Ok(minimal),
            // The product of two minimal DFAs has no more states than the one on the fly.
            Ok(None) if by_parts.has_both_operands() => {
                drop((held, at_once, dfa));
                return by_parts.finish(budget);
            }
            Ok(None) => steps = steps.saturating_mul(2),
            Err(limit) if limit.is_of_size() => steps = u64::MAX,
            Err(limit) => return Err(limit),
        }
        drop(held);
        let held = budget.hold(by_parts.heap_bytes());
        let outcome = at_once.advance(&mut dfa, steps, budget);
        drop(held);
        match outcome {
            Ok(true) => break,
            Ok(false) => {}
            Err(limit) if limit.is_of_size() && steps < u64::MAX => {
                drop((at_once, dfa));
                return by_parts.finish(budget);
            }
            Err(limit) => return Err(limit),
        }
    }
    drop((at_once, by_parts));
    minimize(&Arc::new(dfa), budget)
}

/// Keeps the on-the-fly product within a few times its cost alone, however long the term.
const MAX_PARTS_SHARE: usize = 16;

/// The turn of the parts, in eighths of the next turn of the on-the-fly product.
fn parts_share(leaves: usize, has_pruned: bool) -> u64 {
    match leaves {
        // A product that prunes may need little of a leaf that is large by itself.
        2 if has_pruned => 2,
        // Each leaf brings a product, so a longer term needs a longer turn.
        _ => (2 * leaves).min(MAX_PARTS_SHARE) as u64,
    }
}

impl Term {
    pub fn combine(
        connective: Connective,
        left: &Term,
        right: &Term,
        budget: &Budget,
    ) -> Result<Term, Limit> {
        let term = Term::pair(connective, left, right);
        if term.leaf_count() <= MAX_LEAVES {
            Ok(term)
        } else {
            Ok(term.to_automaton(budget)?.into())
        }
    }

    /// Some DFA for the language.
    pub fn to_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
        match self {
            Term::Leaf(Automaton::Dfa(dfa)) => Ok(dfa.clone()),
            Term::Leaf(Automaton::Nfa(nfa)) => {
                Ok(Arc::new(ReducedSubsets::new(nfa, budget)?.finish(budget)?))
            }
            Term::Pair(_) => self.to_minimal_dfa(budget),
        }
    }

    pub fn to_minimal_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
        if let Term::Leaf(Automaton::Dfa(dfa)) = self {
            return minimize(dfa, budget);
        }
        let (aligned, classes) = self.aligned(budget)?;
        let (term, fewer) = aligned.compressed(budget)?;
        drop(aligned);
        dfa_over(&build_minimal(term, fewer, budget)?, &classes, budget)
    }

    /// Some automaton for the language: a DFA if that comes cheaply, and otherwise one that
    /// determinizes only what is subtracted.
    pub fn to_automaton(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let pair = match self {
            Term::Leaf(automaton) => return Ok(automaton.clone()),
            Term::Pair(pair) => pair,
        };
        let allowance = CHEAP_STEPS + CHEAP_PASSES * self.size() as u64;
        if let Some(dfa) = budget.attempt(allowance, || self.to_minimal_dfa(budget))? {
            return Ok(Automaton::Dfa(dfa));
        }
        let Pair { connective, left, right, .. } = &**pair;
        let right = match connective {
            Connective::Xor => return Ok(Automaton::Dfa(self.to_minimal_dfa(budget)?)),
            Connective::And | Connective::Or => right.to_automaton(budget)?,
            Connective::Minus => {
                let symbols = left.leaves().into_iter().map(|leaf| leaf.classes().alphabet());
                let all = Term::everything(&SymbolSet::union_of(symbols), budget)?;
                let right = Term::Leaf(Automaton::Dfa(right.to_minimal_dfa(budget)?));
                Automaton::Dfa(Term::pair(Connective::Minus, &all, &right).to_dfa(budget)?)
            }
        };
        let [left, right] = aligned_nfas([&left.to_automaton(budget)?, &right], budget)?;
        let nfa = match connective {
            Connective::Or => side_by_side(&[left, right], budget)?,
            _ => nfa_product(Reading::Together, &left, &right, budget)?.0,
        };
        Automaton::tightest(nfa, budget)
    }

    /// Some NFA for the language with no ε edges and only useful states.
    pub fn to_trim_nfa(&self, budget: &Budget) -> Result<Arc<Nfa>, Limit> {
        Ok(self.to_automaton(budget)?.to_nfa(budget)?.epsilon_free(budget)?.trimmed())
    }
}
