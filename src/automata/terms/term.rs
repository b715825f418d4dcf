//! Boolean combinations of automata, kept unbuilt so that a question can walk only what it needs.

use crate::automata::reduce::columns::Compression;
use crate::automata::tables::stepper::Stepper;
use crate::automata::{Automaton, Budget, Classes, Connective, Dfa, Limit, Symbol, SymbolSet};
use std::sync::Arc;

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

    pub(super) fn map(
        &self,
        change: &impl Fn(&Automaton) -> Result<Automaton, Limit>,
    ) -> Result<Term, Limit> {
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

    /// Like [`Term::aligned`], with as few classes as tell the edges apart.
    pub fn compressed(&self, budget: &Budget) -> Result<(Term, Arc<Classes>), Limit> {
        let (term, classes) = self.aligned(budget)?;
        Ok(match Compression::of(&term.leaves(), &classes, budget)? {
            Some(compression) => {
                (term.map(&|leaf| Ok(compression.automaton(leaf)))?, compression.classes)
            }
            None => (term, classes),
        })
    }

    pub fn size(&self) -> usize {
        self.leaves().into_iter().map(Automaton::size).sum()
    }

    pub fn accepts(&self, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
        let verdicts = self.leaves().into_iter().map(|leaf| accepts(leaf, word, budget));
        let verdicts = verdicts.collect::<Result<Vec<_>, _>>()?;
        Ok(self.judge(0, &|leaf| verdicts[leaf], Connective::holds))
    }
}

fn accepts(automaton: &Automaton, word: &[Symbol], budget: &Budget) -> Result<bool, Limit> {
    budget.tick(4 * word.len())?;
    match automaton {
        Automaton::Dfa(dfa) => Ok(dfa.accepts_in(dfa.after(dfa.start, word))),
        Automaton::Nfa(nfa) => {
            let mut stepper = Stepper::new(nfa);
            let mut set = stepper.start(nfa, budget)?;
            for symbol in word {
                set = stepper.read(nfa, &set, symbol, budget)?;
            }
            Ok(set.into_iter().any(|state| nfa.accepts_in(state)))
        }
    }
}
