//! An automaton with expressions on its edges, from which states are eliminated one by one.

use super::algebra::{Algebra, EPSILON, ExprId, NOTHING};
use super::bounds::TOO_LARGE;
use crate::automata::{Limit, Nfa, StateId, SymbolSet};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// What an edge takes in the two trees that hold it.
const EDGE_BYTES: usize = 48;

/// The edges on one side of a state, its loop aside.
#[derive(Clone, Copy, Default)]
pub struct Fan {
    pub edges: u64,
    pub cost: u64,
}

/// What eliminating a state adds to the cost of all labels, before any law applies: each label is
/// copied once for each way through the state (Delgado and Morais).
pub fn growth(entering: Fan, own_loop: u64, leaving: Fan) -> u64 {
    let copies = |cost: u64, ways: u64| cost.saturating_mul(ways.saturating_sub(1));
    copies(entering.cost, leaving.edges)
        .saturating_add(copies(leaving.cost, entering.edges))
        .saturating_add(copies(own_loop, entering.edges * leaving.edges))
}

impl Algebra<'_> {
    /// The label of an edge once it also covers the way through an eliminated state.
    pub fn rerouted(&mut self, direct: ExprId, way: [ExprId; 3]) -> Result<ExprId, Limit> {
        let way = self.concat(&way);
        let label = if direct == NOTHING { way } else { self.union(&[direct, way]) };
        self.settle()?;
        Ok(label)
    }
}

#[derive(Clone, Default)]
struct Junction {
    own_loop: Option<ExprId>,
    targets: BTreeMap<StateId, ExprId>,
    sources: BTreeSet<StateId>,
    entering: Fan,
    leaving: Fan,
    is_gone: bool,
}

/// The states of an NFA, then a source with an ε edge to each start, then a sink with one from
/// each accepting state.
pub struct Network {
    junctions: Vec<Junction>,
    edges: usize,
    /// The cost of all labels together.
    cost: u64,
}

impl Network {
    pub fn new(nfa: &Nfa, algebra: &mut Algebra) -> Result<Network, Limit> {
        algebra
            .budget
            .check_size(0, nfa.size().saturating_mul(size_of::<Junction>() + EDGE_BYTES))?;
        let junctions = vec![Junction::default(); nfa.len() + 2];
        let mut network = Network { junctions, edges: 0, cost: 0 };
        for &start in &nfa.starts {
            network.set(network.source(), start, EPSILON, algebra);
        }
        for from in nfa.states() {
            let mut moves = nfa.moves.row(from).to_vec();
            moves.sort_by_key(|edge| edge.target);
            for parallel in moves.chunk_by(|a, b| a.target == b.target) {
                let sets = parallel.iter().map(|edge| nfa.classes.set(edge.class));
                let label = algebra.class(SymbolSet::union_of(sets));
                network.set(from, parallel[0].target, label, algebra);
            }
            let exit = nfa.accepts_in(from).then_some(network.sink());
            for to in nfa.epsilon_from(from).iter().copied().chain(exit) {
                let label = algebra.union(&[EPSILON, network.label(from, to)]);
                network.set(from, to, label, algebra);
            }
            algebra.settle()?;
        }
        Ok(network)
    }

    pub fn source(&self) -> StateId {
        StateId::new(self.junctions.len() - 2)
    }

    pub fn sink(&self) -> StateId {
        self.source().shifted(1)
    }

    /// The states of the NFA that are still here.
    pub fn remaining(&self) -> Vec<StateId> {
        StateId::range(self.source().index())
            .filter(|&state| !self.junctions[state].is_gone)
            .collect()
    }

    /// [`NOTHING`] where there is no edge.
    pub fn label(&self, from: StateId, to: StateId) -> ExprId {
        let junction = &self.junctions[from];
        let label = if from == to { junction.own_loop } else { junction.targets.get(&to).copied() };
        label.unwrap_or(NOTHING)
    }

    /// Where the edges from a state lead, in order.
    pub fn targets(&self, from: StateId) -> Vec<StateId> {
        let junction = &self.junctions[from];
        let mut targets: Vec<_> = junction.targets.keys().copied().collect();
        targets.extend(junction.own_loop.map(|_| from));
        targets.sort_unstable();
        targets
    }

