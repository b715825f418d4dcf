//! Myhill-Nerode arguments: the words that reach the states of a DFA, and what they show about it.

use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::decide::first_word;
use crate::automata::{
    Budget, Classes, Connective, DEAD, Dfa, Limit, StateId, SymbolSet, Term, Word, dfa_over,
};
use indexmap::{IndexMap, IndexSet};
use std::sync::Arc;

/// The pairs of states that words reach in two DFAs, in the order of their first words. Either may
/// be [`DEAD`].
pub struct ReachablePairs {
    classes: Arc<Classes>,
    pairs: IndexSet<(StateId, StateId)>,
    /// The first word to reach each pair, in the same order.
    words: WordTree,
}

impl ReachablePairs {
    pub fn new(
        left: &Arc<Dfa>,
        right: &Arc<Dfa>,
        budget: &Budget,
    ) -> Result<ReachablePairs, Limit> {
        let classes =
            Classes::joint(&SymbolSet::default(), [&left.classes, &right.classes], budget)?;
        let left = dfa_over(left, &classes, budget)?;
        let right = dfa_over(right, &classes, budget)?;
        let mut pairs = IndexSet::from([(left.start, right.start)]);
        let mut words = WordTree::default();
        let mut done = 0;
        while let Some(&(p, q)) = pairs.get_index(done) {
            for class in classes.ids() {
                if pairs.insert((left.next(p, class), right.next(q, class))) {
                    words.extend(WordId::new(done), class);
                }
            }
            done += 1;
            budget.tick(32 * classes.len())?;
            budget.check_size(pairs.len(), pairs.len().saturating_mul(96))?;
        }
        Ok(ReachablePairs { classes, pairs, words })
    }

    pub fn iter(&self) -> impl Iterator<Item = (StateId, StateId)> + '_ {
        self.pairs.iter().copied()
    }

    /// The first word that reaches the pair at `index`.
    pub fn word(&self, index: usize) -> Word {
        self.classes.spell(&self.words.path(WordId::new(index)))
    }
}

/// The first word that is accepted from just one of two states, either of which may be [`DEAD`].
pub fn separating_word(
    dfa: &Dfa,
    states: [StateId; 2],
    budget: &Budget,
) -> Result<Option<Word>, Limit> {
    let [left, right] = states.map(|start| {
        let mut nfa = dfa.to_nfa(budget)?;
        nfa.starts = if start == DEAD { Vec::new() } else { vec![start] };
        Ok::<_, Limit>(Term::from(nfa))
    });
    first_word(&Term::pair(Connective::Xor, &left?, &right?), budget)
}

/// The states of `given` whose acceptance must flip for it to accept what `wanted` does, if flips
/// are enough.
pub fn acceptance_flips(
    given: &Arc<Dfa>,
    wanted: &Arc<Dfa>,
    budget: &Budget,
) -> Result<Option<Vec<StateId>>, Limit> {
    let mut due = IndexMap::from([(DEAD, false)]);
    for (state, other) in ReachablePairs::new(given, wanted, budget)?.iter() {
        let accepts = other != DEAD && wanted.accepts_in(other);
        if *due.entry(state).or_insert(accepts) != accepts {
            return Ok(None);
        }
    }
    let wrong = due
        .into_iter()
        .filter(|&(state, accepts)| state != DEAD && given.accepts_in(state) != accepts);
    Ok(Some(wrong.map(|(state, _)| state).collect()))
}
