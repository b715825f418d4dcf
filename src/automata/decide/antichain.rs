//! Antichain search. A node claims that the words of some states are all words of a set of states.
//! A claim against a larger set than an earlier one cannot fail first, and is dropped.

use super::cover::Cover;
use super::inclusions::{Direction, Inclusions};
use super::scheduler::{Progress, Search};
use super::trail::{Trail, WordId};
use crate::automata::bits::Bits;
use crate::automata::stepper::Stepper;
use crate::automata::subsets::{RowCache, Subsets};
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
struct Node {
    right: StateId,
    word: WordId,
    depth: u32,
}

pub struct Antichain {
    problem: Rc<Inclusions>,
    order: Order,
    cover: Cover,
    rights: Subsets,
    right_rows: RowCache,
    no_states: StateId,
    stepper: Stepper,
    nodes: Vec<Node>,
    lefts: Rows<StateId>,
    trail: Trail,
    /// For [`Order::Words`], the first node not yet expanded.
    next: usize,
    /// For [`Order::SmallSets`], the nodes not yet expanded, by the size of their right sides.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    /// The claims that follow from the nodes at hand: a class, a right side, and a span of `targets`.
    offspring: Vec<(ClassId, StateId, usize, usize)>,
    targets: Vec<StateId>,
    left: Vec<StateId>,
    right: Vec<StateId>,
    opened: bool,
}

impl Antichain {
    pub fn new(problem: Rc<Inclusions>, order: Order, simulated: Option<Vec<Bits>>) -> Antichain {
        let mut rights = Subsets::new(problem.nfa.clone());
        Antichain {
            order,
            cover: Cover::new(problem.nfa.len(), simulated),
            no_states: rights.intern(&[]),
            rights,
            right_rows: RowCache::default(),
            stepper: Stepper::new(&problem.nfa),
            nodes: Vec::new(),
            lefts: Rows::default(),
            trail: Trail::default(),
            next: 0,
            waiting: BinaryHeap::new(),
            offspring: Vec::new(),
            targets: Vec::new(),
            left: Vec::new(),
            right: Vec::new(),
            opened: false,
            problem,
        }
    }

    /// Takes on the claim that `self.left` is within `node.right`; false if it fails here and now.
    fn offer(&mut self, node: Node, budget: &Budget) -> Result<bool, Limit> {
        self.rights.copy_members(node.right, &mut self.right);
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
        let mut work = 0;
        let row = self.right_rows.row(right, |row| work += self.rights.expand(right, row));
        work += self.stepper.successors(&self.problem.nfa, &self.left, |class, left| {
            let found = row.binary_search_by_key(&class, |edge| edge.class);
            let right = found.map_or(self.no_states, |index| row[index].target);
            self.offspring.push((class, right, self.targets.len(), left.len()));
            self.targets.extend_from_slice(left);
        });
        budget.tick(work)
    }

    fn load(&mut self, node: usize) -> Node {
        self.left.clear();
        self.left.extend_from_slice(self.lefts.row(node));
        self.nodes[node]
    }

    /// Breeds from the next nodes, which all have the word of the one returned.
    fn breed_next(&mut self, budget: &Budget) -> Result<Option<Node>, Limit> {
        if self.order == Order::SmallSets {
            let Some(Reverse((_, index))) = self.waiting.pop() else { return Ok(None) };
            let node = self.load(index as usize);
            self.rights.copy_members(node.right, &mut self.right);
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

    fn found(&self, word: WordId, budget: &Budget) -> Result<Progress, Limit> {
        let mut path = self.trail.path(word);
        match (self.problem.direction, self.order) {
            (Direction::Forward, _) => {}
            (Direction::Backward, Order::SmallSets) => path.reverse(),
            (Direction::Backward, Order::Words) => {
                path = self.first_of_length(path.len(), budget)?
            }
        }
        Ok(Progress::Word(path))
    }

    /// A backward search finds the length of the first word, but not which word it is. The nodes at
    /// depth k tell whether a prefix can be finished in k symbols, so choose each symbol in turn.
    fn first_of_length(&self, length: usize, budget: &Budget) -> Result<Vec<ClassId>, Limit> {
        let forward = self.problem.nfa.reversed();
        let (mut stepper, mut marks) = (Stepper::new(&forward), Bits::empty(forward.len()));
        let (mut states, mut path, mut right) = (forward.starts.clone(), Vec::new(), Vec::new());
        for depth in (0..length as u32).rev() {
            let level = |depth| self.nodes.partition_point(|node| node.depth < depth);
            let (mut chosen, mut work) = (None, 0);
            work += stepper.successors(&forward, &states, |class, next| {
                if chosen.is_some() {
                    return;
                }
                next.iter().for_each(|&state| _ = marks.insert(state));
                let meets = |set: &[StateId]| set.iter().any(|&state| marks.contains(state));
                let finishes = |index: usize| {
                    work += 8;
                    self.rights.copy_members(self.nodes[index].right, &mut right);
                    meets(self.lefts.row(index)) && !meets(&right)
                };
                if (level(depth)..level(depth + 1)).any(finishes) {
                    chosen = Some((class, next.to_vec()));
                }
                marks.forget(next);
            });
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
    fn step(&mut self, budget: &Budget) -> Result<Progress, Limit> {
        if !std::mem::replace(&mut self.opened, true) {
            for [left, right] in &self.problem.clone().claims {
                self.left.clone_from(left);
                let node = Node { right: self.rights.intern(right), word: WordId::EMPTY, depth: 0 };
                if !left.is_empty() && !self.offer(node, budget)? {
                    return Ok(Progress::Word(Vec::new()));
                }
            }
        }
        self.offspring.clear();
        self.targets.clear();
        let Some(parent) = self.breed_next(budget)? else { return Ok(Progress::NoWord) };
        let mut word = WordId::EMPTY;
        for index in 0..self.offspring.len() {
            let (class, right, from, count) = self.offspring[index];
            if index == 0 || self.offspring[index - 1].0 != class {
                word = self.trail.extend(parent.word, class);
            }
            self.left.clear();
            self.left.extend_from_slice(&self.targets[from..][..count]);
            if !self.offer(Node { right, word, depth: parent.depth + 1 }, budget)? {
                return self.found(word, budget);
            }
        }
        Ok(Progress::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        let rights = self.rights.heap_bytes() + self.right_rows.heap_bytes();
        let nodes = bytes_of(&self.nodes) + self.lefts.heap_bytes() + 8 * self.waiting.capacity();
        (self.nodes.len(), rights + nodes + self.trail.heap_bytes() + self.cover.heap_bytes())
    }
}
