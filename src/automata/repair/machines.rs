//! Repairs of a Moore or Mealy machine. Any repair must change the run of the first input on which
//! it is wrong, so only the edges and states of that run are tried.

use crate::automata::{
    Budget, DiagramKind, Edge, Emit, Label, Limit, Machine, Output, StateDiagram, StateId, Symbol,
    SymbolSet, Word,
};
use indexmap::IndexSet;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MachineEdit {
    Start {
        old: StateId,
        new: StateId,
    },
    /// What a Moore state writes.
    Writes {
        state: StateId,
        old: Word,
        new: Word,
    },
    /// Where `from` goes on `symbols`, and what it writes on the way. `None` is no edge.
    Edge {
        from: StateId,
        symbols: SymbolSet,
        old: Option<(StateId, Output)>,
        new: Option<(StateId, Output)>,
    },
}

impl StateDiagram {
    /// The old edges keep their places, though some may now read nothing. New ones follow.
    pub fn with_machine_edits(&self, edits: &[MachineEdit]) -> StateDiagram {
        let mut diagram = self.clone();
        for edit in edits {
            match edit.clone() {
                MachineEdit::Start { new, .. } => diagram.starts = vec![new],
                MachineEdit::Writes { state, new, .. } => diagram.states[state].output = new,
                MachineEdit::Edge { from, symbols, new, .. } => {
                    let label = Label::Symbols(symbols.clone());
                    let keeps_line = |edge: &&mut Edge| {
                        edge.from == from
                            && edge.label == label
                            && new.as_ref().is_some_and(|(to, _)| *to == edge.to)
                    };
                    if let Some(edge) = diagram.edges.iter_mut().find(keeps_line) {
                        edge.output = new.map(|(_, output)| output).unwrap_or_default();
                        continue;
                    }
                    for edge in diagram.edges.iter_mut().filter(|edge| edge.from == from) {
                        edge.label = Label::Symbols(edge.label.symbols().difference(&symbols));
                    }
                    diagram.alphabet = diagram.alphabet.union(&symbols);
                    diagram.edges.extend(new.map(|(to, output)| Edge { from, to, label, output }));
                }
            }
        }
        diagram
    }
}

pub struct MachineSearch<'a> {
    /// If the start is free, this is in its Mealy form.
    pub wanted: &'a Machine,
    /// Whether what a Moore machine writes before the first symbol does not count.
    pub is_start_free: bool,
    pub allows_result: &'a dyn Fn(&StateDiagram) -> bool,
    pub budget: &'a Budget,
}

impl MachineSearch<'_> {
    /// The edits of which any repair needs one, to get `input` right.
    fn suspects(&self, given: &Machine, input: &[Symbol]) -> Result<IndexSet<MachineEdit>, Limit> {
        let diagram = &given.diagram;
        let states = given.run(input, self.budget)?.states;
        let due = self.wanted.run(input, self.budget)?;
        let due = due.outputs.get(input.len());
        let mut edits = IndexSet::new();
        if let (DiagramKind::Moore, Some(&state), Some(due)) =
            (diagram.kind, states.get(input.len()), due)
        {
            let old = diagram.states[state].output.clone();
            edits.insert(MachineEdit::Writes { state, old, new: due.clone() });
        }
        let due_on_edge = due.map(|due| match diagram.kind {
            DiagramKind::Mealy => due.iter().cloned().map(Emit::Symbol).collect(),
            DiagramKind::Acceptor | DiagramKind::Moore => Output::new(),
        });
        for (place, (&from, symbol)) in states.iter().zip(input).enumerate().rev() {
            let reads_it =
                |edge: &&Edge| edge.from == from && edge.label.reads(&input[place..]) == Some(1);
            let edge = diagram.edges.iter().find(reads_it);
            let old = edge.map(|edge| (edge.to, edge.output.clone()));
            let anywhere = |output: &Output| {
                Vec::from_iter(diagram.state_ids().map(|to| Some((to, output.clone()))))
            };
            let mut news = Vec::new();
            if place + 1 == input.len() {
                match (edge, &due_on_edge) {
                    (_, None) => news.push(None),
                    (None, Some(output)) => news = anywhere(output),
                    (Some(edge), Some(output)) => news.push(Some((edge.to, output.clone()))),
                }
            }
            news.extend(edge.iter().flat_map(|edge| anywhere(&edge.output)));
            let whole = edge.map(|edge| edge.label.symbols());
            for symbols in whole.into_iter().chain([SymbolSet::single(symbol.clone())]) {
                edits.extend(news.iter().filter(|&new| *new != old).map(|new| MachineEdit::Edge {
                    from,
                    symbols: symbols.clone(),
                    old: old.clone(),
                    new: new.clone(),
                }));
            }
        }
        let old = diagram.starts[0];
        let others = diagram.state_ids().filter(|&new| new != old);
        edits.extend(others.map(|new| MachineEdit::Start { old, new }));
        Ok(edits)
    }

    /// Recurses once for each edit, and gives the edits with the last first.
    fn solve(
        &self,
        diagram: StateDiagram,
        edits_left: usize,
    ) -> Result<Option<Vec<MachineEdit>>, Limit> {
        self.budget.tick(200 * (diagram.states.len() + diagram.edges.len()))?;
        let given = Machine::new(Arc::new(diagram), self.budget)?;
        let difference = if self.is_start_free {
            Machine::new(Arc::new(given.to_mealy()), self.budget)?
                .first_difference(self.wanted, self.budget)?
        } else {
            given.first_difference(self.wanted, self.budget)?
        };
        let input = match difference {
            None => return Ok((self.allows_result)(&given.diagram).then(Vec::new)),
            Some(_) if edits_left == 0 => return Ok(None),
            Some(input) => input,
        };
        self.budget
            .tick(64 * input.len() * (given.diagram.states.len() + given.diagram.edges.len()))?;
        for edit in self.suspects(&given, &input)? {
            let edited = given.diagram.with_machine_edits(std::slice::from_ref(&edit));
            if let Some(mut edits) = self.solve(edited, edits_left - 1)? {
                edits.push(edit);
                return Ok(Some(edits));
            }
        }
        Ok(None)
    }

    /// The fewest edits, up to `max_edits`, after which no input tells `diagram` from the wanted
    /// machine.
    pub fn fewest_edits(
        &self,
        diagram: &StateDiagram,
        max_edits: usize,
    ) -> Result<Option<Vec<MachineEdit>>, Limit> {
        for count in 1..=max_edits {
            if let Some(mut edits) = self.solve(diagram.clone(), count)? {
                edits.reverse();
                return Ok(Some(edits));
            }
        }
        Ok(None)
    }
}
