//! The edits that a repair is made of.

use crate::automata::{Edge, Label, StateDiagram, StateId};

/// Where something changes from `old` to `new`, a missing `old` adds it and a missing `new` removes
/// it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    Flip(StateId),
    Start { old: Option<StateId>, new: Option<StateId> },
    Edge { from: StateId, label: Label, old: Option<StateId>, new: Option<StateId> },
}

impl StateDiagram {
    pub fn edited(&self, edits: &[Edit]) -> StateDiagram {
        let mut diagram = self.clone();
        for edit in edits {
            match edit {
                Edit::Flip(state) => diagram.states[*state].accepting ^= true,
                Edit::Start { old, new } => {
                    diagram.starts.retain(|start| Some(*start) != *old && Some(*start) != *new);
                    diagram.starts.extend(new);
                }
                Edit::Edge { from, label, old, new } => {
                    for edge in
                        diagram.edges.iter_mut().filter(|e| e.from == *from && Some(e.to) == *old)
                    {
                        match (&mut edge.label, label) {
                            (Label::Symbols(set), Label::Symbols(gone)) => {
                                *set = set.difference(gone)
                            }
                            (old, _) if old == label => *old = Label::Symbols(Default::default()),
                            _ => {}
                        }
                    }
                    diagram.alphabet = diagram.alphabet.union(&label.symbols());
                    diagram.edges.extend(new.map(|to| Edge::new(*from, to, label.clone())));
                }
            }
        }
        diagram
    }
}
