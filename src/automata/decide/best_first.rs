//! Greedy best-first search of the NFA product. A node has one state of each leaf that must accept
//! and a set of states of each that must not, and the node that is nearest to acceptance goes next.
//! It wins on intersections whose subsets explode, above all when they have a word.

use super::clauses::{Clause, clauses_of};
use super::query::Query;
use super::search::{Search, SearchStatus};
use crate::automata::constructions::lazy_subsets::LazySubsets;
use crate::automata::containers::interner::SliceInterner;
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::{Budget, ClassId, DEAD, Limit, Nfa, StateId, bytes_of};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// The choices of the leaves multiply. Past this many on one class, a step is too long to take.
const MAX_CHOICES: usize = 1 << 12;

struct GuidedLeaf {
    /// No ε edges, and only useful states.
    nfa: Arc<Nfa>,
    /// The length of the shortest accepted word from each state.
    distances: Vec<u32>,
    /// Only a leaf that some clause excludes needs its subsets.
    subsets: Option<LazySubsets>,
}

/// The nodes of all clauses. Each is its clause's number, its states and its sets.
#[derive(Default)]
struct Frontier {
    nodes: SliceInterner<StateId>,
    words: Vec<WordId>,
    /// The nearest node comes out first, and among equals the newest.
    waiting: BinaryHeap<(Reverse<u32>, StateId)>,
}

pub struct BestFirst {
    leaves: Vec<GuidedLeaf>,
    clauses: Vec<Clause>,
    frontier: Frontier,
    word_tree: WordTree,
    /// For each place in a node, what may stand there next.
    choices: Vec<Vec<StateId>>,
    node: Vec<StateId>,
    successor: Vec<StateId>,
}

fn distances(nfa: &Nfa) -> Vec<u32> {
    let backward = nfa.reversed();
    let mut distances = vec![u32::MAX; nfa.len()];
    let mut queue = backward.starts.clone();
    queue.iter().for_each(|&state| distances[state] = 0);
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        for edge in backward.moves.row(state) {
            if distances[edge.target] == u32::MAX {
                distances[edge.target] = distances[state] + 1;
                queue.push(edge.target);
            }
        }
        next += 1;
    }
    distances
}

impl BestFirst {
    pub fn new(query: &Query, budget: &Budget) -> Result<BestFirst, Limit> {
        let clauses = clauses_of(&query.term)?;
        budget.check_size(0, query.term.size().saturating_mul(32))?;
        let mut leaves = Vec::new();
        for (index, leaf) in query.term.leaves().into_iter().enumerate() {
            budget.tick(4 * leaf.size())?;
            let nfa = leaf.to_nfa(budget)?.epsilon_free(budget)?.trimmed();
            let is_excluded = clauses.iter().any(|clause| clause.without.contains(&index));
            let subsets = is_excluded.then(|| LazySubsets::new(nfa.clone(), budget)).transpose()?;
            leaves.push(GuidedLeaf { distances: distances(&nfa), nfa, subsets });
        }
        let mut search = BestFirst {
            choices: vec![Vec::new(); leaves.len()],
            leaves,
            clauses,
            frontier: Frontier::default(),
            word_tree: WordTree::default(),
            node: Vec::new(),
            successor: Vec::new(),
        };
        for clause in 0..search.clauses.len() {
            let Clause { within, without } = &search.clauses[clause];
            for (&leaf, choices) in within.iter().chain(without).zip(&mut search.choices) {
                let GuidedLeaf { nfa, subsets, .. } = &mut search.leaves[leaf];
                *choices = match subsets {
                    Some(subsets) if without.contains(&leaf) => {
                        vec![subsets.sets.intern(&nfa.starts, budget)?]
                    }
                    _ => nfa.starts.clone(),
                };
            }
            search.add_choices(clause, None, budget)?;
        }
        Ok(search)
    }

