//! NFAs with few edges on the states of a small DFA. A DFA for "contains aba" is full of edges that
//! recover from a false start; the NFA that a person would draw just guesses where to begin.
//!
//! An edge to one state can be joined by edges to all states that accept less, and the language
//! stays the same. After adding them all, whatever the language can spare is taken away again.

use crate::automata::containers::bits::ones;
use crate::automata::{Budget, ClassId, DEAD, Dfa, Limit, Nfa, NfaBuilder, StateId};
use rustc_hash::FxHashSet;

/// A set of states is one word.
type StateMask = u32;
const MAX_STATES: usize = StateMask::BITS as usize;

/// Different orders of taking away end in different NFAs. The first two are by rule, the rest
/// drawn.
const ORDERS: u64 = 4;

#[derive(Clone, Copy)]
enum Part {
    State(StateId),
    Start(StateId),
    Edge(StateId, ClassId, StateId),
    Acceptance(StateId),
    Epsilon(StateId, StateId),
}

#[derive(Clone, PartialEq)]
struct BitNfa {
    starts: StateMask,
    accepting: StateMask,
    /// The targets of each state's ε edges.
    epsilon: [StateMask; MAX_STATES],
    /// For each class, the targets of each state.
    targets: Vec<[StateMask; MAX_STATES]>,
}

fn members(set: StateMask) -> impl Iterator<Item = StateId> {
    ones(set.into())
}

fn reached(set: StateMask, targets: &[StateMask; MAX_STATES]) -> StateMask {
    members(set).fold(0, |next, from| next | targets[from])
}

fn set_of(states: impl Iterator<Item = StateId>) -> StateMask {
    states.fold(0, |set, state| set | 1 << state.index())
}

/// For each state, those that accept no word that it does not.
fn lesser_states(dfa: &Dfa, budget: &Budget) -> Result<Vec<StateMask>, Limit> {
    let mut lesser = vec![set_of(dfa.states()); dfa.len()];
    loop {
        let may_be_less = |small, large| {
            let follows = |class| match (dfa.next(small, class), dfa.next(large, class)) {
                (DEAD, _) => true,
                (_, DEAD) => false,
                (small, large) => lesser[large] >> small.index() & 1 == 1,
            };
            dfa.accepts_in(small) <= dfa.accepts_in(large) && dfa.classes.ids().all(follows)
        };
        let below = |large| set_of(dfa.states().filter(|&small| may_be_less(small, large)));
        let fewer: Vec<_> = dfa.states().map(below).collect();
        budget.tick(dfa.len() * dfa.len() * dfa.classes.len())?;
        if fewer == lesser {
            return Ok(lesser);
        }
        lesser = fewer;
    }
}

impl BitNfa {
    fn saturated(dfa: &Dfa, lesser: &[StateMask], with_epsilon: bool) -> BitNfa {
        let mut targets = vec![[0; MAX_STATES]; dfa.classes.len()];
        for from in dfa.states() {
            dfa.each_move(from, |class, to| {
                targets[class][from] = lesser[to];
            });
        }
        let accepting = set_of(dfa.states().filter(|&state| dfa.accepts_in(state)));
        let mut epsilon = [0; MAX_STATES];
        for (state, set) in lesser.iter().enumerate().filter(|_| with_epsilon) {
            epsilon[state] = set & !(1 << state);
        }
        BitNfa { starts: lesser[dfa.start], accepting, epsilon, targets }
    }

    fn edges(&self) -> impl Iterator<Item = (StateId, ClassId, StateId)> {
        ClassId::enumerate(&self.targets).flat_map(|(class, rows)| {
            StateId::enumerate(rows)
                .flat_map(move |(from, &row)| members(row).map(move |to| (from, class, to)))
        })
    }

    fn epsilon_edges(&self) -> impl Iterator<Item = (StateId, StateId)> {
        StateId::enumerate(self.epsilon)
            .flat_map(|(from, row)| members(row).map(move |to| (from, to)))
    }

    fn closure(&self, set: StateMask) -> StateMask {
        let wider = |&set: &StateMask| {
            Some(reached(set, &self.epsilon) | set).filter(|&wider| wider != set)
        };
        std::iter::successors(Some(set), wider).last().unwrap_or(set)
    }

