//! Moore and Mealy machines.

use super::state_diagram::primed;
use crate::automata::containers::interner::{KeyInterner, pack, unpack};
use crate::automata::containers::word_tree::{WordId, WordTree};
use crate::automata::minimize::{leaders, searched};
use crate::automata::{
    Budget, ClassId, Classes, DEAD, Dfa, DiagramKind, Edge, Emit, Label, Limit, Output, State,
    StateDiagram, StateId, Symbol, SymbolSet, Word, emitted,
};
use indexmap::IndexSet;
use std::sync::Arc;

type StatePair = (StateId, StateId);

#[derive(Debug)]
pub struct Machine {
    pub diagram: Arc<StateDiagram>,
    /// The edges without their outputs.
    table: Dfa,
    /// For each state, its classes in order, each with its place among the graph's edges.
    edges: Vec<Vec<(ClassId, usize)>>,
}

/// What a machine did with a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MachineRun {
    /// The start state, then the state after each symbol that could be read.
    pub states: Vec<StateId>,
    /// What was written on arriving in each of those states.
    pub outputs: Vec<Word>,
    /// Whether the whole word was read.
    pub finished: bool,
}

impl MachineRun {
    pub fn output(&self) -> Word {
        self.outputs.concat()
    }
}

impl Machine {
    pub fn new(diagram: Arc<StateDiagram>, budget: &Budget) -> Result<Machine, Limit> {
        let table = Dfa::from_deterministic(&diagram.to_nfa(budget)?, budget)?;
        let mut edges = vec![Vec::new(); diagram.states.len()];
        for (index, edge) in diagram.edges.iter().enumerate() {
            let classes = table.classes.within(&edge.label.symbols());
            edges[edge.from].extend(classes.into_iter().map(|class| (class, index)));
        }
        edges.iter_mut().for_each(|row| row.sort_unstable());
        Ok(Machine { diagram, table, edges })
    }

    fn start_output(&self) -> &Word {
        &self.diagram.states[self.table.start].output
    }

    /// The next state and what is written on the way there.
    pub fn step(&self, state: StateId, symbol: &Symbol) -> Option<(StateId, Word)> {
        let class = self.table.classes.class_of(symbol)?;
        let row = &self.edges[state];
        let edge =
            &self.diagram.edges[row[row.binary_search_by_key(&class, |entry| entry.0).ok()?].1];
        let on_arrival = self.diagram.states[edge.to].output.iter().cloned();
        Some((edge.to, emitted(&edge.output, symbol).chain(on_arrival).collect()))
    }

    pub fn run(&self, word: &[Symbol], budget: &Budget) -> Result<MachineRun, Limit> {
        let mut state = self.table.start;
        let mut bytes = 0;
        let mut run = MachineRun {
            states: vec![state],
            outputs: vec![self.start_output().clone()],
            finished: false,
        };
        for symbol in word {
            let Some((next, output)) = self.step(state, symbol) else { return Ok(run) };
            bytes += 96 + 2 * size_of_val(&output[..]);
            budget.tick(16 + output.len())?;
            budget.check_size(0, bytes)?;
            state = next;
            run.states.push(state);
            run.outputs.push(output);
        }
        Ok(MachineRun { finished: true, ..run })
    }

    /// The first input on which only one of two machines of one kind runs, or their outputs differ.
    pub fn first_difference(
        &self,
        other: &Machine,
        budget: &Budget,
    ) -> Result<Option<Word>, Limit> {
        Ok(self.compare(other, budget)?.1)
    }

    /// All pairs of states that an input reaches, or else [`Machine::first_difference`].
    pub fn compare(
        &self,
        other: &Machine,
        budget: &Budget,
    ) -> Result<(Vec<StatePair>, Option<Word>), Limit> {
        if self.start_output() != other.start_output() {
            return Ok((Vec::new(), Some(Word::new())));
        }
        let both = [&self.table.classes, &other.table.classes];
        let classes = Classes::joint(&SymbolSet::default(), both, budget)?;
        let symbols = telling_symbols(&classes);
        let mut pairs = KeyInterner::default();
        let mut words = WordTree::default();
        pairs.intern(pack(self.table.start, other.table.start));
        let mut next = 0;
        while let Some((p, q)) = pairs.keys().get(next).copied().map(unpack) {
            for (class, symbol) in ClassId::enumerate(&symbols) {
                match (self.step(p, symbol), other.step(q, symbol)) {
                    (None, None) => {}
                    (Some((p, ours)), Some((q, theirs))) if ours == theirs => {
                        let known = pairs.keys().len();
                        if pairs.intern(pack(p, q)).index() == known {
                            words.extend(WordId::new(next), class);
                        }
                    }
                    _ => {
                        let path = words.path(WordId::new(next)).into_iter().chain([class]);
                        let word = path.map(|class| symbols[class].clone()).collect();
                        return Ok((Vec::new(), Some(word)));
                    }
                }
            }
            budget.tick(32 * symbols.len())?;
            budget.check_size(pairs.keys().len(), pairs.heap_bytes() + words.heap_bytes())?;
            next += 1;
        }
        Ok((pairs.into_keys().into_iter().map(unpack).collect(), None))
    }

