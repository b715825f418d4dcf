//! The JSON that Automaton Simulator saves.

use super::values::{elements, malformed};
use crate::automata::{DiagramKind, Edge, Label, State, StateDiagram, StateId, word_of};
use crate::diagnostic::Code;
use crate::formats::context::ReadContext;
use crate::formats::drawing::builder::{DiagramBuilder, EdgeSite, position};
use crate::formats::messages::{FileMessage, FormatError, echo, no_start};
use crate::spelling::lookalikes::{Sign, suggests};
use indexmap::IndexSet;
use serde_json::Value;

/// `machine` is what the simulator runs; `display` says how each state is shown.
pub fn read(
    machine: &Value,
    display: &Value,
    context: &ReadContext,
) -> Result<StateDiagram, FormatError> {
    fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
        value.as_object().into_iter().flatten()
    }
    fn id_of(value: &Value) -> Result<&str, FileMessage> {
        value.as_str().ok_or_else(|| malformed("a state's id is not a string"))
    }
    if !machine["transitions"].is_object() {
        return Err(malformed("the automaton has no `transitions`").into());
    }
    let start = machine["startState"].as_str().ok_or_else(|| no_start("set `startState`"))?;
    let mut ids = IndexSet::from([start]);
    ids.extend(entries(display).map(|(id, _)| id.as_str()));
    let mut number = |id| StateId::new(ids.insert_full(id).0);
    let mut edges = Vec::new();
    for (from, row) in entries(&machine["transitions"]) {
        if !row.is_object() {
            return Err(malformed(format!("the edges of {} are not an object", echo(from))).into());
        }
        let from = number(from);
        for (text, targets) in entries(row) {
            for to in elements(targets) {
                edges.push((from, text, number(id_of(to)?)));
            }
        }
    }
    let finals = elements(&machine["acceptStates"]).iter().map(|id| id_of(id).map(&mut number));
    let finals: Vec<_> = finals.collect::<Result<_, _>>()?;
    let state = |&id: &&str| State {
        position: position(display[id]["left"].as_f64(), display[id]["top"].as_f64()),
        ..State::named(display[id]["displayId"].as_str().unwrap_or(id))
    };
    let mut states: Vec<_> = ids.iter().map(state).collect();
    finals.into_iter().for_each(|state| states[state].accepting = true);

    let mut builder = DiagramBuilder::new(DiagramKind::Acceptor, states, context)?;
    builder.diagram.starts.push(StateId::ZERO);
    for (from, text, to) in edges {
        let label = Label::reading(word_of(text));
        let site = EdgeSite { from, to, line: None };
        if suggests(text, Sign::Epsilon) {
            let predicate =
                format!("is labelled {}, which the simulator reads as ordinary text", echo(text));
            let help = "for an edge that reads nothing, leave the label empty";
            builder.warn(site, Code::TypedEpsilon, &predicate, help);
        } else if matches!(label, Label::Word(_)) {
            let predicate = format!("is labelled {}, which was read as a word", echo(text));
            let help = "the simulator reads one character at a time, and never takes this edge";
            builder.warn(site, Code::DoubtfulLabel, &predicate, help);
        }
        builder.add_edge(Edge::new(from, to, label), None)?;
    }
    builder.finish()
}
