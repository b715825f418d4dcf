//! The gestures, and what each means for a diagram and for its text.

use super::block_text::{BlockText, refusal, too_intricate};
use super::semicolons::ends_lines_with_semicolons;
use crate::automata::{DiagramKind, Edge, Label, State, StateDiagram, StateId, SymbolSet};
use crate::diagnostic::{Diagnostic, backticked};
use crate::ide::analysis::Analysis;
use crate::ide::focus::Focus;
use crate::source::{Span, TextEdit, difference};
use crate::spelling::fresh_name;
use crate::syntax::ast::BlockKind;
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

/// States go by their names, and positions are in pixels.
#[derive(Clone, Debug, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "do", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Gesture {
    /// The first state is the start state.
    Add {
        x: f64,
        y: f64,
    },
    Move {
        state: String,
        x: f64,
        y: f64,
    },
    Rename {
        state: String,
        name: String,
    },
    Delete {
        state: String,
    },
    /// Only an `nfa` keeps its other start states.
    Start {
        state: String,
        on: bool,
    },
    Accept {
        state: String,
        on: bool,
    },
    /// Only a Moore state has an output.
    Output {
        state: String,
        output: String,
    },
    /// A blank label is ε in an `nfa`, and otherwise no edge.
    Label {
        from: String,
        to: String,
        label: String,
        /// Whether the edges that are between the two already stay.
        keeps_old: bool,
        /// Whether the label's new symbols join the alphabet.
        widens_alphabet: bool,
    },
    Disconnect {
        from: String,
        to: String,
    },
    Kind {
        kind: BlockKind,
    },
    /// Leaves all states to be laid out afresh.
    Arrange,
}

/// A block of just a start state, to be added at the end of the script. It has the name that is
/// `wanted` if that is free.
pub fn new_block(script: &Analysis, kind: BlockKind, wanted: Option<&str>) -> String {
    let letters = ('A'..='Z').map(String::from);
    let shortest = letters.map(|letter| script.fresh_name(&letter)).min_by_key(String::len);
    let name = wanted.filter(|name| script.fresh_name(name) == *name).or(shortest.as_deref());
    let output = if kind == BlockKind::Moore { "  q0 / eps\n" } else { "" };
    format!("{} {} {{\n  start q0\n{output}}}\n", kind.keyword(), name.expect("there are letters"))
}

fn reading_nothing(edge: &mut Edge) {
    edge.label = Label::Symbols(SymbolSet::default());
}

/// Whether the two differ at most in positions and in the order of their parts.
fn mean_the_same(first: &StateDiagram, second: &StateDiagram) -> bool {
    let parts = |diagram: &StateDiagram| {
        let name = |state| diagram.name(state).to_owned();
        let state = |id: StateId| {
            let State { name, accepting, output, .. } = diagram.states[id].clone();
            (name, accepting, output, diagram.starts.contains(&id))
        };
        let edge = |edge: Edge| (name(edge.from), name(edge.to), edge.label, edge.output);
        let states: FxHashSet<_> = diagram.state_ids().map(state).collect();
        (states, FxHashSet::from_iter(diagram.merged_edges().into_iter().map(edge)))
    };
    parts(first) == parts(second)
}

impl BlockText {
    fn add_state(&mut self, wanted: &mut StateDiagram, at: (f64, f64)) -> Result<(), Diagnostic> {
        let name = fresh_name(0, |number| format!("q{number}"), |name| self.find(name).is_none());
        wanted.states.push(State { position: Some(at), ..State::named(&name) });
        if wanted.states.len() > 1 {
            return Ok(());
        }
        wanted.starts = wanted.state_ids().collect();
        self.open_up()?;
        if self.lines().next().is_none() && wanted.kind != DiagramKind::Moore {
            return self.edit(vec![self.append(vec![format!("start {name}")])]);
        }
        self.mention_all(wanted)?;
        self.change_marks(wanted)
    }

    fn delete_state(&mut self, wanted: &mut StateDiagram, name: &str) -> Result<(), Diagnostic> {
        let state = self.state(name)?;
        wanted.states[state].accepting = false;
        wanted.starts.retain(|&start| start != state);
        let touching =
            wanted.edges.iter_mut().filter(|edge| edge.from == state || edge.to == state);
        touching.for_each(reading_nothing);
        self.change_edges(wanted)?;
        *wanted = wanted.restricted(&Vec::from_iter(wanted.state_ids().map(|id| id != state)));
        self.unmention(name)
    }

    fn set_edges(
        &mut self,
        wanted: &mut StateDiagram,
        [from, to]: [StateId; 2],
        new: Vec<Edge>,
    ) -> Result<(), Diagnostic> {
        let mut new = new.into_iter();
        // A new edge takes the place of an old one, and so keeps its line and comment.
        for old in wanted.edges.iter_mut().filter(|edge| edge.from == from && edge.to == to) {
            match new.next() {
                Some(edge) => *old = edge,
                None => reading_nothing(old),
            }
        }
        wanted.edges.extend(new);
        // No cell can hold two targets with their outputs.
        if wanted.kind == DiagramKind::Mealy && !self.block.layout.columns.is_empty() {
            let outgoing = wanted.edges.iter().filter(|edge| edge.from == from);
            let sets: Vec<_> = outgoing.map(|edge| edge.label.symbols()).collect();
            if SymbolSet::union_of(&sets).len() < sets.iter().map(SymbolSet::len).sum() {
                let name = backticked(wanted.name(from));
                return Err(refusal(format!("{name} would have two edges on one symbol")));
            }
        }
        self.change_edges(wanted)
    }