    /// A number from 1 for each state, the same for those that write the same and on the same
    /// symbols.
    pub fn colours(&self, budget: &Budget) -> Result<Vec<u32>, Limit> {
        let symbols = telling_symbols(&self.table.classes);
        let mut behaviours = IndexSet::new();
        let mut colours = Vec::new();
        for (id, state) in StateId::enumerate(&self.diagram.states) {
            let writes: Vec<_> =
                symbols.iter().map(|symbol| self.step(id, symbol).map(|step| step.1)).collect();
            colours.push(1 + behaviours.insert_full((&state.output, writes)).0 as u32);
            budget.tick(32 * symbols.len())?;
            budget.check_size(0, 64 * symbols.len() * behaviours.len())?;
        }
        Ok(colours)
    }

    /// The fewest states that behave the same, numbered in search order.
    pub fn minimized(&self, budget: &Budget) -> Result<StateDiagram, Limit> {
        let colours = self.colours(budget)?;
        let leaders = leaders(&self.table, &|state| colours[state], budget)?;
        let mut numbers = vec![DEAD; self.table.len()];
        let mut kept = Vec::new();
        for state in searched(&self.table, budget)?.1 {
            let number = &mut numbers[leaders[state]];
            if *number == DEAD {
                *number = StateId::new(kept.len());
                kept.push(state);
            }
        }
        let mut diagram = self.blank(self.diagram.kind);
        for (from, &state) in StateId::enumerate(&kept) {
            let output = self.diagram.states[state].output.clone();
            diagram.states.push(State { output, ..State::named(from.to_string()) });
            for edge in self.edges_from(state) {
                diagram.edges.push(Edge { from, to: numbers[leaders[edge.to]], ..edge.clone() });
            }
        }
        diagram.edges = diagram.merged_edges();
        Ok(diagram)
    }

    fn edges_from(&self, state: StateId) -> impl Iterator<Item = &Edge> {
        let indices: IndexSet<_> = self.edges[state].iter().map(|entry| entry.1).collect();
        indices.into_iter().map(|index| &self.diagram.edges[index])
    }

    fn blank(&self, kind: DiagramKind) -> StateDiagram {
        StateDiagram {
            kind,
            alphabet: self.diagram.alphabet.clone(),
            starts: vec![StateId::ZERO],
            ..StateDiagram::default()
        }
    }

    /// Each edge takes over the output of the state that it enters.
    pub fn to_mealy(&self) -> StateDiagram {
        let mut diagram = StateDiagram { kind: DiagramKind::Mealy, ..(*self.diagram).clone() };
        for edge in &mut diagram.edges {
            edge.output
                .extend(self.diagram.states[edge.to].output.iter().cloned().map(Emit::Symbol));
        }
        diagram.states.iter_mut().for_each(|state| state.output.clear());
        diagram
    }

    /// A state for each old state and output that it can be entered with, named like `q/1`.
    pub fn to_moore(&self, budget: &Budget) -> Result<StateDiagram, Limit> {
        if self.diagram.kind == DiagramKind::Moore {
            return Ok((*self.diagram).clone());
        }
        let mut diagram = self.blank(DiagramKind::Moore);
        let mut entries = IndexSet::from([(self.table.start, Word::new())]);
        let mut names = IndexSet::new();
        let mut name_bytes = 0;
        while let Some((state, output)) = entries.get_index(diagram.states.len()).cloned() {
            let from = StateId::new(diagram.states.len());
            for edge in self.edges_from(state) {
                for symbols in alike_in_output(edge.label.symbols(), &edge.output) {
                    let Some(symbol) = symbols.first() else { continue };
                    let to =
                        entries.insert_full((edge.to, emitted(&edge.output, &symbol).collect())).0;
                    diagram.edges.push(Edge::new(from, StateId::new(to), Label::Symbols(symbols)));
                    budget.tick(64)?;
                    budget
                        .check_size(entries.len(), 256 * (entries.len() + diagram.edges.len()))?;
                }
            }
            let written: String = output.iter().map(Symbol::to_string).collect();
            let stem = self.diagram.name(state);
            let name =
                if written.is_empty() { stem.to_owned() } else { format!("{stem}/{written}") };
            let name = primed(name, |name| names.contains(name));
            names.insert(name.clone());
            name_bytes += 2 * name.len() + 2 * size_of_val(&output[..]);
            budget.tick(name.len())?;
            budget.check_size(0, name_bytes)?;
            diagram.states.push(State { output, ..State::named(name) });
        }
        Ok(diagram)
    }
}

/// `symbols` cut into sets on which `output` writes one word.
fn alike_in_output(symbols: SymbolSet, output: &Output) -> Vec<SymbolSet> {
    if output.contains(&Emit::Same) {
        symbols.iter().map(SymbolSet::single).collect()
    } else {
        vec![symbols]
    }
}

/// Two symbols of each class, in order: an output that copies its input can agree with a fixed
/// one on one symbol, but not on two.
fn telling_symbols(classes: &Classes) -> Vec<Symbol> {
    let mut symbols: Vec<_> = classes.sets().iter().flat_map(|set| set.iter().take(2)).collect();
    symbols.sort();
    symbols
}