    fn without(&self, part: Part) -> BitNfa {
        let mut less = self.clone();
        match part {
            Part::Start(state) => less.starts &= !(1 << state.index()),
            Part::Acceptance(state) => less.accepting &= !(1 << state.index()),
            Part::Edge(from, class, to) => less.targets[class][from] &= !(1 << to.index()),
            Part::Epsilon(from, to) => less.epsilon[from] &= !(1 << to.index()),
            Part::State(state) => {
                let sets = less.targets.iter_mut().flatten().chain(&mut less.epsilon);
                sets.chain([&mut less.starts]).for_each(|set| *set &= !(1 << state.index()));
            }
        }
        less
    }

    fn accepts_all_of(&self, dfa: &Dfa, budget: &Budget) -> Result<bool, Limit> {
        let mut pending = vec![(dfa.start, self.starts)];
        let mut seen = FxHashSet::default();
        while let Some((state, set)) = pending.pop() {
            let set = self.closure(set);
            if set == 0 || dfa.accepts_in(state) && set & self.accepting == 0 {
                return Ok(false);
            }
            budget.tick(8 * self.targets.len())?;
            dfa.each_move(state, |class, to| {
                let next = (to, reached(set, &self.targets[class]));
                if seen.insert(next) {
                    pending.push(next);
                }
            });
        }
        Ok(true)
    }

    /// What might be spared. States are in search order, so this puts edges that lead back first,
    /// then loops from the last state to the first, and the edges that lead on at the very end.
    fn parts(&self, dfa: &Dfa, order: u64) -> Vec<Part> {
        let mut edges: Vec<_> = self.edges().collect();
        edges.sort_by_key(|&(from, _, to)| (to.cmp(&from), std::cmp::Reverse(from), to));
        let mut parts: Vec<_> = dfa.states().rev().map(Part::Start).collect();
        parts.extend(edges.into_iter().map(|(from, class, to)| Part::Edge(from, class, to)));
        parts.extend(members(self.accepting).map(Part::Acceptance));
        if order >= 2 {
            let mut rng = fastrand::Rng::with_seed(order);
            // Keys of a fixed width, so that every machine draws the same order.
            parts.sort_by_cached_key(|_| rng.u32(..));
        }
        let states = dfa.states().rev().filter(|_| order % 2 == 1).map(Part::State);
        // An ε edge costs no symbol, so it goes only if nothing else could.
        let free = self.epsilon_edges().map(|(from, to)| Part::Epsilon(from, to));
        states.chain(parts).chain(free).collect()
    }

    fn to_nfa(&self, dfa: &Dfa) -> Nfa {
        let mut nfa = NfaBuilder::with_states(dfa.len());
        nfa.starts.extend(members(self.starts));
        members(self.accepting).for_each(|state| nfa.accept(state));
        self.edges().for_each(|(from, class, to)| nfa.add_move(from, class, to));
        self.epsilon_edges().for_each(|(from, to)| nfa.add_epsilon(from, to));
        nfa.build(dfa.classes.clone())
    }
}

/// Adds some NFAs for the language of the minimal DFA `dfa` to `found`, which keeps them even if
/// the steps run out.
pub fn add_lean_nfas(dfa: &Dfa, found: &mut Vec<Nfa>, budget: &Budget) -> Result<(), Limit> {
    if dfa.len() > MAX_STATES {
        return Ok(());
    }
    let lesser = lesser_states(dfa, budget)?;
    if lesser.iter().all(|set| set.count_ones() == 1) {
        return Ok(());
    }
    let mut distinct = Vec::new();
    for (order, with_epsilon) in (0..ORDERS).flat_map(|order| [(order, false), (order, true)]) {
        let full = BitNfa::saturated(dfa, &lesser, with_epsilon);
        let mut nfa = full.clone();
        for part in full.parts(dfa, order) {
            budget.tick(32 + 8 * full.targets.len())?;
            let less = nfa.without(part);
            if less != nfa && less.accepts_all_of(dfa, budget)? {
                nfa = less;
            }
        }
        if !distinct.contains(&nfa) {
            found.push(nfa.to_nfa(dfa));
            distinct.push(nfa);
        }
    }
    Ok(())
}
