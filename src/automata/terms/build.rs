//! Builds a term into one automaton.

use super::lockstep::Lockstep;
use super::term::{Pair, Term};
use crate::automata::constructions::product::{Reading, nfa_product, product};
use crate::automata::constructions::subsets::determinize;
use crate::automata::minimize::minimize;
use crate::automata::tables::automaton::{aligned_nfas, side_by_side};
use crate::automata::{
    Automaton, Budget, Classes, Connective, Dfa, Limit, Nfa, SymbolSet, dfa_over,
};
use std::sync::Arc;

/// A term with more leaves is built into one automaton, which also bounds all recursion over terms.
const MAX_LEAVES: usize = 64;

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
            Term::Leaf(Automaton::Nfa(nfa)) => Ok(Arc::new(determinize(nfa, budget)?.0)),
            Term::Pair(pair)
                if self.leaves().iter().all(|leaf| matches!(leaf, Automaton::Dfa(_))) =>
            {
                let left = pair.left.to_dfa(budget)?;
                let right = pair.right.to_dfa(budget)?;
                let classes =
                    Classes::joint(&SymbolSet::default(), [&left.classes, &right.classes], budget)?;
                let left = dfa_over(&left, &classes, budget)?;
                let right = dfa_over(&right, &classes, budget)?;
                Ok(Arc::new(product(pair.connective, &left, &right, budget)?.0))
            }
            Term::Pair(_) => {
                // Products of tables are the quicker, but a leaf may explode by itself and not in company.
                let tabled =
                    |leaf: &Automaton| Term::Leaf(leaf.clone()).to_dfa(budget).map(Automaton::Dfa);
                if let Some(tables) =
                    budget.attempt(10_000 + 4 * self.size() as u64, || self.map(&tabled))?
                {
                    return tables.to_dfa(budget);
                }
                let (term, classes) = self.aligned(budget)?;
                Ok(Arc::new(Lockstep::new(term, classes, budget)?.into_dfa(budget)?))
            }
        }
    }

    pub fn to_minimal_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
        minimize(&self.to_dfa(budget)?, budget)
    }

    /// Some automaton for the language: a DFA if that comes cheaply, and otherwise one that
    /// determinizes only what is subtracted.
    pub fn to_automaton(&self, budget: &Budget) -> Result<Automaton, Limit> {
        let pair = match self {
            Term::Leaf(automaton) => return Ok(automaton.clone()),
            Term::Pair(pair) => pair,
        };
        let allowance = 200_000 + 64 * self.size() as u64;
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
