//! Antichain search. A node claims that the words of some states are all words of a set of states.
//! A claim against a larger set than an earlier one cannot fail first, and is dropped.

use super::cover::Cover;
use super::inclusions::{Direction, Inclusions};
use super::search::{Search, SearchStatus};
use crate::automata::constructions::lazy_subsets::LazySubsets;
use crate::automata::containers::bits::Bits;
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::tables::stepper::Stepper;
use crate::automata::{Budget, ClassId, Limit, Rows, StateId, bytes_of};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Breadth-first, which finds the first word.
    Words,
    /// The strongest claims first, which usually proves an inclusion with far fewer.
    SmallSets,
}

/// Its left side is the row of `lefts` with its number.
#[derive(Clone, Copy)]
struct PendingInclusion {
    right: StateId,
    word: WordId,
    depth: u32,
}

pub struct Antichain {
    problem: Rc<Inclusions>,
    order: Order,
    cover: Cover,
    rights: LazySubsets,
    no_states: StateId,
    stepper: Stepper,
    nodes: Vec<PendingInclusion>,
    lefts: Rows<StateId>,
    word_tree: WordTree,
    /// For [`Order::Words`], the first node not yet expanded.
    next: usize,
    /// For [`Order::SmallSets`], the nodes not yet expanded, by the size of their right sides.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    /// The claims that follow from the nodes at hand: a class, a right side, and a span of
    /// `targets`.
    offspring: Vec<(ClassId, StateId, usize, usize)>,
    targets: Vec<StateId>,
    left: Vec<StateId>,
    right: Vec<StateId>,
    opened: bool,
}

impl Antichain {
    pub fn new(
        problem: Rc<Inclusions>,
        order: Order,
        simulated: Option<Vec<Bits>>,
        budget: &Budget,
    ) -> Result<Antichain, Limit> {
        let mut rights = LazySubsets::new(problem.nfa.clone(), budget)?;
        Ok(Antichain {
            order,
            cover: Cover::new(problem.nfa.len(), simulated),
            no_states: rights.sets.intern(&[], budget)?,
            rights,

            stepper: Stepper::new(&problem.nfa),
            nodes: Vec::new(),
            lefts: Rows::default(),
            word_tree: WordTree::default(),
            next: 0,
            waiting: BinaryHeap::new(),
            offspring: Vec::new(),
            targets: Vec::new(),
            left: Vec::new(),
            right: Vec::new(),
            opened: false,
            problem,
        })
    }

    /// Takes on the claim that `self.left` is within `node.right`; false if it fails here and now.
    fn offer(&mut self, node: PendingInclusion, budget: &Budget) -> Result<bool, Limit> {
        self.rights.sets.copy_members(node.right, &mut self.right);
        if self.problem.accepts_in(&self.left) && !self.problem.accepts_in(&self.right) {
            return Ok(false);
        }
        // Small sets are judged when their turn comes, by which time smaller ones may be known.
        match self.order {
            Order::Words => budget.tick(self.cover.admit(&mut self.left, &self.right))?,
            Order::SmallSets => {
                budget.tick(16 + self.right.len() / 4)?;
                self.waiting.push(Reverse((self.right.len() as u32, self.nodes.len() as u32)));
            }
        }
        if !self.left.is_empty() {
            self.nodes.push(node);
            self.lefts.push(self.left.iter().copied());
        }
        Ok(true)
    }

    /// Adds to `offspring` the successors of the claim that `self.left` is within `right`.
    fn breed(&mut self, right: StateId, budget: &Budget) -> Result<(), Limit> {
        let row = self.rights.row(right, budget)?;
        self.stepper.successors(&self.problem.nfa, &self.left, budget, |class, left| {
            let found = row.binary_search_by_key(&class, |edge| edge.class);
            let right = found.map_or(self.no_states, |index| row[index].target);
            self.offspring.push((class, right, self.targets.len(), left.len()));
            self.targets.extend_from_slice(left);
        })
    }

    fn load(&mut self, node: usize) -> PendingInclusion {
        self.left.clear();
        self.left.extend_from_slice(self.lefts.row(node));
        self.nodes[node]
    }