    fn set(&mut self, from: StateId, to: StateId, label: ExprId, algebra: &Algebra) {
        let old = self.label(from, to);
        let new = (label != NOTHING).then_some(label);
        let adjust = |fan: &mut Fan| {
            fan.edges = fan.edges + u64::from(label != NOTHING) - u64::from(old != NOTHING);
            fan.cost = fan.cost + algebra.cost(label) - algebra.cost(old);
        };
        self.cost = self.cost + algebra.cost(label) - algebra.cost(old);
        self.edges = self.edges + usize::from(label != NOTHING) - usize::from(old != NOTHING);
        let Ok([tail, head]) = self.junctions.get_disjoint_mut([from.index(), to.index()]) else {
            self.junctions[from].own_loop = new;
            return;
        };
        adjust(&mut tail.leaving);
        adjust(&mut head.entering);
        if new.is_some() {
            tail.targets.insert(to, label);
            head.sources.insert(from);
        } else {
            tail.targets.remove(&to);
            head.sources.remove(&from);
        }
    }

    /// Returns the ends of the edges that got a new label. It gives up when all labels together
    /// cost more than `ceiling`.
    pub fn eliminate(
        &mut self,
        state: StateId,
        ceiling: u64,
        algebra: &mut Algebra,
    ) -> Result<Vec<(StateId, StateId)>, Limit> {
        let sources = std::mem::take(&mut self.junctions[state].sources);
        let mut relabelled = Vec::new();
        let exits = self.junctions[state].targets.clone();
        let turns = algebra.star(self.label(state, state));
        for &to in exits.keys().chain([&state]) {
            self.set(state, to, NOTHING, algebra);
        }
        for &from in &sources {
            let entry = self.label(from, state);
            self.set(from, state, NOTHING, algebra);
            for (&to, &exit) in &exits {
                let direct = self.label(from, to);
                let label = algebra.rerouted(direct, [entry, turns, exit])?;
                if label != direct {
                    self.set(from, to, label, algebra);
                    relabelled.push((from, to));
                }
                if self.cost > ceiling {
                    return Err(TOO_LARGE);
                }
            }
        }
        self.junctions[state] = Junction { is_gone: true, ..Junction::default() };
        algebra.budget.tick(64 * (sources.len() + exits.len()))?;
        let bytes = self.junctions.len() * size_of::<Junction>() + self.edges * EDGE_BYTES;
        algebra.budget.check_size(0, bytes)?;
        Ok(relabelled)
    }

    /// Among equals the state with the shortest labels goes first, so a chain is joined in halves.
    fn priority(&self, state: StateId, algebra: &Algebra) -> Reverse<(u64, u64, StateId)> {
        let Junction { entering, leaving, .. } = self.junctions[state];
        let own_loop = algebra.cost(self.label(state, state));
        Reverse((growth(entering, own_loop, leaving), entering.cost + leaving.cost, state))
    }

    /// Eliminates the state of least growth until at most `keep` remain, and returns the order.
    pub fn shrink_to(
        &mut self,
        keep: usize,
        ceiling: u64,
        algebra: &mut Algebra,
    ) -> Result<Vec<StateId>, Limit> {
        let states = self.remaining();
        let mut order = Vec::new();
        let ceiling = ceiling.saturating_add(self.cost);
        let mut queue: BinaryHeap<_> = states.iter().map(|&s| self.priority(s, algebra)).collect();
        while order.len() + keep < states.len() {
            let Some(entry @ Reverse((_, _, state))) = queue.pop() else { break };
            if self.junctions[state].is_gone || entry != self.priority(state, algebra) {
                continue;
            }
            let Junction { sources, targets, .. } = &self.junctions[state];
            let neighbours: Vec<_> = sources.iter().chain(targets.keys()).copied().collect();
            self.eliminate(state, ceiling, algebra)?;
            let inner = neighbours.into_iter().filter(|&state| state < self.source());
            queue.extend(inner.map(|state| self.priority(state, algebra)));
            order.push(state);
        }
        Ok(order)
    }
}
