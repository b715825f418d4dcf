//! Runs a term a symbol at a time with no tables, so that nothing grows with the input.
//!
//! A thread is a set of states for each leaf, each written as its size and then its members.
//! Matching a whole line takes one thread. Searching starts another at each symbol and drops those
//! that die or meet; for a term of one leaf they all merge into one.

use super::mode::MatchMode;
use crate::automata::tables::stepper::Stepper;
use crate::automata::{Budget, ClassId, Connective, Limit, Nfa, StateId, Term};
use std::ops::Range;
use std::sync::Arc;

/// What is true of the leaves is kept as a bit for each.
pub const MAX_LEAVES: usize = u128::BITS as usize;

struct NfaLeaf {
    nfa: Arc<Nfa>,
    stepper: Stepper,
    start: Vec<StateId>,
}

impl NfaLeaf {
    /// Closes `set` under ε and writes it, less the states that were only on the way.
    fn write(&mut self, set: &mut Vec<StateId>, out: &mut Vec<u32>) {
        self.stepper.close(&self.nfa, set);
        set.retain(|&state| self.nfa.accepts_in(state) || !self.nfa.moves.row(state).is_empty());
        out.push(set.len() as u32);
        out.extend(set.drain(..).map(|state| state.index() as u32));
    }
}

pub struct Threads {
    term: Term,
    mode: MatchMode,
    leaves: Vec<NfaLeaf>,
    /// The thread that has read nothing.
    fresh: Vec<u32>,
    set: Vec<StateId>,
    successors: Vec<u32>,
    places: Vec<Range<usize>>,
}

/// Takes the first set off `threads`.
fn take_set<'a>(threads: &mut &'a [u32]) -> impl Iterator<Item = StateId> + use<'a> {
    let (set, rest) = threads[1..].split_at(threads[0] as usize);
    *threads = rest;
    set.iter().map(|&state| StateId::new(state as usize))
}

impl Threads {
    /// The leaves of `term` must be over the same classes, and at most [`MAX_LEAVES`].
    pub fn new(term: Term, mode: MatchMode, budget: &Budget) -> Result<Threads, Limit> {
        let mut leaves = Vec::new();
        let mut fresh = Vec::new();
        for automaton in term.leaves() {
            let nfa = automaton.to_nfa(budget)?.trimmed();
            let mut leaf = NfaLeaf { stepper: Stepper::new(&nfa), start: nfa.starts.clone(), nfa };
            leaf.write(&mut leaf.start.clone(), &mut fresh);
            leaves.push(leaf);
        }
        let (set, successors, places) = Default::default();
        Ok(Threads { term, mode, leaves, fresh, set, successors, places })
    }

    pub fn fresh(&self) -> &[u32] {
        &self.fresh
    }

    pub fn any_accepts(&self, mut threads: &[u32]) -> bool {
        while !threads.is_empty() {
            let mut accepting = 0u128;
            for (index, leaf) in self.leaves.iter().enumerate() {
                let mut set = take_set(&mut threads);
                accepting |= u128::from(set.any(|s| leaf.nfa.accepts_in(s))) << index;
            }
            if self.term.judge(0, &|leaf| accepting >> leaf & 1 == 1, Connective::holds) {
                return true;
            }
        }
        false
    }

    /// Appends the threads after a symbol of `class`, or one outside the alphabet.
    pub fn step(&mut self, mut threads: &[u32], class: Option<ClassId>, out: &mut Vec<u32>) {
        let Threads { term, mode, leaves, fresh, set, successors, places } = self;
        let merges = *mode == MatchMode::Search && leaves.len() == 1;
        successors.clear();
        places.clear();
        while let (Some(class), false) = (class, threads.is_empty()) {
            let begin = successors.len();
            let mut alive = 0u128;
            for (index, leaf) in leaves.iter_mut().enumerate() {
                for state in take_set(&mut threads) {
                    set.extend(leaf.nfa.moves_on(state, class).iter().map(|edge| edge.target));
                }
                if merges {
                    set.extend(&leaf.start);
                }
                alive |= u128::from(!set.is_empty()) << index;
                leaf.write(set, successors);
            }
            if term.judge(0, &|leaf| alive >> leaf & 1 == 1, Connective::can_hold) {
                places.push(begin..successors.len());
            }
        }
        if *mode == MatchMode::Search && (!merges || places.is_empty()) {
            places.push(successors.len()..successors.len() + fresh.len());
            successors.extend_from_slice(fresh);
        }
        places.sort_unstable_by_key(|place| &successors[place.clone()]);
        places.dedup_by_key(|place| &successors[place.clone()]);
        places.iter().for_each(|place| out.extend_from_slice(&successors[place.clone()]));
    }
}
