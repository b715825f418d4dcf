//! On-the-fly determinization: a row of the subset construction is worked out when first wanted.

use super::subsets::Subsets;
use crate::automata::{Budget, Limit, Move, Nfa, StateId, bytes_of};
use std::sync::Arc;

#[derive(Debug)]
pub struct LazySubsets {
    pub sets: Subsets,
    /// Where each known row lies in `moves`.
    places: Vec<Option<(u32, u32)>>,
    moves: Vec<Move>,
}

impl LazySubsets {
    pub fn new(nfa: Arc<Nfa>, budget: &Budget) -> Result<LazySubsets, Limit> {
        Ok(LazySubsets { sets: Subsets::new(nfa, budget)?, places: Vec::new(), moves: Vec::new() })
    }

    /// The edges from `set` to non-empty sets.
    #[inline]
    pub fn row(&mut self, set: StateId, budget: &Budget) -> Result<&[Move], Limit> {
        if self.places.len() <= set.index() {
            self.places.resize(set.index() + 1, None);
        }
        let (from, to) = match self.places[set] {
            Some(place) => place,
            None => {
                let from = self.moves.len() as u32;
                self.sets.expand(set, &mut self.moves, budget)?;
                *self.places[set].insert((from, self.moves.len() as u32))
            }
        };
        Ok(&self.moves[from as usize..to as usize])
    }

    pub fn heap_bytes(&self) -> usize {
        self.sets.heap_bytes() + bytes_of(&self.places) + bytes_of(&self.moves)
    }
}
