//! Hopcroft and Karp's test of equality: states met together are merged, so two DFAs cost the sum
//! of their sizes, not the product. A pair is skipped only when earlier pairs imply it, so the
//! difference found is the first.

use super::query::Query;
use super::search::{Search, SearchStatus};
use crate::automata::constructions::product::zip_rows;
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::terms::lockstep::Lockstep;
use crate::automata::{Budget, Connective, DEAD, Limit, Move, StateId, Term, bytes_of};

pub struct UnionFind {
    sides: [Lockstep; 2],
    /// A forest over the dead state and the states of both sides, interleaved.
    parents: Vec<u32>,
    /// Each pair's place is the number of its word.
    pairs: Vec<[StateId; 2]>,
    word_tree: WordTree,
    next: usize,
    rows: [Vec<Move>; 2],
}

fn root(parents: &mut Vec<u32>, side: usize, state: StateId) -> usize {
    let mut node = if state == DEAD { 0 } else { 1 + 2 * state.index() + side };
    parents.extend(parents.len() as u32..=node as u32);
    while parents[node] as usize != node {
        parents[node] = parents[parents[node] as usize];
        node = parents[node] as usize;
    }
    node
}

impl UnionFind {
    /// `None` unless the question is whether two terms differ.
    pub fn new(query: &Query, budget: &Budget) -> Result<Option<UnionFind>, Limit> {
        let Term::Pair(pair) = &query.term else { return Ok(None) };
        if pair.connective != Connective::Xor {
            return Ok(None);
        }
        let side = |term: &Term| Lockstep::new(term.clone(), &query.classes, budget);
        Ok(Some(UnionFind {
            sides: [side(&pair.left)?, side(&pair.right)?],
            parents: vec![0, 1, 1],
            pairs: vec![[StateId::ZERO, StateId::ZERO]],
            word_tree: WordTree::default(),
            next: 0,
            rows: Default::default(),
        }))
    }
}

impl Search for UnionFind {
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit> {
        let Some(&pair) = self.pairs.get(self.next) else { return Ok(SearchStatus::NoWord) };
        let word = WordId::new(self.next);
        if self.sides[0].accepts_in(pair[0]) != self.sides[1].accepts_in(pair[1]) {
            return Ok(SearchStatus::Word(self.word_tree.path(word)));
        }
        for ((side, row), state) in self.sides.iter_mut().zip(&mut self.rows).zip(pair) {
            row.clear();
            side.expand(state, row, budget)?;
        }
        zip_rows(&self.rows[0], &self.rows[1], |class, left, right| {
            let a = root(&mut self.parents, 0, left);
            let b = root(&mut self.parents, 1, right);
            if a != b {
                self.parents[a.max(b)] = a.min(b) as u32;
                self.pairs.push([left, right]);
                self.word_tree.extend(word, class);
            }
        });
        self.next += 1;
        Ok(SearchStatus::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        let search_bytes =
            bytes_of(&self.parents) + bytes_of(&self.pairs) + self.word_tree.heap_bytes();
        let [left, right] = &self.sides;
        (left.len().max(right.len()), search_bytes + left.heap_bytes() + right.heap_bytes())
    }
}
