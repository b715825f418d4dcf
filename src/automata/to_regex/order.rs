//! The search for a good order of elimination: greedy while there are many states, and then a beam.

use super::algebra::{Algebra, ExprId, NOTHING};
use super::network::{Fan, Network, growth};
use crate::automata::{Limit, Nfa, StateId};

/// How many states are left for the beam to order.
const MAX_CORE: usize = 16;

/// The width of the beam in each round of improvement.
const WIDTHS: [usize; 3] = [3, 12, 40];

/// The best order found so far for one automaton.
pub struct EliminationPlan {
    /// The order of the states outside the core, which go first.
    opening: Vec<StateId>,
    core: Vec<StateId>,
    start: LabelMatrix,
    core_order: Vec<StateId>,
    pub result: ExprId,
}

impl EliminationPlan {
    /// The greedy order. It fails as too large if the labels grow by more than `ceiling`.
    pub fn greedy(nfa: &Nfa, ceiling: u64, algebra: &mut Algebra) -> Result<Self, Limit> {
        let mut network = Network::new(nfa, algebra)?;
        let opening = network.shrink_to(MAX_CORE, ceiling, algebra)?;
        let core = network.remaining();
        let start = LabelMatrix::new(&network, &core, algebra);
        let core_order = network.shrink_to(0, ceiling, algebra)?;
        let result = network.label(network.source(), network.sink());
        Ok(EliminationPlan { opening, core, start, core_order, result })
    }

    pub fn order(&self) -> Vec<StateId> {
        [&self.opening[..], &self.core_order].concat()
    }

    /// The rounds that [`EliminationPlan::improve`] takes, each with more effort than the last.
    pub const ROUNDS: usize = WIDTHS.len();

    /// Looks for a better order, and keeps the present one if that takes more than `steps`.
    pub fn improve(
        &mut self,
        round: usize,
        steps: u64,
        algebra: &mut Algebra,
    ) -> Result<(), Limit> {
        let budget = algebra.budget;
        let search = || beam_search(&self.start, WIDTHS[round], algebra);
        if let Some(table) = budget.attempt(steps, search)?.flatten() {
            let result = table.label(table.states, table.states + 1);
            if algebra.cost(result) < algebra.cost(self.result) {
                self.result = result;
                self.core_order = table.order.iter().map(|&state| self.core[state]).collect();
            }
        }
        Ok(())
    }
}

/// A small network as a matrix, which is cheap to copy. The source and the sink come last.
#[derive(Clone)]
struct LabelMatrix {
    states: usize,
    labels: Vec<ExprId>,
    order: Vec<usize>,
    /// A bit for each state in `order`.
    gone: u32,
    cost: u64,
}

impl LabelMatrix {
    fn new(network: &Network, core: &[StateId], algebra: &Algebra) -> LabelMatrix {
        let all = [core, &[network.source(), network.sink()]].concat();
        let row = |&from: &StateId| all.iter().map(move |&to| network.label(from, to));
        let labels: Vec<_> = all.iter().flat_map(row).collect();
        let cost = labels.iter().map(|&label| algebra.cost(label)).sum();
        LabelMatrix { states: core.len(), labels, order: Vec::new(), gone: 0, cost }
    }

    fn label(&self, from: usize, to: usize) -> ExprId {
        self.labels[from * (self.states + 2) + to]
    }

    fn replace(&mut self, from: usize, to: usize, label: ExprId, algebra: &Algebra) -> ExprId {
        let old = std::mem::replace(&mut self.labels[from * (self.states + 2) + to], label);
        self.cost = self.cost + algebra.cost(label) - algebra.cost(old);
        old
    }

    /// The cost after eliminating `state`, if no law applied.
    fn estimate(&self, state: usize, algebra: &Algebra) -> u64 {
        let mut fans = [Fan::default(); 2];
        for other in (0..self.states + 2).filter(|&other| other != state) {
            let labels = [self.label(other, state), self.label(state, other)];
            for (fan, label) in fans.iter_mut().zip(labels) {
                fan.edges += u64::from(label != NOTHING);
                fan.cost += algebra.cost(label);
            }
        }
        self.cost + growth(fans[0], algebra.cost(self.label(state, state)), fans[1])
    }

    fn without(&self, state: usize, algebra: &mut Algebra) -> Result<LabelMatrix, Limit> {
        let mut next = self.clone();
        let own_loop = next.replace(state, state, NOTHING, algebra);
        let turns = algebra.star(own_loop);
        let exits = (0..self.states + 2).map(|to| (to, next.replace(state, to, NOTHING, algebra)));
        let exits: Vec<_> = exits.filter(|exit| exit.1 != NOTHING).collect();
        for from in 0..self.states + 2 {
            let entry = next.replace(from, state, NOTHING, algebra);
            for &(to, exit) in exits.iter().filter(|_| entry != NOTHING) {
                let label = algebra.rerouted(next.label(from, to), [entry, turns, exit])?;
                next.replace(from, to, label, algebra);
            }
        }
        next.order.push(state);
        next.gone |= 1 << state;
        algebra.budget.tick(self.labels.len())?;
        Ok(next)
    }
}

/// Keeps the `width` cheapest tables after each elimination, no two for the same set of states.
fn beam_search(
    start: &LabelMatrix,
    width: usize,
    algebra: &mut Algebra,
) -> Result<Option<LabelMatrix>, Limit> {
    let mut beam = vec![start.clone()];
    for _ in 0..start.states {
        let mut moves = Vec::new();
        for (index, table) in beam.iter().enumerate() {
            let present = (0..table.states).filter(|state| table.gone >> state & 1 == 0);
            moves.extend(present.map(|state| (table.estimate(state, algebra), index, state)));
        }
        algebra.budget.tick(moves.len() * 4 * start.states)?;
        moves.sort_unstable();
        let tried = moves.iter().take(3 * width);
        beam = tried
            .map(|&(_, index, state)| beam[index].without(state, algebra))
            .collect::<Result<_, _>>()?;
        beam.sort_by_key(|table| (table.gone, table.cost));
        beam.dedup_by_key(|table| table.gone);
        beam.sort_by_key(|table| table.cost);
        beam.truncate(width);
    }
    Ok(beam.into_iter().next())
}
