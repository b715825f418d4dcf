//! The JSON of two web editors: Evan Wallace's FSM designer, and Automaton Simulator.

use super::draft::{Draft, Site, position};
use super::remark::{Fault, Remark, Warnings, echo, no_start, unsupported};
use super::text::with_plain_spaces;
use super::{drawn_label, epsilon};
use crate::automata::{Budget, DiagramKind, Edge, Label, State, StateDiagram, StateId, word_of};
use crate::diagnostic::Code;
use indexmap::IndexSet;
use serde_json::Value;

const BYTES_PER_VALUE: usize = 200;

/// In the order of their code points from `α`, with a gap for the final sigma.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                     omicron pi rho - sigma tau upsilon phi chi psi omega";

pub fn read(text: &str, warnings: &mut Warnings, budget: &Budget) -> Result<StateDiagram, Fault> {
    let values = text.bytes().filter(|byte| b",:[{".contains(byte)).count();
    budget.tick(text.len())?;
    budget.check_size(0, BYTES_PER_VALUE * values)?;
    let _tree = budget.hold(BYTES_PER_VALUE * values);
    let mut root = parse(text).or_else(|_| parse(&with_plain_spaces(text)))?;
    // Copied from a browser's storage, the JSON is itself a string.
    if let Some(inner) = root.as_str().or_else(|| root["fsm"].as_str()) {
        root = parse(inner)?;
    }
    match (root["nodes"].as_array(), root["type"].as_str()) {
        (Some(nodes), _) if root["links"].is_array() => {
            read_designer(nodes, elements(&root["links"]), warnings, budget)
        }
        (_, Some("DFA")) => read_simulator(&root["dfa"], &root["states"], warnings, budget),
        (_, Some("NFA")) => read_simulator(&root["nfa"], &root["states"], warnings, budget),
        (_, Some("PDA")) => Err(unsupported("a pushdown automaton").into()),
        _ => Err(malformed("the JSON is not an automaton in a known layout").into()),
    }
}

/// The parser refuses nesting deeper than 128.
fn parse(text: &str) -> Result<Value, Remark> {
    serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        malformed(format!("the JSON is broken: {cause}")).at(error.line().max(1))
    })
}

fn malformed(message: impl Into<String>) -> Remark {
    let help = "JSON is read as the FSM designer and Automaton Simulator save it";
    Remark::new(Code::MalformedJson, message, help)
}

/// The items of an array; any other value but null is a list of one.
fn elements(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        other => std::slice::from_ref(other),
    }
}

fn read_designer(
    nodes: &[Value],
    links: &[Value],
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<StateDiagram, Fault> {
    let text_of = |item: &Value| as_displayed(item["text"].as_str().unwrap_or_default());
    let state = |node: &Value| State {
        accepting: node["isAcceptState"] == true,
        position: position(node["x"].as_f64(), node["y"].as_f64()),
        ..State::named(text_of(node).trim())
    };
    let (mut starts, mut drawn) = (Vec::new(), Vec::new());
    for link in links {
        let end = |key: &str| match link[key].as_u64() {
            Some(index) if index < nodes.len() as u64 => Ok(StateId::new(index as usize)),
            _ => Err(malformed(format!("the `{key}` of a link is not the index of a node"))),
        };
        let (from, to) = match link["type"].as_str() {
            Some("StartLink") => {
                starts.push(end("node")?);
                continue;
            }
            Some("SelfLink") => (end("node")?, end("node")?),
            Some("Link") => (end("nodeA")?, end("nodeB")?),
            other => {
                let name = echo(other.unwrap_or_default());
                return Err(malformed(format!("a link has the unknown type {name}")).into());
            }
        };
        drawn.push((Site { from, to, line: None }, text_of(link)));
    }
    if starts.is_empty() {
        return Err(no_start("shift-drag from an empty spot to the start state").into());
    }
    let states: Vec<_> = nodes.iter().map(state).collect();
    let kind = drawn_label::kind_of(&states, &drawn);
    let mut draft = Draft::new(kind, states, warnings, budget)?;
    draft.graph.starts = starts;
    drawn_label::add_edges(&mut draft, &drawn, None)?;
    draft.finish()
}

/// The designer shows `\alpha` as a Greek letter and `_0` as a subscript.
fn as_displayed(text: &str) -> String {
    let mut text = text.to_owned();
    if text.contains('\\') {
        for ((name, small), capital) in GREEK.split(' ').zip('α'..).zip('Α'..) {
            if name != "-" {
                let capitalised = name[..1].to_uppercase() + &name[1..];
                text = text.replace(&format!("\\{name}"), &small.to_string());
                text = text.replace(&format!("\\{capitalised}"), &capital.to_string());
            }
        }
    }
    if text.contains('_') {
        for (digit, subscript) in ('0'..='9').zip('₀'..) {
            text = text.replace(&format!("_{digit}"), &subscript.to_string());
        }
    }
    text
}

/// `machine` is what the simulator runs; `display` says how each state is shown.
fn read_simulator(
    machine: &Value,
    display: &Value,
    warnings: &mut Warnings,
    budget: &Budget,
) -> Result<StateDiagram, Fault> {
    fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
        value.as_object().into_iter().flatten()
    }
    fn id_of(value: &Value) -> Result<&str, Remark> {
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

    let mut draft = Draft::new(DiagramKind::Acceptor, states, warnings, budget)?;
    draft.graph.starts.push(StateId::ZERO);
    for (from, text, to) in edges {
        let label = Label::reading(word_of(text));
        let site = Site { from, to, line: None };
        if epsilon::is_suggested_by(text) {
            let predicate =
                format!("is labelled {}, which the simulator reads as ordinary text", echo(text));
            let help = "for an edge that reads nothing, leave the label empty";
            draft.warn(site, Code::TypedEpsilon, &predicate, help);
        } else if matches!(label, Label::Word(_)) {
            let predicate = format!("is labelled {}, which was read as a word", echo(text));
            let help = "the simulator reads one character at a time, and never takes this edge";
            draft.warn(site, Code::DoubtfulLabel, &predicate, help);
        }
        draft.add_edge(Edge::new(from, to, label), None)?;
    }
    draft.finish()
}