    /// Breeds from the next nodes, which all have the word of the one returned.
    fn breed_next(&mut self, budget: &Budget) -> Result<Option<PendingInclusion>, Limit> {
        if self.order == Order::SmallSets {
            let Some(Reverse((_, index))) = self.waiting.pop() else { return Ok(None) };
            let node = self.load(index as usize);
            self.rights.sets.copy_members(node.right, &mut self.right);
            budget.tick(self.cover.admit(&mut self.left, &self.right))?;
            if !self.left.is_empty() {
                self.breed(node.right, budget)?;
            }
            return Ok(Some(node));
        }
        let Some(&first) = self.nodes.get(self.next) else { return Ok(None) };
        while self.nodes.get(self.next).is_some_and(|node| node.word == first.word) {
            let node = self.load(self.next);
            self.breed(node.right, budget)?;
            self.next += 1;
        }
        self.offspring.sort_unstable();
        Ok(Some(first))
    }

    fn found(&self, word: WordId, budget: &Budget) -> Result<SearchStatus, Limit> {
        let mut path = self.word_tree.path(word);
        match (self.problem.direction, self.order) {
            (Direction::Forward, _) => {}
            (Direction::Backward, Order::SmallSets) => path.reverse(),
            (Direction::Backward, Order::Words) => {
                path = self.first_of_length(path.len(), budget)?
            }
        }
        Ok(SearchStatus::Word(path))
    }

    /// A backward search finds the length of the first word, but not which word it is. The nodes at
    /// depth k tell whether a prefix can be finished in k symbols, so choose each symbol in turn.
    fn first_of_length(&self, length: usize, budget: &Budget) -> Result<Vec<ClassId>, Limit> {
        let forward = self.problem.nfa.reversed();
        let mut stepper = Stepper::new(&forward);
        let mut marks = Bits::empty(forward.len());
        let mut states = forward.starts.clone();
        let mut path = Vec::new();
        let mut right = Vec::new();
        for depth in (0..length as u32).rev() {
            let level = |depth| self.nodes.partition_point(|node| node.depth < depth);
            let mut chosen = None;
            let mut work = 0;
            stepper.successors(&forward, &states, budget, |class, next| {
                if chosen.is_some() {
                    return;
                }
                next.iter().for_each(|&state| _ = marks.insert(state));
                let meets = |set: &[StateId]| set.iter().any(|&state| marks.contains(state));
                let finishes = |index: usize| {
                    work += 8;
                    self.rights.sets.copy_members(self.nodes[index].right, &mut right);
                    meets(self.lefts.row(index)) && !meets(&right)
                };
                if (level(depth)..level(depth + 1)).any(finishes) {
                    chosen = Some((class, next.to_vec()));
                }
                marks.forget(next);
            })?;
            budget.tick(work)?;
            if let Some((class, next)) = chosen {
                path.push(class);
                states = next;
            }
        }
        Ok(path)
    }
}

impl Search for Antichain {
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit> {
        if !std::mem::replace(&mut self.opened, true) {
            for [left, right] in &self.problem.clone().claims {
                self.left.clone_from(left);
                let node = PendingInclusion {
                    right: self.rights.sets.intern(right, budget)?,
                    word: WordId::EMPTY,
                    depth: 0,
                };
                if !left.is_empty() && !self.offer(node, budget)? {
                    return Ok(SearchStatus::Word(Vec::new()));
                }
            }
        }
        self.offspring.clear();
        self.targets.clear();
        let Some(parent) = self.breed_next(budget)? else { return Ok(SearchStatus::NoWord) };
        let mut word = WordId::EMPTY;
        for index in 0..self.offspring.len() {
            let (class, right, from, count) = self.offspring[index];
            if index == 0 || self.offspring[index - 1].0 != class {
                word = self.word_tree.extend(parent.word, class);
            }
            self.left.clear();
            self.left.extend_from_slice(&self.targets[from..][..count]);
            if !self.offer(PendingInclusion { right, word, depth: parent.depth + 1 }, budget)? {
                return self.found(word, budget);
            }
        }
        Ok(SearchStatus::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        let rights = self.rights.heap_bytes();
        let nodes = bytes_of(&self.nodes) + self.lefts.heap_bytes() + 8 * self.waiting.capacity();
        (self.nodes.len(), rights + nodes + self.word_tree.heap_bytes() + self.cover.heap_bytes())
    }
}
