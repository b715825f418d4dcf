//! State elimination with every step kept, to be shown as worked steps.

use super::algebra::{Algebra, NOTHING};
use super::bounds::Operators;
use super::export::Exporter;
use super::network::Network;
use super::order::EliminationPlan;
use super::search::{CEILING, refine};
use crate::automata::{Budget, Limit, Nfa, Regex, StateId};

#[derive(Clone, Debug)]
pub struct Eliminations {
    /// The NFA's edges, an ε edge from the source to each start and one to the sink from each
    /// accepting state.
    pub initial: Vec<Labelled>,
    /// There is a step for each state.
    pub steps: Vec<Elimination>,
    /// The label left between the source and the sink.
    pub result: Regex,
}

#[derive(Clone, Debug)]
pub struct Elimination {
    pub state: StateId,
    /// The label of its loop, without the star.
    pub own_loop: Option<Regex>,
    /// The edges that are new or have a new label.
    pub changed: Vec<Labelled>,
}

#[derive(Clone, Debug)]
pub struct Labelled {
    pub from: Endpoint,
    pub to: Endpoint,
    pub label: Regex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Endpoint {
    Source,
    State(StateId),
    Sink,
}

struct Recorder<'a> {
    network: Network,
    algebra: Algebra<'a>,
    exporter: Exporter,
}

impl Recorder<'_> {
    fn edge(&mut self, from: StateId, to: StateId) -> Result<Labelled, Limit> {
        let label = self.network.label(from, to);
        let label = self.exporter.polish(&mut self.algebra, label)?;
        let label = self.exporter.regex(&mut self.algebra, label)?;
        let end = |state| match state {
            _ if state == self.network.source() => Endpoint::Source,
            _ if state == self.network.sink() => Endpoint::Sink,
            _ => Endpoint::State(state),
        };
        Ok(Labelled { from: end(from), to: end(to), label })
    }

    fn eliminate(&mut self, state: StateId) -> Result<Elimination, Limit> {
        let has_loop = self.network.label(state, state) != NOTHING;
        let own_loop = has_loop.then(|| self.edge(state, state)).transpose()?;
        let relabelled = self.network.eliminate(state, u64::MAX, &mut self.algebra)?;
        let changed = relabelled.into_iter().map(|(from, to)| self.edge(from, to));
        let mut changed = changed.collect::<Result<Vec<_>, _>>()?;
        changed.sort_by_key(|edge| (edge.from, edge.to));
        Ok(Elimination { state, own_loop: own_loop.map(|edge| edge.label), changed })
    }
}

/// Eliminates exactly the states of `nfa`: those of `first` in that order, and then the rest in the
/// best order found.
pub fn eliminations(
    nfa: &Nfa,
    first: &[StateId],
    operators: Operators,
    budget: &Budget,
) -> Result<Eliminations, Limit> {
    let mut algebra = Algebra::new(operators, budget);
    let mut plans = [EliminationPlan::greedy(nfa, CEILING, &mut algebra)?];
    refine(&mut plans, EliminationPlan::ROUNDS, &mut algebra)?;
    let network = Network::new(nfa, &mut algebra)?;
    let source = network.source();
    let sink = network.sink();
    let mut recorder = Recorder { network, algebra, exporter: Exporter::default() };
    let mut initial = Vec::new();
    for from in [source].into_iter().chain(nfa.states()) {
        for to in recorder.network.targets(from) {
            initial.push(recorder.edge(from, to)?);
        }
    }
    let rest = plans[0].order().into_iter().filter(|state| !first.contains(state));
    let steps = first.iter().copied().chain(rest).map(|state| recorder.eliminate(state));
    let steps = steps.collect::<Result<_, _>>()?;
    Ok(Eliminations { initial, steps, result: recorder.edge(source, sink)?.label })
}