    /// Changes `wanted`, which begins as this block's diagram, and the text to match.
    fn perform(&mut self, gesture: &Gesture, wanted: &mut StateDiagram) -> Result<(), Diagnostic> {
        match gesture {
            Gesture::Add { x, y } => self.add_state(wanted, (*x, *y)),
            Gesture::Delete { state } => self.delete_state(wanted, state),
            Gesture::Label { from, to, label, keeps_old, .. } => {
                let (from, to) = (self.state(from)?, self.state(to)?);
                let read = if *keeps_old { Self::joined_edges } else { Self::read_edges };
                self.set_edges(wanted, [from, to], read(self, from, to, label)?)
            }
            Gesture::Disconnect { from, to } => {
                self.set_edges(wanted, [self.state(from)?, self.state(to)?], Vec::new())
            }
            Gesture::Move { state, x, y } => {
                wanted.states[self.state(state)?].position = Some((*x, *y));
                Ok(())
            }
            Gesture::Arrange => {
                wanted.states.iter_mut().for_each(|state| state.position = None);
                Ok(())
            }
            Gesture::Rename { state, name } => {
                let name: String = name.trim().nfc().collect();
                if name.is_empty() {
                    return Err(refusal("a state needs a name"));
                } else if name != *state && self.find(&name).is_some() {
                    return Err(refusal(format!("there is a state {} already", backticked(&name))));
                }
                wanted.states[self.state(state)?].name.clone_from(&name);
                self.rename(state, &name)
            }
            Gesture::Start { state, on: is_start } => {
                let state = self.state(state)?;
                let keeps_others = self.block.layout.is_nfa || !is_start;
                wanted.starts.retain(|&start| start != state && keeps_others);
                wanted.starts.extend(is_start.then_some(state));
                self.change_marks(wanted)
            }
            Gesture::Accept { state, on: is_accepting } => {
                if wanted.kind != DiagramKind::Acceptor {
                    return Err(refusal("a machine has no accepting states"));
                }
                wanted.states[self.state(state)?].accepting = *is_accepting;
                self.change_marks(wanted)
            }
            Gesture::Output { state, output } => {
                if wanted.kind != DiagramKind::Moore {
                    return Err(refusal("only the states of a `moore` have outputs"));
                }
                let state = &mut wanted.states[self.state(state)?];
                state.output = self.read_output(output)?;
                self.write_output(state)
            }
            Gesture::Kind { kind } => {
                let old = Span { end: self.syntax().name.span.start, ..self.span() };
                self.edit(vec![TextEdit::new(old, format!("{} ", kind.keyword()))])
            }
        }
    }
}

impl Analysis {
    fn block_text(&self, focus: &Focus) -> Result<BlockText, Diagnostic> {
        let index =
            self.script.statements.iter().position(|statement| statement.span == focus.statement);
        let index = index.filter(|_| focus.kind.is_some());
        let index = index.ok_or_else(|| refusal("only a block of this script can be changed"))?;
        BlockText::new(Analysis::unrun(&self.workspace, self.text()), index)
    }

    /// The symbols of a label that could join the alphabet of `focus`.
    pub fn new_symbols(&self, focus: &Focus, label: &str) -> Result<SymbolSet, Diagnostic> {
        Ok(self.block_text(focus)?.new_symbols(label))
    }

    /// The edit of this text that carries out a gesture on the drawing of `focus`.
    pub fn edit_for(&mut self, focus: &Focus, gesture: &Gesture) -> Result<TextEdit, Diagnostic> {
        let mut text = self.block_text(focus)?;
        let keeps_final_semicolons = ends_lines_with_semicolons(text.written(text.span()));
        if let Gesture::Label { label, widens_alphabet: true, .. } = gesture {
            text.widen_alphabet(label)?;
        }
        let mut wanted = text.diagram().clone();
        // Without positions, a new state or edge would rearrange the whole picture.
        if matches!(
            gesture,
            Gesture::Add { .. }
                | Gesture::Move { .. }
                | Gesture::Delete { .. }
                | Gesture::Label { .. }
                | Gesture::Disconnect { .. }
        ) {
            for (state, drawn) in wanted.states.iter_mut().zip(self.drawing(focus)?.states) {
                state.position = Some((drawn.x, drawn.y));
            }
        }
        text.perform(gesture, &mut wanted)?;
        text.mention_all(&wanted)?;
        text.place(&wanted)?;
        text.drop_stray_semicolons(keeps_final_semicolons)?;
        if !mean_the_same(text.diagram(), &wanted) {
            return Err(too_intricate());
        }
        let (place, new) = difference(self.text(), text.analysis.text());
        Ok(TextEdit::new(Span::new(self.source, place.start, place.end), new))
    }
}
