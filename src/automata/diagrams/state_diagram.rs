//! State diagrams: automata and machines as people draw them, with named states and labelled edges.
//! Blocks, formats, pictures and repairs all speak this form; algorithms use tables made from it.

use crate::automata::{
    Budget, Classes, Ids, Limit, Nfa, NfaBuilder, StateId, Symbol, SymbolSet, Word, flood,
};
use indexmap::IndexMap;

/// Every coordinate of a position is smaller. No editor saves more, and layout must square it.
pub const MAX_POSITION: f64 = 1e7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum DiagramKind {
    #[default]
    Acceptor,
    Moore,
    Mealy,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StateDiagram {
    pub kind: DiagramKind,
    /// Holds every symbol on an edge, and maybe more.
    pub alphabet: SymbolSet,
    /// No two have the same name.
    pub states: Vec<State>,
    /// A machine has exactly one start.
    pub starts: Vec<StateId>,
    /// In a machine all are [`Label::Symbols`], and those from one state share no symbol.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub name: String,
    pub accepting: bool,
    /// Only the states of a Moore machine write.
    pub output: Word,
    /// Where its author put it, in pixels, with y growing downwards.
    pub position: Option<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub from: StateId,
    pub to: StateId,
    pub label: Label,
    /// Only the edges of a Mealy machine write.
    pub output: Output,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Epsilon,
    /// Reads any one of these symbols.
    Symbols(SymbolSet),
    /// Two or more symbols in a row.
    Word(Word),
}

/// What a Mealy edge writes.
pub type Output = Vec<Emit>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Emit {
    Symbol(Symbol),
    /// The symbol just read.
    Same,
}

/// What `output` writes on reading `read`.
pub fn emitted<'a>(output: &'a [Emit], read: &'a Symbol) -> impl Iterator<Item = Symbol> + 'a {
    output.iter().map(move |emit| match emit {
        Emit::Symbol(symbol) => symbol.clone(),
        Emit::Same => read.clone(),
    })
}

/// `name`, with primes added until it is not taken.
pub fn primed(mut name: String, is_taken: impl Fn(&str) -> bool) -> String {
    while is_taken(&name) {
        name.push('\'');
    }
    name
}

impl State {
    pub fn named(name: impl Into<String>) -> State {
        State { name: name.into(), ..State::default() }
    }
}

impl Edge {
    pub fn new(from: StateId, to: StateId, label: Label) -> Edge {
        Edge { from, to, label, output: Output::new() }
    }
}

impl Label {
    /// The label that reads exactly `word`.
    pub fn reading(word: Word) -> Label {
        match &word[..] {
            [] => Label::Epsilon,
            [only] => Label::Symbols(SymbolSet::single(only.clone())),
            _ => Label::Word(word),
        }
    }

    /// The symbols that it can begin with.
    pub fn first_symbols(&self) -> SymbolSet {
        match self {
            Label::Word(word) => word.iter().take(1).cloned().collect(),
            label => label.symbols(),
        }
    }

    /// Whether an edge with this label belongs in the column of a table that has `heading`.
    pub fn covers(&self, heading: &Label) -> bool {
        match (self, heading) {
            (Label::Symbols(set), Label::Symbols(column)) => column.is_subset(set),
            _ => self == heading,
        }
    }

    /// The symbols that it mentions.
    pub fn symbols(&self) -> SymbolSet {
        match self {
            Label::Epsilon => SymbolSet::default(),
            Label::Symbols(set) => set.clone(),
            Label::Word(word) => word.iter().cloned().collect(),
        }
    }
}

impl StateDiagram {
    pub fn name(&self, state: StateId) -> &str {
        &self.states[state].name
    }

    pub fn state_ids(&self) -> impl Ids<StateId> + use<> {
        StateId::range(self.states.len())
    }

    pub fn accepting_states(&self) -> Vec<StateId> {
        self.state_ids().filter(|&state| self.states[state].accepting).collect()
    }

    /// Adds a state with primes on its name until that is free.
    pub fn add_state(&mut self, state: State) -> StateId {
        let name = primed(state.name, |name| self.states.iter().any(|other| other.name == name));
        self.states.push(State { name, ..state });
        StateId::new(self.states.len() - 1)
    }

    pub fn symbols_on_edges(&self) -> SymbolSet {
        SymbolSet::union_of(&self.edges.iter().map(|edge| edge.label.symbols()).collect::<Vec<_>>())
    }

    /// The symbols that a machine names in its outputs.
    pub fn output_symbols(&self) -> SymbolSet {
        let on_edges =
            self.edges.iter().flat_map(|edge| &edge.output).filter_map(|emit| match emit {
                Emit::Symbol(symbol) => Some(symbol),
                Emit::Same => None,
            });
        on_edges.chain(self.states.iter().flat_map(|state| &state.output)).cloned().collect()
    }

    /// About what its lists take, names and labels aside.
    pub fn list_bytes(&self) -> usize {
        size_of_val(&self.states[..]) + size_of_val(&self.edges[..])
    }

    /// The edges with the symbols of all that agree in ends and output put together, in the order
    /// of first mention.
    pub fn merged_edges(&self) -> Vec<Edge> {
        let mut groups: IndexMap<_, Vec<&SymbolSet>> = IndexMap::new();
        for edge in &self.edges {
            let (unmerged, set) = match &edge.label {
                Label::Symbols(set) if set.is_empty() => continue,
                Label::Symbols(set) => (None, Some(set)),
                other => (Some(other), None),
            };
            groups.entry((edge.from, edge.to, &edge.output, unmerged)).or_default().extend(set);
        }
        (groups.into_iter())
            .map(|((from, to, output, unmerged), sets)| {
                let merged = || Label::Symbols(SymbolSet::union_of(sets));
                Edge {
                    from,
                    to,
                    label: unmerged.cloned().unwrap_or_else(merged),
                    output: output.clone(),
                }
            })
            .collect()
    }

    /// Every edge turned round, and starting and accepting swapped.
    pub fn reversed(&self) -> StateDiagram {
        let mut diagram = self.clone();
        diagram.starts = self.accepting_states();
        diagram.states.iter_mut().for_each(|state| state.accepting = false);
        self.starts.iter().for_each(|&start| diagram.states[start].accepting = true);
        for edge in &mut diagram.edges {
            std::mem::swap(&mut edge.from, &mut edge.to);
            if let Label::Word(word) = &mut edge.label {
                word.reverse();
            }
        }
        diagram
    }

    /// For each state, whether some word leads to it.
    pub fn reachable(&self) -> Vec<bool> {
        let outgoing = self.edges_by_state();
        flood(self.states.len(), self.starts.clone(), |state, next| {
            let edges = outgoing.row(state).iter().map(|&index| &self.edges[index]);
            let is_void = |label: &Label| matches!(label, Label::Symbols(set) if set.is_empty());
            next.extend(edges.filter(|edge| !is_void(&edge.label)).map(|edge| edge.to));
        })
    }

    /// Only the states that `keep` marks, and the edges between them.
    pub fn restricted(&self, keep: &[bool]) -> StateDiagram {
        let mut diagram = StateDiagram {
            kind: self.kind,
            alphabet: self.alphabet.clone(),
            ..StateDiagram::default()
        };
        let number = |(state, &keep): (&State, &bool)| {
            keep.then(|| {
                diagram.states.push(state.clone());
                StateId::new(diagram.states.len() - 1)
            })
        };
        let numbers: Vec<_> = self.states.iter().zip(keep).map(number).collect();
        diagram.starts = self.starts.iter().filter_map(|&start| numbers[start]).collect();
        for edge in &self.edges {
            if let (Some(from), Some(to)) = (numbers[edge.from], numbers[edge.to]) {
                diagram.edges.push(Edge { from, to, ..edge.clone() });
            }
        }
        diagram
    }

    /// The tables for this graph, outputs aside. Its states keep their numbers; the states inside
    /// word edges follow, edge by edge.
    pub fn to_nfa(&self, budget: &Budget) -> Result<Nfa, Limit> {
        let mut letters = Vec::new();
        let mut sets = Vec::new();
        for edge in &self.edges {
            match &edge.label {
                Label::Epsilon => {}
                Label::Symbols(set) => sets.push(set),
                Label::Word(word) => letters.extend(word.iter().cloned().map(SymbolSet::single)),
            }
        }
        let classes =
            Classes::separating(&self.alphabet, sets.into_iter().chain(&letters), budget)?;
        let mut nfa = NfaBuilder {
            starts: self.starts.clone(),
            accepting: self.states.iter().map(|state| state.accepting).collect(),
            ..NfaBuilder::default()
        };
        for &Edge { from, to, ref label, .. } in &self.edges {
            match label {
                Label::Epsilon => nfa.add_epsilon(from, to),
                Label::Symbols(set) => {
                    classes.within(set).into_iter().for_each(|class| nfa.add_move(from, class, to));
                }
                Label::Word(word) => nfa.add_path(from, word, to, &classes),
            }
            nfa.check(budget)?;
        }
        Ok(nfa.build(classes))
    }

    /// The graph of `nfa`, with one edge for each pair of states, and another for ε.
    pub fn of_nfa(
        nfa: &Nfa,
        mut name: impl FnMut(StateId) -> String,
        budget: &Budget,
    ) -> Result<StateDiagram, Limit> {
        let alphabet = nfa.classes.alphabet().clone();
        let starts = nfa.starts.clone();
        let mut diagram = StateDiagram { alphabet, starts, ..StateDiagram::default() };
        let mut bytes = 0;
        for from in nfa.states() {
            let state = State { accepting: nfa.accepts_in(from), ..State::named(name(from)) };
            bytes += 2 * size_of::<State>() + state.name.len();
            diagram.states.push(state);
            let mut targets: IndexMap<StateId, Vec<&SymbolSet>> = IndexMap::new();
            for edge in nfa.moves.row(from) {
                targets.entry(edge.target).or_default().push(nfa.classes.set(edge.class));
            }
            let empty = nfa.epsilon_from(from).iter().map(|&to| (to, Label::Epsilon));
            let real = targets
                .into_iter()
                .map(|(to, sets)| (to, Label::Symbols(SymbolSet::union_of(sets))));
            for (to, label) in real.chain(empty) {
                bytes += 3 * size_of::<Edge>();
                diagram.edges.push(Edge::new(from, to, label));
            }
            budget.tick(32 + 8 * nfa.moves.row(from).len())?;
            budget.check_size(0, bytes)?;
        }
        Ok(diagram)
    }
}
