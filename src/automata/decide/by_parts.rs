//! Minimizes the term part by part, and reads the first word off its minimal DFA.

use super::query::Query;
use super::search::{Search, SearchStatus};
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::terms::bottom_up::BottomUp;
use crate::automata::{Budget, ClassId, Dfa, Limit, StateId};

pub struct ByParts(BottomUp);

impl ByParts {
    /// At first the leaves share the steps that `budget` has left.
    pub fn new(query: &Query, budget: &Budget) -> ByParts {
        let for_each_leaf = budget.steps_left() / query.term.leaf_count() as u64;
        ByParts(BottomUp::new(&query.term, for_each_leaf.max(1)))
    }
}

/// In search order, the first edge into a state ends its first word.
fn first_path(dfa: &Dfa) -> Option<Vec<ClassId>> {
    let goal = dfa.states().find(|&state| dfa.accepts_in(state))?;
    let mut tree = WordTree::default();
    let mut words = vec![WordId::EMPTY; dfa.len()];
    for from in StateId::range(goal.index()) {
        dfa.each_move(from, |class, to| {
            if to > from && words[to] == WordId::EMPTY {
                words[to] = tree.extend(words[from], class);
            }
        });
    }
    Some(tree.path(words[goal]))
}

impl Search for ByParts {
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit> {
        Ok(match self.0.step(u64::MAX, budget)? {
            None => SearchStatus::Working,
            Some(dfa) => first_path(&dfa).map_or(SearchStatus::NoWord, SearchStatus::Word),
        })
    }

    fn footprint(&self) -> (usize, usize) {
        (0, self.0.heap_bytes())
    }
}