    /// Adds a node for each way to pick from `choices`. Its word is an earlier one and a class.
    fn add_choices(
        &mut self,
        clause: usize,
        arrival: Option<(WordId, ClassId)>,
        budget: &Budget,
    ) -> Result<(), Limit> {
        let Clause { within, without } = &self.clauses[clause];
        let choices = &self.choices[..within.len() + without.len()];
        let count =
            choices.iter().fold(1usize, |count, options| count.saturating_mul(options.len()));
        if count > MAX_CHOICES {
            return Err(Limit::Size("choices in a product", MAX_CHOICES));
        }
        for mut pick in 0..count {
            self.successor.clear();
            self.successor.push(StateId::new(clause));
            for options in choices {
                if let [only] = options[..] {
                    self.successor.push(only);
                } else {
                    self.successor.push(options[pick % options.len()]);
                    pick /= options.len();
                }
            }
            let node = self.frontier.nodes.intern(&self.successor);
            if node.index() == self.frontier.words.len() {
                let states = within.iter().zip(&self.successor[1..]);
                let distances = states.map(|(&leaf, &state)| self.leaves[leaf].distances[state]);
                self.frontier.waiting.push((Reverse(distances.fold(0, u32::saturating_add)), node));
                self.frontier.words.push(match arrival {
                    Some((word, class)) => self.word_tree.extend(word, class),
                    None => WordId::EMPTY,
                });
            }
        }
        budget.tick(count * (16 + 2 * choices.len()))
    }

    /// Fills `choices` with the successors of `node` on `class`; false if a leaf has none.
    fn choose(&mut self, class: ClassId, budget: &Budget) -> Result<bool, Limit> {
        let Clause { within, without } = &self.clauses[self.node[0]];
        let mut places = self.node[1..].iter().zip(&mut self.choices);
        for (&leaf, (&state, choices)) in within.iter().zip(&mut places) {
            budget.tick(4)?;
            choices.clear();
            choices.extend(self.leaves[leaf].nfa.moves_on(state, class).iter().map(|e| e.target));
            if choices.is_empty() {
                return Ok(false);
            }
        }
        for (&leaf, (&set, choices)) in without.iter().zip(places) {
            let row = match &mut self.leaves[leaf].subsets {
                Some(subsets) if set != DEAD => subsets.row(set, budget)?,
                _ => &[],
            };
            let found = row.binary_search_by_key(&class, |edge| edge.class);
            choices.clear();
            choices.push(found.map_or(DEAD, |index| row[index].target));
        }
        Ok(true)
    }
}

impl Search for BestFirst {
    fn step(&mut self, budget: &Budget) -> Result<SearchStatus, Limit> {
        let Some((Reverse(distance), id)) = self.frontier.waiting.pop() else {
            return Ok(SearchStatus::NoWord);
        };
        self.node.clear();
        self.node.extend_from_slice(self.frontier.nodes.keys().row(id));
        let word = self.frontier.words[id];
        let clause = self.node[0].index();
        let Clause { within, without } = &self.clauses[clause];
        let accepts = |(&leaf, &set): (&usize, &StateId)| {
            set != DEAD
                && self.leaves[leaf].subsets.as_ref().is_some_and(|s| s.sets.accepts_in(set))
        };
        if distance == 0 && !without.iter().zip(&self.node[1 + within.len()..]).any(accepts) {
            return Ok(SearchStatus::Word(self.word_tree.path(word)));
        }
        let first = self.leaves[within[0]].nfa.clone();
        for moves in first.moves.row(self.node[1]).chunk_by(|a, b| a.class == b.class) {
            if self.choose(moves[0].class, budget)? {
                self.add_choices(clause, Some((word, moves[0].class)), budget)?;
            }
        }
        budget.tick(16)?;
        Ok(SearchStatus::Working)
    }

    fn footprint(&self) -> (usize, usize) {
        let Frontier { nodes, words, waiting } = &self.frontier;
        let of_leaf = |leaf: &GuidedLeaf| {
            leaf.nfa.heap_bytes() + leaf.subsets.as_ref().map_or(0, LazySubsets::heap_bytes)
        };
        let frontier_bytes = nodes.heap_bytes() + bytes_of(words) + 8 * waiting.capacity();
        let leaves: usize = self.leaves.iter().map(of_leaf).sum();
        (words.len(), frontier_bytes + leaves + self.word_tree.heap_bytes())
    }
}
