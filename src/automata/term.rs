//! Boolean combinations of automata, kept unbuilt so that a question can walk only what it needs.

use super::lockstep::Lockstep;
use super::product::{Connective, Reading, nfa_product, product};
use super::stepper::Stepper;
use super::subsets::determinize;
use super::{Automaton, Budget, Classes, DEAD, Dfa, Limit, Nfa, NfaBuilder, Symbol, SymbolSet};
use super::{dfa_over, minimize::minimize, nfa_over};
use std::sync::Arc;

/// A term with more leaves is built into one automaton, which also bounds all recursion over terms.
const MAX_LEAVES: usize = 64;

#[derive(Clone, Debug)]
pub enum Term {
    Leaf(Automaton),
    Pair(Arc<Pair>),
}

#[derive(Debug)]
pub struct Pair {
    pub connective: Connective,
    pub left: Term,
    pub right: Term,
    leaves: usize,
}

impl<T: Into<Automaton>> From<T> for Term {
    fn from(automaton: T) -> Term {
        Term::Leaf(automaton.into())
    }
}

impl Term {
    /// All words over `alphabet`.
    pub fn everything(alphabet: &SymbolSet, budget: &Budget) -> Result<Term, Limit> {
        Ok(Dfa::constant(Classes::separating(alphabet, [], budget)?, true).into())
    }

    /// The two joined as they are. For a term that will be joined again, use [`Term::combine`].
    pub fn pair(connective: Connective, left: &Term, right: &Term) -> Term {
        let leaves = left.leaf_count() + right.leaf_count();
        Term::Pair(Arc::new(Pair { connective, left: left.clone(), right: right.clone(), leaves }))
    }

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

    pub fn leaf_count(&self) -> usize {
        match self {
            Term::Leaf(_) => 1,
            Term::Pair(pair) => pair.leaves,
        }
    }

    /// From left to right.
    pub fn leaves(&self) -> Vec<&Automaton> {
        match self {
            Term::Leaf(automaton) => vec![automaton],
            Term::Pair(pair) => [pair.left.leaves(), pair.right.leaves()].concat(),
        }
    }

    /// Folds the term over one truth value for each leaf, given by its place from the left.
    #[inline]
    pub fn judge(
        &self,
        first: usize,
        leaf: &impl Fn(usize) -> bool,
        join: fn(Connective, bool, bool) -> bool,
    ) -> bool {
        match self {
            Term::Leaf(_) => leaf(first),
            Term::Pair(pair) => join(
                pair.connective,
                pair.left.judge(first, leaf, join),
                pair.right.judge(first + pair.left.leaf_count(), leaf, join),
            ),
        }
    }

    fn map(&self, change: &impl Fn(&Automaton) -> Result<Automaton, Limit>) -> Result<Term, Limit> {
        Ok(match self {
            Term::Leaf(automaton) => Term::Leaf(change(automaton)?),
            Term::Pair(pair) => {
                Term::pair(pair.connective, &pair.left.map(change)?, &pair.right.map(change)?)
            }
        })
    }

    pub fn reversed(&self, budget: &Budget) -> Result<Term, Limit> {
        self.map(&|leaf| Automaton::tightest(leaf.to_nfa(budget)?.reversed(), budget))
    }

    /// The same term with all its leaves over the same classes, and those classes.
    pub fn aligned(&self, budget: &Budget) -> Result<(Term, Arc<Classes>), Limit> {
        let parts = self.leaves().into_iter().map(Automaton::classes);
        let classes = Classes::joint(&SymbolSet::default(), parts, budget)?;
        Ok((self.map(&|leaf| leaf.over(&classes, budget))?, classes))
    }

    pub fn size(&self) -> usize {
        self.leaves().into_iter().map(Automaton::size).sum()
    }

    pub fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
        let verdicts = self.leaves().into_iter().map(|leaf| accepts(leaf, word, budget));
        let verdicts = verdicts.collect::<Result<Vec<_>, _>>()?;
        Ok(self.judge(0, &|leaf| verdicts[leaf], Connective::holds))
    }

    /// Some DFA for the language.
    pub fn to_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>, Limit> {
        match self {
            Term::Leaf(Automaton::Dfa(dfa)) => Ok(dfa.clone()),
            Term::Leaf(Automaton::Nfa(nfa)) => Ok(Arc::new(determinize(nfa, budget)?.0)),
            Term::Pair(pair)
                if self.leaves().iter().all(|leaf| matches!(leaf, Automaton::Dfa(_))) =>
            {
                let (left, right) = (pair.left.to_dfa(budget)?, pair.right.to_dfa(budget)?);
                let classes =
                    Classes::joint(&SymbolSet::default(), [&left.classes, &right.classes], budget)?;
                let (left, right) =
                    (dfa_over(&left, &classes, budget)?, dfa_over(&right, &classes, budget)?);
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
                Ok(Arc::new(Lockstep::new(term, classes).into_dfa(budget)?))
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

fn accepts(automaton: &Automaton, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
    budget.tick(4 * word.len())?;
    match automaton {
        Automaton::Dfa(dfa) => {
            let step =
                |state, symbol| dfa.classes.class_of(symbol).map_or(DEAD, |c| dfa.next(state, c));
            Ok(dfa.accepts_in(word.iter().fold(dfa.start, step)))
        }
        Automaton::Nfa(nfa) => {
            let mut stepper = Stepper::new(nfa);
            let mut set = stepper.start(nfa);
            for symbol in word {
                budget.tick(4 * set.len())?;
                set = stepper.read(nfa, &set, symbol);
            }
            Ok(set.into_iter().any(|state| nfa.accepts_in(state)))
        }
    }
}

/// Both as NFAs over the same classes.
pub fn aligned_nfas(pair: [&Automaton; 2], budget: &Budget) -> Result<[Arc<Nfa>; 2], Limit> {
    let classes = Classes::joint(&SymbolSet::default(), pair.map(Automaton::classes), budget)?;
    let align = |automaton: &Automaton| nfa_over(&automaton.to_nfa(budget)?, &classes, budget);
    Ok([align(pair[0])?, align(pair[1])?])
}

/// The union of one or more NFAs over the same classes: their states, one lot after another.
pub fn side_by_side(parts: &[Arc<Nfa>], budget: &Budget) -> Result<Nfa, Limit> {
    let mut all = NfaBuilder::default();
    for part in parts {
        let base = all.add_copy(part, budget)?;
        all.starts.extend(part.starts.iter().map(|start| start.shifted(base)));
        all.accepting[base..].copy_from_slice(&part.accepting);
    }
    Ok(all.build(parts[0].classes.clone()))
}
